import http.client
import json
import shutil
import zipfile
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from examples.synthetic import WITH_NUMPY, fill
from tests.browser import check_layout, marking, needs_chromium
from tests.small_course import give
from tests.support import cli, parts, read_results, write

pytestmark = needs_chromium

NAME = "<img src=x onerror=alert(1)>"
MARKUP = (
    r"<script>alert(1)</script> <u>u</u> ![a](b.png) [c](javascript:alert(1)) $\text{<u>u</u>} "
    r"\href{javascript:alert(1)}{x^2}$"
)


ATTACK = '<img src="http://127.0.0.1:9/x" onerror="alert(1)"><script>alert(1)</script>'
SAVED = {
    "text/html": f"<table><tr><td onclick='alert(1)'>a saved table</td></tr></table>{ATTACK}",
    "image/svg+xml": '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9" '
    'onload="alert(1)"><image href="http://127.0.0.1:9/x"/></svg>',
    "application/javascript": "alert(1)",
    "text/markdown": MARKUP,
}


@pytest.fixture(scope="module")
def graded(release, handout, correct, tmp_path_factory):
    changes = {
        "seal_harvest_risk": MARKUP,
        "owl_trend": "owl_trend = '`<u>u</u>'",
        "seal_adult_h": f"seal_adult_h = brentq(f, 0, 1)  # {ATTACK}",
    }
    marked_up = json.loads(fill(handout, WITH_NUMPY | changes))
    outputs = [
        {"output_type": "display_data", "data": {k: v}, "metadata": {}} for k, v in SAVED.items()
    ]
    marked_up["cells"].append({"cell_type": "code", "source": "pass", "outputs": outputs})
    files = {
        f"class/{NAME}.ipynb": json.dumps(marked_up),
        "class/a.ipynb": correct,
        "class/b.ipynb": correct,
    }
    path = write(tmp_path_factory.mktemp("browser"), files | {"roster.csv": f"id\na\nb\n{NAME}\n"})
    cli("grade", release, "class", "--out", "out", cwd=path)
    return path


@pytest.fixture
def folder(graded, tmp_path):
    return shutil.copytree(graded, tmp_path / "copy")


@pytest.fixture
def server(folder):
    with marking(folder / "out") as process:
        yield process


def go_to(page, part, who):
    page.select_option("#part", part)
    expect(page.locator("#exercise")).to_contain_text(part)
    for key, position in (("k", "1 of 2"), ("j", "2 of 2")):
        page.keyboard.press(key)
        expect(page.locator("#position")).to_contain_text(position)
        if who in page.inner_text("#who"):
            return
    pytest.fail(f"{who} was not found")


def test_from_the_queue_by_keyboard_to_the_feedback_zip(page, server, folder):
    shutil.copytree(folder / "out", folder / "second")
    page.goto(server.url)
    # Two written parts of three students, an unreadable trend, and a missing import.
    expect(page.locator("#done")).to_have_text("8 to mark, of 8")
    expect(page.locator("#exercise")).to_contain_text("owl_trend")
    page.keyboard.press("f")
    expect(page.locator("#message")).to_contain_text("Give a reason")
    expect(page.locator("#comment")).to_be_focused()
    page.keyboard.press("Escape")
    page.keyboard.type("a")
    expect(page.locator("#cells")).to_contain_text("NameError: name 'brentq' is not defined")
    expect(page.locator("#message")).to_have_text("")
    page.keyboard.type("10\n")
    expect(page.locator("#message")).to_contain_text("The mark must be from 0 to")
    page.keyboard.type("n")
    expect(page.locator("#done")).to_have_text("6 to mark, of 8")
    page.keyboard.type("z")
    expect(page.locator("#done")).to_have_text("7 to mark, of 8")

    go_to(page, "seal_harvest_risk", "2 identical answers: a, b")
    expect(page.locator("#answer math")).to_be_visible()
    ticked = page.inner_text("#rubric label span")
    page.keyboard.type("w")
    go_to(page, "seal_harvest_risk", "a, b")
    expect(page.locator("#rubric input").last).to_be_checked()
    page.keyboard.type("wqcSay why the rates are uncertain.\n")
    expect(page.locator("#message")).to_contain_text("Saved 1 / 2")
    page.reload()
    go_to(page, "seal_harvest_risk", "a, b")
    expect(page.locator("#score")).to_have_value("1")
    expect(page.locator("#rubric input").first).to_be_checked()
    page.keyboard.type("/b\n")
    expect(page.locator("#exercise")).to_contain_text("two_group_L")

    server.kill()
    give(folder / "second", "a", "net_reproduction_meaning", 2, "Well put.", "second")
    cli("merge", "out", "second", cwd=folder)
    exports = ["--gradebook", "roster.csv", "--out", "upload.csv", "--feedback", "pages.zip"]
    cli("export", "out", *exports, cwd=folder)
    assert (folder / "upload.csv").read_text().startswith("id,core\na,33\nb,31\n")
    with zipfile.ZipFile(folder / "pages.zip") as pages:
        page.set_content(pages.read("a.html").decode())
        assert "Well put." not in pages.read("b.html").decode()
    for text in (ticked, "Say why the rates are uncertain.", "Well put."):
        assert text in page.inner_text("body")
    marks = parts(read_results(folder / "out")["a"])
    assert [marks[n]["marker"] for n in ("seal_harvest_risk", "net_reproduction_meaning")] == [
        "first",
        "second",
    ]


def test_what_is_chosen_while_the_page_loads_is_not_lost(page, server):
    held = []
    page.route("**/items?*", lambda route: held.append(route), times=1)
    with page.expect_request("**/items?*"):
        page.goto(server.url)
    page.select_option("#part", "seal_harvest_risk")
    page.fill("#find", "half a na")
    held[0].continue_()
    expect(page.locator("#exercise")).to_contain_text("seal_harvest_risk")
    expect(page.locator("#find")).to_have_value("half a na")


@pytest.mark.parametrize("width", [1280, 375])
def test_markup_stays_text_and_pages_fit_the_screen_and_pass_axe(page, server, folder, width):
    page.set_viewport_size({"width": width, "height": 800})

    def check(*texts):
        for text in texts:
            expect(page.locator("body")).to_contain_text(text)
        active = "u, img:not([src^='data:']), [href^=javascript], [onclick], body * script"
        assert page.locator(active).count() == 0
        check_layout(page, width)

    page.goto(server.url)
    go_to(page, "seal_harvest_risk", NAME)
    check(NAME, "<script>alert(1)</script>")
    page.keyboard.press("o")
    expect(page.locator("dialog td", has_text="a saved table")).to_be_visible()
    expect(page.locator("dialog img")).to_be_visible()
    check(ATTACK)
    page.goto((folder / "out/report.html").as_uri())
    check(NAME, "<u>u</u>")
    page.click("#students th:has-text('Total') button")
    assert NAME in page.inner_text("#students tbody tr")
    page.click("#students th:has-text('Total') button")
    assert NAME not in page.inner_text("#students tbody tr")
    page.click(f"a:has-text('{NAME}')")
    check(NAME, "<script>alert(1)</script>", "'<u>u</u>")


def test_the_page_needs_its_token_and_a_local_host_name(server):
    url = urlsplit(server.url)

    def status(method, path, host=url.netloc):
        connection = http.client.HTTPConnection(url.netloc)
        connection.request(method, path, "{}" if method == "POST" else None, {"Host": host})
        return connection.getresponse().status

    assert url.hostname == "127.0.0.1" and status("GET", url.path + "parts") == 200
    assert (
        status("GET", "/wrong/parts")
        == status("POST", "/wrong/mark")
        == status("GET", url.path, "example.invalid")
        == 403
    )
    assert status("POST", url.path + "mark") == 400
