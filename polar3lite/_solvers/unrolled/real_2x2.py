"""The closed form for a real 2×2 matrix."""

from ..._core.factors import handedness, plane_factor
from ..._core.precision import HUGE, TINY, exponent, in_scale
from ..result import Result

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..._types import FloatRows, RealMatrix


def real_2x2(a: "FloatRows", side: "str | None") -> Result:
    """Q is a rotation, unless det A is negative by more than its rounding error."""
    (a11, a12), (a21, a22) = a
    mirror = a11 * a22 <= a12 * a21 and handedness(a11, a12, a21, a22) < 0.0
    q = plane_factor(-1.0 if mirror else 1.0, a11, a12, a21, a22)
    if not side:
        return Result(q, (), "closed_form")
    q_side = q
    if side == "left":  # This H is the right one of Aᵀ.
        (q11, q12), (q21, q22) = q
        q_side, a = ((q11, q21), (q12, q22)), ((a11, a21), (a12, a22))
    h = _symmetric_product_2x2(q_side, a)
    if not TINY < h[0][0] + h[1][1] < HUGE:
        h = in_scale(_symmetric_product_2x2, q_side, a, exponent(a))
    return Result(q, h, "closed_form")


def rotation_2x2(a: "FloatRows", side: None) -> Result:
    """Q is the nearest rotation."""
    (a11, a12), (a21, a22) = a
    return Result(plane_factor(1.0, a11, a12, a21, a22), (), "closed_form")


def _symmetric_product_2x2(q: "FloatRows", a: "FloatRows") -> "RealMatrix":
    (q11, q12), (q21, q22) = q
    (a11, a12), (a21, a22) = a
    h12 = q11 * a12 + q21 * a22
    return (q11 * a11 + q21 * a21, h12), (h12, q12 * a12 + q22 * a22)
