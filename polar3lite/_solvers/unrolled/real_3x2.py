"""A real 3×2 or 2×3, by the 3×3 method."""

from math import sqrt

from ..._core.factors import orthogonal, stretch
from ..._core.precision import HUGE, TINY
from ..result import Result

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..._types import Matrix, Rows


def real_3x2(a: "Rows", side: "str | None") -> "Result | None":
    """Take A's two vectors and their cross product as the rows of a 3×3, whose Q contains A's.

    The cross product is scaled to about σ₂. Its rounding errors are then below eps ‖A‖, even if
    the two vectors are nearly parallel.
    """
    tall = len(a) == 3
    if tall:
        (x1, y1), (x2, y2), (x3, y3) = a
    else:
        (x1, x2, x3), (y1, y2, y3) = a
    norm2 = x1 * x1 + x2 * x2 + x3 * x3 + y1 * y1 + y2 * y2 + y3 * y3
    if not TINY < norm2 < HUGE:
        return None
    r = 1.0 / sqrt(norm2)
    z1, z2, z3 = r * (x2 * y3 - x3 * y2), r * (x3 * y1 - x1 * y3), r * (x1 * y2 - x2 * y1)
    x, y = (x1, x2, x3), (y1, y2, y3)
    u = orthogonal((x, y, (z1, z2, z3)), norm2 + z1 * z1 + z2 * z2 + z3 * z3)
    h: Matrix = ()
    if side:
        # The vectors are rows here, so for a tall A the two sides change places.
        small = tall == (side == "right")
        h = stretch(u, (x, y, (0.0, 0.0, 0.0)), norm2, "left" if small else "right")
        if small:
            h = h[0][:2], h[1][:2]
    return Result(tuple(zip(u[0], u[1])) if tall else u[:2], h, "quaternion")
