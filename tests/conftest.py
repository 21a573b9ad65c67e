import contextlib
import functools
import os

import pytest
from hypothesis import HealthCheck, settings

from autograder.core.limits import Limits
from autograder.course.loading import Course
from autograder.grading.pipeline import Grading
from autograder.running.runner import Runner
from autograder.submissions.discovery import discover
from examples.synthetic import WITH_NUMPY, fill
from tests.environments import environment_without_this_package
from tests.small_course import Course as SmallCourse
from tests.support import EXAMPLES, ROOT, cli, read_results, write
from tests.warm.starting import warm_python

os.environ["OPENPYXL_LXML"] = "False"  # Only the tests of LTI bring lxml; a user has none.
os.environ["MPLBACKEND"] = "agg"
os.environ["OPENBLAS_NUM_THREADS"] = "1"
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=100,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Mark what slow.txt lists. It goes first, so that no worker is left alone with a long file."""
    slow = [ROOT / "tests" / name for name in (ROOT / "tests/slow.txt").read_text().split()]
    assert [path for path in slow if not path.exists()] == []
    for item in items:
        if not {item.path, item.path.parent}.isdisjoint(slow):
            item.add_marker("slow")
    items.sort(key=lambda item: not item.get_closest_marker("slow"))


@pytest.fixture(scope="session", autouse=True)
def usual_environment():
    """Commands are forked only in the environment that there was at this moment."""
    warm_python()
    return dict(os.environ)


@pytest.fixture(autouse=True)
def _restore_environment(usual_environment):
    """A library that sets a variable as it loads would make every later command start cold."""
    yield
    for name in os.environ.keys() - usual_environment.keys() - {"PYTEST_CURRENT_TEST"}:
        del os.environ[name]


@pytest.fixture(scope="session")
def course():
    return Course(ROOT)


@pytest.fixture(scope="session")
def key_of(course):
    @functools.cache
    def key(exercise):
        assignment = course.assignment(exercise)
        return assignment.key(assignment.exercises[0])

    return key


@pytest.fixture(scope="session")
def core(course):
    return course.assignment("core")


@pytest.fixture(scope="session")
def release(tmp_path_factory):
    folder = tmp_path_factory.mktemp("release")
    cli("generate", "core", "--out", folder)
    return folder


@pytest.fixture(scope="session")
def handout(release):
    return (release / "student" / "core.ipynb").read_text(encoding="utf-8")


@pytest.fixture(scope="session")
def correct(handout):
    return fill(handout, WITH_NUMPY)


@pytest.fixture(scope="session")
def graded_examples(release, tmp_path_factory):
    out = tmp_path_factory.mktemp("examples")
    cli("grade", release, EXAMPLES, "--out", out)
    return out


@pytest.fixture(scope="session")
def example_results(graded_examples):
    return read_results(graded_examples)


@pytest.fixture(scope="session")
def runner():
    with contextlib.closing(Runner()) as shared:
        yield shared


@pytest.fixture
def grade(core, runner, tmp_path):
    """Grade these files as a class, in this process, with a fork server that tests share."""

    def grade_files(files, assignment=core, **limits):
        folder = write(tmp_path / f"class{len(os.listdir(tmp_path))}", files)
        found = discover([folder], assignment.name, Limits(**limits))
        results = Grading(assignment, runner, Limits(**limits), jobs=2).results(found.submissions)
        return {result.student: result.model_dump() for result in results}

    return grade_files


@pytest.fixture
def small(tmp_path):
    return SmallCourse(tmp_path)


@pytest.fixture(scope="session")
def student_environment(tmp_path_factory):
    """Otter and the scientific libraries, without this package or those that only it needs."""
    ours = ["landlock", "seccomp", "latex2mathml"]
    return environment_without_this_package(tmp_path_factory.mktemp("student") / "venv", ours)


@pytest.fixture
def page():
    from tests.browser import quiet_page

    with quiet_page() as opened:
        yield opened
