"""A small course on a real server, and people who use it over HTTP. All of them are synthetic."""

import csv
import html
import json
import os
import re
import signal
import subprocess
import time

import requests

from autograder.release.stored import read_release
from examples.synthetic import fill
from tests.support import BIN, cli, write

STUDENTS = [f"s{number:02}" for number in range(1, 25)]
FILES = {
    "assignments/herd.yaml": """\
title: A growing herd
prompt: A herd of `start` animals grows by `factor` each year.
given:
  start: {about: animals today, value: 500, vary: {min: 211, max: 989, step: 1}}
  factor: {about: yearly growth, value: 1.31, vary: {min: 1.21, max: 1.49, step: 0.01}}
parts:
  - name: after_one
    kind: number
    points: 2
    prompt: How many are there in a year?
    mistakes: {only_the_gain: This is the gain. Add the animals that were there.}
  - {name: after_two, kind: number, points: 2, prompt: 'And in two?', hint: Grow it once more.}
  - {name: trend, kind: choice, choices: [growing, declining], prompt: 'Which is it?'}
  - name: doubled
    kind: function
    arguments: [size]
    example: [3]
    trials: [[70123], [-45.5]]
    prompt: Double a size.
    hint: Twice, not squared.
  - name: why
    kind: written
    points: 4
    prompt: Can this last?
    model_answer: No, since the pasture is finite.
    rubric: [{points: 4, text: Names a limit.}]
""",
    "solutions/herd.py": """\
def after_one(start, factor):
    return start * factor

def after_two(after_one, factor):
    return after_one * factor

def trend(factor):
    return "growing" if factor > 1 else "declining"

def doubled(size):
    return 2 * size

def only_the_gain(start, factor):
    return start * (factor - 1)
""",
    "roster.csv": "id,name,section\n"
    + "".join(f"{id},Student {id.upper()},L{1 + n % 2}\n" for n, id in enumerate(STUDENTS)),
}
RIGHT = {
    "after_one": "after_one = start * factor",
    "after_two": "after_two = after_one * factor",
    "trend": "trend = 'growing'",
    "doubled": "def doubled(size):\n    return size + size",
    "why": "The grass runs out.",
}
GAIN = {"after_one": "after_one = start * (factor - 1)"}


def generate(folder):
    write(folder, FILES)
    cli("generate", "herd", "--variants", 24, "--roster", "roster.csv", "--out", "rel", cwd=folder)
    return folder


def until(condition, seconds=90):
    """Its first true value. The limit only keeps a fault from hanging the suite."""
    end = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < end, "it never happened"
        time.sleep(0.05)
    return value


def text_of(response):
    body = re.sub(r"(?s)<(style|script).*?</\1>", "", response.text)
    return " ".join(html.unescape(re.sub(r"<[^>]+>", "", body)).split())


class Server:
    """`autograder serve`, on the release in `course`, keeping its files in `out`."""

    def __init__(
        self,
        course,
        out,
        *options,
        releases=("rel",),
        roster="roster.csv",
        command=BIN / "autograder",
    ):
        self.course, self.out, self.results = course, out, out / "herd"
        self.arguments = [*releases, "--out", out, *(["--roster", roster] if roster else [])]
        self.arguments += ["--marker", "first", "--marker", "second", *options]
        self.command = command
        self.port, self.printed, self.process = 0, "", None

    def __enter__(self):
        return self.start()

    def __exit__(self, *raised):
        self.stop()

    def start(self, *options):
        command = [self.command, "serve", "--port", self.port, *self.arguments, *options]
        self.process = subprocess.Popen(
            list(map(str, command)),
            cwd=self.course,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,
        )
        for line in self.process.stdout:
            self.printed += line
            if line.startswith("Serving "):
                self.url = line.split()[-1].rstrip("/")
                self.port = self.port or self.url.rpartition(":")[2]
                return self
        raise AssertionError(self.printed)

    def stop(self, how=signal.SIGTERM, with_its_processes=False):
        if self.process.poll() is None:
            (os.killpg if with_its_processes else os.kill)(self.process.pid, how)
        # This ends only when every process that it started has.
        self.printed += self.process.communicate(timeout=60)[0]

    def link(self, id):
        for path in self.out.glob("*links.csv"):
            with path.open(encoding="utf-8", newline="") as file:
                for row in (row for row in csv.DictReader(file) if row["id"] == id):
                    return row["link"]
        raise LookupError(id)

    def person(self, id):
        return Person(self, id, self.link(id))

    def numbers(self, id):
        release = read_release(self.course / "rel/instructor/release.json")
        return release.variants[release.variant_for(id)].numbers

    def published(self, id, attempts=1):
        """The student's entry in results.json, once it has this many attempts."""

        path = self.results / "results.json"

        def entry():
            data = json.loads(until(path.exists) and path.read_text(encoding="utf-8"))
            own = (s for s in data["submissions"] if s["student"] == id)
            return next((s for s in own if len(s["attempts"]) >= attempts), None)

        return until(entry)


class Person:
    """Signed in by their link, as in a browser."""

    def __init__(self, server, id, link):
        self.server, self.id, self.link = server, id, link
        self.secret, self.http = link.rpartition("/")[2], requests.Session()
        home = self.http.get(link)
        assert home.status_code == 200, text_of(home)
        self.csrf = re.search(r'name="csrf" value="(\w+)"', home.text)[1]

    def get(self, path, **query):
        return self.http.get(self.server.url + path, params=query)

    def reads(self, path="/work/herd/"):
        return text_of(self.get(path))

    def post(self, path, files=None, **form):
        return self.http.post(self.server.url + path, {"csrf": self.csrf, **form}, files=files)

    def api(self, route, secret=None, **options):
        headers = {"Authorization": f"Bearer {secret or self.secret}"}
        return requests.post(f"{self.server.url}/api/{route}", headers=headers, **options)

    def work(self, **changes):
        return fill(self.get("/work/herd/handout").text, RIGHT | changes)

    def hand_in(self, content, name="herd.ipynb"):
        return self.post("/work/herd/hand-in", files={"file": (name, content)})

    def graded(self):
        """Their page, once nothing of theirs waits."""
        return until(lambda: "Waiting to be graded" not in (page := self.reads()) and page)

    def code(self):
        return re.search(
            r'connect\("(.*?)"\)', html.unescape(self.post("/work/herd/connect").text)
        )[1]

    def key(self):
        return self.api("connect", self.code().rpartition("/")[2]).json()["key"]

    def check(self, key, *asked, **answers):
        release = json.loads((self.server.course / "rel/instructor/release.json").read_text())
        sent = {"release": release["release"], "id": self.id, "answers": answers, "asked": asked}
        return self.api("herd/check", key, json=sent)

    def marking(self, route, body=None, **query):
        address, headers = f"{self.server.url}/mark/herd/{route}", {"X-CSRF-Token": self.csrf}
        if body is None:
            return self.http.get(address, params=query)
        return self.http.post(address, params=query, json=body, headers=headers)

    def give(self, student, part, score, comment="By hand."):
        seen = self.marking("answer", part=part, student=student).json()
        mark = {"part": part, "students": [student], "score": score, "comment": comment}
        return self.marking("mark", mark | {name: seen[name] for name in ("digest", "seen")})
