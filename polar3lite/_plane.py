"""The closed form for a real 2×2 matrix."""

from ._precision import HUGE, TINY, exponent, in_scale
from ._quaternion.algebra import handedness, plane_factor

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ._types import Matrix, Rows


def polar(a: "Rows", side: str) -> "tuple[Matrix, Matrix]":
    """Return Q and H."""
    q = orthogonal(a)
    product = _right_factor if side == "right" else _left_factor
    h = product(q, a)
    if TINY < h[0][0] + h[1][1] < HUGE:
        return q, h
    return q, in_scale(product, q, a, exponent(a))


def orthogonal(a: "Rows") -> "Matrix":
    """Return Q, which is a rotation unless det A is negative beyond doubt."""
    (a11, a12), (a21, a22) = a
    eta = 1.0 if a11 * a22 > a12 * a21 else handedness(a11, a12, a21, a22) or 1.0
    return plane_factor(eta, a11, a12, a21, a22)


def rotation(a: "Rows") -> "Matrix":
    """Return the nearest rotation."""
    (a11, a12), (a21, a22) = a
    return plane_factor(1.0, a11, a12, a21, a22)


def _right_factor(q: "Rows", a: "Rows") -> "Matrix":
    (q11, q12), (q21, q22) = q
    (a11, a12), (a21, a22) = a
    h12 = q11 * a12 + q21 * a22
    return (q11 * a11 + q21 * a21, h12), (h12, q12 * a12 + q22 * a22)


def _left_factor(q: "Rows", a: "Rows") -> "Matrix":
    (q11, q12), (q21, q22) = q
    (a11, a12), (a21, a22) = a
    h12 = a11 * q21 + a12 * q22
    return (a11 * q11 + a12 * q12, h12), (h12, a21 * q21 + a22 * q22)
