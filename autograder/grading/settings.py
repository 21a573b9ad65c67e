"""The settings of a results folder. Each stays until it is changed or cleared."""

import dataclasses
from dataclasses import dataclass, field

from ..core.errors import UsageError
from ..core.text import count, listed
from ..gradebook.late import LatePolicy, named_zone, read_due
from ..results.store import Store
from ..rosters.dialects import folded
from ..rosters.roster import Person, Roster
from .options import GradeOptions

_NO_EXTENSION = ("", "none")
_MOST_NAMED = 5


@dataclass(frozen=True)
class LateOptions:
    due: str | None = None
    grace: float = 0
    late_penalty: float = 0
    late_cap: float = 100
    lms_zone: str | None = None
    extension: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Settings:
    late: LateOptions
    roster: list[Person]
    count: str  # which attempt counts: "latest" or "best"
    commit_times: bool

    def policy(self) -> LatePolicy | None:
        if not (late := self.late).due:
            return None
        zone = named_zone(late.lms_zone) if late.lms_zone else None
        shares = late.grace, late.late_penalty, late.late_cap
        return LatePolicy(read_due(late.due), *shares, late.extension, zone, self.roster)

    def as_facts(self) -> dict[str, object]:
        return dataclasses.asdict(self)

    def in_words(self) -> list[str]:
        late, said = self.late, []
        if late.due:
            said.append(f"due {late.due}")
            said += [f"{late.grace:g} minutes of grace"] if late.grace else []
            most = f", up to {late.late_cap:g}%" if late.late_cap < 100 else ""
            said.append(
                f"{late.late_penalty:g}% off a day{most}" if late.late_penalty else "no penalty"
            )
            said += [f"the LMS's times in {late.lms_zone}"] if late.lms_zone else []
        if extended := [f"{name}={until}" for name, until in late.extension.items()]:
            named = f" ({listed(extended)})" if len(extended) <= _MOST_NAMED else ""
            said.append(count(len(extended), "extension") + named)
        said += [f"a roster of {len(self.roster)}"] if self.roster else []
        said += ["clones timed by their last commit"] if self.commit_times else []
        return [*(said or ["no due date or roster"]), f"the {self.count} attempt counts"]


def stored_settings(store: Store) -> Settings:
    return settings_for(GradeOptions(target="", paths=[], out=store.folder), store)


def settings_for(options: GradeOptions, store: Store | None) -> Settings:
    """Those of the folder, less what `options` clear and with what they give."""

    def stored(name: str) -> object:
        return store.fact(name) if store else None

    people = [] if "roster" in options.clear else stored("roster") or []
    assert isinstance(people, list)
    roster = [Person(**fields | {"ids": tuple(fields["ids"])}) for fields in people]
    if options.roster:
        roster = Roster(options.roster, options.encoding).people
    late = stored("late") or {}
    assert isinstance(late, dict)
    counting = options.count or str(stored("count") or "latest")
    was_by_commit = bool(stored("commit_times")) and "commit-times" not in options.clear
    is_by_commit = options.commit_times or was_by_commit
    return Settings(_late_options(options, LateOptions(**late)), roster, counting, is_by_commit)


def _late_options(options: GradeOptions, stored: LateOptions) -> LateOptions:
    """The penalties and extensions outlast a cleared due time, for when a new one is given."""
    names = [item.name for item in dataclasses.fields(LateOptions)]
    cleared = {name.replace("-", "_") for name in options.clear}
    kept = {name: getattr(stored, name) for name in names if name not in cleared}
    given = {name: value for name in names if (value := getattr(options, name)) not in (None, {})}
    late = LateOptions(**kept | given)
    changed = set(map(folded, options.extension))
    extension = {
        n: until for n, until in kept.get("extension", {}).items() if folded(n) not in changed
    }
    extension |= {n: v for n, v in options.extension.items() if folded(v) not in _NO_EXTENSION}
    if not late.due and any(value for name, value in given.items() if name != "late_cap"):
        raise UsageError("Late work is measured from a due time. Add --due TIME.")
    return dataclasses.replace(late, extension=extension)
