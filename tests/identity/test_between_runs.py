"""A mark stays with its student from one run to the next, and from the results to a gradebook."""

import contextlib
import json
import os

import pytest

from autograder.core.errors import UsageError
from autograder.handmarking.session import EnteredMark, MarkingSession
from autograder.handmarking.views import whole_part
from tests.awkward import zipped
from tests.small_course import RIGHT, WRONG, give, work
from tests.support import cli

CANVAS = 'SIS Login ID,Student,ID,Section,q (7)\naa,"Test, Aa",101,A,\nbb,"Test, Bb",102,A,\n'


@pytest.mark.parametrize("command", ["grade", "export"])
def test_a_match_is_remembered(small, command):
    small.write({"class/testaa_101_9001_q.ipynb": RIGHT, "book.csv": CANVAS})
    named_owners = ["--match", "testaa_101=bb"]
    small.grade("class", "--roster", "book.csv", *named_owners * (command == "grade"))
    small.export(*named_owners * (command == "export"))
    small.grade("class", "--roster", "book.csv")
    assert small.export()[1].items() >= {"aa": "", "bb": "6"}.items()


@pytest.mark.parametrize("counter", ["No.", "ID", "#"])
def test_a_row_number_is_no_id(small, counter):
    header = f"Username,{counter},Name\n"
    small.write({"class/aa.ipynb": RIGHT, "class/bb.ipynb": WRONG})
    small.write(
        {
            "roster.csv": header + "aa,1,Aa T\nbb,2,Bb T\n",
            "book.csv": header + "bb,1,Bb T\naa,2,Aa T\n",
        }
    )
    small.grade("class", "--roster", "roster.csv")
    assert small.export()[1].items() >= {"aa": "6", "bb": "0"}.items()


def test_ids_that_disagree_are_reported(small):
    small.write({"class/aa.ipynb": RIGHT, "roster.csv": "username,sid\naa,5001\nbb,5002\n"})
    small.write({"book.csv": "username,sid\naa,5002\nbb,5001\n"})
    small.grade("class", "--roster", "roster.csv")
    said, marks = small.export()
    assert "disagree" in said and (marks["aa"], marks["bb"]) == ("", "")


@pytest.mark.parametrize("more", [["b"], ["--add"]])
def test_a_namesake_who_joins_inherits_nothing(small, more):
    small.write({"b/dd.ipynb": RIGHT, "a/dd.ipynb": WRONG})
    small.grade("b")
    give(small.out, "dd", "why", 4)
    assert "Another submission has this name" in small.grade("a", *more)
    assert {name: r["score"] for name, r in small.results().items()} == {"dd": 10, "dd~2": 0}


@pytest.mark.parametrize(
    "new_name, text, roster",
    [
        ("class/s1.ipynb", work("a = 1.5 # mended", "All new prose."), ["--roster", "roster.csv"]),
        ("class/renamed.ipynb", work("a = 1,5"), []),
        ("class/renamed and repaired.ipynb", RIGHT, []),
        ("elsewhere/Aa Test.ipynb", RIGHT, []),
    ],
)
def test_hand_marks_survive_a_new_name(small, new_name, text, roster):
    small.write({"class/Aa Test.ipynb": work("a = 1,5"), "roster.csv": "id,name\ns1,Aa Test\n"})
    small.grade("class", *roster)
    give(small.out, "Aa Test", "why", 3)
    (small.folder / "class/Aa Test.ipynb").unlink()
    small.write({new_name: text})
    small.grade(new_name.partition("/")[0], "--roster", "roster.csv")
    (student,) = small.results()
    assert small.part(student, "why")["score"] == 3
    assert os.listdir(small.out / "feedback") == [f"{student}.html"]


def test_a_hand_mark_with_no_owner_is_listed_and_can_be_given_one(small):
    small.write({"class/aa.ipynb": RIGHT, "new/zz.ipynb": WRONG, "book.csv": "id\nzz\n"})
    small.grade("class")
    give(small.out, "aa", "why", 3)
    (small.folder / "class/aa.ipynb").unlink()
    said = small.grade("class", "new")
    assert "--restore" in said and "no owner: 1 hand mark, of aa (why)" in said
    assert "no owner" in small.export()[0] and small.part("zz", "why")["score"] is None
    listed = json.loads((small.out / "results.json").read_text())["unowned_hand_marks"]
    assert listed == [{"student": "aa", "part": "why", "score": 3, "comment": "By hand."}]
    assert "no owner" not in small.grade("new", "--match", "zz=aa")
    assert small.part("zz", "why")["score"] == 3


def test_stale_marks_are_flagged_and_named_at_export(small):
    small.write({"class/aa.ipynb": work("a = 1.4", ""), "book.csv": "id\naa\n"})
    small.grade("class")
    give(small.out, "aa", "why", 0)
    give(small.out, "aa", "a", 2)
    small.write({"class/aa.ipynb": work("a = 1.4", "A full answer.")})
    small.edit("assignments/q.yaml", "prompt: A}", "prompt: A, tolerance: {relative: 0.1}}")
    small.grade("class")
    assert "was 0 when it was marked by hand, and is now 6" in small.part("aa", "a")["stale"]
    assert "aa: the hand mark for a and why is stale" in small.export()[0]


def test_a_page_that_is_open_during_a_regrade(small):
    small.write({"class/aa.ipynb": RIGHT})
    small.grade("class")
    with contextlib.closing(MarkingSession(small.out)) as session:

        def loaded():
            with session.current():
                return whole_part(session, "why")

        def full_marks(page):
            digest, points = page["answers"][0]["digest"], page["points"]
            session.save(
                EnteredMark(
                    part="why",
                    students=["aa"],
                    digest=digest,
                    score=points,
                    comment="",
                    revision=page["revision"],
                )
            )

        before = loaded()
        small.edit("assignments/q.yaml", "points: 4", "points: 9")
        small.grade("class")
        with pytest.raises(UsageError, match="graded again"):
            full_marks(before)
        full_marks(loaded())
    assert small.results()["aa"]["score"] == small.results()["aa"]["max_score"] == 15


def test_one_odd_file_changes_only_itself(small):
    figures = {"q.ipynb": RIGHT, "fig_1_1_owl.png": "x", "fig_2_3_seal.png": "x"}
    small.write(
        {
            "class/testaa_101_9001_q.ipynb": RIGHT,
            "class/testbb_102_9002_q.ipynb": "{",
            "class/testbb_102_9002_q-fixed.ipynb": RIGHT,
            "class/cc.zip": zipped(figures),
            os.fsdecode(b"class/\xc9e Test_12_assignsubmission_file/q.ipynb"): RIGHT,
        }
    )
    small.grade("class")
    scores = {name: result["score"] for name, result in small.results().items()}
    assert scores == dict.fromkeys(["testaa_101", "testbb_102", "cc", "Ée Test_12"], 6)


def test_add_keeps_the_class_and_replaces_a_resubmission(small):
    small.write({"class/testaa_101_9001_q.ipynb": WRONG, "class/testbb_102_9002_q.ipynb": WRONG})
    small.write({"late/testaa_LATE_101_9003_q.ipynb": RIGHT, "book.csv": CANVAS})
    small.grade("class", "--roster", "book.csv")
    small.grade("late/testaa_LATE_101_9003_q.ipynb", "--add")
    assert small.export()[1].items() >= {"aa": "6", "bb": "0"}.items()
    small.edit("assignments/q.yaml", "points: 6", "points: 7")
    assert "without --add" in small.grade("late", "--add", status=2)


def test_a_regrade_with_a_course_is_not_taken_back(small):
    small.write({"class/aa.ipynb": work("a = 1.4")})
    cli("generate", "q", "--out", "release", cwd=small.folder)
    small.edit("assignments/q.yaml", "prompt: A}", "prompt: A, tolerance: {relative: 0.1}}")
    small.grade("class", "--course", ".", target="release")
    assert "--as-released" in small.grade("class", target="release")
    (small.folder / "assignments").rename(small.folder / "gone")
    small.grade("class", target="release")
    assert small.results()["aa"]["score"] == 6
    assert "6/6 → 0/6" in small.grade("class", "--as-released", target="release")


def test_when_a_stored_run_is_not_reused(small):
    slow = work("import time\ntime.sleep(5)")
    small.write({"class/aa.ipynb": work("from mine import a"), "class/bb.ipynb": slow})
    small.write({"site-packages/mine.py": ""})

    def grade(*more):
        env = {"PYTHONPATH": str(small.folder / "site-packages")}
        return small.grade("class", "--cell-timeout", 0.3, *more, env=env)

    grade()
    assert "Reused 1 " in grade() and "Reused" not in grade("--rerun")
    small.write({"site-packages/mine.py": "a = 1.5"})
    assert "Reused" not in grade() and small.results()["aa"]["score"] == 6


def test_a_file_that_cannot_be_replaced_stops_nothing_else(small):
    small.write({"class/aa.ipynb": RIGHT, "out/grades.csv/in the way": ""})
    assert "grades.csv cannot be replaced" in small.grade("class", status=2)
    for score in (1, 2):
        give(small.out, "aa", "why", score)
    assert small.results()["aa"]["score"] == 8 and (small.out / "report.html").exists()


def test_a_spec_that_is_not_unicode_gets_a_warning(small):
    spec = (small.folder / "assignments/q.yaml").read_text().replace("Go.", "Calculé.")
    small.write({"assignments/q.yaml": spec.encode("cp1252"), "class/aa.ipynb": RIGHT})
    assert small.grade("class").count("q.yaml is not Unicode") == 1


PEOPLE = "id,name,group\ns1,Aa T,Red\ns2,Bb T,Red\ns3,Cc T,N/A\ns4,Dd T,N/A\n"


@pytest.mark.parametrize("second", ["mail", "other"])
def test_two_files_of_one_name_are_matched_to_two_students(small, second):
    small.write({"mail/q.ipynb": RIGHT, "book.csv": PEOPLE})
    small.grade("mail/q.ipynb", "--roster", "book.csv", "--match", "q=s3")
    give(small.out, "q", "why", 4)
    assert small.export()[1]["s4"] == ""
    small.write({f"{second}/q.ipynb": WRONG})
    small.grade(f"{second}/q.ipynb", "--add", "--match", "q=s4")
    assert small.export()[1].items() >= {"s3": "10", "s4": "0"}.items()


def test_a_members_own_file_does_not_replace_the_groups(small):
    small.write({"class/Red.ipynb": RIGHT, "late/s2.ipynb": WRONG, "book.csv": PEOPLE})
    small.grade("class", "--roster", "book.csv")
    give(small.out, "Red", "why", 4)
    small.grade("late", "--add")
    assert small.export()[1].items() >= {"s1": "10", "s2": "0"}.items()


def test_another_account_of_the_same_name_replaces_nobody(small):
    folder = "{}-77 - Cc T - Oct 9, 2026 900 PM/q.ipynb"
    small.write(
        {f"a/{folder.format(1)}": RIGHT, f"b/{folder.format(2)}": WRONG, "book.csv": PEOPLE}
    )
    small.grade("a", "--roster", "book.csv")
    assert "each fit" in small.grade("b", "--add")
    assert small.export("--match", "Cc T_1=s3")[1]["s3"] == "6"


def test_times_and_late_options_are_remembered(small):
    roster = "id,submitted\naa,2026-10-10 09:00\nbb,2026-10-10 09:00\n"
    small.write({"class/aa.ipynb": "{", "class/bb.ipynb": RIGHT, "mended/aa.ipynb": RIGHT})
    small.write({"book.csv": roster})
    late = ["--due", "2026-10-09 23:59 UTC", "--late-penalty", "50"]
    small.grade("class", "--roster", "book.csv", *late)
    small.grade("class", *late)
    assert small.results()["bb"]["score"] == 3
    small.grade("mended", "--add", "--extension", "bb=1")
    assert "earlier file's is used" in small.results()["aa"]["warnings"][0]
    assert {name: r["score"] for name, r in small.results().items()} == {"aa": 3, "bb": 6}


def test_add_is_refused_once_a_declared_mistake_is_gone(small):
    small.edit("solutions/q.py", "def a():", "def nine():\n    return 9\n\n\ndef a():")
    small.edit("assignments/q.yaml", "prompt: A}", "prompt: A, mistakes: {nine: Not nine.}}")
    small.write({"class/aa.ipynb": WRONG, "late/bb.ipynb": WRONG})
    small.grade("class")
    small.edit("assignments/q.yaml", ", mistakes: {nine: Not nine.}", "")
    assert "without --add" in small.grade("late", "--add", status=2)
