"""The names in each LMS's bulk download. docs/lms.md says how sure each pattern is."""

import os
import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

from ..errors import Unreadable
from ..files import decode_text
from .entries import Entry


@dataclass(frozen=True, slots=True)
class Sender:
    """Who sent one attempt, as far as the download tells."""

    lms: str
    id: str
    name: str = ""
    time: str = ""  # as the LMS wrote it
    late: bool = False

    @property
    def student(self) -> str:
        return self.id if self.lms == "blackboard" else f"{self.name}_{self.id}"


# For each entry that is recognised: its sender, and the entry under the name that it was sent
# with. The latter is None for what the LMS adds itself.
Recognised = dict[Entry, tuple[Sender, Entry | None]]

_CANVAS = [
    re.compile(
        rf"(?P<name>\w*?)_(?P<late>LATE_|late_)?(?P<id>\d{digits})_(?:(?P<file_id>\d{digits})_|(?=(text|link)\.html))(?P<file>.+)"
    )
    for digits in ("{3,}", "+")  # Long numbers first, since a group's name may end in a short one.
]
_CANVAS_ANONYMOUS = re.compile(
    r"(?P<late>LATE_)?(?P<name>anon)_(?P<id>[^\W_]+)_(?:(?P<file_id>\d+)_)?(?P<file>.+)"
)
_CANVAS_CLASH = re.compile(r"-([1-7]|[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12})(?=\.\w+$)")
_MOODLE = re.compile(r"(?P<name>.+?)(?:_(?P<id>\d+))?_assignsubmission_[a-z]+(?:_(?P<file>.*))?")
_BLACKBOARD = re.compile(r"(?P<head>.+?)_attempt_(?P<time>\d{4}(-\d\d){5})(?:_(?P<file>.+)|\.txt)")
_BRIGHTSPACE = re.compile(
    r"(?P<id>\d+)-\d+ - (?P<name>.+?) - (?P<time>(?:(?! - ).)*\d{4}(?:(?! - ).)*)(?: - "
    r"(?P<file>.+))?"
)


def _canvas(entries: list[Entry]) -> Recognised:
    found: Recognised = {}
    file_ids = []
    for entry in entries:
        matches = (pattern.fullmatch(entry.name) for pattern in (_CANVAS_ANONYMOUS, *_CANVAS))
        if len(entry.parts) == 1 and (match := next(filter(None, matches), None)):
            file = match["file"]
            if not entry.is_notebook:  # A helper module must keep the name that it is imported by.
                file = _CANVAS_CLASH.sub("", file)
            found[entry] = (
                Sender("canvas", match["id"], match["name"], late=bool(match["late"])),
                entry.moved(file),
            )
            file_ids += [match["file_id"]] if match["file_id"] else []
    # Names such as hw_2026_01_alice.ipynb fit the pattern too, but repeat their numbers.
    senders = {sender.id for sender, _ in found.values()}
    notebooks = sum(entry.is_notebook for entry in found)
    plausible = len(set(file_ids)) == len(file_ids) and (len(senders) > 1 or notebooks == 1)
    return found if plausible else {}


def _in_folder(entry: Entry, file: str | None) -> Entry:
    return entry.moved(*filter(None, [file, *entry.parts[1:]]))


def _moodle(entries: list[Entry]) -> Recognised:
    return {
        entry: (
            Sender("moodle", match["id"] or "0", match["name"]),
            _in_folder(entry, match["file"]),
        )
        for entry in entries
        if (match := _MOODLE.fullmatch(entry.parts[0])) and (match["file"] or entry.parts[1:])
    }


def _brightspace(entries: list[Entry]) -> Recognised:
    return {
        entry: (
            Sender("brightspace", match["id"], match["name"], match["time"]),
            _in_folder(entry, match["file"]),
        )
        for entry in entries
        if (match := _BRIGHTSPACE.fullmatch(entry.parts[0])) and (match["file"] or entry.parts[1:])
    }


def _blackboard(entries: list[Entry]) -> Recognised:
    """`<title>_<username>` is ambiguous where either has an underscore, so receipts decide."""
    matches = {e: m for e in entries if len(e.parts) == 1 and (m := _BLACKBOARD.fullmatch(e.name))}
    receipts = {(m["head"], m["time"]): _receipt(e) for e, m in matches.items() if not m["file"]}
    heads = {match["head"] for match in matches.values()}
    title = os.path.commonprefix(
        [f"{head}_" for head in heads] if len(heads) > 1 else list(heads)
    ).rpartition("_")[0]
    for (head, _), (_, username) in receipts.items():
        if username and head.endswith(f"_{username}"):
            title = head.removesuffix(f"_{username}")
    found: Recognised = {}
    for entry, match in matches.items():
        head, time = match["head"], match["time"]
        name, username = receipts.get((head, time), ("", ""))
        username = username or head.removeprefix(title).lstrip("_") or f"unknown {time}"
        found[entry] = (
            Sender("blackboard", username, name, time),
            entry.moved(match["file"]) if match["file"] else None,
        )
    return found


def _receipt(entry: Entry) -> tuple[str, str]:
    """In any language, the first line has the form `Name: Full Name (username)`."""
    try:
        first = decode_text(entry.read(1, "receipt")).lstrip().partition("\n")[0]
    except Unreadable:
        return "", ""
    match = re.fullmatch(r"[^:]{1,40}: *(.{0,200}?) *\(([^()]{1,100})\) *", first)
    return (match[1], match[2]) if match else ("", "")


RECOGNISERS: list[Callable[[list[Entry]], Recognised]] = [
    _moodle,
    _blackboard,
    _brightspace,
    _canvas,
]


def sort_download(entries: list[Entry]) -> tuple[dict[Sender, list[Entry]], list[Entry]]:
    """Each attempt's files, and the entries that belong to none."""
    found = next(filter(None, (recognise(entries) for recognise in RECOGNISERS)), {})
    attempts: dict[Sender, list[Entry]] = defaultdict(list)
    for sender, entry in found.values():
        attempts[sender] += [entry] if entry else []
    for original, (sender, _) in found.items():
        if not attempts[sender]:  # A receipt alone still shows that something was sent.
            attempts[sender].append(original)
    return attempts, [entry for entry in entries if entry not in found]
