"""A student's commands: hand a file in, and check a notebook, with a personal link."""

import io
import json
import os
import re
import subprocess
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from urllib.parse import quote

from .core.errors import UsageError, suggest
from .core.limits import MB
from .core.remote import LINK_ROUTE, ServerError, call, split
from .files import decode_text
from .markers import METADATA_KEY

LINK_VARIABLE = "AUTOGRADER_LINK"
_UPLOAD_SECONDS, _CELL_SECONDS = 300, 120
_STAMPED = re.compile(rf'# Handout: ([\w.-]+)|"{METADATA_KEY}": ?{{[^}}]*?"assignment": ?"([^"]+)"')
_ASKING = """\
import json
grader.connect({code!r})
print(json.dumps(grader.verdicts()))"""


class Course:
    """The server, as the owner of one link sees it. Every failure is a UsageError."""

    def __init__(self, link: str) -> None:
        if not (found := split(link, LINK_ROUTE)):
            raise UsageError(
                "--link is not a personal link. Copy the whole of the one that you were sent, "
                f"which begins with http and has '{LINK_ROUTE}' in it."
            )
        self._server, self._secret = found
        self._about = self._call("assignments")

    def _call(self, route: str, body: Any = None, seconds: float = 30) -> Any:
        try:
            return call(self._server, route, self._secret, body, seconds)
        except ServerError as error:
            raise UsageError(str(error)) from None

    def assignment_of(self, path: Path, named: str | None) -> str:
        """The one named, else the one that the file's stamp or name gives, else the only one."""
        served: list[str] = self._about["assignments"]
        if named and named not in served:
            raise UsageError(f"the server has no assignment '{named}'. {suggest(named, served)}")
        found = {named} if named else set(_stamps(path)).intersection(served)
        fitting = found or {path.stem}.intersection(served) or set(served)
        if len(fitting) > 1:
            raise UsageError(
                f"{path} does not say which assignment it is for. Add --assignment, with one of: "
                f"{', '.join(served)}."
            )
        return fitting.pop()

    def hand_in(self, path: Path, assignment: str) -> dict[str, Any]:
        if path.stat().st_size > (most := self._about["upload_mb"]) * MB:
            raise UsageError(
                f"{path} is over {most:g} MB, which is the limit, so it was not handed in. Clear "
                "the notebook's outputs, or leave out large files."
            )
        route = f"{quote(assignment)}/hand-in?file={quote(os.fsencode(path.name))}"
        return dict(self._call(route, path.read_bytes(), _UPLOAD_SECONDS))

    def verdicts(self, path: Path, assignment: str) -> list[tuple[str, bool]]:
        """Run the notebook here, and then its checks. Each line, and whether it needs work."""
        import nbformat
        from nbclient import NotebookClient

        try:
            notebook = nbformat.reads(decode_text(path.read_bytes()), 4)
        except (ValueError, AttributeError, nbformat.ValidationError):
            raise UsageError(f"{path} is not a whole notebook. Save it again.") from None
        code = self._call(f"{quote(assignment)}/code", {})["code"]
        notebook.cells.append(nbformat.v4.new_code_cell(_ASKING.format(code=code)))
        with tempfile.TemporaryDirectory() as settings:  # The key is not kept.
            environment = {k: v for k, v in os.environ.items() if k != LINK_VARIABLE}
            NotebookClient(
                notebook,
                kernel_name="python3",
                timeout=_CELL_SECONDS,
                interrupt_on_timeout=True,
                allow_errors=True,
                resources={"metadata": {"path": path.parent}},
            ).execute(env=environment | {"XDG_CONFIG_HOME": settings}, stderr=subprocess.DEVNULL)
        return _read_verdicts(path, notebook.cells[-1].outputs)


def _read_verdicts(path: Path, outputs: list[Any]) -> list[tuple[str, bool]]:
    if errors := [output for output in outputs if output.output_type == "error"]:
        is_refusal = errors[0].ename == "ServerError"
        lacking = f"{path} has no checks that can connect. Work in the handout from your page."
        raise UsageError(errors[0].evalue if is_refusal else lacking)
    printed = "".join(output.text for output in outputs if output.get("name") == "stdout")
    return [(line, needs_work) for line, needs_work in json.loads(printed.splitlines()[-1])]


def _stamps(path: Path) -> Iterator[str]:
    """The assignments that a notebook, or the notebooks in a zip, were handed out for."""
    contents = [path.read_bytes()]
    if zipfile.is_zipfile(io.BytesIO(contents[0])):
        try:
            with zipfile.ZipFile(path) as archive:
                contents = [archive.read(n) for n in archive.namelist() if n.endswith(".ipynb")]
        except (zipfile.BadZipFile, RuntimeError):
            return  # The server says what is wrong with it.
    for content in contents:
        yield from (a or b for a, b in _STAMPED.findall(decode_text(content)))
