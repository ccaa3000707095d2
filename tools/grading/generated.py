"""A generated matrix as a case, which is judged by its properties, and how to simplify one."""

from __future__ import annotations

import math
import struct
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import islice

from oracle import contract, hard
from oracle.contract import FORMATS
from oracle.hard import Flat

from grading.requests import RANDOM, RANDOM_SETS, Case


def cases(precision: str, count: int, seed: int) -> Iterator[Case]:
    """Yield a case for each OP of `RANDOM_SETS`, for so many hard matrices."""
    f = FORMATS[precision]
    for k, a in enumerate(islice(hard.matrices(f, seed), count)):
        # A target that flushes subnormal numbers also loses the last digits of a very small H.
        tiny = max(map(abs, a)) < f.least_normal / f.eps
        subnormal = any(a) and (tiny or any(0 < abs(x) < f.least_normal for x in a))
        for op in RANDOM_SETS:
            yield case_of(op, a, precision, f"{seed}-{k}" + "-subnormal" * subnormal)


def case_of(op: str, a: Flat, precision: str, name: str, shape: tuple[int, int] = (3, 3)) -> Case:
    """Return a case that any true answer passes."""
    f = FORMATS[precision]
    underflow = f.underflow(max(map(abs, a))) if op == "polar" else 1.0
    return {
        "id": f"{precision}/{RANDOM_SETS.get(op, RANDOM)}/{name}",
        "flags": [],
        "op": op,
        "rows": shape[0],
        "cols": shape[1],
        "bits": struct.pack(f">{len(a)}{f.code}", *a).hex(" ", struct.calcsize(f.code)).split(),
        "result": "not_unique",
        "expected": {},
        "tolerance": _tolerance(op, shape, f.eps, underflow),
    }


@lru_cache
def _tolerance(
    op: str, shape: tuple[int, int], eps: float, underflow: float
) -> dict[str, dict[str, float]]:
    strict = {"symmetry": contract.ROTATION, "optimality": contract.ROTATION}
    if op == "polar" and shape == (3, 3):
        strict = {**contract.POLAR, "symmetry": 0}
    elif op.startswith("polar"):
        strict = {**dict.fromkeys(contract.POLAR, contract.general(*shape)), "symmetry": 0}
    elif op == "rotation":
        strict.update(orthogonality=contract.POLAR["orthogonality"], determinant=0)
    else:
        strict.update(length=contract.QUATERNION_LENGTH, sign=0)
    units = {name: eps if name == "orthogonality" else eps * underflow for name in strict}
    return {
        "default": {name: contract.default(*shape) * unit for name, unit in units.items()},
        "strict": {name: strict[name] * unit for name, unit in units.items()},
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
