"""What is typeset has the value of what was given, for someone who sees only the page."""

import cmath
import random
import re
from xml.etree import ElementTree

import numpy as np
import pytest
import sympy as sp

from autograder.core.answers.trees import to_tree
from autograder.core.limits import DEFAULT_LIMITS
from autograder.core.marking import latex
from autograder.reports.markup import markdown, typeset

t, x = sp.symbols("t x")
AT = {"t": 2, "x": 3}  # whole, so that a negative base has a plain power
NUMBERS = [7, 2, -3, 7.0, 1.5, -0.5, 0.25, 2.5e-7, -4e-9, 3e20]
NUMBERS += [sp.Rational(3, 2), sp.Rational(-2, 7), sp.Rational(1, 3)]


def seen(element):
    """As Python. Digits that touch run together, and a fraction after a number is a mixed one."""
    inside = [seen(child) for child in element]
    if element.tag == "mfrac":
        is_plain = all(part.isdigit() for part in inside)
        return f"{'§' * is_plain}(({inside[0]})/({inside[1]}))"
    if element.tag == "msup":
        return f"{inside[0]}**({inside[1]})"
    if element.tag == "msqrt":
        return f"(({''.join(inside)})**0.5)"
    return (element.text or "") + "".join(inside)


def read(html):
    text = "".join(seen(ElementTree.fromstring(m)) for m in re.findall("<math.*?</math>", html))
    text = text.translate(str.maketrans("−·×", "-**"))
    text = re.sub(r"(?<=\d)§", "+", text).replace("§", "")
    return eval(re.sub(r"(?<=[\d)tx])(?=[(tx])|(?<=[)tx])(?=\d)", "*", text), dict(AT))


def drawn(source):
    def term():
        exponents = [t, x, -t, t + 1]
        powers = [sp.sympify(source.choice(NUMBERS)) ** source.choice(exponents) for _ in "ab"]
        factors = [*powers, x, x + source.choice(NUMBERS[:7]), sp.sqrt(2)]
        return source.choice(NUMBERS) * sp.Mul(*source.sample(factors, source.randint(1, 3)))

    return sp.Add(*(term() for _ in range(source.randint(1, 3))))


def ours(expression):
    return typeset(latex.formula(to_tree(expression, 1000, DEFAULT_LIMITS)))


def sympys(expression):
    return markdown(expression._repr_latex_())


@pytest.mark.parametrize("shown", [ours, sympys])
def test_a_formula_reads_as_its_value(shown):
    source = random.Random(24)
    for expression in [7 * 1.5**t, 7.0 * 1.5**t, *(drawn(source) for _ in range(300))]:
        terms = [complex(term.subs(AT)) for term in sp.Add.make_args(expression)]
        slack = 1e-5 * sum(map(abs, terms))  # Seven digits are shown.
        assert cmath.isclose(read(shown(expression)), sum(terms), abs_tol=slack), expression


def test_the_reader_is_misled_as_a_person_would_be():
    assert read(typeset(r"7\,{1.5}^{t}")) == 71.5**2
    assert read(typeset(r"2\,\frac{1}{2}")) == 2.5


def test_a_whole_number_times_a_fraction_is_no_mixed_number():
    assert read(ours(sp.Mul(2, sp.Rational(1, 2), evaluate=False))) == 1


def test_a_long_row_stands_as_a_column_and_loses_no_entry():
    shown = latex.array(np.array([complex(k + 0.123456, 0.654321) for k in range(6)]), 13)
    assert shown.count(r"\\") == 5 and "dots" not in shown
