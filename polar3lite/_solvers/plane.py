"""The closed form for a real 2×2 matrix."""

from .._core.algebra import handedness, plane_factor
from .._core.precision import HUGE, TINY, exponent, in_scale

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import FloatRows, RealMatrix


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
