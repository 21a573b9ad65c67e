"""From a source notebook to a release and to marks."""

import json

import pytest

import autograder
from autograder.authoring.first_notebook import start_notebook
from autograder.core.errors import UsageError
from autograder.sources.assignment import as_assignment
from autograder.sources.reading import read_source
from tests.sources.otter_sources import code, question, raw, read, saved
from tests.support import cli, parts, read_results, write

RIGHT = {
    "growth": "growth = np.mean(counts[1:] / counts[:-1])",
    "forecast": "forecast = counts[-1] * growth**10",
    "def": "def doubling_time(factor):\n    return np.log(2) / np.log(factor)",
}


def answered(handout, answers):
    notebook = json.loads(handout.read_text())
    for cell in notebook["cells"]:
        if text := answers.get("".join(cell["source"]).removeprefix("# ").split(" ")[0].strip(":")):
            cell["source"] = text
    return json.dumps(notebook)


def test_from_init_to_marks(tmp_path):
    cli("init", tmp_path, "--notebook")
    source = tmp_path / "homework1.ipynb"
    assert cli("validate", source).stdout.split() == ["ok", str(source)]
    cli("generate", source, "--out", tmp_path / "release")
    (handout,) = (tmp_path / "release/student").iterdir()
    assert "7.2725" not in handout.read_text() and "np.mean" not in handout.read_text()
    slipped = {"growth": "growth = np.max(counts[1:] / counts[:-1])"}
    students = {"blank": {}, "right": RIGHT, "slipped": RIGHT | slipped}
    write(tmp_path / "in", {f"{n}.ipynb": answered(handout, a) for n, a in students.items()})
    cli("grade", tmp_path / "release", tmp_path / "in", "--out", tmp_path / "out")
    results = read_results(tmp_path / "out")
    assert [results[name]["auto_score"] for name in students] == [0, 6, 4]
    assert "Divide each count" in parts(results["slipped"])["growth"]["feedback"]


def test_private_files_and_a_corrected_source(tmp_path):
    def source(test):
        config = raw("# ASSIGNMENT CONFIG\nfiles: [data]\nautograder_files: [key.txt]")
        solution = "x = int(open('data/a.txt').read()) + 1 # SOLUTION"
        return saved(tmp_path, config, *question("name: q1", solution, f"# HIDDEN\n{test}"))

    write(tmp_path, {"data/a.txt": "4", "key.txt": "5"})
    path = source("assert x == int(open('key.txt').read())")
    release = autograder.generate(path, tmp_path / "release")
    assert {p.name for p in release.student.rglob("*.*")} == {"hw.ipynb", "a.txt"}
    work = write(tmp_path / "in", {"ann.ipynb": answered(release.handout, {"x": "x = 2 * 3"})})

    def score(target, out, **options):
        return autograder.grade(target, work, tmp_path / out, **options).submissions["ann"].score

    assert score(path, "first") == 0
    assert score(release, "second", course=source("assert x > 4")) == 1


def test_a_solution_that_fails_writes_nothing(tmp_path):
    path = saved(tmp_path, *question("name: q1", "x = 1 # SOLUTION", "assert x == 2"))
    with pytest.raises(UsageError, match="the solution fails a test"):
        autograder.generate(path, tmp_path / "release")
    assert not (tmp_path / "release").exists()


@pytest.mark.parametrize("options", [{"practice": True}, {"course": "."}])
def test_options_that_only_specs_take(tmp_path, options):
    with pytest.raises(UsageError, match=f"Only specs take --{next(iter(options))}"):
        autograder.generate(start_notebook(tmp_path), tmp_path / "release", **options)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("{", "damaged"),
        ('{"cells": [3]}', "damaged"),
        ('{"cells": []}', "no questions"),
        ('{"cells": [], "metadata": {"kernelspec": {"language": "R"}}}', "Only Python"),
        ('{"cells": [], "metadata": {"leslie_autograder": {}}}', "is a handout"),
    ],
)
def test_what_is_no_source(tmp_path, text, words):
    with pytest.raises(UsageError, match=words):
        read_source(write(tmp_path, {"hw.ipynb": text}) / "hw.ipynb")


def test_a_header_with_a_kind(tmp_path):
    forgot = "# BEGIN SOLUTION NO PROMPT\ndef forgot(xs):\n    return sum(xs)\n# END SOLUTION"
    source = read(
        tmp_path,
        code("%matplotlib inline\nxs = [1, 2]\nxs.append(6)\nunrelated = 1 / 0"),
        *question(
            "name: q1\nkind: number\ntolerance: {relative: 1e-2}\nmistakes: {forgot: Divide.}",
            f"n = len(xs)\nmean = sum(xs) / n # SOLUTION\n{forgot}",
        ),
        *question(
            "name: q2\nkind: function\narguments: [x]\ntrials: [[1], [5]]\nanswer: centred",
            "def centred(x):\n    return x - mean # SOLUTION\nexample = centred(0)",
        ),
    )
    first, second = as_assignment(source).keys()
    mean, centred = first.parts["mean"], second.parts["centred"]
    assert (first.solved(mean).native, mean.tolerance.relative) == (3, 0.01)
    assert [(name, found.native) for name, found in first.mistakes(mean)] == [("forgot", 9)]
    assert second.solved(centred).native(5) == 2
    assert second.carried(centred, centred.routes[0], {"mean": 9})[0].native(5) == -4


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("kind: nummer", "mean 'number'"),
        ("kind: number\nchoices: [a]", "has no 'choices'"),
        ("kind: number\nanswer: y", "no cell assigns"),
        ("kind: number\nmistakes: {slip: Oh.}", "'slip' that is not defined"),
        ("kind: number\nvary: {}", "a range for each variable"),
    ],
)
def test_a_header_that_cannot_be_used(tmp_path, keys, words):
    with pytest.raises(UsageError, match=f"question 'q1': .*{words}"):
        as_assignment(read(tmp_path, *question(f"name: q1\n{keys}", "x = 1 # SOLUTION")))
