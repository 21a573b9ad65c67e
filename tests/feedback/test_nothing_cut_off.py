"""No page overflows on A4, and on a phone whatever scrolls shows that it does."""

import io
import json

import pytest
from PIL import Image

from autograder.reports.markup import authored_markdown, templates
from tests.browser import needs_chromium
from tests.support import ROOT, cli, write

pytestmark = needs_chromium

SETS = sorted(path.stem for path in (ROOT / "assignments" / "sets").glob("*.yaml"))
A4 = round((210 - 2 * 18) / 25.4 * 96)  # in pixels, between margins of 18 mm
PHONE = 390
OPEN_ALL = "document.querySelectorAll('details').forEach(fold => fold.open = true)"
# Each box that hides some of its content, with the edge at which it does.
HIDING = """() => [...document.querySelectorAll("body *")].flatMap((box, number) => {
  if (getComputedStyle(box).overflowX === "visible" || box.closest("meter")) return [];
  box.dataset.number = number;
  const hidden = {right: box.scrollWidth - box.clientWidth,
                  bottom: box.scrollHeight - box.clientHeight};
  // A glyph's line box reaches a little beyond its ink.
  return Object.keys(hidden).filter((edge) => hidden[edge] > (edge === "right" ? 1 : 4))
    .map((edge) => ({number, edge, by: hidden[edge], text: box.textContent.slice(0, 80)}));
})"""


def is_shaded(page, box):
    """Whether most of that edge is darker than the page, as the reader sees it."""
    picture = page.locator(f"[data-number='{box['number']}']").screenshot()
    grey = Image.open(io.BytesIO(picture)).convert("L")
    width, height = grey.size
    edge = [(width - 3, y) for y in range(height)]
    edge = edge if box["edge"] == "right" else [(x, height - 4) for x in range(width)]
    return sum(grey.getpixel(point) < 215 for point in edge) > 0.7 * len(edge)


def faults(page, path):
    page.goto(path.as_uri())
    page.evaluate(OPEN_ALL)
    for media, width in (("print", A4), ("screen", PHONE)):
        page.emulate_media(media=media)
        page.set_viewport_size({"width": width, "height": 800})
        if page.evaluate("document.documentElement.scrollWidth") > width:
            yield path.name, media, "the page is too wide"
        for box in page.evaluate(HIDING):
            # Less than a letter's width hides no letter whole.
            if media == "print" or (box["by"] > 8 and not is_shaded(page, box)):
                yield path.name, media, box


@pytest.mark.parametrize("name", SETS)
def test_the_pages_of_each_bundled_set(page, tmp_path, name):
    """The worked solution, with its outputs, is handed in as a student's notebook."""
    cli("generate", name, "--out", tmp_path / "release")
    solution = (tmp_path / f"release/instructor/{name}-solution.ipynb").read_text(encoding="utf-8")
    write(tmp_path, {"class/ann.ipynb": solution})
    cli("grade", "release", "class", "--out", "out", cwd=tmp_path)
    pages = sorted(tmp_path.rglob("*.html"))
    assert len(pages) == 4
    assert [fault for path in pages for fault in faults(page, path)] == []
    # SymPy alone writes 7.0 {1.5}^{t}, which Jupyter shows as 7.01.5 to that power.
    outputs = [o for cell in json.loads(solution)["cells"] for o in cell.get("outputs", [])]
    typeset = "".join("".join(o.get("data", {}).get("text/latex", "")) for o in outputs)
    assert r"7.0 {1.5}^" not in typeset


def test_the_pages_of_a_class_with_mistakes(page, graded_examples):
    pages = sorted(graded_examples.rglob("*.html"))
    assert [fault for path in pages for fault in faults(page, path)] == []


def test_wide_formulas_and_tables_fit_and_a_hidden_edge_would_be_found(page, tmp_path):
    row = " & ".join(["123456.7"] * 12)
    text = "\n\n".join(
        [
            rf"$$M = \begin{{bmatrix}} {row} \\ {row} \end{{bmatrix}}$$",
            f"In a sentence, ${' + '.join(f'a_{{{k}}} x^{{{k}}}' for k in range(40))}$ wraps.",
            "|" + "population|" * 12 + "\n|" + "-|" * 12 + "\n|" + "1234567.8|" * 12,
        ]
    )
    blocks = [authored_markdown(text)]
    html = templates().get_template("printable.html").render(title="", blocks=blocks, colours="")
    bare = html.replace("</style>", ".sideways { background: none; }</style>")
    write(tmp_path, {"wide.html": html, "bare.html": bare})
    assert list(faults(page, tmp_path / "wide.html")) == []
    assert len(list(faults(page, tmp_path / "bare.html"))) == 2
