"""Fit one set of points to another."""

from math import sqrt

from .._core.precision import EPS, scaled
from .._data.numbers import is_absent
from .._dense.algebra import balanced, combine, dot, frobenius_norm, multiply, transpose
from ._input import as_list, as_rows, read_pair, read_weights, weighted
from ._points_3d import fit_3d
from ._wahba import best_rotation

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Any, Fit, FloatRows, FloatVector


def align_points(
    a: "Any", b: "Any", weights: "Any" = None, *, scale: bool = False, uncertainty: bool = False
) -> "Fit":
    """Return the fit aᵢ ≈ scale · R bᵢ + translation with the least weighted squared error.

    a, b         the points, as rows. A flat sequence of up to four numbers is one point
    weights      one for each pair: finite, not negative, and not all zero
    scale        whether to fit a scale
    uncertainty  whether to add the key of that name

    The result is a dict:

    rotation     R. If the points are collinear, it is the smallest optimal rotation
    translation  a vector
    scale        1.0 if no scale is fitted, or if all points of b are equal
    rmsd         the square root of the weighted mean of the squared distances that remain
    uncertainty  the standard error of R about its least certain axis, in radians, estimated from
                 the residuals. It is infinite if R is not unique

    Raises ValueError for bad weights or different shapes, and the errors of `polar` for bad input.

    >>> fit = align_points([[5, 5], [5, 7], [3, 5]], [[0, 0], [1, 0], [0, 1]], scale=True)
    >>> fit["rotation"], round(fit["scale"], 9), [round(x, 9) for x in fit["translation"]]
    (((0.0, -1.0), (1.0, 0.0)), 2.0, [5.0, 5.0])
    """
    a, b = as_rows(a, "a", 4), as_rows(b, "b", 4)
    given = [] if is_absent(weights) else as_list(weights)
    if not uncertainty and (found := fit_3d(a, b, given, scale)):
        return found
    a, b = read_pair(a, b)
    w = read_weights(given, len(a)) if given else [1.0] * len(a)
    a, b = [[row for row, weight in zip(x, w) if weight] for x in (a, b)]
    w = [weight for weight in w if weight]
    (a, a_power), (b, b_power) = balanced(a), balanced(b)
    (a, a_centre, i, a_error), (b, b_centre, j, b_error) = _centred(a, w), _centred(b, w)
    i, j = i + a_power, j + b_power
    r = best_rotation(a, b, a_error, b_error)
    turned, spread = multiply(b, transpose(r)), frobenius_norm(b)

    # The scale is ratio · 2ᵏ.
    ratio, k = 1.0, 0
    if scale and spread:
        ratio, k = max(sum(map(dot, a, turned)), 0.0) / spread / spread, i - j
    residual, e = _difference(a, i, ratio, turned, j + k)
    turned_centre = multiply([b_centre], transpose(r))
    shift = _difference([a_centre], a_power, ratio, turned_centre, b_power + k)
    fit: Fit = {
        "rotation": r,
        "translation": scaled(*shift)[0],
        "scale": _times_power(ratio, k),
        "rmsd": _times_power(frobenius_norm(residual) / sqrt(sum(w)), e),
    }
    if uncertainty:
        from ._uncertainty import angular_error, lever_arms

        a_arm, b_arm, shares = lever_arms(a, turned, a_error, b_error)
        arm = max(_times_power(a_arm, i - e), _times_power(ratio * b_arm, j + k - e))
        fit["uncertainty"] = angular_error(residual, arm, w, shares, b, scale)
    return fit


def _difference(
    x: "FloatRows", i: int, factor: float, y: "FloatRows", j: int
) -> "tuple[FloatRows, int]":
    """Return 2ⁱX − factor · 2ʲY over 2ᵉ, and e. A term that is zero does not affect e."""
    if not (factor and any(map(any, y))):
        return x, i
    if not any(map(any, x)):
        i = j
    e = max(i, j)
    return combine(_times_power(1.0, i - e), x, -_times_power(factor, j - e), y), e


def _centred(points: "FloatRows", w: "list[float]") -> "tuple[FloatRows, FloatVector, int, float]":
    """Return the weighted offsets from the centroid over 2ᵉ, the centroid, e, and their error.

    That error has two parts. Rounding the coordinates gives one that grows with the centroid's
    distance from 0. Rounding the centroid's sum gives one that grows with the size of the set,
    and with the square root of the number of terms.
    """
    # Offsets from a point of the set are exact, or nearly, however far away the set is.
    origin, total = points[w.index(1.0)], sum(w)
    centre, columns, size = [], [], 0.0
    for j, start in enumerate(origin):
        column = [point[j] - start for point in points]
        mean = dot(w, column) / total
        size += dot(w, list(map(abs, column))) / total
        centre.append(start + mean)
        columns.append([x - mean for x in column])
    offsets, e = balanced(weighted(list(zip(*columns)), w, rescale=False))
    error = 4 * EPS * (max(map(abs, centre)) + sqrt(len(w)) * size)
    return offsets, centre, e, _times_power(min(error, _times_power(1.0, e)), -e)


def _times_power(x: float, e: int) -> float:
    product: float = scaled([[x]], e)[0][0]
    return product
