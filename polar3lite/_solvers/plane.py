"""The closed form for a real 2×2 matrix."""

from .._core.algebra import handedness, plane_factor
from .._core.precision import HUGE, TINY, exponent, in_scale
from .._core.rows import PLAIN

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Any, FloatRows, RealMatrix


def read_2x2(a: "Any") -> "FloatRows | None":
    """Return the rows in floats if A is plainly 2×2 numbers of moderate size, or else None."""
    if type(a) not in PLAIN:
        if getattr(a, "shape", None) != (2, 2) or not hasattr(a, "tolist"):
            return None
        a = a.tolist()
    if not (len(a) == 2 and type(a[0]) is type(a[1]) in PLAIN and len(a[0]) == len(a[1]) == 2):
        return None
    (a11, a12), (a21, a22) = a
    for x in a11, a12, a21, a22:
        if not ((type(x) is float or type(x) is int) and -HUGE < x < HUGE):
            return None
    return (a11 + 0.0, a12 + 0.0), (a21 + 0.0, a22 + 0.0)


def polar_2x2(a: "FloatRows", side: str) -> "tuple[RealMatrix, RealMatrix]":
    """Return Q and H."""
    q = orthogonal_2x2(a)
    product = _right_factor if side == "right" else _left_factor
    h = product(q, a)
    if TINY < h[0][0] + h[1][1] < HUGE:
        return q, h
    return q, in_scale(product, q, a, exponent(a))


def orthogonal_2x2(a: "FloatRows") -> "RealMatrix":
    """Return Q, which is a rotation unless det A is negative beyond doubt."""
    (a11, a12), (a21, a22) = a
    mirror = a11 * a22 <= a12 * a21 and handedness(a11, a12, a21, a22) < 0.0
    return plane_factor(-1.0 if mirror else 1.0, a11, a12, a21, a22)


def rotation_2x2(a: "FloatRows") -> "RealMatrix":
    """Return the nearest rotation."""
    (a11, a12), (a21, a22) = a
    return plane_factor(1.0, a11, a12, a21, a22)


def _right_factor(q: "FloatRows", a: "FloatRows") -> "RealMatrix":
    (q11, q12), (q21, q22) = q
    (a11, a12), (a21, a22) = a
    h12 = q11 * a12 + q21 * a22
    return (q11 * a11 + q21 * a21, h12), (h12, q12 * a12 + q22 * a22)


def _left_factor(q: "FloatRows", a: "FloatRows") -> "RealMatrix":
    (q11, q12), (q21, q22) = q
    (a11, a12), (a21, a22) = a
    h12 = a11 * q21 + a12 * q22
    return (a11 * q11 + a12 * q12, h12), (h12, a21 * q21 + a22 * q22)
