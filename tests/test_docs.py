"""The manual's examples run, as its pages have them.

A page's shell examples run in their order, in one folder. Any other example needs a test that
`shows` its section, and `test_no_example_is_left_out` fails until it has one.
"""

import contextlib
import json
import re
import shlex
import shutil
import subprocess
import textwrap

import nbformat
import pytest

from autograder.course.loading import Course
from autograder.grading.single import grade_one
from autograder.handmarking import views
from autograder.handmarking.session import MarkingSession
from autograder.lti.registration import read_registration
from tests.awkward import zipped
from tests.gradebook.test_lms import CLASSES, gradebook
from tests.manual import PAGES, commands, faults_of, other_examples, text
from tests.serving.served import Server
from tests.support import (
    BIN,
    EXAMPLES,
    ROOT,
    cli,
    finding,
    judge,
    marks,
    notebook,
    parts,
    read_results,
    run,
    write,
)

OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index"]
SHOWN = set()


def shows(place):
    """Give a test that section's examples. It unpacks them, so one more makes it fail."""
    SHOWN.add(place)
    found = [block.text for block in other_examples() if block.place == place]
    return pytest.mark.parametrize("shown", [found], ids=[place])


def test_no_example_is_left_out():
    """Only a diagram needs no test."""
    assert {block.place for block in other_examples() if "──►" not in block.text} == SHOWN


# The shell


def files_to_write(page):
    return dict(re.findall(r"Write `(\S+)`:\n\n```\w+\n(.*?)```", text(page), re.DOTALL))


class Terminal:
    """A reader's. `earlier` has the folders that a page may expect from the walk-through."""

    def __init__(self, page, folder, earlier):
        self.page, self.folder, self.earlier = page, folder, earlier

    def enter(self, command):
        for before, word in zip(command, command[1:], strict=False):
            name = word.partition("/")[0]
            if name in self.earlier and before != "--out" and not (self.folder / name).exists():
                shutil.copytree(self.earlier[name], self.folder / name)
        match command:
            case ["autograder", *arguments]:
                self.autograder(arguments)
            case ["cd", name]:
                self.folder = write(self.folder / name, files_to_write(self.page))
            case ["cp", *_]:
                run(*command, cwd=self.folder)
            case ["python3", "-m", "venv", name]:
                run(BIN / "python", "-m", "venv", "--without-pip", name, cwd=self.folder)
            case ["source", script]:
                run("bash", "-c", f"source {script}", cwd=self.folder)
            case ["pip", "install", package]:  # end_to_end/test_installed.py goes on from here.
                done = run(BIN / "pip", "install", "--dry-run", *OFFLINE, package)
                assert re.search("Would install leslie.autograder", done.stdout)
            case ["make", *arguments]:  # These set up an environment, so they are only traced.
                assert "/bin/" in run("make", "--dry-run", *arguments).stdout
            case ["python", "-m", module, *_] if module.startswith("benchmarks"):  # for minutes
                assert faults_of(command) == []
            case ["python", *arguments]:
                run(BIN / "python", *arguments)
            case [program, *arguments]:
                run(BIN / program, *arguments, cwd=self.folder)

    def autograder(self, arguments):
        match arguments:
            case ["generate", "core", "--out", "release"]:  # as the fixture has done
                shutil.copytree(self.earlier["release"], self.folder / "release")
            case ["mark", *_]:
                self.until_it_says("Open http://127.0.0.1:", *arguments, "--no-browser")
            case ["serve", *_]:
                self.until_it_says("Serving core", *arguments, "--port", "0")
            case _:
                cli(*arguments, cwd=self.folder)

    def until_it_says(self, opening, *arguments):
        with subprocess.Popen(
            [BIN / "autograder", *arguments], cwd=self.folder, stdout=subprocess.PIPE, text=True
        ) as server:
            try:
                assert any(line.startswith(opening) for line in server.stdout)
            finally:
                server.terminate()


@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)])
def test_the_commands_run(page, correct, release, graded_examples, tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "submissions")
    shutil.copytree(EXAMPLES.parent, tmp_path / "examples")
    write(
        tmp_path,
        {
            "work.ipynb": correct,
            "core.ipynb": correct,
            "download.zip": zipped(CLASSES["moodle"][0]),
            "gradebook.csv": gradebook("moodle", False),
            "roster.csv": "id\ns1\n",
        },
    )
    terminal = Terminal(page, tmp_path, {"release": release, "results": graded_examples})
    with contextlib.ExitStack() as stack:
        link = None
        if any("LINK" in command for command in commands(page)):
            server = Server(tmp_path, tmp_path / "served", releases=[release])
            link = stack.enter_context(server).link("s1")
        for command in commands(page):
            terminal.enter([link if word == "LINK" else word for word in command])


# What is printed


@shows("README.md#try-it-and-test-it")
def test_the_readme_shows_what_the_demo_prints(shown, tmp_path):
    (excerpt,) = shown
    shutil.copytree(EXAMPLES, tmp_path / "examples/submissions")
    demo = re.findall(r"(?m)^\S+/autograder (.*)", run("make", "--dry-run", "demo").stdout)
    printed = [cli(*shlex.split(line), cwd=tmp_path).stdout for line in demo][-1]
    assert [line for line in excerpt.splitlines() if line.removesuffix("…") not in printed] == []


@shows("marking.md#why-a-mark-is-what-it-is")
def test_the_explanation_is_that_of_the_command_above_it(shown, graded_examples):
    (excerpt,), ((_, explain, _, *names),) = shown, commands("marking.md")
    assert cli(explain, graded_examples, *names).stdout.startswith(excerpt)


def test_the_walk_throughs_queue(graded_examples, tmp_path):
    results = shutil.copytree(graded_examples, tmp_path / "results")
    with contextlib.closing(MarkingSession(results, "")) as session:
        steps = views.items(session)["items"]
        fourth = views.answer(session, steps[3]["part"], steps[3]["students"][0])
    answers = sum(len(step["students"]) for step in steps)
    assert f"the {answers} answers here take only {len(steps)} steps" in text("walk-through.md")
    assert "NameError" in fourth["review"] and "fourth step" in text("walk-through.md")


# Python


@shows("reference.md#from-python")
def test_the_python_interface(shown, tmp_path):
    grading, logging = shown
    shutil.copytree(EXAMPLES, tmp_path / "examples/submissions")
    fault = "from autograder.core.errors import log\nlog.debug('A fault.')"
    done = run(BIN / "python", "-c", grading + logging + fault, cwd=tmp_path)
    assert "s06_cell_error 3(c)" in done.stdout and "A fault." in done.stderr


# Specs and solutions. A test adds only what its page leaves to the reader.

WEATHER = files_to_write("authoring.md")
SPEC, SOLUTION = WEATHER


def exercise(folder, part, solution, given=""):
    """A course of one exercise, `one`, with this part."""
    part = textwrap.indent(textwrap.dedent(part), "  ")
    spec = f"title: One\nprompt: Go.\n{given}\nparts:\n{part}"
    return write(folder, {"assignments/one.yaml": spec, "solutions/one.py": solution})


def key_in(folder, name):
    (key,) = Course(folder).assignment(name).keys()
    return key


def graded(folder, name, *cells):
    work = write(folder, {"work.ipynb": notebook(*cells)}) / "work.ipynb"
    return parts(grade_one(Course(folder).assignment(name), work, []).model_dump())


def bundled_course(folder):
    for name in ("assignments", "solutions"):
        shutil.copytree(ROOT / name, folder / name)
    return folder


@shows("authoring.md#a-first-exercise")
def test_the_first_exercise_gives_its_hints(shown, tmp_path):
    assert shown == list(WEATHER.values())
    key = key_in(write(tmp_path, WEATHER), "weather")
    found = marks(key, weather_P=[[0.8, 0.2], [0.5, 0.5]], weather_steady=[5 / 7, 2 / 7])
    assert found["weather_P"].mistake == "rows_sum_to_one" and found["weather_steady"].credit == 1


@shows("authoring.md#sets")
def test_the_set(shown, tmp_path):
    (sheet,) = shown
    folder = write(bundled_course(tmp_path), {"assignments/sets/week3.yaml": sheet})
    assignment = Course(folder).assignment("week3")
    points = {part.name: part.points for _, part in assignment.parts()}
    assert sum(points[part.name] for part in assignment.exercises[0].parts) == pytest.approx(10)
    assert points["seal_harvest_risk"] == 5 and "MATH 221" in assignment.subtitle


@shows("authoring.md#settings")
def test_the_settings(shown, tmp_path):
    (settings,) = shown
    exercise(tmp_path, "- {name: a, kind: number, prompt: A}", "def a():\n    return 0.92718\n")
    key = key_in(write(tmp_path, {"assignments/course.yaml": settings}), "one")
    coarse, reciprocal, per_cent = (marks(key, a=a)["a"] for a in (0.93, 1 / 0.92718, 92.718))
    assert (coarse.slip, coarse.credit) == ("coarse", 0.25)
    assert (reciprocal.slip, reciprocal.credit) == (None, 0)
    assert (per_cent.slip, per_cent.credit) == ("per_cent", 0)
    assert judge("number", "0.92718", 92.718).credit == 0.5  # without them


@shows("authoring.md#cells-between-parts")
def test_the_cells_between_parts(shown, tmp_path):
    (part,) = shown
    spec = WEATHER[SPEC].partition("  - name: weather_steady")[0] + part
    cli("generate", "weather", "--out", "out", cwd=write(tmp_path, WEATHER | {SPEC: spec}))
    cells = nbformat.read(tmp_path / "out/instructor/weather-solution.ipynb", 4).cells
    (cell,) = [cell for cell in cells if "for days in" in cell.source]
    assert "[0.71428571 0.28571429]" in "".join(output.text for output in cell.outputs)


@shows("authoring.md#kinds")
def test_the_trials(shown, runner, tmp_path):
    part, trials = shown
    part += """\
  - name: scaled_trace
    kind: function
    prompt: Divide the trace by n.
    arguments: [A, n]
    example: [[[1]], 1]
    trials_from: matrices
"""
    solution = """
import numpy as np
def decay(y): return -y
def logistic(y): return y * (1 - y)
def euler_step(f, y, h=0.1): return y + h * f(y)
def scaled_trace(A, n): return np.trace(A) / n
"""
    folder = exercise(tmp_path, part, solution + trials)
    assert finding(folder, "one", runner).problems == []
    made = key_in(folder, "one").parts["scaled_trace"].trials
    assert [(len(matrix), n) for matrix, n in made] == [(2, 2), (5, 5), (20, 20)]


@shows("authoring.md#tests-of-code")
def test_the_tests_of_code(shown, tmp_path):
    (part,) = shown
    right = """
def halve(A):
    if not A.size:
        raise ValueError("It is empty.")
    print("Halved.")
    return A / 2
"""
    careless = "def halve(A):\n    print('Halved.')\n    A /= 2\n    return A"
    mark = graded(exercise(tmp_path, part, right), "one", "import numpy as np", careless)["halve"]
    assert mark["score"] == 2 and "Refuse an empty array." in mark["feedback"]
    assert "leaves its input alone" not in mark["feedback"]  # A hidden test's name is not told.


@shows("authoring.md#open-answers")
def test_the_open_answer(shown, tmp_path):
    part, solution = shown
    given = "given: {A: {value: [[1, 2, 3], [2, 4, 7]]}, b: {value: [6, 13]}}"
    key = key_in(exercise(tmp_path, part, f"import numpy as np\n{solution}", given), "one")
    answers = [1, 1, 1], [3, 0, 1], [3, 1, 1]
    assert [marks(key, x=x)["x"].credit for x in answers] == [1, 1, 0]


@shows("hand-marking.md#keep-for-next-time")
def test_the_kept_decision_applies_to_the_bundled_course(shown, tmp_path):
    (decision,) = shown
    path = decision.splitlines()[0].removeprefix("# ")
    key = key_in(write(bundled_course(tmp_path), {path: decision}), "owl_growth")
    mark = marks(key, owl_L=key.solved(key.parts["owl_L"]).native, owl_lambda=1.20788)["owl_lambda"]
    assert mark.credit == 0.25 and "the norm of the matrix" in mark.feedback


# Source notebooks


def source_notebook(header=""):
    """The page's question, with `header` added to its own, after the data that it needs."""
    (question,) = [b.text for b in other_examples() if b.place == "sources.md#a-question"]
    opening, prompt, begin, solution, *ends = re.split(r"\n-{20,}\n", question.strip())
    raw, code = nbformat.v4.new_raw_cell, nbformat.v4.new_code_cell
    cells = [
        code("import numpy as np\ncounts = np.array([120, 138, 161, 183, 214])"),
        raw(f"{opening}\n{header}"),
        nbformat.v4.new_markdown_cell(prompt),
        raw(begin),
        code(solution),
        *map(raw, ends),
    ]
    return json.dumps(nbformat.v4.new_notebook(cells=cells))


@shows("sources.md#a-question")
def test_the_question_is_handed_out_and_marked(shown, tmp_path):
    assert len(shown) == 1
    cli(
        "generate", "hw.ipynb", "--out", "rel", cwd=write(tmp_path, {"hw.ipynb": source_notebook()})
    )
    handout = (tmp_path / "rel/student/hw.ipynb").read_text(encoding="utf-8")
    assert "growth = ..." in handout and "np.mean" not in handout
    answers = {"in/right.ipynb": "growth = 1.1557", "in/wrong.ipynb": "growth = 23.5"}
    write(tmp_path, {name: handout.replace("growth = ...", a) for name, a in answers.items()})
    cli("grade", "rel", "in", "--out", "out", cwd=tmp_path)
    right, wrong = (result["parts"][0] for result in read_results(tmp_path / "out").values())
    assert (right["score"], wrong["score"]) == (2, 0) and "Divide each count" in wrong["feedback"]


@shows("sources.md#numbers-for-each-student")
def test_the_question_varies(shown, tmp_path):
    (vary,) = shown
    write(tmp_path, {"hw.ipynb": source_notebook(vary)})
    cli("generate", "hw.ipynb", "--variants", 2, "--out", "rel", cwd=tmp_path)
    keys = [cli("key", "rel", "--variant", n, cwd=tmp_path).stdout for n in (1, 2)]
    first, second = (json.loads(re.search(r"given counts = (.*)", key)[1]) for key in keys)
    assert first != second and all(100 <= count <= 250 for count in first + second)


@shows("sources.md#how-tests-run")
def test_the_settings_beside_a_source(shown, tmp_path):
    (settings,) = shown
    cli("init", ".", "--notebook", cwd=write(tmp_path, {"autograder.yaml": settings}))
    cli("generate", "homework1.ipynb", "--out", "rel", cwd=tmp_path)
    solution = (tmp_path / "rel/instructor/homework1-solution.ipynb").read_text(encoding="utf-8")
    write(tmp_path, {"a.ipynb": solution.replace("np.mean(", "np.max(")})
    cli("grade", "rel", "a.ipynb", "--out", "out", cwd=tmp_path)
    growth, forecast, *_ = read_results(tmp_path / "out")["a"]["parts"]
    assert (growth["score"], forecast["score"]) == (0, 0)


# The server


@shows("server.md#set-up-lti")
def test_the_registration_is_read(shown, tmp_path):
    """It names a live LMS, so no server is started with it."""
    (settings,) = shown
    path = write(tmp_path, {"lti.yaml": settings}) / "lti.yaml"
    lms = read_registration(path, "https://grader.example.edu")
    assert (lms.client_id, lms.deployment_ids) == ("10000000000001", ["12:0a1b2c"])
    assert "https://canvas.example.edu" in lms.framers
