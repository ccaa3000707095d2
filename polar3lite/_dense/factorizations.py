"""The factorizations of Householder (QR) and Cholesky."""

from math import sqrt

from .._core.precision import EPS
from .algebra import argmax, conjugated, dot, identity, length, phase, real, transpose

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Rows, Vector, Workspace


def qr(a: "Rows", pivoting: bool = False) -> "tuple[Workspace, Workspace, list[int]]":
    """Return Q, R and the permutation of AP = QR, for m ≥ n. Q is m×n, whatever the rank."""
    m, n = len(a), len(a[0])
    columns = transpose(a)
    permutation = list(range(n))
    reflectors = []
    for k in range(n):
        if pivoting:
            j = k + argmax([length(column[k:]) for column in columns[k:]])
            columns[k], columns[j] = columns[j], columns[k]
            permutation[k], permutation[j] = permutation[j], permutation[k]
        x = columns[k][k:]
        if any(x[1:]):
            size = length(x)
            # v's length is computed again, since `size` has few digits if x is subnormal.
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
    return transpose(columns), r, permutation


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


def cholesky(a: "Rows") -> "tuple[Workspace, float]":
    """Return a square R and ‖A − RᴴR‖, which is a rounding error only if A is semidefinite.

    The pivots are the largest diagonal entries, so R is a triangle with its columns permuted.
    """
    n = len(a)
    rest, r, left = list(map(list, a)), [[0.0] * n for _ in a], list(range(n))
    # A pivot that has cancelled down to the rounding error of its own entry counts as zero.
    noise = [2 * n * EPS * real(a[j][j]) for j in left]
    for row in r:
        pivot = 0.0
        for j in left:
            if (x := real(rest[j][j])) > noise[j] and x >= pivot:
                pivot, k = x, j
        # In a semidefinite matrix, no entry exceeds the largest one on the diagonal.
        if not pivot > 0.0 or max([abs(rest[k][j] / pivot) for j in left]) > 2.0:
            break
        root = sqrt(pivot)
        for j in left:
            row[j] = rest[k][j] / root
        left.remove(k)
        column = conjugated(row)
        for i in left:
            entries, factor = rest[i], column[i]
            for j in left:
                entries[j] -= factor * row[j]
    return r, length([rest[i][j] for i in left for j in left] or [0.0])
