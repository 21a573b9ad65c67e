"""Corrections and rosters: nobody's numbers change. Every student is synthetic."""

import json
import re
import sys
import time
import warnings
import zipfile

import pytest

import autograder
from autograder.core.errors import InputWarning, UsageError
from autograder.course.loading import Course
from autograder.course.variants import with_variants
from autograder.release.stored import read_release
from examples.synthetic import fill
from tests.environments import gradescope_run, otter_run
from tests.support import ROOT, cli, in_kernel, printed, read_results, write
from tests.warm.starting import warm_python

SPEC, SOLUTION = "assignments/e.yaml", "solutions/e.py"
FILES = {
    SPEC: """\
title: E
prompt: Go.
given:
  a: {value: 50, vary: {min: 10, max: 400, step: 1}}
  b: {value: 3}
constraints: [{of: total, max: 700}]
parts:
  - {name: total, kind: number, prompt: Multiply.}
""",
    SOLUTION: "def total(a, b):\n    return a + b\n",
}


class Term:
    def __init__(self, folder):
        self.folder = write(folder, FILES)
        self.release = folder / "release"

    def edit(self, name, old, new):
        text = (self.folder / name).read_text()
        assert old in text
        write(self.folder, {name: text.replace(old, new)})

    def roster(self, numbers):
        rows = "".join(f"u{n:04},m{n}@example.invalid\n" for n in numbers)
        return write(self.folder, {"roster.csv": f"id,email\n{rows}"}) / "roster.csv"

    def generate(self, out="release", **options):
        """What it warns of."""
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            autograder.generate("e", self.folder / out, course=self.folder, **options)
        return " ".join(str(w.message) for w in caught if w.category is InputWarning)

    def again(self, **options):
        return self.generate(numbers_from=self.release, **options)

    def stored(self, out="release"):
        return read_release(self.folder / out / "instructor/release.json")

    def numbers(self, ids):
        stored = self.stored()
        return [stored.keys(stored.variant_for(name))[0].given for name in ids]

    def handout(self):
        return (self.release / "student/e.ipynb").read_text(encoding="utf-8")


def work(handout, student, answer="a * b"):
    return fill(handout, {"student_id": f"student_id = {student!r}", "total": f"total = {answer}"})


def ids(numbers):
    return [f"u{n:04}" for n in numbers]


@pytest.fixture
def term(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "executable", warm_python())  # for each solution notebook
    return Term(tmp_path)


def test_a_correction_and_its_correction_keep_the_numbers(term):
    command = ["generate", "e", "--variants", 20, "--seed", "s", "--out", "release"]

    def scores():
        cli("grade", "release", "class", "--out", "out", cwd=term.folder)
        results = read_results(term.folder / "out")
        assert not any(result["warnings"] for result in results.values())
        return [result["score"] for result in results.values()]

    cli(*command, cwd=term.folder)
    before = term.numbers(ids(range(50)))
    write(term.folder, {"class/s1.ipynb": work(term.handout(), "s1")})
    assert scores() == [0]

    term.edit(SOLUTION, "a + b", "a * b * 2")
    assert "--numbers-from release" in cli(*command, cwd=term.folder, status=2).stderr
    said = cli(*command, "--numbers-from", "release", cwd=term.folder).stdout
    broken = sum(v.numbers["a"] * 6 > 700 for v in term.stored().variants)
    assert re.search(rf"In {broken} of 20 variants .* constraint on 'total' is not met", said)
    write(term.folder, {"class/s2.ipynb": work(term.handout(), "s2")})

    term.edit(SOLUTION, "a * b * 2", "a * b")
    term.again()
    write(term.folder, {"class/s3.ipynb": work(term.handout(), "s3")})
    assert term.numbers(ids(range(50))) == before
    assert scores() == [1, 1, 1]
    assert "a * b\\n" in (term.release / "instructor/e-solution.ipynb").read_text()


@pytest.mark.parametrize(
    "old, new, said",
    [
        ("value: 3", "value: 4", "'b' is 4 in the spec and 3 in the release"),
        ("max: 400", "max: 20", "the 'vary' of 'a' was changed"),
        (", vary: {min: 10, max: 400, step: 1}", "", "the 'vary' of 'a' was changed"),
        ("value: 3", "value: 3, vary: {min: 1, max: 9, step: 1}", "the 'vary' of 'b' was changed"),
        ("given:", "given:\n  c: {value: 1}", "'c' was added"),
    ],
)
def test_changed_data_are_named_and_the_numbers_kept(term, grade, old, new, said):
    term.generate(variants=4)
    before, first = term.numbers(ids(range(9))), term.handout()
    term.edit(SPEC, old, new)
    assert said in term.again()
    term.again()
    assert [{n: given[n] for n in "ab"} for given in term.numbers(ids(range(9)))] == before
    files = {
        "s1.ipynb": work(first, "s1", "a + b"),
        "s2.ipynb": work(term.handout(), "s2", "a + b"),
    }
    assert [(r["score"], r["warnings"]) for r in grade(files, term.stored()).values()] == [
        (1, [])
    ] * 2


@pytest.mark.parametrize(
    "edits, message",
    [
        ([(SOLUTION, "a + b", "a + b / (a == 50)")], "fails for 4 of 4 variants.*ZeroDivision"),
        ([(SPEC, "  a:", "  c:"), (SOLUTION, "a, b):", "c, b, a=1):")], "'a' was removed and 'c'"),
        (
            [(SPEC, "given:", "given:\n  c: {value: 1, vary: {min: 1, max: 9, step: 1}}")],
            "'c' was added to 'e' and varies",
        ),
    ],
)
def test_what_cannot_be_kept_writes_nothing(term, edits, message):
    term.generate(variants=4)
    before = term.stored().to_json()
    for edit in edits:
        term.edit(*edit)
    with pytest.raises(UsageError, match=message):
        term.again()
    assert term.stored().to_json() == before


def test_a_removed_variable_and_a_changed_file_are_named(term):
    write(term.folder, {"assignments/data/n.txt": "1"})
    term.edit(SPEC, "given:", "files: [n.txt]\ngiven:\n  c: {value: 1}")
    term.generate()
    write(term.folder, {"assignments/data/n.txt": "2"})
    term.edit(SPEC, "\n  c: {value: 1}", "")
    assert "'c' was removed; the file 'n.txt' was changed" in term.again()
    assert (term.release / "student/n.txt").read_text() == "1"


def test_wrong_calls_name_the_remedy(term):
    term.generate(variants=4)
    names = write(term.folder, {"names.csv": "name\nStudent A\n"}) / "names.csv"
    for options, message in [
        ({"numbers_from": term.folder}, "is not a release"),
        ({"numbers_from": term.release, "variants": 5}, "Leave out --variants"),
        ({"numbers_from": ROOT / "tests/frozen/format-2/release.json"}, "a release of 'sample'"),
        ({"roster": names}, "no student an id"),
        ({"roster": term.roster(range(4))}, "--numbers-from"),
    ]:
        with pytest.raises(UsageError, match=message):
            term.generate(**options)
    term.edit(SPEC, "value: 3", "value: 2")
    with pytest.raises(UsageError, match="--numbers-from"):
        term.generate(variants=4)


@pytest.mark.parametrize("sample", ["format-1", "format-2"])
def test_an_older_release_can_be_corrected(tmp_path, sample):
    frozen = ROOT / "tests/frozen" / sample
    options = {"course": frozen / "course", "numbers_from": frozen / "release.json"}
    autograder.generate("sample", tmp_path / "new", **options)
    cli("grade", "new", frozen / "class", "--out", "out", cwd=tmp_path)
    before, after = read_results(frozen / "results"), read_results(tmp_path / "out")
    for field in ("variant", "auto_score"):
        assert [r[field] for r in after.values()] == [r[field] for r in before.values()]


def test_each_student_of_a_roster_has_their_own_variant(term):
    assert not term.generate(roster=term.roster(range(58)), seed="s", practice=True)
    stored = term.stored()
    seats = [stored.variant_for(name) for name in ids(range(58))]
    assert sorted(seats) == list(range(len(stored.variants)))
    assert seats == [stored.variant_for(f" M{n}@Example.invalid") for n in range(58)]
    for path in (term.release / "student").rglob("*.*"):
        data = path.read_bytes()
        if path.suffix == ".zip":
            with zipfile.ZipFile(path) as archive:
                data = b"".join(map(archive.read, archive.namelist()))
        assert not re.search(rb"(?<!\\)\bu00\d\d\b|example\.invalid", data)
    term.generate("reversed", roster=term.roster(range(57, -1, -1)), seed="s")
    assert term.stored("reversed").to_json() == stored.to_json()
    said = term.generate("few", roster=term.roster(range(5)), variants=4)
    assert "2 of 5 students share" in said


def test_a_repeated_row_is_one_student_and_a_shared_id_is_nobodys(term):
    rows = "name,id,email\nA,u1,-\nA,u1,-\nB,u2,both@example.invalid\nC,u3,both@example.invalid\n"
    said = term.generate(roster=write(term.folder, {"r.csv": rows}) / "r.csv")
    assert "one id to several students: both@example.invalid" in said
    assert sorted(map(term.stored().variant_for, ["u1", "u2", "u3"])) == [0, 1, 2]


def test_students_are_added_later_and_later_again(term, grade):
    term.edit(SOLUTION, "a + b", "a * b")
    term.generate(roster=term.roster(range(5)))
    first, strangers = term.handout(), [f"x{n}" for n in range(20)]
    before, earliest = term.numbers([*ids(range(5)), *strangers]), term.stored()
    assert "New in the roster, or with a new id there: u0005" in term.again(
        roster=term.roster(range(6))
    )
    second, sixth = term.handout(), term.numbers(["u0005"])
    term.again(roster=term.roster(range(7, 0, -1)))  # and one has left
    assert not term.again()
    assert term.numbers([*ids(range(5)), *strangers, "u0005"]) == before + sixth
    assert len({given["a"] for given in term.numbers(ids(range(8)))}) == 8

    begun = {"u0001": first, "u0005": second, "u0006": first, "u0007": term.handout(), "x1": second}
    files = {f"{name}.ipynb": work(handout, name) for name, handout in begun.items()}
    files["u0002.ipynb"] = work(second, "m2@example.invalid")
    results = grade(files, term.stored())
    assert {result["score"] for result in results.values()} == {1}
    warned = {name: " ".join(r["warnings"]) for name, r in results.items() if r["warnings"]}
    assert warned.keys() == {"u0006", "x1"} and "not in the release's roster" in warned["x1"]
    assert "from before `u0006` was in the roster" in warned["u0006"]
    said = cli("key", term.release, "--id", "u0006").stderr
    assert f"--variant {results['u0006']['variant']}." in said

    late = grade({"u0007.ipynb": files["u0007.ipynb"]}, earliest)["u0007"]
    assert late["score"] is None and "latest release" in late["warnings"][0]
    with pytest.raises(UsageError, match="--numbers-from"):
        term.generate(roster=term.roster(range(5)))


def test_a_roster_that_comes_after_the_handout_moves_nobody(term, grade):
    term.generate(variants=5)
    everyone = [*ids(range(6)), *(f"m{n}@example.invalid" for n in range(6))]
    first, before = term.handout(), term.numbers(everyone)
    assert "first made without a roster" in term.again(roster=term.roster(range(6)))
    term.again(roster=term.roster(range(8)))
    assert term.numbers(everyone) == before
    files = {"u0007.ipynb": work(first, "u0007", "a + b")}
    files["u0006.ipynb"] = work(term.handout(), "u0006", "a + b")
    assert [result["score"] for result in grade(files, term.stored()).values()] == [1, 1]


def test_every_route_picks_the_same_variant(term, student_environment):
    term.generate(roster=term.roster(range(4)))
    first = term.handout()
    term.edit(SOLUTION, "a + b", "a * b")
    term.again(roster=term.roster(range(5)), practice=True)
    a = re.search(r"given a = (\d+)", cli("key", term.release, "--id", "u0004").stdout)[1]
    latest = work(term.handout(), "M4@example.invalid", f"{a} * 3")
    cells = [cell for cell in in_kernel(latest, term.folder).cells if cell.cell_type == "code"]
    assert f"| `a` | `{a}` |" in printed(cells[2], "text/markdown")
    assert "1 of 1" in printed(cells[-2])
    bundles, users = term.release / "instructor", json.dumps({"users": [{"sid": "u0004"}]})
    for text in (latest, work(first, "u0004")):
        path = write(term.folder, {"w.ipynb": text}) / "w.ipynb"
        assert otter_run(student_environment, bundles / "autograder.zip", path, term.folder)[1] == 1
        files = {"w.ipynb": path.read_bytes()}
        report = gradescope_run(bundles / "gradescope.zip", term.folder / "gs", files, users)
        assert (report["score"], report["output"]) == (1, "")


def test_too_few_variants_are_foreseen_and_the_number_named_can_be_drawn():
    owl = Course(ROOT).assignment("owl_growth")
    started = time.process_time()
    with pytest.raises(UsageError, match=r"Only \d+ of 1000 .*at most about \d+") as error:
        with_variants(owl, 1000, "s")
    assert time.process_time() - started < 2
    found = int(re.search(r"--variants (\d+)", str(error.value))[1])
    assert len(with_variants(owl, found, "s").variants) == found > 100
