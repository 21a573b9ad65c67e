"""Root on a kernel with no Landlock, as Gradescope's may be."""

import os
import shutil
import sys
import sysconfig
import tempfile
from pathlib import Path

import pytest

from tests.environments import gradescope_run
from tests.support import ROOT, read_results, run, with_cells, write

WITHOUT = """
import errno, os, sys, seccompy
calls = seccompy.Filter(default=seccompy.Action.ALLOW)
for name in sys.argv[1].split(","):
    calls.errno(name, errno.ENOSYS)
calls.load()
os.execv(sys.argv[2], sys.argv[2:])
"""


def is_public(path):
    return all(folder.stat().st_mode & 0o001 for folder in Path(path).resolve().parents)


SYSTEMS = shutil.which("python{}.{}".format(*sys.version_info), path=os.defpath)
PYTHON = next(
    (python for python in (sys.executable, SYSTEMS) if python and is_public(python)), None
)
pytestmark = pytest.mark.skipif(
    not (
        sys.platform == "linux"
        and os.geteuid() == 0
        and PYTHON
        and is_public(sysconfig.get_path("purelib"))
    ),
    reason="this needs root, and a Python that any user can read",
)


@pytest.fixture
def public():
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o755)
        yield Path(folder)


def reading(correct, path):
    cell = f"import os\nassert os.getuid() != 0\nopen('mine', 'w')\nopen({str(path)!r}).read()"
    return with_cells(correct, 3, cell)


def test_on_gradescope_the_key_is_out_of_reach(release, correct, public):
    root = public / "autograder"
    files = {"work.ipynb": reading(correct, root / "source/release.json")}
    under = [sys.executable, "-c", WITHOUT, "landlock_create_ruleset,unshare"]
    results = gradescope_run(
        release / "instructor/gradescope.zip", root, files, python=PYTHON, under=under
    )
    assert results["score"] == 30 and "line 4, raised `PermissionError" in results["output"]
    assert "hidden" not in {test["visibility"] for test in results["tests"]}
    assert "Not enforced" in results["extra_data"]["for_the_instructor"][0]


@pytest.mark.parametrize("absent", ["", ",unshare"])
def test_grade_hides_the_release_or_says_how_to(release, correct, public, absent):
    shutil.copytree(release, public / "release").chmod(0o755)
    write(public, {"class/a.ipynb": reading(correct, public / "release/instructor/release.json")})
    env = {"PYTHONPATH": os.pathsep.join([str(ROOT), sysconfig.get_path("purelib")])}
    under = [sys.executable, "-c", WITHOUT, f"landlock_create_ruleset{absent}"]
    call = [PYTHON, "-m", "autograder", "grade", "release", "class", "--out", "out"]
    said = run(*under, *call, cwd=public, env=env).stdout
    result = read_results(public / "out")["a"]
    is_hidden = "line 4, raised `PermissionError" in "".join(result["warnings"])
    assert result["score"] == 30 and (is_hidden or result["warnings"] == [])
    assert is_hidden != (f"can read {public / 'release'}" in said) and not (absent and is_hidden)
