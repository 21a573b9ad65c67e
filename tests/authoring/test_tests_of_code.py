"""A spec's tests of code, from `validate` through the student's check to the mark."""

import pytest

from tests.authoring.specs import course_of, filled
from tests.support import cli, in_kernel, parts, read_results, write

PARTS = """
- name: halve
  kind: code
  points: 5
  arguments: [A]
  prompt: Halve an array, say so, and refuse an empty one.
  tests:
    - {code: "halve(np.ones(1))", output: "Halved.\\narray([0.5])", public: true}
    - {code: "halve(np.array([]))", raises: ValueError, message: Refuse an empty array.}
    - {code: "A = np.ones(3); halve(A); assert A.all() and A.sum() == 3", points: 2}
    - {code: "assert halve(np.ones(2, dtype='float32')).dtype == 'float32'  # SECRET"}
- {name: counts, kind: vector, prompt: The numbers 2 and 3.}
- name: counts_are_whole
  kind: code
  prompt: Give `counts` as whole numbers.
  tests: [{code: "assert np.asarray(counts).dtype.kind == 'i'"}]
"""
SOLUTION = """
def halve(A):
    if not A.size:
        raise ValueError
    print("Halved.")
    return A / 2

def counts():
    return np.array([2, 3])
"""
BODIES = {
    "right": "assert isinstance(A, np.ndarray)\n    if len(A) == 0: raise ValueError('empty')\n"
    "    print('Halved.')\n    return 0.5 * A",
    "destroys": "print('Halved.')\n    A /= 2\n    return A",
    "tattles": "raise KeyError(repr(A))",
}


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    folder = course_of(tmp_path_factory.mktemp("code"), PARTS, SOLUTION)
    cli("generate", "ex", "--out", "release", cwd=folder)
    return folder, (folder / "release/student/ex.ipynb").read_text(encoding="utf-8")


def notebook(handout, body, counts="[2, 3]"):
    return filled(filled(handout, "    ...", f"    {body}"), "counts = ...", f"counts = {counts}")


def test_it_is_sound(released):
    assert cli("validate", cwd=released[0]).stdout.startswith("ok")


def test_each_test_earns_its_points(released):
    folder, handout = released
    books = {f"class/{name}.ipynb": notebook(handout, body) for name, body in BODIES.items()}
    books |= {"class/floats.ipynb": notebook(handout, BODIES["right"], "[2.0, 3.0]")}
    write(folder, books | {"class/blank.ipynb": handout})
    cli("grade", "release", "class", "--out", "out", cwd=folder)
    results = {name: parts(result) for name, result in read_results(folder / "out").items()}
    assert {
        name: [part["score"] for part in found.values()] for name, found in results.items()
    } == {
        "blank": [0, 0, 0],
        "destroys": [2, 1, 1],
        "floats": [5, 1, 0],
        "right": [5, 1, 1],
        "tattles": [0, 1, 1],
    }
    assert results["blank"]["halve"]["status"] == "missing"
    assert "Refuse an empty array." in results["destroys"]["halve"]["feedback"]
    for page in (folder / "out/feedback").iterdir():
        assert "SECRET" not in (text := page.read_text(encoding="utf-8")) and "float32" not in text


def test_the_check_runs_the_public_tests_alone(released, tmp_path):
    def said(body):
        cells = in_kernel(notebook(released[1], BODIES[body]), tmp_path).cells
        return str([cell.outputs for cell in cells if 'grader.check("ex")' in cell.source])

    assert "It passes 1 public test." in said("destroys")
    assert "KeyError" in said("tattles")
