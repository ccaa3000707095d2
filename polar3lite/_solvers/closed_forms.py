"""Two shapes that need no iteration. Each returns None for a matrix that it cannot take."""

from math import sqrt

from .._core.factors import orthogonal, stretch
from .._core.precision import HUGE, TINY
from .._dense.algebra import conjugated, frozen_unitary, is_balanced, phase
from .run import Run

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Matrix, Rows


def padded_3x2(a: "Rows", side: "str | None") -> "Run | None":
    """A real 3×2 or 2×3, by the 3×3 method.

    With their normal as a third, two vectors x and y keep their part of Q. The normal is scaled
    to about σ₂, so that its rounding errors are below eps ‖A‖ however near to parallel they are.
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
    if tall:
        return Run(tuple(zip(u[0], u[1])), h, "quaternion", "tall", 0)
    return Run(u[:2], h, "quaternion", "wide", 0)


def complex_2x2(a: "Rows", side: "str | None") -> "Run | None":
    """Q is a multiple of A + (det A / |det A|) adj(A)ᴴ, and any phase does for det A = 0."""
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
    return Run(q, h, "closed_form", "square", 0)
