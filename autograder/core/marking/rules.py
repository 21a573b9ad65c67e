"""The one table of marking rules. Every step of every mark names one of them.

`COMPARISONS` are found by an answer's kind. Each of the others is the function of its name in
`policy/`: of the `OFFERS` the best wins, `CAPS` lower an offer, and `DOUBTS` change no credit.
"""

import functools
from collections.abc import Iterable
from dataclasses import dataclass

from ..spec.model import Part


@dataclass(frozen=True)
class Rule:
    id: str
    share: float | None  # its default; None for a doubt
    words: str  # for the student. They never give the right value away.
    doubt: str = ""  # for the instructor. A rule that has one makes the mark provisional.
    is_slip: bool = False  # generic partial credit, which `slips: false` withholds
    meaning: str = ""  # for the manual, if neither its words nor its function say it


@dataclass(frozen=True)
class Step:
    """One rule as it applied. `credit` is the share of the points so far; None for a doubt."""

    rule: str
    credit: float | None
    words: str = ""
    doubt: str = ""


_slip = functools.partial(Rule, is_slip=True)
_HALF = "About half of it is right."
_IN_RUN_ORDER = "It is so only with the cells in the order in which they were run."


def _doubt(id: str, doubt: str) -> Rule:
    return Rule(id, None, "", doubt)


# These only state what was found, so no spec can switch them off or set their shares.
OUTCOMES = [
    Rule("right", 1, "Correct.", meaning="It is the right value, within the tolerance."),
    Rule("wrong", 0, "{detail}", meaning="It was read, and is not the right value."),
    Rule("malformed", 0, "{detail}", meaning="It is not the sort or shape that was asked for."),
    Rule("missing", 0, "{detail}", meaning="It has no value."),
    Rule("by_hand", None, "Your instructor marks this answer."),
    Rule("undecided", None, "{detail} Your instructor will mark it.", "{why}"),
]
COMPARISONS = [
    Rule("mistake", 0, "{hint}", meaning="It is a mistake that the part declares."),
    Rule("partial", 1, "{detail}", meaning="It earns what `partial` or `accept` gives it."),
    Rule("tests", 1, "{detail}", meaning="It earns the points of the tests that it passes."),
    _slip("some_values", 1, "{detail}", meaning="It earns the share of it that is right."),
    _slip("half_right", 0.25, "{detail}", meaning="Half of it is right, and not two thirds."),
    _slip("one_digit_short", 0.75, "This is close, but a digit short: give {precision}."),
    _slip("coarse", 0.5, "This is close, but too coarse: give {precision}."),
    _slip("rough", 0.25, "This is only roughly right: give {precision}, and round at the end."),
    _slip("near", 0.5, "This is close, but outside the tolerance. Round only at the last step."),
    _slip("transposed", 0.75, "The values are right, but rows and columns, or axes, are swapped."),
    _slip("transposed_square", 0, "This is the transpose of the right matrix."),
    _slip("per_cent", 0.5, "It is off by a factor of 100: mind shares and per cent."),
    _slip("factor_100", 0, "It is off by a factor of 100."),
    _slip("other_unit", 0, "It is off by a factor of 1000.", "It may be right in another unit."),
    _slip("constant_factor", 0, "It is off by a constant factor."),
    _slip("sign", 0.25, "The sign is reversed."),
    _slip("signs_lost", 0.5, "The sizes are right, but some signs are wrong."),
    _slip("complement", 0.25, "This is 1 minus the value that was asked for."),
    _slip("reciprocal", 0.25, "This is 1 divided by the value that was asked for."),
    _slip("off_by_one", 0.25, "It is off by 1, as a factor is from the increase it makes."),
    _slip("unscaled", 0.25, "The proportions are right, but shares must sum to 1."),
    _slip("unchosen", 0.25, "One of these is right, but just one was asked for."),
    _slip("shifted", 0.5, "The values are right, but one step early or late."),
    _slip("one_row_off", 0.75, "The values are right, but run one step short or long."),
    _slip("zeros_left_out", 0.75, "Its zeros are left out. The rest is right."),
    _slip("unsummed", 0.5, "The terms are right, but they are not added up."),
    _slip("wrong_scale", 0.5, "The data are right, but the vertical scale should be logarithmic."),
    _slip("misdrawn", 0.5, "The right data are drawn, but {how}.", "It is drawn {how}."),
    Rule("lacking", None, "{detail}", meaning="The part's `accept` says what is wrong with it."),
    _doubt("unread", "The answer could not be read."),
    _doubt("untested", "A test did not end, or could not be given a copy of the student's value."),
    _doubt("other_shape", "It has another shape than was asked for, but holds right values."),
    _doubt("other_order", "It has the right values in another order."),
    _doubt("own_symbols", "It is written with symbols of the student's own."),
]
OFFERS = [
    Rule("follow_through", 1, "It goes on from your own {sources}."),
    Rule("replay", 1, "Your code is {how} once your earlier answers are."),
    Rule("repeated_error", 1, "It repeats the error in {sources}.", "{why}"),
    Rule("unconfirmed", 0.75, "It seems to follow from your own {sources}.", "{why}"),
    _slip("not_redone", 0.25, "It fits your old {sources}: redo it.", "{sources} changed later."),
    Rule("guess", 1, "It was taken to mean {value}.", "{raw} was taken to mean {value}."),
    _slip("misplaced", 0.75, "But its items are {how}.", "Its right values are {how}."),
    Rule("other_value", 1, "Of its two values, {value} is marked.", "Its values conflict: {both}."),
    Rule("run_order", 1, _IN_RUN_ORDER, _IN_RUN_ORDER),
    Rule("unnamed", 1, "Your figure was taken for it.", "No variable holds the figure marked."),
    _slip("unassigned", 0.5, "But it is only shown or printed: assign it, or `return` it."),
    _slip("mistyped", 0.75, "But it is not valid Python: mind the `=`, commas and quotes."),
    _slip("caret", 0.25, "But its cell does not run. In Python a power is `**`, not `^`."),
]
CAPS = [
    Rule("chance", 0, "But so few digits need work behind them.", "It may be near by chance."),
    Rule("no_work", 0, "Nothing follows from {sources}, which shows no work."),
    Rule("trivial", 0, "Your {sources} leaves nothing to work out here."),
    Rule("impossible", 0, "An impossible value earns nothing by following from an error."),
    Rule("made_up", 0, "It fits your {sources}, but that is typed in with no work before it."),
    Rule("shortened", 1, "It has fewer values than were asked for."),
    Rule("other_variant", 0, "Not right for your own numbers.", "It has answers of {whose}."),
]
DOUBTS = [
    _doubt("little_work", "It fits the student's own {sources}, but takes no work to write down."),
    _doubt("may_follow", "It may follow from an earlier error, but {why}."),
    _doubt("same_error", "It may repeat the error in `{first}`, which would be charged twice."),
    _doubt("several_values", "The notebook tries {values} for it in turn."),
    _doubt("hedged", "Its code offers several answers with `or`, of which Python takes the first."),
    _doubt("forbidden", "The question rules out {breach}."),
    _doubt("fails_here", "{failure} It may have worked for the student."),
    _doubt("no_value", "{work}"),
]

RULES = {rule.id: rule for rule in (*OUTCOMES, *COMPARISONS, *OFFERS, *CAPS, *DOUBTS)}
# They pay for what is right in an answer, and do not know why the rest is wrong.
BY_SHARE = ("partial", "some_values", "half_right")
ROUNDED = ("one_digit_short", "coarse")
IMPRECISE = (*ROUNDED, "near", "rough")


def is_on(rule: str, part: Part) -> bool:
    return part.rules.get(rule, True)


def share(rule: str, part: Part) -> float:
    is_withheld = RULES[rule].is_slip and part.slips is False
    default = 0 if is_withheld else RULES[rule].share or 0
    if rule in part.mistakes and not RULES[rule].is_slip:
        return default  # The part's `credit` is for its mistake of that name.
    return part.credit.get(rule, default) if is_on(rule, part) else 0


def follow_share(part: Part) -> float:
    """What every way of following from an earlier answer is multiplied by."""
    return part.follow_share * share("follow_through", part)


def step(rule: str, part: Part, amount: float = 1, **fields: str) -> Step:
    """The rule's share of `amount`, with `fields` filled into its words."""
    found, fields = RULES[rule], {"detail": "", **fields}
    credit = None if found.share is None else amount * share(rule, part)
    return Step(rule, credit, found.words.format(**fields).strip(), found.doubt.format(**fields))


def for_each_right(right: float, part: Part, detail: str) -> Step:
    """What an answer earns when this share of its items is right, and each stands by itself."""
    rule = "wrong" if not right else "partial" if part.partial else "some_values"
    return step(rule, part, right, detail=detail)


def for_right_share(right: float, part: Part, detail: str) -> Step:
    """The same for entries or results that come from one method, so that most must be right."""
    if part.partial or right >= 0.66:  # two of three
        return for_each_right(right, part, detail)
    if right >= 0.5:
        return step("half_right", part, share("some_values", part), detail=detail or _HALF)
    return step("wrong", part, detail=detail)


def credit_of(steps: Iterable[Step]) -> float:
    return [0.0, *(step.credit for step in steps if step.credit is not None)][-1]


def slip_in(steps: Iterable[Step]) -> str | None:
    """The last of them that says how the answer went wrong."""
    slips = [s.rule for s in steps if RULES[s.rule].is_slip and s.rule not in BY_SHARE]
    return slips[-1] if slips else None
