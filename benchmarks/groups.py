"""`python -m benchmarks.groups`: what 20 decisions settle, in this term and in the next."""

import contextlib
import json
import random
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from autograder.core.errors import UsageError
from autograder.handmarking.judging import EnteredJudgement, judge
from autograder.handmarking.session import MarkingSession
from autograder.release.stored import read_release
from autograder.results.groups import GroupList
from autograder.results.store import Store
from examples.synthetic import fill

from .mistaken_class import MISTAKES, student

COMMAND = Path(sys.executable).parent / "autograder"
Made = dict[tuple[str, str], str]  # the mistake of each student and part


def graded_term(folder: Path, seed: str, size: int, variants: int) -> Made:
    """Of the course in `folder`. Its results are in the folder that is named as the seed."""

    def run(*arguments: str) -> None:
        subprocess.run([COMMAND, *arguments], cwd=folder, check=True, stdout=subprocess.DEVNULL)

    release, notebooks, draw = (
        folder / f"{seed}-release",
        folder / f"{seed}-class",
        random.Random(seed),
    )
    run("generate", "core", "--variants", str(variants), "--seed", seed, "--out", release.name)
    assignment = read_release(release / "instructor/release.json")
    handout, made = (release / "student/core.ipynb").read_text(encoding="utf-8"), {}
    notebooks.mkdir()
    for id in (f"s{number:03}" for number in range(size)):
        keys = assignment.keys(assignment.variant_for(id))
        cells, own = student(draw, id, {n: value for key in keys for n, value in key.given.items()})
        (notebooks / f"{id}.ipynb").write_text(fill(handout, cells), encoding="utf-8")
        made |= {(id, part): name for part, name in own.items()}
    run("grade", release.name, notebooks.name, "--out", seed)
    return made


def decide(folder: Path, seed: str, made: Made, most: int) -> dict[str, float]:
    """Judge the groups with the most at stake, each by its first member, and keep them."""
    with contextlib.closing(MarkingSession(folder / seed, course=folder)) as session:
        store, listed, members = session.store, GroupList(), defaultdict(list)
        for result in store.results():
            listed.add(result)
            for part in (part for part in result.parts if part.group):
                members[part.group].append(made.get((result.student, part.name)))
        before = _unexplained(store)
        for group in listed.by_stake()[:most]:
            name = made.get((group.students[0], group.part))
            share = MISTAKES[name].share if name in MISTAKES else 0
            score = share * session.parts[group.part][1].points
            entered = EnteredJudgement(group=group.id, score=score, comment=f"See: {name}.")
            try:
                judge(session, entered.model_copy(update={"keep": True}))
            except UsageError:  # A typed answer cannot be kept.
                judge(session, entered)
        deserved = [
            {MISTAKES[n].share if n in MISTAKES else 0 for n in ns} for ns in members.values()
        ]
        return {
            "unexplained parts": before,
            "groups": len(listed.by_stake()),
            "settled": round(1 - _unexplained(store) / before, 3),
            "mixed groups": sum(len(shares) > 1 for shares in deserved),
        }


def _unexplained(store: Store) -> int:
    return sum(part.unexplained for result in store.results() for part in result.parts)


def recognised(folder: Path, seed: str, made: Made) -> dict[str, int]:
    """How the planted mistakes fare with no person."""
    counts = {"planted": 0, "with share and hint": 0, "of those, for review": 0, "false hints": 0}
    with contextlib.closing(Store(folder / seed)) as store:
        for result in store.results():
            for part in result.parts:
                name = made.get((result.student, part.name))
                is_named = f"See: {name}." in part.feedback
                counts["false hints"] += "See: " in part.feedback and not is_named
                if name in MISTAKES:
                    is_met = is_named and part.score == MISTAKES[name].share * part.max_score
                    counts["planted"] += 1
                    counts["with share and hint"] += is_met
                    counts["of those, for review"] += is_met and bool(part.review)
    return counts


def two_terms(folder: Path, size: int, variants: int, decisions: int) -> dict[str, float]:
    subprocess.run([COMMAND, "init", folder], check=True, stdout=subprocess.DEVNULL)
    figures = decide(folder, "first", graded_term(folder, "first", size, variants), decisions)
    return figures | recognised(folder, "next", graded_term(folder, "next", size, variants))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        print(json.dumps(two_terms(Path(scratch, "course"), 300, 40, 20), indent=1))
