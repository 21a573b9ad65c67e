"""The cells that define a notebook's given variables."""

import inspect
import json
from typing import Any

from ..core.checks.checker import NO_ID
from ..core.marking.assignment import Assignment
from ..core.marking.typed_id import variant_of
from ..core.spec.model import Exercise
from ..core.spec.symbols import assumptions, expand
from ..core.values import as_python

_NUMBERS = """\
# @title Your own numbers: run this cell, and leave it as it is.
import fractions, hashlib, unicodedata
from IPython.display import Markdown, display

_ABOUT = {about}
_VARIANTS = {rows}

{variant_of}
def load_numbers(*names):
    if not str(student_id).strip():
        return display(Markdown("{no_id}"))
    row = _VARIANTS[variant_of(student_id, "{release}", len(_VARIANTS))]
    mine = dict(zip(_ABOUT, eval(row, {{"Fraction": fractions.Fraction}})))
    table = "| Variable | Your value | Meaning |\\n|:--|:--|:--|"
    for name in names or mine:
        globals()[name] = mine[name]
        table += f"\\n| `{{name}}` | `{{mine[name]}}` | {{_ABOUT[name]}} |"
    display(Markdown(table))

load_numbers()"""


def literal(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(literal, value))}]"
    return json.dumps(value) if isinstance(value, str) else repr(value)


def given_cell(exercise: Exercise, with_variants: bool) -> str:
    varying = [name for name, given in exercise.given.items() if given.vary and with_variants]
    lines = [f"load_numbers({', '.join(map(json.dumps, varying))})"] if varying else []
    for name, given in exercise.given.items():
        if name in varying:
            continue
        about = f"  # {' '.join(given.about.split())}" if given.about else ""
        lines.append(f"{name} = {literal(as_python(given.value))}{about}")
    for names, domain in exercise.symbols.items():
        options = ", ".join(f"{assumption}=True" for assumption in assumptions(domain))
        targets = ", ".join(expand(names)) + ("," if ":" in names and not expand(names)[1:] else "")
        lines.append(f'{targets} = sp.symbols("{names}", {options})')
    return "\n".join(lines)


def numbers_cell(assignment: Assignment) -> str:
    """It holds every variant's data, and no answer."""
    names = list(assignment.variants[0].numbers)
    about = {name: given.about for e in assignment.exercises for name, given in e.given.items()}
    rows = [[as_python(variant.numbers[name]) for name in names] for variant in assignment.variants]
    return _NUMBERS.format(
        about=json.dumps({name: " ".join(about[name].split()) for name in names}),
        rows=literal([literal(row) for row in rows]),  # As text, they are far quicker to compile.
        variant_of=inspect.getsource(variant_of),
        release=assignment.release,
        no_id=NO_ID,
    )
