import csv
import json
import re

import nbformat
from pytest import approx

from examples.synthetic import examples
from tests.support import EXAMPLES, cli, in_kernel, not_correct, parts, read_results


def files(folder):
    return {
        path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()
    }


def test_the_same_inputs_give_the_same_bytes(release, tmp_path):
    cli("generate", "core", "--out", "again", cwd=tmp_path, env={"PYTHONHASHSEED": "7"})
    assert files(tmp_path / "again") == files(release)


def test_the_examples_are_made_from_todays_handout(handout):
    assert {path.stem: path.read_text(encoding="utf-8") for path in EXAMPLES.iterdir()} == examples(
        handout
    )


def test_handout_and_solution_run_in_a_real_kernel(release, handout, tmp_path):
    solution = (release / "instructor" / "core-solution.ipynb").read_text(encoding="utf-8")
    for text in (handout, solution):
        nbformat.validate(nbformat.reads(text, 4))
        cells = [cell for cell in in_kernel(text, tmp_path).cells if cell.cell_type == "code"]
        assert cells[-1].execution_count == len(cells)


def test_the_solution_has_its_outputs_and_both_can_be_printed(release):
    solution = (release / "instructor/core-solution.ipynb").read_text(encoding="utf-8")
    assert "image/png" in solution and "bmatrix} 0 & 0 & 0.33" in solution
    sheet, worked = (
        (release / name).read_text(encoding="utf-8")
        for name in ("student/core.html", "instructor/core-solution.html")
    )
    assert "0.98359" in worked and "0.98" not in sheet and sheet.count('class="box"') == 2
    assert not re.search(r"https?:|<script|<link|UEsD", sheet + worked)


def test_the_handout_holds_no_answer(handout):
    assert not re.search(r"0\.98|0\.92|0\.329|0\.44|0\.722|48\.36|23\.2|surplus", handout)


def test_each_example_gets_the_marks_it_was_written_to_show(example_results):
    outcomes = {name[4:]: not_correct(result) for name, result in example_results.items()}
    assert set(outcomes.pop("untouched").values()) == {"missing"}
    assert outcomes == {
        "numpy": {},
        "sympy": {},
        "mistyped_rate": {
            "owl_L": "incorrect",
            "owl_lambda": "follow_through",
            "owl_trend": "follow_through",
        },
        "known_mistakes": {
            "two_group_v_plus": "incorrect",
            "two_group_distribution": "incorrect",
            "owl_lambda": "incorrect",
            "caribou_projection": "partial",
            "caribou_totals": "follow_through",
            "seal_uniform_h": "partial",
            "net_reproduction_rate": "incorrect",
            "caribou_r": "follow_through",
            "caribou_r_trend": "follow_through",
        },
        "typed_by_hand": {"owl_lambda": "partial"},
        "cell_error": {"caribou_totals": "missing", "seal_adult_h": "missing"},
        "changed_later": {},
        "throwaway_matrix": dict.fromkeys(["owl_L", "owl_lambda", "owl_trend"], "incorrect"),
        "cut_short": {},
        "own_function": {
            "net_reproduction_rate": "incorrect",
            "caribou_r": "follow_through",
            "caribou_r_trend": "follow_through",
        },
    }


def test_scores_and_written_parts_are_kept_apart(example_results):
    result = example_results["s03_mistyped_rate"]
    assert (result["score"], result["max_score"], result["pending_points"]) == (28, 30, 4)
    written = parts(result)["seal_harvest_risk"]
    assert (written["status"], written["score"]) == ("pending", None)
    assert "one bad winter" in written["answer"]
    assert example_results["s09_untouched"]["score"] == 0
    unreadable = example_results["s10_cut_short"]
    assert (unreadable["status"], unreadable["score"]) == ("unreadable", None)


def test_the_three_reports_agree(graded_examples, example_results):
    with (graded_examples / "grades.csv").open(encoding="utf-8", newline="") as file:
        rows = {row["student"]: row for row in csv.DictReader(file)}
    assert rows.keys() == example_results.keys() and rows["s10_cut_short"]["score"] == ""
    assert float(rows["s04_known_mistakes"]["score"]) == approx(
        example_results["s04_known_mistakes"]["score"]
    )
    page = (graded_examples / "feedback" / "s03_mistyped_rate.html").read_text(encoding="utf-8")
    assert "28 / 30" in page and "<math" in page
    assert not re.search(r"https?:|<script|<link", page)


def test_the_right_value_is_shown_only_on_request(graded_examples, tmp_path):
    assert "0.98359" not in (graded_examples / "feedback" / "s08_throwaway_matrix.html").read_text(
        encoding="utf-8"
    )
    cli(
        "grade",
        "core",
        EXAMPLES / "s08_throwaway_matrix.ipynb",
        "--out",
        tmp_path,
        "--show-answers",
    )
    assert (
        "0.9835927"
        in parts(read_results(tmp_path)["s08_throwaway_matrix"])["owl_lambda"]["feedback"]
    )


def test_list_as_json():
    listing = json.loads(cli("list", "--json").stdout)
    assert listing["sets"]["core"] == [
        "two_group",
        "owl_growth",
        "caribou_projection",
        "seal_harvest",
        "net_reproduction",
    ]
    assert set(listing["sets"]["core"]) <= set(listing["exercises"])


def test_wrong_calls_exit_2(tmp_path):
    assert "Did you mean 'core'" in cli("generate", "cor", "--out", tmp_path, status=2).stderr
    assert "Check its name" in cli("grade", "core", "nowhere", "--out", tmp_path, status=2).stderr
    assert (
        "No submission"
        in cli("grade", "core", tmp_path, "--out", tmp_path / "out", status=2).stderr
    )
