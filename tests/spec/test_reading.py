import re
from fractions import Fraction

import pytest

from autograder.core.errors import UsageError
from autograder.core.values import as_python
from autograder.course.loading import Course
from tests.support import cli, write

SPEC = """\
title: Café
prompt: Double it.
given:
  amount: {value: 7/6}
parts:
  - name: twice
    kind: number
    prompt: What is it?
    points: 1/2
    tolerance: {relative: 1e-3}
  - name: is_small
    kind: choice
    prompt: Is it below 1?
    choices: [yes, no]
"""
SOLUTION = "def twice(amount):\n    return 2 * amount\n\ndef is_small(twice):\n    return 'no'\n"


def load(folder, spec=SPEC, solution=SOLUTION):
    write(folder, {"assignments/double.yaml": spec, "solutions/double.py": solution})
    return Course(folder).assignment("double")


def test_yamls_traps_give_what_the_author_meant(tmp_path):
    exercise = load(tmp_path).exercises[0]
    assert as_python(exercise.given["amount"].value) == Fraction(7, 6)
    assert exercise.parts[0].tolerance.relative == 0.001
    assert exercise.parts[0].points == 0.5
    assert exercise.parts[1].choices == ["yes", "no"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_a_spec_saved_on_windows(tmp_path, encoding):
    assignment = load(
        tmp_path, SPEC.replace("\n", "\r\n").encode(encoding), SOLUTION.encode(encoding)
    )
    assert assignment.title == "Café"


@pytest.mark.parametrize(
    "old, new, message",
    [
        ("tolerance:", "tolerence:", "line 10: unknown key 'tolerence'. Did you mean 'tolerance'?"),
        ("relative", "relativ", "line 10: unknown key 'relativ'. Did you mean 'relative'?"),
        ("title:", "titel:", "line 1: unknown key 'titel'. Did you mean 'title'?"),
        ("    points: 1/2", "    points: 1\n    points: 2", "line 10: 'points' is also on line 9"),
        ("kind: number", "kind: numbr", "line 7: unknown kind 'numbr'. Did you mean 'number'?"),
        ("points: 1/2", "points: -1", "line 9: 'points' should be greater than or equal to 0"),
        ("{relative: 1e-3}", "0.001", "line 10: 'tolerance' needs keys of its own"),
        ("    prompt: What is it?\n", "", "line 6: 'prompt' is missing"),
        ("    choices: [yes, no]\n", "", "line 11: a choice part needs 'choices'"),
        ("points: 1/2", "choices: [a]", "line 9: a number part has no 'choices'"),
        ("points: 1/2", "follows: [is_small]", "line 9: 'follows' cannot name 'is_small'"),
        ("name: is_small", "name: twice", "line 11: double.yaml already uses the name 'twice'"),
        ("name: twice", "name: two times", "line 6: 'two times' is not a Python name"),
        ("Double it.", "Note: double it.", "line 2: mapping values are not allowed"),
        ("Double it.", r'"$\frac12$"', "line 2: double quotes turn a backslash into an escape"),
        ("title:", "format: 2\ntitle:", "line 1: this version reads format 1"),
    ],
)
def test_a_broken_spec_is_refused_with_its_line_and_remedy(tmp_path, old, new, message):
    with pytest.raises(UsageError, match=re.escape(f"double.yaml, {message}")):
        load(tmp_path, SPEC.replace(old, new))


@pytest.mark.parametrize(
    "old, new, message",
    [
        ("2 * amount", "amount / 0", "double.py, line 2: ZeroDivisionError"),
        ("2 * amount", "2 *", "double.py, line 2: invalid syntax"),
        ("(amount)", "(amont)", "takes 'amont'.*Did you mean 'amount'"),
        ("def twice", "def twise", "function 'twice' that is not here. Did you mean 'twise'"),
        ("'no'", "'perhaps'", "'is_small' does not give a choice"),
    ],
)
def test_a_broken_solution_is_refused(tmp_path, old, new, message):
    with pytest.raises(UsageError, match=message):
        load(tmp_path, solution=SOLUTION.replace(old, new))


def test_the_command_exits_2_with_one_message_and_writes_nothing(tmp_path):
    write(tmp_path, {"assignments/double.yaml": SPEC.replace("kind:", "knd:")})
    done = cli("generate", "double", "--out", "release", cwd=tmp_path, status=2)
    assert done.stderr.count("\n") == 1 and "double.yaml, line 7" in done.stderr
    assert not (tmp_path / "release").exists()


def test_one_stray_byte_does_not_garble_the_rest(tmp_path):
    spec = SPEC.replace("Double it.", "Décidé.").encode() + b"# \xff"
    assert load(tmp_path, spec).title == "Café"
