import io
import json
import re
import shutil
import zipfile

import pytest

from examples.synthetic import WITH_NUMPY, fill
from tests.environments import environment_without_this_package, otter_run, with_kernel
from tests.support import EXAMPLES, cli, in_kernel, outcomes, printed, with_cells

READABLE = sorted(path for path in EXAMPLES.iterdir() if "cut_short" not in path.name)


@pytest.mark.parametrize("path", READABLE, ids=lambda path: path.stem)
def test_otter_run_gives_the_same_marks(
    path, release, student_environment, example_results, tmp_path
):
    found, total = otter_run(
        student_environment, release / "instructor/autograder.zip", path, tmp_path
    )
    ours = example_results[path.stem]
    replayed = {p["name"]: p["score"] for p in ours["parts"] if p["replayed"]}  # Otter cannot.
    assert found == outcomes(ours) | dict.fromkeys(replayed, ("incorrect", 0))
    assert total == ours["score"] - sum(replayed.values())


@pytest.mark.parametrize("visibility", ["visible", "after_published", "hidden"])
def test_lost_marks_are_never_called_passed(visibility, student_environment, tmp_path):
    cli("generate", "owl_growth", "--visibility", visibility, "--out", tmp_path)
    otter_run(
        student_environment,
        tmp_path / "instructor/autograder.zip",
        EXAMPLES / "s09_untouched.ipynb",
        tmp_path,
    )
    tests = json.loads((tmp_path / "results.json").read_text())["tests"]
    assert not [test for test in tests if "All test cases passed" in test["output"]]
    assert tests[-1]["visibility"] == visibility


def check_outputs(text, folder, scripts, monkeypatch):
    for name, value in with_kernel(scripts).items():
        monkeypatch.setenv(name, value)
    guard = "import importlib.util\nassert not importlib.util.find_spec('autograder')"
    cells = in_kernel(with_cells(text, 0, guard), folder).cells
    return {cell.source: printed(cell) for cell in cells if cell.source.startswith("grader.check")}


def test_public_checks_work_without_this_package(
    release, handout, student_environment, tmp_path, monkeypatch
):
    folder = shutil.copytree(release / "student", tmp_path / "student")
    flawed = {
        "two_group_v_minus": "two_group_v_minus = [1, 1]",
        "two_group_distribution": "two_group_distribution = [0.89, 0.45]",
        "owl_lambda": "owl_lambda = 5.0",
        "caribou_totals": "caribou_totals = [1, 2]",
        "seal_adult_h": "seal_adult_hh = 0.5",
        "net_reproduction_rate": "def net_reproduction_rate(f, s):\n    return f[6]",
    }
    shown = check_outputs(
        fill(handout, WITH_NUMPY | flawed), folder, student_environment, monkeypatch
    )
    two_group = shown['grader.check("two_group")']
    assert two_group.count("not a multiple of it") == 1 and "sum to 1" in two_group
    owl = shown['grader.check("owl_growth")']
    assert "All test cases passed" in owl and "passing is not full marks" in owl
    assert "Expected a vector of 5 numbers" in shown['grader.check("caribou_projection")']
    assert "misspell it as `seal_adult_hh`" in shown['grader.check("seal_harvest")']
    assert "IndexError" in shown['grader.check("net_reproduction")']
    assert shown["grader.check_all()"].count("results:") == 5


def test_practice_checks_give_marks_and_hints(student_environment, tmp_path, monkeypatch):
    cli("generate", "owl_growth", "--practice", "--out", tmp_path)
    text = (tmp_path / "student/owl_growth.ipynb").read_text(encoding="utf-8")
    assert "contains the key" in text
    answers = {
        "owl_L": "owl_L = [[0, 0, .33], [.18, 0, 0], [0, .71, .94]]",
        "owl_lambda": "owl_lambda = 0.91",
    }
    shown = check_outputs(
        fill(text, answers), tmp_path / "student", student_environment, monkeypatch
    )
    assert (
        "correct, 2 of 2" in shown["grader.check_all()"]
        and "misprint" in shown["grader.check_all()"]
    )

    cli("generate", "owl_growth", "--out", tmp_path)
    (library,) = (tmp_path / "student/tests").glob("*.zip")
    assert not [name for name in zipfile.ZipFile(library).namelist() if name.endswith(".json")]


@pytest.mark.parametrize("absent", ["otter", "tests"])
def test_without_checks_the_notebook_says_how_to_turn_them_on(
    absent, release, handout, tmp_path, monkeypatch
):
    scripts = environment_without_this_package(tmp_path / "venv", [absent])
    if absent == "otter":
        shutil.copytree(release / "student/tests", tmp_path / "tests")
    for output in check_outputs(handout, tmp_path, scripts, monkeypatch).values():
        assert output.startswith("Checks are off. To turn them on") and output.count("\n") == 1


def test_nothing_for_students_holds_an_answer(release):
    texts = [path.read_bytes() for path in (release / "student").rglob("*.*")]
    archives = [zipfile.ZipFile(io.BytesIO(data)) for data in texts if data.startswith(b"PK")]
    texts += [archive.read(name) for archive in archives for name in archive.namelist()]
    secrets = (
        rb"0\.98\d|0\.927|0\.329|0\.440|0\.722|48\.36|misprint|def owl_lambda|2\.3, 1\.15|surplus"
    )
    assert len(texts) > 20 and not [text for text in texts if re.search(secrets, text)]


def test_our_grader_does_not_import_otter(grade, correct):
    probe = "import sys\nassert 'otter.check' not in sys.modules and 'nbconvert' not in sys.modules"
    exporting = with_cells(
        correct,
        999,
        "import otter\notter.Notebook('a.ipynb').export()",
        "grader.export(pdf=False)",
        probe,
    )
    result = grade({"a.ipynb": exporting})["a"]
    assert (result["score"], result["warnings"]) == (30, [])
