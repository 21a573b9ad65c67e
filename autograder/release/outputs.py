"""Run the solution notebook in a process of its own, so that it comes with its outputs."""

import contextlib
import json
import math
import os
import queue
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

from ..core.errors import UsageError
from ..core.limits import DEFAULT_LIMITS, Limits
from ..files import write_file
from .notebook_text import as_saved, as_text

SHELL = Path(__file__).resolve().with_name("output_shell.py")
SHELL_VARIABLES = {"MPLBACKEND": "module://matplotlib_inline.backend_inline", "PYTHONHASHSEED": "0"}
_CELL_SECONDS = 600  # unless a limit is given: here, waiting for a busy processor counts too


def with_outputs(notebook: str, files: Mapping[str, bytes], limits: Limits = DEFAULT_LIMITS) -> str:
    """`files` lie beside it. Raises UsageError if a cell fails."""
    document = json.loads(notebook)
    code = [("".join(c["source"]), c) for c in document["cells"] if c["cell_type"] == "code"]
    cells = [(source, cell) for source, cell in code if source.strip()]
    is_given = limits.cell_seconds != DEFAULT_LIMITS.cell_seconds
    seconds = math.ceil(limits.cell_seconds) if is_given else _CELL_SECONDS
    with _shell([source for source, _ in cells], files) as next_line:
        line = next_line(None)
        if not line:
            raise UsageError("IPython did not start. Check that it can be imported.")
        for source, cell in cells:
            try:
                # The folded cells load the libraries, which a grader has done beforehand.
                line = next_line(_CELL_SECONDS if "cellView" in cell["metadata"] else seconds)
            except queue.Empty:
                raise UsageError(
                    f"A cell of the solution notebook ran for more than {seconds} s. Raise "
                    f"'--limit cell_seconds=NUMBER', or make it faster:\n{source[:300]}"
                ) from None
            if not line:
                raise _failure("ends its own process", source)
            if line.strip():
                break
    for count, ((source, cell), outputs) in enumerate(zip(cells, json.loads(line), strict=True), 1):
        for error in (output for output in outputs if output["output_type"] == "error"):
            kind = error["ename"].replace("_IncompleteInputError", "SyntaxError")  # Python 3.13's
            raise _failure(f"fails with {kind}: {error['evalue']}", source)
        cell.update(execution_count=count, outputs=list(map(as_saved, outputs)))
    return as_text(document)


def _failure(how: str, source: str) -> UsageError:
    return UsageError(
        f"The solution notebook {how}. Correct the solution that this cell comes from:\n"
        + source[:300]
    )


@contextlib.contextmanager
def _shell(
    sources: list[str], files: Mapping[str, bytes]
) -> Iterator[Callable[[float | None], bytes]]:
    """Gives a function that waits for the shell's next line, which is no bytes once it is dead."""
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryDirectory() as scratch:
        for name, content in files.items():
            write_file(Path(folder, name), content)
        process = subprocess.Popen(
            [sys.executable, str(SHELL), scratch],
            cwd=folder,
            env=os.environ | SHELL_VARIABLES,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
        requests, replies = process.stdin, process.stdout
        assert requests and replies
        lines: queue.SimpleQueue[bytes] = queue.SimpleQueue()

        def listen() -> None:
            with replies:
                for line in replies:
                    lines.put(line)
            lines.put(b"")

        threading.Thread(target=listen, daemon=True).start()
        try:
            with contextlib.suppress(OSError):  # Its death shows in its replies.
                requests.write(json.dumps(sources).encode() + b"\n")
                requests.flush()
            yield lambda seconds: lines.get(timeout=seconds)
        finally:
            process.kill()
            process.wait()
            with contextlib.suppress(OSError):
                requests.close()
