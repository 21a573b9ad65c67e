"""Every mark says why it is what it is, and a course can change the rules."""

import json
import sqlite3

import pytest

from autograder import __version__
from autograder.core.errors import UsageError
from autograder.course.loading import Course
from tests.small_course import give, work
from tests.support import ROOT, cli, parts, read_results, write


def explained(results, *names, **options):
    return cli("explain", results, *names, **options)


def test_results_keep_the_steps_the_raw_answer_and_the_engine(graded_examples, example_results):
    part = parts(example_results["s05_typed_by_hand"])["caribou_lambda"]
    assert (part["raw"], part["answer"]) == ("[0, 9272]", "0.9272")
    assert [step["rule"] for step in part["steps"]] == ["right", "guess"]
    assert json.loads((graded_examples / "results.json").read_text())["engine"] == __version__


def test_the_manuals_explanation_is_what_is_printed(graded_examples):
    manual = (ROOT / "docs/marking.md").read_text(encoding="utf-8")
    shown = manual.partition("```text\n")[2].partition("```")[0]
    for part in ("owl_lambda", "2b", "2(b)"):
        assert explained(graded_examples, "s03_mistyped_rate", part).stdout.startswith(shown)


def test_it_says_which_offer_was_refused_and_why(graded_examples):
    printed = explained(graded_examples, "s08_throwaway_matrix").stdout
    assert "'follow_through' (2 of 2, set aside)" in printed and "shows no work" in printed


@pytest.mark.parametrize(
    "names, said",
    [
        (["s03", "owl_L"], "Did you mean 's03_mistyped_rate'?"),
        (["s03_mistyped_rate", "owl_lamda"], "Did you mean 'owl_lambda'?"),
        (["s10_cut_short", "owl_L"], "has no marks"),
    ],
)
def test_a_wrong_name_gets_one_clear_error(graded_examples, names, said):
    assert said in explained(graded_examples, *names, status=2).stderr


def graded(small, files):
    write(small.folder, {f"class/{name}.ipynb": text for name, text in files.items()})
    return cli("grade", "q", "class", "--out", "out", cwd=small.folder).stdout


def test_only_work_that_nothing_explains_is_unexplained(small):
    codes = {
        "worked": "a = 2 * 1.3 / 7",
        "slip": "a = -1.5",
        "blank": "a = ...",
        "text": "a = 'x y'",
    }
    printed = graded(small, {name: work(code) for name, code in codes.items()})
    found = {name: parts(result)["a"] for name, result in read_results(small.out).items()}
    assert [name for name in codes if found[name]["unexplained"]] == ["worked"]
    assert found["worked"]["review"] is None and "Unexplained: 1 part" in printed
    assert "provisional" not in (small.out / "feedback/worked.html").read_text(encoding="utf-8")
    give(small.out, "worked", "a", 3, marker="ta")
    assert not parts(read_results(small.out)["worked"])["a"]["unexplained"]
    assert "ta gave 3. The automatic mark was 0." in explained(small.out, "worked", "a").stdout


def test_a_students_text_cannot_drive_the_terminal(small):
    graded(small, {"s": work("a = '\\x1b[2J::error::x'")})
    printed = explained(small.out, "s", "a").stdout
    assert "\x1b" not in printed and "::error" not in printed


def test_changes_say_when_it_was_the_rules(small):
    graded(small, {"s": work("a = '1½'")})
    with sqlite3.connect(small.out / "results.sqlite") as db:  # as an earlier version read it
        result = json.loads(db.execute("SELECT result FROM marks").fetchone()[0])
        result["engine"] = ""
        result["parts"][0] |= {"score": 0, "answer": "5.5", "digest": "other"}
        db.execute("UPDATE marks SET result = ?", [json.dumps(result)])
    db.close()
    graded(small, {})
    assert "a: 0 → 6 (the marking rules changed" in (small.out / "changes.txt").read_text("utf-8")


@pytest.mark.parametrize(
    "everywhere, sheet, part, score",
    [
        ("", "", "", 1.5),
        ("slips: false", "", "", 0),
        ("", "slips: false", "", 0),
        ("", "", "slips: false", 0),
        ("slips: false", "slips: true", "", 1.5),
        ("credit: {sign: 0.5}", "", "", 3),
        ("credit: {sign: 0.5}", "slips: false", "", 0),
        ("slips: false", "", "credit: {sign: 1}", 6),
        ("credit: {sign: 0.5}", "credit: {sign: 0.75}", "", 4.5),
        ("rules: {sign: false}", "", "", 0),
        ("", "rules: {sign: false}", "rules: {sign: true}", 1.5),
    ],
)
def test_the_nearest_setting_wins(small, grade, everywhere, sheet, part, score):
    files = {
        "assignments/course.yaml": everywhere or "course: C",
        "assignments/sets/week.yaml": f"title: W\nexercises: [q]\n{sheet}",
        "assignments/q.yaml": "title: Q\nprompt: Go.\nparts:\n"
        f"  - {{name: a, kind: number, points: 6, prompt: A, {part}}}",
    }
    assignment = Course(write(small.folder, files)).assignment("week")
    assert grade({"s.ipynb": work("a = -1.5")}, assignment)["s"]["score"] == score


@pytest.mark.parametrize(
    "setting, said",
    [
        ("rules: {sing: false}", "Did you mean 'sign'?"),
        ("rules: {right: false}", "cannot name 'right'"),
        ("credit: {unread: 1}", "cannot name 'unread'"),
    ],
)
def test_a_setting_that_means_nothing_is_refused(small, setting, said):
    with pytest.raises(UsageError, match=said):
        Course(write(small.folder, {"assignments/course.yaml": setting}))
