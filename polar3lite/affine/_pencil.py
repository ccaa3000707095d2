"""Two 3×3 matrices in one pair of bases, so that their linear blend has a simple form.

`triangular` gives their generalized Schur form, and `diagonal` goes on from there. Both keep the
axes as they are where that is possible, so that simple matrices give simple factors.
"""

from math import acos, atan2, cos, pi, sin, sqrt

from .._api import nearest_orthogonal, nearest_rotation
from .._core.factors import is_mirror
from .._core.precision import EPS
from .._dense.algebra import (
    combine,
    cross,
    dot,
    identity,
    length,
    multiply,
    normalized,
    times,
    transpose,
)
from .._dense.jacobi import singular_system

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import FloatRows, FloatVector, FloatWorkspace

    # L, the two middle factors, and R.
    Form = tuple[FloatRows, list[FloatWorkspace], FloatRows]

# In matrices of norm 1, this much counts as a rounding error.
NEGLIGIBLE = max(1e-12, 16 * EPS)
# Firefox multiplies in single precision. Terms that cancel by this factor leave it five digits.
_MOST_CANCELLATION = 50.0


def triangular(pair: "list[FloatRows]") -> "Form":
    """Return rotations L and R, and a Tₖ for each matrix Sₖ = L Tₖ R. Each Sₖ has norm 1 or 0.

    Each Tₖ is upper triangular, except that entry (2, 1) remains if the pair's generalized
    eigenvalues are complex. For two 2D matrices, L and R are rotations about z.
    """
    left, right = _last_axes(pair)
    blocks = [_middle_factor(left, s, right) for s in pair]
    u, v = _first_axes([[row[:2] for row in t[:2]] for t in blocks])
    left, right = multiply(left, _about_z(u)), multiply(transpose(_about_z(v)), right)

    # A half turn about an axis can be moved between L and Tₖ. Take the fewest negative scales.
    def cost(signs: "FloatVector") -> "tuple[int, float]":
        negative = [k for t in blocks for k in range(3) if signs[k] * t[k][k] < -NEGLIGIBLE]
        return len(negative), -dot(signs, [left[k][k] for k in range(3)])

    blocks = [_middle_factor(left, s, right) for s in pair]
    signs = min([(1, 1, 1), (-1, -1, 1), (1, -1, -1), (-1, 1, -1)], key=cost)
    if all(s[2][2] > 0.0 and not (s[2][0] or s[2][1] or s[0][2] or s[1][2]) for s in pair):
        signs = min([(1, 1, 1), (-1, -1, 1)], key=cost)
    left = [[x * sign for x, sign in zip(row, signs)] for row in left]
    return left, [_middle_factor(left, s, right) for s in pair], right


def diagonal(form: "Form") -> "Form | None":
    """Return that form with diagonal middle factors, or None if it has no well conditioned one."""
    blocks = [times(1.0, t) for t in form[1]]
    columns, rows = transpose(form[0]), times(1.0, form[2])
    for i, j in (0, 1), (1, 2), (0, 2):
        # Subtract x times column i from column j, and y times row j from row i.
        x, y = _solved([(t[i][i], t[j][j], t[i][j]) for t in blocks])
        for t in blocks:
            for row in t:
                row[j] -= x * row[i]
            t[i] = [p - y * q for p, q in zip(t[i], t[j])]
        rows[i] = [p + x * q for p, q in zip(rows[i], rows[j])]
        columns[j] = [p + y * q for p, q in zip(columns[j], columns[i])]
    for t in blocks:
        for k in range(3):
            t[k][k] *= length(columns[k]) * length(rows[k])
        if not sum([abs(t[k][k]) for k in range(3)]) < _MOST_CANCELLATION:
            return None
    left, right = transpose(list(map(normalized, columns))), list(map(normalized, rows))
    blocks = [[[t[i][j] if i == j else 0.0 for j in range(3)] for i in range(3)] for t in blocks]
    for t, d in zip(form[1], blocks):
        error = combine(
            1.0, multiply(multiply(form[0], t), form[2]), -1.0, multiply(multiply(left, d), right)
        )
        if not max(map(length, error)) <= _MOST_CANCELLATION * NEGLIGIBLE:
            return None
    return left, blocks, right


def _solved(equations: "FloatRows") -> "tuple[float, float]":
    """Return the x and y with ax + dy = b, for two rows (a, d, b) that may be dependent."""
    (a0, d0, b0), (a1, d1, b1) = equations
    if max(abs(b0), abs(b1)) <= NEGLIGIBLE:
        return 0.0, 0.0
    det = a0 * d1 - a1 * d0
    if abs(det) > NEGLIGIBLE * length((a0, a1)) * length((d0, d1)):
        return (b0 * d1 - b1 * d0) / det, (a0 * b1 - a1 * b0) / det
    aa, dd = a0 * a0 + a1 * a1, d0 * d0 + d1 * d1
    if aa >= dd:
        return (a0 * b0 + a1 * b1) / (aa or 1.0), 0.0
    return 0.0, (d0 * b0 + d1 * b1) / dd


def _last_axes(pair: "list[FloatRows]") -> "tuple[FloatRows, FloatRows]":
    """Return rotations L and R that leave the last row of each Lᵀ Sₖ Rᵀ along z."""
    normals = [cross(*transpose(s)[:2]) for s in pair]
    u: FloatVector
    for u in [normalized(normal) for normal in normals if any(normal)] + [[0.0, 0.0, 1.0]]:
        v, error = _common_direction([multiply([u], s)[0] for s in pair])
        if error <= NEGLIGIBLE:
            break
    else:
        u = _left_eigenvector(pair)
        v, _ = _common_direction([multiply([u], s)[0] for s in pair])
    return _from_z(u), transpose(_from_z(v))


def _left_eigenvector(pair: "list[FloatRows]") -> "FloatVector":
    """Return a u for which uᵀS₀ and uᵀS₁ are parallel.

    The determinant of S₀ cos φ + S₁ sin φ changes sign from φ = 0 to π, so bisection finds a
    singular combination. Its left null vector is u.
    """

    def blend(angle: float) -> "FloatRows":
        return combine(cos(angle), pair[0], sin(angle), pair[1])

    def is_negative(a: "FloatRows") -> bool:
        return is_mirror(nearest_orthogonal(a))

    low, high, at_low = 0.0, pi, is_negative(pair[0])
    if at_low != is_negative(times(-1.0, pair[0])):  # Otherwise S₀ itself is singular.
        while high - low > 4 * EPS:
            middle = (low + high) / 2
            if is_negative(blend(middle)) == at_low:
                low = middle
            else:
                high = middle
    return [row[2] for row in singular_system(transpose(blend(low)))[1]]


def _first_axes(pair: "list[FloatRows]") -> "tuple[FloatVector, FloatVector]":
    """Return unit vectors u and v for which both 2×2s take v along u, as nearly as any do."""
    ((a, b), (c, d)), ((e, f), (g, h)) = pair
    # For v at the angle ψ, the cross product of its images is mean + x cos 2ψ + y sin 2ψ.
    first, second = a * g - c * e, b * h - d * f
    mean, x, y = (first + second) / 2, (first - second) / 2, (a * h - c * f + b * g - d * e) / 2
    radius = sqrt(x * x + y * y)
    offset = acos(max(-1.0, min(-mean / radius, 1.0))) if radius else 0.0
    found = []
    for angle in 0.0, (atan2(y, x) + offset) / 2, (atan2(y, x) - offset) / 2:
        v = cos(angle), sin(angle)
        u, error = _common_direction([[dot(row, v) for row in s] for s in pair])
        found.append((max(error, NEGLIGIBLE), u, v))
    _, u, v = min(found, key=lambda each: each[0])
    return u if any(u) else v, v


def _common_direction(vectors: "FloatRows") -> "tuple[FloatVector, float]":
    """Return the direction of the longer of two vectors, and how far the other is from it."""
    short, long = sorted(vectors, key=length)
    u = normalized(long)
    return u, length([x - dot(u, short) * y for x, y in zip(short, u)])


def _from_z(u: "FloatVector") -> "FloatRows":
    """Return the smallest rotation that takes z to u or to −u."""
    sign = -1.0 if u[2] < 0.0 else 1.0
    return nearest_rotation([(0.0, 0.0, sign * x) for x in u]) if u[0] or u[1] else identity(3)


def _about_z(u: "FloatVector") -> "FloatRows":
    return (u[0], -u[1], 0.0), (u[1], u[0], 0.0), (0.0, 0.0, 1.0)


def _middle_factor(left: "FloatRows", s: "FloatRows", right: "FloatRows") -> "FloatWorkspace":
    return multiply(multiply(transpose(left), s), transpose(right))
