"""A course's own policy holds however an answer is reached. Each share is worked out by hand."""

import dataclasses

import pytest
import sympy as sp

from autograder.core.marking.evidence import CodeFacts, Evidence
from autograder.core.marking.key import Key
from autograder.core.marking.sheet import mark_sheet
from autograder.core.spec.model import Exercise, Part
from autograder.core.spec.solutions import Solutions
from tests.marking.rule_cases import (
    COMPUTED,
    HALF_ACCEPTED,
    WRONG_SIZES,
    after_a_failed_plan,
    chain,
    number,
    one,
    stray,
)

FROM_SIZES = CodeFacts(is_computed=True, uses=frozenset(["sizes"]))
BY_VALUE_AND_REPLAY = Evidence(8.875, replayed=11.875, code=FROM_SIZES)
BY_REPLAY_ALONE = Evidence(9.375, replayed=11.875, code=FROM_SIZES)


@pytest.mark.parametrize("total", [BY_VALUE_AND_REPLAY, BY_REPLAY_ALONE])
def test_the_share_of_follow_through_holds_for_a_replay_too(total):
    case = chain(None, sizes=WRONG_SIZES, total=total)
    lowered = case.mark(credit={"follow_through": 0.8})
    assert (case.mark().credit, lowered.credit, lowered.review) == (1, 0.8, None)
    assert case.mark(rules={"follow_through": False}).credit == 0


def test_an_open_answer_that_follows_through_for_a_share_has_not_failed():
    source = """
def load(): return 2.25
def plan(load): return 2 * load
def ok(answer, load): return abs(answer - 2 * load) < 0.1
def cost(plan): return 3 * plan
"""
    part = Part(name="load", kind="number", prompt="?", credit={"follow_through": 0.8})
    parts = [part, dataclasses.replace(part, name="plan", accept="ok")]
    parts.append(dataclasses.replace(part, name="cost"))
    key = Key(Exercise(name="one", title="", prompt="", parts=parts), Solutions({"one": source}))
    cost = Evidence(20.25, code=CodeFacts(is_computed=True, uses=frozenset(["plan"])))
    evidence = {"load": Evidence(3.125, code=COMPUTED), "plan": Evidence(6.25), "cost": cost}
    assert [mark.credit for mark in mark_sheet([key], evidence)] == [0, 0.8, 0]


def test_not_every_formula_in_a_failed_open_answer_earns_a_share():
    assert after_a_failed_plan(0, cost=180.25).mark().credit == 0


def test_a_slip_is_named_though_it_earns_nothing():
    mark = stray("caret", "6.8688^2", 0).mark(slips=False)
    assert mark.credit == 0 and mark.feedback.startswith("No credit. The value is right.")
    assert "`**`" in mark.feedback


def test_no_guess_is_made_of_a_stray_value_if_guesses_are_off():
    case = stray("mistyped", "47,18", 0.75)
    assert case.mark().credit == 0.75
    assert not case.mark(rules={"guess": False}).has("guess")


@pytest.mark.parametrize(
    "kind, right, value",
    [
        ("matrix", "[[600, -170], [-170, 170]]", [[600, -170], [170, 170]]),
        ("matrix", "[[600, -170], [-170, 170]]", [[600, 170], [170, 170]]),
        ("values", "[534.09, -14.09]", [14.09, 534.09]),
    ],
)
def test_any_wrong_signs_are_one_slip(kind, right, value):
    mark = one(kind, right, value, 0.5).mark(slips=False, credit={"signs_lost": 0.5})
    assert (mark.credit, mark.slip) == (0.5, "signs_lost")


def test_sympys_own_constants_for_declared_symbols_are_reviewed():
    length = sp.Symbol("L")
    symbols = {"symbols": dict.fromkeys("EIL", "positive")}
    right = "3 * sp.Symbol('E') * sp.Symbol('I') / sp.Symbol('L')**3"
    good, bad = (
        one("expression", right, factor * sp.E * sp.I / length**3, 1, **symbols).mark()
        for factor in (3, 8)
    )
    assert (good.credit, bad.credit) == (1, 0) and good.review and "E*I" in good.shown


def test_what_accept_names_is_not_unexplained():
    evidence = {"code": COMPUTED}
    assert not number(2.5, 1.25, 0.5, evidence=evidence, **HALF_ACCEPTED).mark().is_unexplained
    silent = {"more": "def ok(answer): return False", "accept": "ok"}
    assert number(2.5, 1.25, 0, evidence=evidence, **silent).mark().is_unexplained


def test_a_mistake_made_again_in_another_exercise_is_reviewed():
    source = "def {0}(): return {1}\ndef root(right): return right**0.5"
    solutions = Solutions({"a": source.format("a", 2.25), "b": source.format("b", 6.25)})
    part = Part(name="a", kind="number", prompt="?", mistakes={"root": "No root."})
    keys = [
        Key(
            Exercise(name=n, title="", prompt="", parts=[dataclasses.replace(part, name=n)]),
            solutions,
        )
        for n in "ab"
    ]
    first, second = mark_sheet(keys, {"a": Evidence(1.5), "b": Evidence(2.5)})
    assert not first.review and "`a`" in second.review and second.credit == 0
