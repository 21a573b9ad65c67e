"""Run the solution notebook in a real kernel, so that it comes with its outputs."""

import math
import os
import tempfile
from collections.abc import Mapping
from pathlib import Path

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellTimeoutError

from ..core.errors import UsageError
from ..core.limits import DEFAULT_LIMITS, Limits
from ..files import write_file

_CELL_SECONDS = 600  # unless a limit is given: here, waiting for a busy processor counts too


def with_outputs(notebook: str, files: Mapping[str, bytes], limits: Limits = DEFAULT_LIMITS) -> str:
    """`files` lie beside it. Raises UsageError if a cell fails."""
    document = nbformat.reads(notebook, 4)
    # With no kernels to choose from, Jupyter takes this very Python.
    kernel = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    is_given = limits.cell_seconds != DEFAULT_LIMITS.cell_seconds
    seconds = math.ceil(limits.cell_seconds) if is_given else _CELL_SECONDS
    client = NotebookClient(document, km=kernel, record_timing=False, allow_errors=True)
    # The folded cells load the libraries, which a grader has done beforehand.
    client.timeout_func = lambda cell: _CELL_SECONDS if "cellView" in cell.metadata else seconds
    metadata = document.metadata.copy()
    with tempfile.TemporaryDirectory() as folder, open(os.devnull, "w") as nowhere:
        for name, content in files.items():
            write_file(Path(folder, name), content)
        own = {"MPLBACKEND": "module://matplotlib_inline.backend_inline", "PYTHONHASHSEED": "0"}
        try:
            client.execute(cwd=folder, env=os.environ | own, stderr=nowhere, cleanup_kc=True)
        except CellTimeoutError:
            cells = [cell for cell in document.cells if cell.cell_type == "code"]
            raise UsageError(
                f"A cell of the solution notebook ran for more than {seconds} s. Raise '--limit "
                "cell_seconds=NUMBER', or make it faster:\n"
                + cells[client.code_cells_executed - 1].source[:300]
            ) from None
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
