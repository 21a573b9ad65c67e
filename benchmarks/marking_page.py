"""`python -m benchmarks.marking_page`: the marking page in Chromium, for two sizes of class."""

import shutil
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

from .copies import COMMAND, graded_class

SIZES, MARKS = (300, 3000), 40


def timed(page, action, text_of: str) -> float:
    """Milliseconds from an action until an element's text has changed."""
    before, start = page.text_content(text_of), time.perf_counter()
    action()
    changed = "([id, text]) => document.querySelector(id).textContent !== text"
    page.wait_for_function(changed, arg=[text_of, before], polling=5)
    return 1000 * (time.perf_counter() - start)


def session(results: Path) -> list[float]:
    command = [COMMAND, "mark", results, "--no-browser"]
    with (
        subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server,
        sync_playwright() as playwright,
    ):
        try:
            url = server.stdout.readline().split()[1]
            page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
            start = time.perf_counter()
            page.goto(url)
            page.wait_for_selector("#position:not(:empty)")
            opening = 1000 * (time.perf_counter() - start)
            part = timed(
                page, lambda: page.select_option("#part", "seal_harvest_risk"), "#exercise"
            )
            saves = [
                timed(page, lambda: page.keyboard.press("f"), "#position") for _ in range(MARKS)
            ]
            return [opening, part, statistics.median(saves), max(saves)]
        finally:
            server.terminate()


if __name__ == "__main__":
    print("| Students | Open the queue | Open a part | Save and move on: median | slowest |")
    print("|---|---|---|---|---|")
    for size in SIZES:
        with tempfile.TemporaryDirectory() as folder:
            graded_class(Path(folder), size, 0, seed=1)
            times = session(Path(folder, "results"))
        print(f"| {size:,} | {' | '.join(f'{ms:.0f} ms' for ms in times)} |")
