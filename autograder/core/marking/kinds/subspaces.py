"""Any basis of a subspace, and an eigendecomposition in any order and at any scale."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ...answers import Plain
from ...errors import Malformed, WrongShape
from ...spec.model import Part
from ...text import count
from .. import latex
from ..comparing.tolerance import precision, rule, within
from ..reading.layouts import without_labels
from ..reading.numbers import Numbers, as_plain, describe, read_numbers, show_numbers
from ..rules import Step, for_each_right, step
from .array_kind import NUMERIC_OPTIONS
from .arrays import Matrix
from .base import Effort, Kind, Solver
from .eigen import Values

_DEPENDENT = 1e-9  # the smallest singular value of vectors of length 1
_VISIBLE = 0.05  # an angle of three degrees


def _slack(part: Part) -> float:
    """How far a vector of length 1 may be from where it should lie."""
    tolerance = rule(part)
    digits = tolerance.significant or tolerance.decimals
    return 2 * (tolerance.relative or tolerance.absolute or 5 * 10.0 ** -(digits or 4))


def _unit(vectors: Numbers) -> Numbers:
    sizes = np.abs(vectors).max(axis=1, keepdims=True)
    scaled = vectors / np.where(sizes > 0, sizes, 1)
    return scaled / np.where(sizes > 0, np.linalg.norm(scaled, axis=1, keepdims=True), 1)


def _rank(vectors: Numbers, tolerance: float) -> int:
    return int(np.linalg.matrix_rank(_unit(vectors), tolerance)) if vectors.size else 0


def _distance(vectors: Numbers, basis: Numbers) -> Any:
    frame = np.linalg.qr(_unit(basis).T)[0]
    units = _unit(vectors).T
    return np.linalg.norm(units - frame @ (frame.conj().T @ units), axis=0)


def _lie_in(vectors: Numbers, basis: Numbers, part: Part) -> Any:
    return _distance(vectors, basis) <= _slack(part)


def _dimension_spanned(vectors: Numbers, right: Numbers, part: Part) -> int:
    """How much of the key's subspace is spanned by vectors that each lie in it.

    Two that are nearly the same span a plane by their difference, which may lie anywhere. So a
    direction counts only if it lies in the subspace too, as far as the eye can tell.
    """
    if not vectors.size:
        return 0
    _, sizes, directions = np.linalg.svd(_unit(vectors), full_matrices=False)
    # Rounding must not make two copies of a vector independent, unless the key's are as near.
    closest = np.linalg.svd(_unit(right), compute_uv=False).min()
    spanning = directions[sizes > max(_DEPENDENT, min(_slack(part) / 4, closest / 10))]
    return min(int((_distance(spanning, right) <= max(_VISIBLE, _slack(part))).sum()), len(right))


class Basis(Kind[Numbers]):
    """Its value has one vector in each row."""

    options = NUMERIC_OPTIONS | {"orthonormal"}
    is_open = True

    def read(self, plain: Plain, part: Part, like: Numbers | None = None) -> Numbers:
        members = plain["set"] if isinstance(plain, dict) and "set" in plain else plain
        table = np.atleast_2d(read_numbers(members).squeeze())
        if table.ndim > 2:
            raise Malformed("Expected a list of vectors, or a matrix whose columns they are.")
        if like is None:
            return table
        ways = [way for way in (table, table.T) if way.shape[1] == like.shape[1]]
        if not ways:
            raise WrongShape(f"Expected vectors of {count(like.shape[1], 'number')}.")
        return max(ways, key=lambda way: _lie_in(way, like, part).sum())

    def matches(self, answer: Numbers, right: Numbers, part: Part) -> bool:
        return not any(self.findings(answer, right, part))

    def findings(self, answer: Numbers, right: Numbers, part: Part) -> Iterator[Step]:
        inside = _lie_in(answer, right, part)
        found = _dimension_spanned(answer[inside], right, part)
        share = found / max(len(answer), len(right))
        if not inside.all():
            fault = f"Vectors that do not lie in the subspace: {(~inside).sum()} of {len(answer)}."
        elif found < len(answer):
            fault = "These vectors are not independent."
        elif found < len(right):
            fault = "These vectors do not span the whole subspace."
        else:
            share, fault = 0.5, self.self_check(answer, part, {})
        if fault:
            yield for_each_right(share, part, fault)

    def self_check(self, answer: Numbers, part: Part, earlier: Mapping[str, Any]) -> str:
        vectors = answer if len(answer) <= answer.shape[1] else answer.T
        errors = np.abs(vectors @ vectors.conj().T - np.eye(len(vectors)))
        is_off = part.orthonormal and errors.max() > _slack(part)
        return "These vectors are not orthonormal." if is_off else ""

    def effort(self, answer: Numbers, right: Numbers, part: Part) -> Effort:
        return Effort.PLAUSIBLE if np.count_nonzero(answer) > len(answer) else Effort.THROWAWAY

    def as_argument(self, value: Numbers, part: Part) -> Any:
        """As columns, like `null_space`."""
        return np.real_if_close(value.T.copy())

    def expects(self, part: Part, right: Numbers) -> str:
        return f"a list of vectors, or a matrix whose columns they are, {precision(part)}"

    def show(self, value: Numbers) -> str:
        return show_numbers(value)

    def latex(self, value: Numbers, most: int) -> str:
        return latex.array(value, most)

    def as_key(self, native: Any, plain: Plain, part: Part, solve: Solver) -> Plain:
        """A matrix holds its vectors as columns. If that is not known, the longer side decides."""
        vectors = self.read(plain, part)
        is_matrix = len(getattr(native, "shape", ())) == 2 and min(native.shape) > 1
        if is_matrix or (native is None and len(vectors) > vectors.shape[1]):
            vectors = vectors.T
        if _rank(vectors, _DEPENDENT) < len(vectors):
            raise Malformed("Its vectors are not independent. A matrix must hold them as columns.")
        return as_plain(vectors)

    def wrong_answers(self, plain: Plain, right: Numbers, part: Part) -> Iterator[Plain]:
        yield as_plain(np.vstack([right, right[0]]))

    def idle_answers(self, right: Numbers, part: Part) -> Iterator[tuple[str, Plain]]:
        return Matrix().idle_answers(right, part)


Pairs = tuple[Numbers, Numbers]  # C, and the diagonal of D


class Eigendecomposition(Kind[Pairs]):
    """Right if D holds the eigenvalues, and the columns of C are independent eigenvectors."""

    options = NUMERIC_OPTIONS | {"eigenvector_of"}
    is_open = True

    def read(self, plain: Plain, part: Part, like: Pairs | None = None) -> Pairs:
        """(C, D) either way round, with D as a matrix or as its diagonal. A third item is C⁻¹."""
        plain = without_labels(plain)
        if not (isinstance(plain, list) and len(plain) in (2, 3)):
            raise Malformed(f"Expected the pair (C, D), but found {describe(plain)}.")
        first, second = (read_numbers(item).squeeze() for item in plain[:2])
        for vectors, values in ((first, second), (second, first)):
            size = len(np.atleast_1d(vectors))
            if values.shape == (size, size):
                others = np.abs(values - np.diag(values.diagonal())).max()
                values = values.diagonal() if others <= 1e-9 * np.abs(values).max() else values
            if vectors.shape == (size, size) and values.shape == (size,):
                if like and size != len(like[1]):
                    raise WrongShape(f"Expected {len(like[1])} × {len(like[1])} matrices.")
                return vectors, values
        raise Malformed(
            "Expected the pair (C, D): a square matrix, and a diagonal one of its size."
        )

    def matches(self, answer: Pairs, right: Pairs, part: Part) -> bool:
        return not any(self.findings(answer, right, part))

    def findings(self, answer: Pairs, right: Pairs, part: Part) -> Iterator[Step]:
        """Half of the credit is for the eigenvalues."""
        (vectors, values), (right_vectors, right_values) = answer, right
        noise = 1e-9 * np.abs(right_values).max()
        right_values = np.where(np.abs(right_values) > noise, right_values, 0)
        if not Values().matches(values, right_values, part):
            yield step("wrong", part, detail="The diagonal of D is not the eigenvalues.")
            return
        spaces = (right_vectors.T[within(np.array(v), right_values, part)] for v in values)
        fits = [
            _lie_in(v[np.newaxis], space, part)[0]
            for v, space in zip(vectors.T, spaces, strict=True)
        ]
        if not all(fits):
            fault = f"Column {fits.index(False) + 1} of C is no eigenvector of its entry of D."
            yield step("some_values", part, 0.5, detail=fault)
        elif _dimension_spanned(vectors.T, right_vectors.T, part) < len(values):
            yield step("some_values", part, 0.5, detail="C is not invertible.")

    def self_check(self, answer: Pairs, part: Part, earlier: Mapping[str, Any]) -> str:
        (vectors, values), matrix = answer, earlier.get(part.eigenvector_of)
        if _rank(vectors.T, _DEPENDENT) < len(values):
            return "C is not invertible."
        if getattr(matrix, "shape", None) != vectors.shape:
            return ""
        units, own = _unit(vectors.T).T, np.asarray(matrix)
        is_off = np.abs(own @ units - units * values).max() > 2 * _slack(part) * np.abs(own).sum()
        return f"`{part.eigenvector_of}` times C is not C D." if is_off else ""

    def effort(self, answer: Pairs, right: Pairs, part: Part) -> Effort:
        return Basis().effort(answer[0], right[0], part)

    def as_argument(self, value: Pairs, part: Part) -> Any:
        return np.real_if_close(value[0].copy()), np.real_if_close(np.diag(value[1]))

    def expects(self, part: Part, right: Pairs) -> str:
        return (
            f"the pair (C, D), in any order of the eigenvalues and at any scale, {precision(part)}"
        )

    def show(self, value: Pairs) -> str:
        return f"C = {show_numbers(value[0])}\nD = diag({show_numbers(value[1])})"

    def latex(self, value: Pairs, most: int) -> str:
        vectors, values = latex.array(value[0], most), latex.array(np.diag(value[1]), most)
        return rf"\begin{{matrix}} C = {vectors} \\ D = {values} \end{{matrix}}"

    def blank(self, right: Pairs) -> Plain:
        return [as_plain(np.eye(len(right[1])))] * 2

    def idle_answers(self, right: Pairs, part: Part) -> Iterator[tuple[str, Plain]]:
        return ((name, [idle, idle]) for name, idle in Matrix().idle_answers(right[0], part))

    def key_faults(self, right: Pairs, part: Part) -> Iterator[str]:
        if self.self_check(right, part, {}):
            yield "the solution's C is not invertible. Choose a matrix that can be diagonalised."
