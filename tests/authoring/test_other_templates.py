"""Notebooks that began as another tool's template, graded against a spec."""

from tests.authoring.specs import course_of
from tests.support import cli, notebook, parts, read_results, write

PARTS = (
    "- {name: rate, kind: function, prompt: y - y², arguments: [y], example: [1], trials: [[3]]}"
)
TEMPLATE = [
    f"def task_{n}(data, scale=1.0, shift={n}):\n    raise NotImplementedError()\n"
    f"assert np.shape(task_{n}(grid[{n}:], 2.0, shift=start[0]))[0] <= steps{' - shift' * n}"
    for n in range(8)
]
BODIES = {
    "stub1": "raise NotImplementedError()",
    "stub2": "raise NotImplementedError()",
    "documented": '"""The rate."""\n    # YOUR CODE HERE\n    raise NotImplementedError',
    "guarded": "if y < 0:\n        raise NotImplementedError\n    return y - y * y",
}


def test_an_untouched_stub_is_unattempted_and_no_copy(tmp_path):
    course = course_of(tmp_path, PARTS, "def rate(y):\n    return y - y**2")
    books = {
        f"class/{name}.ipynb": notebook(f"def rate(y):\n    {body}", *TEMPLATE)
        for name, body in BODIES.items()
    }
    write(course, books)
    said = cli("grade", "ex", "class", "--out", "out", cwd=course).stdout
    marks = {name: parts(one)["rate"] for name, one in read_results(course / "out").items()}
    assert marks.pop("guarded")["score"] == 1
    assert {(mark["status"], mark["review"]) for mark in marks.values()} == {("missing", None)}
    assert "alike" not in said and "may have worked" not in said
