"""Moodle's grading worksheet, whose headers are in the language of the interface.

Its order is fixed, though most columns are optional: identifier, name, identity fields, status,
three dates, group, marker, grade, maximum or scale, workflow, whether the grade can be changed,
last modified (submission), online text, last modified (grade), feedback.
"""

import html
import re

from . import headers
from .tables import Rows

IDENTIFIER = re.compile(r"(\D+)(\d+)")
_NUMBER = re.compile(r"\d+([.,]\d+)?")
_TIME_AFTER_WORDS = re.compile(
    r"(?:^| - )((?:(?! - ).)*\d{4}(?:(?! - ).)*\d[:.]\d\d(?: ?[^\s-]+)*)"
)


def english_header(header: list[str], below: Rows) -> list[str] | None:
    """The header with each column that is sure under its English name; None for another file."""
    rows = [row + [""] * (len(header) - len(row)) for row in below if any(row)]
    prefixes = {match and match[1] for match in (IDENTIFIER.fullmatch(row[0]) for row in rows)}
    dates = [i for i, name in enumerate(header) if re.fullmatch(r"[^()]+\([^()]+\)", name)]
    if len(prefixes) != 1 or None in prefixes or not dates or dates[-1] < 4:
        return None
    # Both dates begin with the same words. With no submission plugin there is only the grade's.
    dates = [i for i in dates if header[i][:4] == header[dates[-1]][:4]]
    columns = [[row[index] for row in rows] for index in range(dates[0])]
    if not all(cell == "-" or re.search(r"\d{4}", cell) for cell in (r[dates[-1]] for r in rows)):
        return None
    known = {0: "identifier"} | ({dates[0]: "last modified (submission)"} if dates[1:] else {})
    after = enumerate(header[dates[-1] + 1 :], dates[-1] + 1)
    known |= dict(
        [(i, "feedback comments") for i, name in after if re.search(headers.FEEDBACK, name)][:1]
    )
    grade = _grade_column(header, columns)
    if grade:
        known[grade] = "grade"
        if _is_scale(header, columns, grade + 1):
            known[grade + 1] = "scale"
        elif _is_maximum(columns, grade + 1):
            known[grade + 1] = "maximum grade"
    if grade is None or grade > 2:  # With blind marking, the status comes second.
        known[1] = "full name"
    known |= {
        i: "email"
        for i in range(2, grade or 4)
        if all("@" in c for c in columns[i] if c) and any(columns[i])
    }
    # A header that only looks English must not be taken for the column of that name.
    return [
        known.get(i, f"{name} " if name in known.values() else name)
        for i, name in enumerate(header)
    ]


def _grade_column(header: list[str], columns: Rows) -> int | None:
    """Known by its name, or as the one column of marks or blanks before the maximum."""
    places = range(2, len(columns))
    named = [index for index in places if re.fullmatch(headers.GRADE, header[index])]
    placed = [
        index
        for index in places
        if _is_scale(header, columns, index + 1)
        or (
            _is_maximum(columns, index + 1)
            and all(_NUMBER.fullmatch(c) for c in columns[index] if c)
        )
    ]
    found = named or placed
    return found[0] if len(found) == 1 else None


def _is_maximum(columns: Rows, index: int) -> bool:
    cells = set(columns[index]) if index < len(columns) else set()
    return len(cells) == 1 and bool(_NUMBER.fullmatch(cells.pop()))


def _is_scale(header: list[str], columns: Rows, index: int) -> bool:
    cells = set(columns[index]) if index < len(columns) else set()
    is_list = len(cells) == 1 and "\n" in min(cells)
    return is_list or (bool(cells) and bool(re.fullmatch(headers.SCALE, header[index])))


def extension_in(cells: list[str]) -> str:
    """The date in a status such as "Submitted - Extension granted until: Monday, …", if any."""
    for cell in cells:
        found = _TIME_AFTER_WORDS.findall(html.unescape(cell))
        if found and (" - " in cell or re.search(r"\D[:：]", cell)):
            return re.sub(r"^\D*[:：]\s*", "", found[-1])
    return ""
