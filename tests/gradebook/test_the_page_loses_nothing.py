"""The marking page in Chromium, by keyboard and mouse, with saves that are slow or refused."""

import contextlib
import shutil

import pytest
from playwright.sync_api import expect

from autograder.results.merging import merge_into
from autograder.results.store import Store
from tests.awkward import zipped
from tests.browser import check_layout, marking, needs_chromium
from tests.small_course import Course, give, work

pytestmark = needs_chromium

TYPED = "2*x*y, $5 or $6 <u>u</u>"
NAMES = ["anouk", "bruno", "chidi", "dagny"]


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    """Each has a wrong `a`. The first two wrote the same, and the last sent a file too."""
    course = Course(tmp_path_factory.mktemp("page"))
    notebooks = [work("a = 9", prose) for prose in (TYPED, TYPED, "Because.", "It grows.")]
    files = {f"in/{name}.ipynb": text for name, text in zip(NAMES[:3], notebooks, strict=False)}
    beside = zipped({"q.ipynb": notebooks[3], "dagny-notes.pdf": "Not a PDF."})
    course.write(files | {"in/dagny.zip": beside})
    course.grade("in")
    return course.out


@pytest.fixture
def out(graded, tmp_path):
    return shutil.copytree(graded, tmp_path / "out")


@pytest.fixture
def start(page, out):
    """Opens the page on the queue, or on a part, with each student's answer apart."""
    with contextlib.ExitStack() as stack:

        def opened(part="", apart=True):
            page.goto(stack.enter_context(marking(out)).url)
            settle(page)
            page.set_checked("#apart", apart)
            page.select_option("#part", part)
            settle(page)

        yield opened


def settle(page):
    page.evaluate("async () => { while (pending) await actions; }")


def keys(page, text):
    page.keyboard.type(text)
    settle(page)


def result(out, student):
    with contextlib.closing(Store(out)) as store:
        return next(store.results(student))


def mark(out, student, part="why"):
    return next(p for p in result(out, student).parts if p.name == part)


def who(page):
    settle(page)
    return page.inner_text("#who")


def remarks(out, student):
    return [(comment.cell, comment.text) for comment in result(out, student).cell_comments]


@contextlib.contextmanager
def slow_save(page, route="mark"):
    """The next save is held until the block ends."""
    held = []
    page.route(f"**/{route}?*", lambda request: held.append(request), times=1)
    yield
    while not held:
        page.wait_for_timeout(10)
    held[0].continue_()
    settle(page)


def test_enter_saves_the_typed_mark_wherever_the_focus_was_left(page, start, out):
    start("why")
    first = who(page)
    keys(page, "1\n")
    second = who(page)
    keys(page, "2\n")
    page.click("#undo")
    keys(page, "3\n")
    assert [mark(out, student).score for student in (first, second)] == [1, 3]

    controls = ["#save", "#clear", "#undo", "#redo", "#next", "#open", "#add", "#part", "#apart"]
    for number, control in enumerate([*controls, "#rubric input"]):
        keys(page, "kkk")
        page.focus(control)
        keys(page, f"0.{number}5\n")
        assert mark(out, first).score == float(f"0.{number}5"), control
    keys(page, "2")
    page.click("#next")
    page.click("#previous")
    keys(page, "\n")
    assert mark(out, second).score == 2
    page.focus("#undo")
    keys(page, "\n")
    assert mark(out, second).score == 3


def test_redo_follows_undo_until_something_else_is_saved(page, start, out):
    start("why")
    student = who(page)
    keys(page, "1\nk2\nzz")
    assert mark(out, student).score is None
    keys(page, "x")
    assert mark(out, student).score == 1
    page.click("#redo")
    expect(page.locator("#score")).to_have_value("2")
    keys(page, "z3\n")
    page.keyboard.press("Control+Shift+Z")
    expect(page.locator("#message")).to_have_text("There is nothing to redo.")
    assert mark(out, student).score == 3


def test_accept_drops_an_old_reason_and_keeps_a_new_comment(page, start, out):
    for student in NAMES[:2]:
        give(out, student, "a", 3, "Forgot the import")
    start("a")
    keys(page, "/anouk\na/bruno\ncSee me.")
    page.click("#accept")
    settle(page)
    accepted = mark(out, "anouk", "a")
    assert (accepted.score, accepted.feedback) == (0, accepted.automatic.feedback)
    assert mark(out, "bruno", "a").feedback == "See me."


def test_text_stays_as_typed(page, start, out):
    start()
    keys(page, f"/anouk\nj2c{TYPED}\n")
    assert mark(out, "anouk").feedback == page.input_value("#comment") == TYPED
    assert page.inner_text("#comments button").endswith(TYPED)
    assert page.inner_text("#answer").strip() != TYPED
    keys(page, "v")
    assert page.inner_text("#answer").strip() == TYPED
    keys(page, "o")
    assert TYPED in page.inner_text("#all-cells")


def disagree(out, comments):
    copy = shutil.copytree(out, out.parent / "copy")
    for student, comment in comments.items():
        give(out, student, "why", 1, "Too short.", "first")
        give(copy, student, "why", 4, comment, "second", ticks=[0])
    with contextlib.closing(Store(out)) as store, contextlib.closing(Store(copy)) as other:
        merge_into(store, other)


@pytest.mark.parametrize("other", [TYPED, "Fine."])
def test_a_conflict_shows_both_marks_and_one_key_takes_the_other(page, start, out, other):
    disagree(out, {"anouk": TYPED, "bruno": other})
    start(apart=False)
    for _ in NAMES:
        if "anouk" not in who(page):
            keys(page, "j")
    assert ("bruno" in who(page)) == (other == TYPED)
    for text in ("1 from first", "Too short.", "4 from second", TYPED):
        expect(page.locator("#conflict")).to_contain_text(text)
    keys(page, "m")
    taken = mark(out, "anouk")
    assert (taken.score, taken.feedback, taken.stale, len(taken.ticks)) == (4, TYPED, None, 1)
    assert bool(mark(out, "bruno").stale) == (other != TYPED)
    keys(page, "z")
    page.click("#conflict button:has-text('Keep')")
    settle(page)
    assert (mark(out, "anouk").score, mark(out, "anouk").stale) == (1, None)


def test_keys_and_clicks_during_a_slow_save_go_to_the_next_answers(page, start, out):
    start("why")
    order = [item["students"][0] for item in page.evaluate("items")]
    with slow_save(page):
        page.keyboard.type("1cFirst.\n")
        page.keyboard.type("2.5cSecondd")
        page.keyboard.press("Backspace")
        page.keyboard.type(".\n")
        page.click("#rubric input")
        page.click("#comment")
        page.keyboard.type("a fun one")
        page.click("#save")
        page.click("#score")
        page.keyboard.type("3")
        page.keyboard.press("Shift+Tab")
        page.keyboard.type("ast.")
        page.keyboard.press("Home")
        page.keyboard.type("L\n")
    given = [(m.score, m.feedback, len(m.ticks)) for m in (mark(out, s) for s in order)]
    assert given[:3] == [(1, "First.", 0), (2.5, "Second.", 0), (4, "a fun one", 1)]
    assert given[3] == (3, "Last.", 0)

    keys(page, "kkk")
    with slow_save(page):
        page.keyboard.type("2\n")
        page.keyboard.press("Backspace")
    expect(page.locator("#score")).to_have_value("2.5")


def test_a_refusal_is_in_view_and_stops_what_was_typed_ahead(page, start, out):
    page.set_viewport_size({"width": 390, "height": 400})
    start("why")
    student = who(page)
    with slow_save(page):
        page.keyboard.type("10\n2\n")
    expect(page.locator("#message")).to_contain_text("from 0 to 4. What you pressed after")
    expect(page.locator("#message")).to_be_in_viewport(ratio=0.95)
    assert mark(out, student).score is None


def test_a_reload_keeps_all_that_is_not_saved(page, start, out):
    start()
    keys(page, "/chidi\nj+Half an ite")
    page.keyboard.press("Escape")
    keys(page, f"qc{TYPED}")
    page.keyboard.press("Escape")
    page.route("**/cell-comment?*", lambda request: request.abort())
    keys(page, "kl" + "Half a thou")
    page.reload()
    expect(page.locator("#cells textarea.unsaved")).to_have_value("Half a thou")
    keys(page, "j")
    expect(page.locator("#message")).to_contain_text("not saved yet")
    expect(page.locator("#item-text")).to_have_value("Half an ite")
    keys(page, "\n")
    saved = mark(out, "chidi")
    assert (saved.score, saved.feedback, len(saved.ticks)) == (4, TYPED, 1)
    expect(page.locator("#message")).not_to_contain_text("not saved")


def test_hidden_names_are_nowhere_in_the_page(page, start):
    start()
    keys(page, "/dagny\nj")
    expect(page.locator("#files")).to_contain_text("dagny-notes.pdf")
    keys(page, "h")
    for _ in range(2):
        expect(page.locator("#files")).to_contain_text("file-1.pdf")
        expect(page.locator("#answer")).to_contain_text("It grows.")
        seen = page.content() + page.url + page.input_value("#find")
        assert [name for name in NAMES if name in seen] == []
        page.reload()


def test_an_item_is_added_while_marking_and_the_total_follows(page, start, out):
    start(apart=False)
    keys(page, "/chidi\nj")
    expect(page.locator("#total")).to_have_text("Total 0 / 10 · 4 points still to mark")
    keys(page, f"q+{TYPED}\n-1.5\n")
    expect(page.locator("#rubric label").last).to_contain_text(f"-1.5 {TYPED}")
    keys(page, "\n")
    expect(page.locator("#total")).to_have_text("Total 2.5 / 10")
    assert [(t.text, t.points) for t in mark(out, "chidi").ticks] == [("Right", 4), (TYPED, -1.5)]
    keys(page, "/anouk\njf")
    assert [t.text for t in mark(out, "anouk").ticks] == ["Right"]
    page.click("#rubric button")
    expect(page.locator("#rubric input")).to_have_count(1)
    keys(page, "z")
    expect(page.locator("#rubric input")).to_have_count(2)

    page.select_option("#part", "a")
    assert "identical" in who(page)
    expect(page.locator("#total")).to_be_hidden()
    page.click("#add")
    keys(page, "A slip")
    page.keyboard.press("Tab")
    keys(page, "-1")
    page.click("#item-add")
    keys(page, "\n")
    assert mark(out, "bruno", "a").score == 5


def test_any_cell_takes_a_comment_by_keyboard_or_mouse(page, start, out):
    start()
    keys(page, "/chidi\n")
    with slow_save(page, "cell-comment"):
        page.keyboard.type(f"l{TYPED}\nojjcAnd why?\no")
    assert remarks(out, "chidi") == [(0, TYPED), (1, "And why?")]
    keys(page, "z")
    assert remarks(out, "chidi") == [(0, TYPED)]
    expect(page.locator("#cells textarea")).to_have_value(TYPED)

    page.click("#open")
    page.locator("dialog .remark").last.click()
    keys(page, "By mouse.")
    page.locator("dialog textarea").first.fill("")
    page.click("#close")
    expect(page.locator("#cells textarea")).to_be_hidden()
    assert remarks(out, "chidi") == [(1, "By mouse.")]
    page.click("#cells .remark")
    keys(page, "Left for the next answer.")
    page.click("#next")
    expect(page.locator("#exercise")).to_contain_text("why")
    assert remarks(out, "chidi") == [(0, "Left for the next answer."), (1, "By mouse.")]


@pytest.mark.parametrize("width", [1366, 390])
def test_it_all_fits_the_screen_and_passes_axe(page, start, out, width):
    disagree(out, {"anouk": TYPED})
    page.set_viewport_size({"width": width, "height": 768})
    start()
    keys(page, f"/anouk\nj+{TYPED}\n-1\n+More\n9\n")
    expect(page.locator("#message.bad")).to_contain_text("from -4 to 4")
    check_layout(page, width)
    page.keyboard.press("Escape")
    keys(page, f"l\n{TYPED}\n")
    expect(page.locator("dialog #message")).to_be_in_viewport()
    check_layout(page, width)
    assert page.locator("u").count() == 0
