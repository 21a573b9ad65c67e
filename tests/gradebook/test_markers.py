"""Rubric ticks, and several markers with a copy of the results each."""

import contextlib
import json
import shutil
import zipfile

import pytest

from autograder import UsageError
from autograder.handmarking import views
from autograder.handmarking.session import (
    EnteredCellComment,
    EnteredItem,
    EnteredMark,
    MarkingSession,
)
from tests.small_course import FILES, RIGHT, WRONG, give, work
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


def test_a_cleared_mark_stays_cleared_whichever_way_it_is_merged(small, copy):
    give(copy, "p", "why", 3)
    cli("merge", small.out, copy)
    give(small.out, "p", "why", None)
    cli("merge", small.out, copy)
    assert small.part("p", "why")["score"] is None
    assert "Cleared 1" in cli("merge", copy, small.out).stdout
    give(copy, "p", "why", 3)
    cli("merge", small.out, copy)
    assert small.part("p", "why")["score"] == 3


def test_a_page_neither_overwrites_nor_undoes_a_mark_that_it_has_not_seen(small, copy):
    with contextlib.closing(MarkingSession(small.out)) as session:
        shown = views.answer(session, "why", "p")
        mark = {"part": "why", "students": ["p"], "digest": shown["digest"], "comment": ""}
        session.save(EnteredMark(**mark, score=4, seen=shown["seen"], tab="one"))
        with pytest.raises(UsageError, match="another tab"):
            session.save(EnteredMark(**mark, score=0, seen=shown["seen"], tab="two"))
        session.save(EnteredMark(**mark, score=2, tab="two"))
        with pytest.raises(UsageError, match="another tab"):
            session.undo("one")
    assert small.part("p", "why")["score"] == 2


def add_item(folder, text, points, **more):
    with contextlib.closing(MarkingSession(folder)) as session:
        session.change_rubric(EnteredItem(part="why", text=text, points=points, **more))


def offered(folder):
    with contextlib.closing(MarkingSession(folder)) as session:
        rubric = views.answer(session, "why", "p")["rubric"]
    return [item["html"] for item in rubric if not item.get("withdrawn")]


def test_added_items_are_merged_and_outlast_a_regrade_and_a_withdrawal(small, copy):
    add_item(small.out, "Vague", -2)
    add_item(copy, "No units", -1)
    give(copy, "p", "why", 3, "", ticks=[0, 1])
    cli("merge", small.out, copy)
    assert offered(small.out) == ["Right", "Vague", "No units"]
    add_item(small.out, "No units", -1, offered=False)
    cli("merge", small.out, copy)
    small.edit("assignments/q.yaml", "points: 4, prompt", "points: 5, prompt")
    small.edit("assignments/q.yaml", "points: 4, text", "points: 5, text")
    small.grade("in")
    assert offered(small.out) == ["Right", "Vague"]
    part = small.part("p", "why")
    assert (part["score"], part["stale"]) == (4, None)
    assert part["ticks"] == [{"text": "Right", "points": 5}, {"text": "No units", "points": -1}]
    for text, points, refusal in [
        (" ", 1, "what"),
        ("Big", -6, "-5 to 5"),
        ("Vague", -2, "already"),
    ]:
        with pytest.raises(UsageError, match=refusal):
            add_item(small.out, text, points)


def comment(folder, marker, text, seen="", cell=0):
    with contextlib.closing(MarkingSession(folder, marker)) as session:
        attempt = session.results["p"].attempt
        session.comment_on_cell(
            EnteredCellComment(student="p", attempt=attempt, cell=cell, text=text, seen=seen)
        )


def test_a_merge_takes_the_later_comment_on_a_cell_and_loses_none(small, copy):
    def merged():
        cli("merge", small.out, copy)
        return [(c["marker"], c["text"]) for c in small.results()["p"]["cell_comments"]]

    comment(small.out, "first", "Mine.")
    comment(copy, "second", "Theirs.")
    assert merged() == [("first", "Mine."), ("second", "Theirs.")]
    comment(copy, "second", "", seen="Theirs.")
    comment(copy, "first", "Also mine.")
    assert merged() == merged() == [("first", "Also mine.\n\nMine.")]
    with pytest.raises(UsageError, match="another tab"):
        comment(small.out, "first", "Unseen.", seen="Mine.")
    with pytest.raises(UsageError, match="no such cell"):
        comment(small.out, "first", "Lost.", cell=2)
    small.write(
        {
            "assignments/r.yaml": FILES["assignments/q.yaml"],
            "solutions/r.py": FILES["solutions/q.py"],
        }
    )
    assert "holds hand marks" in small.grade("in", target="r", status=2)


def test_pasted_pictures_are_shown_and_never_taken_for_one_answer(small):
    for student, picture in {"p": "iVBORw0KGgoAAAA", "q": "iVBORw0KGgoBBBB"}.items():
        data = json.loads(work(prose="![image.png](attachment:image.png)"))
        data["cells"][1]["attachments"] = {"image.png": {"image/png": picture}}
        small.write({f"in/{student}.ipynb": json.dumps(data)})
    small.grade("in")
    with contextlib.closing(MarkingSession(small.out)) as session:
        assert len(views.items(session, part="why")["items"]) == 2
        assert "base64,iVBORw0KGgoBBBB" in views.answer(session, "why", "q")["cells"]


def test_a_page_that_was_matched_by_hand_is_named_for_its_owner(small, copy):
    small.write({"book.csv": "id\np\nq\n"})
    small.export("--match", "p=q", "--match", "q=p", "--feedback", "pages.zip")
    names = zipfile.ZipFile(small.folder / "pages.zip").namelist()
    assert sorted(names) == ["for p (sent as q).html", "for q (sent as p).html"]
