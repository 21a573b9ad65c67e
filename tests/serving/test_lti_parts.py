"""LTI's rules that need no running server."""

import dataclasses
import socket
import time
from types import SimpleNamespace
from urllib.parse import parse_qs, urlsplit

import pytest

from autograder.core.errors import UsageError
from autograder.lti import calls, logins, outbox
from autograder.lti.binding import Binding
from autograder.lti.launches import Launch
from autograder.lti.links import Links
from autograder.lti.members import Member, member_from, role_from
from autograder.lti.people import People
from autograder.lti.registration import read_registration
from autograder.lti.tally import Score, _why_not_final
from autograder.rosters.roster import Roster
from autograder.serving.accounts import Accounts
from autograder.serving.database import ServerDatabase
from autograder.serving.refusals import Refusal
from tests.serving.mock_lms import ASSISTANT, LEARNER, TEACHER, VOCABULARY
from tests.support import write

SETTINGS = """\
issuer: https://lms.invalid
client_id: 007
deployment_ids: 1e5
auth_url: https://sso.lms.invalid/auth
token_url: https://sso.lms.invalid/token
keys_url: https://sso.lms.invalid/keys
sites: https://school.lms.invalid:443/courses
"""
ROSTER = "id,name,email\ns_1,Student A,a@example.edu\ns2,Student B,b@example.edu\n"


def registration(folder, text=SETTINGS, url="https://tool.invalid"):
    return read_registration(write(folder, {"lti.yaml": text}) / "lti.yaml", url)


@pytest.fixture
def database(tmp_path):
    opened = ServerDatabase(tmp_path)
    Accounts(opened).enrol(Roster(write(tmp_path, {"roster.csv": ROSTER}) / "roster.csv"))
    yield opened
    opened.close()


def student(sub, sourced_id=None, **about):
    return member_from(sub, [LEARNER], sourced_id, about)


def test_ids_stay_as_written_and_only_the_lms_own_addresses_are_its(tmp_path):
    lms = registration(tmp_path)
    assert (lms.client_id, lms.deployment_ids) == ("007", ["1e5"])
    assert "https://school.lms.invalid" in lms.framers and lms.owns(
        "https://School.lms.invalid/a?b"
    )
    for rest in (".other.invalid/", "@other.invalid/", "\\@other.invalid/", ":8443/"):
        assert not lms.owns(f"https://school.lms.invalid{rest}")
    assert not lms.owns("http://school.lms.invalid/")
    with pytest.raises(UsageError, match="https --url"):
        registration(tmp_path, url="http://tool.invalid")


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("client_id", "clientid", "line 2: 'clientid' is not a setting.*client_id"),
        ("client_id: 007\n", "", "'client_id' is missing"),
        ("007", "", "line 2: 'client_id' must be text"),
        ("https://sso.lms.invalid/keys", "http://sso.lms.invalid", "line 6: 'keys_url'.*https"),
        (SETTINGS, "", "not a list of settings"),
    ],
)
def test_a_wrong_file_is_named_with_its_line(tmp_path, old, new, said):
    with pytest.raises(UsageError, match=said):
        registration(tmp_path, SETTINGS.replace(old, new))


def test_only_course_roles_count():
    for roles, role in [
        ([TEACHER, LEARNER], "instructor"),
        ([TEACHER, ASSISTANT], "marker"),
        ([ASSISTANT], "marker"),
        ([ASSISTANT, LEARNER], "student"),
        (["Learner"], "student"),
        ([f"{VOCABULARY}institution/person#Instructor", {}], ""),
        ([f"{VOCABULARY}membership#Mentor", f"{VOCABULARY}membership#ContentDeveloper"], ""),
    ]:
        assert role_from(roles) == role


def test_logins_expire_and_are_bounded(tmp_path, monkeypatch):
    monkeypatch.setattr(logins, "_MOST", 2)
    begun = logins.Logins(registration(tmp_path), "https://tool.invalid/lti/launch")
    first, second, third = (
        parse_qs(urlsplit(begun.begin({}, "cookie")).query)["state"][0] for _ in range(3)
    )
    with pytest.raises(Refusal, match="too old"):
        begun.end(first, "cookie")
    assert begun.end(second, "cookie")
    monkeypatch.setattr(logins, "time", SimpleNamespace(monotonic=lambda: time.monotonic() + 601))
    with pytest.raises(Refusal, match="too old"):
        begun.end(third, "cookie")


def test_a_silent_lms_is_a_fault_that_may_pass(tmp_path, monkeypatch):
    monkeypatch.setattr(calls, "_WAIT_SECONDS", 0.05)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        url = f"http://127.0.0.1:{silent.getsockname()[1]}"
        lms = registration(tmp_path, SETTINGS.replace("https://sso.lms.invalid", url))
        with pytest.raises(calls.LmsFault, match="did not answer") as raised:
            calls.call(lms, "GET", url)
    assert raised.value.is_transient


def test_a_row_is_joined_only_by_an_exact_id_that_is_nobody_elses(database):
    people = People(database, "issuer")
    strangers = [
        student("namesake", name="Student A"),
        student("near", "s 1"),
        student("no address", email="s2"),
        student("both", "s_1", email="b@example.edu"),
        student("unfilled", "$Person.sourcedId"),
    ]
    ids = [people.admit(member).id for member in strangers]
    assert len(set(ids)) == 5 and all(id.startswith("lms-") for id in ids)
    assert people.admit(student("a", email="A@example.edu")).id == "s_1"
    second = people.admit(student("also a", "s_1"))
    assert "s_1" not in second.ids and "someone else" in people.tie_of(second.number).doubt
    assert people.admit(student("a", "s2")).id == "s_1"
    assert People(database, "another issuer").admit(student("a")).id != "s_1"
    people.follow([student("one", "s2"), student("two", email="b@example.edu")], time.time(), ())
    assert people.tie_of(2) is None


def test_a_listing_closes_no_newcomer_and_opens_nobody_whom_the_instructor_removed(database):
    people, accounts = People(database, "issuer"), Accounts(database)
    assistant = Member("assistant", "marker", "Marker M")
    accounts.save(dataclasses.replace(people.admit(assistant), is_active=False))
    admin, _ = people.admit(Member("admin", "instructor", "Admin")), people.admit(student("x", "x"))
    began = time.time()
    people.admit(student("late", "late"))
    people.follow([assistant], began, {admin.number})
    active = accounts.all("student", "marker", "instructor")
    assert [account.id for account in active] == ["s_1", "s2", "Admin (LMS)", "late"]


def test_a_later_roster_takes_over_an_account_from_the_lms(database, tmp_path):
    early = People(database, "issuer").admit(student("c", email="c@example.edu"))
    write(tmp_path, {"roster.csv": f"{ROSTER}s3,Student C,c@example.edu\n"})
    later = Accounts(database).enrol(Roster(tmp_path / "roster.csv"))[-1]
    assert (later.number, later.id) == (early.number, "c@example.edu")


def test_a_file_that_names_another_course_outdates_the_binding(database, tmp_path):
    Binding(database, registration(tmp_path)).bind("one")
    for text, is_outdated in [
        (SETTINGS + "course_id: one", False),
        (SETTINGS + "course_id: two", True),
        (SETTINGS.replace("issuer: https://", "issuer: https://beta."), True),
    ]:
        assert Binding(database, registration(tmp_path, text)).is_outdated == is_outdated


def test_only_an_instructors_launch_gives_a_column_to_another_assignment(database):
    def launch(role, name, link="link"):
        return Launch(Member("sub", role), "course", "", link, "", name, f"{link}/column", "", "")

    assert Links(database, ["herd"]).note(launch("student", "")) == "herd"
    with pytest.raises(Refusal, match="'herd', which is not served"):
        Links(database, ["flock"]).note(launch("student", ""))
    links = Links(database, ["herd", "flock"])
    assert links.note(launch("student", "", "menu")) == ""
    assert links.note(launch("student", "flock")) == "flock"
    assert not links.for_scores("herd")[0] and not links.for_scores("flock")[0]
    links.note(launch("instructor", "flock"))
    assert links.for_scores("flock")[0].line_item == "link/column"


def test_retries_slow_down_and_end_and_a_doubtful_score_is_put_right():
    seven, nine = Score("herd", 7, 10, ""), Score("herd", 9, 10, "")
    busy, last, stamps = calls.LmsFault("Busy.", is_transient=True), None, []
    for _ in range(20):
        assert not last or last.state == "trying"
        last = outbox.next_try(seven, last).failed(busy)
        stamps.append(last.stamp)
    assert last.state == "failed" and stamps == sorted(set(stamps))
    assert [outbox.backoff(n) for n in (1, 2, 5, 19)] == [1, 2, 16, 3600]
    sent = outbox.next_try(seven, None).succeeded()
    lost = outbox.next_try(nine, sent).failed(calls.LmsFault("Busy.", True, wait=3000))
    assert not outbox.is_due(seven, sent) and not outbox.is_due(nine, lost)
    assert outbox.is_due(seven, lost)


@pytest.mark.parametrize(
    ("latest", "of_part", "warnings", "said"),
    [
        ("waiting", {}, [], "waiting to be graded"),
        ("error", {}, [], "grader failed"),
        ("graded", {}, ["It was matched by name."], "--match"),
        ("graded", {"review": "A doubt."}, [], "review 1(a)"),
        ("graded", {"stale": "The answer has changed."}, [], "review 1(a)"),
        ("graded", {"asked": "Why?"}, [], ""),
    ],
)
def test_a_mark_in_doubt_is_held_back(latest, of_part, warnings, said):
    part = {"label": "1(a)", "is_open": False, "review": None, "stale": None} | of_part
    now = SimpleNamespace(
        attempts=[SimpleNamespace(status="graded"), SimpleNamespace(status=latest)],
        result=SimpleNamespace(parts=[SimpleNamespace(**part)], max_score=10),
    )
    cause = _why_not_final(
        now, SimpleNamespace(picked="", warnings=warnings, is_matched_by_hand=False)
    )
    assert said in cause and bool(cause) == bool(said)
