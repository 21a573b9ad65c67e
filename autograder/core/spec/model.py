"""The shape of every file in `assignments/`.

These are standard dataclasses so that a handout's checks can use them without pydantic.
`course.reading` has pydantic validate them, and the descriptions become the JSON Schema.
"""

import json
import keyword
import math
from dataclasses import MISSING, dataclass, field, fields
from typing import Any, ClassVar, Literal

from .symbols import Domain, expand


def _key(description: str, default: Any = MISSING, **rules: Any) -> Any:
    metadata = {"description": description, **rules}
    if callable(default) and default is not MISSING:
        return field(default_factory=default, metadata=metadata)
    return field(default=default, metadata=metadata)


def _wording(description: str, default: Any = MISSING) -> Any:
    """A key that changes what people read, and no automatic mark."""
    return _key(description, default, is_wording=True)


def _credit(of: str) -> Any:
    return _key(f"The share of the points that {of} earns.", dict)


def _rules() -> Any:
    return _key("Marking rules to switch off, or on again, as in {reciprocal: false}.", dict)


def _slips() -> Any:
    return _key("With false, no generic slip earns partial credit.", None)


def _labels() -> Any:
    return _key("For each place of a vector in order, the words that may label it.", list)


def _format() -> Any:
    return _key("The version of the spec format.", 1)


def check_name(name: str) -> None:
    if not (name.isidentifier() and name.isascii()) or keyword.iskeyword(name):
        raise ValueError(f"'{name}' is not a Python name. Use letters, digits and underscores")


def check_shares(credit: dict[str, float]) -> None:
    for name, share in credit.items():
        if not 0 <= share <= 1:
            raise ValueError(f"the credit for '{name}' is {share:g}. Give a share from 0 to 1")


class _Strict:
    __pydantic_config__: ClassVar = {
        "extra": "forbid",
        "coerce_numbers_to_str": True,
        "allow_inf_nan": False,
    }


@dataclass(frozen=True, kw_only=True)
class Tolerance(_Strict):
    """An entry passes if it meets any rule that is set. With none set, relative is 0.001."""

    relative: float | None = _key("Largest error as a share of the entry.", None, gt=0, lt=1)
    absolute: float | None = _key("Largest error.", None, gt=0)
    decimals: int | None = _key("Right to this many decimal places.", None, ge=0, le=15)
    significant: int | None = _key("Right to this many significant digits.", None, ge=1, le=15)


@dataclass(frozen=True, kw_only=True)
class RubricItem(_Strict):
    points: float = _key("What this item is worth.", gt=0)
    text: str = _key("What the marker looks for.")


@dataclass(frozen=True, kw_only=True)
class ShownCell(_Strict):
    text: str = _key("Markdown with LaTeX.", "")
    code: str = _key("Python that the student runs as it is.", "")

    def __post_init__(self) -> None:
        if bool(self.text) == bool(self.code):
            raise ValueError("a cell has either 'text' or 'code'. Give each an item of its own")


@dataclass(frozen=True, kw_only=True)
class CodeTest(_Strict):
    code: str = _key("Python that must run to its end, such as assertions.")
    name: str = _key("What the student sees it called.", "")
    points: float = _key("Its weight among the part's tests.", 1.0, ge=0)
    public: bool = _key("The student sees it, and their check runs it.", False)
    message: str = _key("What the student is told if it fails.", "")
    output: str | None = _key("What it must print, with the value of its last line.", None)
    raises: str = _key("The error that it must end in, such as ValueError.", "")
    typed: list[str] = _key("The lines that `input()` gives meanwhile.", list)
    gives_points: bool = _key("A number that it ends in is the points that it earns.", False)
    setup: str = _key("The imports and helpers that it needs, filled in when it is read.", "")
    reads: list[str] = _key("The student's names that it needs, filled in likewise.", list)
    beside: str = _key("Why it must run in the student's process, filled in likewise.", "")


@dataclass(frozen=True, kw_only=True)
class Decision(_Strict):
    """assignments/decisions/EXERCISE/NAME.yaml: a way of being wrong that a person has judged."""

    format: Literal[1] = _format()
    name: str = _key("Its file, which is filled in when it is read.", "")
    part: str = _key("The part that it is about.")
    share: float = _key("The share of the points that it earns.", 1.0, ge=0, le=1)
    hint: str = _key("What the student is told, as plain text.", "")
    synonym_of: str = _key("The choice that `answer` means, in place of a share and a hint.", "")
    shown: str = _key("The answer as a person would write it.", "")
    answer: str = _key("What this way gives from the exercise's own numbers, as JSON.", "")
    code: str = _key("For work that gives no value: a digest of its code.", "")
    right: str = _key("The right answer when it was decided, as JSON.", "")
    data: str = _key("A digest of the given data and the trials then.", "")

    def __post_init__(self) -> None:
        try:
            answer, _ = (json.loads(text or "null") for text in (self.answer, self.right))
        except ValueError:
            raise ValueError("its 'answer' or 'right' is damaged. Decide again") from None
        if self.synonym_of and not isinstance(answer, str):
            raise ValueError("a synonym's 'answer' is text in double quotes. Decide again")


@dataclass(frozen=True, kw_only=True)
class Part(_Strict):
    """One question. Its `name` is the variable that holds the student's answer."""

    name: str = _key("The student's variable and the solution's function; unique in a sheet.")
    kind: str = _key("How the answer is read and compared.")
    prompt: str = _wording("The question, in Markdown with LaTeX.")
    before: list[ShownCell] = _wording("Cells that both notebooks show above the prompt.", list)
    points: float = _key("What the part is worth.", 1.0, ge=0)
    bonus: bool = _key("Its points are added to the score, and not to the maximum.", False)
    tolerance: Tolerance = _key("How near each entry must be.", Tolerance)
    exact: bool = _key("Refuse rounded decimals.", False)
    percent: bool = _key("The answer is in per cent, so the text '5%' is 5.", False)
    partial: Literal["rows", "entries"] | None = _key("Give credit by row or by entry.", None)
    credit: dict[str, float] = _credit("a rule, or one of the part's mistakes,")
    rules: dict[str, bool] = _rules()
    slips: bool | None = _slips()
    labels: list[list[str]] = _labels()
    between: list[float | None] | None = _key(
        "A value outside this range is impossible. An end that is null is open.",
        None,
        min_length=2,
        max_length=2,
    )
    follows: list[str] = _key(
        "The earlier parts that the solution may take from the student. Default: all.", list
    )
    routes: list[str] = _key("Other functions that find the answer from earlier ones.", list)
    follow_share: float = _key(
        "The share of the points that follow-through earns.", 1.0, ge=0, le=1
    )
    mistakes: dict[str, str] = _wording("A function of the solution file, and its hint.", dict)
    decisions: list[Decision] = _key("Those of assignments/decisions, copied here.", list)
    hint: str = _wording("Advice for a wrong answer whose cause is not recognised.", "")
    accept: str = _key(
        "A function that judges `answer`: true, false, a share, or what is wrong.", ""
    )
    any_shape: bool = _key("`accept` may take answers of another shape than the solution's.", False)
    items: list[str] = _key("The kind of each item of a tuple.", list)
    orthonormal: bool = _key("A basis must be orthonormal.", False)
    forbid: list[str] = _key(
        "Names, or 'loop', 'for' or 'while', whose use is sent for review.", list
    )
    starter: str = _wording("The code that the answer's cell starts with.", "")
    choices: list[str] = _key("What a choice may be.", list)
    synonyms: dict[str, list[str]] = _key("Other words for each choice.", dict)
    eigenvalue_of: str = _wording("The student's matrix, against which their check tries it.", "")
    eigenvector_of: str = _wording("The same; or their eigenvector, of which it is a multiple.", "")
    left_eigenvector_of: str = _wording("The same, for the transpose of their matrix.", "")
    up_to: Literal["factor", "scale"] | None = _key(
        "Accept any constant multiple of an expression, or any multiple at all of a vector.", None
    )
    modulo: str = _key("A function that returns the sympy.Poly modulo which to compare.", "")
    abbreviations: str = _key("A function that returns the sheet's short names, as a dict.", "")
    symbols: dict[str, Domain] = _key("The exercise's symbols, copied here when it is read.", dict)
    may_repeat: bool = _key("Two variants may have the same answer to this part.", False)
    arguments: list[str] = _key("The parameters of a function answer.", list)
    returns: str = _key("The kind of value that a function answer returns.", "number")
    trials: list[list[Any]] = _key("Hidden argument lists on which a function is marked.", list)
    trials_from: str = _wording("A function of `rng` that yields further trials.", "")
    tests: list[CodeTest] = _key("Tests of the student's code.", list)
    all_tests: bool = _key("It earns nothing unless all its tests pass.", False)
    example: list[Any] = _wording("A public argument list for the student's own check.", list)
    rubric: list[RubricItem] = _wording("How a person marks the part.", list)
    model_answer: str = _wording("A full-marks written answer.", "")

    def __post_init__(self) -> None:
        for name in (self.name, *self.arguments):
            check_name(name)
        total = sum(item.points for item in self.rubric)
        if self.rubric and not math.isclose(total, self.points):
            raise ValueError(
                f"the rubric adds up to {total:g} but the part is worth {self.points:g}. "
                "Make them equal"
            )
        if any(len(row) > len(self.arguments) for row in [*self.trials, self.example]):
            raise ValueError(
                f"each trial, and the example, needs one value for each of {self.arguments}"
            )
        check_shares(self.credit)

    @property
    def by_hand(self) -> bool:
        return self.kind == "written"

    @property
    def is_tested_function(self) -> bool:
        """Its tests call a function of its name, and are not only about earlier answers."""
        return any(self.name in test.reads for test in self.tests)

    def marking_keys(self) -> dict[str, Any]:
        """The keys that can change an automatic mark."""
        return {
            f.name: getattr(self, f.name) for f in fields(self) if "is_wording" not in f.metadata
        }


@dataclass(frozen=True, kw_only=True)
class Vary(_Strict):
    """Each of min, max and step is one number, or a list like the value. Zeros stay zero."""

    min: Any = _key("The smallest value.")
    max: Any = _key("The largest value.")
    step: Any = _key("The gap between possible values.")
    then: str = _key("A function of the solution file whose result replaces what was drawn.", "")


@dataclass(frozen=True, kw_only=True)
class Constraint(_Strict):
    of: str = _key("A part, or a function of the solution file. With no bounds, it must be true.")
    min: float | None = _key("The smallest value allowed.", None)
    max: float | None = _key("The largest value allowed.", None)
    avoid: list[float] | None = _key(
        "A range that is not allowed.", None, min_length=2, max_length=2
    )


@dataclass(frozen=True, kw_only=True)
class Given(_Strict):
    value: Any = _key("A number, a fraction such as 7/6, text, or a list of them.", None)
    file: str = _key("A CSV or xlsx file of assignments/data, whose numbers are the value.", "")
    column: str = _key("The header of the one column of that file that is the value.", "")
    about: str = _key("A few words, shown beside the value.", "")
    vary: Vary | None = _key("The range from which variants draw it.", None)


@dataclass(frozen=True, kw_only=True)
class Exercise(_Strict):
    """assignments/NAME.yaml"""

    format: Literal[1] = _format()
    name: str = _key("The file's name without its ending; it may be left out.", "")
    check_name: str = _key("What students see it called, if its name gives something away.", "")
    solution: str = _key("A solution file that it shares with others, in place of its own.", "")
    prefix: str = _key("What `this` stands for in that file's names, as in `this_L`.", "")
    title: str = _key("The heading.")
    source: str = _key("Credit for the exercise or its data.", "")
    prompt: str = _key("The setting, in Markdown with LaTeX.")
    data: list[str] = _key("Files of assignments/data whose variables are given too.", list)
    files: list[str] = _key("Files of assignments/data that lie beside the notebook.", list)
    given: dict[str, Given] = _key("Variables that the handout defines.", dict)
    symbols: dict[str, Domain] = _key(
        "SymPy symbols that the handout defines; f1:4 is f1, f2, f3.", dict
    )
    constraints: list[Constraint] = _key("What every variant must meet.", list)
    parts: list[Part] = _key("The questions, in order.", min_length=1)
    illustrations: list[str] = _key("Functions that draw for the solution notebook.", list)

    def __post_init__(self) -> None:
        for name in (
            *self.given,
            *self.domains,
            *filter(None, [self.check_name, self.solution, self.prefix]),
        ):
            check_name(name)
        for name, domain in self.symbols.items():
            if isinstance(domain, list) and not (len(domain) == 2 and domain[0] < domain[1]):
                raise ValueError(f"the range of '{name}' needs its two ends, as in [0, 1]")

    @property
    def shown_name(self) -> str:
        return self.check_name or self.name

    @property
    def domains(self) -> dict[str, Domain]:
        return {name: domain for names, domain in self.symbols.items() for name in expand(names)}

    @property
    def automatic_parts(self) -> list[Part]:
        return [part for part in self.parts if not part.by_hand]


@dataclass(frozen=True, kw_only=True)
class SharedData(_Strict):
    """assignments/data/NAME.yaml: variables that several exercises are given."""

    format: Literal[1] = _format()
    given: dict[str, Given] = _key("Variables that the handout defines.")

    def __post_init__(self) -> None:
        for name in self.given:
            check_name(name)


@dataclass(frozen=True, kw_only=True)
class ProblemSet(_Strict):
    """assignments/sets/NAME.yaml"""

    format: Literal[1] = _format()
    title: str = _key("The handout's heading.")
    course: str = _key("The course's name, if it is not that of course.yaml.", "")
    due: str = _key("When it is due, in words for the handout.", "")
    introduction: str | None = _key(
        "What the set teaches first. Default: what its exercises' other sets do.", None
    )
    exercises: list[str] = _key("The exercises, in order.", min_length=1)
    points: dict[str, float] = _key("Other points for a part, or for a whole exercise.", dict)
    credit: dict[str, float] = _credit("a rule")
    rules: dict[str, bool] = _rules()
    slips: bool | None = _slips()

    def __post_init__(self) -> None:
        check_shares(self.credit)
        for name, points in self.points.items():
            if points < 0:
                raise ValueError(f"'{name}' needs 0 points or more")


@dataclass(frozen=True, kw_only=True)
class CourseSettings(_Strict):
    """assignments/course.yaml"""

    format: Literal[1] = _format()
    course: str = _key("The course's name, for every handout.", "")
    synonyms: dict[str, list[str]] = _key("Other words for a choice, in every exercise.", dict)
    credit: dict[str, float] = _credit("a rule")
    rules: dict[str, bool] = _rules()
    slips: bool | None = _slips()
    labels: list[list[str]] = _labels()

    def __post_init__(self) -> None:
        check_shares(self.credit)


def exercise_from_json(data: dict[str, Any]) -> Exercise:
    """The inverse of `dataclasses.asdict`, for an exercise that was validated when stored."""
    parts = [
        Part(
            **part
            | {
                "tolerance": Tolerance(**part["tolerance"]),
                "before": [ShownCell(**item) for item in part.get("before", [])],
                "rubric": [RubricItem(**item) for item in part["rubric"]],
                "tests": [CodeTest(**item) for item in part.get("tests", [])],
                "decisions": [Decision(**item) for item in part.get("decisions", [])],
            }
        )
        for part in data["parts"]
    ]
    given = {
        name: Given(**item | {"vary": item["vary"] and Vary(**item["vary"])})
        for name, item in data["given"].items()
    }
    constraints = [Constraint(**item) for item in data["constraints"]]
    nested: dict[str, Any] = {"parts": parts, "given": given, "constraints": constraints}
    return Exercise(**data | nested)
