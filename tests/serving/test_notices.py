"""A receipt's notice, which also records whether its file holds any work."""

import pytest

from autograder.results.record import SubmissionResult
from autograder.serving.notices import Notice
from autograder.serving.triage import UNSEEN, after_grading

STANDS = "An earlier attempt, if you have one, still counts."


@pytest.mark.parametrize(
    ("stored", "notice"),
    [
        ("", Notice()),
        ("One.\nTwo.", Notice("", ("One.", "Two."))),
        (f"It is blank. {STANDS}", Notice("It is blank.")),
        (f"It is blank. {STANDS}\nOne.", Notice("It is blank.", ("One.",))),
        (f"Its id is ` {STANDS}`.", Notice("", (f"Its id is ` {STANDS}`.",))),
    ],
)
def test_the_first_format_is_read_and_written(stored, notice):
    assert Notice.from_stored(stored) == notice
    assert notice.to_stored() == stored


def test_another_assignments_notebook_holds_no_work_even_beside_a_warning():
    result = SubmissionResult(student="s", file="a.ipynb", status="graded", is_for_another=True)
    notice = after_grading(Notice("", (UNSEEN, "It holds your link.")), result)
    assert notice.text == f"This notebook is for another assignment. {STANDS}\nIt holds your link."
