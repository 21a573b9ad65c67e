"""A class's figures, gathered one result at a time so that no class is too large."""

import statistics
from collections import Counter, defaultdict
from dataclasses import dataclass, field

from ..core.text import count
from ..results.facts import ClassFacts
from ..results.groups import GroupList
from ..results.record import SubmissionResult
from .analysis import PartFigures

_LONGEST_ANSWER = 400


@dataclass(frozen=True, slots=True)
class StudentRow:
    student: str
    status: str
    auto_score: float | None
    auto_max_score: float | None
    warnings: tuple[str, ...]
    name: str = ""
    score: float | None = None
    waiting: int = 0  # parts that need a person
    max_score: float | None = None

    @property
    def percent(self) -> float | None:
        if self.auto_score is None:
            return None
        return 100 * self.auto_score / self.auto_max_score if self.auto_max_score else 100


@dataclass(frozen=True)
class Doubt:
    """A part that is up for review. Students with the same answer and reason share one."""

    part: str
    reason: str
    answer: str
    score: float | None
    max_score: float


@dataclass
class Summary:
    facts: ClassFacts
    rows: list[StudentRow] = field(default_factory=list)
    statuses: Counter[str] = field(default_factory=Counter)
    missing_modules: Counter[str] = field(default_factory=Counter)
    failures: Counter[str] = field(default_factory=Counter)  # students, by what fails only here
    unexplained: int = 0
    parts: dict[str, PartFigures] = field(default_factory=lambda: defaultdict(PartFigures))
    doubts: dict[Doubt, list[str]] = field(default_factory=lambda: defaultdict(list))
    followed: Counter[str] = field(default_factory=Counter)  # parts, by "value" or by "replay"
    groups: GroupList = field(default_factory=GroupList)
    stale: int = 0  # hand marks that need another look
    unwritten: list[str] = field(default_factory=list)  # why a file could not be replaced

    def add(self, result: SubmissionResult) -> None:
        late = (
            [f"Late by {count(result.late.days, 'day')}: {result.late.percent:g}% off."]
            if result.late and result.late.days
            else []
        )
        warnings = (*late, *result.warnings)
        self.rows.append(
            StudentRow(
                result.student,
                result.status,
                result.auto_score,
                result.auto_max_score,
                warnings,
                result.name or "",
                result.score,
                sum(part.needs_a_person for part in result.parts),
                result.max_score,
            )
        )
        self.statuses[result.status] += 1
        self.missing_modules.update(result.missing_modules)
        self.failures.update(result.failures)
        self.groups.add(result)
        self.stale += sum(bool(part.stale) for part in result.parts)
        self.unexplained += sum(part.unexplained for part in result.parts)
        total = result.raw_score or 0
        for part in result.parts:
            self.parts[part.name].add(part, total)
            if part.status == "follow_through":
                self.followed["replay" if part.replayed else "value"] += 1
            if part.review:
                answer = (part.answer or part.feedback.replace("`", ""))[:_LONGEST_ANSWER]
                doubt = Doubt(part.name, part.review, answer, part.score, part.max_score)
                self.doubts[doubt].append(result.student)

    @property
    def for_review(self) -> list[tuple[Doubt, list[str]]]:
        """The commonest first."""
        return sorted(self.doubts.items(), key=lambda item: -len(item[1]))

    @property
    def review_count(self) -> int:
        return sum(map(len, self.doubts.values()))

    @property
    def percents(self) -> list[float]:
        return [row.percent for row in self.rows if row.percent is not None]

    @property
    def flagged(self) -> list[StudentRow]:
        """The submissions that need a look, those with no score first."""
        return sorted(
            (row for row in self.rows if row.warnings), key=lambda row: row.status == "graded"
        )

    def open_parts(self, status: str) -> int:
        return sum(figures.statuses[status] for figures in self.parts.values())

    def headline(self) -> str:
        counts = ", ".join(
            f"{self.statuses[s]} {s}" for s in ("graded", "unreadable", "error") if self.statuses[s]
        )
        if not (percents := self.percents):
            return f"{counts}."
        return (
            f"{counts}. Automatic score: mean {statistics.mean(percents):.0f}%, "
            f"median {statistics.median(percents):.0f}%, "
            f"from {min(percents):.0f}% to {max(percents):.0f}%."
        )

    def below(self, percent: float) -> list[StudentRow]:
        """A submission with no score has not reached any threshold."""
        return [row for row in self.rows if row.percent is None or row.percent < percent - 1e-9]
