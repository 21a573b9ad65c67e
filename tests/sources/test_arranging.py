"""Finding a source's questions in what students make of the handout."""

import json
import time
from dataclasses import replace

import pytest

from autograder.core.limits import Limits
from autograder.similarity.fingerprints import Fingerprinter
from autograder.sources.arranging import arrange, as_blank, as_solution
from autograder.sources.arranging_otter import seeded
from autograder.sources.assignment import as_assignment
from autograder.sources.layout import layout_of
from autograder.sources.model import Source, SourceCell
from autograder.sources.reading import read_source
from autograder.submissions.notebooks import Cell, Notebook, parse_notebook
from tests.sources.nbgrader_sources import SHEET, answer, graded, saved, solution


@pytest.fixture
def layout(tmp_path):
    return layout_of(read_source(saved(tmp_path, SHEET)))


@pytest.fixture(params=["with ids", "stripped"])
def solved(request, layout):
    cells = as_solution(layout).cells
    return cells if request.param == "with ids" else [Cell(c.source, c.is_code) for c in cells]


def test_the_solution(layout, solved):
    found = arrange(layout, Notebook(solved))
    assert found.own_cells == {"double": [1], "total": [3], "mean": [5], "why": []}
    assert found.sources[2::2] == ["", "import math\nsize = 3", ""]
    assert found.stands == {"t_double": 2, "t_total": 3, "t_mean": 6}
    assert found.written["why"].text == "Because it grows."
    assert not found.untouched and not found.notes


def test_the_blank(tmp_path, layout):
    handout = json.dumps(read_source(saved(tmp_path, SHEET)).handout)
    for blank in (as_blank(layout), parse_notebook(handout, Limits()), Notebook([])):
        found = arrange(layout, blank)
        assert found.untouched == {"double", "total", "mean", "why"}
        assert found.written["why"].text == "" and len(found.stands) == 3


def test_locked_cells_are_the_releases(layout, solved):
    expected = arrange(layout, Notebook(solved))
    solved[1] = replace(solved[1], source="counts = [1]")
    solved[4] = replace(solved[4], source="assert double(1) == 3")
    del solved[7]
    found = arrange(layout, Notebook(solved))
    assert (found.sources, found.stands) == (expected.sources, expected.stands)
    assert len(found.notes) == 2


def test_cells_that_are_split_copied_and_added(layout, solved):
    solved.append(Cell("And it breeds.", False))
    solved[6:7] = [replace(solved[6], source="n = sum(counts)"), Cell("total = n", True)]
    solved[4:5] = [solved[4], solved[4]]
    found = arrange(layout, Notebook(solved))
    assert found.own_cells["total"] == [4, 5] and found.sources[2:4] == ["", ""]
    assert found.written["why"].outside == "And it breeds."


def test_an_answer_typed_over_a_copy_of_a_test_runs(layout, solved):
    solved.insert(6, replace(solved[4], source="extra = 1"))
    found = arrange(layout, Notebook(solved))
    assert found.sources[3] == "extra = 1" and found.stands["t_double"] == 2


def test_a_moved_question(layout, solved):
    found = arrange(layout, Notebook(solved[:2] + solved[5:] + solved[2:5]))
    assert found.own_cells["double"] == [5] and found.stands["t_double"] == 6


def test_all_in_one_new_cell(layout):
    work = "def double(x):\n    return x + x\ntotal = sum(counts)"
    found = arrange(layout, Notebook([Cell(work, True)]))
    place = found.sources.index(work)
    assert found.sources.index("counts = [2, 4, 9]") < place <= found.stands["t_double"]
    assert not found.untouched & {"double", "total"}


def test_a_huge_notebook(layout):
    cells = [Cell(f"assert double({n}) == {n}\n" * 5, True) for n in range(9000)]
    start = time.process_time()
    arrange(layout, Notebook(cells))
    assert time.process_time() - start < 20


def test_otters_checks_and_seeds():
    cells = [
        SourceCell(1, True, "solution", "x = 1", "x = ...", "q1"),
        SourceCell(2, True, "test", "assert x", None, "q1", "q1"),
        SourceCell(3, True, "test", "", 'grader.check("q1")', "q1", "q1"),
        SourceCell(4, True, "solution", "y = 2", "y = ...", "q2"),
        SourceCell(5, True, "test", "assert y", None, "q2", "q2"),
        SourceCell(6, True, "given", "print(y)", "print(y)"),
    ]
    layout = layout_of(Source("hw", "otter", "", cells, [], {}, seed=4, seed_variable="s"))
    texts = ["x = ...", "x = 1\ngrader.check('q1')", "y = ...", "print(y)"]
    found = arrange(layout, Notebook([Cell(text, True) for text in texts]))
    assert found.stands == {"q1": 1, "q2": 2} and found.untouched == {"q2"}
    assert found.sources[1] == "s = 4; x = 1"


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("def f(): pass\nf()", "def f(): pass\ns = 4; f()"),
        ("# loop\nfor i in []: pass", "s = 4  # loop\nfor i in []: pass"),
        ("if s: pass", "s = 4\nif s: pass"),
        ("%%time\nx", "%%time\nx"),
    ],
)
def test_a_seed_keeps_the_line_numbers_where_it_can(source, expected):
    assert seeded(source, 4, "s") == expected


def test_the_handouts_code_is_no_evidence_of_copying(tmp_path):
    supplied = "\n".join(f"    a{n} = [k * x for k in range({n}) if k % 2]" for n in range(9))
    cells = [answer("f", f"def f(x):\n{supplied}\n" + solution("return x * a1", "    "))]
    assignment = as_assignment(read_source(saved(tmp_path, [*cells, graded("t", 1, "assert f")])))
    own_lines = Fingerprinter(assignment).own_lines
    assert own_lines(as_blank(assignment.source)) == []
    assert own_lines(as_solution(assignment.source)) == ["    return x * a1"]
