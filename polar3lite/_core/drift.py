"""Replace a real 3×3 that has drifted by its Q, in the storage that a control loop uses.

`_data/in_place.py` does this for all other storage.
"""

from array import array
from math import copysign, sqrt

from . import check_finite, is_row, read_3x3
from .factors import orthogonal
from .precision import EPS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Any


def _last_step_bounds(eps: float) -> "tuple[float, float, float, float]":
    """Return −g, g, 1 − g and 1 + g. A step squares the drift, so after a drift g it is eps / 4."""
    g = sqrt(eps) / 2
    return -g, g, 1 - g, 1 + g


_SINGLE_EPS = 2.0**-23
_OWN_BOUNDS = _last_step_bounds(EPS)
_SINGLE_BOUNDS = _last_step_bounds(_SINGLE_EPS)
del _last_step_bounds  # A board then frees it.
# If an entry of Q is within a few eps of ±1, every row has an entry below √(8 eps) = 0.001 in
# single precision. A row whose entries have a product above twice that rules this out.
_NEAR_AN_AXIS = 0.002


def repair_flat(m: "Any") -> bool:
    """Repair nine real numbers in a list or an array. For any other m, just return False.

    The step is X ← (X + cof X) / (1 + det X), where cof X is the matrix of cofactors.
    """
    # On a board, `x.__class__` takes a third of the time of `type(x)`.
    kind = m.__class__
    if not (kind is array or kind is list or is_row(m)) or len(m) != 9 or kind is tuple:
        return False
    x1, x2, x3, y1, y2, y3, z1, z2, z3 = m
    if x1.__class__ is not float or not (
        kind is array
        or x2.__class__ is x3.__class__ is y1.__class__ is y2.__class__ is y3.__class__
        is z1.__class__ is z2.__class__ is z3.__class__ is float
    ):  # fmt: skip
        return kind is list and _repair_by_quaternion(m)
    single = EPS < _SINGLE_EPS and kind is not list and _holds_singles(m)
    under, over, low, high = _SINGLE_BOUNDS if single else _OWN_BOUNDS
    while True:
        c11, c12, c13 = y2 * z3 - y3 * z2, y3 * z1 - y1 * z3, y1 * z2 - y2 * z1
        c21, c22, c23 = z2 * x3 - z3 * x2, z3 * x1 - z1 * x3, z1 * x2 - z2 * x1
        det = x1 * c11 + x2 * c12 + x3 * c13
        # X is a rotation if det X is 1, and two rows are their own cofactors.
        d1, d2, d3 = c11 - x1, c12 - x2, c13 - x3
        d4, d5, d6 = c21 - y1, c22 - y2, c23 - y3
        # On a board, `abs` would allocate a float for each of these.
        last = (
            low < det and det < high
            and under < d1 and d1 < over and under < d2 and d2 < over
            and under < d3 and d3 < over and under < d4 and d4 < over
            and under < d5 and d5 < over and under < d6 and d6 < over
        )  # fmt: skip
        if not last:
            drift = max(map(abs, (det - 1.0, d1, d2, d3, d4, d5, d6)))
            if not drift < sqrt(sqrt(over)):  # It would take more than three steps, or is NaN.
                return _repair_by_quaternion(m)
        r = 1.0 / (1.0 + det)
        c11, c12, c13 = r * (c11 + x1), r * (c12 + x2), r * (c13 + x3)
        c21, c22, c23 = r * (c21 + y1), r * (c22 + y2), r * (c23 + y3)
        if last:
            break
        z1 = r * (z1 + x2 * y3 - x3 * y2)
        z2 = r * (z2 + x3 * y1 - x1 * y3)
        z3 = r * (z3 + x1 * y2 - x2 * y1)
        x1, x2, x3, y1, y2, y3 = c11, c12, c13, c21, c22, c23

    # Now that two rows are right, their cross product is the cheapest third.
    z1, z2, z3 = c12 * c23 - c13 * c22, c13 * c21 - c11 * c23, c11 * c22 - c12 * c21
    if abs(c11 * c12 * c13) > _NEAR_AN_AXIS:
        m[0], m[1], m[2] = c11, c12, c13
        m[3], m[4], m[5] = c21, c22, c23
        m[6], m[7], m[8] = z1, z2, z3
    else:
        _store_row(m, 0, c11, c12, c13)
        _store_row(m, 3, c21, c22, c23)
        _store_row(m, 6, z1, z2, z3)
    return True


def repair_rows(m: "Any") -> bool:
    """Repair three separate lists of three real numbers. For any other m, just return False."""
    if type(m) is not list or len(m) != 3:
        return False
    r1, r2, r3 = m
    if r1 is r2 or r2 is r3 or r3 is r1:
        return False
    if type(r1) is type(r2) is type(r3) is list and (found := read_3x3(m, "m")):
        r1[:], r2[:], r3[:] = orthogonal(*found)
        return True
    return False


def _repair_by_quaternion(m: "Any") -> bool:
    """Repair flat storage by the full method, unless an entry is neither a float nor an integer."""
    check_finite(m, "m")
    x = tuple(m)
    if found := read_3x3((x[:3], x[3:6], x[6:])):
        (m[0], m[1], m[2]), (m[3], m[4], m[5]), (m[6], m[7], m[8]) = orthogonal(*found)
        return True
    return False


def _holds_singles(m: "Any") -> bool:
    """Tell whether an array rounds 0.1. MicroPython's arrays do not tell their type."""
    first = m[0]
    m[0] = 0.1
    single: bool = m[0] != 0.1
    m[0] = first
    return single


def _store_row(m: "Any", k: int, x: float, y: float, z: float) -> None:
    """Store a unit vector, with ±1 for an entry that is alone or that rounding took beyond 1."""
    m[k] = x if x < 1.0 and x > -1.0 and (y or z) else copysign(1.0, x)
    m[k + 1] = y if y < 1.0 and y > -1.0 and (x or z) else copysign(1.0, y)
    m[k + 2] = z if z < 1.0 and z > -1.0 and (x or y) else copysign(1.0, z)
