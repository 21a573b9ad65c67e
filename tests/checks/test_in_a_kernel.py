"""A handout alone in a folder, in a real kernel with neither Otter nor this package."""

import json
import re

import pytest

from autograder.course.variants import with_variants
from autograder.release.handouts import handout
from examples.synthetic import WITH_NUMPY, fill
from tests.environments import environment_without_this_package, with_kernel
from tests.support import in_kernel, printed, with_cells


@pytest.fixture(scope="module")
def scripts(tmp_path_factory):
    absent = ["otter", "pydantic", "yaml", "pandas", "click", "cloudpickle"]
    return environment_without_this_package(tmp_path_factory.mktemp("bare") / "venv", absent)


@pytest.fixture
def checks(scripts, tmp_path, monkeypatch):
    for name, value in with_kernel(scripts).items():
        monkeypatch.setenv(name, value)

    def outputs(text, **options):
        guard = (
            "import importlib.util as u\nassert not any(map(u.find_spec, ['autograder', 'otter']))"
        )
        cells = in_kernel(with_cells(text, 0, guard), tmp_path, **options).cells
        assert not cells[0].outputs
        found = ((re.match(r'grader.check\w*\("?(\w*)', cell.source), cell) for cell in cells)
        return {match[1] or "all": cell for match, cell in found if match}

    return outputs


def test_a_plain_handout(checks, core):
    flawed = {
        "two_group_v_minus": "two_group_v_minus = [1, 1]",
        "two_group_distribution": "two_group_distribution = [0.6, 0.4]",
        "owl_lambda": "owl_lambda = 0.91",
        "owl_trend": r"owl_trend = '<b>$x$</b> | `\\|'",
        "caribou_totals": "caribou_totals = [1, 2]",
        "caribou_r": "caribou_r = ...\ntwo_group_L *= 2",
        "caribou_r_trend": "caribou_r_trend = 'declining'",
        "seal_adult_h": "seal_adult_hh = 0.5",
    }
    cells = checks(fill(handout(core), WITH_NUMPY | flawed))
    text = {name: printed(cell) for name, cell in cells.items()}
    assert text["two_group"].count("Ready to submit") == 4
    assert "not a multiple of your `two_group_v_plus`" in text["two_group"]
    assert "2(b) owl_lambda = 0.91: Check this. 0.91 is not an eigenvalue" in text["owl_growth"]
    assert "Cannot be read. Expected a vector of 5 numbers" in text["caribou_projection"]
    assert "misspell it as `seal_adult_hh`" in text["seal_harvest"]
    assert "net_reproduction_rate([1, 2], [0.5, 0]) = 2: Ready" in text["net_reproduction"]
    assert "5(b) caribou_r: Not answered.\n" in text["net_reproduction"]
    assert not re.search("passed|Error|\\\\[a-z]", "".join(text.values()))
    assert len(text["all"].splitlines()) < 15 and "4(d) and 5(d)" in text["all"]
    assert "1(b)" not in text["all"]

    table = printed(cells["owl_growth"], "text/markdown")
    assert r"\begin{bmatrix} 0 & 0 & 0.33" in table
    assert {line.count("|") for line in table.splitlines() if line.startswith("|")} == {4}
    assert "<b>" not in re.sub("`[^`]*`", "", table)


def test_a_practice_sheet(checks, course):
    text = handout(course.assignment("owl_growth"), practice=True)
    assert "contains the key" in text
    answers = {
        "owl_L": "owl_L = [[0, 0, .33], [.18, 0, 0], [0, .71, .94]]",
        "owl_lambda": "owl_lambda = 0.91",
    }
    said = printed(checks(fill(text, answers))["owl_growth"])
    assert "Right, 2 of 2" in said and "Not right, 0 of 2. 0.91 is a misprint" in said
    assert "Practice score: 2 of 5." in said


def test_a_variant_handout(checks, course):
    text = handout(with_variants(course.assignment("owl_growth"), 3, "seed"))
    assert printed(checks(text)["all"]).startswith("Type your id")
    helper = WITH_NUMPY["two_group_L"].rpartition("\n")[0]
    answers = WITH_NUMPY | {
        "student_id": "student_id = 's1'",
        "owl_L": f"{helper}\n{WITH_NUMPY['owl_L']}",
    }
    assert printed(checks(fill(text, answers))["all"]).startswith("3 parts: 3 ready to submit.")


def test_a_damaged_setup_cell_still_lets_the_notebook_run(checks, course):
    text = re.sub("UEsD", "", handout(course.assignment("owl_growth")))
    assert printed(checks(text)["all"]).startswith("Checks are off")


def test_no_check_names_the_fate_of_a_river(course):
    text = handout(course.assignment("salmon"))
    assert 'grader.check(\\"river_c\\")' in text and not re.search(
        "salmon_(cycle|boom|crash|decline)", text
    )


@pytest.mark.parametrize("name", ["river_a", "salmon_cycle"])
def test_the_old_and_the_new_name_are_both_a_check(grade, course, name):
    cells = [
        "import numpy as np\nriver_a_x0 = np.full(3, 1000)",
        f"grader.check({name!r})",
        "river_a_x0 *= 2",
    ]
    text = with_cells(json.dumps({"cells": []}), 0, *cells)
    part = grade({"a.ipynb": text}, course.assignment("salmon_cycle"))["a"]["parts"][1]
    assert (part["status"], part["review"]) == ("correct", None)
