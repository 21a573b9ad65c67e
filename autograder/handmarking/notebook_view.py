"""A student's cells and saved outputs on the marking page."""

from collections.abc import Iterable

from ..core.errors import closest
from ..core.text import printable
from ..markers import STAMP
from ..reports.markup import templates
from ..reports.saved_cells import output_html, prose_html, typed_text
from ..results.kept_notebook import KeptCell, as_notebook
from ..submissions.code import Code
from ..submissions.saved_outputs import picture_name

_MOST_CELLS = 6  # beside an answer


def cells_as_html(cells: list[KeptCell], shown: Iterable[int] | None = None) -> str:
    """All the cells, or only the code cells of these numbers."""
    numbers = iter(range(len(cells)))
    numbered = [(i, next(numbers) if cell.is_code else None, cell) for i, cell in enumerate(cells)]
    chosen = numbered if shown is None else [row for row in numbered if row[1] in set(shown)]
    template = templates(__package__).get_template("cells.html")
    return template.render(
        cells=chosen, output=output_html, text=printable, prose=prose_html, typed=typed_text
    )


def pictures_in(answer: str, cells: list[KeptCell]) -> str:
    """The HTML of the pictures that were pasted into a written answer."""
    pasted = (output for cell in cells if not cell.is_code for output in cell.outputs)
    return "".join(output_html(kind, data) for kind, data in pasted if picture_name(data) in answer)


def cells_behind(cells: list[KeptCell], name: str, answers: set[str]) -> list[int]:
    """The code cells that give an answer its value, then those that failed or helped on the way."""
    code = Code(as_notebook(cells))
    misspelt = closest(name, code.own_names - answers, 0.8) or ""
    own = [statement.cell for statement in code.assigning(name)]
    if all(statement.is_placeholder for statement in code.assigning(name)):
        own += [statement.cell for statement in code.assigning(misspelt)]
    last = max(own, default=-1)
    nearest = [statement.cell for statement in code.behind(name, answers) if statement.cell < last]
    sources = [cell for cell in cells if cell.is_code]
    failed = [index for index in range(last) if sources[index].failure]
    is_own_work = [index for index in nearest if not STAMP.search(sources[index].source)]
    wanted = [
        *reversed(own),
        *(failed[:1] if any(sources[i].failure for i in own) else []),
        *sorted(is_own_work, reverse=True),
    ]
    return list(dict.fromkeys(wanted))[:_MOST_CELLS]
