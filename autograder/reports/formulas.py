"""LaTeX as MathML that is safe for any text, and that fits a phone or a printed page."""

import html
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

from ..core.marking.latex import with_clear_powers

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
_NARROW = 15  # em: what surely fits inside a box on a phone
_BREAKS = set("+−=<>≤≥≈,;")
_SPACED = _BREAKS | set("×·⋅±→")


def as_mathml(latex: str, is_display: bool) -> str:
    """LaTeX that cannot be converted is shown as code."""
    # Macros can expand without bound.
    if len(latex) <= _LONGEST_FORMULA and not any(
        word in latex for word in ("\\def", "newcommand", "newenv", "\\let")
    ):
        try:
            display = "block" if is_display else "inline"
            return _fitted(convert_to_element(with_clear_powers(latex), display=display))
        except Exception:  # The converter has a dozen unrelated errors for broken LaTeX.
            pass
    return f"<code>{html.escape(latex)}</code>"


def _fitted(formula: Element) -> str:
    """Browsers break no line inside a formula, so a wide one is given in pieces.

    A piece that is still wide scrolls on a screen, and on paper shrinks by its `--width`.
    """
    if _width(formula) <= _NARROW:
        return _mathml(formula)
    is_display = formula.get("display") == "block"
    is_large = is_display or any(e.get("displaystyle") == "true" for e in formula.iterfind("*/*"))
    pieces = []
    for items in _pieces(list(_opened(formula))):
        piece = Element("math", displaystyle=str(is_large).lower())
        piece.extend(items)
        shown, width = _mathml(piece), _width(piece)
        wide = f'<span class="sideways" tabindex="0" style="--width: {width:.0f}">{shown}</span>'
        pieces.append(wide if width > _NARROW else shown)
    return f'<span class="{"centred" if is_display else "pieces"}">{"<wbr>".join(pieces)}</span>'


def _opened(row: Element) -> Iterator[Element]:
    """Its items, with those of each wide group but a matrix in place of that group."""
    for item in row:
        is_group = item.tag in ("mrow", "mstyle") and _width(item) > _NARROW
        is_matrix = len(item) <= 3 and item.find("mtable") is not None
        yield from _opened(item) if is_group and not is_matrix else [item]


def _pieces(items: list[Element]) -> Iterator[list[Element]]:
    """Each ends with an operator that stands between two terms, as a line does in TeX."""
    piece: list[Element] = []
    for item in items:
        is_after_a_term = piece and (piece[-1].tag != "mo" or _text(piece[-1]) in ")]|!")
        piece.append(item)
        if item.tag == "mo" and _text(item) in _BREAKS and is_after_a_term:
            item.set("form", "infix")
            yield piece
            piece = []
    if piece:
        yield piece


def _width(element: Element) -> float:
    """In em, and rather too much than too little: the reader's font is not known."""
    if element.tag == "mtable":
        columns: dict[int, float] = {}
        for row in element:
            for place, cell in enumerate(row):
                columns[place] = max(columns.get(place, 0), _width(cell) + 0.9)
        return sum(columns.values())
    if not len(element):
        text = _text(element)
        return 1.4 if text in _SPACED else 1 if element.tag == "mspace" else 0.64 * len(text)
    widths = [_width(child) for child in element]
    if element.tag in ("mfrac", "munder", "mover", "munderover"):
        return max(widths) + 0.3
    if element.tag in ("msub", "msup", "msubsup"):
        return widths[0] + 0.75 * max(widths[1:], default=0)
    return sum(widths) + (element.tag in ("msqrt", "mroot"))


def _text(element: Element) -> str:
    return html.unescape(element.text or "")


def _mathml(element: Element) -> str:
    tag = element.tag if element.tag in _ELEMENTS else "mrow"
    attributes = "".join(
        f' {name}="{html.escape(value)}"'
        for name, value in element.attrib.items()
        if name in _ATTRIBUTES and len(value) < 20
    )
    text = html.escape(_text(element))
    return f"<{tag}{attributes}>{text}{''.join(_children(list(element)))}</{tag}>"


def _children(elements: list[Element]) -> Iterator[str]:
    """A matrix's brackets are drawn by the style sheet: Chromium stretches them in few fonts."""
    while elements:
        fences = "".join(_text(element) or "?" for element in elements[:3:2])
        if fences in _FENCES and elements[1].tag == "mtable":
            yield f'<mrow class="{_FENCES[fences]}">{_mathml(elements[1])}</mrow>'
            del elements[:3]
        else:
            yield _mathml(elements.pop(0))
