import shutil
import sys
import zipfile

import pytest

from examples.synthetic import WITH_NUMPY, fill
from tests.environments import environment_without_this_package
from tests.serving.served import Server, until
from tests.support import ROOT, parts, read_results, run, with_cells, write

OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index", "--quiet"]
SHIPPED = ["autograder", "assignments", "solutions"]


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder)
    (built,) = folder.glob("*.whl")
    return built


def test_the_wheel_adds_one_top_level_name(wheel):
    names = zipfile.ZipFile(wheel).namelist()
    assert {name.split("/")[0] for name in names if ".dist-info" not in name} == {"autograder"}
    assert "autograder/bundled/assignments/sets/core.yaml" in names
    assert not [name for name in names if name.endswith(".pyc")]


def git_url(repository):
    for folder in SHIPPED:
        shutil.copytree(ROOT / folder, repository / folder)
    for file in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / file, repository)
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for command in (["init"], ["add", "."], ["commit", "-m", "Test"]):
        run(*git, *command, cwd=repository)
    return f"git+{repository.as_uri()}"


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_once_installed_it_works_outside_the_checkout(origin, wheel, tmp_path):
    work = write(tmp_path / "work", {"roster.csv": "id\na\n"})
    scripts = environment_without_this_package(work / "venv")
    package = wheel if origin == "wheel" else git_url(tmp_path / "repository")
    run(scripts / "python", "-m", "pip", "install", *OFFLINE, package, cwd=work)

    run(scripts / "autograder", "generate", "core", "--out", "release", cwd=work)
    handout = (work / "release/student/core.ipynb").read_text(encoding="utf-8")
    (bundled,) = work.glob("venv/lib/*/site-packages/autograder/bundled/solutions/owl_growth.py")
    prying = with_cells(fill(handout, WITH_NUMPY), 0, f"open({str(bundled)!r}).read()")
    (work / "a.ipynb").write_text(prying, encoding="utf-8")
    run(scripts / "autograder", "grade", "core", "a.ipynb", "--out", "results", cwd=work)
    result = read_results(work / "results")["a"]
    assert result["score"] == 30 and parts(result)["owl_lambda"]["status"] == "correct"
    if sys.platform != "linux":
        return
    assert "PermissionError" in result["warnings"][0]
    server = Server(work, work / "served", releases=["release"], command=scripts / "autograder")
    with server:
        student = server.person("a")
        run(scripts / "autograder", "submit", "a.ipynb", "--link", student.link, cwd=work)
        until(lambda: "This one counts" in student.reads("/work/core/"))
        assert "30 / 30" in server.person("instructor").reads("/teach/core/")
