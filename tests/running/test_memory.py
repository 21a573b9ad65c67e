"""A library's reserve of address space is not charged to the student."""

import sys

import pytest

from autograder.core.answers import Request
from autograder.core.limits import Limits
from autograder.running.job import Work


def test_arrow_is_told_to_use_the_systems_allocator(runner):
    cell = "import os\nv = os.environ['ARROW_DEFAULT_MEMORY_POOL']"
    assert runner.run(Work([cell]), [Request("v", "")], Limits()).answers == {"v": "system"}


@pytest.mark.skipif(sys.platform != "linux", reason="memory is limited only on Linux")
def test_a_small_table_leaves_the_rest_of_the_limit_and_no_more(runner):
    pytest.importorskip("pyarrow")
    table = "import pandas, pyarrow\npyarrow.array([1]), pandas.DataFrame({'young': [1]})"
    cells = [table, "v = len(bytes(600 * 2**20))", "bytes(1300 * 2**20)"]
    # A limit with room for the reserve, so that it would always be granted.
    run = runner.run(Work(cells), [Request("v", "")], Limits(memory_mb=1200))
    assert run.answers == {"v": 600 * 2**20} and list(run.lost) == [2] and not run.errors
