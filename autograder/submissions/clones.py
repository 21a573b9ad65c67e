"""Folders that are git clones, and what their names and notebooks say of whose they are."""

import os
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path

from ..core.errors import Unreadable
from ..core.limits import Limits
from ..core.marking.typed_id import ID_VARIABLE, typed_id
from .entries import Entry, decoded_name
from .git import remote_of
from .notebooks import Notebook, parse_notebook, read_text
from .sender import Sender

_TYPED = re.compile(
    rf"""^{ID_VARIABLE} *= *(?:"([^"\n]{{0,100}})"|'([^'\n]{{0,100}})'|(\d{{1,30}})) *(?:#.*)?$""",
    re.MULTILINE,
)
_MOST_NOTEBOOKS = 20


def is_clone(folder: Path) -> bool:
    return os.path.lexists(folder / ".git")


def clone_of(name: str, entries: Sequence[Entry]) -> Path | None:
    """The clone of this name that the entries are the files of, if there is one."""
    entry = entries[0]
    if not isinstance(entry.source, str):
        return None
    above = Path(entry.source).parents[len(entry.parts) - 1 :]
    if above and decoded_name(above[0].name) == name and is_clone(above[0]):
        return above[0]
    return None


def clone_senders(
    clones: Mapping[Path, Sequence[Entry]], assignment: str, limits: Limits
) -> dict[Path, Sender]:
    """Each clone's sender, with the prefixes of its name that are the assignment's or usual."""
    names = {clone: decoded_name(clone.name) for clone in clones}
    shared = Counter(opening for name in names.values() for opening in openings(name))
    own = re.sub(r"[\W_]", "", assignment.casefold())

    def is_prefix(opening: str) -> bool:
        is_usual = shared[opening] > max(1, len(clones) / 2)
        return is_usual or re.sub(r"[\W_]", "", opening.casefold()) == own

    return {
        clone: Sender(
            "git",
            name,
            prefixes=tuple(filter(is_prefix, openings(name))),
            remote=remote_of(clone),
            typed_id=_typed_id(clones[clone], limits),
        )
        for clone, name in names.items()
    }


def openings(name: str) -> list[str]:
    """Of `lab-1-aa`, they are `lab-` and `lab-1-`."""
    return [name[: match.end()] for match in re.finditer(r"[-_](?=.)", name)]


def _typed_id(entries: Sequence[Entry], limits: Limits) -> str:
    """The one id that a clone's notebooks have, or "". It is read from their text, unrun."""
    ids = set()
    for entry in [entry for entry in entries if entry.is_notebook][:_MOST_NOTEBOOKS]:
        try:
            text = read_text(entry.read(limits.notebook_mb, "notebook_mb"))
            ids |= ids_typed_in(parse_notebook(text, limits)) if ID_VARIABLE in text else set()
        except Unreadable:
            continue  # Grading reports it.
    return ids.pop() if len(ids) == 1 else ""


def ids_typed_in(notebook: Notebook) -> set[str]:
    matches = (match for cell in notebook.code for match in _TYPED.findall(cell.source))
    return {typed_id("".join(match)) for match in matches} - {""}
