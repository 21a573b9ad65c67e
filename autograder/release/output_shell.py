"""A script that runs cells in IPython, and gives their outputs as Jupyter would save them.

It reads the cells' sources as one line of JSON. It writes an empty line as each cell begins, and
then the outputs as one line of JSON. The first cell that fails is the last to run.
"""

import base64
import contextlib
import io
import json
import os
import sys
import threading
from typing import Any

from IPython.core.displayhook import DisplayHook
from IPython.core.displaypub import DisplayPublisher
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

Output = dict[str, Any]


class _Outputs:
    """Each cell's, in order. Standard error is left out: warnings name this machine's paths."""

    def __init__(self, printed: str) -> None:
        self.cells: list[list[Output]] = []
        self._displays: dict[str, list[Output]] = {}
        self._clears_at_next = False
        # Through a file, so that what C code and other processes print is caught too.
        with open(printed, "ab") as file:
            os.dup2(file.fileno(), 1)
        self._printed = open(printed, encoding="utf-8", errors="replace", newline="")  # noqa: SIM115
        assert isinstance(sys.stdout, io.TextIOWrapper)
        sys.stdout.reconfigure(encoding="utf-8", errors="replace", newline="", line_buffering=True)
        self._stdout = sys.stdout

    def begin_cell(self) -> None:
        self.cells.append([])
        self._clears_at_next = False

    def take_printed(self) -> None:
        self._stdout.flush()
        if text := self._printed.read():
            self._append({"output_type": "stream", "name": "stdout", "text": text})

    def add(self, output: Output, display_id: str | None = None) -> None:
        self.take_printed()
        self._append(output)
        if display_id:
            self._displays.setdefault(display_id, []).append(output)

    def update(self, display_id: str | None, content: Output) -> None:
        for output in self._displays.get(display_id or "", []):
            output.update(content)

    def clear(self, wait: bool) -> None:
        self.take_printed()
        self._clears_at_next = wait
        if not wait:
            self.cells[-1].clear()

    def _append(self, output: Output) -> None:
        cell = self.cells[-1]
        if self._clears_at_next:
            cell.clear()
            self._clears_at_next = False
        if cell and "text" in cell[-1] and "text" in output:
            cell[-1]["text"] += output["text"]
        else:
            cell.append(output)


def _content(data: Any, metadata: Any) -> Output:
    """A copy as plain data, since a later cell may change what was shown."""

    def plain(value: Any) -> Any:
        if isinstance(value, bytes):
            return base64.b64encode(value).decode()
        return value.tolist() if hasattr(value, "tolist") else str(value)

    return json.loads(json.dumps({"data": data, "metadata": metadata or {}}, default=plain))


class _Hook(DisplayHook):
    shell: Any

    def write_output_prompt(self) -> None:
        """A notebook has the number beside the output."""

    def write_format_data(self, format_dict: Any, md_dict: Any = None) -> None:
        result = {"output_type": "execute_result", "execution_count": len(self.shell.saved.cells)}
        self.shell.saved.add(result | _content(format_dict, md_dict))

    def finish_displayhook(self) -> None:
        self._is_active = False  # and no blank line


class _Publisher(DisplayPublisher):
    shell: Any

    def publish(self, data: Any, metadata: Any = None, *_: Any, **options: Any) -> None:
        content = _content(data, metadata)
        display_id = (options.get("transient") or {}).get("display_id")
        self.shell.saved.update(display_id, content)
        if not options.get("update"):
            self.shell.saved.add({"output_type": "display_data"} | content, display_id)

    def clear_output(self, wait: bool = False) -> None:
        self.shell.saved.clear(wait)


class _Shell(InteractiveShell):
    saved: _Outputs
    kernel = None  # By this attribute, pandas knows that it is not in a terminal.

    def _showtraceback(self, etype: Any, evalue: Any, stb: Any) -> None:
        self.saved.add({"output_type": "error", "ename": etype.__name__, "evalue": str(evalue)})

    def enable_gui(self, gui: Any = None) -> None:
        """There is no event loop to start."""

    def init_virtualenv(self) -> None:
        """The libraries are this very Python's."""


def _end_with_the_caller(requests: int) -> None:
    with contextlib.suppress(OSError):
        os.read(requests, 1)
    os._exit(1)


def main(scratch: str) -> None:
    sources = json.loads(sys.stdin.readline())
    threading.Thread(target=_end_with_the_caller, args=[os.dup(0)], daemon=True).start()
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    sys.path[:] = [*(path for path in sys.path if path != os.path.dirname(__file__)), ""]
    with open(os.dup(1), "w", buffering=1) as replies:
        outputs = _Outputs(os.path.join(scratch, "printed"))
        config = Config()
        config.HistoryManager.enabled = False
        shell = _Shell.instance(
            config=config,
            ipython_dir=scratch,
            displayhook_class=_Hook,
            display_pub_class=_Publisher,
        )
        shell.saved = outputs
        for source in sources:
            print(file=replies)
            outputs.begin_cell()
            shell.run_cell(source, store_history=True)
            outputs.take_printed()
            if any(output["output_type"] == "error" for output in outputs.cells[-1]):
                break
        print(json.dumps(outputs.cells), file=replies)
    os._exit(0)


if __name__ == "__main__":
    main(sys.argv[1])
