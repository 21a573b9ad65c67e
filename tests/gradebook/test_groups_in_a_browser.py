"""The queue of unexplained groups, by keyboard and mouse, with slow saves. All are synthetic."""

import shutil
import time

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser import marking, needs_chromium
from tests.record.test_groups import judge
from tests.small_course import work
from tests.support import cli

pytestmark = needs_chromium

CODES = {
    "aa": "r = 22 / 7\na = r * 2.3",
    "bb": "ratio=22/7\na=ratio*2.3",
    "cc": "a = 2.3 * 22 / 7  # <img src=x onerror=alert(1)>",
    "dd": "a = (5 + 2.2285) * 1",
    "ee": "a = 22 / 7 * 3.3",
    "ff": "a = 3.3 * 22 / 7",
    "gg": "a = 22 / 7 * 5.3",
}
COMMENT = "You took 2*x*y, $5 or $6."


@pytest.fixture
def address(small):
    small.write({f"class/{name}.ipynb": work(code) for name, code in CODES.items()})
    small.write({"book.csv": "id\n" + "\n".join(CODES)})
    small.grade("class", "--course", ".")
    with marking(small.out) as server:
        yield server.url


def slowly(route):
    time.sleep(0.3)
    route.continue_()


def test_every_decision_reaches_the_feedback_and_the_gradebook(page, address, small):
    kept = small.folder / "assignments/decisions/q/a-1.yaml"
    for route in ("judgement", "member", "undo", "redo"):
        page.route(f"**/{route}?*", slowly)
    page.goto(address)
    expect(page.locator("#exercise")).to_contain_text("why")
    page.keyboard.press("g")
    expect(page.locator("#position")).to_have_text("Group 1 of 3 · 24 points at stake")
    expect(page.locator(".form summary")).to_have_text(["2 students", "1 student", "1 student"])
    expect(page.locator(".form mark")).to_have_count(2)
    assert not Axe().run(page).violations_count

    page.locator("li", has_text="dd:").get_by_role("button", name="Take out").click()
    expect(page.locator("#position")).to_have_text("Group 1 of 4 · 18 points at stake")
    expect(page.locator("#keep")).to_be_disabled()
    page.keyboard.type(f"3c{COMMENT}\n")
    page.keyboard.type("p1.5cThe factor is 2.3.")  # typed during that save, for the next group
    page.click("#save")
    expect(page.locator("#done")).to_have_text("2 to mark, of 4")
    assert "The factor is 2.3." in kept.read_text()

    page.click("#undo")
    page.keyboard.press("z")
    expect(page.locator("#done")).to_have_text("4 to mark, of 4")
    assert not kept.exists()
    page.keyboard.press("x")
    page.click("#redo")
    expect(page.locator("#done")).to_have_text("2 to mark, of 4")
    page.keyboard.type("jj")
    expect(page.locator("#position")).to_contain_text("Group 4 of 4")
    last = page.inner_text("#who")
    page.fill("#comment", "Nearly.")
    page.reload()
    expect(page.locator("#comment")).to_have_value("Nearly.")
    page.keyboard.type("4.5\n")
    expect(page.locator("#done")).to_have_text("1 to mark, of 4")

    expected = dict.fromkeys(["aa", "bb", "cc"], "3") | dict.fromkeys(["ee", "ff"], "1.5")
    assert small.export()[1] == {"id": "q", "dd": "0", "gg": "0"} | expected | {last: "4.5"}
    for student, words in {"aa": COMMENT, "cc": COMMENT, "ff": "is 2.3.", last: "Nearly."}.items():
        page.goto((small.out / f"feedback/{student}.html").as_uri())
        expect(page.locator("main")).to_contain_text(words)
    page.goto((small.out / "report.html").as_uri())
    expect(page.locator("main")).to_contain_text(f"Judged 3: {COMMENT}")
    assert kept.exists()


def test_a_member_can_be_put_back_and_a_mark_of_their_own_stands(page, address, small):
    page.goto(address)
    page.select_option("#part", "(groups)")
    page.locator("li", has_text="dd:").get_by_role("button", name="Take out").click()
    expect(page.locator("#message")).to_contain_text("Taken out")
    page.keyboard.type("2cSo.\n/bb\n5cMine.\n")
    page.keyboard.type("g")
    page.evaluate("actions")  # until every key has had its turn
    expect(page.locator("#done")).to_have_text("3 to mark, of 4")
    while page.inner_text("#who") != "dd":
        before = page.inner_text("#position")
        page.keyboard.press("j")
        expect(page.locator("#position")).not_to_have_text(before)
    page.get_by_role("button", name="Put back").click()
    expect(page.locator("#forms")).to_contain_text("has a mark of its own")
    marks = small.export()[1]
    assert [marks[student] for student in ("aa", "bb", "cc", "dd")] == ["2", "5", "2", "2"]


def test_a_conflict_over_a_group_is_settled_with_one_key(page, address, small):
    copy = shutil.copytree(small.out, small.folder / "copy")
    for folder, share, marker in ((small.out, 0.25, "first"), (copy, 0.5, "second")):
        judge(folder, "aa", share, marker=marker, comment=f"Says the {marker}.")
    cli("merge", small.out, copy)
    page.goto(address)
    page.select_option("#part", "(groups)")
    expect(page.locator("#conflict")).to_contain_text("Says the second.")
    page.keyboard.press("m")
    expect(page.locator("#done")).to_have_text("2 to mark, of 3")
    assert "1 conflict" not in cli("merge", small.out, copy).stdout
    assert small.part("bb", "a")["score"] == 3


def test_marks_that_are_typed_in_a_row_never_become_a_reason(page, address, small):
    page.goto(address)
    page.select_option("#part", "a")
    expect(page.locator("#exercise")).to_contain_text("1(a)")
    page.keyboard.type("1.5\n0.5\n")
    expect(page.locator("#message")).to_contain_text("A reason needs words")
    assert set(small.export()[1].values()) == {"q", "0"}
