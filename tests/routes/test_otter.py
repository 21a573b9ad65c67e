import base64
import io
import json
import re
import shutil
import zipfile

import pytest

from examples.synthetic import WITH_NUMPY, fill
from tests.environments import otter_run, with_kernel
from tests.support import EXAMPLES, cli, outcomes, run, with_cells, write

# Otter takes many seconds for each, so those that add no case of their own are left out.
READABLE = [next(EXAMPLES.glob(f"s{number:02}_*")) for number in (2, 4, 5, 6, 7, 8, 11)]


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


def test_otter_check_reads_well(release, handout, student_environment, tmp_path):
    folder = shutil.copytree(release / "student", tmp_path / "student")
    flawed = {"owl_lambda": "owl_lambda = 0.91", "owl_trend": "owl_trend = ..."}
    write(folder, {"core.ipynb": fill(handout, WITH_NUMPY | flawed).encode()})
    command = [student_environment / "python", "-m", "otter", "check", "core.ipynb"]
    said = run(
        *command, "-q", "owl_growth", cwd=folder, env=with_kernel(student_environment)
    ).stdout
    assert (
        "0.91 is not an eigenvalue of your `owl_L`" in said
        and "2(c) owl_trend: Not answered" in said
    )
    assert not re.search(r"Error|assert|\\lambda", said)


def test_nothing_for_students_holds_an_answer(release):
    texts = [path.read_bytes() for path in (release / "student").rglob("*.*")]
    archives = [zipfile.ZipFile(io.BytesIO(data)) for data in texts if data.startswith(b"PK")]
    handout = (release / "student/core.ipynb").read_bytes()
    archives.append(
        zipfile.ZipFile(io.BytesIO(base64.b64decode(re.search(rb"UEsD[\w+/=]+", handout)[0])))
    )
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
