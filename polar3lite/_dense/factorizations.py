"""Householder QR, Cholesky, and inversion."""

from math import sqrt

from .._core.precision import EPS
from .algebra import argmax, conjugated, dot, identity, length, phase, real, transpose

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Rows, Vector, Workspace

# Cofactors are trusted where |det A| / (Σ|aᵢⱼ|)³ exceeds this. A unitary 3×3 has at least 0.007.
_LEAST_VOLUME = 0.002


def qr(a: "Rows", pivoting: bool = False) -> "tuple[Workspace, Workspace, list[int]]":
    """Return Q, R and the column order of AP = QR, for m ≥ n. Q is m×n, whatever the rank."""
    m, n = len(a), len(a[0])
    columns = transpose(a)
    order = list(range(n))
    reflectors = []
    for k in range(n):
        if pivoting:
            j = k + argmax([length(column[k:]) for column in columns[k:]])
            columns[k], columns[j] = columns[j], columns[k]
            order[k], order[j] = order[j], order[k]
        x = columns[k][k:]
        if any(x[1:]):
            size = length(x)
            # Measured again once scaled, since the length of subnormal entries has few digits.
            v = [0.0] * k + [entry / size for entry in x]
            v[k] += phase(v[k]) * length(v)
            vh = conjugated(v)
            reflector = k, v, vh, 2.0 / real(dot(vh, v))
            _reflect(columns, *reflector)
            reflectors.append(reflector)
    r = [[0.0] * i + [column[i] for column in columns[i:]] for i in range(n)]
    columns = identity(n, m)
    while reflectors:
        _reflect(columns, *reflectors.pop())
    return transpose(columns), r, order


def _reflect(columns: "Workspace", k: int, v: "Vector", vh: "Vector", beta: float) -> None:
    """Apply I − βvvᴴ, in place, to the columns from k on. v is zero above row k."""
    span = range(k, len(v))
    for x in columns[k:]:
        s = 0.0
        for i in span:
            s += vh[i] * x[i]
        s *= beta
        for i in span:
            x[i] -= s * v[i]


def cholesky(a: "Rows") -> "Workspace | None":
    """Return the lower triangular L of A = LLᴴ, or None if A is not positive definite."""
    n = len(a)
    lower = [[0.0] * n for _ in a]
    for j in range(n):
        head = conjugated(lower[j][:j])
        pivot = real(a[j][j] - dot(head, lower[j]))
        if not pivot > 0.0:
            return None
        lower[j][j] = pivot = sqrt(pivot)
        for i in range(j + 1, n):
            lower[i][j] = (a[i][j] - dot(head, lower[i])) / pivot
    return lower


def invert(a: "Rows") -> "tuple[Workspace, list[float]]":
    """Return A⁻¹ and factors of |det A|, by Gauss and Jordan's elimination.

    Newton's iteration is only as stable as its inverses, so the pivoting is complete. Partial
    pivoting can grow as 2ⁿ even for an orthogonal A. A zero pivot raises ZeroDivisionError.
    """
    if len(a) == 3 and (found := _invert_by_cofactors(a)):
        return found
    x = list(map(list, a))
    span = range(len(x))
    left = list(span)
    swaps, pivots = [], []
    while left:
        size = 0.0
        for j in left:
            for i in left:
                if (entry := abs(x[i][j])) > size:
                    size, p, k = entry, i, j
        if not size:
            raise ZeroDivisionError
        left.remove(k)
        pivots.append(size)
        top = x[p]
        if p != k:
            x[p], x[k] = x[k], top
            swaps.append((p, k))
        # Column k of A is about to become one of I, so a column of the inverse takes its place.
        pivot, top[k] = top[k], 1.0
        for j in span:
            top[j] /= pivot
        for row in x:
            if row is not top:
                factor, row[k] = row[k], 0.0
                for j in span:
                    row[j] -= factor * top[j]
    while swaps:
        p, k = swaps.pop()
        for row in x:
            row[p], row[k] = row[k], row[p]
    return x, pivots


def _invert_by_cofactors(a: "Rows") -> "tuple[Workspace, list[float]] | None":
    """Do the same for a 3×3 whose determinant suffers little cancellation, as is so near Q."""
    (x1, x2, x3), (y1, y2, y3), (z1, z2, z3) = a
    c1, c2, c3 = y2 * z3 - y3 * z2, y3 * z1 - y1 * z3, y1 * z2 - y2 * z1
    det = x1 * c1 + x2 * c2 + x3 * c3
    size = abs(x1) + abs(x2) + abs(x3) + abs(y1) + abs(y2) + abs(y3) + abs(z1) + abs(z2) + abs(z3)
    if not (EPS < size < 1.0 / EPS and abs(det) > _LEAST_VOLUME * size * size * size):
        return None
    return [
        [c1 / det, (z2 * x3 - z3 * x2) / det, (x2 * y3 - x3 * y2) / det],
        [c2 / det, (z3 * x1 - z1 * x3) / det, (x3 * y1 - x1 * y3) / det],
        [c3 / det, (z1 * x2 - z2 * x1) / det, (x1 * y2 - x2 * y1) / det],
    ], [abs(det)]


def is_mirror(q: "Rows") -> bool:
    """Tell whether a real orthogonal matrix has determinant −1, by LU with complete pivoting."""
    rows = list(map(list, q))
    mirror = False
    while rows:
        i = argmax([max(map(abs, row)) for row in rows])
        top = rows.pop(i)
        j = argmax(list(map(abs, top)))
        pivot = top.pop(j)
        mirror ^= (pivot < 0.0) != ((i + j) % 2 == 1)
        for k, row in enumerate(rows):
            factor = row.pop(j) / pivot
            rows[k] = [x - factor * y for x, y in zip(row, top)]
    return mirror
