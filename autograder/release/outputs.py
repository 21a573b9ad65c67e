"""Run the solution notebook in a real kernel, so that it comes with its outputs."""

import os
import tempfile
from collections.abc import Mapping
from pathlib import Path

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient

from ..core.errors import UsageError
from ..files import write_file

_CELL_SECONDS = 600


def with_outputs(notebook: str, files: Mapping[str, bytes]) -> str:
    """`files` lie beside it. Raises UsageError if a cell fails."""
    document = nbformat.reads(notebook, 4)
    # With no kernels to choose from, Jupyter takes this very Python.
    kernel = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    client = NotebookClient(
        document, km=kernel, timeout=_CELL_SECONDS, record_timing=False, allow_errors=True
    )
    metadata = document.metadata.copy()
    with tempfile.TemporaryDirectory() as folder, open(os.devnull, "w") as nowhere:
        for name, content in files.items():
            write_file(Path(folder, name), content)
        own = {"MPLBACKEND": "module://matplotlib_inline.backend_inline", "PYTHONHASHSEED": "0"}
        client.execute(cwd=folder, env=os.environ | own, stderr=nowhere, cleanup_kc=True)
    for cell in (cell for cell in document.cells if cell.cell_type == "code"):
        # Warnings name this machine's paths.
        cell.outputs = [output for output in cell.outputs if output.get("name") != "stderr"]
        for output in (output for output in cell.outputs if output.output_type == "error"):
            raise UsageError(
                f"The solution notebook fails with {output.ename}: {output.evalue}. Correct the "
                f"solution that this cell comes from:\n{cell.source[:300]}"
            )
    document.metadata = metadata
    return str(nbformat.writes(document)) + "\n"
