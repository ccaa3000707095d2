"""A generated matrix as a case, which is judged by its properties, and how to simplify one."""

from __future__ import annotations

import math
import struct
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import islice

from fixed_point import fixed, is_definite, matrix, multiply, norm, transpose
from oracle import contract, hard
from oracle.contract import FORMATS
from oracle.hard import Flat
from vectors import entries

from grading.requests import (
    RANDOM,
    RANDOM_SETS,
    RANDOM_SHAPES,
    Case,
    Kind,
    Reach,
    beyond_reach,
    precision_of,
    with_strict_factor,
)


def cases(precision: str, count: int, seed: int, reach: Reach) -> Iterator[Case]:
    """Yield so many hard 3×3 matrices: for a method with `polar`, or else with each random OP."""
    f = FORMATS[precision]
    for k, a in enumerate(islice(hard.matrices(f, seed), count)):
        name = f"{seed}-{k}"
        # A target that flushes subnormal numbers also loses the last digits of a very small H.
        tiny = max(map(abs, a)) < f.least_normal / f.eps
        if any(a) and (tiny or any(0 < abs(x) < f.least_normal for x in a)):
            name += "-subnormal"
        for op in ["polar"] if reach.method else RANDOM_SETS:
            yield case_of((op, 3, 3), a, precision, name, reach)


def set_name(kind: Kind, reach: Reach) -> str:
    if reach.method:
        return RANDOM
    op, m, n = kind
    return RANDOM_SETS[op] if m == n == 3 and op in RANDOM_SETS else RANDOM_SHAPES


def case_of(kind: Kind, a: Flat, precision: str, name: str, reach: Reach) -> Case:
    """Return a case that any true answer passes."""
    f = FORMATS[precision]
    op, m, n = kind
    underflow = f.underflow(max(map(abs, a))) if op.startswith("polar") else 1.0
    case = {
        "id": f"{precision}/{set_name(kind, reach)}/{name}",
        "flags": [],
        "op": op,
        "rows": m,
        "cols": n,
        "bits": struct.pack(f">{len(a)}{f.code}", *a).hex(" ", struct.calcsize(f.code)).split(),
        "result": "not_unique",
        "expected": {},
        "tolerance": _tolerance(op, (m, n), f.eps, underflow),
    }
    return with_strict_factor(case, reach)


def judged_by_reach(case: Case, reach: Reach) -> Case:
    """Treat a case as beyond the reach, unless AᴴA proves that σₙ is large enough."""
    if not reach.least_sigma:
        return case
    flat = entries(case)
    exponent = math.frexp(max(map(abs, flat)))[1]
    a = matrix(flat, case["rows"], "complex" in case["op"], exponent)
    tall = a if len(a) >= len(a[0]) else transpose(a)
    least = max(reach.least_sigma, FORMATS[precision_of(case)].eps ** 0.5) * norm(a)
    if is_definite(multiply(transpose(tall), tall), -fixed(least * least)):
        return case
    return beyond_reach(case, reach)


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
            for k in range(len(a)):
                simpler = [float(f"{a[k]:.{digits}g}")] if digits else [0.0, math.copysign(1, a[k])]
                for x in simpler if a[k] else []:
                    if abs(x) < math.ldexp(1, f.most - 2):
                        b = f.rounded([*a[:k], x, *a[k + 1 :]])
                        if b != a and a[k] and fails(b):
                            a = b
    return a
