"""Who went wrong in the same way, and what one judgement of them reaches. All are synthetic."""

import contextlib
import json
import shutil
import zipfile

import pytest

from autograder.core.errors import UsageError
from autograder.handmarking import judging
from autograder.handmarking.judging import EnteredJudgement
from autograder.handmarking.session import MarkingSession
from benchmarks.groups import two_terms
from examples.synthetic import fill
from tests.small_course import give, work
from tests.support import BIN, cli, parts, read_results, run

HINT = "You took 2*x*y, $5 or $6."
VARIED = {
    "assignments/q.yaml": """\
title: Q
prompt: Go.
given:
  x: {value: 2.5, vary: {min: 1.5, max: 9.5, step: 0.01}}
parts:
  - {name: b, kind: number, points: 1, prompt: Three times x.}
  - {name: a, kind: number, points: 6, prompt: Its square.}
""",
    "solutions/q.py": "def b(x):\n    return 3 * x\n\n\ndef a(b):\n    return b * b\n",
}


def groups(small, part="a"):
    found = {}
    for student in small.results():
        found.setdefault(small.part(student, part)["group"], []).append(student)
    return sorted(found.values())


def judge(folder, student, share, part="a", keep_in=None, comment=HINT, marker=""):
    """Returns the part's file of decisions, if it is kept."""
    mark = parts(read_results(folder)[student])[part]
    score = None if share is None else share * mark["max_score"]
    entered = EnteredJudgement(
        group=mark["group"], score=score, comment=comment, keep=bool(keep_in)
    )
    with contextlib.closing(MarkingSession(folder, marker, keep_in)) as session:
        judging.judge(session, entered)
    return keep_in and keep_in / f"assignments/decisions/q/{part}-1.yaml"


def send(small, folder="class", **codes):
    small.write({f"{folder}/{name}.ipynb": work(code) for name, code in codes.items()})


def test_values_group_within_the_tolerance_and_the_rest_by_their_code(small):
    send(
        small,
        aa="a = 22 / 7 * 2.3",
        bb="a = 7.229",
        cc="a = 7.26",
        dd="n = 3\na = solve(n, 2)",
        ee="count=3  # three\na=solve( count,2 )",
        ff="n = 3\na = guess(n)",
        gg="a = ...",
        hh="a = ...  # later",
        ii="a = 1.5",
    )
    small.grade("class")
    assert groups(small) == [["aa", "bb"], ["cc"], ["dd", "ee"], ["ff"], ["gg", "hh"], ["ii"]]
    assert small.part("ii", "a")["group"] is None


def test_a_judgement_reaches_members_and_later_attempts_but_no_hand_mark(small):
    send(small, aa="a = 22 / 7 * 2.3", bb="a = 7.229", cc="a = 7.2286")
    small.grade("class")
    give(small.out, "cc", "a", 1)
    judge(small.out, "aa", 0.5)
    send(small, "late", dd="a = 7.2291")
    small.grade("late", "--add")
    assert [small.part(s, "a")["score"] for s in small.results()] == [3, 3, 1, 3]
    assert small.part("dd", "a")["feedback"] == HINT and not small.part("aa", "a")["unexplained"]
    assert "to all of the group" in cli("explain", small.out, "dd", "a").stdout
    small.edit("solutions/q.py", "1.5", "2.75")
    assert "fits no answer now" in small.grade()
    assert small.part("aa", "a")["score"] == 0


def test_judgements_are_merged_and_a_conflict_is_named(small):
    send(small, aa="a = 22 / 7 * 2.3", bb="a = 22 / 7 * 3.3")
    small.grade("class")
    copy = shutil.copytree(small.out, small.folder / "copy")
    judge(small.out, "bb", 0.25, marker="first")
    for student in ("aa", "bb"):
        judge(copy, student, 0.5, marker="second")
    assert "25% from first; 50% from second" in cli("merge", small.out, copy).stdout
    assert [small.part(s, "a")["score"] for s in ("aa", "bb")] == [3, 1.5]
    judge(small.out, "aa", None)
    cli("merge", small.out, copy)
    assert small.part("aa", "a")["score"] == 0


def term(small, seed, **codes):
    """Each student's cells for `b` and `a`. `{x}` is their own number, as if typed in."""
    cli("generate", "q", "--variants", "30", "--seed", seed, "--out", seed, cwd=small.folder)
    handout = (small.folder / seed / "student/q.ipynb").read_text(encoding="utf-8")
    for id, (b, a) in codes.items():
        x = float(cli("key", seed, "--id", id, cwd=small.folder).stdout.split("x = ")[1].split()[0])
        cells = {"student_id": f'student_id = "{id}"', "b": b.format(x=x), "a": a.format(x=x)}
        small.write({f"{seed}-class/{id}.ipynb": fill(handout, cells)})
    shutil.rmtree(small.out, ignore_errors=True)
    return small.grade(f"{seed}-class", target=seed)


def on_gradescope(small, seed, student):
    """Each part's score, from the release that the bundle holds."""
    with zipfile.ZipFile(next((small.folder / seed).rglob("*gradescope*.zip"))) as bundle:
        bundle.extract("release.json", small.folder / "gs/source")
    notebook = (small.folder / f"{seed}-class/{student}.ipynb").read_bytes()
    small.write({f"gs/submission/{student}.ipynb": notebook})
    run(BIN / "python", "-m", "autograder.gradescope", "visible", small.folder / "gs")
    report = json.loads((small.folder / "gs/results/results.json").read_text())
    return [test["score"] for test in report["tests"] if "score" in test]


CUBE = {
    "aa": ("b = 3 * x", "a = b**3"),
    "bb": ("b = 3 * {x}", "a = b * b * b"),
    "cc": ("b = x + 17.25", "a = np.power(b, 3)"),
    "dd": ("b = 3 * x", "a = round(27 * {x}**3, 4)"),
    "ee": ("b = 3 * x", "a = b**4"),
}


def test_a_decision_crosses_variants_and_terms_until_it_is_removed_or_stops_fitting(small):
    small.write(VARIED)
    term(small, "one", **CUBE)
    assert groups(small) == [["aa", "bb", "cc"], ["dd"], ["ee"]]
    with pytest.raises(UsageError, match="one variant's numbers"):
        judge(small.out, "dd", 0.5, keep_in=small.folder)
    path = judge(small.out, "bb", 0.5, keep_in=small.folder)
    text = path.read_text(encoding="utf-8")
    assert "421.875" in text and "bb" not in text.split() and "b * b" not in text  # (3 × 2.5)³

    term(small, "two", **CUBE)
    assert [small.part(s, "a")["score"] for s in CUBE] == [3, 3, 3, 0, 0]
    page = (small.out / "feedback/aa.html").read_text(encoding="utf-8")
    assert HINT in page and not small.part("aa", "a")["review"]
    assert "decisions/q/a-1.yaml" in cli("explain", small.out, "aa", "a").stdout
    assert on_gradescope(small, "two", "cc") == [0, 3]

    small.edit("solutions/q.py", "b * b", "b * b + 1")
    assert "the right answer has changed" in small.grade("--course", ".", target="two")
    assert small.part("aa", "a")["score"] == 0
    small.edit("solutions/q.py", "b * b + 1", "b * b")
    small.edit("assignments/q.yaml", "value: 2.5", "value: -2.5")
    assert "data have changed" in cli("validate", cwd=small.folder).stdout
    small.edit("assignments/q.yaml", "value: -2.5", "value: 2.5")
    small.grade(target="two")
    assert small.part("aa", "a")["score"] == 3
    path.unlink()
    small.grade(target="two")
    assert small.part("aa", "a")["score"] == 0


def test_work_without_a_value_and_a_word_can_be_kept(small):
    choice = "{name: c, kind: choice, choices: [up, down], prompt: C}"
    small.edit("assignments/q.yaml", "parts:\n", f"parts:\n  - {choice}\n")
    small.edit("solutions/q.py", "def a", "def c():\n    return 'up'\n\n\ndef a")
    send(small, aa="c = 'Hausse'\nn = 3\na = solve(n, 2)")
    small.grade("class")
    judge(small.out, "aa", 1, "c", keep_in=small.folder, comment="")
    assert "solve" not in judge(small.out, "aa", 0.5, keep_in=small.folder).read_text()
    shutil.rmtree(small.out)
    send(small, "next", bb="c = 'hausse'\nm=3\na=solve(m,2)")
    small.grade("next")
    marks = [small.part("bb", name) for name in "ca"]
    assert [(mark["score"], mark["review"]) for mark in marks] == [(1, None), (3, None)]
    assert "decisions/q/c-1.yaml" in cli("explain", small.out, "bb", "c").stdout


def test_a_small_class_is_settled_by_its_commonest_groups(tmp_path):
    figures = two_terms(tmp_path / "course", 40, 6, 20)
    assert figures["settled"] >= 0.9 and figures["mixed groups"] == figures["false hints"] == 0
    assert figures["with share and hint"] > figures["planted"] / 2, json.dumps(figures)


def test_taking_a_member_out_stops_a_decision_being_kept(small):
    send(small, aa="a = 22 / 7 * 2.3", bb="a = (5 + 2.2285) * 1")
    small.grade("class")
    path = judge(small.out, "aa", 1, keep_in=small.folder)
    send(small, "late", cc="a = 2.3 * 22 / 7")
    small.grade("late", "--add")
    assert groups(small) == [["aa", "bb", "cc"]]
    with contextlib.closing(MarkingSession(small.out, course=small.folder)) as session:
        group = small.part("bb", "a")["group"]
        judging.move_member(session, judging.EnteredMember(group=group, student="bb"))
    small.grade()
    assert not path.exists() and [small.part(s, "a")["score"] for s in small.results()] == [6, 0, 6]
    with pytest.raises(UsageError, match="told apart"):
        judge(small.out, "aa", 1, keep_in=small.folder)


def test_two_functions_of_one_name_are_two_mistakes(small):
    small.write(VARIED)
    cells = [
        "x = 2.5",
        "def f(t):\n    return t + 17.25\nb = f(x)",
        "def f(t):\n    return t**3\na = f(x)",
    ]
    notebook = {"nbformat": 4, "cells": [{"cell_type": "code", "source": cell} for cell in cells]}
    small.write({"class/aa.ipynb": json.dumps(notebook)})
    small.grade("class")
    assert small.part("aa", "a")["score"] == 0
