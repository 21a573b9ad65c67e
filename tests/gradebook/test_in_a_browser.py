import http.client
import os
import shutil
import subprocess
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from examples.synthetic import WITH_NUMPY, fill
from tests.support import BIN, cli, parts, read_results, write

CHROMIUM = next(
    filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
)
pytestmark = pytest.mark.skipif(
    not CHROMIUM and not os.environ.get("CI"),
    reason="no Chromium on PATH: the browser tests did not run",
)

NAME = "<img src=x onerror=alert(1)>"
MARKUP = (
    r"<script>alert(1)</script> <u>u</u> ![a](b.png) [c](javascript:alert(1)) $\text{<u>u</u>} "
    r"\href{javascript:alert(1)}{x^2}$"
)


@pytest.fixture(scope="module")
def folder(release, handout, correct, tmp_path_factory):
    marked_up = fill(
        handout, WITH_NUMPY | {"seal_harvest_risk": MARKUP, "owl_trend": "owl_trend = '`<u>u</u>'"}
    )
    files = {f"class/{NAME}.ipynb": marked_up, "class/a.ipynb": correct, "class/b.ipynb": correct}
    path = write(tmp_path_factory.mktemp("browser"), files | {"roster.csv": f"id\na\nb\n{NAME}\n"})
    cli("grade", release, "class", "--out", "out", cwd=path)
    return path


@pytest.fixture
def server(folder):
    with subprocess.Popen(
        [BIN / "autograder", "mark", folder / "out", "--no-browser"],
        stdout=subprocess.PIPE,
        text=True,
    ) as process:
        process.url = process.stdout.readline().split()[1]
        yield process
        process.terminate()


@pytest.fixture
def page():
    quiet = [
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-quic",
    ]
    with sync_playwright() as playwright:
        opened = playwright.chromium.launch(
            executable_path=CHROMIUM or "chromium", args=quiet
        ).new_page()
        events = []
        opened.on("dialog", events.append)
        opened.on("pageerror", events.append)
        opened.on(
            "request",
            lambda request: (
                request.url.startswith(("http://127.0.0.1", "file:", "data:"))
                or events.append(request)
            ),
        )
        yield opened
        assert not events


def go_to(page, who):
    expect(page.locator("#position")).to_contain_text("of 2")
    for key, position in (("k", "1 of 2"), ("j", "2 of 2")):
        page.keyboard.press(key)
        expect(page.locator("#position")).to_contain_text(position)
        if who in page.inner_text("#who"):
            return
    pytest.fail(f"{who} was not found")


def test_a_mark_by_keyboard_survives_a_reload_and_reaches_the_export(page, server, folder):
    page.goto(server.url)
    go_to(page, "2 identical answers: a, b")
    expect(page.locator("#answer math")).to_be_visible()
    page.keyboard.press("q")
    page.keyboard.press("c")
    expect(page.locator("#comment")).to_be_focused()
    page.keyboard.type("Say why the rates are uncertain.")
    page.keyboard.press("Enter")
    expect(page.locator("#message")).to_contain_text("Saved 1 / 2")

    page.reload()
    go_to(page, "a, b")
    expect(page.locator("#score")).to_have_value("1")
    go_to(page, NAME)
    page.keyboard.press("Alt+1")
    page.keyboard.press("0")
    expect(page.locator("#message")).to_contain_text("Saved 0 / 2. Nothing is left")
    page.keyboard.press("h")
    expect(page.locator("#who")).not_to_contain_text(":")

    page.select_option("#part", "owl_trend")
    expect(page.locator("#prompt")).to_contain_text("owls")
    page.keyboard.press("h")
    go_to(page, NAME)
    page.keyboard.press("f")
    expect(page.locator("#message")).to_contain_text("Give a reason")
    page.fill("#comment", "Explained in the text.")
    page.fill("#score", "1")
    page.click("#save")
    expect(page.locator("#message")).to_contain_text("Saved 1 / 1")

    server.kill()
    cli("export", "out", "--gradebook", "roster.csv", "--out", "upload.csv", cwd=folder)
    assert (folder / "upload.csv").read_text() == f"id,core\na,31\nb,31\n{NAME},30\n"
    marks = parts(read_results(folder / "out")[NAME])
    assert marks["seal_harvest_risk"]["feedback"] == "Say why the rates are uncertain."
    assert (marks["owl_trend"]["status"], marks["owl_trend"]["automatic"]["status"]) == (
        "marked",
        "malformed",
    )
    assert "Say why the rates" in (folder / "out/feedback/a.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("width", [1280, 375])
def test_markup_stays_text_and_pages_fit_the_screen(page, server, folder, release, width):
    page.set_viewport_size({"width": width, "height": 800})

    def check(*texts):
        assert all(text in page.inner_text("body") for text in texts)
        assert (
            page.locator(
                "body u, body img, [href^=javascript], main script, section script"
            ).count()
            == 0
        )
        assert page.evaluate("document.documentElement.scrollWidth") <= width

    page.goto(server.url + "#seal_harvest_risk/0")
    go_to(page, NAME)
    check(NAME, "<script>alert(1)</script>")
    write(folder, {"other.csv": "id\na\n"})
    cli("grade", release, "class", "--out", "flagged", "--roster", "other.csv", cwd=folder)
    page.goto((folder / "flagged/report.html").as_uri())
    check(NAME, "<u>u</u>")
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
