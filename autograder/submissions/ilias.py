"""ILIAS's download: folders `Last_First_login_id`, which for teams lie in folders `Team id`."""

import re
from collections import defaultdict

from .entries import Entry
from .sender import Member, Recognised, Sender

FOLDER = re.compile(r"(?P<name>[^\d_]*_[^\d_]*_.+)_(?P<id>\d+)")
_TEAM = re.compile(r"(?P<name>[^\W\d_]+)[ _](?P<id>\d+)")
_LATE = re.compile(r"(late[ _]submission|versp\w+[ _]abgabe)[ _]-[ _](?=.)", re.IGNORECASE)


def recognise(entries: list[Entry]) -> Recognised:
    """ILIAS's folders. Others have such names too, so most must fit, each for other people."""
    folders: dict[str, list[Entry]] = defaultdict(list)
    for entry in entries:
        if len(entry.parts) > 1:
            folders[entry.parts[0]].append(entry)
    senders = {name: sender for name, files in folders.items() if (sender := _sender(name, files))}
    people = [
        m.name for sender in senders.values() for m in sender.members or [Member(sender.name)]
    ]
    ids = {sender.id for sender in senders.values()}
    is_each_new = len(set(people)) == len(people) and len(ids) == len(senders)
    if not (is_each_new and len(people) > 1 and 2 * len(senders) > len(folders)):
        return {}
    return {
        entry: (sender, entry.moved(*entry.parts[1:-1], _without_flag(entry.name)))
        for name, sender in senders.items()
        for entry in folders[name]
    }


def _sender(folder: str, files: list[Entry]) -> Sender | None:
    late = any(_LATE.match(entry.name) for entry in files)
    if match := FOLDER.fullmatch(folder):
        return Sender("ilias", match["id"], match["name"], late=late)
    inner = [FOLDER.fullmatch(entry.parts[1]) if entry.parts[2:] else None for entry in files]
    # Only its word tells a team from a tutorial's folder of single students.
    if (team := _TEAM.fullmatch(folder)) and _is_word_for_team(team["name"]) and all(inner):
        members = tuple(map(Member, sorted({match["name"] for match in inner if match})))
        return Sender("ilias", team["id"], team["name"], late=late, members=members)
    return None


def _is_word_for_team(word: str) -> bool:
    return word.casefold() in ("team", "équipe", "equipe", "equipo", "equipa")


def _without_flag(name: str) -> str:
    """A file's name without ILIAS's words for "late", so that a module can still be imported."""
    return name[flag.end() :] if (flag := _LATE.match(name)) else name
