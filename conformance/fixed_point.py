"""Matrices of long integers, so that judging an answer adds no rounding error, even on a board."""

from math import frexp, ldexp, sqrt

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    Fixed = list[list[int]]

BITS = 80
ONE = 1 << BITS


def fixed(x: float, exponent: int = 0) -> int:
    """Return x / 2^exponent, in units of 1 / ONE."""
    fraction, e = frexp(x)
    digits, shift = int(ldexp(fraction, 53)), e - exponent + BITS - 53
    return digits << shift if shift >= 0 else digits >> -shift


def matrix(flat: "Sequence[float]", rows: int, paired: bool = False, exponent: int = 0) -> "Fixed":
    """Return numbers given by rows as a matrix. Pairs x + iy become blocks [[x, −y], [y, x]].

    That real matrix has the same products, adjoint and polar factors as the complex one.
    """
    width = len(flat) // rows
    a = [[fixed(x, exponent) for x in flat[i * width : (i + 1) * width]] for i in range(rows)]
    if not paired:
        return a
    blocks = []
    for row in a:
        blocks.append([-x if k % 2 else x for k, x in enumerate(row)])
        blocks.append([row[k ^ 1] for k in range(width)])
    return blocks


def identity(n: int) -> "Fixed":
    return [[ONE if i == j else 0 for j in range(n)] for i in range(n)]


def transpose(a: "Fixed") -> "Fixed":
    return [list(column) for column in zip(*a)]


def multiply(a: "Fixed", b: "Fixed") -> "Fixed":
    columns = list(zip(*b))
    return [[_dot(row, column) >> BITS for column in columns] for row in a]


def _dot(x: "Sequence[int]", y: "Sequence[int]") -> int:
    total = 0
    for k in range(len(x)):
        total += x[k] * y[k]
    return total


def symmetric_part(a: "Fixed") -> "Fixed":
    return [[(x + y) // 2 for x, y in zip(row, column)] for row, column in zip(a, zip(*a))]


def real(x: int) -> float:
    """Return x as a float. Sizes past 2⁴⁰ are all alike to a judge, and cannot overflow."""
    return ldexp(float(max(-ONE << 40, min(x, ONE << 40))), -BITS)


def norm(a: "Fixed") -> float:
    """Return the Frobenius norm."""
    largest = total = 0
    for row in a:
        largest = max(largest, max(row), -min(row))
        total += _dot(row, row)
    # The sum of squares would overflow a board's floats, so it is taken relative to the largest.
    ratio = (total << 100) // (largest * largest or 1)
    return real(largest) * sqrt(ldexp(float(ratio), -100))


def distance(a: "Fixed", b: "Fixed") -> float:
    return norm([[x - y for x, y in zip(p, q)] for p, q in zip(a, b)])


def is_definite(h: "Fixed", shift: int) -> bool:
    """Tell whether the symmetric H + shift·I is positive definite, by Cholesky's pivots."""
    h = [[x + shift if i == j else x for j, x in enumerate(row)] for i, row in enumerate(h)]
    while h and h[0][0] > 0:
        top = h[0]
        h = [[x - row[0] * y // top[0] for x, y in zip(row[1:], top[1:])] for row in h[1:]]
    return not h


def is_mirror(q: "Fixed") -> bool:
    """Tell whether a square matrix lacks a positive determinant."""
    sign = 1
    while q:
        k = max(range(len(q)), key=lambda i: abs(q[i][0]))
        top, rest = q[k], q[:k] + q[k + 1 :]
        if not top[0]:
            return True
        sign *= -1 if (top[0] < 0) != (k % 2 == 1) else 1
        q = [[x - row[0] * y // top[0] for x, y in zip(row[1:], top[1:])] for row in rest]
    return sign < 0
