"""A deadline on the course server: a class hands in within a minute, while others check."""

import argparse
import csv
import json
import random
import re
import statistics
import subprocess
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import requests

from autograder.core.remote import call
from autograder.release.stored import read_release
from autograder.serving.database import ServerDatabase

from .bench import BIN
from .measure import measure, total_mb
from .synthetic_class import write_class
from .tables import TARGETS, target

MINUTE, CHECKERS, CHECKS_A_SECOND = 60, 200, 5


def percentile_95(seconds: list[float]) -> float:
    return statistics.quantiles(seconds, n=20)[-1]


def timed_at(moments: list[float], action) -> list[float]:
    """Each time is taken from its moment, so that a slow server cannot slow the crowd down."""

    def timed(number: int, moment: float) -> float:
        action(number)
        return time.monotonic() - moment

    futures = []
    with ThreadPoolExecutor(200) as pool:
        for number, moment in enumerate(moments):
            time.sleep(max(0, moment - time.monotonic()))
            futures.append(pool.submit(timed, number, moment))
    return [future.result() for future in futures]


class Crowd:
    def __init__(self, folder: Path, names: list[str]) -> None:
        with (folder / "course/links.csv").open(encoding="utf-8", newline="") as file:
            self.links = {row["id"]: row["link"] for row in csv.DictReader(file)}
        self.folder, self.names = folder, names
        self.url = self.links[names[0]].partition("/link/")[0]
        self.assignment = read_release(folder / "release/instructor/release.json")
        self.keys = [self._key(f"c{number}") for number in range(CHECKERS)]
        self.browsers = [self._browser(name) for name in names]
        self.verdicts = 0

    def _key(self, id: str) -> str:
        code = call(self.url, "core/code", self.links[id].rpartition("/")[2], {})["code"]
        return call(self.url, "connect", code.rpartition("/")[2], {})["key"]

    def _browser(self, id: str) -> tuple[dict, str]:
        with requests.Session() as http:
            home = http.get(self.links[id]).text
            return http.cookies.get_dict(), re.search(r'name="csrf" value="(\w+)"', home)[1]

    def hand_in(self, number: int) -> None:
        """By the form, up to the page that shows the receipt."""
        cookies, csrf = self.browsers[number]
        data = (self.folder / f"class/{self.names[number]}.ipynb").read_bytes()
        address = f"{self.url}/work/core/hand-in"
        page = requests.post(address, {"csrf": csrf}, files={"file": data}, cookies=cookies)
        assert page.ok and "<b>Receipt" in page.text, page.status_code

    def check(self, number: int) -> None:
        """One exercise, with every number newly wrong, so that no stored verdict serves."""
        draw = random.Random(number)
        exercise, factor = draw.choice(self.assignment.exercises), draw.uniform(1.01, 1.2)
        asked = [part.name for part in exercise.parts if not part.by_hand]
        answers = self.assignment.answers()
        for name in asked:
            text = json.dumps(answers[name])
            answers[name] = json.loads(text, parse_float=lambda digits: float(digits) * factor)
        sent = {"answers": answers, "asked": asked}
        told = call(self.url, "core/check", self.keys[number % CHECKERS], sent)["parts"]
        assert not any("could not be judged" in part["message"] for part in told.values())
        self.verdicts += sum(bool(part["state"]) for part in told.values())


def deadline(folder: Path, server: subprocess.Popen, deserved: dict[str, float]) -> list[str]:
    crowd, draw, memory = Crowd(folder, list(deserved)), random.Random(0), [0.0]
    is_over, database = threading.Event(), ServerDatabase(folder / "course")

    def watch_memory() -> None:
        while not is_over.wait(2):
            memory.append(total_mb(psutil.Process(server.pid)))

    start = time.monotonic()
    moments = [
        sorted(start + draw.uniform(0, MINUTE) for _ in range(number))
        for number in (len(deserved), MINUTE * CHECKS_A_SECOND)
    ]
    with ThreadPoolExecutor(3) as pool:
        pool.submit(watch_memory)
        try:
            receipts, checks = pool.map(timed_at, moments, (crowd.hand_in, crowd.check))
            while database.rows("SELECT 1 FROM receipts WHERE attempt = '' LIMIT 1"):
                time.sleep(0.5)
            graded = time.monotonic() - start
            while len(scores := published(folder)) < len(deserved):
                time.sleep(1)
        finally:
            is_over.set()
    assert scores == deserved, "a score is not the one that was worked out by hand"
    return [
        f"{len(scores):,} hand-ins, all with the score that they deserve. {len(checks)} checks, "
        f"with {crowd.verdicts} verdicts.\n\n{TARGETS}",
        target("A receipt, 95th percentile", 1000 * percentile_95(receipts), "≤ 1000 ms"),
        target("A check, 95th percentile", 1000 * percentile_95(checks), "≤ 1000 ms"),
        target("From the first hand-in until all are graded", graded, "≤ 180 s"),
        target("Memory of all the server's processes", max(memory), "≤ 1024 MB"),
    ]


def published(folder: Path) -> dict[str, float]:
    with (folder / "course/core/grades.csv").open(encoding="utf-8", newline="") as file:
        return {row["student"]: float(row["auto_score"] or "nan") for row in csv.DictReader(file)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, default=1000)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        measure([BIN / "autograder", "generate", "core", "--out", "release"], 2, folder)
        handout = (folder / "release/student/core.ipynb").read_text(encoding="utf-8")
        deserved = write_class(folder / "class", handout, parser.parse_args().size)
        ids = ["id", *deserved, *(f"c{number}" for number in range(CHECKERS))]
        (folder / "roster.csv").write_text("\n".join(ids), encoding="utf-8")
        serve = "serve release --out course --roster roster.csv --port 0".split()
        command = [BIN / "autograder", *serve]
        with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as server:
            try:
                assert any(line.startswith("Serving") for line in server.stdout)
                print("\n".join(deadline(folder, server, deserved)))
            finally:
                server.terminate()


if __name__ == "__main__":
    main()
