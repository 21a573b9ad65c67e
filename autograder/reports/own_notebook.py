"""A student's own notebook for their feedback page, with each mark and comment at its cell."""

import functools
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from markupsafe import Markup

from ..core.text import printable
from ..markers import CHECKER_VARIABLE
from ..results.kept_notebook import KeptCell
from ..results.record import SubmissionResult
from .saved_cells import output_html, prose_html

# They hold the packed checks, and every variant's numbers.
_OF_THE_HANDOUT = re.compile(rf"^(?:{CHECKER_VARIABLE} = \"|_VARIANTS = \[)", re.MULTILINE)
_FOR_OTTERS_PDF = re.compile(r"<!-- (BEGIN|END) QUESTION -->")
_ONLY_A_CHECK = re.compile(r"\s*grader\.check(_all)?\([^()\n]*\)\s*")
# In characters: of one cell and one output, and of all the text and all the pictures.
_LONGEST_SOURCE, _LONGEST_OUTPUT, _MOST_TEXT, _MOST_PICTURES = 10_000, 4000, 150_000, 400_000
_LEFT_OUT = Markup('<p class="soft">[{} is left out, to keep this page small.]</p>')
_SETUP = Markup('<p class="soft">[The handout’s setup cell is left out.]</p>')
_COMMENT = Markup('<p class="remark marked"><b>Comment:</b> <span class="typed">{}</span></p>')


def own_notebook(
    cells: Sequence[KeptCell], result: SubmissionResult, marks: Mapping[str, Markup]
) -> Markup:
    """`marks` has each part's, as HTML. What belongs to no cell comes last."""
    beside: dict[int | None, list[Markup]] = defaultdict(list)
    said = [(part.cell, marks[part.name]) for part in result.parts]
    said += [(c.cell, _COMMENT.format(printable(c.text))) for c in result.cell_comments]
    for place, html in said:
        beside[place if place in range(len(cells)) else None].append(html)
    rows = list(_rows(cells, beside))
    if rest := beside.get(None):
        rows.append(_row("prose", Markup('<p class="soft">No cell was found for these.</p>'), rest))
    return Markup("".join(rows))


def _rows(cells: Sequence[KeptCell], beside: Mapping[int | None, list[Markup]]) -> Iterator[Markup]:
    room = {"text": _MOST_TEXT, "image": _MOST_PICTURES}
    number, is_skipping = 0, False
    for place, cell in enumerate(cells):
        number += cell.is_code
        remarks = beside.get(place, [])
        is_check = cell.is_code and _ONLY_A_CHECK.fullmatch(cell.source)
        if not remarks and (is_check or not cell.source.strip()):
            continue
        if room["text"] < 0 and not remarks:
            if not is_skipping:
                yield _row("prose", _LEFT_OUT.format("Part of the notebook"), [])
            is_skipping = True
            continue
        is_skipping = False
        if cell.is_code and _OF_THE_HANDOUT.search(cell.source):
            shown = [_SETUP]
        else:
            room["text"] -= min(len(cell.source), _LONGEST_SOURCE) + 100
            shown = [_source(cell.source[: _LONGEST_SOURCE + 1], cell.is_code)]
            shown += _outputs(cell, room)
        if cell.failure:
            # An error's message may repeat the hidden inputs of a function.
            failure = printable(cell.failure).partition(": ")[0].removesuffix(".")
            shown.append(Markup('<p class="failure">In grading: {}.</p>').format(failure))
        label = f'<span class="soft">{number}</span>' if cell.is_code else ""
        body = Markup(f"{label}<div>{''.join(shown)}</div>")
        yield _row("code" if cell.is_code else "prose", body, remarks)


def _row(kind: str, body: Markup, remarks: list[Markup]) -> Markup:
    margin = f'<div class="margin">{"".join(remarks)}</div>' if remarks else ""
    return Markup(f'<div class="entry"><div class="{kind}">{body}</div>{margin}</div>\n')


@functools.lru_cache(maxsize=1024)
def _source(source: str, is_code: bool) -> Markup:
    """Most cells are the handout's."""
    source = source if is_code else _FOR_OTTERS_PDF.sub("", source)
    start = source[:_LONGEST_SOURCE]
    shown = Markup("<pre>{}</pre>").format(printable(start)) if is_code else prose_html(start)
    return shown if start == source else shown + _LEFT_OUT.format("The rest of this cell")


def _outputs(cell: KeptCell, room: dict[str, int]) -> Iterator[Markup]:
    """Takes what it shows from `room`."""
    for kind, content in cell.outputs:
        sort = kind.partition("/")[0]
        if kind == "text/plain" and len(content) > _LONGEST_OUTPUT:
            content = f"{content[:_LONGEST_OUTPUT]}\n[The rest is left out.]"
        if len(content) > room[sort]:
            yield _LEFT_OUT.format("A picture" if sort == "image" else "An output")
            continue
        room[sort] -= len(content)
        yield Markup(f'<div class="output" tabindex="0">{output_html(kind, content)}</div>')
