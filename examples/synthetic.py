"""Write the synthetic submissions in examples/submissions. No real student made any of them.

Run `python -m examples.synthetic` after the `core` handout changes. The tests and the
benchmark build their notebooks from the same pieces.
"""

import json
import re
from pathlib import Path

HELPER = """\
def leslie(f, s):
    L = np.zeros((len(f), len(f)))
    L[0, :] = f
    for i in range(len(f) - 1):
        L[i + 1, i] = s[i]
    L[-1, -1] += s[-1]
    return L

"""

WITH_NUMPY = {
    "two_group_L": HELPER + "two_group_L = leslie(two_group_f, two_group_s)",
    "two_group_eigenvalues": "values, vectors = np.linalg.eig(two_group_L)\n"
    "two_group_eigenvalues = values",
    "two_group_v_plus": "two_group_v_plus = vectors[:, np.argmax(values)]",
    "two_group_v_minus": "two_group_v_minus = vectors[:, np.argmin(values)]",
    "two_group_trend": 'two_group_trend = "growing" if max(values) > 1 else "declining"',
    "two_group_distribution": "two_group_distribution = two_group_v_plus / two_group_v_plus.sum()",
    "owl_L": "owl_L = leslie(owl_f, owl_s)",
    "owl_lambda": "owl_lambda = max(np.linalg.eigvals(owl_L), key=abs)",
    "owl_trend": 'owl_trend = "growing" if abs(owl_lambda) > 1 else "declining"',
    "caribou_L": "caribou_L = leslie(caribou_f, caribou_s)",
    "caribou_projection": """\
p = np.array(caribou_p0)
caribou_projection = []
for year in range(1992, 2001, 2):
    p = caribou_L @ p
    caribou_projection.append(p)""",
    "caribou_totals": "caribou_totals = [np.sum(p) for p in caribou_projection]",
    "caribou_eigenvalues": "caribou_eigenvalues = np.linalg.eigvals(caribou_L)",
    "caribou_lambda": "caribou_lambda = caribou_eigenvalues.real.max()",
    "caribou_trend": 'caribou_trend = "growing" if caribou_lambda > 1 else "declining"',
    "seal_L": "seal_L = leslie(seal_f, seal_s)",
    "seal_uniform_h": "seal_uniform_h = 1 - 1 / max(abs(np.linalg.eigvals(seal_L)))",
    "seal_adult_h": """\
from scipy.optimize import brentq
def excess(h):
    return max(abs(np.linalg.eigvals(np.diag([1, 1 - h, 1 - h]) @ seal_L))) - 1
seal_adult_h = brentq(excess, 0, 1)""",
    "seal_harvest_risk": "Then $\\lambda^+ = 1$ exactly, so one bad winter is never made up.",
    "net_reproduction_rate": """\
def net_reproduction_rate(f, s):
    return sum(f[k] * np.prod(s[:k]) for k in range(len(f)))""",
    "caribou_r": "caribou_r = net_reproduction_rate(caribou_f, caribou_s)",
    "caribou_r_trend": 'caribou_r_trend = "growing" if caribou_r > 1 else "declining"',
    "net_reproduction_meaning": "She reaches group $k$ with chance $s_1 \\cdots s_{k-1}$ and has "
    "$f_k$ daughters there. Adding over $k$ covers her life.",
}

WITH_SYMPY = {
    "two_group_L": HELPER
    + "two_group_L = sp.Matrix([two_group_f, two_group_s]).applyfunc(sp.nsimplify)",
    "two_group_eigenvalues": "two_group_eigenvalues = two_group_L.eigenvals()",
    "two_group_v_plus": "small, large = sorted(two_group_L.eigenvects(), key=lambda e: e[0])\n"
    "two_group_v_plus = large[2][0]",
    "two_group_v_minus": "two_group_v_minus = -3 * small[2][0]",
    "two_group_trend": 'two_group_trend = "Growing" if large[0] > 1 else " Dying "',
    "two_group_distribution": "two_group_distribution = two_group_v_plus / sum(two_group_v_plus)",
    "seal_adult_h": """\
h = sp.Symbol("h")
harvested = sp.diag(1, 1 - h, 1 - h) * sp.Matrix(seal_L)
seal_adult_h = min(sp.Poly((harvested - sp.eye(3)).det(), h).nroots())""",
}

PLOT = """
plt.plot(range(1992, 2001, 2), caribou_totals, "o-")
plt.xlabel("year")
plt.ylabel("cows")
plt.show()"""

# What each example does differently from WITH_NUMPY.
EXAMPLES = {
    "s01_numpy": {"caribou_totals": WITH_NUMPY["caribou_totals"] + PLOT},
    "s02_sympy": WITH_SYMPY,
    "s03_mistyped_rate": {
        "owl_L": "owl_L = np.array([[0, 0, 0.33], [0.81, 0, 0], [0, 0.71, 0.94]])"
    },
    "s04_known_mistakes": {
        "two_group_v_plus": "two_group_v_plus = vectors[0]",
        "owl_lambda": "owl_lambda = np.linalg.eig(owl_L)[0][0]",
        "caribou_projection": (
            "caribou_projection = [caribou_L**k @ caribou_p0 for k in range(1, 6)]"
        ),
        "seal_uniform_h": "seal_uniform_h = 1 / max(abs(np.linalg.eigvals(seal_L)))",
        "net_reproduction_rate": "def net_reproduction_rate(f, s):\n    return sum(f)",
    },
    "s05_typed_by_hand": {
        "two_group_distribution": 'two_group_distribution = ["2/3", "1/3"]',
        "owl_lambda": "owl_lambda = 0.98",
        "caribou_lambda": "caribou_lambda = 0,9272",
        "caribou_trend": 'caribou_trend = "dying"',
        "seal_uniform_h": 'seal_uniform_h = "32.96%"',
    },
    "s06_cell_error": {
        "seal_adult_h": "seal_adult_h = brentq(excess, 0, 1)",
        "caribou_totals": "caribou_total = [np.sum(p) for p in caribou_projection]",
    },
    "s07_changed_later": {"caribou_r": "owl_L *= 2\n" + WITH_NUMPY["caribou_r"]},
    "s08_throwaway_matrix": {
        "owl_L": "owl_L = np.eye(3)",
        "owl_trend": 'owl_trend = "stable"',
    },
    "s11_own_function": {
        "net_reproduction_rate": "def net_reproduction_rate(f, s):\n"
        "    return f[0] + sum(f[k] * s[k - 1] for k in range(1, len(f)))"
    },
}


def fill(handout: str, answers: dict[str, str]) -> str:
    """A handout with these answers in place of their placeholders."""
    notebook = json.loads(handout)
    previous = ""
    for cell in notebook["cells"]:
        source = "".join(cell["source"])
        if cell["cell_type"] == "code":
            found = re.search(
                r'^(?:(\w+) = (?:\.\.\.|"")|def (\w+)\(.*\n    \.\.\.)$', source, re.M
            )
        else:
            found = re.search(r"Your answer to `(\w+)`", previous)
        if found and (name := found[found.lastindex or 1]) in answers:
            cell["source"] = answers[name].splitlines(keepends=True)
        previous = source
    notebook["metadata"]["synthetic"] = "Written by examples/synthetic.py, not by a student."
    return json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"


def examples(handout: str) -> dict[str, str]:
    """Their setup cells lack the checker, which grading does not use and every edit changes."""
    handout = re.sub(r"[A-Za-z0-9+/]{200,}=*|(?<=checks_)[0-9a-f]{8}", "", handout)
    files = {name: fill(handout, WITH_NUMPY | changes) for name, changes in EXAMPLES.items()}
    files["s09_untouched"] = fill(handout, {})
    files["s10_cut_short"] = files["s01_numpy"][:600]
    return files


if __name__ == "__main__":
    from autograder.course.loading import Course
    from autograder.release.handouts import handout

    for student, text in examples(handout(Course().assignment("core"))).items():
        path = Path(__file__).parent / "submissions" / f"{student}.ipynb"
        path.write_text(text, encoding="utf-8")
