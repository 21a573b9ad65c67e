"""How students lay the same values out: labelled, paired, or as SymPy returns them."""

import itertools
import math
import re
from collections.abc import Iterator, Sequence

from ...answers import Plain, is_missing
from .typed import is_blank_text

_FIRST_YEAR = 1000  # Smaller whole numbers are as likely to be counts.
_NOTHING = ("", " ", "-", ".", "·")
_MOST_ITEMS = 4  # of a tuple whose every order is tried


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


def in_labelled_order(plain: Plain, classes: Sequence[Sequence[str]]) -> Plain:
    """Its values in the order of `classes`, or of the numbers in their labels.

    None unless every label has a place of its own.
    """
    labels, values = labels_of(plain), without_labels(plain)
    if isinstance(plain, list) and isinstance(values, list) and values:
        values = values[0]
    numbers = [tuple(map(int, re.findall(r"\d{1,9}", label))) for label in labels]
    for ranks in ([_class_of(label, classes) for label in labels], numbers):
        if isinstance(values, list) and all(ranks) and len(set(ranks)) == len(values) > 1:
            return [values[place] for place in sorted(range(len(ranks)), key=ranks.__getitem__)]
    return None


def _class_of(label: str, classes: Sequence[Sequence[str]]) -> tuple[int, ...]:
    """The longest name wins, so that one which holds another is not taken for it."""
    words = " ".join(re.findall(r"[^\W_]+", label.casefold()))
    found = [
        (len(name), rank)
        for rank, names in enumerate(classes)
        for name in names
        if re.search(rf"\b{re.escape(name.casefold())}s?\b", words)
    ]
    return max(found)[1:] if found else ()


def rearranged(plain: Plain, size: int) -> Iterator[tuple[str, Plain]]:
    """A tuple of `size` items, or a function's results, with its items picked in each other way.

    With a `size` of 0, one item is picked from each result.
    """
    is_function = isinstance(plain, dict) and "calls" in plain
    results = plain["calls"] if isinstance(plain, dict) and "calls" in plain else [plain]
    results = [r["either"][-1] if isinstance(r, dict) and "either" in r else r for r in results]
    tuples = [result for result in results if isinstance(result, list)]
    lengths = {len(result) for result in tuples}
    if len(tuples) < len(results) or len(lengths) != 1 or not (size or is_function):
        return
    if not 1 < (length := lengths.pop()) <= _MOST_ITEMS:
        return
    for places in itertools.permutations(range(length), size or 1):
        picked: list[Plain] = [[t[p] for p in places] if size else t[places[0]] for t in tuples]
        how = "in another order" if length == size else "among others that were not asked for"
        yield how, {"calls": picked} if is_function else picked[0]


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
            yield list(body)
            if columns[1:] and _is_labels(columns[0]):
                yield list(_transposed(columns[1:]))
            if columns[1:] and _is_labels(columns[-1]):
                yield list(_transposed(columns[:-1]))
            for first in (0, 1) if _is_labels(columns[0]) else (0,):
                if all(_ends_in_total(row[first:]) for row in body):
                    yield list(_transposed(columns[first:-1]))
    if any(not isinstance(cell, str) for row in rows for cell in row):
        # A table's zeros may be left blank, to show its pattern.
        filled: list[list[Plain]] = [[0 if c in _NOTHING else c for c in row] for row in rows]
        if filled != rows:
            yield list(filled)


def without_blank_end(plain: Plain) -> Plain:
    """A list without the placeholders that stand for the work not yet done."""
    if not isinstance(plain, list):
        return plain
    return list(itertools.dropwhile(is_missing, reversed(plain)))[::-1]


def blanks_as_nan(plain: Plain) -> Plain:
    if isinstance(plain, list):
        return [math.nan if item is None else blanks_as_nan(item) for item in plain]
    return math.nan if isinstance(plain, str) and is_blank_text(plain) else plain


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
