"""Judging a group on the marking page, and taking one member out of it."""

from dataclasses import dataclass, replace
from pathlib import Path

from pydantic import BaseModel, Field

from ..core.errors import UsageError
from ..core.text import printable
from ..course.decisions import as_yaml, file_for
from ..files import write_file
from ..results.groups import APART, Judgement
from .history import CHANGED_ELSEWHERE, Place
from .keeping import Member, decided, decision_about
from .session import REGRADED, MarkingSession

SPLIT = "Answers that look the same have been told apart, so this cannot be kept."


class EnteredJudgement(BaseModel):
    group: str
    score: float | None = Field(allow_inf_nan=False)  # None takes the judgement away.
    comment: str = Field(max_length=5000)
    keep: bool = False  # in the course, for next time
    revision: int | None = None
    seen: str | None = None  # the `id` of the judgement that the page was showing
    tab: str = ""


class EnteredMember(BaseModel):
    """A member leaves their group; or goes back, if `group` is the one that they have alone."""

    group: str
    student: str
    tab: str = ""


@dataclass(frozen=True)
class JudgementChange:
    place: Place
    before: Judgement
    after: Judgement
    file: Path | None = None  # the course's decision, if that changes too
    texts: tuple[str, str] = ("", "")  # the file's, before and after; empty if there is none

    def apply(self, session: MarkingSession) -> None:
        now = judgement_of(session, self.after.group)
        if now.model_copy(update={"replaces": self.before.replaces}) != self.before:
            raise UsageError(CHANGED_ELSEWHERE.format("group"))
        try:
            if self.file and self.texts[1]:
                write_file(self.file, self.texts[1])
            elif self.file:
                self.file.unlink(missing_ok=True)
        except OSError as error:
            raise UsageError(f"{self.file} cannot be written: {error.strerror}.") from None
        session.store.set_judgement(self.after.after(now))
        for result in list(session.results.values()):
            groups = {(part.group or "").partition(APART)[0] for part in result.parts}
            if len(result.attempts) > 1 or now.group.partition(APART)[0] in groups:
                session.refresh(result.key)

    def writing(self, file: Path, text: str) -> "JudgementChange":
        """This change, which also gives the course's file this text; empty text deletes it."""
        earlier = file.read_text(encoding="utf-8") if file.exists() else ""
        return replace(self, file=file, texts=(earlier, text))

    def inverse(self) -> "JudgementChange":
        return replace(self, before=self.after, after=self.before, texts=self.texts[::-1])


def judgement_of(session: MarkingSession, group: str) -> Judgement:
    return session.store.judgements().get(group) or Judgement(group=group)


def members_by_group(session: MarkingSession) -> dict[str, list[Member]]:
    """Each group's members. Those with their own hand mark, which outranks it, come last."""
    found: dict[str, list[Member]] = {}
    members = (Member(r, part) for r in session.results.values() for part in r.parts if part.group)
    for member in sorted(members, key=lambda m: m.mark.has_own_hand_mark):
        found.setdefault(member.mark.group or "", []).append(member)
    return found


def members_of(session: MarkingSession, group: str) -> list[Member]:
    if not (members := members_by_group(session).get(group)):
        raise UsageError(REGRADED)
    return members


def judge(session: MarkingSession, entered: EnteredJudgement) -> None:
    session.make(entered.tab, lambda: _judgement_change(session, entered))


def move_member(session: MarkingSession, entered: EnteredMember) -> None:
    session.make(entered.tab, lambda: _member_change(session, entered))


def _judgement_change(session: MarkingSession, entered: EnteredJudgement) -> JudgementChange:
    members, before = members_of(session, entered.group), judgement_of(session, entered.group)
    most, comment = members[0].mark.max_score, printable(entered.comment).strip()
    if entered.revision not in (None, session.revision):
        raise UsageError(REGRADED)
    if entered.seen not in (None, before.id):
        raise UsageError(CHANGED_ELSEWHERE.format("group"))
    session.claims.check(session.marker, members[0].mark.name, [r.student for r, _ in members])
    if entered.score is not None and not 0 <= entered.score <= most:
        raise UsageError(f"The mark must be from 0 to {most:g}.")
    share = None if entered.score is None else round(entered.score / (most or 1), 6)
    is_kept = entered.keep and share is not None
    if is_kept and is_split(before):
        raise UsageError(SPLIT)
    changes = {"share": share, "comment": comment, "marker": session.marker, "is_kept": is_kept}
    after = before.model_copy(update={**changes, "rivals": []})
    change = JudgementChange(_place("the group's mark", members), before, after)
    if not (is_kept or (before.is_kept and session.course)):
        return change
    about = decision_about(session.store, session.assignment, session.course, members[0])
    assert session.course
    text = ""
    if is_kept and share is not None:
        text = as_yaml(decided(about, session.assignment, members[0], share, comment))
    return change.writing(file_for(session.course, members[0].mark.exercise, about), text)


def _member_change(session: MarkingSession, entered: EnteredMember) -> JudgementChange:
    members = [m for m in members_of(session, entered.group) if m.result.student == entered.student]
    if not members:
        raise UsageError(CHANGED_ELSEWHERE.format("group"))
    before = judgement_of(session, entered.group.partition(APART)[0])
    left_out = sorted({*before.left_out} ^ {members[0].result.key})
    after = before.model_copy(update={"left_out": left_out})
    change = JudgementChange(_place("the change to the group's members", members), before, after)
    if not (before.is_kept and session.course):
        return change
    about = decision_about(session.store, session.assignment, session.course, members[0])
    file = file_for(session.course, members[0].mark.exercise, about)
    return replace(change, after=after.model_copy(update={"is_kept": False})).writing(file, "")


def is_split(judgement: Judgement) -> bool:
    return bool(judgement.left_out) or APART in judgement.group


def _place(what: str, members: list[Member]) -> Place:
    part, students = members[0].mark.name, [member.result.student for member in members]
    return {"what": what, "part": part, "students": students, "view": {"kind": "groups"}}
