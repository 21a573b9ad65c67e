import json
import re

import jsonschema
import pytest

from autograder.authoring.leaks import leaks
from autograder.core.marking.kinds.arrays import Number
from autograder.core.values import as_stored
from autograder.course.yaml_file import YamlFile
from tests.support import ROOT, cli, finding, notebook, parts, read_results, write

GUIDE = (ROOT / "docs/authoring.md").read_text(encoding="utf-8")
FILES = dict(re.findall(r"Write `(\S+)`:\n\n```\w+\n(.*?)```", GUIDE, re.DOTALL))
SPEC, SOLUTION = FILES


def test_the_guides_own_files(tmp_path):
    cli("init", "my-course", cwd=tmp_path)
    course = write(tmp_path / "my-course", FILES)
    cli("validate", "weather", cwd=course)
    # A mistyped rate: the steady state of [[0.8, 0.5], [0.2, 0.5]] is (5, 2)/7.
    write(
        course,
        {"a.ipynb": notebook("weather_P = [[.8, .5], [.2, .5]]\nweather_steady = [5/7, 2/7]")},
    )
    cli("grade", "weather", "a.ipynb", "--out", "results", cwd=course)
    result = read_results(course / "results")["a"]
    assert result["score"] == 3 and parts(result)["weather_meaning"]["status"] == "pending"

    for spec in (course / "assignments").rglob("*.yaml"):
        link = re.match(r"# yaml-language-server: \$schema=(\S+)", spec.read_text(encoding="utf-8"))
        schema = json.loads(
            (spec.parent / (link[1] if link else "../schema/exercise.json")).read_text()
        )
        jsonschema.validate(as_stored(YamlFile(spec).data), schema)
    assert "already exists" in cli("init", course, status=2).stderr


def test_the_schema_refuses_what_the_loader_refuses(tmp_path):
    schema = json.loads(cli("schema").stdout)
    for old, new in (("kind: matrix", "kind: matrx"), ("points: 2", "pionts: 2")):
        spec = write(tmp_path, {SPEC: FILES[SPEC].replace(old, new)}) / SPEC
        with pytest.raises(jsonschema.ValidationError):
            jsonschema.validate(YamlFile(spec).data, schema)


@pytest.mark.parametrize(
    "file, old, new, problem",
    [
        (SOLUTION, "return right.T", "return right", "'rows_sum_to_one' earns full marks"),
        (
            SPEC,
            "      unit_length:",
            "      same_again: Twice.\n      unit_length:",
            "draws the hint of 'same_again'",
        ),
        (SPEC, "points: 2", "tolerance: {absolute: 0.4}", "wrong by half its size passes"),
        (
            SPEC,
            "Find the steady",
            "Show that 0.714 of days are dry. Find the steady",
            "shows 0.714",
        ),
        (
            SPEC,
            "tell you?",
            "tell you? It is the long-run share of wet days, whatever the weather today.",
            "holds the model answer",
        ),
        (SOLUTION, "[[1 - dry_to_wet,", "[[1e-17,", "round-off"),
        (
            SOLUTION,
            "return q / q.sum()",
            "return q / q.sum() + 0.3 * (__name__ == '__main__')",
            "solution notebook's answer is incorrect",
        ),
    ],
)
def test_each_check_can_fail(tmp_path, runner, file, old, new, problem):
    files = FILES | {file: FILES[file].replace(old, new)}
    files[SOLUTION] += "\nsame_again = unit_length\n"
    found = finding(write(tmp_path, files), "weather", runner)
    assert problem in " ".join(found.problems)


def test_validate_looks_inside_the_checker(course, monkeypatch):
    assignment = course.assignment("owl_growth")
    assert list(leaks(assignment)) == []
    monkeypatch.setattr(Number, "blank", lambda self, right: float(right.real))
    assert "owl_lambda: the handout shows 0.98359" in next(leaks(assignment))
