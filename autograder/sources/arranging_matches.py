"""Which of a student's cells is which of the handout's: by id, by text, then by likeness."""

import difflib
import functools
import itertools
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from ..submissions.names import bound_by
from ..submissions.notebooks import Cell
from .model import SourceCell

_MOST_TOKENS = 300  # of a cell; comparing takes time that grows with their square
_MOST_PAIRS = 20_000  # of cells that are compared in one notebook
_ALIKE = 0.6  # difflib's own cutoff for a close match
_TOKEN = re.compile(r"\w+|[^\w\s]")


def squeezed(text: str) -> str:
    """Without the spacing that editors change."""
    return " ".join(text.split())


def match_cells(handed: Sequence[SourceCell], cells: Sequence[Cell]) -> dict[int, int]:
    """For each index of `handed` whose cell is found, its index in `cells`. None is used twice."""
    places: dict[int, int] = {}
    _match_ids(handed, cells, places)
    _match_texts(handed, cells, places)
    _match_gaps(handed, cells, places)
    return places


def ids_of(cell: Cell) -> list[str]:
    # nbstripout numbers the cells afresh, so a small number says nothing of where one came from.
    is_counter = cell.id.isdigit() and len(cell.id) < 5
    return [name for name in (cell.grade_id, "" if is_counter else cell.id) if name]


def _match_ids(handed: Sequence[SourceCell], cells: Sequence[Cell], places: dict[int, int]) -> None:
    known = {cell.id: index for index, cell in enumerate(handed) if cell.id}
    copies = defaultdict(list)
    for place, cell in enumerate(cells):
        if name := next((name for name in ids_of(cell) if name in known), None):
            copies[known[name]].append(place)
    for index, found in copies.items():
        original = handed[index]
        if original.role == "solution" or len(found) == 1:
            places[index] = found[0]
        else:  # A copy may have been typed over with an answer. Of equals, nbgrader takes the last.
            text = original.handed_out or ""
            places[index] = max((_likeness(text, cells[p].source), p) for p in found[-20:])[1]


def _match_texts(
    handed: Sequence[SourceCell], cells: Sequence[Cell], places: dict[int, int]
) -> None:
    """Match each cell whose text the handout has only once, wherever it was moved to."""
    keys = [(cell.is_code, squeezed(cell.handed_out or "")) for cell in handed]
    counts, taken = Counter(keys), set(places.values())
    found = defaultdict(list)
    for place, cell in enumerate(cells):
        if place not in taken:
            found[cell.is_code, squeezed(cell.source)].append(place)
    for index, key in enumerate(keys):
        is_known = index not in places and key[1] and counts[key] == 1 and key in found
        # Of a test's copies the last counts. Those of other cells are told apart by their places.
        if is_known and (handed[index].role == "test" or len(found[key]) == 1):
            places[index] = found[key][-1]


def _match_gaps(
    handed: Sequence[SourceCell], cells: Sequence[Cell], places: dict[int, int]
) -> None:
    """Match the rest by likeness, in order, among the free cells beside their found neighbours."""
    runs = itertools.groupby(range(len(handed)), places.__contains__)
    gaps = [list(run) for is_found, run in runs if not is_found]
    most = max(2, _MOST_PAIRS // max(1, sum(map(len, gaps))) // 2)
    taken = set(places.values())
    for gap in gaps:
        above, below = places.get(gap[0] - 1, -1), places.get(gap[-1] + 1, len(cells))
        after, before = (
            list(itertools.takewhile(lambda place: place not in taken, stretch[:most]))
            for stretch in (range(above + 1, len(cells)), range(below - 1, -1, -1))
        )
        free = list(dict.fromkeys([*after, *reversed(before)]))
        scores = [[_score(handed[index], cells[place]) for place in free] for index in gap]
        for row, column in _best_in_order(scores):
            places[gap[row]] = free[column]
            taken.add(free[column])


def _best_in_order(scores: list[list[float]]) -> Iterator[tuple[int, int]]:
    """The pairs of a row and a column, both rising, whose scores add up to the most."""
    rows, columns = len(scores), len(scores[0])
    best = [[0.0] * (columns + 1) for _ in range(rows + 1)]
    for row, column in itertools.product(reversed(range(rows)), reversed(range(columns))):
        paired = scores[row][column] + best[row + 1][column + 1]
        best[row][column] = max(paired, best[row + 1][column], best[row][column + 1])
    row = column = 0
    while row < rows and column < columns:
        score = scores[row][column]
        if score and best[row][column] == score + best[row + 1][column + 1]:
            yield row, column
            row, column = row + 1, column + 1
        elif best[row][column] == best[row][column + 1]:
            column += 1
        else:
            row += 1


def _score(original: SourceCell, cell: Cell) -> float:
    """How well the cell fits as this one of the handout's; 0 if it cannot be it."""
    text = original.handed_out or ""
    if original.is_code != cell.is_code:
        return 0
    likeness = _likeness(text, cell.source)
    if original.role == "solution":  # An answer need keep nothing of its stub.
        names = bound_by(original.text) if cell.is_code else frozenset()
        shared = len(names & bound_by(cell.source)) / len(names) if names else 0
        # Any cell may be it, a filled one sooner. The names that it binds weigh the most.
        return 0.1 + (0.05 if cell.source.strip() else 0) + 0.4 * likeness + shared
    if likeness == 1:
        return 2
    is_data = original.is_locked and original.role == "given" and cell.is_code
    if is_data and bound_by(text) and bound_by(text) == bound_by(cell.source):
        return max(likeness, _ALIKE)  # It was given other values.
    is_check = original.role == "test" and not original.text  # One is much like another.
    # Grading replaces these, which must not take an answer with it.
    is_replaced = cell.is_code and (original.is_locked or original.role == "test")
    if likeness < _ALIKE or is_check or (is_replaced and bound_by(cell.source) - bound_by(text)):
        return 0
    return likeness


@functools.lru_cache(maxsize=1024)
def _tokens(text: str) -> list[str]:
    return _TOKEN.findall(text[: 20 * _MOST_TOKENS])[:_MOST_TOKENS]


def _likeness(one: str, other: str) -> float:
    first, second = _tokens(one), _tokens(other)
    if first == second:
        return 1
    kinds = {*first}, {*second}
    if (shared := 2 * len(kinds[0] & kinds[1]) / (len(kinds[0]) + len(kinds[1]))) < _ALIKE:
        return shared
    return difflib.SequenceMatcher(None, first, second).ratio()
