"""A student's prose and saved outputs as HTML in which nothing of theirs can run or load."""

import base64
import html
import re
from html.parser import HTMLParser

from markupsafe import Markup

from ..core.text import printable
from ..markers import ANSWER_BOX_PATTERN
from ..submissions.saved_outputs import NOT_SHOWN
from .markup import markdown

_KEPT_TAGS = set("table thead tbody tr th td p b i em strong code pre ul ol li br sub sup".split())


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


def output_html(kind: str, content: str) -> Markup:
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


def typed_text(source: str) -> str:
    return printable(re.sub(r"data:image/[^\s)]+", "an image", source))


def prose_html(source: str) -> Markup:
    return markdown(typed_text(ANSWER_BOX_PATTERN.sub("", source)))
