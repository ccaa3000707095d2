"""The QR algorithm for a real symmetric matrix."""

from math import sqrt

from .._core import ConvergenceError
from .._core.precision import EPS
from .algebra import frobenius_norm, identity, length, phase

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import FloatRows, FloatWorkspace


def qr_algorithm(a: "FloatRows") -> "tuple[list[float], FloatWorkspace, int]":
    """Return the eigenvalues, their eigenvectors as rows, and the number of QR steps."""
    n = len(a)
    t, z = [list(row) for row in a], identity(n)
    for j in range(n - 2):
        for i in range(j + 2, n):
            _annihilate(t, z, j, i)

    negligible = 0.5 * EPS * frobenius_norm(a)
    steps = 0
    for last in range(n - 1, 0, -1):
        while abs(t[last][last - 1]) > negligible:
            if steps == 30 * n:  # In exact arithmetic, Wilkinson's shift always converges.
                raise ConvergenceError("the QR algorithm stalled; method='auto' always succeeds")
            first = last - 1
            while first and abs(t[first][first - 1]) > negligible:
                first -= 1
            e, half = t[last][last - 1], 0.5 * (t[last - 1][last - 1] - t[last][last])
            shift = t[last][last] - e * e / (half + phase(half) * sqrt(half * half + e * e))
            _rotate(t, z, first, first + 1, t[first][first] - shift, t[first + 1][first])
            for k in range(first + 1, last):
                _annihilate(t, z, k - 1, k + 1)
            steps += 1
    return [t[i][i] for i in range(n)], z, steps


def _annihilate(t: "FloatWorkspace", z: "FloatWorkspace", j: int, i: int) -> None:
    """Rotate entry (i, j) into the subdiagonal."""
    _rotate(t, z, j + 1, i, t[j + 1][j], t[i][j])
    t[i][j] = t[j][i] = 0.0


def _rotate(t: "FloatWorkspace", z: "FloatWorkspace", i: int, j: int, x: float, y: float) -> None:
    """Replace T by GTGᵀ and Z by GZ, where G turns (x, y) in the plane (i, j) to (r, 0)."""
    if not y:
        return
    # atan2 is not used, since an angle near π is too coarse for the last, small rotations.
    r = length((x, y))
    x, y = x / r, y / r
    r = length((x, y))  # Again, in case the entries were subnormal.
    c, s = x / r, y / r
    for rows in t, z:
        pairs = list(zip(rows[i], rows[j]))
        rows[i] = [c * p + s * q for p, q in pairs]
        rows[j] = [c * q - s * p for p, q in pairs]
    for row in t:
        row[i], row[j] = c * row[i] + s * row[j], c * row[j] - s * row[i]
    # No rotation shrinks a skew part, so one left by rounding would stall the QR steps.
    t[i][j] = t[j][i]
