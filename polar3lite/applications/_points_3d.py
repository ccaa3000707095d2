"""The usual case of the fits, unrolled: 3D points in lists."""

from math import isfinite, sqrt

from .._api import nearest_rotation
from .._core import LISTS
from .._core.precision import HUGE, TINY
from .._dense.algebra import dot, sum_of_squares, times
from ._input import read_weights
from ._wahba import plain_correlation

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Any, Fit, FloatVector


def fit_3d(a: "list[Any]", b: "list[Any]", weights: "list[Any]", scale: bool) -> "Fit | None":
    """Return the fit of unchecked rows, or None if they need the general code or its errors."""
    if not set(map(type, a)) | set(map(type, b)) <= set(LISTS):
        return None
    try:
        w = read_weights(weights, len(a)) if weights and len(a) == len(b) else []
        a, a_centre = _weighted_3d(a, w) if w else _centred_3d(a)
        b, b_centre = _weighted_3d(b, w) if w else _centred_3d(b)
    except (TypeError, ValueError, OverflowError):
        return None
    c = plain_correlation(a, b)  # It refuses NaNs, other types of number, and extreme sizes.
    if not c:
        return None
    r, ratio = nearest_rotation(c), 1.0
    if scale:
        spread = sum_of_squares(b)
        if not TINY < spread < HUGE:
            return None
        ratio = sum(map(dot, r, c)) / spread
    (r11, r12, r13), (r21, r22, r23), (r31, r32, r33) = linear = times(ratio, r) if scale else r
    total = 0.0
    for (a1, a2, a3), (b1, b2, b3) in zip(a, b):
        x = a1 - (r11 * b1 + r12 * b2 + r13 * b3)
        y = a2 - (r21 * b1 + r22 * b2 + r23 * b3)
        z = a3 - (r31 * b1 + r32 * b2 + r33 * b3)
        total += x * x + y * y + z * z
    shift = tuple([centre - dot(row, b_centre) for centre, row in zip(a_centre, linear)])
    if not isfinite(total + sum(shift)):
        return None
    rmsd = sqrt(total / (sum(w) or len(a)))
    return {"rotation": r, "translation": shift, "scale": ratio, "rmsd": rmsd}


def times_weights(rows: "list[Any]", weights: "list[Any]") -> "list[Any]":
    """Return unchecked 3D rows times their weights, or [] if they need the general code."""
    if not set(map(type, rows)) <= set(LISTS) or len(rows[0]) != 3:
        return []
    try:
        weights = read_weights(weights, len(rows))
        return [(w * x, w * y, w * z) for w, (x, y, z) in zip(weights, rows)]
    except (TypeError, ValueError, OverflowError):
        return []


def _weighted_3d(points: "list[Any]", weights: "list[float]") -> "tuple[list[Any], FloatVector]":
    """Return the offsets from the weighted centroid, each times √w, and that centroid."""
    x0, y0, z0 = [coordinate + 0.0 for coordinate in points[weights.index(1.0)]]
    dx = dy = dz = 0.0
    for w, (x, y, z) in zip(weights, points):
        dx += w * (x - x0)
        dy += w * (y - y0)
        dz += w * (z - z0)
    total = sum(weights)
    dx, dy, dz = dx / total, dy / total, dz / total
    offsets = [
        (root * (x - x0 - dx), root * (y - y0 - dy), root * (z - z0 - dz))
        for root, (x, y, z) in zip(map(sqrt, weights), points)
    ]
    return offsets, (x0 + dx, y0 + dy, z0 + dz)


def _centred_3d(points: "list[Any]") -> "tuple[list[Any], FloatVector]":
    """Return the offsets from the centroid, and the centroid."""
    # Offsets from a point of the set are exact, or nearly, however far away the set is.
    x0, y0, z0 = [coordinate + 0.0 for coordinate in points[0]]
    dx = dy = dz = 0.0
    for x, y, z in points:
        dx += x - x0
        dy += y - y0
        dz += z - z0
    dx, dy, dz = dx / len(points), dy / len(points), dz / len(points)
    offsets = [(x - x0 - dx, y - y0 - dy, z - z0 - dz) for x, y, z in points]
    return offsets, (x0 + dx, y0 + dy, z0 + dz)
