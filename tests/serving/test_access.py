"""Every route, as every role. What each may reach is written here, apart from the code."""

import contextlib
import re

import pytest
import requests

from autograder.serving.site import ServeOptions, Site
from autograder.web.app import course_app
from tests.serving.served import GAIN, Server, text_of

ROLES = "signed out, student, other student, marker, instructor, link, key, code".split(", ")
STUDENTS, STAFF = {"student", "other student"}, {"marker", "instructor"}
# By the start of its rule: who gets past the door. `link`, `key` and `code` send a student's.
MAY = {
    "/link/": set(),  # The secret in its address is wrong here.
    "/work/<assignment>/files/": {"student"},
    "/work/": STUDENTS,
    "/mark/": STAFF,
    "/teach/": {"instructor"},
    "/people": {"instructor"},
    "/lti/jwks": set(ROLES),
    "/lti/l": set(ROLES),  # The login and the launch guard themselves, as test_lti.py shows.
    "/lti": {"instructor"},
    "/api/connect": {"code"},
    "/api/<assignment>/check": {"key"},
    "/api/": {"link"},
    "/new-link": STUDENTS | STAFF,
    "/sign-out": STUDENTS | STAFF,
}
SECRET_WORDS = ["pasture is finite", "70123", "Names a limit", "only_the_gain"]


@pytest.fixture(scope="module")
def rules(herd, tmp_path_factory):
    options = ServeOptions(releases=[str(herd / "rel")], out=tmp_path_factory.mktemp("routes"))
    with contextlib.ExitStack() as stack:
        return list(
            course_app(Site(options, "http://127.0.0.1", stack), stack).url_map.iter_rules()
        )


@pytest.fixture(scope="module")
def receipt(server):
    student = server.person("s01")
    work = student.work(**GAIN, why="A private thought.")
    number = student.api("herd/hand-in", data=work.encode()).json()["receipt"]
    server.published("s01")
    return number


def addresses(rule, receipt):
    choices = re.search(r"<any\((.*?)\):name>", rule.rule)
    values = {"assignment": "herd", "int:number": receipt, "path:name": "grades.csv", "name": "why"}
    if rule.rule.startswith("/teach/"):
        values["int:number"] = 4  # the first student's account
    for name in re.findall(r"[\w-]+", choices[1]) if choices else [""]:
        path = rule.rule.replace(choices[0], name) if choices else rule.rule
        yield re.sub(r"<(.*?)>", lambda match: str(values.get(match[1], "x")), path)


def allowed(rule):
    return next((who for start, who in MAY.items() if rule.startswith(start)), None)


def test_every_route_as_every_role(server, rules, receipt):
    ids = {"student": "s01", "other student": "s02", "marker": "first", "instructor": "instructor"}
    people = {role: server.person(id) for role, id in ids.items()}
    key, tried = people["student"].key(), 0
    # These two end a session or its link, so they come last.
    for rule in sorted(
        rules, key=lambda rule: (rule.rule == "/sign-out", rule.rule == "/new-link")
    ):
        who = STUDENTS | STAFF if rule.rule == "/" else allowed(rule.rule)
        assert who is not None, f"{rule} is new: say here who may reach it"
        method = "POST" if "POST" in rule.methods else "GET"
        for path, role in ((p, r) for p in addresses(rule, receipt) for r in ROLES[::-1]):
            person, headers = people.get(role), {}
            if role == "code":
                is_last = rule.rule == "/sign-out"
                headers["Authorization"] = (
                    f"Bearer {is_last or people['student'].code().split('/')[-1]}"
                )
            elif role in ("link", "key"):
                headers["Authorization"] = (
                    f"Bearer {key if role == 'key' else people['student'].secret}"
                )
            http = person.http if person else requests
            if person and method == "POST" and role in who and "signed out" not in who:
                forged = http.post(
                    server.url + path,
                    {"csrf": people["student" if role != "student" else "marker"].csrf},
                )
                assert forged.status_code == http.post(server.url + path).status_code == 403, path
            headers |= {"X-CSRF-Token": person.csrf} if person else {}
            reply = http.request(method, server.url + path, headers=headers, allow_redirects=False)
            tried += 1
            if role in who:
                assert reply.status_code in (200, 303, 400, 404, 409), (path, role, reply.text)
            else:
                hidden = rule.rule.startswith("/work/<assignment>/files/") and role in STUDENTS
                assert reply.status_code in ((404,) if hidden else (401, 403)), (path, role)
            assert reply.headers["Cache-Control"] == "no-store"
            if role not in STAFF:
                assert not [word for word in SECRET_WORDS if word in reply.text], (path, role)
            if role in ("other student", "signed out"):
                assert "private thought" not in reply.text and "Student S01" not in reply.text
    assert tried > 40 * len(ROLES)
    assert all(person.get("/").status_code == 401 for person in people.values())


def test_a_route_that_names_no_role_is_closed(herd, tmp_path):
    with contextlib.ExitStack() as stack:
        site = Site(
            ServeOptions(releases=[str(herd / "rel")], out=tmp_path), "http://localhost", stack
        )
        app = course_app(site, stack)
        app.add_url_rule("/forgotten", "forgotten", lambda: "open")
        assert app.test_client().get("/forgotten").status_code == 403


def test_no_secret_is_stored_or_printed_and_released_feedback_is_ones_own(herd, tmp_path):
    with Server(herd, tmp_path / "out", "--verbose") as server:
        own, other, instructor = map(server.person, ("s01", "s02", "instructor"))
        own.hand_in(own.work(**GAIN, why="A private thought."))
        assert "Score" not in own.graded() and own.get("/work/herd/feedback").status_code == 404
        instructor.post("/teach/herd/release", released="yes")
        feedback, numbers = text_of(own.get("/work/herd/feedback")), server.numbers("s01")
        assert "A private thought." in feedback and "This is the gain" in feedback
        assert f"{numbers['start'] * numbers['factor']:.5g}" not in feedback
        assert not [word for word in SECRET_WORDS[:2] if word in feedback]
        assert other.get("/work/herd/feedback", student="s01").status_code == 404
        for name in (
            "../server.sqlite",
            "..%2Flinks.csv",
            "results.sqlite",
            "feedback/../../links.csv",
        ):
            assert instructor.get(f"/teach/herd/files/{name}").status_code == 404
        secrets = [own.secret, instructor.secret, own.key(), own.code().split("/")[-1]]
        secrets += own.http.cookies.values()
        pages = own.get("/").text + own.get("/work/herd/").text + instructor.get("/people").text
        assert not [secret for secret in secrets if secret in pages]
    files = [path for path in server.out.rglob("*") if path.is_file() and "links" not in path.name]
    stored = b"".join(path.read_bytes() for path in files) + server.printed.encode()
    assert len(secrets) == 5 and not [secret for secret in secrets if secret.encode() in stored]
    assert {(server.out / name).stat().st_mode & 0o077 for name in (".", "links.csv")} == {0}
