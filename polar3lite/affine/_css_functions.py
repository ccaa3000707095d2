"""The functions of CSS Transforms 1 and 2: their matrices, and how two lists of them blend.

A call is a function's name, and the values of its *primitive*, which is its most general form:

translate, scale  x, y and z
rotate            a unit axis, and an angle in degrees
skew              two angles in degrees
perspective       −1 / d, for the distance d
matrix            16 numbers, by columns
"""

from math import isfinite

from .._core.precision import EPS
from .._dense.algebra import multiply
from ._css_values import css_number, sine_and_cosine, tangent
from ._transform import finite, rodrigues

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import FloatRows, FloatVector, RealMatrix

    Call = tuple[str, FloatVector]
    # One function of two lists, with its values at the start and at the end.
    Pair = tuple[str, FloatVector, FloatVector]

_IDENTITY = (1.0, 0.0, 0.0, 0.0), (0.0, 1.0, 0.0, 0.0), (0.0, 0.0, 1.0, 0.0), (0.0, 0.0, 0.0, 1.0)
_ENTRIES: "FloatVector" = sum(_IDENTITY, ())
_ZEROS = 0.0, 0.0, 0.0
_ONES = 1.0, 1.0, 1.0
# For each function: its primitive; the kinds of its arguments, as `read_argument` names them; the
# value that each argument sets; and the values that change nothing.
FUNCTIONS: "dict[str, tuple[str, str, tuple[int, ...], FloatVector]]" = {
    "matrix": ("matrix", "n" * 6, (0, 1, 4, 5, 12, 13), _ENTRIES),
    "matrix3d": ("matrix", "n" * 16, tuple(range(16)), _ENTRIES),
    "translate": ("translate", "xy", (0, 1), _ZEROS),
    "translateX": ("translate", "x", (0,), _ZEROS),
    "translateY": ("translate", "y", (1,), _ZEROS),
    "translateZ": ("translate", "z", (2,), _ZEROS),
    "translate3d": ("translate", "xyz", (0, 1, 2), _ZEROS),
    "scale": ("scale", "ss", (0, 1), _ONES),
    "scaleX": ("scale", "s", (0,), _ONES),
    "scaleY": ("scale", "s", (1,), _ONES),
    "scaleZ": ("scale", "s", (2,), _ONES),
    "scale3d": ("scale", "sss", (0, 1, 2), _ONES),
    "skew": ("skew", "aa", (0, 1), (0.0, 0.0)),
    "skewX": ("skew", "a", (0,), (0.0, 0.0)),
    "skewY": ("skew", "a", (1,), (0.0, 0.0)),
    "perspective": ("perspective", "p", (0,), (0.0,)),
    "rotate": ("rotate", "a", (3,), (0.0, 0.0, 1.0, 0.0)),
    "rotateX": ("rotate", "a", (3,), (1.0, 0.0, 0.0, 0.0)),
    "rotateY": ("rotate", "a", (3,), (0.0, 1.0, 0.0, 0.0)),
    "rotateZ": ("rotate", "a", (3,), (0.0, 0.0, 1.0, 0.0)),
    "rotate3d": ("rotate", "nnna", (0, 1, 2, 3), (0.0, 0.0, 1.0, 0.0)),
}
_UNITS = {"x": "px", "y": "px", "z": "px", "a": "deg"}


def product(calls: "list[Call]") -> "RealMatrix":
    """Return the 4×4 of a list of calls."""
    m: FloatRows = _IDENTITY
    for name, values in calls:
        m = _times(m, FUNCTIONS[name][0], values)
    rows = tuple([(a + 0.0, b + 0.0, c + 0.0, d + 0.0) for a, b, c, d in m])
    return rows if isfinite(sum(map(sum, rows))) else finite(rows)


def _times(m: "FloatRows", primitive: str, values: "FloatVector") -> "FloatRows":
    """Return M times the matrix of one function."""
    if primitive == "translate":
        x, y, z = values
        return [(a, b, c, a * x + b * y + c * z + d) for a, b, c, d in m]
    if primitive == "scale":
        x, y, z = values
        return [(a * x, b * y, c * z, d) for a, b, c, d in m]
    if primitive == "skew":
        x, y = map(tangent, values)
        return [(a + b * y, a * x + b, c, d) for a, b, c, d in m]
    if primitive == "perspective":
        x = _within_css_range(values[0])
        return [(a, b, c + d * x, d) for a, b, c, d in m]
    if primitive == "matrix":
        return multiply(m, [[values[4 * j + i] for j in range(4)] for i in range(4)])
    x, y, z, angle = values
    if not (x or y or z):  # A zero axis gives the identity.
        return m
    sine, cosine = sine_and_cosine(angle)
    (xx, xy, xz), (yx, yy, yz), (zx, zy, zz) = rodrigues(sine, cosine, (x, y, z))
    # Across the axis, the diagonal gets all digits of the cosine, which 1 − (1 − cos) loses.
    xx = xx if x else cosine
    yy = yy if y else cosine
    zz = zz if z else cosine
    return [
        (a * xx + b * yx + c * zx, a * xy + b * yy + c * zy, a * xz + b * yz + c * zz, d)
        for a, b, c, d in m
    ]


def matched(start: "list[Call]", end: "list[Call]") -> "list[Pair] | None":
    """Pair the calls of two lists, or return None unless CSS blends all their arguments."""
    start = start or [_neutral(*call) for call in end]
    end = end or [_neutral(*call) for call in start]
    if len(start) != len(end):
        return None
    pairs = []
    for (name, first), (other, last) in zip(start, end):
        primitive = FUNCTIONS[name][0]
        if primitive != FUNCTIONS[other][0] or primitive == "matrix":
            return None
        if primitive == "rotate":
            if max([abs(first[k] - last[k]) for k in range(3)]) > 4 * EPS:
                return None
            last = first[0], first[1], first[2], last[3]
        if name != other:
            if primitive == "skew":  # CSS gives these three no common form.
                return None
            is_3d = name[-1] in "Zd" or other[-1] in "Zd"
            name = primitive + "3d" if is_3d else primitive
        pairs.append((name, first, last))
    return pairs


def blended(pairs: "list[Pair]", t: float) -> "list[Call]":
    """Return the calls at time t."""
    return [(name, [x + t * (y - x) for x, y in zip(first, last)]) for name, first, last in pairs]


def text_of(calls: "list[Call]") -> str:
    """Return a list of calls as CSS."""
    return " ".join([_call_text(*call) for call in calls]) or "none"


def _call_text(name: str, values: "FloatVector") -> str:
    _, kinds, places, _ = FUNCTIONS[name]
    if name == "perspective":
        return "perspective(%s)" % (css_number(-1.0 / values[0]) + "px" if values[0] else "none")
    words = [css_number(values[k]) + _UNITS.get(kind, "") for k, kind in zip(places, kinds)]
    if name == "scale" and words[0] == words[1]:
        words.pop()
    return "%s(%s)" % (name, ", ".join(words))


def _neutral(name: str, values: "FloatVector") -> "Call":
    """Return the call of this function, and of this axis, that changes nothing."""
    if name == "rotate3d":
        return name, (values[0], values[1], values[2], 0.0)
    return name, FUNCTIONS[name][3]


def _within_css_range(entry: float) -> float:
    """A distance is from 1px to infinity, even where an easing function overshoots."""
    return max(-1.0, min(entry, 0.0))
