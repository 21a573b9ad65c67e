"""A notebook's connection to the course server. Its key is kept outside the notebook."""

import contextlib
import hashlib
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import quote

from ..remote import CODE_ROUTE, LINK_ROUTE, ServerError, call, split

_IS_A_LINK = (
    "That is your personal link. Take it out of the notebook, or whoever sees it can act as you. "
    "Open it in a browser, and copy the line from “Connect a notebook”."
)
_IS_NO_CODE = "Copy the whole line from “Connect a notebook”, on the assignment's page."


@dataclass(frozen=True)
class Connection:
    server: str
    key: str = field(repr=False)

    def verdicts(self, assignment: str, question: dict[str, Any]) -> dict[str, dict[str, Any]]:
        return dict(call(self.server, f"{quote(assignment)}/check", self.key, question)["parts"])


def connect(address: str) -> Connection:
    """A code works once. The key that it gave is found again when the cell is run again."""
    if not (found := split(address, CODE_ROUTE)):
        raise ServerError(_IS_A_LINK if LINK_ROUTE in address else _IS_NO_CODE)
    server, code = found
    name = hashlib.sha256(f"{server} {code}".encode()).hexdigest()[:32]
    if name not in _keys:
        _keys[name] = _stored(name) or _store(name, call(server, "connect", code, {})["key"])
    return Connection(server, _keys[name])


_keys: dict[str, str] = {}  # for a machine on which nothing can be stored


def _file(name: str) -> Path:
    settings = os.environ.get("XDG_CONFIG_HOME") or os.path.expanduser("~/.config")
    return Path(settings, "leslie-autograder", name)


def _stored(name: str) -> str:
    try:
        return _file(name).read_text(encoding="ascii")
    except (OSError, ValueError):
        return ""


def _store(name: str, key: str) -> str:
    with contextlib.suppress(OSError):
        _file(name).parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        _file(name).touch(0o600)
        _file(name).write_text(key, encoding="ascii")
    return key
