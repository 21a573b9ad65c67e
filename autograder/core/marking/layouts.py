"""How students lay the same values out: labelled, paired, or as SymPy returns them."""

import itertools
import math
import re
from collections.abc import Iterator

from ..answers import Plain, is_missing
from .typed import is_blank_text

_MOST_JOININGS, _FIRST_YEAR = 64, 1000
_NOTHING = ("", " ", "-", ".", "·")
# What classes are called, from the youngest to the oldest.
_AGES = (
    "egg|hatchling|newborn|pup|calf|calve|lamb|chick",
    "young|younger|juvenile|juv",
    "yearling|subadult|sub adult|young adult",
    "adult",
    "old|older|mature|mature adult|old adult",
)


def without_labels(plain: Plain) -> Plain:
    """A dictionary as the list of its values: by key if the keys are numbers, or else in order."""
    if isinstance(plain, list):
        return [item if type(item) is float else without_labels(item) for item in plain]
    if not (isinstance(plain, dict) and "dict" in plain):
        return plain
    numbered = [(key, value) for key, value in plain["dict"] if isinstance(key, int | float)]
    if len(numbered) == len(plain["dict"]):
        return [without_labels(value) for _, value in sorted(numbered, key=lambda pair: pair[0])]
    return [without_labels(value) for _, value in plain["dict"]]


def labels_of(plain: Plain) -> list[str]:
    """The words or symbols under which a dictionary, or a list of just one, holds its values."""
    if isinstance(plain, list) and len(plain) == 1:
        plain = plain[0]
    if not (isinstance(plain, dict) and "dict" in plain):
        return []
    return [str(key) for key, _ in plain["dict"] if isinstance(key, str | dict)]


def by_age(labels: list[str]) -> list[int]:
    """Their places from the youngest class to the oldest; empty unless each names another age."""
    ranks = []
    for label in labels:
        words = " ".join(re.findall(r"[a-z]+", label.casefold()))
        # The longest name wins, so that "young adults" are not "young".
        found = [
            (len(name), rank)
            for rank, names in enumerate(_AGES)
            for name in names.split("|")
            if re.search(rf"\b{name}s?\b", words)
        ]
        ranks += [max(found)[1]] if found else []
    is_clear = len(set(ranks)) == len(labels)
    return sorted(range(len(ranks)), key=ranks.__getitem__) if is_clear else []


def table_layouts(plain: Plain) -> Iterator[Plain]:
    """The values as they stand, then without a column or a row of labels, or a column of totals.

    A dictionary of lists says what its lists are, so it may hold either rows or columns.
    """
    table = without_labels(plain)
    yield table
    if not (rows := _rows(table)):
        return
    ways = [rows, _transposed(rows)] if isinstance(plain, dict) else [rows]
    for way in ways:
        for body in (way, way[1:]) if _is_labels(way[0][1:]) else (way,):
            columns = _transposed(body)
            yield _as_plain(body)
            if columns[1:] and _is_labels(columns[0]):
                yield _as_plain(_transposed(columns[1:]))
            if columns[1:] and _is_labels(columns[-1]):
                yield _as_plain(_transposed(columns[:-1]))
            for first in (0, 1) if _is_labels(columns[0]) else (0,):
                if all(_ends_in_total(row[first:]) for row in body):
                    yield _as_plain(_transposed(columns[first:-1]))
    if any(not isinstance(cell, str) for row in rows for cell in row):
        # A table's zeros may be left blank, to show its pattern.
        filled: list[list[Plain]] = [[0 if c in _NOTHING else c for c in row] for row in rows]
        if filled != rows:
            yield _as_plain(filled)


def without_blank_end(plain: Plain) -> Plain:
    """A list without the placeholders that stand for the work not yet done."""
    if not isinstance(plain, list):
        return plain
    return list(itertools.dropwhile(is_missing, reversed(plain)))[::-1]


def blanks_as_nan(plain: Plain) -> Plain:
    if isinstance(plain, list):
        return [math.nan if item is None else blanks_as_nan(item) for item in plain]
    return math.nan if isinstance(plain, str) and is_blank_text(plain) else plain


def with_thousands_joined(plain: Plain, size: int) -> Iterator[Plain]:
    """Each way to read `[200,000, 1,250.5]`, which Python splits, as `size` numbers."""
    items = plain if isinstance(plain, list) else []
    numbers = [item for item in items if isinstance(item, int | float) and abs(item) < 1000]
    if len(numbers) < len(items) or not size < len(numbers) <= 3 * size:
        return
    commas = [
        i
        for i in range(1, len(numbers))
        if type(numbers[i - 1]) is int and (numbers[i] >= 100 or 0 <= numbers[i] < 1)
    ]
    for inner in itertools.islice(
        itertools.combinations(commas, len(numbers) - size), _MOST_JOININGS
    ):
        joined: list[float] = []
        for i, number in enumerate(numbers):
            last = joined.pop() if i in inner else None
            joined.append(number if last is None else 1000 * last + math.copysign(number, last))
        if not any(i not in inner and i + 1 in inner and not x for i, x in enumerate(numbers)):
            yield [*joined]  # No number is written as 0,500.


def eigenpair(plain: Plain) -> tuple[Plain, int, Plain] | None:
    """The value, multiplicity and vector of one entry of `eigenvects()`, or of (λ, v)."""
    match plain:
        case [[_, *_] as only]:
            return eigenpair(only)
        case [value, int(times), [list() as vector]] if not isinstance(value, list) and vector[1:]:
            return value, times, vector
        case [value, list() as vector] if not isinstance(value, list) and vector[1:]:
            return value, 1, vector
    return None


def _rows(table: Plain) -> list[list[Plain]]:
    if not isinstance(table, list):
        return []
    rows = [row for row in table if isinstance(row, list) and row]
    # A label and its values may be a pair: (1992, [...]).
    rows = [
        [row[0], *row[1]] if len(row) == 2 and isinstance(row[1], list) else row for row in rows
    ]
    return rows if len(rows) == len(table) and len(set(map(len, rows))) == 1 else []


def _transposed(rows: list[list[Plain]]) -> list[list[Plain]]:
    return [list(column) for column in zip(*rows, strict=True)]


def _as_plain(rows: list[list[Plain]]) -> Plain:
    return list(rows)


def _ends_in_total(row: list[Plain]) -> bool:
    numbers = [cell for cell in row if isinstance(cell, int | float)]
    return len(numbers) == len(row) > 2 and math.isclose(sum(numbers[:-1]), numbers[-1])


def _is_labels(cells: list[Plain]) -> bool:
    """Words, or whole numbers that rise by equal steps, as years do."""
    if all(isinstance(cell, str) for cell in cells):
        return bool(cells)
    counted = [cell for cell in cells if isinstance(cell, int | float) and cell % 1 == 0]
    # Any two whole numbers rise by equal steps, and may as well be a second eigenvector.
    if len(counted) == 2 and counted[0] != 0 and counted != [1, 2] and counted[0] < _FIRST_YEAR:
        return False
    steps = {later - earlier for earlier, later in zip(counted, counted[1:], strict=False)}
    return len(counted) == len(cells) and len(steps) == 1 and min(steps) > 0
