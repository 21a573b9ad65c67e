"""The marking page's server, and a real browser that may reach nothing else."""

import contextlib
import os
import re
import shutil
import subprocess

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import sync_playwright

from tests.support import BIN

CHROMIUM = next(
    filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
)
needs_chromium = pytest.mark.skipif(
    not CHROMIUM and not os.environ.get("CI"),
    reason="no Chromium on PATH: the browser tests did not run",
)
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]


@contextlib.contextmanager
def marking(results):
    command = [BIN / "autograder", "mark", results, "--no-browser", "--marker", "first"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        process.url = process.stdout.readline().split()[1]
        try:
            yield process
        finally:
            process.terminate()


@contextlib.contextmanager
def quiet_page():
    """It fails on a dialog, a script's error or a request to any other address."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM or "chromium", args=QUIET)
        opened, events = browser.new_page(), []
        opened.on("dialog", events.append)
        opened.on("pageerror", events.append)
        local = re.compile(r"http://127.0.0.1:\d{4,}/|file:|data:|chrome(-extension)?:")
        opened.on("request", lambda request: local.match(request.url) or events.append(request))
        yield opened
        assert not events


def check_layout(page, width):
    """The page fits the screen, and axe finds nothing serious."""
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    faults = Axe().run(page).response["violations"]
    serious = [f for f in faults if f["impact"] in ("serious", "critical")]
    assert [(f["id"], f["nodes"][0]["html"]) for f in serious] == []
