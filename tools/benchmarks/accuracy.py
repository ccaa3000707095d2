"""The worst errors over the hard families of 3×3 matrices, in eps, beside SciPy's.

.venv/bin/python tools/bench.py accuracy {float64,float32} [MATRICES_A_FAMILY]
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import scipy.linalg
from oracle.errors import errors
from oracle.matrices import families
from runtimes import rounding


def main(precision: str = "float64", count: int = 5000) -> None:
    if precision == "float32":
        rounding.install(rounding.arithmetic(rounding.float32))
    from polar3lite import polar

    eps = float(np.finfo(precision).eps)
    draws = families(np.random.default_rng(1), eps).values()
    inputs = [draw().astype(precision) for draw in draws for _ in range(count)]
    solvers: dict[str, Callable[[Any], Any]] = {
        "quaternion": polar,
        "quaternion_reference": partial(polar, method="quaternion_reference"),
        "scipy.linalg.polar": scipy.linalg.polar,
    }
    print(f"{f'{len(inputs)} in {precision}':22} backward  orthogonality  indefiniteness")
    for name, solve in solvers.items():
        worst = np.max([errors(a, *solve(a)) for a in inputs], axis=0) / eps
        print(f"{name:22} {worst[0]:8.1f} {worst[1]:14.1f} {worst[2]:15.1f}")
