"""What a submission is compared by: its own code, its prose and its unexplained wrong values."""

import builtins
import functools
import json
import keyword
import re
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..core.marking.assignment import Assignment
from ..core.marking.kinds import KINDS
from ..markers import STAMP
from ..results.record import PartResult
from ..sources.layout import cells_of
from ..submissions.method import TOKEN
from ..submissions.notebooks import Notebook

CODE_RUN, PROSE_RUN = 16, 4  # the tokens, and the words, in a run that is compared
_ONE_IN = 2  # runs of code that are kept, chosen by their hash so that all choose alike
_LONGEST = 20_000  # tokens
_FIXED = {*keyword.kwlist, *vars(builtins), "np", "sp", "plt", "pd", "Fraction"}
# Lines that anyone might write: imports, checks, prints, and answers that are typed in.
_COMMONPLACE = re.compile(
    r"\s*(#|(import|from) |grader\.|load_numbers|student_id|print\(|\w+\s*$|$"
    r"|raise NotImplementedError"
    r"|(\w+ *= *)?(\w+\.(array|Matrix|symbols)\(|\"[^\"]*\"|'[^']*'|[-+\d\s.,/()\[\]ej])*(#.*)?$)"
)


@dataclass(frozen=True)
class Fingerprint:
    """Each is a list of hashes."""

    code: list[int]
    prose: list[int]
    wrong: list[int]

    def to_json(self) -> str:
        return json.dumps(vars(self), separators=(",", ":"))


@functools.lru_cache(maxsize=4096)
def _hash(text: str) -> int:
    return zlib.crc32(text.encode(errors="replace"))


def _runs(items: Sequence[str], length: int) -> Iterator[int]:
    """A hash of each stretch of this length. Python hashes numbers alike in every run."""
    numbers = list(map(_hash, items))
    runs = zip(*(numbers[i:] for i in range(length)), strict=False)
    return (hash(run) >> 8 & 0xFFFFFFFF for run in runs)


@functools.lru_cache(maxsize=4096)
def _telling_tokens(line: str) -> list[str]:
    tokens = [] if _COMMONPLACE.match(line) else TOKEN.findall(line.replace("'", '"'))
    return [token for token in tokens if token[0] != "#"]


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text.casefold())


class Fingerprinter:
    """Leaves out what the handout supplies and what anyone would write."""

    def __init__(self, assignment: Assignment) -> None:
        exercises, parts = assignment.exercises, [part for _, part in assignment.parts()]
        self._guessable = {p.name for p in parts if not p.by_hand and KINDS[p.kind].can_be_guessed}
        self._fixed = _FIXED.union(*(e.given for e in exercises), (part.name for part in parts))
        cells = cells_of(assignment.source) if assignment.source else []
        handed = [cell for cell in cells if cell.handed_out]
        self._supplied = {
            tuple(_telling_tokens(line[:500]))
            for cell in handed
            if cell.is_code
            for line in (cell.handed_out or "").split("\n")
        }
        supplied = [text for p in parts for text in (p.starter, *(cell.code for cell in p.before))]
        self._starters = {line.strip() for text in supplied for line in text.split("\n")}
        texts = [
            *(cell.handed_out or "" for cell in handed),
            assignment.introduction,
            *(e.prompt for e in exercises),
            *(p.prompt for p in parts),
        ]
        self._quoted = {run for text in texts for run in _runs(_words(text[:_LONGEST]), PROSE_RUN)}

    def own_lines(self, notebook: Notebook) -> list[str]:
        cells = [cell.source for cell in notebook.code]
        own = (cell for cell in cells if not (STAMP.search(cell) or "_VARIANTS =" in cell))
        lines = (line[:500] for cell in own for line in cell.split("\n"))
        return [line for line in lines if self._is_own(line)]

    def _is_own(self, line: str) -> bool:
        tokens = tuple(_telling_tokens(line))
        return bool(tokens) and tokens not in self._supplied and line.strip() not in self._starters

    def fingerprint(self, notebook: Notebook, parts: Sequence[PartResult]) -> Fingerprint:
        """The hashes of a submission, which ignore its names of variables, comments and layout."""
        if all(part.status == "missing" or (part.written and not part.answer) for part in parts):
            return Fingerprint([], [], [])  # With no answer in it, it is only someone's template.
        tokens = [
            token if token in self._fixed or not token.isidentifier() else "name"
            for line in self.own_lines(notebook)
            for token in _telling_tokens(line)
        ]
        code = {run for run in _runs(tokens[:_LONGEST], CODE_RUN) if not run % _ONE_IN}
        prose = {run for p in parts if p.written for run in _runs(_words(p.answer), PROSE_RUN)}
        wrong = {_hash(p.name + p.answer) for p in parts if self._is_telling(p)}
        return Fingerprint(sorted(code), sorted(prose - self._quoted), sorted(wrong))

    def _is_telling(self, part: PartResult) -> bool:
        """Whether an answer is wrong in no known way, and too long to be a guess."""
        is_unexplained = part.status in ("incorrect", "partial") and not (part.mistake or part.slip)
        is_long = len(re.findall("[1-9]", part.answer)) >= 4 and not part.figure
        return is_unexplained and is_long and part.name not in self._guessable
