"""The rotation R that takes the rows of B nearest to those of A: the nearest one to AᵀB."""

from math import isfinite, sqrt

from .._api import nearest_rotation
from .._core.precision import EPS, HUGE, ROOT_EPS, TINY
from .._core.rows import PLAIN
from .._data.sequences import MAX_ENTRIES
from .._dense.algebra import balanced, cross, dot, frobenius_norm, length, multiply, transpose

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Any, FloatRows, FloatVector, RealMatrix

# Sums are taken in blocks of so many, so that their error does not grow with the count.
_BLOCK = 256
# A vector this near to a line, relative to its length, lies on it: that is a block's error.
_ON_LINE = _BLOCK * EPS


def plain_rotation(a: "list[Any]", b: "list[Any]") -> "RealMatrix | None":
    """Return R for unchecked rows, or None unless they are plain 3D vectors that are not thin.

    The sum is the check: whatever is no finite float or integer raises, or shows in it.
    """
    if not (len(a) == len(b) <= MAX_ENTRIES and type(a[0]) in PLAIN and type(b[0]) in PLAIN):
        return None
    if not set(map(type, a[0])) | set(map(type, b[0])) <= {int, float}:
        return None
    try:
        c = _correlation(a, b, 0, len(a))
    except (TypeError, ValueError, OverflowError):
        return None
    if type(total := sum(c[0] + c[1] + c[2])) is not float or not isfinite(total):
        return None
    return nearest_rotation(c) if TINY < frobenius_norm(c) < HUGE and not _is_thin(c) else None


def best_rotation(
    a: "FloatRows", b: "FloatRows", a_blur: float = 0.0, b_blur: float = 0.0
) -> "RealMatrix":
    """Return R for real rows. A blur is how far those rows may be off, beyond their rounding."""
    a, b = balanced(a)[0], balanced(b)[0]
    if len(a[0]) != 3:
        return nearest_rotation(multiply(transpose(a), b))
    c = balanced(_correlation(a, b, 0, len(a)))[0]
    if not (any(map(any, c)) and _is_thin(c)):
        return nearest_rotation(c)
    # R takes AᵀB's first right singular vector to its left one. The twist about that is at the
    # level of AᵀB's rounding errors, so it must come from the rows themselves.
    v = max(c, key=length)
    u = _unit([dot(row, v) for row in c])
    return rotation_through(u, multiply([u], c)[0], a, b, a_blur, b_blur)


def rotation_through(
    u: "FloatVector",
    v: "FloatVector",
    a: "FloatRows",
    b: "FloatRows",
    a_blur: float = 0.0,
    b_blur: float = 0.0,
) -> "RealMatrix":
    """Return the best R of those that take the direction v to u: the shortest turn, in a tie."""
    u, v = _unit(u), _unit(v)
    shortest = nearest_rotation([[x * y for y in v] for x in u])
    # e₁ and e₂ span the plane across u, and the shortest turn takes f₁ and f₂ to them.
    least = min(range(3), key=lambda k: abs(u[k]))
    e1 = _unit(cross(u, [float(k == least) for k in range(3)]))
    e2 = cross(u, e1)
    f1, f2 = multiply([e1, e2], shortest)
    cosine = sine = size = 0.0
    for x, y in zip(balanced(a)[0], balanced(b)[0]):
        x1, x2, y1, y2 = dot(x, e1), dot(x, e2), dot(y, f1), dot(y, f2)
        x_off, y_off = abs(x1) + abs(x2), abs(y1) + abs(y2)
        if (
            x_off > _ON_LINE * abs(dot(x, u)) + a_blur
            and y_off > _ON_LINE * abs(dot(y, v)) + b_blur
        ):
            cosine += x1 * y1 + x2 * y2
            sine += x2 * y1 - x1 * y2
            size += x_off * y_off
    if abs(cosine) + abs(sine) <= _ON_LINE * size:
        return shortest
    cosine, sine = _unit((cosine, sine))
    turned = multiply([[cosine, sine], [-sine, cosine]], [e1, e2])
    return nearest_rotation(multiply(transpose([u] + turned), [v, f1, f2]))


def _correlation(a: "FloatRows", b: "FloatRows", start: int, end: int) -> "list[list[float]]":
    """Return AᵀB for these rows of three. One that is no list or tuple raises TypeError."""
    if end - start > _BLOCK:
        middle = (start + end) // 2
        first, second = _correlation(a, b, start, middle), _correlation(a, b, middle, end)
        return [[x + p, y + q, z + r] for (x, y, z), (p, q, r) in zip(first, second)]
    a, b = a[start:end], b[start:end]
    kinds = list(map(type, a)) + list(map(type, b))
    if kinds.count(list) != len(kinds) and not set(kinds) <= set(PLAIN):
        raise TypeError
    c11 = c12 = c13 = c21 = c22 = c23 = c31 = c32 = c33 = 0.0
    for (a1, a2, a3), (b1, b2, b3) in zip(a, b):
        c11 += a1 * b1
        c12 += a1 * b2
        c13 += a1 * b3
        c21 += a2 * b1
        c22 += a2 * b2
        c23 += a2 * b3
        c31 += a3 * b1
        c32 += a3 * b2
        c33 += a3 * b3
    return [[c11, c12, c13], [c21, c22, c23], [c31, c32, c33]]


def _is_thin(c: "FloatRows") -> bool:
    """Tell whether σ₂ / σ₁ is below √eps, by the cofactors."""
    x, y, z = c
    spread = frobenius_norm((cross(y, z), cross(z, x), cross(x, y)))
    return sqrt(spread / ROOT_EPS) <= frobenius_norm(c)


def _unit(x: "FloatVector") -> "list[float]":
    (x,), _ = balanced([x])
    size = length(x)
    return [entry / size for entry in x]
