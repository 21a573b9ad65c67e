"""All that a mark may depend on besides the spec, as plain data."""

from dataclasses import dataclass

from ..answers import Plain
from ..answers import Step as Position


@dataclass(frozen=True)
class Rival:
    """Another value that the answer's variable had."""

    plain: Plain
    position: Position = (0, 0)
    is_fresh: bool = False  # assigned anew, and not made from the variable's earlier value
    was_used: bool = False  # a later part was answered with it, before it was replaced


@dataclass(frozen=True)
class CodeFacts:
    """What the notebook's code says of one answer. Each text is empty unless it is so."""

    is_computed: bool = False  # and not just typed in
    uses: frozenset[str] = frozenset()  # the other answers that it is made from
    helpers: frozenset[str] = frozenset()  # the name and cell of each own function that it uses
    is_hedged: bool = False  # as in `"growing" or "stable"`
    breach: str = ""  # what the part forbids, and where it is used
    failure: str = ""  # how a cell that it needs failed, which may have worked for the student
    stray_work: str = ""  # where there is work for it that did not reach its variable
    why_missing: str = ""  # for the student
    method: str = ""  # a digest of its code, if a kept decision is about code


@dataclass(frozen=True)
class Evidence:
    """Of one part. Only a whole run gives more than the `answer` and its `rivals`."""

    answer: Plain = None  # the value that counts
    position: Position | None = None
    rivals: tuple[Rival, ...] = ()
    stray: tuple[str, Plain] | None = None  # the rule, and a value that missed the variable
    replayed: Plain = None  # what it became when the earlier answers were put right
    in_run_order: Plain = None  # what it is with the cells in the order in which they were run
    common: Plain = None  # what its code gives from the exercise's own numbers, if they differ
    other_variant: str = ""  # whose numbers its exercise was answered for, if not the student's
    is_too_slow: bool = False  # marking it has run out of time already
    code: CodeFacts = CodeFacts()
