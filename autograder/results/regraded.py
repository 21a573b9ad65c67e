"""What an attempt's earlier marks hand on when the same work is marked again."""

from collections.abc import Collection, Iterator, Sequence

from .hand import HandMark
from .record import SubmissionResult


def remember_higher_marks(old: SubmissionResult, new: SubmissionResult) -> None:
    before = {part.name: part for part in old.parts}
    for part in new.parts:
        if (was := before.get(part.name)) and was.max_score and part.max_score:
            best = max(was.earlier_share or 0, (was.score or 0) / was.max_score)
            part.earlier_share = best if best > (part.score or 0) / part.max_score else None


def after_an_upgrade(
    marks: Sequence[HandMark], old: SubmissionResult, new: SubmissionResult, edited: Collection[str]
) -> Iterator[HandMark]:
    """Each hand mark that a new version of the rules alone would make stale, brought up to date.

    `edited` are the parts whose spec changed as well.
    """
    if old.engine == new.engine:
        return
    before, now = ({part.name: part for part in result.parts} for result in (old, new))
    is_same_notebook = old.traces.cells == new.traces.cells != ""
    for mark in marks:
        was, part = before.get(mark.part), now.get(mark.part)
        if not (was and part and mark.digest == was.digest):
            continue
        if not (is_same_notebook or was.answer == part.answer):
            continue
        is_by_the_rules = mark.automatic == was.score and mark.part not in edited
        automatic = part.score if is_by_the_rules else mark.automatic
        if (part.digest, automatic) != (mark.digest, mark.automatic):
            yield mark.renewed(mark.lineage, digest=part.digest, automatic=automatic)
