"""A synthetic class for `core` in which every notebook differs, with the score each deserves."""

import random
from pathlib import Path

from examples.synthetic import EXAMPLES, PLOT, WITH_NUMPY, WITH_SYMPY, fill

TYPED = {
    "two_group_eigenvalues": (
        "values, vectors = np.linalg.eig(two_group_L)\ntwo_group_eigenvalues = [-0.5, 1.5]"
    ),
    "two_group_distribution": "two_group_distribution = [2 / 3, 1 / 3]",
    "seal_adult_h": "seal_adult_h = 0.4404",
}
# How often, the changed cells, and the points lost by the spec's rules, worked out by hand.
MISTAKES = [
    (0.15, EXAMPLES["s03_mistyped_rate"], 2),
    (0.10, {"caribou_projection": EXAMPLES["s04_known_mistakes"]["caribou_projection"]}, 2),
    (0.08, {"caribou_lambda": "caribou_lambda = 0.93"}, 0.5),
    (0.15, {"seal_uniform_h": EXAMPLES["s04_known_mistakes"]["seal_uniform_h"]}, 1.5),
    (0.05, {"seal_adult_h": "seal_adult_h = fsolve(excess, 0.5)"}, 2),
    (0.10, EXAMPLES["s11_own_function"], 3),  # Only a replay can follow this one through.
]
Student = tuple[dict[str, str], float | None]  # the answers, and the score that they deserve


def usual(source: random.Random) -> Student:
    """60% use NumPy, 25% SymPy as well and 15% type some answers; 40% draw a plot."""
    style = source.choices([{}, WITH_SYMPY, TYPED], [60, 25, 15])[0]
    answers, score = WITH_NUMPY | style, 30
    for chance, cells, cost in MISTAKES:
        if source.random() < chance:
            answers |= cells
            score -= cost
    if source.random() < 0.4:
        answers["caribou_totals"] += PLOT
    return answers, score


def each_its_own(source: random.Random) -> Student:
    """The usual answers, each with a comment that keeps it from being parsed or compiled once."""
    answers, score = usual(source)
    return {name: f"# {source.getrandbits(40)}\n{text}" for name, text in answers.items()}, score


def all_wrong(source: random.Random) -> Student:
    """Each answer is spoilt in a way of its own, so that no two students' marking is shared."""
    answers = WITH_NUMPY | {"student_id": f"student_id = 'id{source.getrandbits(40)}'"}
    for name, code in WITH_NUMPY.items():
        factor = source.uniform(1.2, 1.6)
        if name.endswith("trend"):
            answers[name] = f"{name} = 'stable'"
        elif name == "net_reproduction_rate":
            answers[name] = f"{code} * {factor}"
        elif name.endswith(("_plus", "_minus")):
            answers[name] += f"\n{name} = {name} * [1, {factor}]"
        elif f"{name} = " in code:
            answers[name] += f"\n{name} = np.array({name}) * {factor}"
    return answers, None


def write_class(folder: Path, handout: str, size: int, student=usual) -> dict[str, float | None]:
    folder.mkdir(parents=True)
    deserved = {}
    for number in range(size):
        name = f"s{number:05}"
        answers, deserved[name] = student(random.Random(number))
        answers["owl_trend"] += (
            f"\nprint(np.linalg.matrix_power(owl_L, {number % 40 + 2}) * {number})"
        )
        answers["seal_harvest_risk"] += f" Synthetic answer {number}."
        (folder / f"{name}.ipynb").write_text(fill(handout, answers), encoding="utf-8")
    return deserved
