"""YAML as its author means it, with the line of every key.

PyYAML parses; the values are built here, because YAML 1.1 reads `1e-3` as text, `no` as
false and `010` as eight, and lets a repeated key replace the first without a word.
"""

import re
from fractions import Fraction
from pathlib import Path
from typing import Any

import yaml

from ..core.errors import UsageError
from ..core.limits import DEFAULT_LIMITS, Limits
from ..core.values import FRACTION
from ..files import read_source

Place = tuple[str | int, ...]

_INTEGER = re.compile(r"[-+]?\d{1,300}")
_DECIMAL = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})?")
_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_SYNTAX_REMEDY = (
    "Indent with spaces, and put text that holds ': ', '#' or a backslash in single quotes "
    "or under '|'."
)


class YamlFile:
    def __init__(self, path: Path, limits: Limits = DEFAULT_LIMITS) -> None:
        self.path = path
        self._limits = limits
        self._lines: dict[Place, int] = {}
        try:
            text = read_source(path)
            self._check_depth(text)
            root = yaml.compose(text, _LOADER)
        except OSError as error:
            raise UsageError(f"{path}: {error.strerror}. Check the file's name.") from None
        except yaml.MarkedYAMLError as error:
            mark = error.problem_mark or error.context_mark
            problem = ", ".join(filter(None, [error.context, error.problem]))
            raise self._at(mark.line + 1 if mark else 1, f"{problem}. {_SYNTAX_REMEDY}") from None
        except yaml.YAMLError:
            raise self._at(1, "this is not a text file. Save it as plain UTF-8 text.") from None
        self.data: Any = self._build(root, (), root.start_mark.line + 1) if root else None

    def error(self, place: Place, message: str) -> UsageError:
        """An error at the key `place`, or at the nearest enclosing key that the file has."""
        while place and place not in self._lines:
            place = place[:-1]
        return self._at(self._lines.get(place, 1), message)

    def _at(self, line: int, message: str) -> UsageError:
        return UsageError(f"{self.path}, line {line}: {message}")

    def _check_depth(self, text: str) -> None:
        """The composer recurses in C, so depth is counted on the event stream first."""
        depth = 0
        for event in yaml.parse(text, _LOADER):
            depth += isinstance(event, yaml.CollectionStartEvent)
            depth -= isinstance(event, yaml.CollectionEndEvent)
            if depth > self._limits.nesting:
                raise self._too_deep(event.start_mark.line + 1 if event.start_mark else 1)

    def _too_deep(self, line: int) -> UsageError:
        return self._at(line, f"nested over {self._limits.nesting:g} deep. Flatten it.")

    def _build(self, node: yaml.Node, place: Place, line: int) -> Any:
        self._lines[place] = line
        if len(place) > self._limits.nesting:
            raise self._too_deep(line)
        if len(self._lines) > self._limits.spec_nodes:
            raise self._at(
                line, f"over {self._limits.spec_nodes:g} values, with aliases expanded. Use fewer."
            )
        if isinstance(node, yaml.SequenceNode):
            return [
                self._build(item, (*place, index), item.start_mark.line + 1)
                for index, item in enumerate(node.value)
            ]
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, place)
        assert isinstance(node, yaml.ScalarNode)
        if re.search(r"[\x00-\x08\x0b-\x1f]", node.value) or (
            node.style == '"' and "\t" in node.value
        ):
            raise self._at(
                line, "double quotes turn a backslash into an escape. Use single quotes."
            )
        return node.value if node.style else _plain_scalar(node.value)

    def _mapping(self, node: yaml.MappingNode, place: Place) -> dict[str, Any]:
        mapping: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        for key, value in node.value:
            line = key.start_mark.line + 1
            if not isinstance(key, yaml.ScalarNode):
                raise self._at(line, f"a key must be a word. {_SYNTAX_REMEDY}")
            if key.value in mapping:
                first = self._lines[(*place, key.value)]
                raise self._at(line, f"'{key.value}' is also on line {first}. Keep one of them.")
            built = self._build(value, (*place, key.value), line)
            if key.value == "<<" and isinstance(built, dict):
                merged |= built
            else:
                mapping[key.value] = built
        return merged | mapping


def _plain_scalar(text: str) -> Any:
    """Words such as `no` stay words; a field that wants a boolean converts them."""
    if text in ("", "~", "null"):
        return None
    if text.lower() in ("true", "false"):
        return text.lower() == "true"
    if _INTEGER.fullmatch(text):
        return int(text)
    if _DECIMAL.fullmatch(text):
        return float(text)
    if FRACTION.fullmatch(text):
        return Fraction(text.replace(" ", ""))
    return text
