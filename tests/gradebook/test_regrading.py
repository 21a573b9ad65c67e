import contextlib
import csv
import shutil

import numpy as np
import pytest

from autograder.reports.publish import publish
from autograder.results.store import Store
from tests.small_course import give
from tests.support import EXAMPLES, ROOT, cli, parts, read_results, with_cells, write


def mark_all(folder, part, score):
    for student in read_results(folder):
        give(folder, student, part, score, "Good.")


def edit(path, old, new):
    path.write_text(path.read_text(encoding="utf-8").replace(old, new, 1), encoding="utf-8")


def test_regrading_runs_only_what_it_must_and_keeps_the_hand_marks(tmp_path):
    for name in ("assignments", "solutions"):
        shutil.copytree(ROOT / name, tmp_path / name)
    write(
        tmp_path,
        {f"class/{n}.ipynb": next(EXAMPLES.glob(f"s0{n}*")).read_bytes() for n in (1, 3, 5)},
    )

    def grade():
        return cli("grade", "core", "class", "--out", "out", cwd=tmp_path).stdout

    grade()
    mark_all(tmp_path / "out", "seal_harvest_risk", 1.5)
    assert read_results(tmp_path / "out")["5"]["score"] == 30.5

    edit(
        tmp_path / "assignments/owl_growth.yaml",
        "    prompt: Compute its",
        "    tolerance: {relative: 0.01}\n    prompt: Compute its",
    )
    output = grade()
    assert "Reused 3 " in output and "Changed since the last run (1," in output
    assert "5: 30.5/32 → 31.5/32. owl_lambda: 1 → 2 (its tolerance changed)." in output

    edit(tmp_path / "solutions/seal_harvest.py", "return 1 - 1 /", "return 1.3 - 1 /")
    edit(tmp_path / "class/3.ipynb", "one bad winter", "a flood")
    edit(tmp_path / "class/5.ipynb", "0,9272", "0.5")
    write(tmp_path, {"class/late.ipynb": (tmp_path / "class/1.ipynb").read_bytes()})
    output = grade()
    assert "Reused 3 " in output and "late: new." in output
    assert (
        "seal_uniform_h: 2 → 0 (a solution changed)" in output
        and "caribou_lambda: 1 → 0 (the answer changed)" in output
    )
    results = read_results(tmp_path / "out")
    marks = {name: parts(result)["seal_harvest_risk"] for name, result in results.items()}
    assert [(mark["score"], bool(mark["stale"])) for mark in marks.values()] == [
        (1.5, False),
        (1.5, True),
        (1.5, False),
        (None, False),
    ]
    assert "changed since it was marked" in results["3"]["warnings"][0]

    (tmp_path / "class/1.ipynb").unlink()
    assert "1: its file is gone" in grade() and not (tmp_path / "out/feedback/1.html").exists()
    assert (
        "holds hand marks for 'core'"
        in cli("grade", "sheep", "class", "--out", "out", cwd=tmp_path, status=2).stderr
    )


def test_nothing_a_student_wrote_becomes_a_formula(release, correct, tmp_path):
    write(
        tmp_path,
        {
            "class/=1+1.ipynb": with_cells(correct, 3, "raise ValueError('a;=2+2')"),
            "class/@x;-1.ipynb": "",
        },
    )
    cli("grade", release, "class", "--out", "out", cwd=tmp_path)
    lines = (tmp_path / "out/grades.csv").read_text(encoding="utf-8").splitlines()
    cells = [
        cell for delimiter in ",;" for row in csv.reader(lines, delimiter=delimiter) for cell in row
    ]
    assert "'=1+1" in cells and not [cell for cell in cells if cell.startswith(tuple("=+-@"))]


def test_the_class_report(graded_examples, example_results):
    with contextlib.closing(Store(graded_examples)) as store:
        figures = publish(store).parts["owl_lambda"]
    graded = [result for result in example_results.values() if result["parts"]]
    scores = np.array([parts(result)["owl_lambda"]["score"] for result in graded])
    rest = np.array([result["score"] for result in graded]) - scores
    assert figures.mean == pytest.approx(6.5 / 10)
    assert figures.discrimination == pytest.approx(np.corrcoef(scores, rest)[0, 1])
    assert figures.mistakes == {"first_eigenvalue": 1}
    page = (graded_examples / "report.html").read_text(encoding="utf-8")
    assert "0, 0, 0, 0, 0, 1, 0, 1, 7" in page and "does not sort" in page and "cut short" in page
