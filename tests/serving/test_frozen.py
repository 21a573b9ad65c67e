"""A server's folder, its links and its handouts from an earlier release. Never edit the samples."""

import shutil

import pytest

from tests.serving.served import Server
from tests.support import ROOT, cli, write

SAMPLES = sorted((ROOT / "tests/frozen").glob("server-*"))


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.name)
def test_it_is_served_whole(sample, tmp_path):
    course = shutil.copytree(sample, tmp_path / "course")
    with Server(course, course / "out") as server:
        student, instructor = server.person("s01"), server.person("instructor")
        page = student.reads()
        assert "Your score 7 / 10" in page and "Attempt 1: herd.ipynb This one counts" in page
        assert "Why only 3?" in page and "Reply: Name the limit." in page
        instructor.post("/teach/herd/release", released="no")
        assert "after_one2" in student.reads()
        write(tmp_path, {"herd.ipynb": student.work().encode()})
        assert (
            cli("check", tmp_path / "herd.ipynb", "--link", student.link).stdout.count("Right.")
            == 2
        )
        cli("submit", tmp_path / "herd.ipynb", "--link", student.link)
        assert server.published("s01", attempts=2)["score"] == 9
