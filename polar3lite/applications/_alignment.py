"""Fit one set of vectors, or of points, to another."""

from math import sqrt

from .._api import nearest_orthogonal
from .._core.precision import EPS, scaled
from .._data.numbers import is_absent
from .._data.rows import read_matrix, read_reals
from .._data.sequences import MAX_ENTRIES, is_sequence, read_sequence
from .._dense.algebra import (
    adjoint,
    balanced,
    combine,
    dot,
    frobenius_norm,
    is_real,
    multiply,
    transpose,
)
from .._solvers.methods import check_order
from ._wahba import best_rotation, plain_rotation, rotation_through

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Any, Fit, Matrix, Rows, Vector

# A million points in three dimensions.
_LIMIT = 3 * MAX_ENTRIES
_INFINITY = float("inf")


def procrustes(a: "Any", b: "Any", *, rotation: bool = False) -> "Matrix":
    """Return the orthogonal (or unitary) n×n R that minimises ‖AR − B‖, for m×n A and B.

    The order is that of `scipy.linalg.orthogonal_procrustes`. With `rotation=True`, A and B
    must be real, and R is the best with determinant +1.

    >>> procrustes([[2, 0], [0, 1], [1, 1]], [[0, 2], [-1, 0], [-1, 1]])
    ((0.0, 1.0), (-1.0, 0.0))
    """
    a, b = _read_pair(a, b, rotation)
    if rotation:
        return best_rotation(a, b)
    return nearest_orthogonal(multiply(adjoint(balanced(a)[0]), balanced(b)[0]))


def align_vectors(a: "Any", b: "Any", weights: "Any" = None) -> "Matrix":
    """Return the rotation R that minimises Σ wᵢ‖aᵢ − Rbᵢ‖², which is Wahba's problem.

    The rows of a and b are the vectors, in the order of SciPy's `Rotation.align_vectors`, and a
    bare vector is one pair. Collinear vectors leave the twist about their line open, and R is
    then the shortest turn.

    Weights are not negative, and not all zero. In 2D and 3D one may be infinite: that pair is
    aligned exactly, and the rest choose the twist.

    >>> align_vectors([0, 1, 0], [2, 0, 0])
    ((0.0, -1.0, 0.0), (1.0, 0.0, 0.0), (0.0, 0.0, 1.0))
    """
    a, b = _as_rows(a, "a"), _as_rows(b, "b")
    if is_absent(weights):
        return plain_rotation(a, b) or best_rotation(*_read_pair(a, b))
    a, b = _read_pair(a, b)
    w = _as_list(weights)
    exact = [k for k, x in enumerate(w) if not is_sequence(x) and x == _INFINITY]
    if len(exact) > 1:
        raise ValueError("only one weight may be infinite, but weights[%d] is too" % exact[1])
    if not exact or len(a[0]) not in (2, 3):
        w = _read_weights(w, len(a))
        return best_rotation(_weighted(a, w), _weighted(b, w))
    (k,) = exact
    w = _read_weights(w[:k] + [0.0] + w[k + 1 :], len(a), all_zero=True)
    if not (any(a[k]) and any(b[k])):
        raise ValueError("weights[%d] is infinite, so a[%d] and b[%d] must not be zero" % (k, k, k))
    if len(a[0]) == 2 or not any(w):
        return best_rotation([a[k]], [b[k]])
    return rotation_through(a[k], b[k], _weighted(a, w), _weighted(b, w))


def align_points(a: "Any", b: "Any", weights: "Any" = None, *, scale: bool = False) -> "Fit":
    """Return the fit aᵢ ≈ scale · R bᵢ + translation with the least weighted squared error.

    rotation     R, which is the shortest turn if the points are collinear
    translation  a vector
    scale        1.0 unless it is asked for, and if all of b is one point
    rmsd         the root of the weighted mean of the squared distances that remain

    The rows of a and b are the points. Weights are finite, not negative, and not all zero.

    >>> fit = align_points([[5, 5], [5, 7], [3, 5]], [[0, 0], [1, 0], [0, 1]], scale=True)
    >>> fit["rotation"], round(fit["scale"], 9), [round(x, 9) for x in fit["translation"]]
    (((0.0, -1.0), (1.0, 0.0)), 2.0, [5.0, 5.0])
    """
    a, b = _read_pair(_as_rows(a, "a"), _as_rows(b, "b"))
    w = [1.0] * len(a) if is_absent(weights) else _read_weights(_as_list(weights), len(a))
    a, b = [[row for row, weight in zip(x, w) if weight] for x in (a, b)]
    w = [weight for weight in w if weight]
    (a, a_power), (b, b_power) = balanced(a), balanced(b)
    (a, a_centre, i, a_blur), (b, b_centre, j, b_blur) = _centred(a, w), _centred(b, w)
    i, j = i + a_power, j + b_power
    r = best_rotation(a, b, a_blur, b_blur)
    turned, spread = multiply(b, transpose(r)), frobenius_norm(b)

    # The scale is ratio · 2ᵏ.
    ratio, k = 1.0, 0
    if scale and spread:
        ratio, k = max(sum(map(dot, a, turned)), 0.0) / spread / spread, i - j
    residual, e = _difference(a, i, ratio, turned, j + k)
    turned_centre = multiply([b_centre], transpose(r))
    shift = _difference([a_centre], a_power, ratio, turned_centre, b_power + k)
    return {
        "rotation": r,
        "translation": scaled(*shift)[0],
        "scale": _times_power(ratio, k),
        "rmsd": _times_power(frobenius_norm(residual) / sqrt(sum(w)), e),
    }


def _difference(x: "Rows", i: int, factor: float, y: "Rows", j: int) -> "tuple[Rows, int]":
    """Return 2ⁱX − factor · 2ʲY over 2ᵉ, and e. A term that is zero has no say in e."""
    if not (factor and any(map(any, y))):
        return x, i
    if not any(map(any, x)):
        i = j
    e = max(i, j)
    return combine(_times_power(1.0, i - e), x, -_times_power(factor, j - e), y), e


def _centred(points: "Rows", w: "list[float]") -> "tuple[Rows, Vector, int, float]":
    """Return the weighted offsets from the centroid over 2ᵉ, the centroid, e, and their blur.

    The blur is the rounding error of the coordinates, which grows with their distance from 0.
    """
    # Offsets from a point of the set are exact, or nearly, however far away the set is.
    origin, total = points[w.index(1.0)], sum(w)
    centre, columns = [], []
    for j, start in enumerate(origin):
        column = [point[j] - start for point in points]
        mean = dot(w, column) / total
        centre.append(start + mean)
        columns.append([x - mean for x in column])
    offsets, e = balanced(_weighted(list(zip(*columns)), w, rescale=False))
    blur = 4 * EPS * max(map(abs, centre))
    return offsets, centre, e, _times_power(min(blur, _times_power(1.0, e)), -e)


def _times_power(x: float, e: int) -> float:
    product: float = scaled([[x]], e)[0][0]
    return product


def _weighted(a: "Rows", w: "list[float]", rescale: bool = True) -> "Rows":
    """Return a multiple of the rows that have a weight, each times its square root."""
    if min(w) == 1.0:
        return a
    rows: Rows = [row for row, weight in zip(a, w) if weight]
    roots = [sqrt(weight) for weight in w if weight]
    rows = balanced(rows)[0] if rescale else rows
    return [[root * x for x in row] for row, root in zip(rows, roots)]


def _as_rows(a: "Any", name: str) -> "list[Any]":
    rows = a if type(a) is list and 0 < len(a) <= MAX_ENTRIES else read_sequence(a, name, _LIMIT)
    return (
        rows
        if type(rows[0]) is list or is_sequence(rows[0])
        else [read_reals(rows, name, len(rows))]
    )


def _as_list(weights: "Any") -> "list[Any]":
    return (
        [weights]
        if isinstance(weights, (int, float))
        else read_sequence(weights, "weights", _LIMIT)
    )


def _read_weights(weights: "list[Any]", count: int, all_zero: bool = False) -> "list[float]":
    """Return the weights over the largest."""
    w = read_reals(weights, "weights", count)
    largest = max(w)
    if min(w) < 0.0 or not (largest or all_zero):
        raise ValueError("weights must not be negative, nor all zero")
    return [weight / (largest or 1.0) for weight in w]


def _read_pair(a: "Any", b: "Any", real: bool = True) -> "tuple[Rows, Rows]":
    a, b = read_matrix(a, "a", _LIMIT), read_matrix(b, "b", _LIMIT)
    shapes = len(a), len(a[0]), len(b), len(b[0])
    if shapes[:2] != shapes[2:]:
        raise ValueError("a is %dx%d but b is %dx%d" % shapes)
    check_order(len(a[0]))
    if real and not (is_real(a) and is_real(b)):
        raise ValueError("a rotation needs a real square matrix, so a and b must be real")
    return a, b
