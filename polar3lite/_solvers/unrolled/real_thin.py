"""A real matrix with one or two columns. One with one or two rows is treated as its transpose.

Gram and Schmidt's method gives A = ER, where E has orthonormal columns. R is 1×1 or 2×2, so
R = UH has a closed form, and Q = EU.
"""

from math import sqrt

from ..._core.factors import plane_factor
from ..._core.precision import HUGE, TINY, clamped
from ..result import Result

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..._types import FloatRows, FloatVector, RealMatrix


def real_thin(a: "FloatRows", side: "str | None") -> "Result | None":
    """Return the factors, or None if A lacks full rank or its squares are out of range."""
    tall = len(a) >= len(a[0])
    a = a if tall else list(zip(*a))
    found = _one_column(a) if len(a[0]) == 1 else _two_columns(a)
    if not found:
        return None
    q, h = found
    if side == ("left" if tall else "right"):
        h = _left_h(a, q)
    return Result(clamped(q if tall else list(zip(*q))), h if side else (), "closed_form")


def _one_column(a: "FloatRows") -> "tuple[FloatRows, RealMatrix] | None":
    xx = sum([x * x for (x,) in a])
    size = sqrt(xx)
    return ([(x / size,) for (x,) in a], ((size,),)) if TINY < xx < HUGE else None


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
    r12 += ez
    r22 = sqrt(zz - ez * ez)
    (c, _), (s, _) = plane_factor(1.0, r11, r12, 0.0, r22)
    q = []
    for e, z in rows:
        f = (z - ez * e) / r22
        q.append((c * e + s * f, c * f - s * e))
    h12 = c * r12 + s * r22
    return q, ((c * r11, h12), (h12, c * r22 - s * r12))


def _left_h(a: "FloatRows", q: "FloatRows") -> "RealMatrix":
    """Return the upper triangle of AQᵀ, mirrored."""
    h: list[FloatVector] = []
    for i, x in enumerate(a):
        row = [above[i] for above in h]
        for y in q[i:]:
            row.append(x[0] * y[0] + x[1] * y[1] if len(x) == 2 else x[0] * y[0])
        h.append(row)
    return tuple(map(tuple, h))
