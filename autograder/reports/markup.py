"""Markdown and LaTeX as HTML that needs no script and no network, and is safe for any text."""

import functools
import html
from collections.abc import Iterator, Mapping
from typing import Any
from xml.etree.ElementTree import Element

import jinja2
from latex2mathml.converter import convert_to_element
from markdown_it import MarkdownIt
from markupsafe import Markup
from mdit_py_plugins.dollarmath import dollarmath_plugin

# The converter passes text and attributes through, so only these are written out again.
_ELEMENTS = """
    math mi mn mo ms mtext mspace mrow mfrac msqrt mroot mstyle mpadded mphantom msub msup
    msubsup munder mover munderover mtable mtr mtd menclose
""".split()
_ATTRIBUTES = """
    display displaystyle mathvariant stretchy fence form accent movablelimits linethickness
    columnalign width
""".split()
_FENCES = {"[]": "brackets", "()": "parentheses", "||": "bars", "∣∣": "bars"}
_LONGEST_FORMULA = 6000


def _mathml(element: Element) -> str:
    tag = element.tag if element.tag in _ELEMENTS else "mrow"
    attributes = "".join(
        f' {name}="{html.escape(value)}"'
        for name, value in element.attrib.items()
        if name in _ATTRIBUTES and len(value) < 20
    )
    text = html.escape(html.unescape(element.text or ""))
    return f"<{tag}{attributes}>{text}{''.join(_children(list(element)))}</{tag}>"


def _children(elements: list[Element]) -> Iterator[str]:
    """A matrix's brackets are drawn by the style sheet: Chromium stretches them in few fonts."""
    while elements:
        fences = "".join(html.unescape(element.text or "?") for element in elements[:3:2])
        if fences in _FENCES and elements[1].tag == "mtable":
            yield f'<mrow class="{_FENCES[fences]}">{_mathml(elements[1])}</mrow>'
            del elements[:3]
        else:
            yield _mathml(elements.pop(0))


def _typeset(latex: str, options: Mapping[str, Any]) -> str:
    # Macros can expand without bound.
    if len(latex) <= _LONGEST_FORMULA and not any(
        word in latex for word in ("\\def", "newcommand", "newenv", "\\let")
    ):
        try:
            display = "block" if options["display_mode"] else "inline"
            return _mathml(convert_to_element(latex, display=display))
        except Exception:  # The converter has a dozen unrelated errors for broken LaTeX.
            pass
    return f"<code>{html.escape(latex)}</code>"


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
    return page.replace('<div class="math block">', '<div class="math block" tabindex="0">')


@functools.lru_cache(maxsize=1024)
def inline_markdown(text: str) -> Markup:
    return Markup(_parser().renderInline(text))


@functools.lru_cache(maxsize=4096)
def typeset(latex: str) -> Markup:
    return Markup(
        f'<div class="math block" tabindex="0">{_typeset(latex, {"display_mode": False})}</div>'
    )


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
