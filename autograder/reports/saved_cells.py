"""A student's prose and saved outputs as HTML in which nothing of theirs can run or load."""

import base64
import re

import nh3
from markupsafe import Markup

from ..core.text import printable
from ..markers import ANSWER_BOX_PATTERN
from ..submissions.saved_outputs import NOT_SHOWN
from .markup import markdown

_KEPT_TAGS = set("table thead tbody tr th td p b i em strong code pre ul ol li br sub sup".split())


def _inert(markup: str) -> Markup:
    """A few tags, balanced and with only a cell's span. The text of all others stays."""
    spans = {tag: {"rowspan", "colspan"} for tag in ("th", "td")}
    return Markup(nh3.clean(markup, _KEPT_TAGS, attributes=spans | {"*": set()}))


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
