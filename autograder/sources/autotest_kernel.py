"""A kernel that runs a source's solution, and says what expressions then come to."""

import contextlib
import os
import subprocess
import tempfile
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

from ..files import write_file

_CELL_SECONDS = 600


class CodeFailed(Exception):
    """The message says how."""


@contextlib.contextmanager
def kernel_beside(files: Mapping[str, bytes]) -> Iterator[Callable[[str], str]]:
    """Gives a function that runs code, and returns the text of the last value that it shows."""
    from jupyter_client.kernelspec import KernelSpecManager
    from jupyter_client.manager import KernelManager

    def run(code: str) -> str:
        shown = [""]

        def note(message: dict[str, Any]) -> None:
            if message["header"]["msg_type"] in ("execute_result", "display_data"):
                shown.append(message["content"]["data"].get("text/plain", ""))

        try:
            reply = client.execute_interactive(
                code, output_hook=note, timeout=_CELL_SECONDS, allow_stdin=False
            )["content"]
        except TimeoutError:
            raise CodeFailed(f"it ran for over {_CELL_SECONDS} seconds") from None
        if reply["status"] != "ok":
            raise CodeFailed(f"{reply.get('ename')}: {reply.get('evalue')}")
        return shown[-1]

    # With no kernels to choose from, Jupyter takes this very Python.
    manager = KernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    with tempfile.TemporaryDirectory() as folder:
        for name, content in files.items():
            write_file(Path(folder, name), content)
        environment = os.environ | {"MPLBACKEND": "agg", "PYTHONHASHSEED": "0"}
        manager.start_kernel(cwd=folder, env=environment, stderr=subprocess.DEVNULL)
        client = manager.client()
        try:
            client.start_channels()
            client.wait_for_ready(timeout=_CELL_SECONDS)
            yield run
        finally:
            client.stop_channels()
            manager.shutdown_kernel(now=True)
