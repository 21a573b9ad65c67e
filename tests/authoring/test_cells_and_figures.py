"""Cells between parts, and figures that no variable holds."""

import pytest

from autograder.core.errors import UsageError
from autograder.release.handouts import handout, solution_notebook
from tests.authoring.specs import cells_of, course_of, filled, load
from tests.support import finding, notebook, parts

PARTS = """
- {name: why, kind: written, prompt: 'Why?', rubric: [{points: 1, text: So.}], model_answer: So.}
- name: total
  kind: number
  prompt: Add them.
  before:
    - text: Here is a sample.
    - code: sample = [1.5, 2.25]
- name: curve
  kind: plot
  prompt: Plot the cubes.
  before: [code: 'plt.plot(sample, [1, 5]);']
"""
SOLUTION = """
def total():
    sample = 3.75
    return sample

def curve():
    fig, ax = plt.subplots()
    ax.plot([1, 2, 3], [1, 8, 27])
    return fig
"""
RIGHT, WRONG = "plt.plot([1, 2, 3], [1, 8, 27])", "plt.plot([1, 2, 3], [9, 4, 6])"


def test_both_notebooks_show_and_run_the_cells(tmp_path, runner):
    course = course_of(tmp_path, PARTS, SOLUTION)
    for text in (handout(load(course)), solution_notebook(load(course))):
        sheet = "\n".join(cells_of(text))
        places = [sheet.index(x) for x in ("1(b)", "Here is a", "[1.5, 2.25]", "Add them", "1(c)")]
        assert places == sorted(places)
    assert finding(course, "ex", runner).problems == []


def test_what_the_cells_show_is_not_the_students(tmp_path, grade):
    assignment = load(course_of(tmp_path, PARTS, SOLUTION))
    blank = handout(assignment)
    drawn = filled(blank, "curve = ...", f"curve = ...\n{RIGHT}")
    results = grade({"blank.ipynb": blank, "drawn.ipynb": drawn}, assignment)
    untouched = parts(results["blank"])
    assert (untouched["curve"]["status"], untouched["curve"]["review"]) == ("missing", None)
    assert not untouched["why"]["outside"]
    assert parts(results["drawn"])["curve"]["score"] == 1


@pytest.mark.parametrize(
    "cell, error",
    [
        ("{code: total = 1}", "assigns to 'total'"),
        ("{text: a, code: b}", "either 'text' or 'code'"),
        ("{cod: b}", "Did you mean 'code'"),
    ],
)
def test_a_bad_cell_is_refused(tmp_path, cell, error):
    with pytest.raises(UsageError, match=error):
        load(course_of(tmp_path, PARTS.replace("text: Here is a sample.", cell), SOLUTION))


def test_a_figure_with_no_variable_is_never_a_silent_zero(tmp_path, grade):
    assignment = load(course_of(tmp_path, PARTS, SOLUTION))
    opening = "import matplotlib.pyplot as plt"
    files = {
        "right.ipynb": notebook(opening, RIGHT),
        "far_from_its_blank.ipynb": notebook(opening, "curve = ...", "total = 1", RIGHT),
        "wrong.ipynb": notebook(opening, WRONG),
        "one_of_two.ipynb": notebook(opening, RIGHT, WRONG),
        "named.ipynb": notebook(opening, f"curve = {WRONG}", "total = 1", RIGHT),
        "none.ipynb": notebook(opening, "total = 1"),
    }
    marks = {name: parts(result)["curve"] for name, result in grade(files, assignment).items()}
    assert marks["right"]["figure"]  # for the reviewer
    assert {name: (mark["score"], bool(mark["review"])) for name, mark in marks.items()} == {
        "right": (1, True),
        "far_from_its_blank": (1, True),
        "wrong": (0, True),
        "one_of_two": (0, True),
        "named": (0, False),
        "none": (0, False),
    }
