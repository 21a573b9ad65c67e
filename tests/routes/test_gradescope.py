import zipfile

import pytest

from tests.environments import gradescope_run
from tests.support import EXAMPLES, cli, outcomes, with_cells


@pytest.fixture(scope="module")
def submit(release, tmp_path_factory):
    root = tmp_path_factory.mktemp("gradescope") / "autograder"

    def submit_files(files):
        return gradescope_run(release / "instructor/gradescope.zip", root, files)

    submit_files.root = root
    return submit_files


@pytest.mark.parametrize("student", ["s04_known_mistakes", "s11_own_function"])
def test_the_bundle_gives_the_same_marks(student, submit, example_results):
    results = submit({"work.ipynb": (EXAMPLES / f"{student}.ipynb").read_bytes()})
    ours = example_results[student]
    assert results["score"] == ours["score"]
    found = {
        t["name"].split()[-1]: (t["extra_data"]["status"], t["score"]) for t in results["tests"]
    }
    assert found == outcomes(ours)
    assert {test["visibility"] for test in results["tests"]} == {"after_published"}
    assert results["output_format"] == results["test_output_format"] == "text"


def test_a_doubt_is_never_a_silent_zero(submit):
    results = submit({"work.ipynb": (EXAMPLES / "s05_typed_by_hand.ipynb").read_bytes()})
    (doubted,) = [test for test in results["tests"] if "caribou_lambda" in test["name"]]
    assert "to review: 1 part" in results["output"] and "provisional" in doubted["output"]


@pytest.mark.parametrize(
    "files, cause", [({"work.ipynb": "%PDF-1.7"}, "a PDF"), ({}, "no notebook")]
)
def test_an_unreadable_submission_gets_a_valid_file(submit, files, cause):
    results = submit(files)
    assert (
        results["score"] == 0 and cause in results["output"] and "not graded" in results["output"]
    )


def test_a_memory_hog_is_stopped_inside_gradescopes_allowance(submit, correct):
    results = submit({"work.ipynb": with_cells(correct, 3, "hog = bytearray(450 * 2**20)")})
    assert results["score"] == 30 and "400 MB" in results["output"]


def test_a_fault_of_the_grader_still_leaves_a_valid_file(submit, correct):
    submit({})
    release = submit.root / "source/release.json"
    release.rename(release.with_suffix(".moved"))
    try:
        assert "not your mark" in submit({"work.ipynb": correct})["output"]
    finally:
        release.with_suffix(".moved").rename(release)


def test_the_instructor_chooses_when_marks_are_seen(tmp_path):
    cli("generate", "owl_growth", "--visibility", "after_due_date", "--out", tmp_path)
    bundle = zipfile.ZipFile(tmp_path / "instructor/gradescope.zip")
    assert b"after_due_date" in bundle.read("run_autograder")
    assert all(
        bundle.getinfo(name).external_attr >> 16 & 0o111 for name in ("setup.sh", "run_autograder")
    )
