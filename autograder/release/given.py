"""The cells that define a notebook's given variables."""

import json
from typing import Any

from ..spec.model import Exercise
from ..spec.symbols import assumptions, expand
from ..values import as_python


def literal(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(literal, value))}]"
    return json.dumps(value) if isinstance(value, str) else repr(value)


def given_cell(exercise: Exercise) -> str:
    lines = []
    for name, given in exercise.given.items():
        about = f"  # {' '.join(given.about.split())}" if given.about else ""
        lines.append(f"{name} = {literal(as_python(given.value))}{about}")
    for names, domain in exercise.symbols.items():
        options = ", ".join(f"{assumption}=True" for assumption in assumptions(domain))
        targets = ", ".join(expand(names)) + ("," if ":" in names and not expand(names)[1:] else "")
        lines.append(f'{targets} = sp.symbols("{names}", {options})')
    return "\n".join(lines)
