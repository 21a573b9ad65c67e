"""Canvas's quizzes, Gradescope, ILIAS and git clones, from the files to the roster's rows."""

import json
import os
import shutil
import subprocess

import pytest
from pydantic import TypeAdapter

from autograder.core.errors import InputWarning
from autograder.core.limits import Limits
from autograder.identity.matching import match
from autograder.identity.student import Student
from autograder.rosters.roster import Roster
from autograder.submissions.discovery import discover
from autograder.submissions.lms import return_address
from autograder.submissions.sender import Sender
from tests.awkward import zipped
from tests.support import cli, write

PLAIN = "username,name\natest,Aa Test\nb_trial,Bb Trial\ntrial,Cc Sample\n"
CANVAS = "Student,ID,Section\n'Test, Aa',501,A\n'Trial-X, Bb2',502,A\n'Sample, Cc',2502,A\n"
SCORES = (
    "Name,SID,Email,Submission ID,Submission Time\n"
    "Aa Test,007,a@example.invalid,31,2026-10-09 10:00:00 -0400\n"
    "Bb Trial,008,b@example.invalid,31,2026-10-09 10:00:00 -0400\n"
    "Cc Sample,31,c@example.invalid,32,2026-10-09 11:00:00 -0400\n"
)
METADATA = """submission_31:
  :submitters:
  - :name: Aa Test
    :sid: '007'
    :email: a@example.invalid
  - :name: Bb Trial
    :sid: 008
  :created_at: &1 2026-10-09 17:34:00.861687000 Z
submission_32:
  :submitters:
  - :name: Cc Sample
    :email: c@example.invalid
  :created_at: *1
"""
EXPORT = {f"assignment_5_export/submission_{n}/q.ipynb": "{}" for n in (31, 32)}
DESCRIBED = EXPORT | {"assignment_5_export/submission_metadata.yml": METADATA}


def found_in(path, **options):
    return discover([path], "q", Limits(), **options).submissions


def rows_of(tmp_path, submissions, roster):
    """The rows of each submission, with a final "!" if there is a warning."""
    people = Roster(write(tmp_path, {"r.csv": roster.replace("'", '"')}) / "r.csv").people
    students = [Student(label=s.student, stem=s.student, sender=s.sender) for s in submissions]
    found = match(students, people, is_new_roster=True)
    rows = {s.label: sorted(p.row for p in found.people.get(s.label, [])) for s in students}
    return [[*own, "!"] if label in found.warnings else own for label, own in rows.items()]


def download(tmp_path, files):
    return found_in(write(tmp_path, {"d.zip": zipped(files)}) / "d.zip")


def folders(*names):
    return {f"Lab/Abgaben/{name}/q.ipynb": "{}" for name in names} | {"Lab/Lab.xlsx": ""}


@pytest.mark.parametrize(
    "files, roster, rows",
    [
        (["test_aa501_question_7_9001_q.ipynb"], CANVAS, [[1]]),
        (["trial-x_bb2502_question_7_9002_q.ipynb"], CANVAS, [[2]]),
        (["_501_question_7_9001_q.ipynb", "_501_question_8_9002_h.py"], CANVAS, [[1]]),
        (["test_aa999_question_7_9001_q.ipynb"], CANVAS, [["!"]]),
        (["test_aa501_question_7_9001_q.ipynb"], PLAIN, [[1]]),
        (["testaa_501_9001_hw502_question_1_2026_q.ipynb"], CANVAS, [[1]]),
        (["hw1_question_2_3_aa.ipynb", "hw1_question_2_3_bb.ipynb"], CANVAS, [["!"], ["!"]]),
        (EXPORT, SCORES, [[1, 2], [3]]),
        (list(EXPORT)[:1], SCORES, [[1, 2]]),
        (EXPORT, "id\n31\n32\n", [["!"], ["!"]]),
        (DESCRIBED, SCORES, [[1, 2], [3]]),
        (DESCRIBED, "id\n007\n008\nc@example.invalid\n", [[1, 2], [3]]),
        (DESCRIBED, "id,name\n007,Aa Test\n009,Cc Sample\n", [[1, "!"], [2, "!"]]),
        (DESCRIBED, SCORES.replace(",32,", ",33,").replace("d,31", "d,32", 1), [["!"], ["!"]]),
        (folders("Test_Aa_atest_11", "Trial_Bb_b_trial_12"), PLAIN, [[1], [2]]),
        (folders("Test_Aa_atest_11"), PLAIN, [[1]]),
        (folders("Other_Dd_d_trial_13", "Test_Aa_trial_11"), PLAIN, [["!"], ["!"]]),
        (folders("Test_Aa_x_1001", "Trial_Bb_y_1002"), "id\n1001\n1002\n", [["!"], ["!"]]),
        (
            folders("Team 4/Test_Aa_atest_11", "Team 4/Trial_Bb_b_trial_12", "Team 5/S_C_trial_13"),
            PLAIN,
            [[1, 2, "!"], [3, "!"]],
        ),
    ],
)
def test_whose_rows(tmp_path, files, roster, rows):
    found = download(tmp_path, files if isinstance(files, dict) else dict.fromkeys(files, "{}"))
    assert rows_of(tmp_path, found, roster) == rows
    assert not any(return_address(s.sender, s.label) for s in found if "9001_hw" not in s.label)


def test_gradescopes_times_and_accounts(tmp_path):
    sender = download(tmp_path, DESCRIBED)[0].sender
    assert sender.time == "2026-10-09 17:34:00.861687000 Z"
    stored = TypeAdapter(Sender)
    assert stored.validate_json(stored.dump_json(sender)) == sender
    again = {k.replace("_31", "_41"): v.replace("_31", "_41") for k, v in DESCRIBED.items()}
    assert download(tmp_path, again)[0].sender.account == sender.account


@pytest.mark.parametrize("text", ["a: [", "[" * 5000, "- x", "? [a]\n: b"])
def test_damaged_metadata_is_reported(tmp_path, text):
    with pytest.warns(InputWarning, match="cannot be read"):
        found = download(tmp_path, EXPORT | {"assignment_5_export/submission_metadata.yml": text})
    assert rows_of(tmp_path, found, SCORES) == [[1, 2], [3]]


def test_ilias_flags_late_work(tmp_path):
    late = {"Lab/Abgaben/Trial_Bb_b_12/Verspaetete Abgabe - h.py": ""}
    aa, bb = download(tmp_path, folders("Test_Aa_a_11", "Trial_Bb_b_12") | late)
    assert (aa.sender.late, bb.sender.late, bb.entries[-1].name) == (False, True, "h.py")


def test_ordinary_folders_are_no_download(tmp_path):
    names = ["aa/lab_one_try_1", "aa/lab_one_try_2", "bb/submission_1", "bb/submission_2"]
    write(tmp_path, {f"bio_lab_fall_2026/{name}/q.ipynb": "{}" for name in names})
    assert [s.student for s in found_in(tmp_path / "bio_lab_fall_2026")] == ["aa", "bb"]


needs_git = pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
WHEN = "2026-10-09T23:30:00-04:00"


def git(folder, *arguments):
    who = ["-c", "user.name=Aa Test", "-c", "user.email=a@example.invalid"]
    environment = {"PATH": os.environ["PATH"], "GIT_COMMITTER_DATE": WHEN}
    subprocess.run(
        ["git", *who, *arguments], cwd=folder, env=environment, check=True, capture_output=True
    )


def clone(tmp_path, name, typed="", *options):
    cells = [{"cell_type": "code", "source": f"student_id = '{typed}'  # yours"}]
    folder = write(tmp_path / "class" / name, {"work.ipynb": json.dumps({"cells": cells})})
    git(folder, "init", *options)
    git(folder, "add", ".")
    git(folder, "commit", "-m", "Work\n\ncommitter x <y> 5 +0000")
    return folder


@needs_git
@pytest.mark.parametrize(
    "typed_by_name, rows",
    [
        ({"atest": "", "trial": "atest"}, [[1], [3]]),
        ({"lab-1-atest": "", "lab-1-b_trial": "", "lab-1-d-trial": ""}, [[1], [2], ["!"]]),
        ({"q-atest": ""}, [[1]]),
        ({"lab-atest": ""}, [[1, "!"]]),
        ({"lab-b_trial": ""}, [["!"]]),
        ({"lab-x": "ATest", "lab-y": "nobody"}, [[1, "!"], ["!"]]),
        ({"lab-atest": "", "lab-x": "atest"}, [[1], ["!"]]),
        ({"lab-x": "atest", "lab-y": "atest"}, [["!"], ["!"]]),
    ],
)
def test_whose_clone(tmp_path, typed_by_name, rows):
    paths = [clone(tmp_path, name, typed) for name, typed in typed_by_name.items()]
    for named in [[tmp_path / "class"], paths] if paths[1:] else [[tmp_path / "class"]]:
        found = discover(named, "q", Limits()).submissions
        assert rows_of(tmp_path, found, PLAIN) == rows
        assert {(s.time, *(e.name for e in s.entries)) for s in found} == {("", "work.ipynb")}


@needs_git
def test_a_clones_time(tmp_path):
    clone(tmp_path, "loose")
    git(clone(tmp_path, "packed"), "gc")
    git(clone(tmp_path, "detached"), "checkout", "--detach")
    clone(tmp_path, "sha256", "", "--object-format=sha256")
    assert [s.time for s in found_in(tmp_path / "class", commit_times=True)] == [WHEN] * 4
    assert found_in(tmp_path / "class/loose", commit_times=True)[0].time == WHEN


@needs_git
def test_git_never_reads_a_clones_config(tmp_path):
    """It stops at a config that it cannot parse, so a time shows that it did not look."""
    write(clone(tmp_path, "aa"), {".git/config": "[[ not a config"})
    assert found_in(tmp_path / "class", commit_times=True)[0].time == WHEN


@needs_git
def test_no_clone_gets_anothers_time(tmp_path):
    clone(tmp_path, "aa")
    top = write(tmp_path / "class", {f"{n}/q.ipynb": "{}" for n in ("bb", "cc", "dd")})
    write(top, {"bb/.git": "gitdir: ../aa/.git"})
    (top / "cc/.git").symlink_to(top / "aa/.git")
    git(top, "init")
    with pytest.warns(InputWarning, match="`bb`, `cc` and `dd`"):
        assert [s.time for s in found_in(top, commit_times=True)] == [WHEN, "", "", ""]


@needs_git
def test_clones_through_the_command(tmp_path, small):
    clone(tmp_path, "lab-atest")
    clone(tmp_path, "lab-x", "trial")
    write(tmp_path, {"r.csv": PLAIN})
    for _ in range(2):  # The second run finds what the first remembered.
        more = ["--roster", "r.csv", "--commit-times", "--course", small.folder]
        cli("grade", "q", "class", "--out", "out", *more, cwd=tmp_path)
        aa, cc = json.loads((tmp_path / "out/results.json").read_bytes())["submissions"]
        assert (aa["name"], cc["name"]) == ("Aa Test", "Cc Sample")
        assert "typed in its notebook" in " ".join(cc["warnings"])
