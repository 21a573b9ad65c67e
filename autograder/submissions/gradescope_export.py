"""Gradescope's export: a folder for each submission, and a file that says whose each is."""

import functools
import re
import warnings

import yaml

from ..core.errors import InputWarning, Unreadable
from .entries import Entry
from .sender import Member, Recognised, Sender

FOLDER = re.compile(r"submission_(\d+)")
_METADATA = "submission_metadata.yml"
_MOST_MB, _DEEPEST = 500, 100
# It gives every value as text, so an id keeps its zeros and no tag is acted on.
_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


def recognise(entries: list[Entry]) -> Recognised:
    """Without the metadata nothing is recognised, and the folders keep their own names."""
    metadata = next((entry for entry in entries if entry.parts == (_METADATA,)), None)
    files = {e: m[1] for e in entries if e.parts[1:] and (m := FOLDER.fullmatch(e.parts[0]))}
    if not (metadata and files):
        return {}
    try:
        senders = _senders(metadata.read(_MOST_MB, "metadata"))
    except Unreadable:
        senders = {}
    if not senders:
        message = (
            f"{metadata.label} cannot be read, so it gives no names or times. Export it again, "
            "or give Gradescope's file of scores as --roster."
        )
        warnings.warn(message, InputWarning, stacklevel=1)
    found: Recognised = {
        entry: (senders[number], entry.moved(*entry.parts[1:]))
        for entry, number in files.items()
        if number in senders
    }
    if found:
        found[metadata] = next(iter(found.values()))[0], None
    return found


@functools.lru_cache(maxsize=1)  # Discovery looks at one download several times.
def _senders(data: bytes) -> dict[str, Sender]:
    try:
        records = None if _is_too_deep(data) else yaml.load(data, _LOADER)
    except yaml.YAMLError:
        return {}
    if not isinstance(records, dict):
        return {}
    senders = {}
    for folder, record in records.items():
        if (match := FOLDER.fullmatch(folder)) and isinstance(record, dict):
            people = record.get(":submitters")
            members = tuple(map(_member, people if isinstance(people, list) else []))
            name = " and ".join(filter(None, (m.name for m in members))) or "submission"
            time = _text(record, ":created_at")
            senders[match[1]] = Sender("gradescope", match[1], name, time, members=members)
    return senders


def _is_too_deep(data: bytes) -> bool:
    """Whether the YAML is too deep for the C loader, whose recursion would end the process."""
    depth = 0
    for event in yaml.parse(data, _LOADER):
        depth += isinstance(event, yaml.CollectionStartEvent)
        depth -= isinstance(event, yaml.CollectionEndEvent)
        if depth > _DEEPEST:
            return True
    return False


def _member(record: object) -> Member:
    ids = (_text(record, key) for key in (":email", ":sid"))
    return Member(_text(record, ":name"), tuple(filter(None, ids)))


def _text(record: object, key: str) -> str:
    value = record.get(key) if isinstance(record, dict) else None
    return value.strip() if isinstance(value, str) and value not in ("~", "null") else ""
