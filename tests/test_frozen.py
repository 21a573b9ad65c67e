"""What users stored with an earlier release still opens, whole. Never edit the samples."""

import json
import shutil

import pytest

from autograder.release.stored import read_release
from tests.support import ROOT, cli, notebook, parts, read_results, write
from tests.support import marks as marked


@pytest.fixture(params=sorted((ROOT / "tests/frozen").glob("format-*")), ids=lambda path: path.name)
def sample(request, tmp_path):
    return shutil.copytree(request.param, tmp_path / request.param.name)


def marks(results):
    return {
        student: (
            result["score"],
            result["variant"],
            [(p["name"], p["status"], p["score"]) for p in result["parts"]],
        )
        for student, result in results.items()
    }


@pytest.mark.parametrize("options", [[], ["--course", "course"]], ids=["release", "specs"])
def test_a_handout_is_graded_as_it_was_and_keeps_its_hand_marks(sample, options):
    before = read_results(sample / "results")
    cli("grade", "release.json", "class", "--out", "results", *options, cwd=sample)
    after = read_results(sample / "results")
    assert marks(after) == marks(before)
    assert before["s1"].keys() <= after["s1"].keys()
    written = parts(after["s1"])["seal_harvest_risk"]
    assert (written["score"], written["feedback"], written["stale"]) == (1.5, "Nearly.", None)


def test_stored_results_can_be_exported(sample):
    write(sample, {"roster.csv": "id\ns1\ns2\n"})
    cli("export", "results", "--gradebook", "roster.csv", "--out", "out.csv", cwd=sample)
    # s1 has all the automatic points, and 1.5 by hand. s2 lacks the two for `seal_adult_h`.
    most = {"format-1": 31, "format-2": 33, "format-3": 33}[sample.name]
    assert (sample / "out.csv").read_text() == f"id,sample\ns1,{most + 1.5}\ns2,{most - 2}\n"


def test_stored_results_open_whole(sample):
    before = read_results(sample / "results")
    write(sample, {"roster.csv": "id\ns1\n"})
    cli("export", "results", "--gradebook", "roster.csv", "--out", "out.csv", cwd=sample)
    assert is_within(before, read_results(sample / "results"))


def is_within(old, new):
    """Keys may be added, and nothing else may change."""
    if isinstance(old, dict):
        return all(is_within(value, new[key]) for key, value in old.items())
    if isinstance(old, list):
        return all(is_within(*pair) for pair in zip(old, new, strict=True))
    return old == new


def test_an_older_release_keeps_its_square_matrices_whole():
    keys = read_release(ROOT / "tests/frozen/format-2/release.json").keys()
    key = next(key for key in keys if "seal_L" in key.parts)
    one_wrong = [[0, 1.26, 2], [0.614, 0, 0], [0, 0.808, 0.88]]
    assert marked(key, seal_L=one_wrong)["seal_L"].feedback.startswith("Not right. Row 3 is wrong.")


def test_a_newer_release_is_refused(sample):
    write(sample, {"release.json": json.dumps({"format": 99})})
    assert "newer version" in cli("key", "release.json", cwd=sample, status=2).stderr


def test_kept_decisions_about_a_value_some_code_and_a_word_still_apply(tmp_path):
    course = shutil.copytree(ROOT / "tests/frozen/decisions-1", tmp_path / "course")
    sent = {"x": "c = 'hausse'\nm = 3\na = solve(m, 2)", "y": "c = 'up'\na = 9 / 4"}
    write(course, {f"class/{name}.ipynb": notebook(code) for name, code in sent.items()})
    cli("grade", "q", "class", "--out", "out", cwd=course)
    results = read_results(course / "out")
    # The decisions give half of the 6 points, a quarter of them, and the word's meaning.
    assert [parts(results[s])[p]["score"] for s, p in ("xa", "ya", "xc")] == [3, 1.5, 1]
