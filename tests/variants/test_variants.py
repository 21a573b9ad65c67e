import itertools
import json
import re
import shutil
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp

from autograder.core.errors import UsageError
from autograder.course.loading import Course
from autograder.course.variants import with_variants
from autograder.release.stored import read_release
from examples.synthetic import WITH_NUMPY, fill
from tests.environments import gradescope_run, otter_run
from tests.support import (
    BIN,
    ROOT,
    cli,
    in_kernel,
    not_correct,
    outcomes,
    parts,
    read_results,
    run,
    write,
)

TEXTBOOK = {
    "owl_L": "owl_L = [[0, 0, 0.33], [0.18, 0, 0], [0, 0.71, 0.94]]",
    "owl_lambda": "owl_lambda = 0.9836",
    "seal_uniform_h": "seal_uniform_h = 0.3296",
    "seal_adult_h": "seal_adult_h = 0.4404",
}


def generate(folder, seed="autumn", name="core", variants=40, *more, **options):
    return cli(
        "generate", name, "--variants", variants, "--seed", seed, "--out", folder, *more, **options
    )


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("variants")
    generate(path)
    return path


@pytest.fixture(scope="module")
def drawn(folder):
    return read_release(folder / "instructor/release.json")


@pytest.fixture(scope="module")
def work(folder):
    sheet = (folder / "student/core.ipynb").read_text(encoding="utf-8")
    return lambda student, answers=WITH_NUMPY: fill(
        sheet, answers | {"student_id": f"student_id = {student!r}"}
    )


def test_the_same_seed_gives_the_same_bytes(folder, tmp_path):
    generate(tmp_path, env={"PYTHONHASHSEED": "3"})
    for path in folder.rglob("*.*"):
        assert path.read_bytes() == (tmp_path / path.relative_to(folder)).read_bytes()
    assert "students may already have" in generate(tmp_path, "spring", status=2).stderr


def test_variants_are_good_exercises(drawn):
    numbers, answers = [v.numbers for v in drawn.variants], [v.answers for v in drawn.variants]
    for data in numbers:
        L = sp.Matrix([[Fraction(str(x)) for x in data[f"two_group_{row}"]] for row in "fs"])
        assert all(value.is_rational for value in L.eigenvals())
        assert all(len(str(x)) <= 4 for values in data.values() for x in values)
        assert all(0 <= x < 1 for name in data if name.endswith("_s") for x in data[name])
    for name in ("owl_lambda", "caribou_lambda", "seal_uniform_h", "seal_adult_h", "caribou_r"):
        values = sorted(answer[name] for answer in answers)
        assert all(b / a > 1.001 for a, b in itertools.pairwise(values))
        assert values[0] > 0 and all(abs(value - 1) > 0.01 for value in values)
    for name in ("two_group_trend", "owl_trend", "caribou_trend"):
        assert {answer[name] for answer in answers} == {"growing", "declining"}
    assert all(answer["caribou_trend"] == answer["caribou_r_trend"] for answer in answers)


def test_solving_from_the_given_variables_earns_full_marks_under_any_id(grade, drawn, work):
    ids = [f"s{number}" for number in range(12)] + ["José", "007", "straße"]
    results = grade(
        {f"{name}.ipynb": work(f"  {name.upper()} ") for name in ids}
        | {"12345.ipynb": work(12345)},
        drawn,
    )
    assert {(result["score"], *result["warnings"]) for result in results.values()} == {(30,)}
    assert len({result["variant"] for result in results.values()}) > 8


def test_the_textbooks_or_a_classmates_answers_do_not_pass(grade, drawn, work):
    theirs = drawn.variants[drawn.variant_for("s2")].answers
    assert drawn.variant_for("s1") != drawn.variant_for("s2")
    copied = {name: f"{name} = {theirs[name]}" for name in TEXTBOOK}
    results = grade({"s1.ipynb": work("s1", copied), "s3.ipynb": work("s3", TEXTBOOK)}, drawn)
    assert [result["score"] for result in results.values()] == [0, 0]
    assert "answers of variant" in parts(results["s1"])["owl_lambda"]["review"]
    assert f"right for variant {drawn.variant_for('s2') + 1}" in results["s1"]["warnings"][0]
    assert "original numbers" in results["s3"]["warnings"][0] and not results["s3"]["notes"]


def test_marking_trusts_the_release_and_not_the_notebooks_data(grade, drawn, work):
    edited = WITH_NUMPY | {
        "owl_L": "owl_f, owl_s = [0, 0, 0.33], [0.18, 0.71, 0.94]\n" + WITH_NUMPY["owl_L"]
    }
    result = grade({"s1.ipynb": work("s1", edited)}, drawn)["s1"]
    assert (
        not_correct(result)["owl_L"] == "incorrect"
        and "differ from the handout's" in result["warnings"][0]
    )


def test_the_instructor_hears_of_borrowed_shared_and_empty_ids(folder, work, tmp_path):
    write(
        tmp_path,
        {"class/s1.ipynb": work("s1"), "class/s2.ipynb": work("S1"), "class/s3.ipynb": work("")},
    )
    cli("grade", folder, "class", "--out", "out", cwd=tmp_path)
    results = read_results(tmp_path / "out")
    assert results["s1"]["score"] == results["s2"]["score"] == 30
    assert results["s1"]["warnings"] == ["The id `s1` is also used by `s2`."]
    assert "submitted as `s2`" in results["s2"]["warnings"][0]
    assert "`student_id` is empty" in results["s3"]["warnings"][0]
    assert "s2" not in (tmp_path / "out/feedback/s1.html").read_text(encoding="utf-8")


def test_a_handout_is_never_quietly_marked_against_other_numbers(grade, core, drawn, work, correct):
    for assignment in (core, with_variants(core, 2, "other")):
        result = grade({"s1.ipynb": work("s1")}, assignment)["s1"]
        assert result["score"] is None and "variant release" in result["warnings"][0]
    assert grade({"s1.ipynb": correct}, drawn)["s1"]["score"] is None
    unstamped = json.dumps(json.loads(work("s1").replace("# Handout:", "#")) | {"metadata": {}})
    assert "differ from the handout's" in grade({"s1.ipynb": unstamped})["s1"]["warnings"][0]


def test_in_a_real_kernel_the_id_sets_and_shows_the_numbers(folder, drawn, work, tmp_path):
    empty = in_kernel(
        (folder / "student/core.ipynb").read_text(encoding="utf-8"), tmp_path, allow_errors=True
    )
    first, _, numbers = [cell for cell in empty.cells if cell.cell_type == "code"][:3]
    assert first.source == 'student_id = ""' and "Type your id" in str(numbers.outputs[0])
    cells = in_kernel(work(" S1"), tmp_path).cells
    assert "21 ready" in str([c for c in cells if c.cell_type == "code"][-1].outputs)
    table = (
        next(cell for cell in cells if "def load_numbers" in cell.source)
        .outputs[0]
        .data["text/markdown"]
    )
    owl_s = drawn.variants[drawn.variant_for("s1")].numbers["owl_s"]
    assert f"| `owl_s` | `{owl_s}` |" in table

    key = cli("key", folder, "--id", "s1").stdout
    owl_f = drawn.variants[drawn.variant_for("s1")].numbers["owl_f"]
    growth = max(np.roots([1, -owl_s[2], 0, -owl_f[2] * owl_s[0] * owl_s[1]]).real)
    assert f"owl_lambda = {growth:.7g}" in key
    assert key == cli("key", folder, "--variant", drawn.variant_for("s1") + 1).stdout


def test_every_route_works_with_variants(folder, drawn, work, grade, student_environment, tmp_path):
    slip = WITH_NUMPY | {"owl_L": WITH_NUMPY["owl_L"] + "\nowl_L[1, 0] = 0.99"}
    path = write(tmp_path, {"s1.ipynb": work("s1", slip)}) / "s1.ipynb"
    ours = grade({"s1.ipynb": work("s1", slip)}, drawn)["s1"]
    assert parts(ours)["owl_lambda"]["status"] == "follow_through"
    assert otter_run(student_environment, folder / "instructor/autograder.zip", path, tmp_path) == (
        outcomes(ours),
        28,
    )
    assert (
        "1 failed, 20 passed"
        in run(
            BIN / "pytest", "--assignment", folder, "--submission", path, cwd=tmp_path, status=1
        ).stdout
    )
    users = json.dumps({"users": [{"sid": "s9", "email": "s9@example.invalid"}]})
    results = gradescope_run(
        folder / "instructor/gradescope.zip", tmp_path / "gs", {"a.ipynb": path.read_bytes()}, users
    )
    assert results["score"] == 28 and "submitted as `s9`" in results["output"]


def test_edited_specs_regrade_with_the_releases_numbers(folder, work, tmp_path):
    for name in ("assignments", "solutions"):
        shutil.copytree(ROOT / name, tmp_path / "course" / name)
    for name, old, new in [
        ("owl_growth", "points: 2", "points: 3"),
        ("data/owl", "max: 0.75", "max: 0.9"),
    ]:
        spec = tmp_path / f"course/assignments/{name}.yaml"
        spec.write_text(spec.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    write(tmp_path, {"s1.ipynb": work("s1")})
    cli("grade", folder, "s1.ipynb", "--course", "course", "--out", "out", cwd=tmp_path)
    assert read_results(tmp_path / "out")["s1"]["score"] == 32


@pytest.mark.parametrize(
    "extra, step, message",
    [
        ("constraints: [{of: twice, min: 100}]", 0.01, "Only 0 of 5.*constraint on 'twice'"),
        ("", 0.5, "Only 2 of 5.*too few different values"),
        ("constraints: [{of: twise}]", 0.01, "Did you mean 'twice'"),
        ("source: x\n", "[1, 2]", "line 3: 'vary' needs numbers"),
    ],
)
def test_what_cannot_be_drawn_is_a_clear_error(tmp_path, extra, step, message):
    spec = (
        f"title: t\nprompt: p\ngiven: "
        f"{{a: {{value: 1.5, vary: {{min: 1, max: 2, step: {step}}}}}}}\n"
        f"parts: [{{name: twice, kind: number, prompt: p}}]\n{extra}"
    )
    write(
        tmp_path, {"assignments/e.yaml": spec, "solutions/e.py": "def twice(a):\n    return 2 * a"}
    )
    with pytest.raises(UsageError, match=message):
        with_variants(Course(tmp_path).assignment("e"), 5, "seed")
    write(tmp_path, {"assignments/e.yaml": spec.replace("prompt: p\n", "prompt: Double 1.5.\n")})
    with pytest.raises(UsageError, match=r"states 1\.5|needs numbers"):
        with_variants(Course(tmp_path).assignment("e"), 5, "seed")


def test_otter_flags_a_handout_from_another_release(release, work, student_environment, tmp_path):
    path = write(tmp_path, {"s1.ipynb": work("s1")}) / "s1.ipynb"
    otter_run(student_environment, release / "instructor/autograder.zip", path, tmp_path)
    first = json.loads((tmp_path / "results.json").read_text())["tests"][0]
    assert re.search(r"Given data result:\n.*failed\n.*differ from the handout's", first["output"])
