"""Markers and the instructor on one server, beside the commands that work on its results."""

import json
import shutil
import sys
from datetime import datetime, timedelta, timezone

import pytest

from examples.synthetic import fill
from tests.serving.served import FILES, GAIN, RIGHT, Server, text_of, until
from tests.support import cli, outcomes, parts, read_results, run, write


def in_days(days):
    return f"{datetime.now(timezone.utc) + timedelta(days=days):%Y-%m-%d %H:%M} UTC"


@pytest.fixture(scope="module")
def handed_in(server):
    for number, id in enumerate(["s01", "s02", "s03", "s04"]):
        student = server.person(id)
        student.hand_in(student.work(why=f"Reason number {number}.", **GAIN if number else {}))
    return [server.published(id) for id in ("s01", "s02", "s03", "s04")]


def test_two_markers_are_never_given_the_same_answer(server, handed_in):
    first, second = server.person("first"), server.person("second")
    items = first.marking("items").json()["items"]

    def take(marker, wanted=items):
        found = marker.marking("claim", {"items": wanted, "tab": "t"}).json()
        return found["holder"] if found["place"] is None else wanted[found["place"]]["students"][0]

    mine, theirs = take(first), take(second)
    assert mine != theirs and take(second, items[:1]) == "first"
    assert take(second) == theirs
    assert "first has this answer" in second.give(mine, "why", 1).json()["error"]
    assert first.give(mine, "why", 3, "Name the limit.").ok
    assert take(first) not in (mine, theirs)  # Neither the one that is done, nor the other's.
    assert take(second) == theirs
    assert second.marking("answer", part="why", student=theirs).json()["comments"] == [
        "Name the limit."
    ]
    assert "nothing to undo" in second.marking("undo", {}, tab="").json()["error"]
    assert until(lambda: parts(server.published(mine))["why"]["marker"]) == "first"
    for marker in (first, second):
        marker.marking("claim", {"items": [], "tab": "t"})
    sections = [first.marking("items", section=name).json()["items"] for name in ("L1", "L2")]
    assert [sorted(item["students"][0] for item in own) for own in sections] == [
        ["s01", "s03"],
        ["s02", "s04"],
    ]


def test_a_hand_in_reaches_the_queue_and_disturbs_no_marker(server, handed_in):
    marker, student = server.person("first"), server.person("s05")
    before = marker.marking("items").json()
    assert marker.give("s04", "after_one", 1).ok
    student.hand_in(student.work(why="A late thought."))
    student.graded()
    after = marker.marking("items").json()
    assert (
        after["revision"] == before["revision"] and len(after["items"]) == len(before["items"]) + 1
    )
    assert marker.marking("undo", {}).ok


def test_a_mark_for_an_earlier_answer_is_shown_as_provisional(server):
    student, instructor = server.person("s06"), server.person("instructor")
    student.hand_in(student.work(why="At first."))
    student.graded()
    server.person("second").give("s06", "why", 1)
    assert "provisional" not in instructor.reads("/teach/herd/students/9")
    student.hand_in(student.work(why="On second thoughts."))
    student.graded()
    assert "provisional" in instructor.reads("/teach/herd/students/9")


def test_the_instructor_sees_who_has_handed_in_and_what_is_commonly_wrong(server, handed_in):
    page = server.person("instructor").reads("/teach/herd/")
    assert "after_one 3 students" in page and "This is the gain" in page
    assert "Student S24s24 · L2 Nothing yet" in page
    assert until(lambda: "Student S24 (s24)" in (server.results / "results.json").read_text())


def test_a_term_of_dates_release_questions_and_commands(herd, tmp_path):
    course = shutil.copytree(herd, tmp_path / "course")
    with Server(course, tmp_path / "out") as server:
        late, extended, marker, instructor = map(
            server.person, ("s01", "s02", "first", "instructor")
        )
        assert "not a time with its zone" in text_of(
            instructor.post("/teach/herd/dates", due="Friday")
        )
        instructor.post("/teach/herd/dates", due=in_days(-1.5), late_penalty="10")
        for student in (late, extended):
            student.hand_in(student.work())
            assert "2 days late: 20% off" in student.graded()
        instructor.post("/teach/herd/extension", student=5, until="3")
        assert "with your extension" in extended.reads("/") and "days late" not in extended.reads()
        assert "extension" not in late.reads("/")
        early = instructor.post("/teach/herd/extension", student=4, until=in_days(-2))
        assert "no later than the due time" in text_of(early)
        for nobody in (10**30, -(10**30)):
            assert instructor.post("/teach/herd/extension", student=nobody).status_code == 404

        marker.give("s01", "why", 2, "Say what runs out.")
        instructor.post("/teach/herd/release", released="yes")
        assert "6.4 / 10" in late.reads()  # (6 + 2) less a fifth
        assert late.hand_in(late.work(**GAIN)).status_code == 409
        assert extended.get("/work/herd/feedback").status_code == 404
        assert extended.post("/work/herd/ask", part="why", text="Why?").status_code == 409
        assert "Receipt" in text_of(extended.hand_in(extended.work(**GAIN)))

        blank = server.person("s04")
        blank.hand_in(blank.get("/work/herd/handout").text)
        assert "Your score" not in blank.graded() and "Receipt" in text_of(
            blank.hand_in(blank.work())
        )
        assert "Your score 4.8 / 6" in blank.graded()

        question = "I wrote <b>grass</b>, $5 or $6."
        assert "Waiting for a marker" in text_of(
            late.post("/work/herd/ask", part="why", text=question)
        )
        assert late.post("/work/herd/ask", part="why", text="Again?").status_code == 409
        waiting = [
            item["students"] for item in marker.marking("items").json()["items"] if item["waiting"]
        ]
        asked = marker.marking("answer", part="why", student="s01").json()["asked"]
        assert ["s01"] in waiting and asked.endswith(question)
        assert "Answer the student's" in marker.give("s01", "why", 2, "").json()["error"]
        marker.give("s01", "why", 4, "So you did.")
        assert f"Answered {question}" in late.reads() and "Reply: So you did." in late.reads()
        marker.marking("undo", {})
        assert "Waiting for a marker" in late.reads()
        marker.marking("redo", {})

        late.post("/work/herd/ask", part="after_one", text="And this?")
        late.post("/work/herd/ask", part="why", text="Once more?")
        shown = [
            marker.marking("answer", part=p, student="s01").json() for p in ("after_one", "why")
        ]
        assert [(view["score"], view["comment"]) for view in shown] == [(2, ""), (4, "")]
        marker.give("s01", "why", 4, "So you did. It stands.")
        assert late.reads().count("Reply: So you did.") == 2

        # The commands work on the same record while it is served, and the server follows them.
        cli("adjust", server.results, "trend", "--drop")
        assert "7.2 / 9" in late.reads()
        assert "So you did." in cli("explain", server.results, "s01", "why").stdout
        write(
            course,
            {"solutions/herd.py": FILES["solutions/herd.py"].replace("2 * size", "3 * size")},
        )
        emailed = {
            f"in/{id}.ipynb": server.person(id).work(**GAIN if id == "s04" else {})
            for id in ("s03", "s04")
        }
        cli(
            "grade",
            "rel",
            write(course, emailed) / "in",
            "--out",
            server.results,
            "--course",
            ".",
            cwd=course,
        )
        assert "6.4 / 9" in late.reads() and "Your score 4 / 5" in server.person("s03").reads()
        assert "Attempt 3: s04.ipynb This one counts" in blank.reads()
        instructor.post("/teach/herd/release", released="no")
        third = server.person("s03")
        third.hand_in(third.work(doubled="def doubled(size):\n    return 3 * size"))
        result = server.published("s03", attempts=2)
        assert outcomes(result)["doubled"] == ("correct", 1) and result["attempts"][1]["counts"]
    assert sorted(read_results(server.results)) == ["s01", "s02", "s03", "s04"]


def test_a_groups_column_shares_no_mark_and_namesakes_keep_their_own(herd, tmp_path):
    rows = "id,name,group\ns01,Same Name,T1\ns02,Same Name,T1\ns03,Other,T2\ns04,Fourth,T2\n"
    write(tmp_path, {"roster.csv": rows})
    with Server(herd, tmp_path / "out", roster=tmp_path / "roster.csv") as server:
        student = server.person("s02")
        student.hand_in(student.work())
        student.graded()
    for _ in range(2):
        cli("export", server.results, "--gradebook", "roster.csv", "--out", "up.csv", cwd=tmp_path)
        assert [
            row.split(",")[3] for row in (tmp_path / "up.csv").read_text().split("\n")[1:5]
        ] == ["", "6", "", ""]
        cli("grade", herd / "rel", "--out", server.results)


def test_work_from_before_the_server_stays_with_its_owners(herd, tmp_path):
    rows = "".join(f"s0{n},Student {n},N/A,{group}\n" for n, group in enumerate("AABB", 1))
    handout = (herd / "rel/student/herd.ipynb").read_text(encoding="utf-8")
    work = fill(handout, RIGHT | GAIN | {"student_id": "student_id = 's01'"})
    files = {"in/s01.ipynb": work.encode(), "in/B.ipynb": work.encode()}
    write(tmp_path, files | {"roster.csv": f"id,name,email,group\n{rows}"})
    write(tmp_path, {"team.csv": "id,group\ns03,B\ns04,B\n"})
    out = ["--out", "out/herd"]
    cli(
        "grade", herd / "rel", "in", *out, "--roster", "team.csv", "--due", in_days(1), cwd=tmp_path
    )
    with Server(herd, tmp_path / "out", roster=tmp_path / "roster.csv") as server:
        alone, other, member, fellow = (server.person(f"s0{n}") for n in range(1, 5))
        assert "s01.ipynb This one counts" in alone.reads() and "Attempt" not in other.reads()
        for student in (alone, member):
            student.hand_in(student.get("/work/herd/handout").text)
        other.hand_in(other.work())
        assert all(student.graded() for student in (alone, member, other))
        cli("grade", herd / "rel", *out, "--extension", "B=3", cwd=tmp_path)
        server.person("instructor").post("/teach/herd/extension", student=6, until="5")
        assert "with your extension" in fellow.reads()
    cli("export", server.results, "--gradebook", "roster.csv", "--out", "up.csv", cwd=tmp_path)
    assert [row[-1] for row in (tmp_path / "up.csv").read_text().splitlines()[1:]] == list("4644")


def test_a_late_student_is_checked_on_the_numbers_that_their_handout_shows(herd, tmp_path):
    course = shutil.copytree(herd, tmp_path / "course")
    write(course, {"roster.csv": FILES["roster.csv"] + "late,Student L,L1\n"})
    with Server(course, tmp_path / "out") as server:
        early, late = server.person("s01"), server.person("late")
        early.check(early.key(), "after_one", after_one=1.5)
        then, work = server.numbers("late"), late.work()
    again = ["--numbers-from", "rel", "--variants", 30, "--roster", "roster.csv", "--out", "rel"]
    cli("generate", "herd", *again, cwd=course)
    with server:
        assert server.numbers("late") != then and "after_one2" in early.reads()
        write(tmp_path, {"herd.ipynb": work.encode()})
        assert (
            cli("check", tmp_path / "herd.ipynb", "--link", late.link).stdout.count("Right.") == 2
        )


def test_links_outlast_a_restart_and_follow_the_roster(herd, tmp_path):
    roster = write(tmp_path, {"roster.csv": "id,name\n1,Student A\n2,Student B\n"}) / "roster.csv"
    with Server(herd, tmp_path / "out", roster=roster) as server:
        stays, leaves, marker, instructor = map(server.person, ("1", "2", "second", "instructor"))
        done = cli("serve", *server.arguments, "--port", 0, cwd=herd, status=2)
        assert "Another 'autograder serve'" in done.stderr
        instructor.post("/people/remove", person=3)
    (server.out / "links.csv").unlink()
    roster.write_text("id,name\n1,Student B\n")
    assert (
        "was Student A's" in cli("serve", *server.arguments, "--port", 0, cwd=herd, status=2).stderr
    )
    roster.write_text("id,name\n1,Student A\n3,=Student C\n")
    try:
        server.start("--new-link", "instructor")
        listed = (server.out / "links.csv").read_text().splitlines()
        assert [line.split(",")[0::2] for line in listed] == [["id", "name"], ["3", "'=Student C"]]
        statuses = [person.get("/").status_code for person in (stays, leaves, marker, instructor)]
        assert statuses == [200, 401, 401, 401] and server.person("instructor")
    finally:
        server.stop()


@pytest.mark.parametrize(
    "options, said",
    [
        (["--host", "0.0.0.0"], "Add --url"),
        (["--url", "grader.example.edu"], "is not an address"),
        (["herd"], "herd is not a release"),
    ],
)
def test_a_wrong_call_makes_no_link(options, said, herd, tmp_path):
    done = cli("serve", "rel", "--out", tmp_path / "out", "--port", 0, *options, cwd=herd, status=2)
    assert said in done.stderr and not (tmp_path / "out").exists()


def test_it_refuses_to_serve_without_full_isolation(herd, tmp_path):
    # As on a kernel that has no Landlock: a filter makes its calls fail, here and in every child.
    program = f"""
import errno, sys, seccompy
calls = seccompy.Filter(default=seccompy.Action.ALLOW)
calls.errno("landlock_create_ruleset", errno.ENOSYS)
calls.load()
sys.argv[1:] = {json.dumps(["serve", "rel", "--out", str(tmp_path), "--port", "0"])}
from autograder.cli import main
main()
"""
    done = run(sys.executable, "-c", program, cwd=herd, status=2)
    assert "only with full isolation" in done.stderr and not list(tmp_path.glob("*links.csv"))
