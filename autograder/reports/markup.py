"""Markdown and LaTeX as HTML that needs no script and no network, and is safe for any text."""

import functools
from collections.abc import Mapping
from typing import Any

import jinja2
from markdown_it import MarkdownIt
from markupsafe import Markup
from mdit_py_plugins.dollarmath import dollarmath_plugin

from .formulas import as_mathml


def _typeset(latex: str, options: Mapping[str, Any]) -> str:
    return as_mathml(latex, options["display_mode"])


@functools.cache
def _parser(is_authored: bool = False) -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"html": False}).enable("table")
    parser.disable([] if is_authored else ["image", "link", "autolink", "reference"])
    return parser.use(dollarmath_plugin, allow_labels=False, double_inline=True, renderer=_typeset)


@functools.lru_cache(maxsize=1024)
def markdown(text: str) -> Markup:
    return Markup(_focusable(_parser().render(text)))


@functools.lru_cache(maxsize=1024)
def authored_markdown(text: str) -> Markup:
    """The course's own text, which may have links and embedded images."""
    return Markup(_focusable(_parser(True).render(text)))


def _focusable(page: str) -> str:
    """What may scroll must be within reach of the keyboard."""
    page = page.replace("<table>", '<div class="sideways" tabindex="0"><table>')
    page = page.replace("</table>", "</table></div>")
    return page.replace('<div class="math block">', '<div class="math block" tabindex="0">')


@functools.lru_cache(maxsize=1024)
def inline_markdown(text: str) -> Markup:
    return Markup(_parser().renderInline(text))


@functools.lru_cache(maxsize=4096)
def typeset(latex: str) -> Markup:
    return Markup(f'<div class="math block" tabindex="0">{as_mathml(latex, False)}</div>')


def points(value: float | None) -> str:
    return "" if value is None else f"{value:.4f}".rstrip("0").rstrip(".")


@functools.cache
def templates(package: str | None = None) -> jinja2.Environment:
    """Those of this package, and of another that builds on them."""
    environment = jinja2.Environment(
        loader=jinja2.ChoiceLoader([jinja2.PackageLoader(p) for p in (package, __package__) if p]),
        autoescape=True,
        auto_reload=False,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.filters.update(
        markdown=markdown,
        authored=authored_markdown,
        inline=inline_markdown,
        points=points,
        typeset=typeset,
    )
    return environment
