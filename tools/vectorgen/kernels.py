"""Cases for the known faults of the general kernels, in shapes other than a real 3×3.

kernel          faults
QR              sign(0) = 0; the sign that cancels; a column that is already reduced, or zero;
                reflections in the wrong order; a complex phase taken as a real sign
elimination     no pivoting; a search without `abs`, with an integer `abs`, or in real parts alone;
                swaps that are undone in the wrong order
Cholesky        a zero pivot in the check of a singular H
norms           a missing `abs`; a row or a column left out; squares that overflow or underflow
test of rank    an exact zero, or a limit that ignores A's size; null spaces that are not completed
to a square     a wide A without its conjugate; the H of the wrong side; a missing rescaling
stopping rule   a limit that is absolute, or that does not grow with the order
"""

from __future__ import annotations

from typing import Any

from oracle.contract import Format
from oracle.exact import matrix, mp

from vectorgen.cases import Case, Cases
from vectorgen.inputs import Draw

_TALL = [[1, 2], [3, -4], [-5, 6]]
_WIDE_COMPLEX = [[1j, 2, 1 - 1j], [3, -1j, 2j]]
# The rows of each case, by its flag and its name.
_EXACT: dict[str, dict[str, Any]] = {
    "Reflection": {
        "zero-first": [[0, 1], [1, 0], [1, 1]],
        "zero-first-wide": [[0, 1, 1], [1, 0, 1]],
        "zero-first-square": [[0, 1, 2, 1], [1, 0, 1, -1], [1, 1, 0, 2], [2, -1, 1, 0]],
        "zero-first-complex": [[0, 1j], [1j, 0], [1, 1]],
        "zero-second": [[2, 1, 0], [0, 0, 1], [0, 1, 1], [0, 1, -1]],
        "imaginary-first": [[2j, 1], [1, 1j], [0, 1]],
        "reduced": [[2, 1], [0, 3], [0, 0]],
        "reduced-negative": [[-2, 1], [0, -3], [0, 0]],
        "reduced-complex": [[1j, 1], [0, -2j], [0, 0]],
        "reduced-last": [[0, 0], [0, 1], [1, 0]],
        "column": [[0], [0], [-3], [4]],
    },
    "Elimination": {
        "cycle-4": [[0, 1, 0, 0], [0, 0, 2, 0], [0, 0, 0, 3], [4, 0, 0, 0]],
        "cycle-4-full": [[1, 9, 0, 1], [1, 0, -7, 1], [0, 1, 1, 8], [6, 1, -1, 0]],
        "negative": [[0, -1], [-2, 0]],
        "fractions": [[0, 0.5, 0.25, 0], [0.75, 0, 0, 0.5], [0, 0.25, 0, -0.5], [0.5, 0, -0.75, 0]],
        "imaginary": [[0, 2j], [1j, 0]],
        "zero-later": [[1, 1, 0, 0], [1, 1, 1, 0], [0, 1, 1, 1], [0, 0, 1, 1]],
    },
    "Norm": {
        "all-negative": [[-4, -1], [-2, -5]],
        "sums-cancel": [[1, -1], [-1, 3]],
        "heavy-row": [[9, 9, 9, 9], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]],
        "heavy-column": [[1, 0, 0, 9], [0, 1, 0, 9], [0, 0, 1, 9], [0, 0, 0, 9]],
        "only-the-first-moves": [[0.0625, 0], [0, 1]],
        "only-the-last-moves": [[1, 0], [0, 0.0625]],
    },
    "Rank": {
        "corner": [[1, 0], [0, 0]],
        "nilpotent": [[0, 1], [0, 0]],
        "nilpotent-4": [[0, 2, 0, 0], [0, 0, 1, 0], [0, 0, 0, 3], [0, 0, 0, 0]],
        "one-3x3": [[56, -32, -56], [7, -4, -7], [7, -4, -7]],
        "one-4x4": [[x * y for y in (7, -4, -7, 3)] for x in (8, 1, 1, -5)],
        "two-4x4": [[1, 2, 3, 4], [5, 6, 7, 8], [9, 10, 11, 12], [13, 14, 15, 16]],
        "zero-first-column": [[0, 1, 2], [0, 3, 1], [0, -1, 1], [0, 2, 2]],
        "equal-rows-wide": [[3, -1, 7, 2], [3, -1, 7, 2]],
        "one-complex": [[1, 1j], [2j, -2]],
    },
    "Reduction": {"wide-complex": _WIDE_COMPLEX, "row-complex": [[0, 1j, 2 - 1j]]},
}


def _case(name: str, comment: str, flag: str, rows: Any, side: str = "") -> Case:
    a = matrix(rows)
    op = "polar_complex" if any(isinstance(x, mp.mpc) for x in a) else "polar"
    return Case(f"{flag.lower()}-{name}", comment, flag, a, op + side)


def small(f: Format) -> Cases:
    for flag, matrices in _EXACT.items():
        for name, rows in matrices.items():
            yield _case(name, "Exact entries.", flag, rows)
    for name, t in ("root", mp.sqrt(f.eps) / 4), ("eps", f.eps / 4):
        for word, x in ("plus", 1), ("minus", -1):
            a = [[x, 1], [t, 2], [-t, 1]]
            yield _case(f"{word}-{name}", "The first column is nearly reduced.", "Reflection", a)
        yield _case(f"small-{name}", "The first entry is small.", "Elimination", [[t, 1], [1, 1]])
    a = [[mp.ldexp(3, f.least // 2 - 8), 1], [mp.ldexp(4, f.least // 2 - 8), 2], [0, 2]]
    yield _case("tiny-column", "The squares of one column underflow.", "Norm", a)
    for word, e in ("large", 18), ("small", -18):
        for name in "one-4x4", "two-4x4":
            a = matrix(_EXACT["Rank"][name]).tolist()
            scaled = [[mp.ldexp(x, e) for x in row] for row in a]
            yield _case(f"{name}-{word}", "Exact low rank, far from size 1.", "Rank", scaled)
    for word, power in ("small", 0.45), ("large", -0.45):
        a = Draw("graded").spectrum(1, 0.5, mp.sqrt(f.eps), 600 * f.eps) * f.eps**power
        yield _case(f"graded-{word}", "Full rank, ill conditioned, far from size 1.", "Rank", a)
    for word, e in ("huge", f.most - 8), ("tiny", f.least * 3 // 4):
        for name, rows in ("tall", _TALL), ("wide", _WIDE_COMPLEX):
            a = matrix(rows) * mp.ldexp(1, e)
            yield _case(f"{name}-{word}", "Its squares are out of range.", "Reduction", a)
    for name, rows in ("tall", _TALL), ("wide-complex", _WIDE_COMPLEX):
        yield _case(f"{name}-left", "H is on the left.", "Reduction", rows, "_left")


def dense(_: Format) -> Cases:
    for m, n in (24, 24), (32, 32), (32, 6):
        a = (Draw(f"dense-{m}x{n}").uniform(m, n) * 9).apply(mp.nint)
        for k in range(n):
            a[k, (5 * k + 1) % n] += 60  # This brings it within the reach of every method.
        yield _case(f"{m}x{n}", "Dense, and well conditioned.", "Order", a)


SETS = {"kernels": small}
LARGER_SETS = {"larger_dense": dense}
