"""The public names, used as an instructor would."""

import inspect
import shutil
from datetime import datetime
from zoneinfo import ZoneInfo

import pytest

import autograder
from autograder import UsageError, grade, read_results
from tests.small_course import RIGHT, WRONG, give
from tests.support import EXAMPLES, ROOT, cli, in_kernel, notebook, printed


def test_from_a_release_to_a_table_in_a_real_kernel(tmp_path):
    cell = (
        "from autograder import generate, grade\n"
        "release = generate('core', 'release')\n"
        f"table = grade(release, {str(EXAMPLES)!r}, 'results').scores()\n"
        "print(release.handout.is_file(), *table.loc['s03_mistyped_rate', ['score', 'owl_L']])\n"
        "print(table.score.isna().sum(), table.seal_harvest_risk.count())"
    )
    said = printed(in_kernel(notebook(cell), tmp_path).cells[0])
    assert "True 28.0 0.0\n1 0" in said and "Not graded: s10_cut_short" in said


def test_late_work_and_hand_marks_reach_the_results(small):
    roster = "id,submitted\np,2026-10-10 09:00\nq,2026-10-10 09:00\nr,\n"
    small.write({"in/p.ipynb": RIGHT, "in/q.ipynb": WRONG, "book.csv": roster})
    due = datetime(2026, 10, 9, 23, 59, tzinfo=ZoneInfo("America/Toronto"))
    late = {
        "due": due,
        "late_penalty": 50,
        "extension": {"q": 1},
        "roster": small.folder / "book.csv",
    }
    results = grade("q", small.folder / "in", small.out, course=small.folder, **late)
    assert results.scores().score.to_dict() == {"p": 3, "q": 0} and results.no_submission == ["r"]
    give(small.out, "q", "why", 4)
    for place in (small.out, small.out / "results.json"):
        assert read_results(place).submissions["q"].parts["why"].score == 4


@pytest.mark.parametrize(
    "options, said",
    [
        ({"late_penalty": 150}, "0 to 100"),
        ({"limits": {"memory": 1}}, "memory_mb"),
        ({"roster": "no.csv"}, "no.csv"),
        ({"show_answers": "no"}, "cannot be 'no'. It takes bool"),
        ({"limits": {"cell_seconds": "x"}}, "`limits` cannot be"),
    ],
)
def test_a_wrong_call_changes_nothing(tmp_path, options, said):
    with pytest.raises(UsageError, match=said):
        grade("core", EXAMPLES, tmp_path / "out", **options)
    with pytest.raises(UsageError, match="holds no results"):
        read_results(tmp_path / "out")


def test_the_first_format_is_read(tmp_path):
    folder = shutil.copytree(ROOT / "tests/frozen/format-1/results", tmp_path / "results")
    for place in (folder / "results.json", folder):
        assert read_results(place).scores().loc["s1", "seal_harvest_risk"] == 1.5


def test_every_public_name_and_keyword_is_in_the_manual():
    manual = (ROOT / "docs/reference.md").read_text(encoding="utf-8")
    for name in autograder.__all__:
        value = getattr(autograder, name)
        keywords = [] if value is UsageError else inspect.signature(value).parameters
        assert [word for word in (name, *keywords) if f"`{word}" not in manual] == []


def test_verbose_shows_where_a_solution_failed(small):
    small.edit("solutions/q.py", "1.5", "1 / 0")
    quiet, verbose = (
        cli("key", "q", *flag, cwd=small.folder, status=2).stderr for flag in ([], ["--verbose"])
    )
    assert "Traceback" not in quiet and "Traceback" in verbose and "line 2, in a" in verbose
