"""Tables are read by their headers, and nothing is left out or guessed in silence."""

import re
import shutil
import warnings

import pytest

from autograder.core.errors import InputWarning, UsageError
from autograder.course.data_files import DataFolder
from autograder.course.loading import Course
from tests.support import ROOT, cli, read_results, write

LIFE = [[0, 0.45], [0.3, 0.65], [0.9, 0.5]]
MATRIX = [[0, 1, 2], [0.5, 0, 0], [0, 0.25, 0.75]]


def said(function, *arguments):
    """What it returns, and its one warning if it has one."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        value = function(*arguments)
    messages = [str(w.message) for w in caught if w.category is InputWarning]
    assert len(messages) <= 1
    return value, "".join(messages)


@pytest.fixture
def population(tmp_path):
    shutil.copytree(ROOT / "solutions", tmp_path / "solutions")
    spec = (ROOT / "assignments/own_population.yaml").read_bytes()

    def read(table):
        files = {"own_population.yaml": spec, "data/population.csv": table.replace("/", "\n")}
        write(tmp_path / "assignments", files)
        assignment, warning = said(Course(tmp_path).assignment, "own_population")
        return assignment.exercises[0].given["population_table"].value, warning

    return read


@pytest.mark.parametrize(
    "table, value, warning",
    [
        ("age,survival,fertility/0,.45,0/1,.65,.3/2,.5,.9", LIFE, ""),
        ("age,fertility,survival/2,.9,.5/0,0,.45/1,.3,.65", LIFE, ""),
        ("Survival rate;Fecundity;Age class/0,5;0,9;10+/0,65;0,3;5-9/0,45;0;0-4", LIFE, ""),
        ("Our voles/x,p_x,m(x)/2,50%,.9/1,65%,.3/0,45%,0", LIFE, ""),
        ("survival,fertility/.45,0/.65,.3/.5,.9", LIFE, ""),
        (
            "age,s,f,notes/years,share,daughters,/0,.45,0,a; b/1,.65,.3,/2,.5,.9,2019/From: us",
            LIFE,
            "'years, share, daughters' and 'From: us'.* without the column 'notes'",
        ),
        ("age,count,f,s/1,9,.3,.65/0,20,0,.45/2,4,.9,.5", LIFE, "without the column 'count'"),
        ("stage,s,f/young,.45,0/adult,.65,.3/old,.5,.9", LIFE, "'young', is taken for the young"),
        ("notes,age,f,s/,years,,/,0,0,.45/wet,1,.3,.65/,2,.9,.5", LIFE, "the row 'years'"),
        ("Age (years),Survival to next age,Births/0,.45,0/1,.65,.3/2,.5,.9", LIFE, ""),
        ("0,.45/.3,.65/.9,.5", LIFE, "no header"),
        (",s,m,l/s,0,1,2/m,.5,0,0/l,0,.25,.75", MATRIX, ""),
        (",c,a,b/a,2,0,1/b,0,.5,0/c,.75,0,.25", MATRIX, ""),
        ("stage,1,2,3/1,0,1,2/2,.5,0,0/3,0,.25,.75", MATRIX, ""),
        ("0,1,2/.5,0,0/0,.25,.75", MATRIX, ""),
        ("a,b,c/0,1,2/.5,0,0/0,.25,.75", MATRIX, "read as a stage matrix"),
    ],
)
def test_a_population_is_read_by_its_header(population, table, value, warning):
    found, text = population(table)
    assert found == value and bool(text) == bool(warning) and re.search(warning, text)


@pytest.mark.parametrize(
    "table, message",
    [
        ("age,fertility,lx/0,0,1/1,.3,.45/2,.9,.3", "no columns of survival"),
        ("age,fertility,survival (lx)/0,0,1/1,.3,.45", "no columns of survival"),
        ("age,mortality,fertility/0,.5,0/1,.3,.45", "no columns of survival"),
        ("Alter,Geburten,Überleben/0,0,.45/1,.3,.65/2,.9,.5", "is not understood"),
        ("age,f,s/0,0,.45/1,.3,.65/3,.9,.5", "equal steps"),
        ("age,f,s/0,0,.45/0,.3,.65", "equal steps"),
        ("age,f,s/0,-,-/1,.3,.65/2,.9,.5", "Row 1 .* has '-'"),
        ("age,f,s/0,0,45/1,.3,65", "Write 45% or 0.45"),
        ("age,f,s/years,per 1000,share/0,0,.45/1,300,.65", "is scaled"),
        ("age,f,s/0,0,.45/1,.3,.65/Total,.3,1", "no age group"),
    ],
)
def test_a_population_that_is_not_understood_is_refused(population, table, message):
    with pytest.raises(UsageError, match=rf"yaml, line \d+: 'population.csv' .*{message}"):
        population(table)


def test_the_handout_holds_the_table_as_it_was_understood(population, tmp_path):
    population("age,survival,fertility,notes/3,.5,.8,old/2,.7,.9,/1,.65,.3,/0,.45,0,")
    key = cli("key", "own_population", cwd=tmp_path)
    assert "population_lambda = 0.9196" in key.stdout and key.stderr.count("\n") == 1
    cli("generate", "own_population", "--out", "r", cwd=tmp_path)
    cli("grade", "r", "r/instructor/own_population-solution.ipynb", "--out", "out", cwd=tmp_path)
    (result,) = read_results(tmp_path / "out").values()
    assert (result["score"], result["warnings"]) == (7, [])


@pytest.mark.parametrize(
    "table, column, value, warning",
    [
        ("x,y/.5,2/1.5,4", "", [[0.5, 2], [1.5, 4]], ""),
        ("x,y/0,2/1,4", "", [[0, 2], [1, 4]], "'x' is read as data"),
        ("x,y/0,2/1,4", "y, x", [[2, 0], [4, 1]], ""),
        ("year,n/2001,2/2002,4", "", [2, 4], "without 'year'"),
        ("t,d,notes/s,m,/5,2,windy/7,4,", "", [[5, 2], [7, 4]], "the row 's, m'"),
        ("t,d/s,m/5,2/7,4", "d", [2, 4], "the row 's, m'"),
        ("d,why/2,windy/4,calm", "", [2, 4], "without 'why'"),
        ("Trial one/d/(m)/2/4", "", [2, 4], "the row '(m)'"),
    ],
)
def test_a_given_table_loses_nothing_in_silence(tmp_path, table, column, value, warning):
    folder = DataFolder(write(tmp_path, {"t.csv": table.replace("/", "\n")}))
    found, text = said(folder.numbers, "t.csv", column)
    assert found == value and bool(text) == bool(warning) and warning in text


def quoted(folder, given, solution):
    spec = f"title: T\nprompt: P\ngiven:\n  w: {{value: '01'}}\n  p: {given}\n"
    spec += "parts: [{name: q, kind: number, prompt: Q}]\n"
    write(folder, {"assignments/e.yaml": spec, "solutions/e.py": f"def q{solution}\n"})
    assignment, warning = said(Course(folder).assignment, "e")
    return assignment.answers()["q"], warning


@pytest.mark.parametrize(
    "given, body",
    [
        ('{value: "0.2"}', "len(w) - p"),
        ('{value: [1, "0.2"]}', "sum(p)"),
        ('{value: "0.2", vary: {min: 0, max: 1, step: 0.1}}', "p"),
    ],
)
def test_a_quoted_number_is_the_specs_fault(tmp_path, given, body):
    with pytest.raises(UsageError, match=r'e.yaml, line 5: "0.2" is in quotes.*Remove the quotes'):
        quoted(tmp_path, given, f"(w, p): return {body}")


def test_text_that_is_meant_still_works(tmp_path):
    assert quoted(tmp_path, '{value: "0110"}', "(p): return int(p, 2)") == (6, "")
    assert "line 5" in quoted(tmp_path, '{value: "2"}', "(p): return int(p * 2)")[1]
    assert quoted(tmp_path, '{value: "2"}', "(p: str): return int(p * 2)") == (22, "")
    with pytest.raises(UsageError, match=r"e\.py, line 1: ZeroDivisionError"):
        quoted(tmp_path, '{value: "2"}', "(p): return 1 / 0")
