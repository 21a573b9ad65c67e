"""A part is found by its label, with or without the brackets."""

import pytest

from autograder.results.finding import find_parts
from autograder.results.record import PartResult, SubmissionResult

LABELS = {"first": "2(b)", "nested": "q1(a)(i)"}


@pytest.mark.parametrize(
    ("typed", "name"),
    [("2b", "first"), ("2(b)", "first"), ("q1ai", "nested"), ("q1(a)(i)", "nested")],
)
def test_a_label_may_have_several_brackets(typed, name):
    mark = {"exercise": "e", "status": "correct", "score": 1, "max_score": 1, "feedback": ""}
    parts = [PartResult(name=part, label=label, **mark) for part, label in LABELS.items()]
    result = SubmissionResult(student="s", file="s.ipynb", status="graded", parts=parts)
    assert [part.name for part in find_parts(result, typed)] == [name]
