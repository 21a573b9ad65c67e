"""A student's cells and saved outputs as HTML in which nothing of theirs can run or load."""

import base64
import html
import re
from collections.abc import Iterable
from html.parser import HTMLParser

from markupsafe import Markup

from ..core.errors import closest
from ..core.text import printable
from ..markers import ANSWER_BOX_PATTERN, STAMP
from ..reports.markup import markdown, templates
from ..results.kept_notebook import KeptCell, as_notebook
from ..submissions.code import Code
from ..submissions.saved_outputs import NOT_SHOWN, picture_name

_KEPT_TAGS = set("table thead tbody tr th td p b i em strong code pre ul ol li br sub sup".split())
_MOST_CELLS = 6  # beside an answer


class _TablesAndText(HTMLParser):
    """It writes out a few tags anew, balanced and with only a cell's span, and escapes the rest."""

    def __init__(self) -> None:
        super().__init__()
        self.pieces: list[str] = []
        self.open: list[str] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in _KEPT_TAGS and len(self.open) < 50:
            spans = (
                f' {n}="{v}"' for n, v in attrs if re.fullmatch(r"(row|col)span \d\d?", f"{n} {v}")
            )
            self.pieces.append(f"<{tag}{''.join(spans)}>")
            self.open += [tag] * (tag != "br")

    def handle_endtag(self, tag: str) -> None:
        while tag in self.open:
            self.pieces.append(f"</{self.open.pop()}>")

    def handle_data(self, data: str) -> None:
        if not getattr(self, "cdata_elem", None):  # a script or a style sheet
            self.pieces.append(html.escape(data))


def _inert(markup: str) -> Markup:
    parser = _TablesAndText()
    try:
        parser.feed(markup)
    except AssertionError:  # as it raises for some broken declarations
        return Markup("<pre>{}</pre>").format(markup)
    return Markup("".join([*parser.pieces, *(f"</{tag}>" for tag in reversed(parser.open))]))


def _output(kind: str, content: str) -> Markup:
    if kind.startswith("image/"):
        # As an image, an SVG runs no script and loads nothing.
        is_svg = kind == "image/svg+xml"
        data = base64.b64encode(printable(content).encode()).decode() if is_svg else content
        picture = Markup('<img alt="A saved figure" src="data:{};base64,{}">')
        return picture.format(kind, re.sub(r"[^A-Za-z0-9+/=]", "", data))
    content = printable(content)
    if kind == "text/html":
        shown = _inert(content)
        return shown if shown.striptags() else Markup("<pre>{}</pre>").format(NOT_SHOWN)
    return Markup("<pre>{}</pre>").format(content) if kind == "text/plain" else markdown(content)


def cells_as_html(cells: list[KeptCell], shown: Iterable[int] | None = None) -> str:
    """All the cells, or only the code cells of these numbers."""
    numbers = iter(range(len(cells)))
    numbered = [(i, next(numbers) if cell.is_code else None, cell) for i, cell in enumerate(cells)]
    chosen = numbered if shown is None else [row for row in numbered if row[1] in set(shown)]
    return (
        templates(__package__)
        .get_template("cells.html")
        .render(cells=chosen, output=_output, text=printable, prose=_prose, typed=_typed)
    )


def pictures_in(answer: str, cells: list[KeptCell]) -> str:
    """Those that were pasted into a written answer."""
    pasted = (output for cell in cells if not cell.is_code for output in cell.outputs)
    return "".join(_output(kind, data) for kind, data in pasted if picture_name(data) in answer)


def _typed(source: str) -> str:
    return printable(re.sub(r"data:image/[^\s)]+", "an image", source))


def _prose(source: str) -> Markup:
    return markdown(_typed(ANSWER_BOX_PATTERN.sub("", source)))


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
