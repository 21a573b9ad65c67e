"""A source's handout and feedback. The students are synthetic."""

import json

import pytest

from autograder import UsageError, generate
from tests.sources import nbgrader_sources as nbgrader
from tests.sources.otter_sources import code, configured, prose, question, saved, texts
from tests.sources.test_same_marks_as_otter import answered
from tests.support import cli, parts, read_results, write


def test_the_handout_states_the_precision_and_the_choices(tmp_path):
    source = saved(
        tmp_path,
        *question("name: q1\nkind: number", "rate = 2 / 7  # SOLUTION"),
        *question("name: q2\nkind: choice\nchoices: [above, below]", "side = 'above'  # SOLUTION"),
    )
    cells = texts(json.loads(generate(source, tmp_path / "out").handout.read_text("utf-8")))
    rate, side = (cell for cell in cells if cell.endswith("= ..."))
    assert "4 significant digits" in rate and "above" in side and "below" in side


def test_a_mistake_that_would_be_handed_out_is_refused(tmp_path):
    solution = "rate = 2 / 7  # SOLUTION\ndef flipped(right):\n    return 1 / right"
    source = saved(tmp_path, *question("name: q\nkind: number\nmistakes: {flipped: No.}", solution))
    with pytest.raises(UsageError, match="would show 'flipped'"):
        generate(source, tmp_path / "out")


def test_validate_warns_of_what_is_shown_and_of_nothing_else(tmp_path):
    refusing = "def f(x):\n    raise ValueError  # SOLUTION NO PROMPT\n    return 1.5"
    raising = "try:\n    f(1)\nexcept ValueError:\n    pass\nelse:\n    assert False"
    saved(
        tmp_path,
        *question("name: q1\nmanual: true\npoints: 1", "total = sum([1, 2])"),
        *question("name: q2\nkind: number", "w = 1600 / 9  # SOLUTION\nassert abs(w - 177.78) < 1"),
        *question("name: q3", refusing, raising),
    )
    done = cli("validate", "hw.ipynb", cwd=tmp_path)
    said = done.stdout + done.stderr
    assert "'q1' is handed out as it is" in said and "shows 177.78" in said
    assert "q3" not in said


def test_feedback_says_what_happened(tmp_path):
    test = code(configured("failure_message: Mind the sign.", "f(2)"), "4")
    saved(
        tmp_path,
        *question("name: q1", "def f(x):\n    return x * x  # SOLUTION", test),
        *question("name: q2\nmanual: true\npoints: 1", prose("Because.")),
    )
    handout = generate(tmp_path / "hw.ipynb", tmp_path / "release").handout.read_text("utf-8")
    bodies = {"prints": "print(0); return x * x", "loops": "while True: pass"}
    books = {n: answered(handout, [f"def f(x):\n    {body}", "So."]) for n, body in bodies.items()}
    write(tmp_path, {f"class/{n}.ipynb": text for n, text in (books | {"blank": handout}).items()})
    cli("grade", "release", "class", "--out", "out", "--cell-timeout", "2", cwd=tmp_path)
    told = {n: parts(one)["q1"]["feedback"] for n, one in read_results(tmp_path / "out").items()}
    assert "should show just `4`" in told["prints"] and "prints counts" in told["prints"]
    assert "did not run to its end" in told["loops"] and "sign" not in told["loops"]
    assert told["blank"] == "It is not attempted."
    page = (tmp_path / "out/feedback/prints.html").read_text("utf-8")
    assert "No cell was found" not in page and "BEGIN QUESTION" not in page
    assert "# shows: 4" in cli("explain", "out", "prints", "q1", cwd=tmp_path).stdout


def test_a_task_does_not_take_another_questions_written_answer(tmp_path):
    def marked(name, text, **flags):
        usual = {"grade": False, "solution": False, "locked": False, "task": False}
        return prose(text) | {"metadata": {"nbgrader": usual | flags | {"grade_id": name}}}

    source = nbgrader.saved(
        tmp_path,
        [
            marked("why", "It removes the bias.", grade=True, solution=True, points=1),
            marked("draw", "Draw a plot.", task=True, locked=True, points=1),
        ],
    )
    handout = generate(source, tmp_path / "release").handout.read_text("utf-8")
    write(tmp_path, {"class/s.ipynb": handout.replace("YOUR ANSWER HERE", "Bias.")})
    cli("grade", "release", "class", "--out", "out", cwd=tmp_path)
    marks = parts(read_results(tmp_path / "out")["s"])
    assert (marks["why"]["answer"], marks["draw"]["answer"]) == ("Bias.", "")
