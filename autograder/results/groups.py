"""The ways in which a class went wrong, and a person's judgement of each."""

from dataclasses import dataclass, field

from pydantic import BaseModel

from ..identity.student import digest
from .record import Automatic, PartResult, SubmissionResult

APART = "+"  # It joins a group's id and a student's, for one who was taken out.
_LONGEST_ANSWER = 400
# Doubts about how to read an answer, which whoever judges that answer has settled.
_SETTLED = set("unread no_value fails_here guess other_shape other_order own_symbols".split())


class Judgement(BaseModel):
    """A group's mark, for each member with no hand mark of their own, now and later."""

    group: str
    share: float | None = None  # None until it is judged, and after that is taken back
    comment: str = ""
    marker: str = ""
    is_kept: bool = False  # in the course too
    left_out: list[str] = []  # the keys of the students who were taken out
    replaces: list[str] = []  # the `id` of each earlier one that its marker saw
    rivals: list["Judgement"] = []  # other markers' that disagree, until one is chosen

    @property
    def id(self) -> str:
        return digest(self.model_dump_json(exclude={"rivals"}))

    @property
    def summary(self) -> str:
        return f"{self.share:.0%} from {self.marker or 'an unnamed marker'}"

    def after(self, earlier: "Judgement") -> "Judgement":
        """This judgement, noting that it replaces `earlier` and the rivals that it drops."""
        settled = [rival.id for rival in earlier.rivals if rival not in self.rivals]
        return self.model_copy(update={"replaces": [*earlier.replaces, earlier.id, *settled]})


def apply_judgement(judgement: Judgement, part: PartResult) -> None:
    if judgement.share is None:
        return
    score = round(judgement.share * part.max_score, 4)
    if part.adjusted and (part.score or 0) > score:  # The higher of two marks was promised.
        return
    part.automatic = Automatic.model_validate(part, from_attributes=True)
    part.status, part.score, part.unexplained, part.by_group = "marked", score, False, True
    part.marker, part.feedback = judgement.marker or None, judgement.comment or part.feedback
    part.is_comment |= bool(judgement.comment)
    if all(step.rule in _SETTLED for step in part.steps if step.doubt):
        part.review = None


def _is_for_a_person(part: PartResult) -> bool:
    """Whether no rule knows why it is wrong, or its work gave no value that could be read."""
    if not part.group or part.is_overruled or part.has_own_hand_mark:
        return False
    has_failed = part.status == "missing" and bool(part.review and part.method)
    return part.by_group or part.unexplained or part.is_unread or has_failed


@dataclass
class Group:
    id: str
    part: str
    answer: str  # the first member's, cut short
    judged: str | None  # the score and the comment that it was given
    students: list[str] = field(default_factory=list)
    at_stake: float = 0  # the points that its members lost by the automatic marks


class GroupList:
    """The groups that no rule understands, gathered one result at a time."""

    def __init__(self) -> None:
        self._groups: dict[str, Group] = {}

    def add(self, result: SubmissionResult) -> None:
        for part in filter(_is_for_a_person, result.parts):
            assert part.group
            if part.group not in self._groups:
                judged = f"{part.score:g}: {part.feedback}" if part.by_group else None
                answer = (part.answer or part.raw)[:_LONGEST_ANSWER]
                self._groups[part.group] = Group(part.group, part.name, answer, judged)
            self._groups[part.group].students.append(result.student)
            lost = part.max_score - ((part.automatic or part).score or 0)
            self._groups[part.group].at_stake += lost

    def by_stake(self) -> list[Group]:
        """The most marks at stake first."""
        return sorted(
            self._groups.values(), key=lambda group: (-round(group.at_stake, 4), group.id)
        )
