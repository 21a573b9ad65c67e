"""Rubric ticks, and several markers with a copy of the results each."""

import shutil

import pytest

from tests.small_course import RIGHT, WRONG, give
from tests.support import cli


@pytest.fixture
def copy(small):
    small.write({"in/p.ipynb": RIGHT, "in/q.ipynb": WRONG})
    small.grade("in")
    return shutil.copytree(small.out, small.folder / "copy")


def test_a_merge_takes_new_marks_and_lists_conflicts_until_one_is_chosen(small, copy):
    give(small.out, "p", "why", 3, "Nearly.", "first")
    give(copy, "p", "why", 1, "Too short.", "second")
    give(copy, "q", "why", 2, "Half.", "second")
    for _ in range(2):
        said = cli("merge", small.out, copy).stdout
        assert "1 conflict" in said and "first" in said and "second" in said
    assert [small.part(student, "why")["score"] for student in "pq"] == [3, 2]
    assert small.part("p", "why")["stale"]

    give(small.out, "p", "why", 2, "Agreed.", "first")
    assert "conflict" not in cli("merge", small.out, copy).stdout
    assert (small.part("p", "why")["score"], small.part("p", "why")["stale"]) == (2, None)


def test_a_mark_that_was_changed_in_the_copy_is_no_conflict(small, copy):
    give(small.out, "p", "why", 3)
    later = shutil.copytree(small.out, small.folder / "later")
    give(later, "p", "why", 4, "On second thoughts.")
    assert "conflict" not in cli("merge", small.out, later, copy).stdout
    assert small.part("p", "why")["score"] == 4


def test_ticks_follow_a_change_to_the_points(small, copy):
    give(small.out, "p", "why", 4, "", ticks=[0])
    small.edit("assignments/q.yaml", "points: 4, prompt", "points: 5, prompt")
    small.edit("assignments/q.yaml", "points: 4, text", "points: 5, text")
    small.grade("in")
    part = small.part("p", "why")
    assert (part["score"], part["ticks"]) == (5, [{"text": "Right", "points": 5}])
