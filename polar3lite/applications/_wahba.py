"""The rotation R that takes the rows of B nearest to those of A: the nearest one to AᵀB."""

from math import isfinite, sqrt

from .._api import nearest_orthogonal, nearest_rotation
from .._core import LISTS
from .._core.precision import EPS, HUGE, TINY
from .._data import MAX_ENTRIES
from .._dense.algebra import (
    adjoint,
    balanced,
    combine,
    cross,
    dot,
    frobenius_norm,
    identity,
    is_real,
    length,
    multiply,
    normalized,
    times,
    transpose,
)
from .._dense.jacobi import singular_system

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Any, Callable, FloatRows, FloatVector, RealMatrix, Rows, Workspace

# Sums are taken in blocks of this many rows, so that their error does not grow with the count.
_BLOCK = 256
# A vector counts as on a line within this relative distance, the rounding error of a block's sum.
_ON_LINE = _BLOCK * EPS
# From AᵀB, the angle about its main direction has an error of eps σ₁ / σ₂. If σ₂ / σ₁ is below
# this, the angle is computed from the rows.
_THIN = 0.002


def plain_correlation(a: "list[Any]", b: "list[Any]") -> "Workspace | None":
    """Return AᵀB for unchecked rows, or None unless they are 3D, in lists, and far from collinear.

    The entries are not checked one by one. An entry that is not a finite float or integer either
    raises an error in AᵀB, or makes the sum of AᵀB something other than a finite float.
    """
    if not (0 < len(a) == len(b) <= MAX_ENTRIES and type(a[0]) in LISTS and type(b[0]) in LISTS):
        return None
    if not set(map(type, a[0])) | set(map(type, b[0])) <= {int, float}:
        return None
    try:
        c = _in_blocks(_correlation_3d, a, b)
    except (TypeError, ValueError, OverflowError):
        return None
    if type(total := sum(c[0] + c[1] + c[2])) is not float or not isfinite(total):
        return None
    return c if TINY < frobenius_norm(c) < HUGE and not _is_thin(c) else None


def best_rotation(
    a: "FloatRows", b: "FloatRows", a_error: float = 0.0, b_error: float = 0.0
) -> "RealMatrix":
    """Return R for real rows. The errors are absolute ones that their entries already have."""
    a, b = balanced(a)[0], balanced(b)[0]
    if len(a[0]) > 3:
        return nearest_rotation(levelled(a, b, a_error, b_error))
    c = balanced(correlation(a, b))[0]
    if len(c) < 3 or not (any(map(any, c)) and _is_thin(c)):
        return nearest_rotation(c)
    # R takes AᵀB's first right singular vector to its left one. The angle about that vector is
    # lost in the rounding errors of AᵀB, so `rotation_through` computes it from the rows.
    v = max(c, key=length)
    for _ in range(3):  # Each step of the power method gains the factor _THIN².
        u = normalized([dot(row, v) for row in c])
        v = multiply([u], c)[0]
    return rotation_through(u, v, a, b, a_error, b_error)


def levelled(a: "Rows", b: "Rows", a_error: float = 0.0, b_error: float = 0.0) -> "Rows":
    """Return a matrix with the Q of AᴴB, and its least singular direction, but no wide gaps.

    Rounding AᴴB loses its small singular values. So each level takes only the large ones, and the
    next level starts from what the rows have beside those directions. Where Q is not unique, it is
    the one nearest to I. So collinear vectors get the shortest turn in any dimension.
    """
    left = n = len(a[0])
    total, off_u, off_v = times(0.0, identity(n)), identity(n), identity(n)
    while True:
        c = correlation(a, b)
        sigma, v, _ = singular_system(c)
        noise = rounding(len(a)) * dot(list(map(length, a)), list(map(length, b)))
        least = max(_THIN * sigma[0], noise + len(a) * n * a_error * b_error)
        count = len([x for x in sigma if x > least])
        if count >= left:
            return combine(1.0, total, 1.0 / sigma[0], c)
        if not count:
            break
        vh = adjoint(v)[:count]
        uh = adjoint(nearest_orthogonal(multiply(c, adjoint(vh))))
        # Each level gets a larger singular value than the next, and the last gets at most 1.
        total = combine(1.0, total, float(left), multiply(adjoint(uh), vh))
        left -= count
        off_u, off_v = _beside(off_u, uh), _beside(off_v, vh)
        if n - left == len(a):  # The rows have no other direction.
            break
        error = _ON_LINE * sigma[0] / sigma[count - 1]
        a = _without_noise(_beside(a, uh), a, error, a_error)
        b = _without_noise(_beside(b, vh), b, error, b_error)
    return combine(1.0, total, 1.0, multiply(off_u, off_v))


def _beside(rows: "Rows", basis: "Rows") -> "Workspace":
    """Return the rows, less their parts along the orthonormal rows of a basis."""
    return combine(1.0, rows, -1.0, multiply(multiply(rows, adjoint(basis)), basis))


def _without_noise(rests: "Rows", rows: "Rows", relative: float, absolute: float) -> "Rows":
    """Return the rests, with zeros for each that is only the rounding error of its row."""
    return [
        rest if length(rest) > relative * length(row) + absolute else [0.0 * x for x in rest]
        for rest, row in zip(rests, rows)
    ]


def rounding(count: int) -> float:
    """Return the relative rounding error of a `correlation` of this many rows."""
    return min(count + 8, _BLOCK) * EPS


def rotation_through(
    u: "FloatVector",
    v: "FloatVector",
    a: "FloatRows",
    b: "FloatRows",
    a_error: float = 0.0,
    b_error: float = 0.0,
) -> "RealMatrix":
    """Return the best R of those that take the direction v to u: the shortest turn, in a tie."""
    u, v = normalized(u), normalized(v)
    shortest = nearest_rotation([[x * y for y in v] for x in u])
    # e₁ and e₂ span the plane across u, and the shortest turn takes f₁ and f₂ to them.
    least = min(range(3), key=lambda k: abs(u[k]))
    e1 = normalized(cross(u, identity(3)[least]))
    e2 = cross(u, e1)
    f1, f2 = multiply([e1, e2], shortest)
    cosine = sine = size = 0.0
    for x, y in zip(balanced(a)[0], balanced(b)[0]):
        x1, x2, y1, y2 = dot(x, e1), dot(x, e2), dot(y, f1), dot(y, f2)
        x_off, y_off = abs(x1) + abs(x2), abs(y1) + abs(y2)
        if (
            x_off > _ON_LINE * abs(dot(x, u)) + a_error
            and y_off > _ON_LINE * abs(dot(y, v)) + b_error
        ):
            cosine += x1 * y1 + x2 * y2
            sine += x2 * y1 - x1 * y2
            size += x_off * y_off
    if abs(cosine) + abs(sine) <= _ON_LINE * size:
        return shortest
    cosine, sine = normalized((cosine, sine))
    turned = multiply([[cosine, sine], [-sine, cosine]], [e1, e2])
    return nearest_rotation(multiply(transpose([u] + turned), [v, f1, f2]))


def correlation(a: "Rows", b: "Rows") -> "Workspace":
    """Return AᴴB, for checked rows."""
    if len(a[0]) == 3 and is_real(a) and is_real(b):
        return _in_blocks(_correlation_3d, a, b)
    return _in_blocks(lambda x, y: multiply(adjoint(x), y), a, b)


def _in_blocks(product: "Callable[[Rows, Rows], Workspace]", a: "Rows", b: "Rows") -> "Workspace":
    if len(a) <= _BLOCK:
        return product(a, b)
    k = len(a) // 2
    return combine(1.0, _in_blocks(product, a[:k], b[:k]), 1.0, _in_blocks(product, a[k:], b[k:]))


def _correlation_3d(a: "FloatRows", b: "FloatRows") -> "list[list[float]]":
    """Return AᵀB for rows of three. One that is no list or tuple raises TypeError."""
    kinds = list(map(type, a)) + list(map(type, b))
    if kinds.count(list) != len(kinds) and not set(kinds) <= set(LISTS):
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
    """Tell whether σ₂ / σ₁ is below about _THIN, by the cofactors."""
    x, y, z = c
    spread = frobenius_norm((cross(y, z), cross(z, x), cross(x, y)))
    return sqrt(spread / _THIN) <= frobenius_norm(c)
