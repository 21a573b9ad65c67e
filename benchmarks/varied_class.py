"""A synthetic class for `core` whose students write alike only by chance, and copies to plant in it.

Each student picks one of a few usual ways for each part, the first most often, and has habits of
their own: names, comments, and side calculations. Their prose is put together from stock phrases.
"""

import random
import re

from examples.synthetic import WITH_NUMPY

BUILD = [
    "def {m}(f, s):\n    {a} = np.zeros((len(f), len(f)))\n    {a}[0, :] = f\n    for {i} in range(len(f) - 1):\n        {a}[{i} + 1, {i}] = s[{i}]\n    {a}[-1, -1] += s[-1]\n    return {a}",
    "def {m}(f, s):\n    {a} = np.diag(np.array(s[:-1], dtype=float), k=-1)\n    {a}[0] = f\n    {a}[-1, -1] = s[-1]\n    return {a}",
    "def {m}(f, s):\n    n = len(f)\n    {a} = np.zeros((n, n))\n    for {i} in range(n):\n        {a}[0][{i}] = f[{i}]\n        {a}[min({i} + 1, n - 1)][{i}] = s[{i}]\n    return {a}",
    "def {m}(f, s):\n    {a} = np.vstack([f, np.diag(s)[:-1]]).astype(float)\n    {a}[-1][-1] = s[-1]\n    return {a}",
]
GROWTH = [
    "max(np.linalg.eigvals({L}).real)",
    "np.linalg.eig({L})[0].real.max()",
    "np.max(np.abs(np.linalg.eigvals({L})))",
    "sorted(np.linalg.eigvals({L}), key=abs)[-1].real",
    "max(abs({i}) for {i} in np.linalg.eigvals({L}))",
]
WAYS = {
    "two_group_eigenvalues": [
        "{a}, {b} = np.linalg.eig(two_group_L)\nX = {a}",
        "X = np.linalg.eigvals(two_group_L)\n{a}, {b} = np.linalg.eig(two_group_L)",
    ],
    "two_group_v_plus": ["X = {b}[:, np.argmax({a})]", "X = {b}[:, {a}.argmax()]", "X = [2, 1]"],
    "two_group_v_minus": ["X = {b}[:, np.argmin({a})]", "X = {b}.T[{a}.argmin()]", "X = [-2, 3]"],
    "two_group_distribution": [
        "X = two_group_v_plus / np.sum(two_group_v_plus)",
        "X = np.array(two_group_v_plus) / sum(two_group_v_plus)",
        "X = [2 / 3, 1 / 3]",
    ],
    "caribou_projection": [
        "{b} = np.array(caribou_p0)\nX = []\nfor {i} in range(5):\n    {b} = caribou_L @ {b}\n    X.append({b})",
        "X = [np.linalg.matrix_power(caribou_L, {i}) @ caribou_p0 for {i} in range(1, 6)]",
        "X = np.zeros((5, 7))\n{b} = caribou_p0\nfor {i} in range(5):\n    {b} = np.dot(caribou_L, {b})\n    X[{i}] = {b}",
        "{b} = [caribou_p0]\nwhile len({b}) < 6:\n    {b}.append(caribou_L.dot({b}[-1]))\nX = np.array({b}[1:])",
    ],
    "caribou_totals": [
        "X = np.sum(caribou_projection, axis=1)",
        "X = [sum({i}) for {i} in caribou_projection]",
        "X = np.array(caribou_projection).sum(1)",
    ],
    "seal_adult_h": [
        "from scipy.optimize import brentq\ndef {g}(h):\n    return GROWTH - 1\nX = brentq({g}, 0, 1)",
        "from scipy.optimize import brentq\nX = brentq(lambda h: np.linalg.det(np.diag([1, 1 - h, 1 - h]) @ seal_L - np.eye(3)), 0, 0.9)",
        "{a}, {b} = 0, 1\nfor {i} in range(50):\n    h = ({a} + {b}) / 2\n    if GROWTH > 1:\n        {a} = h\n    else:\n        {b} = h\nX = h",
    ],
    "net_reproduction_rate": [
        "def X(f, s):\n    {a}, {b} = 0, 1\n    for {i} in range(len(f)):\n        {a} += f[{i}] * {b}\n        {b} *= s[{i}]\n    return {a}",
        "def X(f, s):\n    return sum(f[{i}] * np.prod(s[:{i}]) for {i} in range(len(f)))",
        "def X(f, s):\n    {a} = np.cumprod([1] + list(s[:-1]))\n    return np.dot(f, {a})",
    ],
}
ASIDES = [
    "{c} = np.round({L} @ {L}, {n})",
    "assert {L}.shape[0] == {L}.shape[1]",
    "{c} = np.linalg.matrix_power({L}, {n}{n}) @ np.ones(len({L}))",
    "{c} = np.trace({L}), np.linalg.det({L})",
    "for {i} in range({n}):\n    {c} = {L}.sum(axis=0) ** {i}",
]
PHRASES = [
    ["At that rate", "With such a harvest", "If we take that many,", "When h is at its limit"],
    [
        "the colony only just replaces itself",
        "the eigenvalue is exactly one",
        "no surplus is left",
        "growth stops entirely",
        "births barely match the losses",
    ],
    ["so", "and therefore", "which means that", "and then"],
    [
        "a hard winter",
        "any outbreak of disease",
        "a small error in the rates",
        "one poor breeding season",
        "a little poaching",
        "a shortage of fish",
    ],
    [
        "is never made up",
        "starts a decline",
        "tips it below one",
        "does lasting damage",
        "cannot be recovered from",
    ],
]
NAMES = "M A mat res out tmp vals vecs w u acc total lo hi cur state arr B T k j idx row q".split()
FILLERS = "also really then probably just clearly often still here now quite basically".split()


def _pick(source: random.Random, ways: list[str]) -> str:
    return source.choices(ways, [1 / (rank + 1) for rank in range(len(ways))])[0]


def honest_answers(source: random.Random) -> dict[str, str]:
    names = dict(zip("abcimg", source.sample(NAMES, 6), strict=True))
    names["m"], names["g"] = f"make_{names['m']}", f"gap_{names['g']}"
    growth = _pick(source, GROWTH)
    code = {name: _pick(source, ways).replace("X", name) for name, ways in WAYS.items()}
    harvested = growth.replace("{L}", "np.diag([1, 1 - h, 1 - h]) @ seal_L")
    code["seal_adult_h"] = code["seal_adult_h"].replace("GROWTH", harvested)
    code["seal_uniform_h"] = f"seal_uniform_h = 1 - 1 / {growth.replace('{L}', 'seal_L')}"
    for animal in ("two_group", "owl", "caribou", "seal"):
        lines = [f"{animal}_L = {{m}}({animal}_f, {animal}_s)"]
        lines += [_pick(source, ASIDES) for _ in range(source.choice([0, 0, 1, 2]))]
        text = "\n".join(lines).replace("{L}", f"{animal}_L")
        code[f"{animal}_L"] = text.replace("{n}", str(source.randint(2, 9)))
        code[f"{animal}_lambda"] = f"{animal}_lambda = {growth.replace('{L}', f'{animal}_L')}"
    code["two_group_L"] = f"{_pick(source, BUILD)}\n{code['two_group_L']}"
    answers = WITH_NUMPY | {name: text.format(**names) for name, text in code.items()}
    answers["two_group_trend"] = 'two_group_trend = "growing"'
    if source.random() < 0.2:
        answers["owl_L"] += f"\nowl_L[1, 0] = 0.{source.randint(11, 99)}"
    if source.random() < 0.06:
        answers["seal_adult_h"] = "seal_adult_h = fsolve(excess, 0.5)"
    for name in ("seal_harvest_risk", "net_reproduction_meaning"):
        sentences = (" ".join(_pick(source, slot) for slot in PHRASES) + "." for _ in range(2))
        words = " ".join(sentences).split()
        for _ in range(4):  # Nobody's wording is only stock phrases.
            words.insert(source.randrange(1, len(words)), source.choice(FILLERS))
        answers[name] = " ".join(words) if source.random() < 0.9 else ""
    return answers


def _renamed(answers: dict[str, str], source: random.Random) -> dict[str, str]:
    own = re.compile(rf"(?<![.\w])(?:make_|gap_)?(?:{'|'.join(NAMES)})\b(?!=)")
    suffix = source.choice(["_1", "_new", "x"])
    return {
        n: own.sub(rf"\g<0>{suffix}", text) if "=" in text or "def " in text else text
        for n, text in answers.items()
    }


def _padded(answers: dict[str, str], source: random.Random) -> dict[str, str]:
    extra = ["# my own attempt", "print('done')", "checked = len(two_group_f) > 1", ""]
    return {
        n: f"{source.choice(extra)}\n{text}" if " = " in text else text
        for n, text in answers.items()
    }


def _own_prose(answers: dict[str, str], source: random.Random) -> dict[str, str]:
    own = honest_answers(source)
    return answers | {name: own[name] for name in ("seal_harvest_risk", "net_reproduction_meaning")}


def _only_prose(answers: dict[str, str], source: random.Random) -> dict[str, str]:
    written = ("seal_harvest_risk", "net_reproduction_meaning")
    return honest_answers(source) | {name: f"I think that {answers[name]}" for name in written}


def _half(answers: dict[str, str], source: random.Random) -> dict[str, str]:
    later = {
        n: text for n, text in honest_answers(source).items() if n.startswith(("seal_a", "net_"))
    }
    return _own_prose(answers, source) | later


DISGUISES = {
    "unchanged": [],
    "renamed, with prose of their own": [_renamed, _own_prose],
    "renamed and padded, with prose of their own": [_renamed, _padded, _own_prose],
    "two answers rewritten, with prose of their own": [_half],
    "only the prose": [_only_prose],
}


def class_with_copies(
    size: int, each: int, seed: int
) -> tuple[dict[str, dict[str, str]], dict[str, tuple[str, str]]]:
    """Each student's answers; and for each copy, whose it is and how it is disguised."""
    source = random.Random(seed)
    honest = size - each * len(DISGUISES)
    students = {f"s{number:05}": honest_answers(source) for number in range(honest)}
    originals = iter(source.sample(sorted(students), size - honest))
    planted = {}
    for disguise, steps in [item for item in DISGUISES.items() for _ in range(each)]:
        name, original = f"s{len(students):05}", next(originals)
        students[name], planted[name] = students[original], (original, disguise)
        for step in steps:
            students[name] = step(students[name], source)
    return students, planted
