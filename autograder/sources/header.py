"""YAML that stands in a cell, read as a spec's file is, with errors that name the cell."""

from pathlib import Path
from typing import Any

import yaml

from ..core.errors import UsageError, suggest
from ..core.limits import DEFAULT_LIMITS
from ..course.yaml_file import Place, YamlFile

_YES_AND_NO = {"yes": True, "on": True, "no": False, "off": False}  # as Otter's YAML 1.1 has them


class Header(YamlFile):
    def __init__(self, where: str, data: Any) -> None:
        self.path = Path(where)
        self.where = where
        self.data = data
        self._limits = DEFAULT_LIMITS
        self._lines = {}

    @classmethod
    def parse(cls, where: str, text: str) -> "Header":
        header = cls(where, {})
        try:
            header._check_depth(text)
            root = yaml.compose(text, yaml.SafeLoader)
        except yaml.YAMLError as error:
            cause = getattr(error, "problem", None) or "it is not text"
            raise header.fault(
                f"its settings are not YAML ({cause}). Indent with spaces, and put text that "
                "holds ': ' in single quotes."
            ) from None
        if root is not None:
            header.data = header._build(root, (), 1)
        if not isinstance(header.data, dict):
            raise header.fault("its settings must be lines of the form 'key: value'. Correct them.")
        return header

    def fault(self, message: str) -> UsageError:
        return UsageError(f"{self.where}: {message}")

    def _at(self, line: int, message: str) -> UsageError:
        return self.fault(message)

    def _mapping(self, node: yaml.MappingNode, place: Place) -> dict[str, Any]:
        """Of a repeated key the last counts, since sources that Otter accepts rely on that."""
        pairs = {str(key.value): (key, value) for key, value in node.value}
        return super()._mapping(yaml.MappingNode(node.tag, list(pairs.values())), place)

    def allow_only(self, known: set[str]) -> None:
        for key in self.data:
            if key not in known:
                raise self.fault(f"unknown key '{key}'. {suggest(key, known)}")

    def flag(self, key: str, default: bool = False) -> bool:
        value = self.data.get(key)
        value = _YES_AND_NO.get(value.lower(), value) if isinstance(value, str) else value
        if value not in (None, True, False):
            raise self.fault(f"'{key}' is {value!r:.40}. Make it true or false.")
        return default if value is None else bool(value)

    def text(self, key: str) -> str:
        value = self.data.get(key)
        if isinstance(value, list | dict):
            raise self.fault(f"'{key}' must be text. Put it in single quotes.")
        return "" if value is None else str(value)

    def whole_number(self, key: str) -> int | None:
        value = self.data.get(key)
        if value is not None and type(value) is not int:
            raise self.fault(f"'{key}' is {value!r:.40}. Make it a whole number.")
        return value

    def names(self, key: str) -> list[str]:
        value = self.data.get(key) or []
        if not isinstance(value, list) or any(isinstance(item, list | dict) for item in value):
            raise self.fault(f"'{key}' must be a list of names, as in [a.csv, b.csv]. Correct it.")
        return [str(item) for item in value]

    def section(self, key: str) -> "Header":
        """The keys under `key`; none if it is only switched on or off."""
        value = self.data.get(key)
        return Header(self.where, value if isinstance(value, dict) else {})
