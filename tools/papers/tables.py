"""Reproduce Higham and Noferini's Tables 5.2 to 5.6, with the printed figures in brackets.

    .venv/bin/python tools/rerun_papers.py tables [SAMPLES]

The paper's sample is 10000 matrices a table, which takes a few minutes against mpmath.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np
import scipy.linalg
from oracle.errors import errors
from oracle.exact import Exact, distance
from oracle.matrices import with_singular_values

from papers.matrices import SPECTRA, matrix_5_2
from polar3lite import explain, polar, reference
from polar3lite._core.algorithm import factorize
from polar3lite._core.factors import orthogonal_factor

# By y²: the error in Q of Algorithm 3.2, Algorithm 3.5 and polar_svd.
TABLE_5_2 = {
    1.0: (2.64e-16, 2.64e-16, 2.42e-16),
    1e-4: (3.62e-14, 3.62e-14, 2.74e-16),
    1e-8: (2.38e-10, 3.53e-14, 4.46e-14),
    1e-12: (2.82e-6, 2.37e-11, 1.61e-11),
    1e-16: (4.84e-2, 1.47e-9, 2.83e-9),
}
# The worst errors of Algorithm 3.1, Algorithm 3.5 and polar_svd.
WORST = {
    "5.3": {
        "H": (3.3e-15, 9.7e-16, 1.7e-15),
        "Q": (7.3e-15, 6.0e-15, 8.1e-15),
        "backward": (5.5e-15, 1.3e-15, 2.1e-15),
    },
    "5.4": {
        "H": (2.3e-15, 6.0e-15, 9.4e-16),
        "Q": (8.6e-11, 1.6e-11, 3.3e-11),
        "backward": (5.2e-15, 1.6e-15, 1.6e-15),
    },
    "5.5": {
        "H": (2.0e-15, 1.7e-15, 9.6e-16),
        "Q": (8.3e-6, 1.4e-6, 2.9e-6),
        "backward": (4.2e-15, 1.6e-15, 1.8e-15),
    },
    "5.6": {"H": (2.8e-15, 4.0e-15, 1.1e-15), "backward": (4.7e-15, 2.4e-15, 1.8e-15)},
}
SOLVERS: dict[str, Callable[[Any], Any]] = {
    "quaternion_eig": partial(polar, method="quaternion_eig"),
    "quaternion": polar,
    "SciPy": scipy.linalg.polar,
}


def main_branch(a: Any) -> Any:
    """Return the Q of Algorithm 3.2 alone, with no test of its residual."""
    stages = reference.stages(a)
    eta = math.copysign(1, stages["det_A"])
    lower = [eta * x for i, row in enumerate(stages["B"]) for x in row[: i + 1]]
    return orthogonal_factor(factorize(lower, stages["lambda1"])[0], eta)


def forward_errors(y2: float) -> list[float]:
    """Return a row of Table 5.2."""
    a = matrix_5_2(math.sqrt(y2))
    found = main_branch(a), polar(a)[0], scipy.linalg.polar(a)[0]
    exact = Exact(a)
    return [distance(q, exact.q) / math.sqrt(3) for q in found]


def worst_errors(table: str, samples: int) -> dict[str, list[float]]:
    """Return the rows of one of Tables 5.3 to 5.6."""
    rng = np.random.default_rng(1)
    worst = {name: [0.0] * len(SOLVERS) for name in WORST[table]}
    for _ in range(samples):
        a = with_singular_values(rng, SPECTRA[table])
        exact = Exact(a)
        for k, solve in enumerate(SOLVERS.values()):
            q, h = solve(a)
            found = {
                "H": distance(h, exact.h) / float(exact.norm),
                "Q": distance(q, exact.q) / math.sqrt(3),
                "backward": errors(a, q, h)[0],
            }
            for name, row in worst.items():
                row[k] = max(row[k], found[name])
    return worst


def _show(name: str, cells: Iterable[str]) -> None:
    print(f"{name:16}", *(f"{cell:>21}" for cell in cells), flush=True)


def _beside(ours: Iterable[float], theirs: Iterable[float]) -> list[str]:
    return [f"{x:.1e} [{y:.1e}]" for x, y in zip(ours, theirs)]


def main(samples: int) -> None:
    print("Table 5.2: relative error in Q for matrix (5.2)")
    _show("y^2", ["condition", "main branch alone", "quaternion", "SciPy"])
    for y2, theirs in TABLE_5_2.items():
        condition = explain(matrix_5_2(math.sqrt(y2)))["condition"]
        _show(f"{y2:g}", [f"{condition:.3g}", *_beside(forward_errors(y2), theirs)])
    for table, rows in WORST.items():
        print(f"\nTable {table}: the worst of {samples}, with singular values {SPECTRA[table]}")
        _show("error", SOLVERS)
        for name, ours in worst_errors(table, samples).items():
            _show(name, _beside(ours, rows[name]))
