"""What the manual names is there: pages, files, commands, options and keys. Nothing is run."""

import dataclasses
import json
import re
import shlex

import pytest

from autograder.cli import cli
from autograder.core.limits import Limits
from autograder.core.marking.assignment import RELEASE_FORMAT
from autograder.core.marking.kinds import KINDS
from autograder.core.marking.kinds.base import COMMON_OPTIONS
from autograder.core.spec import model
from autograder.course.marking_settings import unknown_names
from autograder.course.reading import read_model
from autograder.course.yaml_file import YamlFile
from autograder.markers import HANDOUT_FORMAT
from autograder.results.record import RESULTS_FORMAT, PartResult, SubmissionResult
from autograder.results.schema import STORE_FORMAT
from autograder.serving.database import SERVER_FORMAT
from tests.manual import PAGES, faults_of, names_in, page, spans, table, text
from tests.support import ROOT, write


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_somewhere(name):
    assert len(set(page(name).anchors)) == len(page(name).anchors)
    for target, _, anchor in (link.partition("#") for link in page(name).links):
        path = PAGES[name].parent / (target or name)
        assert path.is_file()
        assert not anchor or anchor in page(path.name).anchors


def test_the_readme_lists_every_page():
    listed = [re.search(r"\(docs/(.*)\)", row[1])[1] for row in table("README.md", "| For |")]
    assert sorted(listed) == sorted(PAGES.keys() - {"README.md"})


def test_the_pages_that_the_source_names_are_there():
    sources = [path.read_text(encoding="utf-8") for path in (ROOT / "autograder").rglob("*.py")]
    named = set(re.findall(r"docs/([\w-]+\.md)", "".join(sources)))
    assert named and named <= PAGES.keys()


def test_the_source_files_that_are_named_are_there():
    """A page may name one from its package, as in `policy/offers.py`."""
    folders = ("autograder", "benchmarks", "examples", "solutions", "tests")
    paths = [path.as_posix() for folder in folders for path in (ROOT / folder).rglob("*.py")]
    readers_own = {"solutions/weather.py", "conftest.py", "nbgrader_config.py"}
    named = set(spans(r"[\w/]+\.py$")) - readers_own
    assert len(named) > 20
    assert [name for name in named if not any(p.endswith(f"/{name}") for p in paths)] == []


def test_the_commands_and_options_in_the_prose_are_there():
    found = spans(rf"--\w|(autograder|make|python -m|{'|'.join(cli.commands)}) [^=]")
    of_pytest = {"--assignment", "--submission"}
    faults = {span: faults_of(shlex.split(span)) for span in set(found) - of_pytest}
    assert len(faults) > 80
    assert {span: fault for span, fault in faults.items() if fault} == {}


@pytest.mark.parametrize(
    "command, fault",
    [
        ("autograder regrade", "regrade"),
        ("adjust --pick", "--pick"),
        ("--count worst", "worst"),
        ("make nothing", "nothing"),
        ("python -m benchmarks --fast", "--fast"),
    ],
)
def test_one_that_is_not_there_is_noticed(command, fault):
    assert faults_of(command.split()) == [fault]


def test_every_command_is_in_the_reference():
    calls = " ".join(row[0] for row in table("reference.md", "| Command |"))
    assert names_in(calls.replace("`autograder ", "`")) == cli.commands.keys()


def keys_of(shape):
    return {field.name for field in dataclasses.fields(shape)}


def test_the_keys_in_the_prose_are_read(tmp_path):
    """Such as `slips: false`, each in the first sort of spec that has its key."""
    part = {"name": "a", "kind": "number", "prompt": "A"}
    shapes = {
        model.Part: part,
        model.Exercise: {"title": "T", "prompt": "P", "parts": [part]},
        model.ProblemSet: {"title": "T", "exercises": ["one"]},
        model.Tolerance: {},
        model.Vary: {"min": 1, "max": 2, "step": 1},
        model.Given: {},
    }
    of_no_spec = set()
    for span in spans(r"\w+: "):
        key = span.partition(":")[0]
        if not (shape := next((shape for shape in shapes if key in keys_of(shape)), None)):
            of_no_spec.add(key)
            continue
        others = [f"{k}: {json.dumps(value)}" for k, value in shapes[shape].items() if k != key]
        write(tmp_path, {"spec.yaml": "\n".join([*others, span])})
        read = read_model(YamlFile(tmp_path / "spec.yaml"), shape)
        assert shape is not model.Part or list(unknown_names(read)) == []
    # A given variable's name, three of a source notebook, and one of LTI.
    assert of_no_spec == {"births", "answer", "export_cell", "manual", "deployment_ids"}


def test_the_keys_of_each_kind():
    common = names_in(" ".join(row[0] for row in table("authoring.md", "| Key | Says |")))
    assert common == COMMON_OPTIONS
    stated = {}
    for kinds, _, own in table("authoring.md", "| Kind | The answer |"):
        like = re.match(r"as for `(\w+)`", own)
        keys = names_in(own) & keys_of(model.Part) | (stated[like[1]] if like else set())
        for kind in names_in(kinds):
            stated[kind] = (
                keys if kind == "vector" else keys - names_in(own.partition("vector,")[2])
            )
    assert stated.pop("written") == {"rubric", "model_answer"}
    assert stated == {name: kind.options - common for name, kind in KINDS.items()}


def test_the_keys_of_results():
    part = PartResult(exercise="", name="", status="correct", score=1, max_score=1, feedback="")
    result = SubmissionResult(student="", file="", status="graded", parts=[part])
    written = json.loads(result.public_json())
    for opening, keys in (("A submission has:", written), ("A part has:", written["parts"][0])):
        rows = table("reference.md", f"{opening}\n\n| Key |")
        assert names_in(" ".join(row[0] for row in rows)) == keys.keys()


def test_the_versions_of_the_formats():
    stated = [int(row[2]) for row in table("reference.md", "| Format |")]
    spec = model.CourseSettings().format
    assert stated == [
        spec,
        RELEASE_FORMAT,
        HANDOUT_FORMAT,
        RESULTS_FORMAT,
        STORE_FORMAT,
        SERVER_FORMAT,
    ]


def test_the_limits():
    stated = {row[0].strip("`"): float(row[1]) for row in table("isolation.md", "| Name |")}
    assert stated == dataclasses.asdict(Limits())


def test_the_exercises(course):
    rows = {row[0].strip("`"): row[1:] for row in table("exercises.md", "| Exercise |")}
    assert rows.keys() == course.folder.exercises.keys()
    assert f"It has {len(rows)} exercises" in text("README.md")
    members = {name: course.problem_set(name).exercises for name in course.folder.sets}
    for name, (title, sets, _, varies) in rows.items():
        (exercise,) = course.exercises([name])
        assert title == exercise.title
        assert set(re.findall(r"\w+", sets)) == {s for s in members if name in members[s]}
        assert bool(varies) == any(given.vary for given in exercise.given.values())
