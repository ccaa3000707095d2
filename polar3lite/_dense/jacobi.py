"""The singular value decomposition of a square matrix, by one-sided Jacobi rotations."""

from math import sqrt

from .._core.precision import EPS
from .algebra import argmax, conjugated, frobenius_norm, identity, length, phase, times, transpose

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Rows, Workspace

_MAX_SWEEPS = 60


def starting_columns(a: "Rows") -> "Workspace":
    """Return the columns of [A / ‖A‖; I], which `sweep` rotates until A's part is orthogonal."""
    return transpose(times(1.0 / (frobenius_norm(a) or 1.0), a) + identity(len(a)))


def sweep(columns: "Workspace") -> float:
    """Rotate each pair of columns once, in place. Return the largest cosine that was met."""
    n = len(columns)
    sizes = [length(column[:n]) for column in columns]
    worst = 0.0
    for i in range(n):
        # Longest first (de Rijk's order) saves sweeps, and leaves the columns sorted.
        j = i + argmax(sizes[i:])
        columns[i], columns[j] = columns[j], columns[i]
        sizes[i], sizes[j] = sizes[j], sizes[i]
        for j in range(i + 1, n):
            worst = max(worst, _orthogonalize(columns, sizes, i, j))
    return worst


def _orthogonalize(columns: "Workspace", sizes: "list[float]", i: int, j: int) -> float:
    """Make columns i and j orthogonal, and return the cosine of the angle they had."""
    n = len(columns)
    x, y, p, q = columns[i], columns[j], sizes[i], sizes[j]
    # A column below the rounding error of A is not rotated, since its direction is noise.
    if min(p, q) < 0.125 * EPS:
        return 0.0
    xh = conjugated(x[:n])
    product = 0.0
    for k in range(n):
        product += xh[k] * y[k]
    cosine = abs(product / p / q)
    if cosine > EPS:
        zeta = (q / p - p / q) / (2.0 * cosine)
        t = phase(zeta) / (abs(zeta) + sqrt(1.0 + zeta * zeta))
        c = 1.0 / sqrt(1.0 + t * t)
        s = c * t * phase(product)
        (sh,) = conjugated((s,))
        for k in range(2 * n):
            u, v = x[k], y[k]
            x[k], y[k] = c * u - sh * v, s * u + c * v
        sizes[i], sizes[j] = length(x[:n]), length(y[:n])
    return cosine


def sorted_parts(columns: "Rows") -> "tuple[Workspace, Workspace]":
    """Return AV / ‖A‖ and V, the longest column first."""
    n = len(columns)
    rows = transpose(sorted(columns, key=lambda column: -length(column[:n])))
    return rows[:n], rows[n:]


def singular_system(a: "Rows") -> "tuple[list[float], Workspace, int]":
    """Return the singular values, largest first, V with the vectors as columns, and the sweeps.

    For a positive semidefinite matrix, the first two are its eigenvalues and eigenvectors.
    """
    columns = starting_columns(a)
    sweeps = 1
    while sweep(columns) > (len(a) + 10) * EPS and sweeps < _MAX_SWEEPS:
        sweeps += 1
    w, v = sorted_parts(columns)
    norm = frobenius_norm(a)
    return [norm * length(column) for column in transpose(w)], v, sweeps
