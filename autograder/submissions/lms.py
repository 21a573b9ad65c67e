"""The names in each LMS's bulk download. docs/lms.md says how sure each pattern is."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection

from ..core.errors import Unreadable
from ..files import decode_text
from . import gradescope_export, ilias
from .entries import Entry
from .sender import Recognised, Sender

_CANVAS = [
    re.compile(
        rf"(?P<name>[^\s.,()-]*?)_(?P<late>LATE_|late_)?(?P<id>\d{digits})_"
        rf"(?:(?P<file_id>\d{digits})_|(?=(text|link)\.html))(?P<file>.+)"
    )
    for digits in ("{3,}", "+")  # Long numbers first, since a group's name may end in a short one.
]
_CANVAS_ANONYMOUS = re.compile(
    r"(?P<late>LATE_)?(?P<name>anon)_(?P<id>[^\W_]+)_(?:(?P<file_id>\d+)_)?(?P<file>.+)"
)
_CANVAS_QUIZ = re.compile(
    # The numbers that open an assignment's file are not part of a name.
    r"(?!(?:LATE_)?anon_)(?P<name>(?:(?!_\d{3,}_(?!question_)|_\d+_\d+_)[\w-])*?)(?P<id>\d+)"
    r"_question_\d+_(?P<file_id>\d+)_(?P<file>.+)"
)
_CANVAS_CLASH = re.compile(r"-([1-7]|[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12})(?=\.\w+$)")
_DATE = re.compile(r"20[1-4]\d([01]\d[0-3]\d)?")
_MOODLE = re.compile(r"(?P<name>.+?)(?:_(?P<id>\d+))?__?assignsubmission_[a-z]+(?:_(?P<file>.*))?")
_BLACKBOARD = re.compile(
    r"(?P<head>.+?)_(?P<word>[^\W\d_]+)_(?P<time>\d{4}(-\d\d){5})(?:_(?P<file>.+)|\.txt)"
)
_ATTEMPT = {"attempt", "tentative", "versuch", "intento", "poging", "tentativa", "tentativo"}
_BRIGHTSPACE = re.compile(
    r"(?P<id>\d+)-\d+ ?- (?:(?P<number>(?:(?!- ).)*\d(?:(?!- ).)*?) ?- )?(?P<name>.+?) ?- "
    r"(?P<time>(?:(?! ?- ).)*?\b20\d\d\b(?:(?! ?- ).)*\d(?:(?! ?- ).)*)(?: ?- (?P<file>.+))?"
)


def _canvas_match(name: str) -> re.Match[str] | None:
    tried = (pattern.fullmatch(name) for pattern in (_CANVAS_ANONYMOUS, *_CANVAS))
    return next(filter(None, tried), None)


def _as_uploaded(entry: Entry, file: str) -> Entry:
    """Without the suffix that Canvas gives a repeated name, so that a module can be imported."""
    return entry.moved(file if entry.is_notebook else _CANVAS_CLASH.sub("", file))


def _canvas(entries: list[Entry]) -> Recognised:
    """Canvas's files. hw_2026_01_alice.ipynb fits too, so the numbers must look like ids."""
    matches = {e: m for e in entries if len(e.parts) == 1 and (m := _canvas_match(e.name))}
    work = [match for entry, match in matches.items() if entry.is_work]
    senders = {match["id"] for match in work}
    sure = {m["id"] for m in work if len(m["file_id"] or "") > 3 and not _DATE.fullmatch(m["id"])}
    is_each_new = len({match["file_id"] for match in work}) == len(work)
    if not (2 * len(sure) >= len(senders) > 0 or (is_each_new and len(senders) > 1)):
        matches = {entry: match for entry, match in matches.items() if match["id"] in sure}
    found: Recognised = {}
    for entry, match in matches.items():
        sender = Sender("canvas", match["id"], match["name"], late=bool(match["late"]))
        found[entry] = sender, _as_uploaded(entry, match["file"])
    return found


def _canvas_quiz(entries: list[Entry]) -> Recognised:
    """A Canvas quiz's files. hw1_question_2_3_aa.ipynb fits too, so the numbers must be ids."""
    matches = {
        entry: match
        for entry in entries
        if len(entry.parts) == 1 and (match := _CANVAS_QUIZ.fullmatch(entry.name[:300]))
    }
    ids, files = ({match[key] for match in matches.values()} for key in ("id", "file_id"))
    is_class = len(ids) > 1 and len(files) == len(matches)
    found: Recognised = {}
    for entry, match in matches.items():
        if is_class or (len(match["id"]) > 2 and len(match["file_id"]) > 3):
            sender = Sender("canvas", match["id"], match["name"], is_quiz=True)
            found[entry] = sender, _as_uploaded(entry, match["file"])
    return found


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
    found: Recognised = {}
    for entry in entries:
        match = _BRIGHTSPACE.fullmatch(entry.parts[0][:300])
        if match and (match["file"] or entry.parts[1:]):
            name, number = match["name"], match["number"] or ""
            if both := re.fullmatch(r"(.+?)(?: - ([^\sA-Z]+|\S*\d\S*)| \((\S+)\))", name):
                name, number = both[1], number or both[2] or both[3]
            elif both := re.fullmatch(r"([^\sA-Z]+) - (.+)", name):
                name, number = both[2], number or both[1]
            sender = Sender("brightspace", match["id"], name, match["time"], number=number)
            found[entry] = sender, _in_folder(entry, match["file"])
    return found


def _blackboard(entries: list[Entry]) -> Recognised:
    """`<title>_<username>` is ambiguous where either has an underscore, so receipts decide."""
    matches = {e: m for e in entries if len(e.parts) == 1 and (m := _BLACKBOARD.fullmatch(e.name))}
    receipts = {(m["head"], m["time"]): _receipt(e) for e, m in matches.items() if not m["file"]}
    words = _ATTEMPT | {m["word"].casefold() for m in matches.values() if not m["file"]}
    matches = {entry: m for entry, m in matches.items() if m["word"].casefold() in words}
    titles = Counter(
        head.removesuffix(f"_{username}")
        for (head, _), (_, username) in receipts.items()
        if username and head.endswith(f"_{username}")
    )
    heads = {match["head"] for match in matches.values()}
    title = titles.most_common(1)[0][0] if titles else _title(heads)
    found: Recognised = {}
    for entry, match in matches.items():
        head, time = match["head"], match["time"]
        name, username = receipts.get((head, time), ("", ""))
        rest = head[len(title) :] if f"{head}_".startswith(f"{title}_") else head.rpartition("_")[2]
        found[entry] = (
            Sender("blackboard", username or rest.lstrip("_") or f"unknown {time}", name, time),
            entry.moved(match["file"]) if match["file"] else None,
        )
    return found


def _title(heads: Collection[str]) -> str:
    """The opening words that most heads share, short of any one's last word."""
    title: list[str] = []
    split = [head.split("_") for head in heads]
    while split and (not title or (len(split) > 1 and all(w[len(title) + 1 :] for w in split))):
        word, times = Counter(words[len(title)] for words in split).most_common(1)[0]
        if 2 * times <= len(split):
            break
        split = [words for words in split if words[len(title)] == word]
        title.append(word)
    return "_".join(title)


def _receipt(entry: Entry) -> tuple[str, str]:
    """The name and username on a receipt's first line, `Name: Full Name (username)`."""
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
    _canvas_quiz,
    _canvas,
    gradescope_export.recognise,
    ilias.recognise,
]


def sort_download(entries: list[Entry]) -> tuple[dict[Sender, list[Entry]], list[Entry]]:
    """Each attempt's files, and the entries that belong to none.

    Each recogniser takes what the earlier ones left, so one odd file decides nothing for others.
    """
    found: Recognised = {}
    for recognise in RECOGNISERS:
        found |= recognise([entry for entry in entries if entry not in found])
    attempts: dict[Sender, list[Entry]] = defaultdict(list)
    for sender, entry in found.values():
        attempts[sender] += [entry] if entry else []
    for original, (sender, _) in found.items():
        if not attempts[sender]:  # A receipt alone still shows that something was sent.
            attempts[sender].append(original)
    return attempts, [entry for entry in entries if entry not in found]


def return_address(sender: Sender | None, path: str) -> str:
    """How a file's name must begin for the LMS to give it to the sender of the file at `path`.

    Empty if it has no way to.
    """
    if not sender or sender.is_quiz:
        return ""
    if sender.lms == "moodle" and sender.id != "0":
        return f"{sender.name.replace('_', ' ')}_{sender.id}_assignsubmission_file_"
    for name in path.split("/"):
        if sender.lms == "brightspace" and (match := _BRIGHTSPACE.fullmatch(name[:300])):
            return f"{name[: match.end('time')]}/"
        match = _canvas_match(name)
        if sender.lms == "canvas" and match and match["id"] == sender.id and match["file_id"]:
            # Canvas takes the first two numbers for the user's and the file's.
            words = [word for word in sender.name.split("_") if not word.isdigit()]
            return f"{''.join(words) or 'group'}_{sender.id}_{match['file_id']}_"
    return ""


def students_in(entries: list[Entry]) -> int:
    """How many students have work among these entries, if they are a download."""
    attempts = sort_download(entries)[0].items()
    return len({sender.account for sender, files in attempts if any(f.is_work for f in files)})
