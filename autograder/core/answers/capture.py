"""Turn a Python value into plain data. This runs in the student's process."""

import collections
import contextlib
import functools
import inspect
import math
import numbers
import re
import sys
from collections.abc import Callable, Iterable, KeysView, Mapping, Sized, ValuesView
from decimal import Decimal
from typing import Any

import numpy as np

from ..limits import DEFAULT_LIMITS, Limits
from ..values import as_python
from . import LONGEST_TEXT, Form, Plain, Request, figures
from .trees import to_tree

# To write one of these is to state the question. A sum or a product may well be the answer.
_OPERATIONS = ("Derivative", "Determinant", "Integral", "Limit")
# Sparse arrays come first, because their `__array__` refuses or wraps them whole.
_TO_ARRAY = ("toarray", "todense", "to_numpy", "__array__", "tolist")
_POLYNOMIALS = ("Polynomial", "Chebyshev", "Legendre", "Laguerre", "Hermite", "HermiteE")
# How Python says that a list is no array, and NumPy that an array is no list.
_BLAMES_LISTS = re.compile(r"(Type|Attribute)Error: .*\b(list|sequence)\b")
_BLAMES_ARRAYS = re.compile(
    r"(Type|Attribute)Error: .*\bndarray\b|ValueError: .*(truth value|broadcast|delete array)"
)
TOO_LARGE = "too large or too deeply nested"


class _TooLarge(Exception):
    pass


def capture(value: Any, request: Request, limits: Limits = DEFAULT_LIMITS) -> Plain:
    """The plain form of an answer. It does not raise: what cannot be read is described."""
    if value is None or value is Ellipsis:
        return None
    if (function := as_function(value, request)) is not None:
        calls = [_call(function, trial, request, limits) for trial in request.trials or ()]
        return None if _is_stub(function, calls) else {"calls": calls}
    return _encode(value, request, limits)


def _is_stub(function: Callable[..., Any], calls: list[Plain]) -> bool:
    """It only raises NotImplementedError, as in the templates of other tools."""
    names = function.__code__.co_names if inspect.isfunction(function) else ()
    return names == ("NotImplementedError",) and all(
        isinstance(call, dict) and "raised" in call for call in calls
    )


def as_function(value: Any, request: Request) -> Callable[..., Any] | None:
    """What is put to the request's trials. A formula in one symbol is a function of it."""
    if request.trials is None:
        return None
    if callable(value):
        return value
    takes_one = request.form == "numeric" and all(len(trial) == 1 for trial in request.trials)
    if takes_one and _is_from(value, "sympy", "Expr") and len(value.free_symbols) == 1:
        return functools.partial(value.subs, *value.free_symbols)
    return None


def _encode(value: Any, request: Request, limits: Limits) -> Plain:
    try:
        encoder = _Encoder(request.form, limits, request.is_key)
        if request.form == "figure" and (figure := figures.find_figure(value)):
            drawn, grids = list(figures.curves(figure)), list(figures.grids(figure))
            encoder.spend(sum(2 * len(x) + 4 for x, _, _ in drawn))
            encoder.spend(sum(len(x) * len(y) for x, y, _, _ in grids))
            has_picture = request.with_picture and request.trials is None
            return {"figure": (figures.picture(figure) if has_picture else "", drawn, grids)}
        return encoder.encode(value, 0)
    except (_TooLarge, RecursionError, MemoryError):
        return {"other": f"{TOO_LARGE} (over {limits.answer_values:g} values)"}
    except Exception as error:
        return {"other": f"a {type(value).__name__} that cannot be read ({type(error).__name__})"}


def _call(
    function: Callable[..., Any], trial: list[Any], request: Request, limits: Limits
) -> Plain:
    def outcome(arguments: list[Any]) -> "Plain | BaseException":
        call = functools.partial(function, *arguments)
        try:
            value = figures.drawn_by(call) if request.form == "figure" else call()
            return _encode(value, request, limits)
        except (Exception, SystemExit) as error:
            return error

    # A function written for arrays is as right as one written for lists.
    def with_arrays(otherwise: "Plain | BaseException") -> "Plain | BaseException":
        try:
            arrays = [np.array(a) if isinstance(a, list) else a for a in as_python(trial)]
        except ValueError:  # Rows of unequal length make no array.
            return otherwise
        return outcome(arrays)

    first = outcome(as_python(trial))
    if isinstance(first, BaseException):
        second = with_arrays(first)
        if not isinstance(second, BaseException):
            return second
        error = _own_error(first, second)
        return {"raised": f"{type(error).__name__}: {error}"[:LONGEST_TEXT]}
    # `2 * v + w` joins lists end to end, and raises nothing.
    sizes = [len(argument) for argument in trial if isinstance(argument, list)]
    if sizes and isinstance(first, list) and len(first) > max(sizes):
        second = with_arrays(first)
        if isinstance(second, BaseException):
            return first
        if not isinstance(second, list) or len(second) != len(first):
            return {"either": [first, second]}
    return first


def _own_error(with_lists: BaseException, with_arrays: BaseException) -> BaseException:
    """Of a function's two errors, the one that is not just due to the wrong sort of argument."""
    blames_lists = _BLAMES_LISTS.match(f"{type(with_lists).__name__}: {with_lists}")
    blames_arrays = _BLAMES_ARRAYS.match(f"{type(with_arrays).__name__}: {with_arrays}")
    if bool(blames_lists) != bool(blames_arrays):
        return with_arrays if blames_lists else with_lists
    # The messages do not tell, so the call that got further had the arguments it was written for.
    one, other = with_lists.__traceback__, with_arrays.__traceback__
    while one and other:
        if one.tb_lasti != other.tb_lasti:
            return with_lists if one.tb_lasti > other.tb_lasti else with_arrays
        one, other = one.tb_next, other.tb_next
    return with_arrays if blames_lists and type(with_lists) is not type(with_arrays) else with_lists


def _is_from(value: Any, module: str, *names: str) -> bool:
    """isinstance for a library that is not worth importing if the student has not."""
    library = sys.modules.get(module)
    return library is not None and isinstance(value, tuple(getattr(library, n) for n in names))


def _is_labelled(index: Any) -> bool:
    """Whether a pandas index says more than the order of the values does."""
    is_in_order = index.dtype.kind in "if" and index.is_monotonic_increasing
    return len(index) > 1 and (_is_of_values(index) or not is_in_order)


def _is_of_values(index: Any) -> bool:
    """Such as the eigenvalues that `value_counts` counts."""
    return index.dtype.kind == "c" or (index.dtype.kind == "f" and bool((index % 1).any()))


def _in_natural_order(table: Any) -> Any:
    """pandas sorts labels as text, which puts "step 10" between "step 1" and "step 2"."""
    for axis, index in enumerate(table.axes):
        labels = list(index)
        split = [re.fullmatch(r"(\D*)(\d{1,9})(\D*)", x) for x in labels if isinstance(x, str)]
        found = [match for match in split if match]
        is_family = len(found) == len(labels) and len({(m[1], m[3]) for m in found}) == 1
        if is_family and labels == sorted(labels):
            table = table.take(np.argsort([int(m[2]) for m in found], kind="stable"), axis=axis)
    return table


def _unwrapped(value: Any) -> Any:
    """The values inside a styled table, or inside a solver's report of success."""
    if _is_from(value, "pandas.io.formats.style", "Styler"):
        value = value.data
    if _is_from(value, "pandas", "Series", "DataFrame"):
        return _in_natural_order(value)
    if _is_from(value, "scipy.optimize", "RootResults"):
        return np.asarray(value.root) if value.converged else value
    # The elementwise solvers' reports have no public class.
    is_elementwise = type(value).__name__ == "_RichResult" and "f_x" in value
    is_report = is_elementwise or _is_from(value, "scipy.optimize", "OptimizeResult")
    if is_report and np.all(value.get("success")):
        # A minimiser has two results, the place and the height, unless the height is 0.
        height = value.f_x if is_elementwise else value.fun
        return np.asarray(value.x) if np.allclose(height, 0, atol=1e-5) else value
    return value


def _dense(value: Any, room: float) -> Any:
    """The array or list that any library's array converts itself to; None for anything else.

    Raises _TooLarge, before converting, if it declares more than `room` entries.
    """
    kind = type(value)
    ways = [name for name in _TO_ARRAY if hasattr(kind, name)]
    # Converted, a polynomial would be bare coefficients, and a quantity would lose its unit.
    if not ways or callable(value) or isinstance(value, np.generic) or hasattr(kind, "units"):
        return None
    if (shape := getattr(value, "shape", None)) is None:
        shape = [len(value)] if isinstance(value, Sized) else []
    if math.prod(map(int, shape)) > room:
        raise _TooLarge
    for name in ways:
        # One way may refuse what the next allows, such as a copy.
        with contextlib.suppress(TypeError, ValueError, RuntimeError):
            if isinstance(dense := getattr(value, name)(), np.ndarray | list):
                return dense
    return None


def _number(value: Any) -> Plain:
    try:
        number = complex(value)
    except OverflowError:
        return math.inf
    return {"complex": [number.real, number.imag]} if number.imag else number.real


class _Encoder:
    def __init__(self, form: Form, limits: Limits, is_key: bool) -> None:
        self.form = form
        self.works_out = is_key and form != "symbolic"
        self.limits = limits
        self.room = limits.answer_values
        # A JSON level in the reply takes up to three for each level of the value.
        self.deepest = limits.nesting // 3 - 3

    def spend(self, size: int, depth: int = 0) -> None:
        self.room -= size
        if self.room < 0 or depth > self.deepest:
            raise _TooLarge

    def encode(self, value: Any, depth: int) -> Plain:
        self.spend(1, depth)
        if type(value) is float:
            return value
        if value is None or value is Ellipsis:
            return None
        if isinstance(value, bool | np.bool_):
            return bool(value)
        if isinstance(value, str):
            self.spend(min(len(value), LONGEST_TEXT) // 20)
            return str(value)[:LONGEST_TEXT]
        if isinstance(value, int | np.integer) and abs(int(value)) < 2**63:
            return int(value)
        if _is_from(value, "sympy", "MatrixBase", "NDimArray"):
            return self.array(value, depth)
        if _is_from(value, "sympy", "Basic"):
            return self.symbolic(value, depth)
        if self.form == "symbolic" and isinstance(value, numbers.Rational):
            return {"tree": [["num", f"{value.numerator}/{value.denominator}"]]}
        if isinstance(value, numbers.Complex | Decimal):
            return _number(value)
        return self.container(_unwrapped(value), depth)

    def container(self, value: Any, depth: int) -> Plain:
        if isinstance(value, np.ndarray):
            return self.array(value, depth)
        if isinstance(value, list | tuple | range | collections.deque | KeysView | ValuesView):
            return [self.encode(item, depth + 1) for item in value]
        if isinstance(value, set | frozenset):
            return {"set": [self.encode(item, depth + 1) for item in value]}
        if not depth and _is_from(value, "pandas", "Series") and _is_labelled(value.index):
            keeps = _is_of_values(value.index)
            labels = [x if keeps or _is_from(x, "sympy", "Basic") else str(x) for x in value.index]
            return self.pairs(zip(labels, value, strict=True), depth)
        if (dense := _dense(value, self.room)) is not None:
            return self.container(dense, depth)
        if isinstance(value, Mapping):  # Only now: a sparse array may be one too.
            return self.pairs(value.items(), depth)
        if _is_from(value, "numpy", "poly1d") and self.form == "symbolic":
            return self.encode(_applied_to_symbols(value, ["x"]), depth)
        if _is_from(value, "numpy.polynomial", *_POLYNOMIALS) and self.form == "symbolic":
            return self.encode(_applied_to_symbols(value, [value.symbol]), depth)
        if inspect.isfunction(value) and self.form == "symbolic":
            names = list(inspect.signature(value).parameters)
            return self.encode(_applied_to_symbols(value, names), depth)
        if inspect.ismethod(value) or inspect.isbuiltin(value):
            return {"other": "a function that is never called: it needs ( ) after its name"}
        return {"other": "a function" if callable(value) else f"a {type(value).__name__} object"}

    def pairs(self, pairs: Iterable[tuple[Any, Any]], depth: int) -> Plain:
        return {"dict": [[self.encode(side, depth + 2) for side in pair] for pair in pairs]}

    def array(self, value: Any, depth: int) -> Plain:
        if math.prod(value.shape) > self.room:
            raise _TooLarge
        if type(value) is np.ndarray and value.dtype == np.float64 and value.size:
            self.spend(
                sum(math.prod(value.shape[:n]) for n in range(value.ndim + 1)), depth + value.ndim
            )
            return value.tolist()
        return self.encode(value.tolist(), depth)

    def symbolic(self, value: Any, depth: int) -> Plain:
        import sympy

        if isinstance(value, sympy.FiniteSet):
            return self.container(set(value.args), depth)
        if isinstance(value, sympy.Tuple):
            return self.container(value.args, depth)
        if isinstance(value, sympy.MatrixExpr):
            is_product = isinstance(value, sympy.MatMul | sympy.MatPow)
            if is_product and self.form == "numeric" and not self.works_out:
                return {"unevaluated": type(value).__name__}
            return self.array(value.doit().as_explicit(), depth)
        if value is sympy.true or value is sympy.false:
            return bool(value)
        if isinstance(value, sympy.Equality):
            return {"equation": [self.encode(side, depth + 1) for side in value.args]}
        if isinstance(value, sympy.Interval | sympy.Union):
            value = value.as_relational(sympy.Symbol("t"))
        if isinstance(value, sympy.And | sympy.Or | sympy.Not | sympy.Rel):
            return self.condition(value, depth)
        if isinstance(value, sympy.Lambda):
            return self.encode(value.expr, depth)
        if isinstance(value, sympy.Poly):
            value = value.as_expr()
        if not isinstance(value, sympy.Expr):
            return {"other": f"a SymPy {type(value).__name__}, not an expression"}
        if not self.works_out:
            for undone in value.atoms(*(getattr(sympy, name) for name in _OPERATIONS)):
                return {"unevaluated": type(undone).__name__}
        size, unit = value.as_coeff_Mul()
        if self.form == "numeric" and _is_from(unit, "sympy.physics.units", "Quantity"):
            suffix = "%" if str(unit.name) == "percent" else f" {unit.name}".replace("_", " ")
            return f"{float(size)!r}{suffix}"[:LONGEST_TEXT]
        if self.form == "symbolic" or value.free_symbols:
            tree = to_tree(value, self.room, self.limits)
            self.spend(len(tree))
            return {"tree": tree}
        if value.is_Number:
            return _number(value)
        # Refining a complex root by bisection, as `evalf` would, takes many seconds.
        roots = {root: root.eval_approx(30) for root in value.atoms(sympy.CRootOf)}
        # Cardano's formula leaves real roots with an imaginary part that only `chop` clears.
        return _number(value.xreplace(roots).doit().evalf(30, chop=1e-60))

    def condition(self, value: Any, depth: int) -> Plain:
        import sympy

        name, operands = type(value).__name__.lower(), value.args
        if isinstance(value, sympy.Unequality):
            return True  # It fails only on a boundary, which is not compared.
        if isinstance(value, sympy.Rel):
            name, operands = "<", (value.lts, value.gts)
            if any(side.is_infinite for side in operands):
                return bool(value.lts is -sympy.oo or value.gts is sympy.oo)
        return {"condition": [name, *(self.encode(operand, depth + 1) for operand in operands)]}


def _applied_to_symbols(function: Callable[..., Any], names: list[str]) -> Any:
    """A formula that was written as a Python function of its variables."""
    import sympy

    return function(*map(sympy.Symbol, names))
