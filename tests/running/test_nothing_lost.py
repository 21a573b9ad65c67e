import contextlib
import json
import os
import resource
import signal
import sqlite3
import subprocess
import time

import psutil
import pytest

from autograder.grading import pipeline
from tests.awkward import CELLS
from tests.support import BIN, EXAMPLES, cli, read_results, with_cells, write

SIZE = 8


@pytest.fixture(scope="module")
def slow_class(correct, tmp_path_factory):
    files = {
        f"s{n}.ipynb": with_cells(correct, 5, f"import time\ntime.sleep(0.4)  # {n}")
        for n in range(SIZE)
    }
    return write(tmp_path_factory.mktemp("slow"), files)


@pytest.fixture(scope="module")
def unbroken(release, slow_class, tmp_path_factory):
    out = tmp_path_factory.mktemp("unbroken")
    cli("grade", release, slow_class, "--out", out, "--jobs", 4)
    return (out / "results.json").read_bytes()


def stored_runs(out):
    with (
        contextlib.suppress(sqlite3.Error),
        contextlib.closing(sqlite3.connect(f"file:{out}/results.sqlite?mode=ro", uri=True)) as db,
    ):
        return db.execute("SELECT count(*) FROM runs").fetchone()[0]
    return 0


@pytest.fixture
def under_way(release, slow_class, tmp_path):
    """A grader that has finished two submissions and is running more."""
    (tmp_path / "tmp").mkdir()
    command = [
        BIN / "autograder",
        "grade",
        release,
        slow_class,
        "--out",
        tmp_path / "out",
        "--jobs",
        "2",
    ]
    env = os.environ | {"TMPDIR": str(tmp_path / "tmp")}
    with psutil.Popen(
        command,
        env=env,
        text=True,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as grader:
        while stored_runs(tmp_path / "out") < 2:
            assert grader.poll() is None
            time.sleep(0.02)
        time.sleep(0.1)
        yield grader


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_the_same_command_resumes(under_way, stop, release, slow_class, unbroken, tmp_path):
    workers = under_way.children(recursive=True)
    under_way.send_signal(stop)
    _, errors = under_way.communicate()
    assert "Traceback" not in errors and ("again to resume" in errors or stop == signal.SIGKILL)
    alive = psutil.wait_procs(workers, timeout=2)[1]
    assert workers and all(worker.status() == psutil.STATUS_ZOMBIE for worker in alive)
    assert not os.listdir(tmp_path / "tmp")
    kept = stored_runs(tmp_path / "out")
    assert 2 <= kept < SIZE
    assert f"Reused {kept} " in cli("grade", release, slow_class, "--out", tmp_path / "out").stdout
    assert (tmp_path / "out/results.json").read_bytes() == unbroken


@pytest.mark.parametrize("victim", ["server", "student"])
def test_a_dead_worker_is_replaced(under_way, victim, unbroken, tmp_path):
    (server,) = under_way.children()
    students = [child for child in server.children() if child.status() != psutil.STATUS_ZOMBIE]
    for process in [server] if victim == "server" else students:
        process.kill()
    under_way.communicate()
    assert (tmp_path / "out/results.json").read_bytes() == unbroken


def test_it_resumes_after_the_disk_has_filled(release, slow_class, unbroken, tmp_path):
    command = [BIN / "autograder", "grade", release, slow_class, "--out", tmp_path]
    done = subprocess.run(
        command,
        text=True,
        capture_output=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (150_000,) * 2),
    )
    assert (
        done.returncode == 2 and "again to resume" in done.stderr and "Traceback" not in done.stderr
    )
    assert not (tmp_path / "results.json").exists()
    cli(*command[1:])
    assert (tmp_path / "results.json").read_bytes() == unbroken


def test_results_depend_on_neither_jobs_nor_order(release, graded_examples, tmp_path):
    cli("grade", release, *sorted(EXAMPLES.iterdir(), reverse=True), "--out", tmp_path, "--jobs", 1)
    for name in ("results.json", "grades.csv"):
        assert (tmp_path / name).read_bytes() == (graded_examples / name).read_bytes()


def test_a_fault_of_the_grader_is_an_error_and_not_a_zero(grade, correct, monkeypatch):
    real = pipeline.Assessment
    monkeypatch.setattr(
        pipeline, "Assessment", lambda a, s, *rest: real(a, s, *rest) if s.student == "b" else 1 / 0
    )
    results = grade({"a.ipynb": correct, "b.ipynb": correct})
    assert [(results[name]["status"], results[name]["score"]) for name in "ab"] == [
        ("error", None),
        ("graded", 30),
    ]


def test_the_portable_runner_grades_and_says_what_it_does_not_enforce(
    release, correct, example_results, tmp_path
):
    awkward = {
        f"{name}.ipynb": with_cells(correct, 5, CELLS[name][0])
        for name in ("asleep", "segfault", "magics")
    }
    paths = [write(tmp_path / "class", awkward), EXAMPLES / "s04_known_mistakes.ipynb"]
    done = cli(
        "grade", release, *paths, "--out", tmp_path / "out", "--portable", "--cell-timeout", 4
    )
    assert done.stdout.count("Not enforced here: file reads") == 1
    isolation = json.loads((tmp_path / "out/results.json").read_bytes())["isolation"]
    assert isolation["runner"] == "portable" and "network" in isolation["not_enforced"]
    results = read_results(tmp_path / "out")
    assert results.pop("s04_known_mistakes") == example_results["s04_known_mistakes"]
    assert [result["score"] for result in results.values()] == [30] * 3

    refused = cli(
        "grade",
        release,
        *paths,
        "--out",
        tmp_path / "no",
        "--portable",
        "--require-isolation",
        status=2,
    )
    assert "not enforced here" in refused.stderr and not (tmp_path / "no/results.json").exists()
