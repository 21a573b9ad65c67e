"""Read an instructor's life table by its header and its ages, or a stage matrix by its labels."""

import itertools
import math
import re
import warnings
from typing import Any

Rows = list[list[Any]]

_WORDS = {
    "fertility": r"fertilit(y|ies)|fecundit(y|ies)|births?|offspring|daughters|[fmb] ?[xi]?",
    "survival": r"survivals?|surviving|[sp] ?[xi]?",
    "age": r"ages?|x",
    "stage": r"(life )?stages?|class|group|years?|names?|",
}
_PADDING = (
    r"\b(rates?|probability|chance|of|mean|annual|yearly|female|(age )?specific|per .*|in \w+s)\b"
    r"|(?<=age )(class|group|years?)|\bto (the )?next .*"
)
_NOTES = r"notes?|comments?|remarks?|sources?|references?"
_HEAD_THEM = "Head the columns 'age', 'fertility' and 'survival'."


def read_population_table(header: list[str], rows: Rows) -> Rows:
    """Fertility and survival for each age, youngest first; or else a square stage matrix.

    Raises ValueError where a guess could give a wrong matrix, and warns of what is left out.
    """
    columns = [list(column) for column in zip(*rows, strict=True)]
    titles = header or [""] * len(columns)
    roles = list(map(_role, titles))
    labels = [_plain(cell) for cell in columns[0]]
    is_labelled = len(rows) > 2 and len(set(labels)) == len(rows)
    if is_labelled and all(list(map(_plain, titles[1:])).count(name) == 1 for name in labels):
        # The rows' order holds, and each column goes to the place of the row with its name.
        places = [list(map(_plain, titles)).index(name, 1) for name in labels]
        _warn_of_unused(titles, [0, *places])
        return _numbers(titles, columns, places)
    # Over a square table, s, m and l are stages rather than survival and fertility.
    is_lettered = len(columns) == len(rows) > 2 and all(len(title) == 1 for title in titles)
    if {"fertility", "survival"} & set(roles) and not (is_lettered and "age" not in roles):
        return _life_table(titles, roles, columns)
    return _unheaded(header, roles, columns)


def _life_table(titles: list[str], roles: list[str], columns: Rows) -> Rows:
    places = []
    for role in ("fertility", "survival"):
        if roles.count(role) != 1:
            raise ValueError(
                f"Its header '{', '.join(titles)}' has {roles.count(role) or 'no'} columns of "
                f"{role}. {_HEAD_THEM} Survival is the share of a group that lives one more step, "
                "and not survivorship from birth, or mortality."
            )
        places.append(place := roles.index(role))
        is_scaled = re.search(r"%|‰|per ?cent|thousand|hundred|1[, ]?00", titles[place].lower())
        if is_scaled and (role == "fertility" or max(_numbers(titles, columns, [place]))[0] > 1):
            raise ValueError(f"'{titles[place]}' is scaled. Give it for one female, as in 0.45.")
    table = _numbers(titles, columns, places)
    if any(f < 0 or not 0 <= s <= 1 for f, s in table):
        raise ValueError("A rate is negative, or a survival is above 1. Write 45% or 0.45, not 45.")
    if roles.count("age") > 1:
        raise ValueError("It has several columns of ages. Keep one.")
    named = [i for role in ("age", "stage") for i in range(len(roles)) if roles[i] == role]
    named = [i for i in named if titles[i] or i == 0]
    _warn_of_unused(titles, places + named[:1])
    if named:
        table = [table[row] for row in _youngest_first(columns[named[0]])]
    elif len(columns) > 2:
        warnings.warn(f"No ages were found, so row 1 is the youngest. {_HEAD_THEM}", stacklevel=2)
    survival = [s for _, s in table]
    if len(table) > 2 and survival[0] == 1 > survival[1] and survival == sorted(survival)[::-1]:
        warnings.warn(
            "Its survival falls from 1, as survivorship from birth does. If it is that, divide "
            "each next entry by this one, and give the results.",
            stacklevel=2,
        )
    return table


def _youngest_first(labels: list[Any]) -> list[int]:
    """The rows' places, in the order of their ages, which must rise in equal steps."""
    for label in labels:
        if re.fullmatch(r"totals?|sum|mean|average|all( ages)?", _plain(label)):
            raise ValueError(f"The row '{label}' is no age group. Delete it.")
    ages = [age for age in map(_age, labels) if age is not None]
    if len(ages) < len(labels):
        if any(not isinstance(label, str) for label in labels):
            unread = next(label for label in labels if _age(label) is None)
            raise ValueError(f"The age '{unread}' is not understood. Write it as 2, 2-3 or 2+.")
        warnings.warn(
            f"Its rows have names and no ages, so the first, '{labels[0]}', is taken for the "
            "youngest. If it is not, add a column 'age'.",
            stacklevel=2,
        )
        return list(range(len(labels)))
    steps = [b - a for a, b in itertools.pairwise(sorted(ages))]
    if not all(step and math.isclose(step, steps[0], rel_tol=0.05) for step in steps):
        raise ValueError(
            f"Its ages {', '.join(map(str, labels))} do not go in equal steps. Give one row for "
            "each age group, with none missing or repeated."
        )
    if steps and min(ages) > max(1, 1.05 * steps[0]):
        warnings.warn(
            f"Births enter its youngest group, of age {min(ages):g}. If there are younger ones, "
            "add their rows.",
            stacklevel=2,
        )
    return sorted(range(len(ages)), key=ages.__getitem__)


def _age(label: Any) -> float | None:
    """Where the group begins."""
    if not isinstance(label, str):
        return float(label)
    text = label.lower().replace(",", ".")
    if re.match(r"(<|under |less than )", text):
        return 0
    found = re.match(r"(?:ages?|class|stage|group|years?|over|[>≥=\s])*(\d+(?:\.\d+)?)", text)
    return float(found[1]) if found else None


def _unheaded(header: list[str], roles: list[str], columns: Rows) -> Rows:
    """No header names the rates, so only the table's shape can say what it is."""
    titles, first = header or [""] * len(columns), columns[0]
    places = [
        place
        for place, column in enumerate(columns)
        if not all(isinstance(cell, str) for cell in column) and roles[place] != "notes"
    ]
    if header and roles[0] in ("age", "stage") and 0 in places:
        places.remove(0)
    has_words = not header and any(isinstance(cell, str) for cell in first)
    places = [place for place in places if place or not has_words]
    counts = any(set(first) == set(range(start, start + len(first))) for start in (0, 1))
    is_square = len(places) == len(first) > 2 and not (counts and 0 in places)
    if not is_square and (header or len(places) != 2):
        what = (
            f"Its header '{', '.join(header)}' is not understood" if header else "It has no header"
        )
        raise ValueError(
            f"{what}. {_HEAD_THEM} For a stage matrix, give each row and its column the same name."
        )
    table = _numbers(titles, columns, places)
    _warn_of_unused(titles, places)
    if not is_square:
        message = (
            f"It has no header, and is read as fertility, survival, youngest first. {_HEAD_THEM}"
        )
        warnings.warn(message, stacklevel=2)
    elif header or len(places) < len(columns):
        warnings.warn(
            "It is read as a stage matrix, in the file's order. To make that certain, give each "
            f"row and its column the same name. If it is a life table: {_HEAD_THEM}",
            stacklevel=2,
        )
    return table


def _role(title: str) -> str:
    """What a column holds, judged by its whole name: 'cumulative survival' is not survival."""
    if re.search(r"\bl[ _(]?x\b|cumulative|survivorship|from birth", title.lower()):
        return ""
    name = _plain(re.split(r"[(\[,]", title)[0])
    name = " ".join(re.sub(_PADDING, "", name).split()) or name
    roles = {**_WORDS, "notes": _NOTES}
    return next((role for role, words in roles.items() if re.fullmatch(words, name)), "")


def _plain(label: Any) -> str:
    return " ".join(re.sub(r"[\W_]", " ", str(label).lower()).split())


def _numbers(titles: list[str], columns: Rows, places: list[int]) -> Rows:
    for place in places:
        for row, cell in enumerate(columns[place], 1):
            if isinstance(cell, str):
                raise ValueError(
                    f"Row {row} of its numbers has {repr(cell) if cell else 'an empty cell'} in "
                    f"{_column(titles, place)}. Put a number there."
                )
    return [list(row) for row in zip(*(columns[place] for place in places), strict=True)]


def _warn_of_unused(titles: list[str], used: list[int]) -> None:
    if unused := [_column(titles, place) for place in range(len(titles)) if place not in used]:
        warnings.warn(
            f"It is read without {', '.join(unused)}. If that holds ages or rates, head it 'age', "
            "'fertility' or 'survival'; if not, you may delete it.",
            stacklevel=2,
        )


def _column(titles: list[str], place: int) -> str:
    return f"the column '{titles[place]}'" if titles[place] else f"column {place + 1}"
