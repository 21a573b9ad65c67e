import pytest

from autograder.core.limits import Limits
from autograder.reports.feedback import page_name
from autograder.submissions.discovery import discover
from tests.awkward import zipped
from tests.support import write


@pytest.mark.parametrize(
    "files, paths, students",
    [
        (["c/a.ipynb", "c/b.v2.ipynb", "c/roster.csv", "c/README.md"], ["c"], ["a", "b.v2"]),
        (["c/a/core.ipynb", "c/b/deep/x.ipynb", "c/d.ipynb"], ["c"], ["a", "b", "d"]),
        (["c/a/work.ipynb"], ["c"], ["a"]),
        (["c/wrapper/a.ipynb", "c/wrapper/b.ipynb"], ["c"], ["a", "b"]),
        (["c/wrapper/a/core.ipynb", "c/wrapper/b/core.ipynb"], ["c"], ["a", "b"]),
        (["a/core.ipynb", "a/core-Copy1.ipynb", "a/helper.py"], ["a"], ["a"]),
        (["a/core.ipynb", "a/tests/checks_core.zip", "a/tests/owl_growth.py"], ["a"], ["a"]),
        (["x/a.ipynb", "y/A.ipynb"], ["x", "y", "x/a.ipynb", "x"], ["A", "a"]),
        (["c/hw_2026_01_a.ipynb", "c/hw_2026_01_b.ipynb"], ["c"], ["hw_2026_01_a", "hw_2026_01_b"]),
        (
            ["c/d/a_101_9001_q.ipynb", "c/d/b_102_9002_q.ipynb", "c/e.ipynb"],
            ["c"],
            ["a_101", "b_102", "e"],
        ),
        (["A_7_assignsubmission_file/x.ipynb"], ["A_7_assignsubmission_file"], ["A_7"]),
        (
            [
                f"c/{head}_attempt_2026-10-09-10-00-00_q.ipynb"
                for head in ("L_1_a", "L_1_b_2", "L_2_c")
            ],
            ["c"],
            ["a", "b_2", "c"],
        ),
    ],
)
def test_whose_each_file_is(tmp_path, files, paths, students):
    write(tmp_path, dict.fromkeys(files, "{}"))
    found = discover([tmp_path / path for path in paths], "core", Limits())
    assert [submission.student for submission in found.submissions] == students


@pytest.mark.parametrize(
    "members, students",
    [
        (["core.ipynb", "helper.py"], ["upload"]),
        (["all/a.ipynb", "all/b.ipynb"], ["a", "b"]),
        (["a.py", "b.py"], ["a", "b"]),
    ],
)
def test_a_zip_is_one_students_or_a_class(tmp_path, members, students):
    write(tmp_path, {"upload.zip": zipped(dict.fromkeys(members, "{}"))})
    found = discover([tmp_path / "upload.zip"], "core", Limits())
    assert [submission.student for submission in found.submissions] == students


def test_any_name_makes_a_page_name_of_its_own():
    names = ["../a", "a/b", "a%2Fb", "con", "é" * 150, "é" * 149, "a:b"]
    pages = [page_name(name) for name in names]
    assert len(set(pages)) == len(names)
    assert all(
        len(page.encode()) < 255 and not set(page) & set("/\\:") and page[0] != "."
        for page in pages
    )
