import pytest

from autograder.submissions.names import bound_by, needed_by


@pytest.mark.parametrize(
    ("code", "needed", "bound"),
    [
        ("y = x\nx = 1\nz = y", "x", "x y z"),
        ("n += 1", "n", "n"),
        ("for i, j in pairs:\n    k = i\n    A = A @ k", "pairs A", "i j k A"),
        ("s = [x * c for x in xs]", "c xs", "s"),
        ("def f(a, b=d):\n    t = a\n    return f(t) + g", "d g", "f"),
        ("with m as h:\n    h.go()", "m", "h"),
        ("try:\n    f()\nexcept E as e:\n    assert e", "f E", ""),
        ("import a.b\nfrom c import *\na.b(v)", "v", "a *"),
        ("not python (", "", ""),
    ],
)
def test_what_code_needs_and_binds(code, needed, bound):
    assert needed_by(code) == set(needed.split())
    assert bound_by(code) == set(bound.split())
