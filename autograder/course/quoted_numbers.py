"""A number in quotes is text, and so is a mistyped one. Tell a slip from text that is meant."""

import dataclasses
import inspect
import re
from collections.abc import Iterator, Sequence
from typing import Any

from ..core.errors import UsageError
from ..core.marking.key import Key
from .notices import warn
from .yaml_file import Place, YamlFile

_NUMERAL = re.compile(r"\s*[-+]?(\d{1,300}\.?\d*|\.\d+)([eE][-+]?\d{1,3})?\s*")
_MISTYPED = re.compile(r"(?=\D{0,9}\d)[-+−\d.,%Ool ]{2,30}")  # such as 0,55 or O.55 or 55%


@dataclasses.dataclass(frozen=True)
class Quoted:
    file: YamlFile
    place: Place  # within a given's value, or a part's trials or example
    text: str

    def error(self, effect: str) -> UsageError:
        if not _NUMERAL.fullmatch(self.text):
            remedy = "Write it with digits and a point, as in 0.55."
            return self.file.error(self.place, f"{self.text} is read as text, {effect}. {remedy}")
        return self.file.error(
            self.place,
            f'"{self.text}" is in quotes, which makes it text, {effect}. Remove the quotes.',
        )


def quoted_in(file: YamlFile) -> Iterator[Quoted]:
    """Those of a spec whose shape has been validated."""
    for name, given in file.data.get("given", {}).items():
        yield from _within(file, ("given", name, "value"), given.get("value"))
    for index, part in enumerate(file.data.get("parts", [])):
        for key in ("trials", "example"):
            yield from _within(file, ("parts", index, key), part.get(key))


def check_quoted(key: Key, quoted: Sequence[Quoted]) -> None:
    """Solve the exercise with each as a number, too, to see which the solution wants.

    Raises UsageError if only numbers work. Warns if both work, and give different answers.
    """
    slots: dict[Place, list[Quoted]] = {}
    for item in quoted:
        slots.setdefault(item.place[:2], []).append(item)
    if not slots:
        return
    as_written = _answers(key, [])
    if as_written is None:
        # Others of them may be text that is meant, so each is also tried alone, and left out.
        alone = [[slot] for slot in slots]
        others = [[other for other in slots if other != slot] for slot in slots]
        for tried in filter(None, [*alone, *others, list(slots)]):
            if _answers(key, tried) is not None:
                raise slots[tried[0]][0].error("and the solution needs a number")
        return
    for slot, (first, *_) in slots.items():
        if _takes_text(key, slot) or not _NUMERAL.fullmatch(first.text):
            continue
        if _answers(key, [slot]) not in (None, as_written):
            slip = first.error("and as a number it gives other answers")
            warn(f"{slip} If text is meant, annotate the solution's parameter with 'str'.")


def _within(file: YamlFile, place: Place, value: Any) -> Iterator[Quoted]:
    if isinstance(value, list):
        for index, item in enumerate(value):
            yield from _within(file, (*place, index), item)
    elif isinstance(value, str) and (_NUMERAL.fullmatch(value) or _MISTYPED.fullmatch(value)):
        yield Quoted(file, place, value)


def _unquoted(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(_unquoted, value))
    if isinstance(value, str) and _NUMERAL.fullmatch(value):
        return float(value) if re.search("[.eE]", value) else int(value)
    if isinstance(value, str) and _MISTYPED.fullmatch(value):
        return 0.5  # Any number shows whether the solution needs one.
    return value


def _answers(key: Key, as_numbers: Sequence[Place]) -> list[Any] | None:
    """None if the solution fails."""
    if as_numbers:
        numbers = {n: _unquoted(v) for n, v in key.given.items() if ("given", n) in as_numbers}
        parts = [
            dataclasses.replace(p, trials=_unquoted(p.trials), example=_unquoted(p.example))
            if ("parts", index) in as_numbers
            else p
            for index, p in enumerate(key.exercise.parts)
        ]
        key = Key(dataclasses.replace(key.exercise, parts=parts), key.solutions, numbers)
    try:
        for part in key.parts.values():
            key.mistakes(part)
        return [key.plain(part) for part in key.parts.values()]
    except UsageError:
        return None


def _takes_text(key: Key, slot: Place) -> bool:
    kind, name = slot
    names = [name] if kind == "given" else key.exercise.parts[int(name)].arguments
    return any(
        parameter.name in names and re.search(r"\bstr\b", str(parameter.annotation))
        for part in key.parts
        for parameter in inspect.signature(key.function(part)).parameters.values()
    )
