"""A synthetic class for `core` in which every notebook differs, with the score each deserves."""

import random
from pathlib import Path

from examples.synthetic import PLOT, WITH_NUMPY, WITH_SYMPY, fill

TYPED = {
    "two_group_eigenvalues": (
        "values, vectors = np.linalg.eig(two_group_L)\ntwo_group_eigenvalues = [-0.5, 1.5]"
    ),
    "two_group_distribution": "two_group_distribution = [2 / 3, 1 / 3]",
    "seal_adult_h": "seal_adult_h = 0.4404",
}
# How often, the changed cells, and the points lost by the spec's rules, worked out by hand.
MISTAKES = [
    (0.15, {"owl_L": "owl_L = np.array([[0, 0, 0.33], [0.81, 0, 0], [0, 0.71, 0.94]])"}, 2),
    (0.10, {"caribou_projection": (
"caribou_projection = [caribou_L**k @ caribou_p0 for k in range(1, 6)]"
)}, 2),
    (0.08, {"caribou_lambda": "caribou_lambda = 0.93"}, 1),
    (0.15, {"seal_uniform_h": "seal_uniform_h = 1 / max(abs(np.linalg.eigvals(seal_L)))"}, 2),
    (0.05, {"seal_adult_h": "seal_adult_h = fsolve(excess, 0.5)"}, 2),
    (0.10, {"net_reproduction_rate": "def net_reproduction_rate(f, s):\n    return sum(f)"}, 3),
]  # fmt: skip


def write_class(folder: Path, handout: str, size: int) -> dict[str, float]:
    """60% use NumPy, 25% SymPy as well and 15% type some answers; 40% draw a plot."""
    folder.mkdir(parents=True)
    deserved = {}
    for number in range(size):
        source = random.Random(number)
        answers = WITH_NUMPY | source.choices([{}, WITH_SYMPY, TYPED], [60, 25, 15])[0]
        score = 30
        for chance, cells, cost in MISTAKES:
            if source.random() < chance:
                answers |= cells
                score -= cost
        if source.random() < 0.4:
            answers["caribou_totals"] += PLOT
        answers["owl_trend"] += (
            f"\nprint(np.linalg.matrix_power(owl_L, {number % 40 + 2}) * {number})"
        )
        answers["seal_harvest_risk"] += f" Synthetic answer {number}."
        student = f"s{number:05}"
        (folder / f"{student}.ipynb").write_text(fill(handout, answers), encoding="utf-8")
        deserved[student] = score
    return deserved
