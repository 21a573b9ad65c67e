"""A notebook whose data vary. The students are synthetic."""

import json
import re

import pytest

from autograder import UsageError, generate
from tests.environments import gradescope_run
from tests.sources.otter_sources import code, question, saved, texts
from tests.support import cli, in_kernel, parts, printed, read_results, write

DATA = code("import numpy as np\nsizes = np.array([120, 138, 161])  # one a year\nyears = 2")
VARY = "vary: {sizes: {min: 100, max: 900, step: 1}}"
GROWTH = """\
growth = sizes[-1] / sizes[0]  # SOLUTION
# BEGIN SOLUTION NO PROMPT
def gap(sizes):
    return sizes[-1] - sizes[0]
# END SOLUTION"""


def cells(test="assert total == sum(sizes)", later="growth * sizes[-1]"):
    return [
        DATA,
        *question(f"name: q1\nkind: number\nmistakes: {{gap: Divide.}}\n{VARY}", GROWTH),
        *question("name: q2\nkind: number", f"later = {later}  # SOLUTION"),
        *question("name: q3", "total = sizes.sum()  # SOLUTION", f"# HIDDEN\n{test}"),
    ]


def answered(handout, id, growth, later="sizes[2] * growth", total="np.sum(sizes)"):
    book = json.loads(handout)
    lines = {"student_id": repr(id), "growth": growth, "later": later, "total": total}
    for cell, text in zip(book["cells"], texts(book), strict=True):
        for name, value in lines.items():
            text = re.sub(rf'(?m)^{name} = (\.\.\.|"")$', f"{name} = {value}", text)
        cell["source"] = text
    return json.dumps(book)


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    folder = tmp_path_factory.mktemp("varying")
    saved(folder, *cells())
    cli("generate", "hw.ipynb", "--variants", "6", "--out", "release", cwd=folder)
    handout = (folder / "release/student/hw.ipynb").read_text(encoding="utf-8")
    books = {
        "a": answered(handout, "a", "sizes[2] / sizes[0]"),
        "b": answered(handout, "b", "sizes[2] - sizes[0]"),
        "c": answered(handout, "c", "161 / 120", "161**2 / 120", "419"),
        "d": answered(handout, "d", "...", "...", "..."),
        "e": answered(handout, "e", "sizes[2] / sizes[0] + 7"),
        "f": answered(handout, "f", "7 + sizes[-1] / sizes[0]"),
    }
    write(folder, {f"class/{name}.ipynb": text for name, text in books.items()})
    cli("grade", "release", "class", "--out", "results", cwd=folder)
    return folder, handout


def test_each_is_marked_with_their_own_numbers(released):
    marks = read_results(released[0] / "results")
    a, b, c, d, e, f = (parts(marks[name]) for name in "abcdef")
    assert marks["a"]["score"] == 3 and not marks["a"]["warnings"]
    assert b["growth"]["mistake"] == "gap" and b["later"]["status"] == "follow_through"
    assert c["growth"]["score"] == c["q3"]["score"] == 0
    assert {mark["status"] for mark in d.values()} == {"missing"}
    assert marks["e"]["variant"] != marks["f"]["variant"]
    assert e["growth"]["group"] == f["growth"]["group"] != b["growth"]["group"]


def test_a_kernel_shows_the_numbers_of_the_key(released):
    folder, handout = released
    book = json.loads(answered(handout, "a", "0", "0", "0"))
    book["cells"] = [*book["cells"][1:5], code("sizes[2] / sizes[0]") | {"id": "shown"}]
    shown = printed(in_kernel(json.dumps(book), folder).cells[-1])
    marked = parts(read_results(folder / "results")["a"])["growth"]["answer"]
    assert float(re.search(r"\d+\.\d+", shown)[0]) == pytest.approx(float(marked), rel=1e-3)


def test_gradescope_gives_the_same_marks(released, tmp_path):
    folder, _ = released
    work = {"work.ipynb": (folder / "class/b.ipynb").read_bytes()}
    results = gradescope_run(folder / "release/instructor/gradescope.zip", tmp_path / "g", work)
    assert results["score"] == 2


def test_a_correction_keeps_the_numbers(released, tmp_path):
    folder, handout = released
    corrected = saved(tmp_path, *cells(test="assert total == sum(sizes) and years == 2"))
    options = ["--course", corrected, "--out", tmp_path / "again"]
    cli("grade", folder / "release", folder / "class", *options)
    assert read_results(tmp_path / "again")["a"]["score"] == 3
    again = generate(corrected, tmp_path / "release", numbers_from=folder / "release")
    assert again.handout.read_text(encoding="utf-8") == handout


def test_it_validates(released):
    assert cli("validate", "hw.ipynb", cwd=released[0]).stdout.startswith("ok")


def test_a_test_that_holds_for_one_variant_is_refused(tmp_path):
    with pytest.raises(UsageError, match="variant 1, the solution fails a test of q3"):
        generate(saved(tmp_path, *cells("assert total == 419")), tmp_path / "out", variants=2)
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    "data", ["sizes = np.ones(3)", "sizes = [1, 2]\nsizes = [3, 4]", "sizes = [1, 2]  # SOLUTION"]
)
def test_only_typed_data_can_vary(tmp_path, data):
    source = saved(tmp_path, code(f"import numpy as np\n{data}"), *cells()[1:])
    with pytest.raises(UsageError, match="assign it once"):
        generate(source, tmp_path / "out", variants=2)
