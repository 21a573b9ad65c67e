"""The feedback page and the report, as a student and an instructor see them."""

import contextlib
import json
import zipfile

import pytest

from autograder.reports.feedback import feedback_page
from autograder.reports.publish import publish
from autograder.results.record import CellComment, RubricLine
from autograder.results.store import Store
from examples.synthetic import WITH_NUMPY, fill
from tests.browser import needs_chromium
from tests.small_course import RIGHT, Course, give, work
from tests.support import cli, parts, read_results, write

pytestmark = needs_chromium

TYPED = "2*x*y, $5 or $6\n  # <b>not</b> `code` \\n_a_"
OPEN_ALL = "document.querySelectorAll('details').forEach(fold => fold.open = true)"
RUBRIC = "[{points: 1, text: Names $x$}, {points: 3, text: Says why}]"


def opened(page, path):
    page.goto(path.as_uri())
    page.evaluate(OPEN_ALL)
    return page


def comment_on(out, student, cell, text):
    with contextlib.closing(Store(out)) as store:
        (result,) = store.results(student)
        with store.transaction(writes=True):
            store.set_cell_comment(result.key, result.attempt, CellComment(cell=cell, text=text))
        publish(store)


@pytest.fixture(scope="module")
def marked(tmp_path_factory):
    course = Course(tmp_path_factory.mktemp("marked"))
    course.edit("assignments/q.yaml", "[{points: 4, text: Right}]", RUBRIC)
    files = {"ann": work("a = 9", TYPED), "bob": work("a = 8"), "cy": RIGHT, "di": work("a = b")}
    course.write({f"class/{name}.ipynb": text for name, text in files.items()})
    course.grade("class")
    give(course.out, "ann", "a", 2, TYPED)
    give(course.out, "ann", "why", 1, "", ticks=[0])
    give(course.out, "bob", "a", 0, "")
    give(course.out, "bob", "why", 3, "")
    comment_on(course.out, "ann", 0, f"On a cell: {TYPED}")
    comment_on(course.out, "ann", 99, "On no cell")
    return course


def test_what_a_person_typed_is_shown_as_typed(page, marked):
    opened(page, marked.out / "feedback/ann.html")
    assert TYPED in page.inner_text(".part:has(code:text-is('a'))")
    assert page.inner_text(".written") == TYPED
    first = page.locator(".entry", has=page.locator("pre", has_text="a = 9")).inner_text()
    assert f"On a cell: {TYPED}" in first and first.count(TYPED) == 2 and "2 / 6" in first
    assert "On no cell" in page.locator(".entry").last.inner_text()
    assert marked.part("ann", "a")["is_comment"] and not marked.part("ann", "why")["is_comment"]
    # An accepted mark keeps the grader's words, which are Markdown.
    assert marked.part("bob", "a")["feedback"].startswith("Not right. The cause is not known")
    assert not marked.part("bob", "a")["is_comment"]


def test_the_reason_for_an_adjustment_is_shown_as_typed(page, small):
    small.write({"class/ann.ipynb": RIGHT})
    small.grade("class")
    cli("adjust", small.out, "a", "--full", "--reason", "2*x*y, $5 or $6")
    assert "2*x*y, $5 or $6" in opened(page, small.out / "feedback/ann.html").inner_text(".part")


def test_missed_items_are_shown_once_a_part_is_marked(page, marked):
    why = ".part:has(code:text-is('why'))"
    text = opened(page, marked.out / "feedback/ann.html").inner_text(why)
    assert "+1 Names" in text and "Missed:" in text
    assert page.inner_text(f"{why} .missed") == "Says why (3 points)"
    # With 3 of 4 and no ticks, nobody knows which item was missed.
    text = opened(page, marked.out / "feedback/bob.html").inner_text(why)
    assert "Your marker looked for:" in text and "Missed" not in text
    assert "Says why" not in (marked.out / "feedback/cy.html").read_text(encoding="utf-8")


def test_an_item_that_a_marker_added_is_text_and_may_cost_points(page, marked):
    with contextlib.closing(Store(marked.out)) as store:
        (result,) = store.results("ann")
        result.parts[1].ticks.append(RubricLine(text="2*x*y, $5 or $6", points=-0.5))
        page.set_content(feedback_page(store.graded_assignment(), result))
    assert "−0.5 2*x*y, $5 or $6" in page.inner_text("body")


def test_an_answer_whose_cell_failed_is_not_called_unanswered(page, marked):
    text = opened(page, marked.out / "feedback/di.html").inner_text(".part.missing")
    assert "Its cell raised NameError" in text and "Not answered" not in text


def test_the_report_sorts_its_parts_and_says_what_totals_are_out_of(page, marked):
    opened(page, marked.out / "report.html")
    ann, _, cy, _ = page.locator("#students tbody tr").all_inner_texts()
    assert "3 / 10\t2 / 6" in ann and "6 / 6\t6 / 6" in cy

    def sorted_by(heading):
        page.click(f"#parts button:text-is('{heading}')")
        return page.locator("#parts tbody code").all_inner_texts()

    # `a` is out of 6 with a mean of 8 / 24, and `why` is out of 4 with 4 / 8.
    assert sorted_by("Out of") == ["why", "a"]
    assert sorted_by("Mean") == ["a", "why"]
    assert sorted_by("Mean") == ["why", "a"]
    assert sorted_by("Part") == ["a", "why"]


def test_a_student_sees_their_own_numbers_and_notebook(page, tmp_path):
    cli("generate", "core", "--variants", "3", "--seed", "s", "--out", tmp_path / "release")
    handout = (tmp_path / "release/student/core.ipynb").read_text(encoding="utf-8")
    own = {
        "student_id": "student_id = 'ann'",
        "owl_lambda": "owl_lambda = 0.75\nraise ValueError(owl_s)",
        "caribou_r": "owl_L *= 2\n" + WITH_NUMPY["caribou_r"],
        "caribou_lambda": "caribou_lambda = max(abs(np.linalg.eigvals(caribou_L)))\n1 / 0",
        "seal_harvest_risk": "My own words.",
    }
    book = json.loads(fill(handout, WITH_NUMPY | own))
    picture = {"output_type": "display_data", "data": {"image/png": "A" * 300_000}}
    book["cells"].append({"cell_type": "code", "source": "plt.show()", "outputs": [picture] * 5})
    write(tmp_path, {"class/ann.ipynb": json.dumps(book)})
    cli("grade", "release", "class", "--out", "out", cwd=tmp_path)
    cli("export", "out", "--feedback", "pages.zip", cwd=tmp_path)
    path = tmp_path / "out/feedback/ann.html"
    html = path.read_text(encoding="utf-8")
    with zipfile.ZipFile(tmp_path / "pages.zip") as pages:
        assert pages.read("ann.html").decode() == html
    assert "_CHECKS" not in html and "_VARIANTS" not in html and len(html) < 450_000
    assert "ZeroDivisionError" in html and "division by zero" not in html

    page.goto(path.as_uri())
    assert not page.is_visible("#at-owl_lambda")
    page.click(".part:has(code:text-is('owl_lambda')) summary")
    # The first error shows the numbers that the handout's own code loaded.
    given = page.inner_text(".part:has(code:text-is('owl_lambda')) .given")
    rates = page.inner_text(".notes code:has-text('ValueError')").removeprefix("ValueError: ")
    assert f"owl_s = {rates}" in given and rates != "[0.18, 0.71, 0.94]"
    page.click(".part:has(code:text-is('owl_lambda')) a")
    assert page.is_visible("#at-owl_lambda")
    cells = {
        "owl_L": "owl_L = leslie(owl_f, owl_s)",  # and not the cell that doubles it later
        "owl_lambda": "owl_lambda = 0.75",
        "net_reproduction_rate": "def net_reproduction_rate",
        "seal_harvest_risk": "My own words.",
    }
    for name, source in cells.items():
        assert source in page.inner_text(f".entry:has(#at-{name}) > :first-child")
    assert page.locator(".remark").count() == len(parts(read_results(tmp_path / "out")["ann"]))
