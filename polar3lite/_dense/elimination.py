"""The inverse and the determinant, by elimination with complete pivoting."""

from .._core.precision import EPS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Rows, Scalar, Workspace

# Cofactors are trusted where |det A| / (Σ|aᵢⱼ|)³ exceeds this. A unitary 3×3 has at least 0.007.
_LEAST_VOLUME = 0.002


def invert(a: "Rows") -> "tuple[Workspace, list[Scalar]]":
    """Return A⁻¹ and factors of det A, by Gauss and Jordan's elimination.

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
        for i in left:
            row = x[i]
            for j in left:
                if (entry := abs(row[j])) > size:
                    size, p, k = entry, i, j
        if not size:
            raise ZeroDivisionError
        left.remove(k)
        top = x[p]
        pivots.append(top[k] if p == k else -top[k])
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


def _invert_by_cofactors(a: "Rows") -> "tuple[Workspace, list[Scalar]] | None":
    """Return the result of `invert` for a 3×3, or None if its determinant suffers cancellation."""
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
    ], [det]


def determinant_is_positive(a: "Rows") -> bool:
    """Tell whether a real nonsingular A has det A > 0."""
    return sum([factor < 0.0 for factor in invert(a)[1]]) % 2 == 0
