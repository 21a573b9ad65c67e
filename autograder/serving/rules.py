"""What the instructor has decided for one assignment on the server."""

from typing import Literal

from pydantic import BaseModel, Field

from ..core.marking.kinds import KINDS, kinds_of
from ..core.spec.model import Part
from .database import ServerDatabase


class Rules(BaseModel):
    checks: int = Field(3, ge=0, le=1000)  # different answers, for each part
    tells: Literal["hint", "verdict"] = "hint"
    tells_choices: bool = False  # With a few choices, the checks would give the answer.
    tells_tests: bool = False  # whether hidden tests of code pass
    is_released: bool = False

    def why_untold(self, part: Part) -> str:
        """Why a student may not learn whether this part is right; empty if they may."""
        if part.by_hand:
            return "A person marks it."
        if not self.checks:
            return "The server gives no verdicts for this assignment."
        if part.tests and not self.tells_tests:
            return "The results of its hidden tests come with your feedback."
        if KINDS["choice"] in kinds_of(part) and not self.tells_choices:
            return "A choice is not told."
        return ""


def is_judged_on_handing_in(part: Part) -> bool:
    """Whether its inputs or tests are hidden, so that a notebook cannot check it."""
    return bool(part.trials or part.tests)


def rules_of(database: ServerDatabase, assignment: str) -> Rules:
    return Rules(**database.fact(f"rules of {assignment}") or {})


def change_rules(database: ServerDatabase, assignment: str, **changes: object) -> None:
    with database.writing():
        changed = Rules.model_validate(rules_of(database, assignment).model_dump() | changes)
        database.keep_fact(f"rules of {assignment}", changed.model_dump())
