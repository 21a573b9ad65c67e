"""A synthetic class for `core` that makes 15 mistakes which the course does not declare."""

import random
import re
from dataclasses import dataclass

from examples.synthetic import WITH_NUMPY


@dataclass(frozen=True)
class Mistake:
    part: str
    share: float  # what it deserves
    styles: tuple[str, ...]  # Each ends in an expression for the part, or defines it.


def _mistake(part: str, share: float, *styles: str) -> Mistake:
    return Mistake(part, share, styles)


_HARVEST = "from scipy.optimize import {}\ndef gap(h):\n    {}\n"
MISTAKES = {
    "squares as shares": _mistake(
        "two_group_distribution",
        0.25,
        "two_group_v_plus**2 / np.sum(two_group_v_plus**2)",
        "unit = two_group_v_plus / np.linalg.norm(two_group_v_plus)\n[u * u for u in unit]",
        "a, b = two_group_v_plus\n(a * a / (a * a + b * b), b * b / (a * a + b * b))",
    ),
    "survival upside down": _mistake(
        "owl_L",
        0.25,
        "leslie(owl_f, owl_s[::-1])",
        "np.array([owl_f, [owl_s[2], 0, 0], [0, owl_s[1], owl_s[0]]])",
        "c, b, a = owl_s\nnp.vstack([owl_f, [a, 0, 0], [0, b, c]])",
    ),
    "norm for growth": _mistake(
        "owl_lambda",
        0,
        "np.linalg.norm(owl_L, 2)",
        "np.linalg.svd(owl_L)[1][0]",
        "max(np.linalg.eigvalsh(owl_L.T @ owl_L)) ** 0.5",
    ),
    "mean modulus": _mistake(
        "owl_lambda",
        0.25,
        "np.mean(abs(np.linalg.eigvals(owl_L)))",
        "roots = np.roots(np.poly(owl_L))\nsum(abs(r) for r in roots) / 3",
        "round(float(np.abs(np.linalg.eig(owl_L)[0]).sum()) / len(owl_L), 5)",
    ),
    "change added on": _mistake(
        "caribou_projection",
        0.5,
        "p, rows = np.array(caribou_p0), []\nfor _ in range(5):\n"
        "    p = p + caribou_L @ p\n    rows.append(p)\nrows",
        "M = np.eye(7) + caribou_L\n"
        "[np.linalg.matrix_power(M, k) @ caribou_p0 for k in range(1, 6)]",
        "rows = [np.array(caribou_p0, float)]\nwhile len(rows) < 6:\n"
        "    rows.append(rows[-1] + caribou_L.dot(rows[-1]))\nnp.array(rows[1:])",
    ),
    "times for power": _mistake(
        "caribou_projection",
        0.25,
        "[k * caribou_L @ caribou_p0 for k in range(1, 6)]",
        "np.outer(np.arange(1, 6), caribou_L @ caribou_p0)",
        "np.cumsum([caribou_L.dot(caribou_p0)] * 5, axis=0)",
    ),
    "calves left out": _mistake(
        "caribou_totals",
        0.5,
        "[sum(p[1:]) for p in caribou_projection]",
        "np.array(caribou_projection)[:, 1:].sum(axis=1)",
        "table = np.array(caribou_projection)\ntable.sum(1) - table[:, 0]",
    ),
    "length for total": _mistake(
        "caribou_totals",
        0,
        "[np.linalg.norm(p) for p in caribou_projection]",
        "np.sqrt((np.array(caribou_projection) ** 2).sum(axis=1))",
        "[float(np.dot(row, row)) ** 0.5 for row in caribou_projection]",
    ),
    "first step's growth": _mistake(
        "caribou_lambda",
        0.25,
        "sum(caribou_L @ caribou_p0) / sum(caribou_p0)",
        "start = np.array(caribou_p0) / np.sum(caribou_p0)\n(caribou_L @ start).sum()",
        "np.average(caribou_L.sum(axis=0), weights=caribou_p0)",
    ),
    "largest column": _mistake(
        "caribou_lambda",
        0,
        "np.linalg.norm(caribou_L, 1)",
        "caribou_L.sum(axis=0).max()",
        "max(f + s for f, s in zip(caribou_f, caribou_s))",
    ),
    "two years' growth": _mistake(
        "seal_uniform_h",
        0.5,
        "1 - 1 / max(abs(np.linalg.eigvals(seal_L))) ** 2",
        "1 - 1 / np.linalg.eigvals(seal_L @ seal_L).real.max()",
        "g = np.linalg.eig(seal_L)[0].real.max()\nround((g * g - 1) / (g * g), 4)",
    ),
    "births for growth": _mistake(
        "seal_uniform_h",
        0,
        "1 - 1 / sum(seal_f)",
        "births = seal_L[0].sum()\n(births - 1) / births",
        "1 - np.reciprocal(np.dot(seal_f, np.ones(3)))",
    ),
    "the young are taken": _mistake(
        "seal_adult_h",
        0.75,
        _HARVEST.format(
            "brentq", "return max(abs(np.linalg.eigvals(np.diag([1-h, 1-h, 1]) @ seal_L))) - 1"
        )
        + "brentq(gap, 0, 1)",
        _HARVEST.format(
            "bisect", "return np.linalg.det(np.diag([1-h, 1-h, 1]) @ seal_L - np.eye(3))"
        )
        + "bisect(gap, 0, 1)",
        "h = sp.Symbol('h')\nM = sp.diag(1 - h, 1 - h, 1) * sp.Matrix(seal_L) - sp.eye(3)\n"
        "min(sp.Poly(M.det(), h).nroots())",
    ),
    "one survival only": _mistake(
        "net_reproduction_rate",
        0.25,
        "def net_reproduction_rate(f, s):\n    return f[0] + np.dot(f[1:], s[: len(f) - 1]) / 2",
        "def net_reproduction_rate(f, s):\n    r = f[0]\n    for k in range(1, len(f)):\n"
        "        r += 0.5 * f[k] * s[k - 1]\n    return r",
        "net_reproduction_rate = lambda f, s: f[0] + sum(a * b for a, b in zip(f[1:], s)) / 2",
    ),
    "counts from one": _mistake(
        "net_reproduction_rate",
        0.5,
        "def net_reproduction_rate(f, s):\n    r = 0\n    for k in range(1, len(f) + 1):\n"
        "        r += f[k] * np.prod(s[:k])\n    return r",
        "def net_reproduction_rate(births, lives):\n  total=0  # so far\n"
        "  for i in range(1,len(births)+1): total+=births[i]*np.prod(lives[:i])\n  return total",
        "def net_reproduction_rate(f, s):\n\n    R = 0\n    for age in range(1, (len(f) + 1)):\n"
        "        R += (f[age] * np.prod(s[:age]))\n\n    return R",
    ),
}
_EACH = 0.06  # of the class makes each mistake
_ONE_OFF = 0.05  # of the class types a wrong number of their own
_TYPED_MATRIX = 0.3  # of the class types the seals' matrix in


def _cell(part: str, style: str) -> str:
    if style.startswith(("def net", part)):
        return style
    return re.sub(r"(.*)\Z", lambda last: f"{part} = {last[1]}", style, count=1)


def student(draw: random.Random, id: str, given: dict) -> tuple[dict[str, str], dict[str, str]]:
    """Their cells, and the mistake that they make in each part. `given` are their own numbers."""
    cells, made = WITH_NUMPY | {"student_id": f'student_id = "{id}"'}, {}
    if draw.random() < _TYPED_MATRIX:
        f, s = given["seal_f"], given["seal_s"]
        cells["seal_L"] = f"seal_L = np.array([{f}, [{s[0]}, 0, 0], [0, {s[1]}, {s[2]}]])"
    for name, mistake in MISTAKES.items():
        if draw.random() < _EACH:
            cells[mistake.part] = _cell(mistake.part, draw.choice(mistake.styles))
            made[mistake.part] = name
    if draw.random() < _ONE_OFF:
        part = draw.choice(["owl_lambda", "caribou_lambda", "seal_adult_h"])
        cells[part], made[part] = f"{part} = {draw.uniform(0.1, 0.8):.4f}", f"typed by {id}"
    return cells, made
