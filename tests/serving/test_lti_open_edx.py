"""A real server and Open edX's own platform code, whose column is out of 20."""

import html
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest
import requests

from tests.serving.mock_lms import Visitor
from tests.serving.served import Server, text_of, until
from tests.support import write


class OpenEdx:
    def __init__(self, url, server):
        self.url, self.server = url, server

    def set_up(self, grades="programmatic", **others):
        query = {"tool": self.server.url, "grades": grades, **others}
        assert requests.get(f"{self.url}/set-up", query).ok

    def state(self, name):
        return requests.get(f"{self.url}/state").json()[name]

    def form(self, http, person):
        """The one that its launch page posts."""
        page = http.get(f"{self.url}/start/{person}").text
        fields = re.findall(r'name="(state|id_token)" value="(.*?)"', page)
        return re.search(r'action="(.*?)"', page)[1], {k: html.unescape(v) for k, v in fields}

    def launch(self, person):
        http = requests.Session()
        return Visitor(self.server, http, http.post(*self.form(http, person)))


@pytest.fixture(scope="module")
def edx(herd, tmp_path_factory):
    folder = tmp_path_factory.mktemp("edx")
    command = [sys.executable, Path(__file__).with_name("open_edx.py"), folder]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            settings = process.stdout.readline()
            assert settings, "Open edX's code did not start"
            roster = "id,name,email\ns01,Student A,p3@example.edu\ns02,Student B,p130@example.edu\n"
            write(folder, {"lti.yaml": settings, "roster.csv": roster})
            options = folder / "out", "--lti", folder / "lti.yaml"
            with Server(herd, *options, roster=folder / "roster.csv") as server:
                platform = OpenEdx(json.loads(settings)["issuer"], server)
                platform.set_up()
                yield platform
        finally:
            process.terminate()
    assert "failed" not in server.printed and "Traceback" not in server.printed


def test_launch_roster_and_scores(edx):
    teacher = edx.launch(1)
    assert teacher.landing.url.endswith("/teach/herd/")
    until(lambda: "The LMS lists 129 students." in teacher.reads("/lti"))
    assert edx.state("roster_pages") == 2
    assert "joined to no row of your roster: 127" in teacher.reads("/lti")

    # Their launches have no name or email, so only the roster can have joined them.
    first, last, moderator = edx.launch(3), edx.launch(130), edx.launch(2)
    assert "Student A (s01)" in text_of(first.landing) and "(s02)" in text_of(last.landing)
    assert moderator.landing.url.endswith("/work/herd/")
    assert moderator.get("/mark/herd/").status_code == 403
    first.hand_in(first.work())
    last.hand_in(last.work(trend="trend = 'declining'", why="Wolves come."))
    for id, points in {"s01": 4, "s02": 0}.items():
        edx.server.published(id)
        assert teacher.give(id, "why", points).ok
    teacher.post("/teach/herd/release", released="yes")
    until(lambda: edx.state("gradebook") == {"sub-3": 20, "sub-130": 10})

    edx.set_up("declarative")  # Its launches now name the column, as they do by default.
    assert edx.launch(3).landing.ok
    teacher.give("s02", "why", 2.5)
    until(lambda: edx.state("gradebook") == {"sub-3": 20, "sub-130": 15})
    until(lambda: "2 scores sent to the LMS." in teacher.reads("/teach/herd/"))


def test_a_replayed_expired_or_misaddressed_launch_is_refused(edx):
    http = requests.Session()
    form = edx.form(http, 4)
    assert http.post(*form).ok and "has been used" in text_of(http.post(*form))
    for wrong, said in [
        ({"target": "https://other.invalid/"}, "target"),
        ({"slow": 7200}, "expired"),
    ]:
        edx.set_up(**wrong)
        visitor = edx.launch(4)
        edx.set_up()
        assert said in text_of(visitor.landing) and visitor.get("/").status_code == 401
