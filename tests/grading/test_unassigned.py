"""An answer that is on the page and not in its variable."""

import json

import pytest

from tests.support import notebook, parts

OWL = "import numpy as np\nowl_L = np.array([[0, 0, .33], [.18, 0, 0], [0, .71, .94]])"
GROWTH = "np.linalg.eigvals(owl_L).real.max()"


@pytest.fixture
def marked(grade, course):
    def mark(*cells, exercise="owl_growth", saw=None):
        """`saw` is the error that the last cell's saved output shows."""
        book = json.loads(notebook(*cells))
        if saw:
            book["cells"][-1]["outputs"] = [{"output_type": "error", "ename": saw, "evalue": ""}]
        return parts(grade({"a.ipynb": json.dumps(book)}, course.assignment(exercise))["a"])

    return mark


def share(part):
    return part["score"] / part["max_score"]


@pytest.mark.parametrize(
    "cell, name, slip, credit",
    [
        (f"owl_lambda = print({GROWTH})", "owl_lambda", "unassigned", 0.5),
        (f"owl_lambda = ...\nprint('lambda =', {GROWTH})", "owl_lambda", "unassigned", 0.5),
        (f"owl_lambda = ...\nprint(f'rate = {{{GROWTH}:.4f}}')", "owl_lambda", "unassigned", 0.5),
        (f"owl_lambda = ...\n{GROWTH}", "owl_lambda", "unassigned", 0.5),
        (f"owl_lambda = ...\ndisplay({GROWTH})", "owl_lambda", "unassigned", 0.5),
        ("owl_trend = declining", "owl_trend", "mistyped", 0.75),
        ("owl_trend = “declining”  # it shrinks", "owl_trend", "mistyped", 0.75),
        ("owl_trend = ...\nowl_trend == 'declining'", "owl_trend", "mistyped", 0.75),
        ("owl_lambda = 0.99177^2", "owl_lambda", "caret", 0.25),
    ],
)
def test_a_right_value_earns_a_share(marked, cell, name, slip, credit):
    mark = marked(OWL, cell)[name]
    assert (mark["slip"], share(mark), mark["review"]) == (slip, credit, None)


@pytest.mark.parametrize(
    "cell",
    [
        "owl_trend = growing",
        "owl_trend = ...\nprint('growing')\nprint('declining')",
        "owl_trend = ...\nprint('declining', 'or', 'growing')",
        "owl_trend == 'growing'\nowl_trend == 'declining'",
        "owl_trend = 'growing'\nprint('declining')",
        "declining = None\nowl_trend = declining + 1",
        "owl_trend = owl_lambda = ...\nprint('declining')",
    ],
)
def test_a_wrong_value_or_several_earn_nothing(marked, cell):
    assert marked(OWL, cell)["owl_trend"]["score"] == 0


def test_a_stray_value_among_words_is_a_guess(marked):
    mark = marked(OWL, "owl_lambda = 0.9836 per year")["owl_lambda"]
    assert share(mark) == 0.75 and "taken to mean" in mark["review"]


def test_a_function_that_prints_its_result(marked):
    body = "print('r is', np.dot(f, np.cumprod([1, *s[:-1]])))"
    cell = f"import numpy as np\ndef net_reproduction_rate(f, s):\n    {body}"
    mark = marked(cell, exercise="net_reproduction")["net_reproduction_rate"]
    assert (mark["slip"], share(mark), mark["review"]) == ("unassigned", 0.5, None)


def test_a_printed_value_may_follow_from_an_earlier_error(marked):
    mark = marked(OWL.replace(".18", ".81"), f"owl_lambda = print({GROWTH})")["owl_lambda"]
    assert share(mark) == 0.5 and "from your own `owl_L`" in mark["feedback"]


def test_a_name_is_suggested_only_for_the_answer_that_it_is_nearest(marked):
    found = marked("owl_P4 = [1, 2, 3]", exercise="owl_convergence")
    assert "did you mean" in found["owl_p4"]["feedback"]
    assert "did you mean" not in found["owl_d4"]["feedback"]


def test_code_that_failed_for_the_student_too_is_plainly_wrong(marked):
    cell = "values = np.linalg.eigvals(owl_L)\nowl_lambda = values[3]"
    mark = marked(OWL, cell, saw="IndexError")["owl_lambda"]
    assert (mark["score"], mark["review"]) == (0, None) and "IndexError" in mark["feedback"]
    assert marked(OWL, cell)["owl_lambda"]["review"]


@pytest.mark.parametrize(
    "cell, name, saw",
    [
        (f"prnt(owl_L)\nowl_lambda = {GROWTH}", "owl_lambda", "NameError"),
        (
            "owl_L = np.array([[0, 0, .33],\n    [.18, 0, 0]\n    [0, .71, .94]])",
            "owl_L",
            "TypeError",
        ),
    ],
    ids=["another line", "a missing comma"],
)
def test_an_error_that_may_hide_right_work_goes_to_a_person(marked, cell, name, saw):
    start = OWL if name == "owl_lambda" else "import numpy as np"
    assert marked(start, cell, saw=saw)[name]["review"]


def test_what_is_shown_is_not_read_if_the_answer_is_given_later(marked):
    endless = "class Endless(list):\n    def __iter__(self):\n        while True: pass"
    mark = marked(OWL, endless, "owl_lambda = ...\nEndless()", "owl_lambda = 0.9836")["owl_lambda"]
    assert mark["status"] == "correct"
