"""Our runner and a real kernel capture the same answers."""

import dataclasses
import json

import pytest

from autograder.core.limits import Limits
from autograder.release.handouts import solution_notebook
from autograder.running.job import Work
from tests.support import EXAMPLES, ROOT, in_kernel, printed, with_cells, write

RECORDER = """
class _Recorder:
    from autograder.core.answers import Request, is_missing
    from autograder.core.answers.capture import capture
    requests, values = {requests}, {{}}

    def check(self, exercise=None):
        for request in (_Recorder.Request(**fields) for fields in self.requests):
            if request.exercise == exercise or not (exercise or request.name in self.values):
                plain = _Recorder.capture(globals().get(request.name), request)
                if not _Recorder.is_missing(plain):
                    self.values[request.name] = plain

    def check_all(self):
        pass

grader = _Recorder()
"""
SETS = sorted(path.stem for path in (ROOT / "assignments/sets").iterdir())
READABLE = [next(EXAMPLES.glob(f"s{number:02}_*")).name for number in (1, 2, 4, 5, 6, 7, 9)]


@pytest.mark.parametrize("name", SETS + READABLE)
def test_the_captured_answers_agree(name, course, runner, tmp_path):
    assignment = course.assignment(name if name in SETS else "core")
    text = (
        solution_notebook(assignment)
        if name in SETS
        else (EXAMPLES / name).read_text(encoding="utf-8")
    )
    requests = [
        dataclasses.replace(request, with_picture=False) for request in assignment.requests()
    ]
    cells = [
        "".join(cell["source"]) for cell in json.loads(text)["cells"] if cell["cell_type"] == "code"
    ]
    ours = runner.run(Work(cells, assignment.solutions.files), requests, Limits())

    write(tmp_path, assignment.solutions.files)
    recorded = with_cells(
        text, 3, RECORDER.format(requests=[vars(request) for request in requests])
    )
    recorded = with_cells(
        recorded, 0, "%matplotlib inline\nimport json, sys\nsys.modules['otter'] = None"
    )
    recorded = with_cells(recorded, 999, "grader.check()\nprint(json.dumps(grader.values))")
    executed = in_kernel(recorded, tmp_path, allow_errors=True).cells
    assert ours.answers and ours.answers == json.loads(printed(executed[-1]))
    errors = [
        output.ename for cell in executed for output in cell.get("outputs", []) if "ename" in output
    ]
    assert errors == [error.type for error in ours.errors]
