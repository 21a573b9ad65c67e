"""The cells that define a notebook's given variables."""

import inspect
import json
from collections.abc import Mapping
from typing import Any

from ..core.checks.checker import NO_ID
from ..core.marking.assignment import Assignment
from ..core.marking.typed_id import ROSTER_VARIABLE, hashed_student_id, variant_of
from ..core.spec.model import Exercise
from ..core.spec.symbols import assumptions, expand
from ..core.values import as_python
from ..course.large_data import file_of

_NUMBERS = """\
# @title Your own numbers: run this cell, and leave it as it is.
import fractions, hashlib, unicodedata
from IPython.display import Markdown, display

_ABOUT = {about}
_VARIANTS = {rows}
{roster}
{functions}
def load_numbers(*names):
    if not str(student_id).strip():
        return display(Markdown("{no_id}"))
{choice}
    mine = dict(zip(_ABOUT, eval(row, {{"Fraction": fractions.Fraction}})))
    table = "| Variable | Your value | Meaning |\\n|:--|:--|:--|"
    for name in names or mine:
        globals()[name] = mine[name]
        table += f"\\n| `{{name}}` | `{{mine[name]}}` | {{_ABOUT[name]}} |"
    display(Markdown(table))

load_numbers()"""
_READERS = "import json, pathlib\n"
_BY_ID = '    row = _VARIANTS[variant_of(student_id, "{release}", len(_VARIANTS))]'
_BY_ROSTER = """\
    seat = _SEATS.get(hashed_student_id(student_id, "{release}"))
    if seat is None and not names:
        display(Markdown("**This id is not on the class list.** If it is typed right, go on."))
    row = _VARIANTS[variant_of(student_id, "{release}", {drawn}) if seat is None else seat]"""


def literal(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(literal, value))}]"
    return json.dumps(value) if isinstance(value, str) else repr(value)


def given_cell(exercise: Exercise, with_variants: bool, files: Mapping[str, bytes]) -> str:
    varying = [name for name, given in exercise.given.items() if given.vary and with_variants]
    lines = [f"load_numbers({', '.join(map(json.dumps, varying))})"] if varying else []
    for name, given in exercise.given.items():
        if name in varying:
            continue
        about = f"  # {' '.join(given.about.split())}" if given.about else ""
        if file := file_of(exercise, name, files):
            lines[:0] = [] if _READERS in lines else [_READERS]
            lines.append(f'{name} = json.loads(pathlib.Path("{file}").read_text()){about}')
        else:
            lines.append(f"{name} = {literal(as_python(given.value))}{about}")
    for names, domain in exercise.symbols.items():
        options = ", ".join(f"{assumption}=True" for assumption in assumptions(domain))
        targets = ", ".join(expand(names)) + ("," if ":" in names and not expand(names)[1:] else "")
        lines.append(f'{targets} = sp.symbols("{names}", {options})')
    return "\n".join(lines)


def numbers_cell(assignment: Assignment) -> str:
    """It holds every variant's data, and no answer. A roster's ids are there only as hashes."""
    names = list(assignment.variants[0].numbers)
    about = {name: given.about for e in assignment.exercises for name, given in e.given.items()}
    rows = [[as_python(variant.numbers[name]) for name in names] for variant in assignment.variants]
    roster, choice, functions = "", _BY_ID, inspect.getsource(variant_of)
    if assignment.rosters:
        seats = json.dumps(assignment.seats(), sort_keys=True)
        roster = f'{ROSTER_VARIABLE} = "{list(assignment.rosters)[-1]}"\n_SEATS = {seats}\n'
        choice, functions = _BY_ROSTER, f"{functions}\n{inspect.getsource(hashed_student_id)}"
    return _NUMBERS.format(
        about=json.dumps({name: " ".join(about[name].split()) for name in names}),
        rows=literal([literal(row) for row in rows]),  # As text, they are far quicker to compile.
        roster=roster,
        functions=functions,
        choice=choice.format(release=assignment.release, drawn=assignment.first_drawn or len(rows)),
        no_id=NO_ID,
    )
