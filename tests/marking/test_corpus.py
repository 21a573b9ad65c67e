"""The marks of tests/corpus: as they are pinned, and as near to their labels as is promised."""

import re

import pytest

from tests.corpus import PINNED, agreement, grade_all, pinned_lines, share


@pytest.fixture(scope="module")
def graded(course, runner, tmp_path_factory):
    return grade_all(course, runner, tmp_path_factory.mktemp("corpus"))


def test_no_mark_changes_unseen(graded):
    assert pinned_lines(graded) == PINNED.read_text().splitlines()


def test_marks_agree_with_their_labels(graded):
    found = agreement(graded, "writing")
    assert found["agree"] >= 95 and found["review"] <= 8
    assert found["silent loss"] <= 1 and found["silent gain"] <= 1


def test_marks_agree_on_realistic_habits_of_thought(graded):
    found = agreement(graded, "habits")
    assert found["agree"] >= 93 and found["review"] <= 8
    assert found["silent loss"] <= 1 and found["silent gain"] <= 0.7


def test_each_small_case_is_marked_fairly(graded):
    def is_fair(case, parts):
        part, (least, most) = parts[case["part"]], case["share"]
        is_within = part.score is not None and least <= share(part) <= most
        is_told = re.search(case.get("never_says", "$^"), part.feedback)
        return (is_within or case.get("or_review") and part.needs_a_person) and not is_told

    cases = [(book["name"], book["case"], parts) for book, parts in graded if "case" in book]
    assert len(cases) == 65
    assert [name for name, case, parts in cases if not is_fair(case, parts)] == []
