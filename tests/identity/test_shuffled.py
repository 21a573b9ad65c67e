"""Whatever happens to the files between runs, no mark changes its owner or vanishes unreported."""

import contextlib
import random
import shutil

import pytest

from autograder.gradebook.export import fill_gradebook
from autograder.grading.options import GradeOptions
from autograder.grading.whole_class import grade_class
from autograder.results.store import Store
from autograder.rosters.roster import Roster
from tests.small_course import give, work

NAMES = ["Aa Twin", "Aa Twin", "Bb Test", "Cc Test", "Dd Test", "Ee Test"]


def text_of(who, draft):
    """Its prose names its author, and even authors are right."""
    return work(f"a = {1.5 + who % 2 * 7}  # draft {draft}", f"This is the work of author {who}.")


@pytest.mark.parametrize("seed", range(12))
def test_marks_stay_with_their_students(seed, small, runner):
    draw = random.Random(seed)
    files, hand, names, drafts = {}, {}, {}, iter(range(999))

    def place(who):
        name = draw.choice([f"s{who}", NAMES[who], f"upload {next(drafts)}"])
        path = f"{draw.choice('ab')}/{name}.ipynb"
        return place(who) if path in [known for known, _ in files.values()] else path

    for _ in range(6):
        for who in draw.sample(range(len(NAMES)), 3):
            change = draw.choice(["rename", "repair", "both", "break", "drop"])
            path, text = files.pop(who, (None, None))
            if path is None or change in ("rename", "both"):
                path = place(who)
            if text is None or change in ("repair", "both"):
                text = text_of(who, next(drafts))
            if change != "drop" or not files:
                files[who] = path, "{" if change == "break" else text
        shutil.rmtree(small.folder / "class", ignore_errors=True)
        small.write({f"class/{path}": text for path, text in files.values()})
        order = draw.sample(range(len(NAMES)), len(NAMES))
        rows = [f"{row},s{who},{NAMES[who]}\n" for row, who in enumerate(order, 1)]
        small.write({"book.csv": "No.,id,name\n" + "".join(rows)})
        roster = small.folder / "book.csv" if draw.random() < 0.4 else None
        paths = [small.folder / "class" / path for path, _ in files.values()]
        for folder in (small.folder / "class" / name for name in "ab"):
            if not folder.exists():  # Nobody is dropped from a folder that is not named.
                folder.mkdir()
                paths.append(folder)
        options = GradeOptions(
            target="q",
            paths=draw.sample(paths, len(paths)),
            out=small.out,
            course=small.folder,
            roster=roster,
        )
        graded = grade_class(options, runner, lambda total: contextlib.nullcontext(lambda: None))

        with contextlib.closing(Store(small.out)) as store:
            results, book = list(store.results()), Roster(small.folder / "book.csv")
            fill_gradebook(book, [store], [], [], {})
        found = {mark["comment"] for mark in graded.summary.facts["unowned_hand_marks"]}
        scores = {}
        for result in (result for result in results if result.parts):
            prose = result.parts[1]
            who = int(prose.answer[-2])
            scores[who], names[who] = result.score, result.student
            assert result.auto_score == 6 * (1 - who % 2)
            assert result.ids in ([], [f"s{who}"])
            if prose.status == "marked":
                assert prose.feedback == f"For {who}."
                found.add(prose.feedback)
        assert found == set(hand.values()) and len(results) == len(files)
        for line in book.table.to_bytes().decode().splitlines()[1:]:
            _, known, _, mark = line.split(",")
            assert not mark or float(mark) == scores[int(known[1:])]
        for who in draw.sample(sorted(scores), min(2, len(scores))):
            hand[who] = f"For {who}."
            give(small.out, names[who], "why", who / 2, hand[who])
