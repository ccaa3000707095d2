"""The frames between two transforms."""

from math import cos, isfinite, sin

from .._data.numbers import read_real
from .._dense.algebra import combine, multiply
from ._css import read_calls
from ._css_functions import blended, matched, product
from ._transform import ROUNDED, Transform, finite, is_planar, rodrigues
from ._turn import least_turn

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Any, Callable, RealMatrix, Reals, RealTable
    from ._css_functions import Pair


class Path:
    """Two transforms, and the rotation G(t) by t · `angle` about `axis` that lies between them.

    The 3×3 part at time t is G(t) times a linear blend of the two `shapes`, A₀ and G(1)ᵀA₁. That
    equals Q(t)H(t), and a reflection or a singular matrix needs no case of its own.
    """

    def __init__(self, m0: "RealTable", m1: "RealTable") -> None:
        self.start, self.end = Transform(m0, "m0", ROUNDED), Transform(m1, "m1", ROUNDED)
        self.ends = self.start.matrix, self.end.matrix
        self.start.normalize()
        self.end.normalize()
        angle, axis = least_turn(self.start, self.end)
        if is_planar(self.start.matrix) and is_planar(self.end.matrix):
            angle, axis = angle * axis[2], (0.0, 0.0, 1.0)  # Any tilt of the axis is rounding.
        self.angle, self.axis = angle, axis
        unturned = multiply(rodrigues(-sin(angle), cos(angle), axis), self.end.linear)
        self.shapes = self.start.linear, unturned


def read_ends(m0: "Any", m1: "Any", size: "Reals | None") -> "tuple[Any, Any, list[Pair] | None]":
    """Return both ends as rows; and the pairs of their functions, if they are CSS that matches."""
    ends, lists = [], []
    for m, name in (m0, "m0"), (m1, "m1"):
        if isinstance(m, str):
            try:
                lists.append(read_calls(m.strip() or "none", size))  # "" is an unset style.
                m = product(lists[-1])
            except (ValueError, OverflowError) as error:
                raise type(error)("%s: %s" % (name, error))
        ends.append(m)
    return ends[0], ends[1], matched(*lists) if len(lists) == 2 else None


def interpolate(
    m0: "RealTable | str", m1: "RealTable | str", t: float, *, size: "Reals | None" = None
) -> "RealMatrix":
    """Return the 4×4 at time `t` on the path from `m0`, at t = 0, to `m1`, at t = 1.

    m0, m1  each a 4×4, a 3×4, a 2×3, or CSS text
    t       it may be below 0 or above 1
    size    the (width, height) in px that the percentages in CSS text refer to

    If both are text with the same functions, their arguments change linearly, as in a browser.
    Otherwise the rotation takes the shorter direction at a constant rate, and the stretch, the
    translation and the perspective change linearly.

    Raises the errors of `from_css` and `decompose`, ValueError if t is not finite, and
    OverflowError if the result is too large for floats. For many values of t, use `interpolator`.

    >>> from polar3lite.affine import to_css
    >>> to_css(interpolate("none", "matrix(-1, 0, 0, 1, 8, 0)", 0.25))
    'matrix(0.5, 0, 0, 1, 2, 0)'
    >>> to_css(interpolate("none", "rotate(360deg)", 0.25))
    'matrix(0, 1, -1, 0, 0, 0)'
    """
    return interpolator(m0, m1, size=size)(t)


def interpolator(
    m0: "RealTable | str", m1: "RealTable | str", *, size: "Reals | None" = None
) -> "Callable[[float], RealMatrix]":
    """Return a function of t that gives `interpolate(m0, m1, t, size=size)`, and its errors.

    The transforms `m0` and `m1` are checked and decomposed only once, in this call.

    >>> from polar3lite.affine import to_css
    >>> grow = interpolator("matrix(0, 0, 0, 0, 0, 0)", "none")
    >>> to_css(grow(0.5))
    'matrix(0.5, 0, 0, 0.5, 0, 0)'
    """
    first, last, pairs = read_ends(m0, m1, size)
    if pairs is None:
        return _along(Path(first, last))

    def frame(t: float) -> "RealMatrix":
        if type(t) is not float or not isfinite(t):
            t = read_real(t, "t")
        m: RealMatrix = last if t == 1.0 else product(blended(pairs, t))
        return m

    return frame


def _along(path: Path) -> "Callable[[float], RealMatrix]":
    start, end, angle, axis = path.start, path.end, path.angle, path.axis
    origin = tuple(path.shapes[0]) + (start.translation, start.perspective)
    target = tuple(path.shapes[1]) + (end.translation, end.perspective)
    slope = combine(1.0, target, -1.0, origin)

    def frame(t: float) -> "RealMatrix":
        if type(t) is not float or not isfinite(t):
            t = read_real(t, "t")
        if t == 0.0:
            return path.ends[0]
        if t == 1.0:
            return path.ends[1]
        (s11, s12, s13), (s21, s22, s23), (s31, s32, s33), (x, y, z), (p1, p2, p3, w) = origin
        (d11, d12, d13), (d21, d22, d23), (d31, d32, d33), (dx, dy, dz), (d1, d2, d3, dw) = slope
        s11, s12, s13 = s11 + t * d11, s12 + t * d12, s13 + t * d13
        s21, s22, s23 = s21 + t * d21, s22 + t * d22, s23 + t * d23
        s31, s32, s33 = s31 + t * d31, s32 + t * d32, s33 + t * d33
        x, y, z = x + t * dx, y + t * dy, z + t * dz
        p1, p2, p3 = p1 + t * d1, p2 + t * d2, p3 + t * d3
        turn = t * angle
        if not isfinite(turn):
            raise OverflowError("t is too large")
        (g11, g12, g13), (g21, g22, g23), (g31, g32, g33) = rodrigues(sin(turn), cos(turn), axis)
        a11 = g11 * s11 + g12 * s21 + g13 * s31
        a12 = g11 * s12 + g12 * s22 + g13 * s32
        a13 = g11 * s13 + g12 * s23 + g13 * s33
        a21 = g21 * s11 + g22 * s21 + g23 * s31
        a22 = g21 * s12 + g22 * s22 + g23 * s32
        a23 = g21 * s13 + g22 * s23 + g23 * s33
        a31 = g31 * s11 + g32 * s21 + g33 * s31
        a32 = g31 * s12 + g32 * s22 + g33 * s32
        a33 = g31 * s13 + g32 * s23 + g33 * s33
        a41 = p1 * a11 + p2 * a21 + p3 * a31
        a42 = p1 * a12 + p2 * a22 + p3 * a32
        a43 = p1 * a13 + p2 * a23 + p3 * a33
        a44 = p1 * x + p2 * y + p3 * z + (w + t * dw)
        m = (a11, a12, a13, x), (a21, a22, a23, y), (a31, a32, a33, z), (a41, a42, a43, a44)
        # An infinity anywhere above reaches the last row, if only as 0 · ∞.
        return m if isfinite(a41 + a42 + a43 + a44) else finite(m)

    return frame
