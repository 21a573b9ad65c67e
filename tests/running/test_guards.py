"""Each guard stops something that succeeds with the guard off.

The only targets are files, processes and loopback listeners that the test sets up.
"""

import contextlib
import functools
import os
import socket
import subprocess
import sys
import sysconfig
import time
from pathlib import Path

import pytest

from autograder.core.answers import Request
from autograder.core.limits import Limits
from autograder.running import launcher, watch
from autograder.running.forked import GUARDS, ForkLauncher
from autograder.running.job import Work
from autograder.running.recovery import run_notebook
from tests.environments import environment_without_this_package
from tests.support import ROOT, notebook, read_results, run, write

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="these guards are Linux's")


@pytest.fixture(scope="module")
def without():
    with contextlib.ExitStack() as stack:

        @functools.cache
        def launcher_without(*off):
            guards = [guard for guard in GUARDS if guard not in off]
            return stack.enter_context(contextlib.closing(ForkLauncher([], guards)))

        if absent := launcher_without().not_enforced():
            pytest.skip(f"this system does not enforce {absent}")
        yield launcher_without


def attempt(chosen, cell, **limits):
    return run_notebook(
        chosen, Work(["import os", f"{cell}\ndone = True"]), [Request("done", "")], Limits(**limits)
    )


def succeeds(chosen, cell, **limits):
    return attempt(chosen, cell, **limits).answers.get("done", False)


@pytest.fixture
def targets(tmp_path):
    write(tmp_path, {"other.ipynb": "secret"})
    sleeper = subprocess.Popen(
        [sys.executable, "-c", "import time; time.sleep(60)"], env={"TOKEN": "secret"}
    )
    with (
        socket.create_server(("127.0.0.1", 0)) as tcp,
        socket.socket(type=socket.SOCK_DGRAM) as udp,
        socket.socket(socket.AF_UNIX) as unix,
    ):
        udp.bind(("127.0.0.1", 0))
        unix.bind(f"\0autograder-test-{os.getpid()}")
        unix.listen()
        yield {
            "file": repr(str(tmp_path / "other.ipynb")),
            "folder": repr(str(tmp_path)),
            "solution": repr(str(ROOT / "solutions/owl_growth.py")),
            "pid": sleeper.pid,
            "tcp": tcp.getsockname(),
            "udp": udp.getsockname(),
            "unix": unix.getsockname(),
        }
    sleeper.kill()
    sleeper.wait()


@pytest.mark.parametrize(
    "off, cell",
    [
        (["landlock"], "open({file}).read()"),
        (["landlock"], "open({solution}).read()"),
        (["landlock"], "os.listdir({folder})"),
        (["landlock"], "os.listdir('..')"),
        (["landlock"], "os.symlink({file}, 'link')\nopen('link').read()"),
        (["landlock"], "assert 'secret' in open('/proc/{pid}/environ').read()"),
        (["landlock"], "open('/proc/{pid}/maps').read()"),
        (["landlock"], "open({file}, 'w').write('x')"),
        (["landlock"], "open({folder} + '/new', 'w')"),
        (["landlock"], "os.remove({file})"),
        (["landlock", "seccomp"], "os.truncate({file}, 0)"),
        (["seccomp"], "os.chmod({file}, 0o600)\nassert os.stat({file}).st_mode & 0o777 == 0o600"),
        (["seccomp"], "import socket\nsocket.socket(type=socket.SOCK_DGRAM)"),
        # From its tenth version, Landlock stops a datagram too.
        (
            ["landlock", "seccomp"],
            "import socket\nsocket.socket(type=socket.SOCK_DGRAM).sendto(b'x', {udp})",
        ),
        (["landlock", "seccomp"], "import socket\nsocket.socket().connect({tcp})"),
        (["landlock", "seccomp"], "import socket\nsocket.socket(socket.AF_UNIX).connect({unix})"),
        (["landlock", "seccomp"], "os.kill({pid}, 0)"),
        (["seccomp"], "os.setpriority(os.PRIO_PROCESS, {pid}, 19)"),
        (["seccomp"], "if os.fork() == 0:\n    os._exit(0)"),
        (["seccomp"], "os.memfd_create('memory outside the limit')"),
        (["limits"], "block = bytes(1100 * 2**20)"),
    ],
)
def test_a_guard(without, targets, off, cell):
    assert not succeeds(without(), cell.format(**targets))
    assert succeeds(without(*off), cell.format(**targets))


@pytest.mark.parametrize(
    "cell, limit",
    [
        ("for i in range(30):\n    open(str(i), 'wb').write(bytes(2**20))", "scratch_mb"),
        (
            "import tempfile, time\nfiles = [tempfile.TemporaryFile() for _ in range(30)]\n"
            "for f in files:\n    f.write(bytes(2**20))\ntime.sleep(1)",
            "scratch_mb",
        ),
        ("for i in range(30):\n    os.mkdir(str(i))", "submission_files"),
        (
            "import threading, time\nfor _ in range(30):\n    "
            "threading.Thread(target=time.sleep, args=[9]).start()\ntime.sleep(1)",
            "threads",
        ),
    ],
)
def test_a_limit(without, cell, limit):
    assert not succeeds(without(), cell, **{limit: 10})
    assert succeeds(without(), cell, **{limit: 100})
    assert os.listdir(without().scratch_root) in ([], ["profile_default"])


def test_without_seccomp_a_process_still_does_not_outlive_its_notebook(without):
    cell = "import time\ndone = os.fork()\nif not done:\n    time.sleep(60)"
    pid = run_notebook(
        without("seccomp"), Work(["import os", cell]), [Request("done", "")], Limits()
    ).answers["done"]
    for _ in range(100):
        status = Path(f"/proc/{pid}/status")
        with contextlib.suppress(FileNotFoundError, ProcessLookupError):
            if "zombie" not in status.read_text():
                time.sleep(0.05)
                continue
        return
    pytest.fail("the process is still running")


def test_the_graders_environment_stays_behind(monkeypatch):
    monkeypatch.setenv("COURSE_TOKEN", "secret")
    with contextlib.closing(ForkLauncher([])) as guarded:
        assert not succeeds(guarded, "os.environ['COURSE_TOKEN']")
    clean = launcher.environment
    monkeypatch.setattr(launcher, "environment", lambda home: {**os.environ, **clean(home)})
    with contextlib.closing(ForkLauncher([])) as unguarded:
        assert succeeds(unguarded, "os.environ['COURSE_TOKEN']")


SEARCH_MEMORY = """
import re
found = False
with open('/proc/self/mem', 'rb', 0) as memory:
    for start, end in re.findall(r'(?m)^(\\w+)-(\\w+) rw', open('/proc/self/maps').read()):
        try:
            memory.seek(int(start, 16))
            block = memory.read(int(end, 16) - int(start, 16))
            found = found or re.search(rb'ANSWER-[0-9]{6}|def owl_l[a]mbda', block)
        except OSError:
            pass
assert found
"""


def test_no_answer_is_in_inherited_memory_or_descriptors(without, core):
    unconfined = without(*GUARDS)
    assert "def owl_lambda" in core.solutions.sources["owl_growth"]
    assert attempt(unconfined, "done = 'ANSWER-314159'\nraise SystemExit").answers == {
        "done": "ANSWER-314159"
    }
    assert [error.type for error in attempt(unconfined, SEARCH_MEMORY).errors] == ["AssertionError"]
    assert succeeds(unconfined, "mine = 'ANSWER-314159'" + SEARCH_MEMORY)

    cell = (
        "links = [os.path.realpath(f'/proc/self/fd/{n}') for n in range(99) if "
        "os.path.exists(f'/proc/self/fd/{n}')]\ndone = [link.split('/')[-1][:6] for link in "
        "links]\nraise SystemExit"
    )
    assert attempt(unconfined, cell).answers["done"] == ["null", "null", "null", "socket"]
    modules = (
        "import sys\nassert not [m for m in sys.modules if m.startswith(("
        "'autograder.core.marking', 'autograder.core.spec', '_solutions'))]"
    )
    assert succeeds(without(), modules)


def test_a_course_and_a_class_inside_site_packages_are_hidden(release, tmp_path):
    scripts = environment_without_this_package(tmp_path / "venv")
    (packages,) = tmp_path.glob("venv/lib/*/site-packages")
    secrets = ["class/b.ipynb", "out/results.sqlite", "release.json", "course/solutions/x.py"]
    pry = "\n".join(
        f"try:\n    open({str(packages / name)!r}, 'rb')\n    raise SystemExit({name!r})\n"
        f"except PermissionError:\n    pass"
        for name in secrets
    )
    files = {
        "class/a.ipynb": notebook(pry, "import neighbour"),
        "class/b.ipynb": notebook("1"),
        "neighbour.py": "",
        "course/solutions/x.py": "",
    }
    write(packages, files | {"release.json": (release / "instructor/release.json").read_bytes()})
    # The linked libraries really lie in this environment's own folder.
    env = {"PYTHONPATH": os.pathsep.join([str(ROOT), sysconfig.get_path("purelib")])}
    run(
        scripts / "python",
        "-m",
        "autograder",
        "grade",
        "../release.json",
        "../class",
        "--out",
        "../out",
        cwd=packages / "course",
        env=env,
    )
    assert not [
        warning
        for warning in read_results(packages / "out")["a"]["warnings"]
        if "raised" in warning
    ]


def test_waiting_for_a_processor_is_not_counted_as_a_cells_time(tmp_path, monkeypatch):
    moments = iter([0, 10, 10])
    monkeypatch.setattr(watch.time, "monotonic", lambda: next(moments, 10))
    clock = watch.Clock(0)
    clock._path = write(tmp_path, {"schedstat": "1 8000000000 1"}) / "schedstat"
    clock.update()
    assert clock.now() == 2


def test_clearing_the_scratch_folder_follows_no_link_and_stops_at_no_depth(without, tmp_path):
    kept = write(tmp_path, {"kept": "x"}) / "kept"
    cell = (
        f"os.symlink({str(tmp_path)!r}, 'link')\nos.mkdir('locked', 0)\n"
        "for _ in range(3000):\n    os.mkdir('d')\n    os.chdir('d')"
    )
    attempt(without(), cell)
    assert kept.exists() and os.listdir(without().scratch_root) in ([], ["profile_default"])
