"""The first two iterates of each iteration, on matrices that are far from each of its switches."""

from __future__ import annotations

from functools import partial

from oracle.contract import Format
from oracle.iterates import METHODS, NEWTONS

from vectorgen.cases import ITERATES, Case, Cases

# Each has a name, the methods that get it, a comment and its rows.
_MATRICES = [
    ("2x2", METHODS, "Well conditioned.", [[2, 1], [-1, 3]]),
    ("3x3", METHODS, "Small, with det A < 0.", [[0.1, 0.2, 0.3], [0.3, 0.1, 0.4], [0.4, 0.2, 0.5]]),
    ("4x4", METHODS, "Large.", [[9, 2, -1, 0], [3, -8, 2, 1], [0, 4, 6, -2], [1, 1, 3, 5]]),
    ("near", METHODS, "||I - A'A||_1 is 0.37.", [[0, -1.1, 0.1], [0.9, 0.05, 0], [0, 0, 1]]),
    ("no-switch", ("hybrid",), "||I - A'A||_1 is 0.69, above theta.", [[1.25, 0.1], [0, 1]]),
    ("scaled", NEWTONS, "Step 1 moves X by 0.03.", [[1.03, 0], [0.01, 1]]),
    ("unscaled", NEWTONS, "Step 1 moves X by 0.005.", [[1.004, 0], [0.002, 1]]),
]


def _cases(method: str, _: Format) -> Cases:
    for op in ITERATES:
        for name, methods, comment, a in _MATRICES:
            if method in methods:
                yield Case(f"{op.lower()}-{name}", comment, "Iterate", a, op)


SETS = {f"iterates_{method}": partial(_cases, method) for method in METHODS}
