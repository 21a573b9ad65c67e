"""Which value counts, and what goes to a person."""

import json

import pytest

from examples.synthetic import WITH_NUMPY, fill
from tests.support import cli, notebook, parts, with_cells, write

OWL = "import numpy as np\nowl_L = np.array([[0, 0, .33], [.18, 0, 0], [0, .71, .94]])"
CHECK = 'grader.check("owl_growth")'


@pytest.fixture
def marked(grade, course):
    def mark(*cells, exercise="owl_growth"):
        return parts(grade({"a.ipynb": notebook(*cells)}, course.assignment(exercise))["a"])

    return mark


@pytest.mark.parametrize(
    "cells, name",
    [
        ([OWL, "owl_L[1, 0] = 0.5\nowl_lambda = 1.1"], "owl_L"),
        ([OWL, "owl_lambda = 0.9836", CHECK, "owl_L *= 2"], "owl_L"),
        ([OWL, "owl_lambda = 0.5", CHECK, "owl_lambda = 0.9836"], "owl_lambda"),
    ],
    ids=["changed in place by a later part", "changed after its check", "corrected below"],
)
def test_the_value_that_counts(marked, cells, name):
    assert marked(*cells)[name]["status"] == "correct"


@pytest.mark.parametrize("order", [(0, 1, 2), (2, 0, 1), (1, 2, 0)])
def test_trying_values_in_turn_never_gains_silently(marked, order):
    trends = ["growing", "stable", "declining"]
    mark = marked(*(f"owl_trend = {trends[i]!r}\n{CHECK}" for i in order))["owl_trend"]
    assert mark["review"] or mark["score"] == 0


@pytest.mark.parametrize(
    "work, reason",
    [
        ("owl_lambda = object()", "could not be read"),
        ("owl_lamda = 0.9836", "owl_lamda"),
        ("owl_lambda = float(input())", "may have worked"),
        ("owl_lambda = float(open('/etc/passwd').read())", "may have worked"),
    ],
)
def test_work_that_was_not_understood_is_never_a_silent_zero(marked, work, reason):
    mark = marked(OWL, work)["owl_lambda"]
    assert mark["score"] == 0 and reason in mark["review"]


@pytest.mark.parametrize("correction", [OWL, "owl_L[2, 2] = 0.94"], ids=["anew", "in place"])
def test_a_correction_at_the_end_counts_and_work_not_redone_is_reviewed(marked, correction):
    # Without the corner, the eigenvalue is the cube root of 0.33 · 0.18 · 0.71.
    first = [OWL.replace(".94", "0"), "owl_lambda = 0.34808", CHECK, "caribou_r = 0.7222"]
    found = marked(*first, correction, exercise="core")
    assert (found["owl_L"]["status"], found["owl_L"]["review"]) == ("correct", None)
    assert "changed later" in found["owl_lambda"]["review"]


def test_a_name_that_is_reused_at_the_end_does_not_silently_cost_its_part(marked):
    mark = marked(OWL, CHECK, "caribou_r = 0.7222", "owl_L = 2 * owl_L", exercise="core")["owl_L"]
    assert mark["status"] == "correct" and "conflict" in mark["review"]


def test_a_loop_that_only_makes_labels_is_no_breach(marked):
    power = "np.linalg.matrix_power(L, 50) @ H[0]"
    work = f"river_a_x50 = pd.Series({power}, [f'age {{k}}' for k in range(3)])"
    start = "\n".join(SALMON.split("\n")[:3]) + "\nH = np.full((1, 3), 1000)"
    mark = marked(start, work, exercise="salmon_cycle")["river_a_x50"]
    assert (mark["status"], mark["review"]) == ("correct", None)


@pytest.mark.parametrize(
    "work, is_reviewed", [("np.linalg.matrix_power(L, 50) @ rows[0]", False), ("rows[50]", True)]
)
def test_a_loop_for_another_part_is_no_breach_if_the_work_goes_on(marked, work, is_reviewed):
    loop = "rows = [np.full(3, 1000)]\nfor _ in range(50):\n    rows.append(L @ rows[-1])"
    table = "\n".join([*SALMON.split("\n")[:3], loop, "river_a_history = rows[:26]"])
    mark = marked(table, f"river_a_x50 = {work}", exercise="salmon_cycle")["river_a_x50"]
    assert (mark["status"], bool(mark["review"])) == ("correct", is_reviewed)


def test_right_code_on_a_half_built_matrix_goes_to_a_person(marked):
    half = OWL.replace(".33", "0").replace(".94", "0")
    mark = marked(half, "owl_lambda = np.linalg.eigvals(owl_L).real.max()")["owl_lambda"]
    assert mark["status"] == "follow_through" and "takes no work" in mark["review"]


def test_none_is_a_blank(grade, handout):
    blanks = {
        "owl_lambda": "owl_lambda = None",
        "net_reproduction_rate": "def net_reproduction_rate(f, s):\n    pass",
    }
    found = parts(grade({"a.ipynb": fill(handout, blanks)})["a"])
    assert [(found[name]["status"], found[name]["review"]) for name in blanks] == [
        ("missing", None)
    ] * 2


@pytest.mark.parametrize("growth, is_reviewed", [("1.072289", False), ("1.063412", True)])
def test_wrong_rows_after_a_like_error_go_to_a_person(marked, growth, is_reviewed):
    # The rows of Methods 1 and 2 are the catalogue's.
    rows = "[1.072191, 1.0719, 1.073018, 1.069008], [1.071045, 1.069854, 1.066386, 1.061359]"
    cells = [
        "def medfly_l(x):\n    return 0.97**x",
        f"medfly_lambda = {growth} * medfly_l(0)",
        f"medfly_growth_table = [{rows}, [1.0611 * medfly_l(0)] * 4]",
    ]
    mark = marked(*cells, exercise="medfly")["medfly_growth_table"]
    assert (mark["score"], bool(mark["review"])) == (2, is_reviewed)


def test_plain_right_wrong_and_blank_work_is_never_flagged(example_results):
    for student in ("s01_numpy", "s03_mistyped_rate", "s09_untouched"):
        assert [p["name"] for p in example_results[student]["parts"] if p["review"]] == []
    mistaken = example_results["s04_known_mistakes"]["parts"]
    assert [p["name"] for p in mistaken if p["review"]] == ["two_group_distribution"]  # a repeat


SALMON = """
import numpy as np, pandas as pd, matplotlib.pyplot as plt
L = np.array([[0, 0, 2000], [0.005, 0, 0], [0, 0.1, 0]])
H = np.array([np.linalg.matrix_power(L, k) @ [1000, 1000, 1000] for k in range(26)])
"""


@pytest.mark.parametrize(
    "drawing",
    [
        "river_a_plot, ax = plt.subplots()\nfor k in range(26):\n    for y in H[k]:\n"
        "        ax.semilogy(k, y, 'o')",
        "river_a_plot, ax = plt.subplots()\nax.scatter(np.repeat(range(26), 3), H.ravel())\n"
        "ax.set_yscale('log')",
        "river_a_plot, ax = plt.subplots()\nax.stackplot(range(26), H.T)\nax.set_yscale('log')",
        "plt.semilogy(H)\nplt.show()\nriver_a_plot = plt.gcf()",
        "import seaborn as sns\nriver_a_plot = sns.relplot(pd.DataFrame(H), kind='line')\n"
        "river_a_plot.set(yscale='log')",
        "river_a_plot, ax = plt.subplots()\nax.semilogy(H / 1000)",
    ],
    ids=["point by point", "one scatter", "stacked", "shown first", "seaborn", "in thousands"],
)
def test_a_plot_is_the_picture(marked, drawing):
    assert marked(SALMON, drawing, exercise="salmon_cycle")["river_a_plot"]["status"] == "correct"


def test_a_figure_that_is_not_understood_goes_to_a_person(marked):
    drawing = "river_a_plot, ax = plt.subplots()\nax.imshow(H)"
    assert marked(SALMON, drawing, exercise="salmon_cycle")["river_a_plot"]["review"]


def test_a_written_answer_is_whole_and_text_beside_it_is_kept(grade, handout):
    text = "As I said in your answer to `owl_trend`: nothing is left over."
    data = json.loads(fill(handout, WITH_NUMPY | {"seal_harvest_risk": text}))
    end = next(c for c in data["cells"] if "".join(c["source"]).startswith("**End of answer"))
    end["source"] = "**End of answer.**\n\nAnd the rates are only estimates."
    mark = parts(grade({"a.ipynb": json.dumps(data)})["a"])["seal_harvest_risk"]
    assert (mark["answer"], mark["outside"]) == (text, "And the rates are only estimates.")


def test_identical_doubts_are_listed_together_and_export_counts_them(release, correct, tmp_path):
    odd = with_cells(correct, 999, "caribou_r_trend = 'who knows'")
    write(tmp_path, {"class/a.ipynb": odd, "class/b.ipynb": odd, "book.csv": "id\na\nb\n"})
    printed = cli("grade", release, "class", "--out", "out", cwd=tmp_path).stdout
    assert printed.count("caribou_r_trend (a and 1 more)") == 1
    assert (tmp_path / "out/report.html").read_text(encoding="utf-8").count("who knows") == 1
    done = cli("export", "out", "--gradebook", "book.csv", "--out", "up.csv", cwd=tmp_path)
    assert "Still for review: 2 parts" in done.stdout


def test_reusing_a_name_at_the_end_does_not_spoil_a_function(grade, handout):
    function = "def net_reproduction_rate(f, s):\n    return dot(f, np.cumprod([1, *s])[: len(f)])"
    text = fill(handout, WITH_NUMPY | {"net_reproduction_rate": f"dot = np.dot\n{function}"})
    text = text.replace("grader.check_all()", "dot = 0.5")
    mark = parts(grade({"a.ipynb": text})["a"])["net_reproduction_rate"]
    assert (mark["status"], mark["review"]) == ("correct", None)


def test_a_hedge_that_python_resolves_goes_to_a_person(marked):
    assert "with `or`" in marked("owl_trend = 'declining' or 'stable'")["owl_trend"]["review"]


def test_the_figure_of_another_part_is_plainly_wrong(marked):
    drawing = "river_a_plot, ax = plt.subplots()\nax.semilogy(H)"
    mark = marked(SALMON, drawing, "river_b_plot = river_a_plot", exercise="salmon")["river_b_plot"]
    assert (mark["score"], mark["review"]) == (0, None)


def test_work_not_redone_after_a_correction_in_place_is_charged(marked):
    first = [OWL.replace(".94", "0"), "owl_lambda = 0.34808", "owl_L[2, 2] = 0.94"]
    found = marked(*first)
    assert found["owl_L"]["status"] == "correct"
    mark = found["owl_lambda"]
    assert mark["score"] == mark["max_score"] / 4 and "changed later" in mark["review"]


@pytest.mark.parametrize(
    "entry, share", [("s[k] / x", 0.75), ("s[k] * x", 0)], ids=["their pattern", "another"]
)
def test_a_general_formula_is_tried_on_the_students_own_special_case(marked, entry, share):
    cells = [
        "import sympy as sp\nx = sp.Symbol('x')\ns = sp.symbols('s1:9')",
        "eigvec_3 = [1, s[0] / x, s[1] / x]",
        f"def eigvec_general(n):\n    return [1] + [{entry} for k in range(n - 1)]",
    ]
    mark = marked(*cells, exercise="eigenvector_formula")["eigvec_general"]
    assert (mark["score"] / mark["max_score"], bool(mark["review"])) == (share, False)


def test_one_wrong_seal_matrix_is_charged_in_only_one_exercise(marked):
    # Without the corner, 1 = a s1 (f2 + s2 f3), and 1.26 + 0.808 · 2 = 2.876.
    cells = ["seal_cull_s1 = 1 / 2.876", "seal_fertility_factor = 1 / (0.614 * 2.876)"]
    assert (
        marked(*cells, exercise="harvesting")["seal_fertility_factor"]["status"] == "follow_through"
    )


def test_an_eigenvector_from_a_wrong_eigenvalue_follows_through(marked):
    # The first row of (L - 0.5 I) v = 0 gives (2, -1); the second row does not hold.
    cells = ["two_group_L = [[1, 1], [0.75, 0]]", "two_group_eigenvalues = [0.5, -1.5]"]
    mark = marked(*cells, "two_group_v_plus = [2, -1]", exercise="two_group")["two_group_v_plus"]
    assert (mark["status"], mark["review"]) == ("follow_through", None)


def test_a_last_step_that_is_shown_and_not_stored_goes_to_a_person(marked):
    start = "import sympy as sp\ns = sp.Symbol('s')\nowl_lambda = 1 - s"
    assert marked(start, "owl_lambda.subs(s, 0.0164).n()")["owl_lambda"]["review"]


def test_a_word_that_an_earlier_part_also_has_keeps_its_doubt(marked):
    tries = [f"caribou_r_trend = {word!r}" for word in ("declining", "stable", "growing")]
    mark = marked("two_group_trend = 'growing'", *tries, exercise="core")["caribou_r_trend"]
    assert mark["score"] == 0 and "in turn" in mark["review"]
