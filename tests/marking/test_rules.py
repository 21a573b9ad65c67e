"""Each rule does what the table says, and a spec can switch it off or set its share."""

import json
import re

import pytest

from autograder.core.marking.policy import caps, doubts, offers
from autograder.core.marking.rules import CAPS, DOUBTS, OFFERS, OUTCOMES, RULES
from autograder.reports.explanation import rules_table
from tests.marking.rule_cases import CASES, number
from tests.support import ROOT, cli

ALL = [
    pytest.param(RULES[id], case, id=f"{id}-{place}")
    for id, cases in CASES.items()
    for place, case in enumerate(cases)
]
SWITCHABLE = [case for case in ALL if case.values[0] not in OUTCOMES]
WITH_A_SHARE = [case for case in SWITCHABLE if case.values[0].share is not None]
# What `credit:` took when the first course was released.
RELEASED = """
    one_digit_short coarse rough near transposed transposed_square per_cent factor_100 other_unit
    sign signs_lost complement reciprocal off_by_one unscaled unchosen shifted one_row_off
    zeros_left_out unsummed unassigned mistyped caret not_redone unconfirmed some_values half_right
    wrong_scale padded
""".split()


def applied(mark):
    return [step.rule for step in (*mark.refused, *mark.steps)]


def test_every_rule_has_cases_and_a_function():
    assert list(CASES) == list(RULES)
    for module, rules in ((offers, OFFERS), (caps, CAPS), (doubts, DOUBTS)):
        assert all(callable(getattr(module, rule.id)) for rule in rules)


@pytest.mark.parametrize("rule, case", ALL)
def test_it_applies(rule, case):
    mark = case.mark()
    assert rule.id in applied(mark) and mark.credit == pytest.approx(case.credit)
    assert mark.review or not rule.doubt
    assert "{" not in mark.feedback + (mark.review or "")


@pytest.mark.parametrize("rule, case", SWITCHABLE)
def test_switching_it_off_changes_the_mark(rule, case):
    on, off = case.mark(), case.mark(rules={rule.id: False})
    assert rule.id not in applied(off)
    assert (on.credit, on.review, on.feedback) != (off.credit, off.review, off.feedback)


@pytest.mark.parametrize("rule, case", WITH_A_SHARE)
def test_its_share_can_be_set(rule, case):
    low, high = (case.mark(credit={rule.id: share}).credit for share in (0.625, 0.875))
    assert low / high == pytest.approx(5 / 7)


@pytest.mark.parametrize("rule, case", [case for case in ALL if case.values[0].is_slip])
def test_without_slips_it_earns_nothing(rule, case):
    assert case.mark(slips=False).credit == 0


def test_a_mistake_may_have_the_name_of_a_rule():
    options = {"more": "def wrong(right): return 2 * right", "mistakes": {"wrong": "Halve it."}}
    credits = [number(6.25, x, 0, **options).mark(credit={"wrong": 0.5}).credit for x in (12.5, 9)]
    assert credits == [0.5, 0]


def test_the_command_and_the_manual_list_the_same_rules():
    assert [row["id"] for row in json.loads(cli("rules", "--json").stdout)] == list(RULES)
    assert re.findall(r"(?m)^\w+", cli("rules").stdout) == list(RULES)
    assert rules_table() in (ROOT / "docs/marking.md").read_text(encoding="utf-8")


def test_every_released_name_of_a_share_still_loads(small):
    shares = ", ".join(f"{name}: 0.5" for name in RELEASED)
    (small.folder / "assignments/course.yaml").write_text(f"credit: {{{shares}}}")
    assert cli("list", "--course", small.folder).stdout
