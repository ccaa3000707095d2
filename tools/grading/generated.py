"""A generated matrix as a case, which is judged by its properties, and how to simplify one."""

from __future__ import annotations

import math
import struct
from collections.abc import Callable
from functools import lru_cache

from oracle import contract
from oracle.contract import FORMATS
from oracle.hard import Flat

from grading.requests import RANDOM, Case


def case_of(a: Flat, precision: str, name: str) -> Case:
    """Return a case that any true decomposition of A passes."""
    f = FORMATS[precision]
    # The entries of a subnormal H cannot be closer than the spacing of the floats.
    unit = f.eps + math.ldexp(1, f.least) / (max(map(abs, a)) or 1.0)
    return {
        "id": f"{precision}/{RANDOM}/{name}",
        "flags": [],
        "op": "polar",
        "rows": 3,
        "cols": 3,
        "bits": struct.pack(f">9{f.code}", *a).hex(" ", struct.calcsize(f.code)).split(),
        "result": "not_unique",
        "expected": {},
        "tolerance": _tolerance(unit, f.eps),
    }


@lru_cache
def _tolerance(unit: float, eps: float) -> dict[str, dict[str, float]]:
    units = {"backward": unit, "orthogonality": eps, "definiteness": unit, "symmetry": unit}
    return {
        "default": {name: contract.DEFAULT * x for name, x in units.items()},
        "strict": {name: contract.POLAR.get(name, 0) * x for name, x in units.items()},
    }


def shrunk(a: Flat, precision: str, fails: Callable[[Flat], bool]) -> Flat:
    """Return a matrix that still fails, with as many zeros and as few digits as are found."""
    f = FORMATS[precision]
    size = max(map(abs, a))
    if size and not 0.1 < size < 10 and fails(b := f.rounded([x / size for x in a])):
        a = b
    for _ in range(2):
        for digits in 0, 1, 2, 4:
            for k in range(9):
                simpler = [float(f"{a[k]:.{digits}g}")] if digits else [0.0, math.copysign(1, a[k])]
                for x in simpler if a[k] else []:
                    if abs(x) < math.ldexp(1, f.most - 2):
                        b = f.rounded([*a[:k], x, *a[k + 1 :]])
                        if b != a and a[k] and fails(b):
                            a = b
    return a
