"""Moodle's grading worksheet, whose columns are found by their place and content.

The headers are in the language of the interface, but the order is fixed. Those in brackets come
and go: identifier, [name, identity fields], status, [allow from, due, cut-off], [team], [marker],
grade, [maximum or scale], [workflow], whether the grade can be changed, [last modified
(submission), online text], last modified (grade), [feedback].
"""

import html
import re

from ..times import read_time
from . import headers
from .tables import Rows
from .time_cells import are_times, has_year_and_clock, is_time, may_be_times

IDENTIFIER = re.compile(r"(\D+)(\d+)")
# Names for what only its place tells. No folded header has capitals.
TEAM, POSSIBLE_TEAM, PROBABLE_DUE, OTHER_TIME = "Team", "Possible team", "Probable due", "Time"

_NUMBER = re.compile(r"\d+([.,]\d+)?")
_BRACKETED = re.compile(r"[^()]+\([^()]+\)")
_NAMED_TIME = re.compile(f"{headers.DUE}|{headers.EXTENSION}")

Names = dict[int, str]


def english_header(header: list[str], below: Rows) -> list[str] | None:
    """The header with each column that was found under its English name; None for another file."""
    rows = [row + [""] * (len(header) - len(row)) for row in below if any(row)]
    prefixes = {match and match[1] for match in (IDENTIFIER.fullmatch(row[0]) for row in rows)}
    if len(prefixes) != 1 or None in prefixes or re.search(r"\d$", "".join(header[:1])):
        return None
    columns = [[row[index] for row in rows] for index in range(len(header))]
    stamps = [i for i in range(3, len(header)) if _is_last_modified(header, columns, i)]
    grade = _grade_column(header, columns, stamps)
    # With no grade to go by, only their brackets tell these from the due dates.
    stamps = [i for i in stamps if (i > grade if grade else _BRACKETED.fullmatch(header[i]))][:2]
    if not (any(any(columns[i]) for i in stamps) and _is_worksheet(header, grade, stamps)):
        return None
    known = _name_columns(header, columns, grade, stamps)
    # A header that only looks English must not be taken for the column of that name.
    return [
        known.get(i, f"{name} " if name in known.values() else name)
        for i, name in enumerate(header)
    ]


def _name_columns(header: list[str], columns: Rows, grade: int | None, stamps: list[int]) -> Names:
    """English names, by place. `stamps` are the one or two "last modified" columns."""
    known = {0: "identifier", stamps[-1]: OTHER_TIME}
    if len(stamps) > 1 or re.fullmatch(headers.SUBMITTED, header[stamps[0]]):
        known[stamps[0]] = "last modified (submission)"
    after = stamps[-1] + 1
    if any(header[after : after + 1]) and not _is_added(header[after], columns[after]):
        known[after] = "feedback comments"
    if grade:
        known[grade] = "grade"
        if _is_scale(columns[grade + 1]):
            known[grade + 1] = "scale"
        elif _is_maximum(columns[grade + 1]):
            known[grade + 1] = "maximum grade"
    end = grade or max((i for i in range(2, stamps[0]) if _are_marks(columns[i])), default=2)
    # Only a worksheet with a workflow can have a marker.
    has_workflow = stamps[0] - end > 2 + (end + 1 in known)
    return known | _before_the_grade(header[:end], columns[:end], columns[stamps[0]], has_workflow)


def _is_last_modified(header: list[str], columns: Rows, index: int) -> bool:
    """Whether it is a "last modified" column, where Moodle puts a time or a dash in each cell."""
    name, cells = header[index], columns[index]
    if _NAMED_TIME.fullmatch(name):
        return False
    if not _BRACKETED.fullmatch(name):
        return all(cells) and may_be_times(cells)
    if not any(cells):  # A spreadsheet may have dropped the dashes.
        return sum(h[:4] == name[:4] and bool(_BRACKETED.fullmatch(h)) for h in header) > 1
    return all(cell in ("", "-") or is_time(cell) or re.search(r"\d{4}", cell) for cell in cells)


def _is_worksheet(header: list[str], grade: int | None, stamps: list[int]) -> bool:
    """Whether these columns are Moodle's. A plain roster, too, may have ids like s1, and times."""
    if stamps[-1] < 4:
        return False
    if any(header[index].startswith(("submitted", "submission time")) for index in stamps):
        return False
    is_in_place = grade is not None and stamps[0] - grade in (3, 4) and len(stamps) == 2
    return is_in_place or any(_BRACKETED.fullmatch(header[index]) for index in stamps)


def _is_added(name: str, cells: list[str]) -> bool:
    """Whether it is a column that the instructor added for us to read."""
    return are_times(cells) or bool(
        re.fullmatch(f"{_NAMED_TIME.pattern}|{headers.ID}|{headers.GROUP}", name)
    )


def _grade_column(header: list[str], columns: Rows, stamps: list[int]) -> int | None:
    """The last column of marks or blanks that has a maximum or a scale after it."""
    places = range(2, max(stamps, default=0) - 1)
    named = [index for index in places if header[index] == "grade"]
    placed = [
        index
        for index in places
        if (_is_scale(columns[index + 1]) and index not in stamps)
        or (_is_maximum(columns[index + 1]) and _are_marks(columns[index]))
    ]
    near = [index for index in placed if {index + 3, index + 4}.intersection(stamps)]
    found = named[-1:] or near[-1:] or placed
    return found[0] if len(found) == 1 else None


def _are_marks(cells: list[str]) -> bool:
    return all(_NUMBER.fullmatch(cell) and not is_time(cell) for cell in cells if cell)


def _is_maximum(cells: list[str]) -> bool:
    return len(set(cells)) == 1 and bool(cells[0]) and _are_marks(cells[:1])


def _is_scale(cells: list[str]) -> bool:
    return len(set(cells)) == 1 and "\n" in cells[0]


def _before_the_grade(
    header: list[str], columns: Rows, submitted: list[str], has_workflow: bool
) -> Names:
    dates = _date_columns(header, columns)
    known = _name_dates(header, columns, dates, submitted)
    named = [index for index, name in enumerate(header) if name == "status"]
    status = dates[0] - 1 if len(dates) > 2 else max(named, default=None)
    if not _is_blind(header, columns, status):
        known[1] = "full name"
    free = [i for i in range(2, len(header)) if i not in dates and any(columns[i])]
    known |= {i: "email" for i in free if all("@" in cell for cell in columns[i] if cell)}
    if any(re.fullmatch(headers.GROUP, name) for name in header):
        return known
    # A team's name is never blank. It comes last, or last but for the marker.
    first = max(len(header) - (2 if has_workflow else 1), (status or 0) + 1)
    teams = [i for i in free if i >= first and i not in known and all(columns[i])]
    is_sure = status is not None and (not has_workflow or len(header) - 2 in teams)
    return known | (
        dict.fromkeys(teams[:1], TEAM) if is_sure else dict.fromkeys(teams, POSSIBLE_TEAM)
    )


def _is_blind(header: list[str], columns: Rows, status: int | None) -> bool:
    """Whether marking is blind: there are then no names, and the status comes second."""
    if re.fullmatch(f"{headers.FULL_NAME}|{headers.NAME}", header[1]):
        return False
    if status is not None or len(header) == 2:
        return status in (1, None)
    # Only a team and a marker can follow a status. Unlike names, most statuses recur.
    return len(header) <= 4 and 2 * len(set(columns[1])) <= len(columns[1])


def _date_columns(header: list[str], columns: Rows) -> list[int]:
    """The last run of columns that has times and otherwise blanks. A status is never blank."""
    run: list[int] = []
    for index in range(len(header) - 1, 1, -1):
        if re.fullmatch(headers.EXTENSION, header[index]):
            continue
        if may_be_times(columns[index]):
            run.insert(0, index)
        elif any(are_times(columns[i]) for i in run):
            break
        else:
            run = []
    return run[:3] if any(are_times(columns[i]) for i in run) else []


def _name_dates(header: list[str], columns: Rows, dates: list[int], submitted: list[str]) -> Names:
    """Names for the columns of dates. With fewer than Moodle's three, the due date is a guess."""
    if not dates:
        return {}
    known = dict.fromkeys(dates, OTHER_TIME)
    if named := [index for index in dates if re.fullmatch(headers.DUE, header[index])]:
        return known | {named[0]: "due date"}
    if len(dates) == 3:
        return known | {dates[1]: "due date"}
    filled = [index for index in dates if are_times(columns[index])]
    opens = _times(columns[filled[0]])
    sent = _times(submitted)
    is_opening = opens and sent and max(opens) < min(sent)
    return known | {filled[-1] if is_opening else filled[0]: PROBABLE_DUE}


def _times(cells: list[str]) -> list[str]:
    return [time.isoformat() for cell in set(cells) if (time := read_time(cell))]


def extension_in(cells: list[str]) -> str:
    """The date in a status such as "Submitted - Extension granted until: Monday, …", if any."""
    for cell in map(html.unescape, cells):
        pieces = [piece.strip(" -") for piece in re.split(r" - |(?<!\d)[:：]", cell)]
        # Some languages have a dash between the day and the hour.
        pairs = (" ".join(pieces[place : place + 2]) for place in range(len(pieces)))
        if found := [*filter(has_year_and_clock, pieces)] or [*filter(has_year_and_clock, pairs)]:
            return found[-1]
    return ""
