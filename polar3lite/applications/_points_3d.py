"""The usual case of `align_points`, unrolled: 3D points in lists, with no weights or scale."""

from math import isfinite, sqrt

from .._core.storage import LISTS
from .._dense.algebra import dot
from ._wahba import rotation_3d

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Any, Fit, FloatVector


def fit_3d(a: "list[Any]", b: "list[Any]") -> "Fit | None":
    """Return the fit of unchecked rows, or None if they need the general code or its errors."""
    if not set(map(type, a)) | set(map(type, b)) <= set(LISTS):
        return None
    try:
        (a, a_centre), (b, b_centre) = _centred_3d(a), _centred_3d(b)
    except (TypeError, ValueError, OverflowError):
        return None
    r = rotation_3d(a, b)  # It refuses NaNs, other types of number, and extreme sizes.
    if not r:
        return None
    (r11, r12, r13), (r21, r22, r23), (r31, r32, r33) = r
    total = 0.0
    for (a1, a2, a3), (b1, b2, b3) in zip(a, b):
        x = a1 - (r11 * b1 + r12 * b2 + r13 * b3)
        y = a2 - (r21 * b1 + r22 * b2 + r23 * b3)
        z = a3 - (r31 * b1 + r32 * b2 + r33 * b3)
        total += x * x + y * y + z * z
    shift = tuple([centre - dot(row, b_centre) for centre, row in zip(a_centre, r)])
    if not isfinite(total + sum(shift)):
        return None
    return {"rotation": r, "translation": shift, "scale": 1.0, "rmsd": sqrt(total / len(a))}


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
