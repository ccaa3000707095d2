"""A real matrix with up to three columns. One with up to three rows is treated as its transpose.

A = ER, where E has orthonormal columns, and R is a triangle of order 1, 2 or 3. Then R = UH by a
closed form or by the 3×3 method, and Q = EU. Adding 0.0 to a result leaves no −0.0.
"""

from math import sqrt

from ..._core.factors import orthogonal, plane_factor, stretch, symmetric_product
from ..._core.precision import EPS, HUGE, ROOT_EPS, TINY, clamped
from ..._dense.algebra import sum_of_squares
from ..result import Result

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..._types import FloatRows, FloatVector, RealMatrix

# Rounding can give two parallel columns an angle with this squared sine.
_RANK_ONE = 64.0 * TINY
_ZEROS = 0.0, 0.0, 0.0


def real_thin(a: "FloatRows", side: "str | None") -> "Result | None":
    """Return the factors, or None if A lacks full rank or its squares are out of range."""
    tall = len(a) >= len(a[0])
    x = a if tall else list(zip(*a))
    n = len(x[0])
    found = _two_columns(x) if n == 2 else _three_columns(x) if n == 3 else _one_column(x)
    if not found:
        return _singular_3x2(a, side) if (len(x), n) == (3, 2) else None
    q, h = found
    # If rounding takes an entry above 1, the rest of its column are a few √eps at most.
    product = 1.0
    for first, last in zip(q[0], q[-1]):
        product *= first * last
    if abs(product) < 8.0 * ROOT_EPS * len(q):
        q = list(zip(*clamped(zip(*q))))
    if side == ("left" if tall else "right"):
        h = _left_h(x, q)
    method = "quaternion" if n == 3 else "closed_form"
    return Result(tuple(q if tall else zip(*q)), h if side else (), method)


def _singular_3x2(a: "FloatRows", side: "str | None") -> "Result | None":
    """Add zeros to make a 3×3, whose rules choose Q."""
    norm2, tall = sum_of_squares(a), len(a) == 3
    if not TINY < norm2 < HUGE:
        return None
    square: FloatRows = [(x, y, 0.0) for x, y in a] if tall else [a[0], a[1], _ZEROS]
    q = orthogonal(square, norm2)
    h = stretch(q, square, norm2, side) if side else ()
    if side == ("right" if tall else "left"):
        h = h[0][:2], h[1][:2]
    return Result((q[0][:2], q[1][:2], q[2][:2]) if tall else q[:2], h, "quaternion")


def _one_column(a: "FloatRows") -> "tuple[FloatRows, RealMatrix] | None":
    xx = 0.0
    for (x,) in a:
        xx += x * x
    if not TINY < xx < HUGE:
        return None
    size = sqrt(xx)
    return [(x / size + 0.0,) for (x,) in a], ((size,),)


def _two_columns(a: "FloatRows") -> "tuple[FloatRows, RealMatrix] | None":
    xx = xy = yy = 0.0
    for x, y in a:
        xx += x * x
        xy += x * y
        yy += y * y
    if not (xx > TINY and xx + yy < HUGE):
        return None
    # E's first column is e = x / r₁₁. Its second has the direction of z = y − r₁₂e.
    r11 = sqrt(xx)
    r12 = xy / r11
    rows, ez, zz = [], 0.0, 0.0
    for x, y in a:
        e = x / r11
        z = y - r12 * e
        ez += e * z
        zz += z * z
        rows.append((e, z))
    # Rounding leaves a part of z along e. Removing it once more is enough, unless it is most of z.
    if not (zz > TINY * TINY and zz > 4.0 * ez * ez):
        return None
    if zz <= _RANK_ONE * yy and len(a) == 3:
        return None
    r12 += ez
    r22 = sqrt(zz - ez * ez)
    (c, _), (s, _) = plane_factor(1.0, r11, r12, 0.0, r22)
    q = []
    for e, z in rows:
        f = (z - ez * e) / r22
        q.append((0.0 + c * e + s * f, 0.0 + c * f - s * e))
    h12 = c * r12 + s * r22 + 0.0
    return q, ((c * r11, h12), (h12, c * r22 - s * r12))


def _three_columns(a: "FloatRows") -> "tuple[FloatRows, RealMatrix] | None":
    """Cholesky's QR, twice: A = ER leaves E nearly orthonormal, and E = FS corrects that."""
    first = _triangle(a)
    if not first:
        return None
    r11, r12, r13, r22, r23, r33 = first
    e = []
    for x, y, z in a:
        x /= r11
        y = (y - r12 * x) / r22
        e.append((x, y, (z - r13 * x - r23 * y) / r33))
    second = _triangle(e)
    if not second:
        return None
    s11, s12, s13, s22, s23, s33 = second
    r11, r12, r13 = s11 * r11, s11 * r12 + s12 * r22, s11 * r13 + s12 * r23 + s13 * r33
    r22, r23, r33 = s22 * r22, s22 * r23 + s23 * r33, s33 * r33
    r = (r11, r12, r13), (0.0, r22, r23), (0.0, 0.0, r33)
    u = orthogonal(r, r11 * r11 + r12 * r12 + r13 * r13 + r22 * r22 + r23 * r23 + r33 * r33)
    # Q = EV, where V = S⁻¹U.
    (x1, x2, x3), (y1, y2, y3), (z1, z2, z3) = u
    z1, z2, z3 = z1 / s33, z2 / s33, z3 / s33
    y1, y2, y3 = (y1 - s23 * z1) / s22, (y2 - s23 * z2) / s22, (y3 - s23 * z3) / s22
    x1 = (x1 - s12 * y1 - s13 * z1) / s11
    x2 = (x2 - s12 * y2 - s13 * z2) / s11
    x3 = (x3 - s12 * y3 - s13 * z3) / s11
    q = [
        (
            0.0 + x * x1 + y * y1 + z * z1,
            0.0 + x * x2 + y * y2 + z * z2,
            0.0 + x * x3 + y * y3 + z * z3,
        )
        for x, y, z in e
    ]
    return q, symmetric_product(u, r)


def _triangle(a: "FloatRows") -> "FloatVector":
    """Return the R of AᵀA = RᵀR by rows, or () if the columns are too nearly dependent."""
    xx = xy = xz = yy = yz = zz = 0.0
    for x, y, z in a:
        xx += x * x
        xy += x * y
        xz += x * z
        yy += y * y
        yz += y * z
        zz += z * z
    if not (xx > TINY and yy > TINY and zz > TINY and xx + yy + zz < HUGE):
        return ()
    r11 = sqrt(xx)
    r12, r13 = xy / r11, xz / r11
    second, least = yy - r12 * r12, 64.0 * len(a) * EPS
    if not second > least * yy:
        return ()
    r22 = sqrt(second)
    r23 = (yz - r12 * r13) / r22
    third = zz - r13 * r13 - r23 * r23
    if not second / yy * third > least * zz:
        return ()
    return r11, r12, r13, r22, r23, sqrt(third)


def _left_h(a: "FloatRows", q: "FloatRows") -> "RealMatrix":
    """Return the upper triangle of AQᵀ, mirrored."""
    if len(a) == 3 and len(a[0]) == 2:
        (q1, q2), (a1, a2) = zip(*q), zip(*a)
        return symmetric_product((q1, q2, _ZEROS), (a1, a2, _ZEROS))
    h: list[FloatVector] = []
    for i, x in enumerate(a):
        row = []
        for above in h:
            row.append(above[i])
        if len(x) == 3:
            x1, x2, x3 = x
            for y1, y2, y3 in q[i:]:
                row.append(0.0 + x1 * y1 + x2 * y2 + x3 * y3)
        else:
            for y in q[i:]:
                row.append(0.0 + x[0] * y[0] + x[1] * y[1] if len(x) == 2 else 0.0 + x[0] * y[0])
        h.append(row)
    return tuple(map(tuple, h))
