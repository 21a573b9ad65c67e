"""Solutions, hidden tests and mark schemes within a cell, and the cell without them."""

import re
from dataclasses import dataclass

from .nbgrader_cells import MarkedCell
from .nbgrader_config import Settings

# For each region: the section and the word of its settings, and the cells that may hold it.
_REGIONS = {
    "solution": ("ClearSolutions", ("solution", "manual"), "an answer"),
    "test": ("ClearHiddenTests", ("test", "manual"), "an autograder test"),
    "mark_scheme": ("ClearMarkScheme", ("task",), "a manually graded task"),
}
# A line that is nothing but a marker, however it is spelt.
_NEAR_MARKER = re.compile(
    r"(?im)^[ \t]*[#=][#= \t]*(?:(?:begin|start|end)[ \t_-]*"
    r"(?:solutions?|hidden(?:[ \t_-]*tests?)?|mark(?:ing)?[ \t_-]*scheme)[#= \t:]*$"
    r"|(?-i:(?:HASHED[ \t]+)?AUTOTEST\b))"
)


@dataclass(frozen=True)
class Texts:
    whole: str  # without the markers
    handed_out: str
    hides_tests: bool
    mark_scheme: str


def texts_of(cell: MarkedCell, settings: Settings) -> Texts:
    stub = settings[f"ClearSolutions.{'code' if cell.is_code else 'text'}_stub"]
    whole: list[str] = []
    shown: list[str] = []
    scheme: list[str] = []
    inside: list[str] = []
    seen = set()
    hides_tests = False
    for line in cell.text.split("\n"):
        if opened := _marked(line, "begin", settings):
            _check_opening(cell, opened, inside, settings)
            if opened == "solution" and not inside:
                indent = line[: len(line) - len(line.lstrip())]
                shown += [indent + part for part in stub.split("\n")]
            inside.append(opened)
            seen.add(opened)
        elif closed := _marked(line, "end", settings):
            if closed in inside:
                inside.remove(closed)
            # In a cell that is cleared whole, nothing hangs on it.
            elif not (cell.is_answer and _marker("solution", "begin", settings) not in cell.text):
                begin = _marker(closed, "begin", settings)
                raise cell.fault(f"'{line.strip()}' closes nothing. Put '{begin}' above it.")
        else:
            (scheme if "mark_scheme" in inside else whole).append(line)
            if not inside:
                shown.append(line)
            hides_tests |= "test" in inside and bool(line.strip())
    if inside:
        begin, end = (_marker(inside[-1], side, settings) for side in ("begin", "end"))
        raise cell.fault(f"'{begin}' is never closed. Add a line with '{end}'.")
    handed_out = stub if cell.is_answer and "solution" not in seen else "\n".join(shown)
    return Texts("\n".join(whole), handed_out, hides_tests, "\n".join(scheme).strip())


def check_handed_out(cell: MarkedCell, text: str) -> None:
    """Raise UsageError for a misspelt marker, since what it was to hide would be handed out."""
    if found := _NEAR_MARKER.search(text):
        raise cell.fault(
            f"'{found[0].strip()}' looks like a marker but is none, so what it hides would be "
            "handed out. Spell it as in '### BEGIN SOLUTION' or '### BEGIN HIDDEN TESTS', in a "
            "cell of that type, or remove it."
        )


def _marker(region: str, side: str, settings: Settings) -> str:
    return str(settings[f"{_REGIONS[region][0]}.{side}_{region}_delimeter"])


def _marked(line: str, side: str, settings: Settings) -> str | None:
    return next((region for region in _REGIONS if _marker(region, side, settings) in line), None)


def _check_opening(cell: MarkedCell, region: str, inside: list[str], settings: Settings) -> None:
    section, kinds, called = _REGIONS[region]
    begin, end = (_marker(region, side, settings) for side in ("begin", "end"))
    if region in inside:
        raise cell.fault(f"'{begin}' comes twice with no '{end}' between. Add one.")
    if cell.kind not in kinds and settings[f"{section}.enforce_metadata"]:
        raise cell.fault(
            f"it has '{begin}' but is not marked as {called}. Mark it so in nbgrader's toolbar, "
            "or remove the region."
        )
