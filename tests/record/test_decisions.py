"""The commands that put a record right, as an instructor types them."""

import csv
import json
import re
import shutil
import zipfile

import pytest

from tests.awkward import zipped
from tests.small_course import RIGHT, WRONG, give, work
from tests.support import cli, read_results

DUE = ["--due", "2026-10-09 23:59 UTC", "--late-penalty", "50"]
KINDS_OF_FILE = [("assignments", "yaml"), ("solutions", "py")]
PDF = b"%PDF-1.4 synthetic"


def command(small, *arguments, **options):
    done = cli(*arguments, cwd=small.folder, **options)
    return done.stdout + done.stderr


def scores(small):
    return {name: (r["score"], r["max_score"]) for name, r in small.results().items()}


def feedback(small, student):
    html = (small.out / f"feedback/{student}.html").read_text(encoding="utf-8")
    return " ".join(re.sub(r"<style>.*?</style>|<[^>]+>", " ", html, flags=re.S).split())


def add_part(small, spec, solution="def b():\n    return 7.25\n"):
    small.edit("assignments/q.yaml", "parts:\n", f"parts:\n  - {spec}\n")
    small.edit("solutions/q.py", "def a", f"{solution}\n\ndef a")


def test_settings_stay_until_they_are_cleared(small):
    small.write({"class/aa.ipynb": RIGHT, "book.csv": "id,submitted\naa,2026-10-10 09:00\n"})
    small.grade("class", "--roster", "book.csv", *DUE)
    said = small.grade()
    assert "In force: due 2026-10-09 23:59 UTC; 50% off a day; a roster of 1" in said
    for options, score in [
        (["--extension", "aa=1"], 6),
        ([], 6),
        (["--extension", "aa=none"], 3),
        (["--clear", "due"], 6),
        (DUE[:2], 3),
        (["--clear", "late-penalty"], 6),
    ]:
        small.grade(*options)
        assert small.results()["aa"]["score"] == score
    history = (small.out / "history.txt").read_text(encoding="utf-8")
    assert history.count("aa: 3/6 → 6/6") == 3 and history.count("No score changed.") == 2


def test_each_remedy_is_explained_and_can_be_undone(small):
    small.write(
        {"class/aa.ipynb": RIGHT, "class/bb.ipynb": work("a = 2.5"), "class/cc.ipynb": work("")}
    )
    small.grade("class")
    for student in ("aa", "bb", "cc"):
        give(small.out, student, "why", 1)
    small.edit("solutions/q.py", "1.5", "2.5")
    small.grade()
    for option, expected, words in [
        ("--keep-higher", [(7, 10), (7, 10), (1, 10)], "you keep your higher mark"),
        ("--full", [(7, 10)] * 3, "Everyone was given the points"),
        ("--drop", [(1, 4)] * 3, "was dropped for the whole class"),
    ]:
        command(small, "adjust", "out", "1a", option, "--reason", "Our <b>fault</b>.")
        small.grade()
        assert list(scores(small).values()) == expected
        assert words in feedback(small, "aa") and "Our &lt;b&gt;fault" in feedback(small, "aa")
    assert "Not answered" not in feedback(small, "cc")
    assert "Adjusted:" in command(small, "explain", "out", "aa", "a")
    command(small, "adjust", "out", "a", "--undo")
    assert list(scores(small).values()) == [(1, 10), (7, 10), (1, 10)]
    assert "nothing to undo" in command(small, "adjust", "out", "a", "--undo", status=2)
    assert "no points at all" in command(small, "adjust", "out", "q", "--drop", status=2)


@pytest.mark.parametrize(
    "options, with_it, heading",
    [("points: 2, bonus: true", (8, 6), "2 bonus points"), ("points: 0", (6, 6), "0 points")],
)
def test_a_part_may_be_a_bonus_or_worth_nothing(small, options, with_it, heading):
    add_part(small, f"{{name: b, kind: number, prompt: B, {options}}}")
    small.write(
        {"class/aa.ipynb": work("a = 1.5\nb = 7.25"), "class/bb.ipynb": work("a = 1.5\nb = 3")}
    )
    command(small, "validate")
    command(small, "generate", "q", "--out", "release")
    handout = (small.folder / "release/student/q.ipynb").read_text(encoding="utf-8")
    assert heading in handout and "1 exercise, 10 points" in handout
    small.grade("class", "--fail-under", "100", target="release")
    assert scores(small) == {"aa": with_it, "bb": (6, 6)}
    assert "No marks were lost" in feedback(small, "bb") and "Not right" in feedback(small, "bb")


def test_a_students_attempts_can_be_listed_picked_and_saved(small):
    for text in (RIGHT, WRONG, "{"):
        small.write({"class/aa.ipynb": text})
        said = small.grade("class")
    assert "Attempt 2 of 3 counts: the latest is unreadable" in said and scores(small)["aa"] == (
        0,
        6,
    )
    listed = command(small, "attempts", "out", "aa", "--pick", "1", "--save", "kept")
    assert re.search(r"1\. 6; .*<- counts\n  2\. 0; .*\n  3\. unreadable", listed)
    assert (small.folder / "kept/attempt-2/aa.ipynb").read_text() == WRONG
    assert "attempt 1 of 3 counts" in feedback(small, "aa")
    assert "only 3 attempts" in command(small, "attempts", "out", "aa", "--pick", "4", status=2)


def test_a_removed_student_stays_out_until_restored(small):
    small.write({"class/aa.ipynb": RIGHT, "class/bb.ipynb": WRONG})
    small.grade("class")
    give(small.out, "aa", "why", 3)
    command(small, "attempts", "out", "aa", "--remove")
    small.grade("class")
    assert list(scores(small)) == ["bb"] and not (small.out / "feedback/aa.html").exists()
    command(small, "attempts", "out", "aa", "--restore")
    assert scores(small)["aa"] == (9, 10)


def test_a_mark_for_work_with_no_value_belongs_to_that_work(small):
    method = "a = ...\nhalf = 3 / 2\nprint('it is a half of three')"
    small.write({"class/aa.ipynb": work(method), "class/bb.ipynb": work("a = ...\n'no idea'")})
    small.grade("class")
    give(small.out, "aa", "a", 4)
    small.write({"class/aa.ipynb": work("a = ...")})
    assert "To look at again in 'autograder mark': 1 hand mark." in small.grade("class")
    assert small.part("aa", "a")["stale"] and small.part("bb", "a")["score"] == 0


def test_an_accepted_mark_keeps_its_reason_when_the_automatic_one_changes(small):
    small.write({"class/aa.ipynb": work("a = -1.5")})
    small.grade("class")
    give(small.out, "aa", "a", 1.5, comment="")
    small.edit("assignments/q.yaml", "prompt: A}", "prompt: A, credit: {sign: 0.5}}")
    assert "the hand mark for a needs another look" in small.grade()
    assert "The sign is reversed" in small.part("aa", "a")["feedback"]


def test_a_student_who_sent_only_a_pdf_can_be_marked(small):
    small.write(
        {"class/aa.pdf": PDF, "class/bb.zip": zipped({"q.ipynb": work(prose=""), "p.jpg": "x"})}
    )
    assert "may be in `p.jpg`" in small.grade("class")
    assert scores(small)["aa"] == (None, None)
    give(small.out, "aa", "a", 5)
    give(small.out, "aa", "why", 2)
    small.grade("class")
    assert scores(small)["aa"] == (7, 10) and small.results()["aa"]["documents"] == ["aa.pdf"]


def test_several_assignments_fill_one_gradebook(small):
    spec, solution = (
        (small.folder / n).read_text() for n in ("assignments/q.yaml", "solutions/q.py")
    )
    small.write(
        {"assignments/r.yaml": spec.replace("points: 6", "points: 16"), "solutions/r.py": solution}
    )
    small.write({"one/aa.ipynb": RIGHT, "one/bb.ipynb": WRONG, "two/bb.ipynb": RIGHT})
    small.write({"book.csv": "id\naa\nbb\n"})
    small.grade("one")
    command(small, "grade", "r", "two", "--out", "second")
    export = ["export", "out", "second", "--gradebook", "book.csv", "--out", "up.csv"]
    assert "second: aa: no submission" in command(small, *export, "--out-of", "100")
    rows = list(csv.reader((small.folder / "up.csv").read_text().splitlines()))
    assert rows == [["id", "q", "r"], ["aa", "60", ""], ["bb", "0", "80"]]
    assert "would both fill" in command(small, *export, "--column", "x", "--column", "x", status=2)
    assert json.loads((small.out / "results.json").read_text())["assignment"] == "q"


def test_another_assignments_record_is_set_aside_whole(small):
    small.write({f"{n}/r.{e}": (small.folder / f"{n}/q.{e}").read_text() for n, e in KINDS_OF_FILE})
    small.write({"class/aa.ipynb": RIGHT, "book.csv": "id,submitted\naa,2026-10-10 09:00\n"})
    small.grade("class", "--roster", "book.csv", *DUE)
    assert "now in out/earlier/q-1" in small.grade("class", target="r")
    assert "50% off a day" in command(small, "grade", "q", "--out", "out/earlier/q-1")
    assert read_results(small.out / "earlier/q-1")["aa"]["score"] == 3


def test_another_weeks_notebook_displaces_nothing(small):
    small.write({f"{n}/r.{e}": (small.folder / f"{n}/q.{e}").read_text() for n, e in KINDS_OF_FILE})
    command(small, "generate", "r", "--out", "release")
    for text in (RIGHT, (small.folder / "release/student/r.ipynb").read_text(encoding="utf-8")):
        small.write({"class/aa.ipynb": text})
        said = small.grade("class")
    assert "for another assignment, and does not count" in said and scores(small)["aa"] == (6, 6)


def test_a_corrected_rosters_times_need_no_files(small):
    roster = "id,submitted\naa,2026-10-{} 09:00\ns2,2026-10-10 09:00\n"
    small.write({"class/aa.ipynb": RIGHT, "class/bb.ipynb": RIGHT, "book.csv": roster.format(10)})
    assert "no penalty: 1 student (bb)" in small.grade("class", "--roster", "book.csv", *DUE)
    small.grade("--match", "bb=s2")
    assert scores(small) == {"aa": (3, 6), "bb": (3, 6)}
    small.write({"book.csv": roster.format("09")})
    small.grade("--roster", "book.csv")
    assert scores(small) == {"aa": (6, 6), "bb": (3, 6)}


def test_an_older_download_without_times_displaces_nothing(small):
    for day, text in ((10, RIGHT), (8, WRONG)):
        with zipfile.ZipFile(small.folder / f"{day}.zip", "w") as archive:
            name = "Aa Test_7_assignsubmission_file/q.ipynb"
            archive.writestr(zipfile.ZipInfo(name, (2026, 10, day, 9, 0, 0)), text)
        small.grade(f"{day}.zip")
    ((score, attempts),) = [(r["score"], len(r["attempts"])) for r in small.results().values()]
    assert (score, attempts) == (6, 2)


def test_a_merge_is_in_the_history(small):
    small.write({"class/aa.ipynb": RIGHT})
    small.grade("class")
    give(shutil.copytree(small.out, small.folder / "copy"), "aa", "why", 3)
    assert "aa: 6 → 9/10" in command(small, "merge", "out", "copy")
    assert "merge copy" in (small.out / "history.txt").read_text(encoding="utf-8")
