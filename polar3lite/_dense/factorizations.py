"""The factorizations of Householder (QR) and Cholesky."""

from math import sqrt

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
