"""A real server and the mock LMS. The herd has 6 automatic points, and 4 for its written part."""

import contextlib
import time

import jwt
import pytest
import requests
from playwright.sync_api import sync_playwright
from werkzeug.middleware.http_proxy import ProxyMiddleware

from tests.browser import CHROMIUM, QUIET, check_layout, needs_chromium
from tests.serving.mock_lms import (
    ASSISTANT,
    CANVAS,
    CLAIM,
    CLIENT,
    GRADES,
    ISSUER,
    LEARNER,
    ROSTER,
    TEACHER,
    TEST_USER,
    VOCABULARY,
    MockLms,
    new_key,
    on_loopback,
)
from tests.serving.served import Server, text_of, until
from tests.support import cli, write

ELSEWHERE = {f"{CLAIM}context": {"id": "course-2", "title": "Herds <b>101</b>"}}
NO_ROSTER = {ROSTER: None}  # So that no reading of it runs on into the next test.


@pytest.fixture(scope="module")
def lms():
    mock = MockLms()
    with on_loopback(mock.app) as port:
        mock.url = f"http://localhost:{port}"  # For a browser, another site than 127.0.0.1.
        yield mock


@pytest.fixture(scope="module")
def unapproved(herd, lms, tmp_path_factory):
    folder = write(tmp_path_factory.mktemp("lti"), {"lti.yaml": lms.settings()})
    with Server(herd, folder / "out", "--lti", folder / "lti.yaml") as running:
        lms.tool, lms.tool_keys = running.url, f"{running.url}/lti/jwks"
        lms.enrol("teacher", TEACHER, name="Teacher T")
        lms.enrol("stays")
        yield running
    assert "failed" not in running.printed and "Traceback" not in running.printed
    kept = b"".join(path.read_bytes() for path in running.out.glob("server.sqlite*"))
    assert not [token for token in lms.tokens if token.encode() in kept + running.printed.encode()]


@pytest.fixture(scope="module")
def server(unapproved, lms):
    unapproved.instructor = unapproved.person("instructor")
    lms.launch(unapproved, "teacher")
    assert unapproved.instructor.post("/lti/course", course="course-1").ok
    return unapproved


def is_signed_in(visitor):
    return visitor.get("/").status_code != 401


def test_only_the_approved_course_gets_in_and_an_approval_can_be_undone(unapproved, lms):
    server, instructor = unapproved, unapproved.person("instructor")
    early, teacher = lms.launch(server, "stays"), lms.launch(server, "teacher", ELSEWHERE)
    assert "not yet connected" in text_of(early.landing) and "course-2" in text_of(teacher.landing)
    assert not is_signed_in(early) and not is_signed_in(teacher)
    assert "Herds <b>101</b>, opened by Teacher T" in instructor.reads("/lti")
    assert instructor.post("/lti/course", course="course-1").status_code == 409
    instructor.post("/lti/course", course="course-2")
    teacher = lms.launch(server, "teacher", ELSEWHERE | NO_ROSTER)
    assert teacher.landing.url.endswith("/teach/herd/")
    for sub in ("teacher", "stays"):
        other = lms.launch(server, sub)
        assert "another course" in text_of(other.landing) and not is_signed_in(other)
    assert teacher.post("/lti/disconnect").status_code == 403
    assert instructor.post("/lti/disconnect").ok and not is_signed_in(teacher)
    assert (server.out / "lti-key.pem").stat().st_mode & 0o777 == 0o600
    assert set(requests.get(lms.tool_keys).json()["keys"][0]) == {*"kty n e kid alg use".split()}


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"exp": 1_700_000_000}, "has expired"),
        ({"exp": None}, "no exp"),
        ({"iat": 4_000_000_000}, "in the future"),
        ({"iss": ISSUER[:-1]}, "issuer"),
        ({"aud": "10"}, "audience"),
        ({"aud": [CLIENT, "other"], "azp": CLIENT}, "audience"),
        ({"azp": "other"}, "another tool"),
        ({"nonce": "other"}, "another login"),
        ({"sub": None}, "no sub"),
        ({"sub": ""}, "no sub"),
        ({f"{CLAIM}deployment_id": "2"}, "deployment"),
        ({f"{CLAIM}version": "1.1"}, "version"),
        ({f"{CLAIM}message_type": "LtiDeepLinkingRequest"}, "message type"),
        ({f"{CLAIM}target_link_uri": "https://other.invalid/lti/launch"}, "target link"),
        ({f"{CLAIM}target_link_uri": None}, "target link"),
        ({f"{CLAIM}resource_link": "link-1"}, "no link"),
        ({f"{CLAIM}context": None}, "no course"),
        ({f"{CLAIM}roles": TEACHER}, "no roles"),
        ({f"{CLAIM}custom": {"assignment": "flock"}}, "make it name herd"),
    ],
)
def test_a_faulty_launch_is_refused_with_its_cause(server, lms, changes, said):
    visitor = lms.launch(server, "stays", changes)
    assert said in text_of(visitor.landing) and not is_signed_in(visitor)


def test_a_launch_needs_the_lms_signature_and_this_servers_address(server, lms):
    first = {"kid": "first"}
    for sign, said in [
        (lambda claims: jwt.encode(claims, None, "none", first), "RS256"),
        (lambda claims: jwt.encode(claims, "k" * 32, "HS256", first), "RS256"),
        (lambda claims: jwt.encode(claims, new_key(), "RS256", first), "signature"),
        (lambda claims: "a.b.c", "cannot be read"),
    ]:
        visitor = lms.launch(server, "stays", sign=sign)
        assert said in text_of(visitor.landing) and not is_signed_in(visitor)
    for rest, status in [("/work/herd/", 200), ("/course-b/lti/launch", 401), ("0/", 401)]:
        target = {f"{CLAIM}target_link_uri": server.url + rest}
        assert lms.launch(server, "stays", target).landing.status_code == status
    ahead = {"iat": int(time.time()) + 10, "nbf": int(time.time()) + 10, "aud": [CLIENT]}
    assert lms.launch(server, "stays", ahead).landing.url.endswith("/work/herd/")


def test_a_launch_works_once_and_only_in_the_browser_that_began_it(server, lms):
    own, other, address = requests.Session(), requests.Session(), f"{server.url}/lti/launch"
    form = lms.form(own, "stays")
    assert own.post(address, form).ok
    assert "has been used" in text_of(own.post(address, form))
    assert "another login" in text_of(
        own.post(address, form | {"state": lms.form(own, "stays")["state"]})
    )
    lms.form(other, "stays")
    for browser in (other, requests):
        assert "another browser" in text_of(browser.post(address, lms.form(own, "stays")))
    login = f"{server.url}/lti/login"
    for wrong in ({"iss": "https://other.invalid"}, {"client_id": "10"}, {"login_hint": ""}):
        assert own.post(login, {"iss": ISSUER, "login_hint": "stays"} | wrong).status_code == 401
    no_cookie = requests.get(login, {"iss": ISSUER, "login_hint": "stays", "tried": "cookie"})
    assert "Open in a new tab" in text_of(no_cookie)


def test_a_new_key_is_fetched_but_not_for_each_unknown_one(server, lms):
    assert lms.launch(server, "stays").landing.ok
    withdrawn, lms.keys = lms.keys["first"], {"second": new_key()}
    assert lms.launch(server, "stays").landing.ok
    before = lms.key_fetches
    for _ in range(15):
        old = lms.launch(
            server, "stays", sign=lambda c: jwt.encode(c, withdrawn, "RS256", {"kid": "first"})
        )
        assert "not one of the LMS's" in text_of(old.landing)
    assert lms.key_fetches - before < 15 and lms.launch(server, "stays").landing.ok


def test_roles_are_the_courses_and_follow_each_launch(server, lms):
    def landing(*roles):
        lms.enrol("changes", *roles, name="Teacher T")
        return lms.launch(server, "changes", NO_ROSTER)

    assert "Teacher T (LMS)" in text_of(lms.launch(server, "teacher", NO_ROSTER).landing)
    teacher = landing(TEACHER)
    assert teacher.get("/lti").ok and "Teacher T (LMS)-2" in text_of(teacher.landing)
    marker = landing(TEACHER, ASSISTANT)
    assert marker.get("/mark/herd/").ok and teacher.get("/lti").status_code == 403
    student = landing(LEARNER, f"{VOCABULARY}institution/person#Instructor")
    assert student.get("/mark/herd/").status_code == 403 and not is_signed_in(marker)
    assert "test student" in text_of(landing(LEARNER, TEST_USER).landing)
    assert not is_signed_in(student)
    assert not is_signed_in(landing(f"{VOCABULARY}system/person#Administrator"))


def test_the_roster_is_followed_only_when_all_of_it_was_read(server, lms):
    instructor = server.instructor
    lms.enrol("leaves", "Learner", name="Student <i>L</i>", email="l@example.edu")
    lms.enrol("rostered", lis_person_sourcedid="S20")
    lms.enrol("test", LEARNER, TEST_USER, name="Test Student")
    lms.launch(server, "teacher")
    until(lambda: "l@example.edu, Student <i>L</i>" in instructor.reads("/lti"))
    assert "Test Student" not in instructor.reads("/people")
    leaver, rostered = lms.launch(server, "leaves"), lms.launch(server, "rostered")
    assert "Student S20 (s20)" in text_of(rostered.landing)
    lms.members["leaves"]["status"] = "Inactive"
    del lms.members["rostered"]
    called = []
    with on_loopback(lambda *request: called.append(request)) as port:
        other = f"http://127.0.0.1:{port}/"
        for lms.broken_page, said in [
            (("", 500), "HTTP 500"),
            ("<html>", "cannot be read"),
            ({"members": [{"roles": []}]}, "no id"),
            ({"members": [], "context": {"id": "course-2"}}, "another course"),
            (("", 307, {"Location": other}), "not followed"),
            (({"members": []}, {"Link": f'<{other}>; rel="next"'}), "not registered"),
            (({"members": []}, {"Link": '</members?page=1>; rel="next"'}), "never end"),
        ]:
            assert said in text_of(instructor.post("/lti/roster")) and is_signed_in(leaver)
    lms.broken_page, members, lms.members = None, lms.members, {}
    assert "lists no student" in text_of(instructor.post("/lti/roster")) and not called
    lms.members = members
    page = text_of(instructor.post("/lti/roster"))
    assert not is_signed_in(leaver) and is_signed_in(rostered)
    assert "s20" in page.partition("not known in the LMS")[2]
    del lms.members["leaves"]["status"]
    assert "(l@example.edu)" in text_of(lms.launch(server, "leaves").landing)


@pytest.fixture(scope="module")
def marked(server, lms):
    """a has 10, b has 7, c waits for a marker, d has an extension, e handed nothing in."""
    people = {}
    for number, sub in enumerate("abcde", 1):
        lms.enrol(sub, lis_person_sourcedid=f"s0{number}")
        people[sub] = lms.launch(server, sub)
    people["by link"] = server.person("s06")
    for sub, student in people.items():
        if sub != "e":
            student.hand_in(student.work(why=f"The grass runs out for {sub}."))
    marker = server.person("first")
    for id, points in {"s01": 4, "s02": 1, "s04": 2, "s06": 2}.items():
        server.published(id)
        assert marker.give(id, "why", points).ok
    server.published("s03")
    server.instructor.post("/teach/herd/dates", due="2099-01-01 12:00 UTC")
    server.instructor.post("/teach/herd/extension", student=7, until="2")
    assert "s04, Student S04: " in server.instructor.reads("/teach/herd/")
    return marker


def cells(lms, column="made-0"):
    return {sub: score for (own, sub), score in lms.gradebook.copy().items() if own == column}


def test_scores_go_when_final_and_again_when_changed_and_survive_faults(server, lms, marked):
    instructor = server.instructor
    assert "once the marks are released" in instructor.reads("/teach/herd/") and not lms.posted
    lms.replies.update(a=[("", 429), "lost"], b=[({"error": "<b>no</b> student"}, 422)])
    instructor.post("/teach/herd/release", released="yes")
    summary = "1 score sent to the LMS, 3 held back, 1 failed."
    until(lambda: summary in instructor.reads("/teach/herd/"))
    assert cells(lms) == {"a": (10, 10)} and len(lms.posted["b"]) == 1
    assert [(c["resourceLinkId"], c["scoreMaximum"]) for c in lms.columns] == [("link-1", 10)]
    stamps = [score["timestamp"][:19] for score in lms.posted["a"]]
    assert stamps == sorted(set(stamps)) and len(stamps) == 3
    page = instructor.reads("/lti")
    for said in (
        '(HTTP 422). It said: {"error":"<b>no</b> student"}s02',
        "review 1(e).s03",
        "not ended.s04",
        "this student.s06",
    ):
        assert said in page

    lms.tokens.clear()  # as when the LMS ends a token early
    instructor.post("/lti/scores/herd/again")
    marked.give("s03", "why", 0)
    marked.give("s01", "why", 2.5)
    instructor.post("/teach/herd/extension", student=7, until="")
    until(lambda: cells(lms) == {"a": (8.5, 10), "b": (7, 10), "c": (6, 10), "d": (8, 10)})
    assert len(lms.attempts["made-0", "a"]) == 1
    assert [s[CANVAS]["prioritize_non_tool_grade"] for s in lms.posted["a"]] == [True] * 3 + [False]

    second = {f"{CLAIM}resource_link": {"id": "link-2", "title": "Copy"}}
    lms.launch(server, "a", second | {GRADES: {"lineitem": f"{lms.url}/columns/copy?type_id=3"}})
    assert "several columns" in instructor.reads("/teach/herd/") and not cells(lms, "copy")
    lms.gradebook["copy", "d"] = "typed in the LMS"
    instructor.post("/lti/scores/herd/column", link="link-2")
    until(lambda: "4 scores sent" in instructor.reads("/lti"))
    assert cells(lms, "copy") == cells(lms) | {"d": "typed in the LMS"}
    instructor.post("/lti/scores/herd/column", link="link-1")

    lms.replies["b"] = [("", 503)] * 50
    marked.give("s02", "why", 3)
    until(lambda: "Being tried again: 1" in instructor.reads("/lti"))
    server.stop(9, with_its_processes=True)
    before, lms.replies["b"] = {sub: len(lms.posted[sub]) for sub in "acd"}, []
    server.start()
    until(lambda: cells(lms)["b"] == (9, 10))
    assert before == {sub: len(lms.posted[sub]) for sub in "acd"}
    cli("adjust", server.results, "after_two", "--drop")
    until(lambda: cells(lms) == {"a": (6.5, 8), "b": (7, 8), "c": (4, 8), "d": (6, 8)})

    whole = cells(lms)
    del lms.gradebook["made-0", "a"]
    assert lms.launch(server, "a", {f"{CLAIM}roles": []}).landing.status_code == 403
    lms.launch(server, "a")
    until(lambda: cells(lms) == whole)
    del lms.gradebook["made-0", "c"]
    instructor.post("/lti/scores/herd/again", all="yes")
    until(lambda: cells(lms) == whole)


@contextlib.contextmanager
def behind_https(server, lms):
    """The same course, at an address whose certificate nobody has signed."""
    proxy = ProxyMiddleware(None, {"/": {"target": server.url, "host": None}})
    proxy.targets["/"] = proxy.targets.pop("//")  # It takes no empty prefix.
    with on_loopback(proxy, ssl_context="adhoc") as port:
        server.stop()
        lms.tool = server.start("--url", f"https://127.0.0.1:{port}").url
        yield


@needs_chromium
def test_a_launch_in_another_sites_frame_with_third_party_cookies_blocked(server, lms):
    """It is last, since it moves the server."""
    lms.enrol("framed", name="Student F")
    arguments = [*QUIET, "--test-third-party-cookie-phaseout"]
    with behind_https(server, lms), sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM or "chromium", args=arguments)
        page = browser.new_page(ignore_https_errors=True, viewport={"width": 390, "height": 800})
        page.goto(f"{lms.url}/course/framed")
        frame = page.frame_locator("iframe")
        frame.get_by_text("Download your notebook").wait_for()
        frame.get_by_text("All assignments").click()
        frame.get_by_text("Nothing is handed in").wait_for()
        page.goto(server.link("instructor"))
        page.get_by_text("The LMS").click()
        page.get_by_text("Addresses for the LMS").wait_for()
        check_layout(page, 390)
        page.goto(f"{server.url}/lti/login?iss={ISSUER}&login_hint=framed&tried=cookie")
        check_layout(page, 390)
        with page.expect_popup() as opened:
            page.get_by_text("Open in a new tab").click()
        opened.value.get_by_text("Student F").wait_for()  # and no longer the instructor
        page.goto(server.link("s09"))
        assert "Student S09" in page.inner_text("nav")
