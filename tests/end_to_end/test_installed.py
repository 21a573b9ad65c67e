import shutil
import sys
import zipfile

from examples.synthetic import WITH_NUMPY, fill
from tests.environments import environment_without_this_package
from tests.support import ROOT, parts, read_results, run, with_cells

OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index", "--quiet"]
SHIPPED = ["autograder", "assignments", "solutions"]


def test_the_wheel_adds_one_top_level_name(tmp_path):
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path)
    (wheel,) = tmp_path.glob("*.whl")
    names = zipfile.ZipFile(wheel).namelist()
    assert {name.split("/")[0] for name in names if ".dist-info" not in name} == {"autograder"}
    assert "autograder/bundled/assignments/sets/core.yaml" in names
    assert not [name for name in names if name.endswith(".pyc")]


def test_installed_from_git_it_works_outside_the_checkout(tmp_path):
    repository, work = tmp_path / "repository", tmp_path / "work"
    work.mkdir()
    for folder in SHIPPED:
        shutil.copytree(ROOT / folder, repository / folder)
    for file in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / file, repository)
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for command in (["init"], ["add", "."], ["commit", "-m", "Test"]):
        run(*git, *command, cwd=repository)
    scripts = environment_without_this_package(work / "venv")
    run(
        scripts / "python", "-m", "pip", "install", *OFFLINE, f"git+{repository.as_uri()}", cwd=work
    )

    run(scripts / "autograder", "generate", "core", "--out", "release", cwd=work)
    handout = (work / "release/student/core.ipynb").read_text(encoding="utf-8")
    (bundled,) = work.glob("venv/lib/*/site-packages/autograder/bundled/solutions/owl_growth.py")
    prying = with_cells(fill(handout, WITH_NUMPY), 0, f"open({str(bundled)!r}).read()")
    (work / "a.ipynb").write_text(prying, encoding="utf-8")
    run(scripts / "autograder", "grade", "core", "a.ipynb", "--out", "results", cwd=work)
    result = read_results(work / "results")["a"]
    assert result["score"] == 30 and parts(result)["owl_lambda"]["status"] == "correct"
    if sys.platform == "linux":
        assert "PermissionError" in result["warnings"][0]
