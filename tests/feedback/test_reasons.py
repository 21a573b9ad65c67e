"""Each lost mark says why, or that the cause is not known and what was checked."""

import pytest

from examples.synthetic import WITH_NUMPY, fill
from tests.support import marks, parts

UNKNOWN = "The cause is not known: your answer was checked against the right answer"
MISTYPED = "owl_L = np.array([[0, 0, 0.33], [0.81, 0, 0], [0, 0.71, 0.94]])"
LEAKY = "def net_reproduction_rate(f, s):\n    raise ValueError(f'secret {f}')"
CLASS = {
    "alone": {"owl_lambda": "owl_lambda = 0.75"},
    "after_an_error": {"owl_L": MISTYPED, "owl_lambda": "owl_lambda = 0.75"},
    "known": {"owl_lambda": "owl_lambda = 0.91", "caribou_lambda": "caribou_lambda = 0.93"},
    "two_matrices": {"owl_lambda": "owl_L = owl_L * 2\nowl_lambda = 0.75"},
    "function": {"net_reproduction_rate": LEAKY},
}


def test_what_was_checked_is_told_only_where_no_cause_is_known(grade, handout):
    files = {f"{name}.ipynb": fill(handout, WITH_NUMPY | own) for name, own in CLASS.items()}
    told = {
        student: {name: part["feedback"] for name, part in parts(result).items()}
        for student, result in grade(files).items()
    }
    fault = "0.75 is not an eigenvalue of your `owl_L`."
    assert told["alone"]["owl_lambda"] == (
        f"Not right. {fault} {UNKNOWN}, the usual slips and the mistakes known for this part. "
        "Your `owl_L` is right, so start from there."
    )
    later = told["after_an_error"]["owl_lambda"]
    assert fault in later and later.endswith("and what follows from your own `owl_L`.")
    assert "not known" not in " ".join(told["known"].values())
    assert UNKNOWN in told["two_matrices"]["owl_lambda"]
    assert "eigenvalue of" not in told["two_matrices"]["owl_lambda"]
    everything = " ".join(text for student in told.values() for text in student.values())
    assert "secret" not in told["function"]["net_reproduction_rate"]
    assert "0.98" not in everything  # The owls' rate is 0.9836.


@pytest.mark.parametrize(
    "gains, faults",
    [
        ([0, 0.1, 0, 0, 0, 0, 0], {"decline"}),
        ([0, 0.2, 0.2, 0.2, 0, 0, 0], {"budget"}),
        # The eggs alone cannot halt the decline, and 0.6747 × 1.6 is over 1.
        ([0.6, 0, 0, 0, 0, 0, 0], {"budget", "over 1", "decline"}),
        ([0, -0.1, 0.4, 0, 0, 0, 0], {"negative"}),
    ],
)
def test_each_condition_that_a_plan_fails_is_named(key_of, gains, faults):
    told = marks(key_of("turtle_plan"), turtle_gains=gains)["turtle_gains"].feedback
    assert {word for word in ("decline", "budget", "over 1", "negative") if word in told} == faults
