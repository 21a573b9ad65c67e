"""A simple command does what a shell does, or is refused whole."""

import os
import shutil
import subprocess
import sys
import zipfile

import pytest

from autograder.core.answers import Request
from autograder.core.limits import Limits
from autograder.running.inside.commands import NotSimple, run_commands
from autograder.running.job import Work
from tests.support import write

FILES = {"a": "1", "b": "2", ".hidden": "3", "d/a": "4", "d/e/f": "5", "g/d/a": "6"}
COMMANDS = """\
rm d && echo gone
rm -f d
rm -r d
rm d -Rf
rm -rf .
rm missing a && echo gone
rm -f missing && echo gone
touch -- -x; rm -- -x a
cp a b
cp -n a b
cp -n a new
cp d new
cp -r d new
cp -r d g
cp -rn d g
cp -r d/. .
cp a b new
cp a b d
mv a d
mv -n a d
mv d new
mkdir x/y
mkdir -p x/y
mkdir d && echo made; echo next
mkdir -p d && echo made
echo -n a b
echo -n a > b; echo c >> b
echo a -n
echo -x -- ---
echo
echo a#b '# c' # d; e | f
ls
ls -a
ls -A1 d
ls -F
ls .hidden
ls missing
cat a missing b
cd missing && rm a
cd d && rm a
unzip -q z.zip
unzip -qo z.zip
unzip -qn z.zip
unzip -q -d out z.zip
unzip -qq z.zip -d out""".splitlines()


def filled(folder):
    write(folder, FILES)
    with zipfile.ZipFile(folder / "z.zip", "w") as archive:
        for name in ("new/file", "a"):
            archive.writestr(zipfile.ZipInfo(name), "zipped")
    return folder.resolve()


def contents(folder):
    return {p.relative_to(folder): p.is_file() and p.read_bytes() for p in folder.rglob("*")}


@pytest.mark.skipif(sys.platform != "linux", reason="the reference is GNU's tools")
@pytest.mark.parametrize("command", COMMANDS)
def test_as_in_a_shell(command, tmp_path, monkeypatch):
    if not (shutil.which("bash") and shutil.which(command.split()[0]) or command[:2] == "cd"):
        pytest.skip("there is no real one to compare with")
    ours, theirs = filled(tmp_path / "ours"), filled(tmp_path / "theirs")
    real = subprocess.run(
        ["bash", "-c", command],
        cwd=theirs,
        env={"PATH": os.environ["PATH"], "LC_ALL": "C"},
        input="",
        capture_output=True,
        text=True,
    )
    monkeypatch.chdir(ours)
    assert run_commands(command, str(ours)) == real.stdout
    assert contents(ours) == contents(theirs)


@pytest.mark.parametrize(
    "command",
    [
        "rm -i a",
        "rm -ri d",
        "rm --help a",
        "cp -u a b",
        "mv -t d a",
        "ls -la",
        "cat -n a",
        "touch -c new",
        "mkdir -m 700 new",
        "echo -ne a > b",
        "unzip -l z.zip",
        "unzip z.zip a",
        "unzip z.zip -d",
        "unzip z.zip -d ../out",
        "rm a && ls -R",
    ],
)
def test_what_is_not_known_is_refused_and_changes_nothing(command, tmp_path, monkeypatch):
    folder = filled(tmp_path / "own")
    before = contents(tmp_path)
    monkeypatch.chdir(folder)
    with pytest.raises(NotSimple):
        run_commands(command, str(folder))
    assert contents(tmp_path) == before


def test_a_refused_command_is_noted_and_its_cell_goes_on(runner):
    cells = ["%ls", "!cp -r d e\n!rm -i d/a\nv = !ls d e"]
    run = runner.run(Work(cells, {"d/a": b""}), [Request("v", "")], Limits())
    assert run.skipped == ["!rm -i d/a"] and run.answers["v"].count("a") == 2 and not run.errors
