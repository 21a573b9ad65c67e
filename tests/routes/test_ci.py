import shlex
import shutil
from xml.etree import ElementTree

import pytest
import yaml
from markdown_it import MarkdownIt

from tests.support import EXAMPLES, ROOT, cli, with_cells, write


@pytest.mark.parametrize(
    "student, threshold, status",
    [("s01_numpy", 100, 0), ("s03_mistyped_rate", 94, 1), ("s10_cut_short", 1, 1)],
)
def test_fail_under(student, threshold, status, release, tmp_path):
    cli(
        "grade",
        release,
        EXAMPLES / f"{student}.ipynb",
        "--out",
        tmp_path,
        "--fail-under",
        threshold,
        status=status,
    )
    assert (tmp_path / "results.json").exists()


def test_a_students_text_never_becomes_a_command_or_markup(release, correct, tmp_path):
    text = "\n::error::a ##[error]b \x1b[2J \\| <img src=x> `[c](d)`"
    loud = with_cells(correct, 3, f"print({text!r})\nraise ValueError({text!r})")
    write(tmp_path, {"class/::warning::a|<b>.ipynb": loud})
    done = cli(
        "grade",
        release,
        "class",
        "--out",
        "out",
        "--junit",
        "j.xml",
        cwd=tmp_path,
        env={"GITHUB_STEP_SUMMARY": "summary.md"},
    )
    output = done.stdout + done.stderr
    assert "warning" in output and not [
        mark for mark in ("::", "##[", "\x1b", "\r") if mark in output
    ]
    page = (
        MarkdownIt().enable("table").render((tmp_path / "summary.md").read_text(encoding="utf-8"))
    )
    assert "30 / 30" in page and page.count("<td>") == 3
    assert not [tag for tag in ("<img", "<b>", "<a ") if tag in page]
    assert ElementTree.parse(tmp_path / "j.xml").find("testsuite").get("name") == "::warning::a|<b>"


def test_the_example_jobs_run_and_write_junit(release, tmp_path):
    github = yaml.safe_load((ROOT / "examples/ci/github-actions.yml").read_text())["jobs"]["grade"]
    gitlab = yaml.safe_load((ROOT / "examples/ci/gitlab-ci.yml").read_text())["grade"]
    commands = [step["run"] for step in github["steps"] if "run" in step]
    assert commands == gitlab["script"]
    shutil.copytree(release, tmp_path / "release")
    shutil.copytree(EXAMPLES, tmp_path / "submissions")
    cli(*shlex.split(commands[-1])[1:], cwd=tmp_path)
    report = ElementTree.parse(tmp_path / gitlab["artifacts"]["reports"]["junit"])
    counts = {
        s.get("name"): [s.get(n) for n in ("tests", "failures", "errors", "skipped")]
        for s in report.iter("testsuite")
    }
    assert counts["s03_mistyped_rate"] == ["23", "1", "0", "2"]
    assert counts["s10_cut_short"] == ["1", "0", "1", "0"]
    names = [(case.get("classname"), case.get("name")) for case in report.iter("testcase")]
    assert len(set(names)) == len(names)
