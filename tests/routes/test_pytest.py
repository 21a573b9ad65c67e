from xml.etree import ElementTree

import pytest

from tests.support import BIN, EXAMPLES, outcomes, parts, run, write


def run_pytest(folder, *arguments, status=None):
    return run(BIN / "pytest", "-p", "no:cacheprovider", *arguments, cwd=folder, status=status)


@pytest.mark.parametrize("path", sorted(EXAMPLES.iterdir()), ids=lambda path: path.stem)
def test_pytest_gives_the_same_marks(path, example_results, tmp_path):
    done = run_pytest(
        tmp_path, "--assignment", "core", "--submission", path, "--junitxml", "report.xml"
    )
    ours = example_results[path.stem]
    cases = {
        case.get("name"): case
        for case in ElementTree.parse(tmp_path / "report.xml").iter("testcase")
    }
    assert done.returncode == (ours["score"] != 30) and len(cases) == 23
    assert cases["owl_lambda"].get("classname") == "owl_growth"
    assert cases["seal_harvest_risk"].find("skipped") is not None
    if ours["status"] == "unreadable":
        assert "cut short" in cases["owl_L"].find("error").get("message")
    for name, (status, score) in outcomes(ours).items():
        stated = {item.get("name"): item.get("value") for item in cases[name].iter("property")}
        assert (stated["status"], float(stated["score"])) == (status, score)
        failure, part = cases[name].find("failure"), parts(ours)[name]
        assert failure is None if score == part["max_score"] else part["feedback"] in failure.text


def test_k_selects_and_a_students_conftest_is_not_run(release, correct, tmp_path):
    write(
        tmp_path,
        {
            "work.ipynb": correct,
            "conftest.py": "raise SystemExit",
            "test_x.py": "def test_x(): assert 0",
        },
    )
    done = run_pytest(
        tmp_path,
        f"--assignment={release}",
        "--submission",
        "work.ipynb",
        "-k",
        "owl_growth",
        "-v",
        status=0,
    )
    assert "owl_growth::owl_lambda" in done.stdout and "3 passed, 20 deselected" in done.stdout


def test_other_peoples_runs_are_untouched(tmp_path):
    conftest = "def pytest_addoption(parser):\n    parser.addoption('--submission')"
    test = """
        import sys

        def test_light():
            assert "autograder.pytest_plugin" in sys.modules
            assert not {"numpy", "pydantic", "click", "autograder.core.errors"} & set(sys.modules)
    """
    write(tmp_path, {"conftest.py": conftest, "test_theirs.py": test})
    assert "1 passed" in run_pytest(tmp_path, "--submission=theirs", status=0).stdout
