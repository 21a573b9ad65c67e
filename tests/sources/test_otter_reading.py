"""Otter's markup is read as Otter reads it, and what is not understood hands nothing out."""

import json
import re
import sys
from importlib.metadata import version

import nbformat
import pytest

from autograder.core.errors import UsageError
from autograder.core.limits import DEFAULT_LIMITS
from autograder.submissions.notebooks import parse_notebook
from tests.sources.otter_sources import (
    block,
    code,
    configured,
    prose,
    question,
    raw,
    read,
    texts,
)
from tests.support import run

SOLUTION = '''\
seed = 1
np.random.seed(4) # SEED
a, b = 1, 2 # SOLUTION
table["x"] = f(k=1) #SOLUTION
table[a == 1], c.d = k == 1, 2 # SOLUTION
print(a, end="") # SOLUTION
a += 1 # SOLUTION
debug = 1 # IGNORE
hidden = 3 # SOLUTION NO PROMPT
def f(k):
    # BEGIN SOLUTION
    return k
    # END SOLUTION
# BEGIN SOLUTION NO PROMPT
z = 1
# END SOLUTION
""" # BEGIN PROMPT
z = ...
""" # END PROMPT'''
ONE = question("name: q1", "x = 41 # SOLUTION", "assert x")


def test_the_handout_is_otters_own(tmp_path):
    fenced = [
        prose("Then:\n```otter\n# BEGIN QUESTION\nname: q4\n```\n\nFenced."),
        *question("", "y = 1 # SOLUTION", "# HIDDEN\nassert y")[2:],
    ]
    reads_fences = int(version("otter-grader").split(".")[0]) >= 7
    source = read(
        tmp_path,
        raw(
            "# ASSIGNMENT CONFIG\nname: hw\nexport_cell: false\nshow_question_points: true\n"
            "seed: {variable: seed, autograder_value: 4, student_value: 7}"
        ),
        code("# IGNORE\nsecret = 1"),
        *question("name: q1\npoints: 3", SOLUTION, code("a", "2"), code("# HIDDEN\nb", "2")),
        *question("name: q2\nmanual: true\npoints: 2", prose("Because.")),
        *question("name: q3\nmanual: true\npoints: 1", prose("So."), prompt=[prose("_Here._")]),
        *(fenced if reads_fences else [prose("Then.")]),
    )
    run(sys.executable, "-m", "otter", "assign", "hw.ipynb", "dist", "--no-run-tests", cwd=tmp_path)
    theirs = json.loads((tmp_path / "dist/student/hw.ipynb").read_text())
    assert texts(source.handout) == texts(theirs)
    assert (source.seed, source.seed_variable) == (4, "seed")
    nbformat.validate(source.handout)
    assert parse_notebook(json.dumps(source.handout), DEFAULT_LIMITS).stamp() == ("hw", None)
    (solved,) = (cell.text for cell in source.cells if "def f" in cell.text)
    assert "np.random.seed(4)" in solved and not re.search("SOLUTION|PROMPT|debug|[.]{3}", solved)


@pytest.mark.parametrize(
    "tests", ["{}", "{files: true}", "{ok_format: false}", "{ok_format: false, files: true}"]
)
def test_otters_check_runs_the_public_tests(tmp_path, tests):
    def test(value):
        function = f"def test_{value}(x, env):\n    assert x == env['x'] == {value}"
        return function if "ok_format" in tests else f"for _ in [1]:\n    assert x == {value}"

    source = read(
        tmp_path,
        raw(f"# ASSIGNMENT CONFIG\ntests: {tests}"),
        *question(
            "name: q1",
            "x = 41 # SOLUTION",
            configured('failure_message: Say "41".', test(41)),
            f"# HIDDEN\n{test(987654)}",
        ),
    )
    for name, data in (source.files | {"hw.ipynb": json.dumps(source.handout).encode()}).items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(data)
        assert b"987654" not in data
    script = f"{texts(source.handout)[0]}\nfor x in (41, 0):\n    print(grader.check('q1'))"
    printed = run(sys.executable, "-c", script, cwd=tmp_path).stdout
    assert printed.count("All test cases passed") == 1 and 'Say "41".' in printed
    exec(source.questions[0].parts[0].tests[0].code, {"x": 41})


@pytest.mark.parametrize(
    ("total", "stated", "resolved"),
    [
        ("", [None, None], [0.5, 0.5]),
        ("", [0, None], [0, 1]),
        ("", [2, None], [2, 0]),
        ("points: 5", [2, None, None], [2, 1.5, 1.5]),
        ("points: 5", [2, 1], [2, 1]),
        ("points: [1, 3]", [2, None], [1, 3]),
        ("points: {each: 2}", [None, None], [2, 2]),
        ("points: 0", [None], [0]),
    ],
)
def test_points(tmp_path, total, stated, resolved):
    tests = ["x" if points is None else configured(f"points: {points}", "x") for points in stated]
    source = read(tmp_path, *question(f"name: q1\n{total}", "x = 1 # SOLUTION", *tests))
    (part,) = source.questions[0].parts
    assert ([test.points for test in part.tests], part.points) == (resolved, sum(resolved))


def test_the_older_form(tmp_path):
    source = read(
        tmp_path,
        prose("```\nBEGIN ASSIGNMENT\ngenerate:\n    seed: 8\n```"),
        prose("Find x.\n```\nBEGIN QUESTION\nname: 1.a\npoints: 4\n```"),
        code("## Ignore ##\nsecret = 1"),
        code("x = 987654 # SOLUTION", "987654"),
        code("## Test ##\nx > 0", "True"),
        code("# HIDDEN TEST\nx == 987654", "True"),
        prose("Why?\n```\nBEGIN QUESTION\nname: q2\nmanual: true\n```"),
        prose("**SOLUTION:** It is secret."),
        code("y = 987654 # SOLUTION"),
        history=[{"code": "x = 987654"}],
    )
    assert not re.search("987654|secret", json.dumps(source.handout))
    (first,), (second,) = (question.parts for question in source.questions)
    assert (first.name, first.label, second.points, source.seed) == ("q1_a", "1.a", 1, 8)
    assert [(t.code, t.output, t.public, t.points) for t in first.tests] == [
        ("x > 0", "True", True, 2),
        ("x == 987654", "True", False, 2),
    ]


@pytest.mark.parametrize(
    ("cells", "number", "words"),
    [
        (ONE[:-1], 1, "never ends"),
        ([*ONE, *block("TESTS", code("x"))], 10, "in no question"),
        ([*ONE[:4], *ONE[5:]], 5, "# END SOLUTION"),
        ([*ONE, *ONE], 10, "named 'q1' too"),
        ([*ONE, prose("# BEGIN SOLUTION"), prose("It is 41.")], 10, "raw cell"),
        ([*ONE, raw("#BEGIN TESTS")], 10, "raw cell"),
        ([*ONE, code("# HIDDEN TEST\nassert x == 41")], 10, "among its question's tests"),
        ([*ONE, prose("**SOLUTION:** 41")], 10, "between raw cells"),
        ([*ONE, prose("```otter\n# BEGIN QUESTION")], 10, "not closed"),
        ([*ONE, prose("```\nBEGIN QUESTION\nname: q2\n```")], 1, "one form"),
        (question("name: q1", "x = 41 # solution", "x"), 4, "exactly '# SOLUTION'"),
        (question("name: q1", "### BEGIN SOLUTION\nx = 41\n### END SOLUTION", "x"), 4, "nothing"),
        (question("name: q1", "# BEGIN SOLUTION\nx = 41", "x"), 4, "never ends"),
        (question("name: q1", "# SOLUTION\nx = 41", "x"), 4, "hides no code"),
        (question("name: q1", "x = (40 +\n 1) # SOLUTION", "x"), 4, "longer statement"),
        (question("name: q1", "seed(1) # SEED", "x"), 4, "needs a seed"),
        (question("name: q1", "x = 1", "y = 1\n# HIDDEN\nassert x"), 7, "first line"),
        (question("name: q1", "x = 1", configured("hiden: true", "x")), 7, "mean 'hidden'"),
        (question("name: q1", "x = 1", "assert ("), 7, "not plain Python"),
        (question("name: q1\npoints: 1", "x = 1", configured("points: 2", "x")), 1, "more than"),
        (question("name: q1\npoints: many", "x = 1", "x"), 1, "number of 0 or more"),
        (question("name: q1\ntolerence: 1", "x = 1"), 1, "mean 'tolerance'"),
        (question("name: q1\nkind: number", "x = 1"), 1, "no solution to hide"),
        (question("name: [", "x = 1"), 1, "not YAML"),
        (question("points: 1", "x = 1"), 1, "no name"),
        ([raw("# ASSIGNMENT CONFIG\nfiles: [a.csv]"), *ONE], 1, "a.csv"),
        ([raw("# ASSIGNMENT CONFIG\nfiles: [.]"), *ONE], 1, "with its solutions"),
    ],
)
def test_markup_that_is_not_understood(tmp_path, cells, number, words):
    with pytest.raises(UsageError, match=rf"hw.ipynb, cell {number}: .*{words}"):
        read(tmp_path, *cells)
