"""The closed form for a complex 2×2 matrix."""

from math import sqrt

from ..._dense.algebra import conjugated, frozen_unitary, is_balanced, phase
from ..result import Result

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..._types import Matrix, Rows


def complex_2x2(a: "Rows", side: "str | None") -> "Result | None":
    """Q is a multiple of A + (det A / |det A|) adj(A)ᴴ, with any phase if det A = 0."""
    (a11, a12), (a21, a22) = a
    if not (a11 and a12 and is_balanced(a)):
        return None
    turn = phase(a11 * a22 - a12 * a21)
    b12, b22 = conjugated((a12, a22))
    c, s = a11 + turn * b22, a21 - turn * b12
    size = sqrt(abs(c) ** 2 + abs(s) ** 2)
    c /= size
    s /= size
    ch, sh, back = conjugated((c, s, turn))
    q = frozen_unitary(((c, -turn * sh), (s, turn * ch)), False)
    h: Matrix = ()
    if side:
        if side == "right":
            h11, h12, h22 = ch * a11 + sh * a21, ch * a12 + sh * a22, back * (c * a22 - s * a12)
        else:
            a12, a22 = back * a12, back * a22
            h11, h12, h22 = a11 * ch - a12 * s, a11 * sh + a12 * c, a21 * sh + a22 * c
        h = (complex(h11.real), h12), (complex(h12.real, -h12.imag), complex(h22.real))
    return Result(q, h, "closed_form")
