"""A table of cases for each marking rule. Every expected share is worked out by hand."""

import dataclasses
import json
from dataclasses import dataclass

import matplotlib.pyplot as plt
import numpy as np

from autograder.core.answers.capture import capture
from autograder.core.marking.evidence import CodeFacts, Evidence, Rival
from autograder.core.marking.key import Key
from autograder.core.marking.kinds import request_for
from autograder.core.marking.sheet import mark_sheet
from autograder.core.spec.model import CodeTest, Exercise, Part, Tolerance
from autograder.core.spec.solutions import Solutions

OPENING = "import numpy as np, sympy as sp, matplotlib.pyplot as plt\n"
TABLE = np.array([[12.5, 3.25], [14.5, 6.25], [19.5, 7.25], [27.5, 9.75]])
TYPED, COMPUTED = CodeFacts(), CodeFacts(is_computed=True)


@dataclass
class Case:
    """The last of `parts` is marked, with `evidence` for each. It earns `credit`."""

    source: str
    parts: list[Part]
    evidence: dict[str, Evidence]
    credit: float | None

    def mark(self, **options):
        *earlier, last = self.parts
        parts = [*earlier, dataclasses.replace(last, **options)]
        exercise = Exercise(name="one", title="", prompt="", parts=parts)
        key = Key(exercise, Solutions({"one": OPENING + self.source}))
        return mark_sheet([key], self.evidence)[-1]


def one(kind, right, value, credit, more="", evidence=None, **options):
    """One part, whose right answer is the Python expression `right`."""
    part = Part(name="answer", kind=kind, prompt="?", **options)
    source = f"def answer({', '.join(part.arguments)}):\n    return {right}\n{more}"
    plain = None if part.by_hand else json.loads(json.dumps(capture(value, request_for("", part))))
    return Case(source, [part], {"answer": Evidence(plain, **evidence or {})}, credit)


def number(right, value, credit, **options):
    return one("number", repr(right), value, credit, **options)


def table(value, credit, **options):
    return one("matrix", repr(TABLE.tolist()), value, credit, **options)


def figure(*curves, scale="linear"):
    drawn, axes = plt.subplots()
    axes.set_yscale(scale)
    for curve in curves:
        axes.plot(curve)
    plt.close(drawn)
    return drawn


def plot(value, credit):
    return one("plot", "plt.subplots()[1].semilogy([1.5, 12.5, 140.5, 1800.5])", value, credit)


CHAIN = """
def start(): return 1.25
def sizes(start): return np.array([start, 2.5 * start, 7.5])
def total(sizes): return sum(sizes)
def doubled(sizes): return 2 * np.asarray(sizes)
def gaps(sizes): return np.diff(sizes)
def trend(total): return "up" if total > 10 else "down"
def alone(): return 3.625
"""
CHAIN_PARTS = {
    "start": {"kind": "number"},
    "sizes": {"kind": "vector", "partial": "entries"},
    "total": {"kind": "number", "between": [0, None]},
    "doubled": {"kind": "vector"},
    "gaps": {"kind": "vector"},
    "trend": {"kind": "choice", "choices": ["up", "down"]},
    "alone": {"kind": "number"},
}
WRONG_SIZES = [1.25, 3.125, 4.5]  # The right ones end in 7.5, and add up to 11.875.


def chain(credit, **answers):
    """The last of `answers` is marked. Each is its plain data, or its Evidence."""
    names = list(CHAIN_PARTS)[: list(CHAIN_PARTS).index(list(answers)[-1]) + 1]
    parts = [Part(name=name, prompt="?", **CHAIN_PARTS[name]) for name in names]
    evidence = {n: a if isinstance(a, Evidence) else Evidence(a) for n, a in answers.items()}
    return Case(CHAIN, parts, evidence, credit)


def twice(credit, second, code):
    """Two parts with one declared mistake each, of which the first makes it."""
    source = "def a(): return 2.25\ndef b(): return 6.25\ndef root(right): return right**0.5"
    parts = [Part(name=n, kind="number", prompt="?", mistakes={"root": "No root."}) for n in "ab"]
    return Case(
        source, parts, {"a": Evidence(1.5, code=code), "b": Evidence(second, code=code)}, credit
    )


def after_a_failed_plan(credit, cost=4.75):
    source = (
        "def plan(): return 2.5\ndef ok(answer): return answer > 2\ndef cost(plan): return 3 * plan"
    )
    parts = [
        Part(name="plan", kind="number", prompt="?", accept="ok"),
        Part(name="cost", kind="number", prompt="?"),
    ]
    cost = Evidence(cost, code=CodeFacts(is_computed=True, uses=frozenset(["plan"])))
    return Case(source, parts, {"plan": Evidence(1.75), "cost": cost}, credit)


def tested(credit, *shares, unsure=False):
    """A part with two tests, of three points and of one."""
    tests = [CodeTest(code="assert f()", points=points) for points in (3, 1)]
    results = [{"share": s, "told": "It fails.", "seen": "", "unsure": unsure} for s in shares]
    part = Part(name="answer", kind="code", prompt="?", tests=tests)
    return Case("", [part], {"answer": Evidence({"tests": results})}, credit)


def facts(value, credit, **found):
    return number(47.18, value, credit, evidence={"code": CodeFacts(**found)})


def stray(rule, text, credit):
    return number(47.18, None, credit, evidence={"stray": (rule, text)})


HELPER = CodeFacts(is_computed=True, helpers=frozenset(["build"]))
CURVE = [1.5, 12.5, 140.5, 1800.5]
PAIR = {"items": ["number", "vector"]}
BY_N = {"arguments": ["n"], "trials": [[2], [3], [5]], "example": [4]}
TRENDS = {"choices": ["growing", "declining"]}
ROOTED = {"more": "def root(right): return right**0.5", "mistakes": {"root": "No root."}}

HALF_ACCEPTED = {"more": "def ok(answer): return 0.5, 'Too small.'", "accept": "ok"}

CASES = {
    "right": [number(0.98359, 0.984, 1), one("eigenvector", "[2, 1]", [-4, -2], 1)],
    "wrong": [number(47.18, 12.3, 0), one("choice", "'declining'", "growing", 0, **TRENDS)],
    "malformed": [one("vector", "[1.5, 2.5]", [7.5, 8.5, 9.5], 0)],
    "missing": [number(47.18, None, 0), table([[...]], 0)],
    "by_hand": [one("written", "", None, None)],
    "undecided": [chain(None, start={"lost": "ran for more than 5 s"})],
    "mistake": [number(6.25, 2.5, 0, **ROOTED)],
    "partial": [
        table([*TABLE[:1], *2 * TABLE[1:]], 0.25, partial="rows"),
        number(2.5, 1, 0.5, **HALF_ACCEPTED),
    ],
    "tests": [tested(0.75, 1, 0)],
    "some_values": [
        table([*TABLE[:3], [5, 6]], 0.75),
        one("values", "[1.5, -0.5, 0.25]", [1.5], 1 / 3),
        one("matrix", "[[1.5, 2.5], [0.75, 0.5]]", [[1.5, 2.5], [0.75, 0]], 0.75),
    ],
    "half_right": [
        one("vector", "[1.25, 2.5]", [1.25, 9], 0.25),
        one("function", "n / 8", lambda n: n / (8 if n == 2 else 9), 0.25, **BY_N),
    ],
    "one_digit_short": [number(1.4917, 1.49, 0.75)],
    "coarse": [number(0.92718, 0.93, 0.5), number(7 / 6, 1.167, 0.5, exact=True)],
    "rough": [number(1.07219, 1.07, 0.25, tolerance=Tolerance(significant=6))],
    "near": [number(0.92718, 0.92981, 0.5)],
    "transposed": [table(TABLE.T, 0.75)],
    "transposed_square": [one("matrix", "[[0, 2.5], [0.75, 0]]", [[0, 0.75], [2.5, 0]], 0)],
    "per_cent": [number(0.32961, 32.961, 0.5), number(1.739, 0.01739, 0.5, percent=True)],
    "factor_100": [number(47.18, 4718, 0)],
    "other_unit": [number(47180, 47.18, 0)],
    "constant_factor": [one("expression", "sp.S('x**2 + x')", "3x^2 + 3x", 0)],
    "sign": [number(47.18, -47.18, 0.25), one("expression", "sp.S('x - 1')", "1 - x", 0.25)],
    "signs_lost": [one("vector", "[-0.946, 0.121, -0.013]", [0.946, 0.121, 0.013], 0.5)],
    "complement": [number(0.32961, 0.67039, 0.25)],
    "reciprocal": [number(1.4916, 0.67042, 0.25)],
    "off_by_one": [number(1.4916, 0.4916, 0.25)],
    "unscaled": [one("distribution", "[0.2, 0.3, 0.5]", [0.1, 0.15, 0.25], 0.25)],
    "unchosen": [
        number(0.44041, [0.44041, 5.86812], 0.25),
        one("eigenvector", "[2, 1]", [[2, -2], [1, 3]], 0.25),
    ],
    "shifted": [table([[9, 1], *TABLE[:-1]], 0.5)],
    "one_row_off": [table([[9, 1], *TABLE], 0.75)],
    "zeros_left_out": [one("vector", "[0, 0, 8.2, 41.1]", [8.2, 41.1], 0.75)],
    "unsummed": [number(0.7222, [0.06, 0.189, 0.4732], 0.5)],
    "wrong_scale": [plot(figure(CURVE), 0.5)],
    "misdrawn": [
        plot(figure(*(np.array(CURVE) ** (1 + k / 7) for k in range(6)), scale="log"), 0.5)
    ],
    "lacking": [number(2.5, 1.25, 0.5, **HALF_ACCEPTED)],
    "unread": [number(47.18, "see my notes", 0), number(47.18, object(), 0)],
    "untested": [tested(0.25, 0, 1, unsure=True)],
    "other_shape": [number(1.5, (1.5, 12), 0)],
    "other_order": [table(TABLE[:, ::-1], 0)],
    "own_symbols": [one("expression", "sp.S('m * g')", "m * banana", 0)],
    "follow_through": [
        chain(1, start=1.25, sizes=WRONG_SIZES, total=8.875),
        chain(1, start=1.25, sizes=WRONG_SIZES, trend="down"),
    ],
    "replay": [chain(1, sizes=WRONG_SIZES, alone=Evidence(2.125, replayed=3.625))],
    "repeated_error": [twice(1, 2.5, HELPER), twice(1, 7.125, HELPER)],
    "unconfirmed": [after_a_failed_plan(0.75)],
    "not_redone": [
        chain(
            0.25,
            sizes=Evidence([1.25, 3.125, 7.5], (5, 1), (Rival(WRONG_SIZES, (1, 1)),)),
            total=Evidence(8.875, (2, 1)),
        )
    ],
    "guess": [
        number(47.18, "47,18 ans", 1),
        one("choice", "'declining'", "anything but declining", 1, **TRENDS),
    ],
    "misplaced": [
        one("tuple", "(1.5, [2.5, 3.5])", ([2.5, 3.5], 1.5), 0.75, **PAIR),
        one("function", "n / 8", lambda n: (n, n / 8), 0.75, **BY_N),
    ],
    "other_value": [number(47.18, 94.36, 1, evidence={"rivals": (Rival(47.18),)})],
    "run_order": [number(47.18, None, 1, evidence={"in_run_order": 47.18})],
    "unnamed": [stray("unnamed", 47.18, 1)],
    "unassigned": [stray("unassigned", 47.18, 0.5)],
    "mistyped": [stray("mistyped", "47.18", 0.75)],
    "caret": [stray("caret", "6.8688^2", 0.25)],
    "chance": [chain(0, total=12.0)],
    "no_work": [chain(0, sizes=[4.5, 4.5, 4.5], total=13.5)],
    "trivial": [chain(0, start=1.25, sizes=[1.25, 3.125, 5], gaps=[1.875, 1.875])],
    "impossible": [chain(0, start=1.25, sizes=[1.25, 3.125, -7.5], total=-3.125)],
    "made_up": [chain(0, total=Evidence(6.789, code=TYPED), trend="down")],
    "shortened": [chain(2 / 3, start=1.25, sizes=[1.25, 3.125], doubled=[2.5, 6.25])],
    "other_variant": [number(0.92718, 0.93, 0, evidence={"other_variant": "variant 3"})],
    "little_work": [
        chain(1, start=1.25, sizes=[1.25, 3.125, 7.5], total=6.789, trend="down"),
        chain(1, start=2.125, alone=Evidence(2.125, replayed=3.625)),
    ],
    "may_follow": [
        chain(0, sizes=WRONG_SIZES, alone=Evidence(2.125, replayed={"lost": "hung"})),
        chain(0, sizes={"other": "a Table object"}, total=8.875),
    ],
    "same_error": [twice(0, 2.5, COMPUTED)],
    "several_values": [
        number(1.5, 1.5, 1, evidence={"rivals": (Rival(1, is_fresh=True), Rival(2, is_fresh=True))})
    ],
    "hedged": [facts(47.18, 1, is_hedged=True)],
    "forbidden": [facts(47.18, 1, breach="`loop`")],
    "fails_here": [facts(None, 0, failure="Code cell 2 raised `AttributeError`.")],
    "no_value": [facts(None, 0, stray_work="There is work for it in code cell 2.")],
}
