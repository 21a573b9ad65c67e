"""An author's slip is named where it is, and not where it surfaces."""

import pytest

from autograder.authoring.probes import cautions, probe_consistency
from autograder.core.errors import UsageError
from autograder.course.loading import Course
from autograder.course.variants import with_variants
from tests.support import write

SPEC, SOLUTION, HELPER = "assignments/voles.yaml", "solutions/voles.py", "solutions/helpers.py"
FILES = {
    SPEC: """\
title: Voles
prompt: Go.
given:
  births: {value: 1.5}
  survival: {value: 0.4, vary: {min: 0.2, max: 0.7, step: 0.01}}
parts:
  - {name: L, kind: matrix, prompt: The matrix.}
  - {name: growth, kind: number, eigenvalue_of: L, prompt: Its growth.}
""",
    SOLUTION: """\
from .helpers import dominant

def L(births, survival):
    return [[0, 1.0 * births], [survival, 0]]

def growth(L):
    return dominant(L)
""",
    HELPER: "import numpy as np\n\ndef dominant(L):\n    return max(np.linalg.eigvals(L).real)\n",
}


def voles(folder, file=SPEC, old="", new=""):
    assert old in FILES[file]
    return Course(write(folder, FILES | {file: FILES[file].replace(old, new)})).assignment("voles")


def test_a_key_that_is_no_eigenvalue_is_a_problem(tmp_path):
    assert list(probe_consistency(voles(tmp_path).keys())) == []
    (problem,) = probe_consistency(voles(tmp_path, HELPER, ".real)", ".real) - 1").keys())
    assert (
        "growth: the key fails" in problem and "-0.2254033 is not an eigenvalue" in problem
    )  # √0.6 − 1


@pytest.mark.parametrize("value, warnings", [("4", 1), ("0.1", 0), ("0", 0)])
def test_a_value_far_outside_its_range_is_a_warning(tmp_path, value, warnings):
    (key,) = voles(tmp_path, SPEC, "value: 0.4", f"value: {value}").keys()
    assert sum("far outside" in warning for warning in cautions(key)) == warnings


@pytest.mark.parametrize(
    "file, old, new, message",
    [
        (SPEC, "{value: 1.5}", "\n    value: 1,5", r"voles.yaml, line 5: 1,5 is read as text"),
        (SPEC, "1.5", "l.5", r"voles.yaml, line 4: l.5 is read as text"),
        (SOLUTION, ".helpers", "helpers", r"voles.py, line 1: .*'from .helpers import name'"),
        (HELPER, "def dominant", "def largest", r"'dominant' from \S*solutions/helpers.py\. "),
        (HELPER, "return max(", "return 1 + 0 * max(", "'growth' hardly changes.*may_repeat"),
        (HELPER, "    return", "    assert L[1][0] == 0.4\n    return", "line 4: AssertionError"),
    ],
)
def test_the_error_names_the_cause(tmp_path, file, old, new, message):
    with pytest.raises(UsageError, match=message):
        with_variants(voles(tmp_path, file, old, new), 5, "seed")
