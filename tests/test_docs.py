"""The commands in the docs run, and their links and figures are true."""

import dataclasses
import re
import shlex
import shutil
import subprocess

import pytest

from autograder.core.limits import Limits
from tests.awkward import zipped
from tests.gradebook.test_lms import CLASSES, gradebook
from tests.support import BIN, EXAMPLES, ROOT, cli, run, write

PAGES = {path.name: path for path in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]}


def text(page):
    return PAGES[page].read_text(encoding="utf-8")


def commands(page):
    blocks = re.findall(r"```sh\n(.*?)```", text(page), re.DOTALL)
    return [
        shlex.split(line, comments=True)
        for block in blocks
        for line in block.replace("\\\n", "").splitlines()
    ]


@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)])
def test_the_commands_run(page, correct, release, tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "submissions")
    shutil.copytree(EXAMPLES.parent, tmp_path / "examples")
    write(
        tmp_path,
        {
            "work.ipynb": correct,
            "download.zip": zipped(CLASSES["moodle"][0]),
            "gradebook.csv": gradebook("moodle", False),
        },
    )
    folder = tmp_path
    for command in commands(page):
        match command:
            case ["cd", name]:
                folder = write(
                    folder / name,
                    dict(re.findall(r"Write `(\S+)`:\n\n```\w+\n(.*?)```", text(page), re.DOTALL)),
                )
            case ["autograder", "generate", "core", "--out", "release"]:  # as the fixture has done
                shutil.copytree(release, folder / "release", dirs_exist_ok=True)
            case ["cp", *_]:
                run(*command, cwd=folder)
            case ["make", *arguments]:  # These set up an environment, so they are only traced.
                assert "/bin/" in run("make", "--dry-run", *arguments).stdout
            case ["autograder", "mark", *arguments]:
                with subprocess.Popen(
                    [BIN / "autograder", "mark", *arguments, "--no-browser"],
                    cwd=folder,
                    stdout=subprocess.PIPE,
                    text=True,
                ) as server:
                    assert server.stdout.readline().startswith("Open http://127.0.0.1:")
                    server.terminate()
            case ["autograder", "serve", *arguments]:
                command = [BIN / "autograder", "serve", *arguments, "--port", "0"]
                with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE) as server:
                    assert any(line.startswith(b"Serving core") for line in server.stdout)
                    server.terminate()
            case ["autograder", *arguments]:
                cli(*arguments, cwd=folder)
            case [program, *arguments]:
                run(BIN / program, *arguments, cwd=ROOT if program == "python" else folder)


def test_the_python_example_runs(tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "examples/submissions")
    example = re.search(r"```python\n(.*?)```", text("reference.md"), re.DOTALL)[1]
    assert "s06_cell_error 3(c)" in run(BIN / "python", "-c", example, cwd=tmp_path).stdout


def test_the_readme_shows_what_the_demo_prints(tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "examples/submissions")
    demo = re.findall(r"(?m)^\S+/autograder (.*)", run("make", "--dry-run", "demo").stdout)
    printed = [cli(*shlex.split(line), cwd=tmp_path).stdout for line in demo][-1]
    shown = re.search(r"```text\n(.*?)```", text("README.md"), re.DOTALL)[1]
    assert [line for line in shown.splitlines() if line.removesuffix("…") not in printed] == []


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    for target, _, anchor in (
        link.partition("#") for link in re.findall(r"\]\((\S+?)\)(?!`)", text(page))
    ):
        path = PAGES[page].parent / (target or page)
        assert path.is_file()
        assert not anchor or re.search(
            rf"(?im)^#+ {anchor.replace('-', '[- ]')}$", path.read_text(encoding="utf-8")
        )


def test_the_limits_and_the_exercises_are_all_listed(course):
    stated = {
        name: float(value)
        for name, value in re.findall(r"\| `(\w+)` \| (\d+) \|", text("isolation.md"))
    }
    assert stated == dataclasses.asdict(Limits())
    assert set(re.findall(r"(?m)^\| `(\w+)` \|", text("exercises.md"))) == set(
        course.folder.exercises
    )
