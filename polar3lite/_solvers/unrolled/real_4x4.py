"""Newton's iteration by cofactors, written out for a real 4×4.

X⁻ᵀ is X's cofactor matrix over det X. So a multiple of Newton's step is X + w · cofactors, for a
number w, and X is brought to its right size at the end. Cofactors are quick, but they are not
stable for every matrix. So the result is checked, and handed over if it is not accurate.
"""

from math import copysign, sqrt

from ..._core.precision import EPS, ROOT_EPS, clamped
from ..._dense.algebra import isolated_entries, sum_of_squares, transpose
from ..result import Result

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..._types import FloatRows, RealMatrix

# A random matrix needs five or six steps.
_MAX_STEPS = 12
# From this ‖A‖² to its reciprocal, det X stays in range. Double precision has more room.
_LEAST = EPS**6 if EPS < 1e-10 else EPS
# If the skew part of QᵀA is s ‖A‖, the backward error is s, and the error of Q is at most about sκ.
_MAX_SKEW = 2 * EPS
# If rounding takes an entry of Q above 1, the rest of its row and column are a few √eps at most.
# The product of the first row is then below this.
_MAY_EXCEED_ONE = 8 * ROOT_EPS


def real_4x4(a: "FloatRows", side: "str | None") -> "Result | None":
    """Return the factors, unless the skew part of QᵀA shows that they are not accurate."""
    norm2 = sum_of_squares(a)
    found = None if isolated_entries(a) else _newton_4x4(a, norm2)
    if not found:
        return None
    q, count = found
    h, skew = _split_product_4x4(q, a)
    if not skew <= _MAX_SKEW * sqrt(norm2):
        return None
    if side == "left":
        h, _ = _split_product_4x4(transpose(q), transpose(a))
    return Result(q, h if side else (), "newton", count)


def _newton_4x4(x: "FloatRows", norm2: float) -> "tuple[RealMatrix, int] | None":
    """Return Q and the count of steps."""
    if not _LEAST < norm2 < 1.0 / _LEAST:
        return None
    (x11, x12, x13, x14), (x21, x22, x23, x24), (x31, x32, x33, x34), (x41, x42, x43, x44) = x
    limit = 0.0
    for count in range(1, _MAX_STEPS):
        # The 2×2 minors of the top two rows, and of the bottom two, are named for their columns.
        t12, t13, t14 = x11 * x22 - x12 * x21, x11 * x23 - x13 * x21, x11 * x24 - x14 * x21
        t23, t24, t34 = x12 * x23 - x13 * x22, x12 * x24 - x14 * x22, x13 * x24 - x14 * x23
        b12, b13, b14 = x31 * x42 - x32 * x41, x31 * x43 - x33 * x41, x31 * x44 - x34 * x41
        b23, b24, b34 = x32 * x43 - x33 * x42, x32 * x44 - x34 * x42, x33 * x44 - x34 * x43
        det = t12 * b34 - t13 * b24 + t14 * b23 + t23 * b14 - t24 * b13 + t34 * b12
        size = abs(det)
        if count > 1:
            w = sqrt(size) / det  # The determinantal scaling (39).
        elif 16.0 * size > ROOT_EPS * norm2 * norm2:
            # This keeps the rounding errors of the cofactors as small as those of X.
            w = copysign(4.0 / norm2, det)
        else:
            return None  # The sign of det X is not certain enough.
        x11, x12, x13, x14, x21, x22, x23, x24, x31, x32, x33, x34, x41, x42, x43, x44 = (
            x11 + w * (x22 * b34 - x23 * b24 + x24 * b23),
            x12 + w * (x23 * b14 - x21 * b34 - x24 * b13),
            x13 + w * (x21 * b24 - x22 * b14 + x24 * b12),
            x14 + w * (x22 * b13 - x21 * b23 - x23 * b12),
            x21 + w * (x13 * b24 - x12 * b34 - x14 * b23),
            x22 + w * (x11 * b34 - x13 * b14 + x14 * b13),
            x23 + w * (x12 * b14 - x11 * b24 - x14 * b12),
            x24 + w * (x11 * b23 - x12 * b13 + x13 * b12),
            x31 + w * (x42 * t34 - x43 * t24 + x44 * t23),
            x32 + w * (x43 * t14 - x41 * t34 - x44 * t13),
            x33 + w * (x41 * t24 - x42 * t14 + x44 * t12),
            x34 + w * (x42 * t13 - x41 * t23 - x43 * t12),
            x41 + w * (x33 * t24 - x32 * t34 - x34 * t23),
            x42 + w * (x31 * t34 - x33 * t14 + x34 * t13),
            x43 + w * (x32 * t14 - x31 * t24 - x34 * t12),
            x44 + w * (x31 * t23 - x32 * t13 + x33 * t12),
        )
        if size < limit:
            break
        if count > 1:
            # Such a step multiplies |det X| by 2⁴, and by more the further from orthogonal it
            # leaves X. If the excess is below √eps, the next step brings the error down to eps.
            limit = 16.0 * (1.0 + ROOT_EPS) * size
    else:
        return None
    r = 0.5 * sqrt(
        (x11 * x11 + x12 * x12 + x13 * x13 + x14 * x14)
        + (x21 * x21 + x22 * x22 + x23 * x23 + x24 * x24)
        + (x31 * x31 + x32 * x32 + x33 * x33 + x34 * x34)
        + (x41 * x41 + x42 * x42 + x43 * x43 + x44 * x44)
    )
    q = (
        (x11 / r, x12 / r, x13 / r, x14 / r),
        (x21 / r, x22 / r, x23 / r, x24 / r),
        (x31 / r, x32 / r, x33 / r, x34 / r),
        (x41 / r, x42 / r, x43 / r, x44 / r),
    )
    q11, q12, q13, q14 = q[0]
    return (q if abs(q11 * q12 * q13 * q14) > _MAY_EXCEED_ONE else clamped(q)), count


def _split_product_4x4(q: "FloatRows", a: "FloatRows") -> "tuple[RealMatrix, float]":
    """Return the symmetric part of QᵀA, and the norm of its skew part."""
    (q11, q12, q13, q14), (q21, q22, q23, q24), (q31, q32, q33, q34), (q41, q42, q43, q44) = q
    (a11, a12, a13, a14), (a21, a22, a23, a24), (a31, a32, a33, a34), (a41, a42, a43, a44) = a
    s11 = q11 * a11 + q21 * a21 + q31 * a31 + q41 * a41
    s12 = q11 * a12 + q21 * a22 + q31 * a32 + q41 * a42
    s13 = q11 * a13 + q21 * a23 + q31 * a33 + q41 * a43
    s14 = q11 * a14 + q21 * a24 + q31 * a34 + q41 * a44
    s21 = q12 * a11 + q22 * a21 + q32 * a31 + q42 * a41
    s22 = q12 * a12 + q22 * a22 + q32 * a32 + q42 * a42
    s23 = q12 * a13 + q22 * a23 + q32 * a33 + q42 * a43
    s24 = q12 * a14 + q22 * a24 + q32 * a34 + q42 * a44
    s31 = q13 * a11 + q23 * a21 + q33 * a31 + q43 * a41
    s32 = q13 * a12 + q23 * a22 + q33 * a32 + q43 * a42
    s33 = q13 * a13 + q23 * a23 + q33 * a33 + q43 * a43
    s34 = q13 * a14 + q23 * a24 + q33 * a34 + q43 * a44
    s41 = q14 * a11 + q24 * a21 + q34 * a31 + q44 * a41
    s42 = q14 * a12 + q24 * a22 + q34 * a32 + q44 * a42
    s43 = q14 * a13 + q24 * a23 + q34 * a33 + q44 * a43
    s44 = q14 * a14 + q24 * a24 + q34 * a34 + q44 * a44
    h12, h13, h14 = 0.5 * (s12 + s21), 0.5 * (s13 + s31), 0.5 * (s14 + s41)
    h23, h24, h34 = 0.5 * (s23 + s32), 0.5 * (s24 + s42), 0.5 * (s34 + s43)
    k12, k13, k14 = s12 - h12, s13 - h13, s14 - h14
    k23, k24, k34 = s23 - h23, s24 - h24, s34 - h34
    h = (s11, h12, h13, h14), (h12, s22, h23, h24), (h13, h23, s33, h34), (h14, h24, h34, s44)
    return h, sqrt(2.0 * (k12 * k12 + k13 * k13 + k14 * k14 + k23 * k23 + k24 * k24 + k34 * k34))
