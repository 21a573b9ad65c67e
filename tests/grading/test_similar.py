import json

from tests.small_course import work

LOOP = """
def {f}({x}, steps=40):
    {v} = np.ones(len({x})) / len({x})
    history = []
    for k in range(steps):
        {v} = np.asarray({x}) @ {v}
        history.append(np.linalg.norm({v}, 1) / (1 + 0 * k))
        {v} = {v} / history[-1]
        if k > 3 and abs(history[-1] - history[-2]) < 1e-12 * max(history):
            break
    return sorted(history[-3:], key=abs)[1], [float(t) for t in {v} if t > 0]
a = {f}([[1, 0.5], [0.75, 0.75]])[0]
"""
PROSE = "Each year the herd is multiplied by one and the same factor, once the mix of ages settles."


def similar(small, files):
    small.write({f"in/{name}.ipynb": text for name, text in files.items()})
    small.grade("in")
    groups = json.loads((small.out / "results.json").read_bytes())["similar"]
    return {tuple(sorted(group["students"])): group["why"] for group in groups}


def test_renamed_code_and_shared_prose_are_listed_for_the_instructor_alone(small):
    files = {f"plain{n}": work("a = 3 / 2", "It grows.") for n in range(6)} | {
        "coder": work("import numpy as np" + LOOP.format(f="power", x="M", v="v"), "One."),
        "renamer": work("import numpy as np\n# mine" + LOOP.format(f="go", x="B", v="w"), "Two."),
        "writer": work("a = 1.5", PROSE),
        "echo": work("a = 6 / 4", f"I think that {PROSE.lower()}"),
    }
    assert similar(small, files) == {
        ("coder", "renamer"): "They share code of their own.",
        ("echo", "writer"): "They share the wording of written answers.",
    }
    assert {result["score"] for result in small.results().values()} == {6}
    assert "renamer" in (small.out / "report.html").read_text(encoding="utf-8")
    assert "renamer" not in (small.out / "feedback/coder.html").read_text(encoding="utf-8")


def test_many_copies_do_not_make_a_notebook_common(small):
    assert [
        len(group) for group in similar(small, dict.fromkeys(range(40), work(prose=PROSE)))
    ] == [40]
