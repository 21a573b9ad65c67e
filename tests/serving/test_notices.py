"""A receipt's notice, which also records whether its file holds any work."""

from datetime import datetime, timezone

import pytest

from autograder.results.record import SubmissionResult
from autograder.serving.notices import Notice
from autograder.serving.standing import Due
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


@pytest.mark.parametrize("second", [0, 59])
def test_a_receipt_is_called_late_only_when_it_is_penalised(second):
    due = Due(datetime(2026, 10, 9, 23, 59, second, tzinfo=timezone.utc), is_extended=False)
    assert not due.is_before(datetime(2026, 10, 9, 23, 59, 59, 500_000, tzinfo=timezone.utc))
    assert due.is_before(datetime(2026, 10, 10, tzinfo=timezone.utc))
