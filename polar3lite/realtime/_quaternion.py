"""The quaternion of an attitude matrix, at a small part of the cost of `nearest_quaternion`."""

from .._core.factors import unit_quaternion

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import FloatVector


def quaternion(m: "FloatVector") -> "tuple[float, ...]":
    """Return the unit quaternion (w, x, y, z), with w ≥ 0, of an m that is kept orthogonal.

    m is nine floats, by rows. The error is about the drift of m. Raises ValueError for a NaN, a
    reflection, or an m that is about 0.1 or more from a rotation. This call allocates memory.

    >>> quaternion([0.0, 0.0, 1.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0])
    (0.5, 0.5, 0.5, 0.5)
    """
    x1, x2, x3, y1, y2, y3, z1, z2, z3 = m
    # A rotation has two orthonormal rows, and the third is their cross product.
    misfit = 0.0
    for error in (
        x1 * x1 + x2 * x2 + x3 * x3 - 1.0,
        y1 * y1 + y2 * y2 + y3 * y3 - 1.0,
        x1 * y1 + x2 * y2 + x3 * y3,
        x2 * y3 - x3 * y2 - z1,
        x3 * y1 - x1 * y3 - z2,
        x1 * y2 - x2 * y1 - z3,
    ):
        misfit += error * error
    if not misfit < 0.01:
        raise ValueError("m must be a rotation, but has a NaN, a reflection or a large drift")
    # Each v is a multiple of (w, −x, −y, −z). These signs choose one that is not short.
    # The general `v_of_rotation` would nearly double the time and the memory of this call.
    if z3 >= 0.0:
        if x1 >= -y2:
            v = 1.0 + x1 + y2 + z3, y3 - z2, z1 - x3, x2 - y1
        else:
            v = x2 - y1, x3 + z1, y3 + z2, 1.0 - x1 - y2 + z3
    elif x1 >= y2:
        v = y3 - z2, 1.0 + x1 - y2 - z3, x2 + y1, x3 + z1
    else:
        v = z1 - x3, x2 + y1, 1.0 - x1 + y2 - z3, y3 + z2
    return unit_quaternion(v)
