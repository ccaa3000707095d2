"""Repair a drifted 3×3 matrix in place."""

from . import _later as later
from ._input import check_finite, read
from ._precision import ROOT_EPS
from ._quaternion.factors import orthogonal

if False:
    from ._types import Any

# The bounds on the gaps, and on det X, for a last step. It leaves about their square.
_T = ROOT_EPS / 2
_NATIVE = -_T, _T, 1 - _T, 1 + _T
_FLOAT32 = (-0.00017, 0.00017, 0.99983, 1.00017) if _T < 1e-5 else None


def reorthogonalize(m: "Any") -> None:
    """Replace a real 3×3 m by its nearest orthogonal matrix Q, in place.

    m is nine floats in a list or an `array`, row- or column-major alike; or three lists of
    three; or a 3×3 array of NumPy or ulab. In flat storage, a drifted rotation takes one to
    three steps of X ← (X + cof X) / (1 + det X), as few as the storage's precision needs.
    Anything else goes to `nearest_orthogonal`, so a mirror stays a mirror.

    A NaN, an infinity or a wrong shape raises ValueError, and storage that cannot hold Q, such
    as an integer array, TypeError. m is then as it was.

    >>> m = [0.0, -1.001, 0.0, 0.999, 0.0, 0.0, 0.0, 0.0, 1.0]
    >>> reorthogonalize(m)
    >>> m[:3]
    [0.0, -1.0, 0.0]
    """
    # Every line here is paid for in a control loop, so the rare cases are left to the end.
    try:
        x1, x2, x3, y1, y2, y3, z1, z2, z3 = m
        # With keys, m[0] need not be the first entry. `__class__` is quicker than `type`.
        if x1.__class__ is not float and type(m) is not list or hasattr(m, "keys"):
            raise TypeError
        under, over, low, high = _NATIVE
        if _FLOAT32:
            # MicroPython's arrays do not tell their type, so see what this storage keeps.
            m[0] = 0.1
            if m[0] != 0.1:
                under, over, low, high = _FLOAT32
            m[0] = x1
        while True:
            c11, c12, c13 = y2 * z3 - y3 * z2, y3 * z1 - y1 * z3, y1 * z2 - y2 * z1
            c21, c22, c23 = z2 * x3 - z3 * x2, z3 * x1 - z1 * x3, z1 * x2 - z2 * x1
            det = x1 * c11 + x2 * c12 + x3 * c13
            if det.__class__ is not float and type(det) is not int:
                raise TypeError
            # X is a rotation if det X is 1, and two rows are their own cofactors.
            d1, d2, d3 = c11 - x1, c12 - x2, c13 - x3
            d4, d5, d6 = c21 - y1, c22 - y2, c23 - y3
            last = (
                low < det and det < high
                and under < d1 and d1 < over and under < d2 and d2 < over
                and under < d3 and d3 < over and under < d4 and d4 < over
                and under < d5 and d5 < over and under < d6 and d6 < over
            )  # fmt: skip
            if not last and not max(map(abs, (det - 1.0, d1, d2, d3, d4, d5, d6))) ** 4 < over:
                break
            r = 1.0 / (1.0 + det)
            c11, c12, c13 = r * (c11 + x1), r * (c12 + x2), r * (c13 + x3)
            c21, c22, c23 = r * (c21 + y1), r * (c22 + y2), r * (c23 + y3)
            if last:
                # Now that two rows are right, their cross product is the cheapest third.
                z1, z2, z3 = c12 * c23 - c13 * c22, c13 * c21 - c11 * c23, c11 * c22 - c12 * c21
                # An entry near ±1 leaves one near zero in every row.
                r = c11 * c12 * c13
                if r > 0.002 or r < -0.002:
                    m[0], m[1], m[2] = c11, c12, c13
                    m[3], m[4], m[5] = c21, c22, c23
                    m[6], m[7], m[8] = z1, z2, z3
                else:
                    _store_row(m, 0, c11, c12, c13)
                    _store_row(m, 3, c21, c22, c23)
                    _store_row(m, 6, z1, z2, z3)
                return
            z1 = r * (z1 + x2 * y3 - x3 * y2)
            z2 = r * (z2 + x3 * y1 - x1 * y3)
            z3 = r * (z3 + x1 * y2 - x2 * y1)
            x1, x2, x3, y1, y2, y3 = c11, c12, c13, c21, c22, c23
    except (TypeError, ValueError, OverflowError):
        # Plain lists hold anything. Other storage must be tried first.
        if type(m) is list and list(map(type, m)) == [list] * 3 and len(set(map(id, m))) == 3:
            a, norm2 = read(m, "m")
            if norm2 is not None:
                m[0][:], m[1][:], m[2][:] = orthogonal(a, norm2)
                return
        later._storage.repair(m)
        return
    a = x1, x2, x3, y1, y2, y3, z1, z2, z3
    if det - det:
        check_finite(a, "m")
    rows, norm2 = read((a[:3], a[3:6], a[6:]))
    q = orthogonal(rows, norm2 or 0.0)
    (m[0], m[1], m[2]), (m[3], m[4], m[5]), (m[6], m[7], m[8]) = q


def _store_row(m: "Any", k: int, x: float, y: float, z: float) -> None:
    """Store a unit vector, with ±1 for an entry that is alone or that rounding took past 1."""
    m[k] = x if x < 1.0 and x > -1.0 and (y or z) else 1.0 if x > 0.0 else -1.0
    m[k + 1] = y if y < 1.0 and y > -1.0 and (x or z) else 1.0 if y > 0.0 else -1.0
    m[k + 2] = z if z < 1.0 and z > -1.0 and (x or y) else 1.0 if z > 0.0 else -1.0
