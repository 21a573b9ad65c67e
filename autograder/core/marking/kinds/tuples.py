"""Several answers in one, each of its own kind."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from ...answers import Form, Plain
from ...errors import Malformed, WrongShape
from ...spec.model import Part
from ..reading.layouts import without_labels
from ..reading.numbers import describe
from ..rules import Step, for_each_right
from .base import COMMON_OPTIONS, Effort, Kind, Solver

Items = list[tuple[Kind[Any], Any]]


class Tuple(Kind[Items]):
    """Each item earns an equal share."""

    options = COMMON_OPTIONS | {"items"}
    required = frozenset({"items"})

    def __init__(self, kinds: Mapping[str, Kind[Any]]) -> None:
        self._kinds = kinds

    def contained(self, part: Part) -> list[str]:
        return part.items

    def form(self, part: Part) -> Form:
        forms = {self._kinds[name].form(part) for name in part.items}
        return "symbolic" if "symbolic" in forms else "figure" if "figure" in forms else "numeric"

    def _split(self, plain: Plain, part: Part) -> list[tuple[Kind[Any], Plain]]:
        items = without_labels(plain) if isinstance(plain, dict) else plain
        if not isinstance(items, list) or len(items) != len(part.items):
            found = len(items) if isinstance(items, list) else describe(plain)
            raise WrongShape(f"Expected a tuple of {len(part.items)} results, but found {found}.")
        return [(self._kinds[name], item) for name, item in zip(part.items, items, strict=True)]

    def read(self, plain: Plain, part: Part, like: Items | None = None) -> Items:
        items = []
        for index, (kind, item) in enumerate(self._split(plain, part)):
            try:
                items.append((kind, kind.read(item, part, like[index][1] if like else None)))
            except Malformed as error:
                raise type(error)(f"Item {index + 1}: {error}") from None
        return items

    def matches(self, answer: Items, right: Items, part: Part) -> bool:
        return all(k.matches(a, r, part) for (k, a), (_, r) in zip(answer, right, strict=True))

    def findings(self, answer: Items, right: Items, part: Part) -> Iterator[Step]:
        verdicts = [k.compare(a, r, part) for (k, a), (_, r) in zip(answer, right, strict=True)]
        detail = " ".join(
            f"Item {n} is not right. {verdict.steps[0].words}".strip()
            for n, verdict in enumerate(verdicts, 1)
            if verdict.credit < 1
        )
        share = sum(verdict.credit for verdict in verdicts) / len(verdicts)
        yield for_each_right(share, part, detail)
        yield from (Step(s.rule, None, "", s.doubt) for v in verdicts for s in v.steps if s.doubt)

    def effort(self, answer: Items, right: Items, part: Part) -> Effort:
        return max(k.effort(a, r, part) for (k, a), (_, r) in zip(answer, right, strict=True))

    def as_argument(self, value: Items, part: Part) -> Any:
        items = tuple(kind.as_argument(item, part) for kind, item in value)
        return None if any(item is None for item in items) else items

    def cases(self, value: Items, part: Part) -> list[tuple[Any, Sequence[Any]]]:
        return [(tuple(kind.cases(item, part)[0][0] for kind, item in value), ())]

    def expects(self, part: Part, right: Items) -> str:
        return f"a tuple: ({'; '.join(kind.expects(part, item) for kind, item in right)})"

    def show(self, value: Items) -> str:
        return "\n".join(f"item {n}: {kind.show(item)}" for n, (kind, item) in enumerate(value, 1))

    def latex(self, value: Items, most: int) -> str:
        items = [kind.latex(item, most) for kind, item in value]
        return r",\quad ".join(items) if all(items) and len(items) < most else ""

    def blank(self, right: Items) -> Plain:
        blanks = [kind.blank(item) for kind, item in right]
        return None if None in blanks else blanks

    def as_key(self, native: Any, plain: Plain, part: Part, solve: Solver) -> Plain:
        natives = native if isinstance(native, tuple | list) else [None] * len(part.items)
        pairs = zip(self._split(plain, part), natives, strict=True)
        return [kind.as_key(own, item, part, solve) for (kind, item), own in pairs]

    def option_fault(self, part: Part) -> tuple[str, str] | None:
        if "tuple" in part.items:
            return "items", "a tuple cannot hold a tuple. Use 'mixed' for that item."
        return None

    def with_numbers(self, plain: Plain, part: Part, change: Callable[[float], float]) -> Plain:
        return [kind.with_numbers(item, part, change) for kind, item in self._split(plain, part)]

    def idle_answers(self, right: Items, part: Part) -> Iterator[tuple[str, Plain]]:
        idle = [dict(kind.idle_answers(item, part)) for kind, item in right]
        for name in dict.fromkeys(name for answers in idle for name in answers):
            yield name, [answers.get(name, answers.get("zero")) for answers in idle]
