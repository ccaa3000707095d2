"""Newton's iteration by cofactors, written out for a complex 3×3.

This is the method of `real_4x4.py`, which explains it and its limits.
Here a step is X + w · conj(cofactors).
"""

from math import sqrt

from ..._core.precision import EPS, ROOT_EPS
from ..._dense.algebra import adjoint, conjugate, frozen_unitary, isolated_entries, sum_of_squares
from ..result import Result

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..._types import Any, Matrix, Rows

_MAX_STEPS = 12
_MAX_SKEW = 2 * EPS


def complex_3x3(a: "Rows", side: "str | None") -> "Result | None":
    """Return the factors of a complex 3×3."""
    norm2 = sum_of_squares(a)
    found = None if isolated_entries(a) else _newton_3x3(a, norm2)
    if not found:
        return None
    q, count = found
    h, skew = _split_product_3x3(q, a)
    if not skew <= _MAX_SKEW * sqrt(norm2):
        return None
    if side == "left":
        h, _ = _split_product_3x3(adjoint(q), adjoint(a))
    return Result(q, h if side else (), "newton", count)


def _newton_3x3(x: "Rows", norm2: float) -> "tuple[Matrix, int] | None":
    """Return Q and the count of steps."""
    if not EPS < norm2 < 1.0 / EPS:
        return None
    (x11, x12, x13), (x21, x22, x23), (x31, x32, x33) = x
    typical = sqrt(norm2 / 3.0)  # The root mean square of the singular values.
    limit = 0.0
    for count in range(1, _MAX_STEPS):
        c11, c12, c13 = x22 * x33 - x23 * x32, x23 * x31 - x21 * x33, x21 * x32 - x22 * x31
        c21, c22, c23 = x32 * x13 - x33 * x12, x33 * x11 - x31 * x13, x31 * x12 - x32 * x11
        c31, c32, c33 = x12 * x23 - x13 * x22, x13 * x21 - x11 * x23, x11 * x22 - x12 * x21
        det = x11 * c11 + x12 * c12 + x13 * c13
        size = abs(det)
        if count > 1:
            w = det / size ** (4.0 / 3.0)
        elif size > ROOT_EPS * typical**3:
            w = det / (size * typical)
        else:
            return None
        x11, x12, x13 = x11 + w * conjugate(c11), x12 + w * conjugate(c12), x13 + w * conjugate(c13)
        x21, x22, x23 = x21 + w * conjugate(c21), x22 + w * conjugate(c22), x23 + w * conjugate(c23)
        x31, x32, x33 = x31 + w * conjugate(c31), x32 + w * conjugate(c32), x33 + w * conjugate(c33)
        if size < limit:
            break
        if count > 1:
            limit = 8.0 * (1.0 + ROOT_EPS) * size
    else:
        return None
    sizes = list(map(abs, (x11, x12, x13, x21, x22, x23, x31, x32, x33)))
    r = sqrt(sum_of_squares((sizes,)) / 3.0)
    q = (x11 / r, x12 / r, x13 / r), (x21 / r, x22 / r, x23 / r), (x31 / r, x32 / r, x33 / r)
    return (q if max(sizes) < 0.99 * r else frozen_unitary(q, False)), count


def _split_product_3x3(q: "Any", a: "Rows") -> "tuple[Matrix, float]":
    """Return the Hermitian part of QᴴA, and the norm of its skew-Hermitian part."""
    p11, p12, p13, p21, p22, p23, p31, p32, p33 = map(conjugate, q[0] + q[1] + q[2])
    (a11, a12, a13), (a21, a22, a23), (a31, a32, a33) = a
    s11 = p11 * a11 + p21 * a21 + p31 * a31
    s12 = p11 * a12 + p21 * a22 + p31 * a32
    s13 = p11 * a13 + p21 * a23 + p31 * a33
    s21 = p12 * a11 + p22 * a21 + p32 * a31
    s22 = p12 * a12 + p22 * a22 + p32 * a32
    s23 = p12 * a13 + p22 * a23 + p32 * a33
    s31 = p13 * a11 + p23 * a21 + p33 * a31
    s32 = p13 * a12 + p23 * a22 + p33 * a32
    s33 = p13 * a13 + p23 * a23 + p33 * a33
    h12 = 0.5 * (s12 + conjugate(s21))
    h13 = 0.5 * (s13 + conjugate(s31))
    h23 = 0.5 * (s23 + conjugate(s32))
    h = (
        (complex(s11.real), h12, h13),
        (conjugate(h12), complex(s22.real), h23),
        (conjugate(h13), conjugate(h23), complex(s33.real)),
    )
    across = abs(s12 - h12) ** 2 + abs(s13 - h13) ** 2 + abs(s23 - h23) ** 2
    return h, sqrt(2.0 * across + s11.imag**2 + s22.imag**2 + s33.imag**2)
