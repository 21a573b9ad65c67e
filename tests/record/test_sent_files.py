"""Photos and PDFs on the marking page, in a real browser."""

import io
import urllib.request

import pytest
from matplotlib.figure import Figure
from playwright.sync_api import expect

from tests.awkward import zipped
from tests.browser import marking, needs_chromium
from tests.small_course import work

pytestmark = needs_chromium


def drawing(kind):
    figure, buffer = Figure(figsize=(4, 2)), io.BytesIO()
    figure.text(0.1, 0.5, "A synthetic answer on paper")
    figure.savefig(buffer, format=kind)
    return buffer.getvalue()


@pytest.fixture
def address(small):
    blank, script = work(prose=""), "<script>alert(1)</script>"
    beside = {"q.ipynb": blank, "paper.jpg": drawing("jpg"), "<b>.pdf": script}
    files = {
        "aa.pdf": drawing("pdf"),
        "bb.zip": zipped(beside),
        "cc.ipynb": blank,
        "dd.ipynb": blank,
    }
    small.write({f"class/{name}": content for name, content in files.items()})
    small.grade("class")
    with marking(small.out) as server:
        yield server.url


def test_a_photo_is_shown_and_keeps_its_student_out_of_a_group(page, address):
    page.goto(address)
    expect(page.locator("#who")).to_have_text("2 blank answers: cc, dd")
    expect(page.locator("#sent")).to_be_hidden()
    page.keyboard.press("j")
    expect(page.locator("#who")).to_have_text("bb")
    expect(page.locator("#files img")).to_have_js_property("naturalWidth", 400)
    expect(page.locator("#files")).to_contain_text("<b>.pdf Save")
    link = page.locator("#files a", has_text="Save").evaluate("link => link.href")
    assert address.split("/")[-2] not in link
    assert urllib.request.urlopen(link).headers["Content-Type"] == "application/octet-stream"
    with pytest.raises(OSError, match="403"):
        urllib.request.urlopen(link + "0")


def test_a_pdf_alone_is_found_and_marked(page, address, small):
    page.goto(address)
    page.locator("#unread button", has_text="aa").click()
    expect(page.locator("#who")).to_have_text("aa")
    link = page.locator("#files a").evaluate("link => link.href")
    assert urllib.request.urlopen(link).read().startswith(b"%PDF")
    page.locator("#exercise").click()
    page.keyboard.type("5\n3\n")
    expect(page.locator("#done")).to_have_text("0 to mark, of 2")
    small.grade()
    assert small.results()["aa"]["score"] == 8
