"""Tell whether a matrix is a pose: a 3×4, or a 4×4 whose last row is (0, 0, 0, 1)."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

from .._dense.algebra import balanced, dot, length
from ..affine._transform import ROUNDED
from .cells import Rows

# A 3×4 looks like a pose if no cosine between two of its first three columns exceeds this.
_NEARLY_SQUARE = 0.2
_TRANSPOSED = "if the translation is the last row, add --order column"


def check(a: Rows, notes: list[str]) -> None:
    """Raise ValueError unless A is a pose."""
    m, n = len(a), len(a[0])
    if (m, n) not in ((3, 4), (4, 4)) or not _is_real(a):
        raise ValueError("; ".join([f"--pose needs a real 3x4 or 4x4, not this {m}x{n}", *notes]))
    if m == 4 and not _is_last_row(a[3]):
        raise ValueError(f"--pose needs the last row 0 0 0 1; {_TRANSPOSED}")


def doubts(a: Rows) -> list[str]:
    """Return a note if A looks like a pose."""
    m, n = len(a), len(a[0])
    if (m, n) not in ((3, 4), (4, 4)) or not _is_real(a):
        return []
    note = f"read as a {m}x{n} matrix; if it is a pose, add --pose to take its 3x3 part"
    if m == 3:
        columns = [balanced([column])[0][0] for column in zip(*a)][:3]
        pairs = combinations(columns, 2)
        is_pose = all(abs(dot(x, y)) < _NEARLY_SQUARE * length(x) * length(y) for x, y in pairs)
        return [note] if is_pose else []
    if _is_last_row(a[3]):
        return [note]
    return [f"{note}, and {_TRANSPOSED}"] if _is_last_row([row[3] for row in a]) else []


def _is_real(a: Rows) -> bool:
    return not any(isinstance(x, complex) for row in a for x in row)


def _is_last_row(row: Sequence[complex]) -> bool:
    return all(abs(x - y) <= ROUNDED for x, y in zip(row, (0, 0, 0, 1)))
