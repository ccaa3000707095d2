"""Generated hard 3×3s, which are judged by their properties, and how to make one simple."""

from __future__ import annotations

import math
import random
import struct
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple

from grading.requests import RANDOM, Case

Flat = list[float]


class Format(NamedTuple):
    """A format's `struct` code, its eps, and the exponents of its least and largest numbers."""

    code: str
    eps: float
    least: int
    most: int

    def rounded(self, a: Flat) -> Flat:
        layout = f">9{self.code}"
        return list(struct.unpack(layout, struct.pack(layout, *a)))


FORMATS = {
    "float64": Format("d", 2.0**-52, -1074, 1024),
    "float32": Format("f", 2.0**-23, -149, 128),
}


def matrices(precision: str, seed: int) -> Iterator[Flat]:
    """Yield matrices without end. None has a subnormal entry, and each has an H in range."""
    f, source = FORMATS[precision], random.Random(seed)
    normal = math.ldexp(1 / f.eps, f.least)
    kinds = [_with_spectrum, _with_spectrum, _sparse, _sparse, _sparse, _graded, _integers]
    while True:
        a = source.choice(kinds)(source, f.eps)
        if source.random() < 0.12:
            # Most of these are near the ends, or where a square or a fourth power leaves the range.
            end = source.choice([f.most - 3, f.least + 110 if f.code == "d" else f.least + 50])
            e = end * source.choice([1, 0.5, 0.25, source.random()]) * source.uniform(0.9, 1)
            if source.random() < 0.3:
                e = f.least / source.choice([2, 4]) + source.uniform(-3, 30)
            size = max(map(abs, a)) or 1.0
            a = [x / size * 2.0**e for x in a]
        yield f.rounded([x if abs(x) >= normal else 0.0 for x in a])


def _small(source: random.Random, eps: float) -> float:
    """Return a size from 1 to below eps, and often one at which some branch is switched."""
    if source.random() < 0.4:
        switch = source.choice([eps, eps**0.5, 32 * eps**0.5, eps**0.125 / 2, eps**0.25, 0.005])
        return float(switch * 4 ** source.uniform(-1, 1))
    return float((eps / 100) ** source.random())


def _rotation(source: random.Random) -> list[Flat]:
    """Return a random rotation: now and then a half turn, or one about or very near an axis."""
    lean = source.choice([1, 1, 1, 0, 1e-3, 1e-8])
    q = [source.gauss(0, 1) * source.choice([1, lean]) for _ in range(4)]
    w, x, y, z = q if any(q) else (1, 0, 0, 0)
    s = 2 / (w * w + x * x + y * y + z * z)
    return [
        [1 - s * (y * y + z * z), s * (x * y - w * z), s * (x * z + w * y)],
        [s * (x * y + w * z), 1 - s * (x * x + z * z), s * (y * z - w * x)],
        [s * (x * z - w * y), s * (y * z + w * x), 1 - s * (x * x + y * y)],
    ]


def _with_spectrum(source: random.Random, eps: float) -> Flat:
    def ratio() -> float:
        small = _small(source, eps)
        return source.choice([small, small, abs(1 - small), source.random(), 1.0, 0.0])

    s2 = ratio()
    s3 = s2 * ratio() * source.choice([1, -1])
    u, v = _rotation(source), _rotation(source)
    return [a * x + s2 * b * y + s3 * c * z for a, b, c in u for x, y, z in v]


def _sparse(source: random.Random, eps: float) -> Flat:
    a, sizes = [0.0] * 9, [1.0, _small(source, eps), _small(source, eps)]
    for count, k in enumerate(source.sample(range(9), source.randint(1, 6))):
        size = source.choice([*sizes, sizes[1]]) if count else 1.0
        a[k] = size * source.choice([1, -1]) * source.choice([1, source.uniform(0.2, 3)])
    return a


def _graded(source: random.Random, eps: float) -> Flat:
    rows, columns = ([source.choice([1, _small(source, eps)]) for _ in range(3)] for _ in range(2))
    return [x * y * source.gauss(0, 1) for x in rows for y in columns]


def _integers(source: random.Random, eps: float) -> Flat:
    def few(count: int) -> list[int]:
        return [source.randint(-3, 3) for _ in range(count)]

    u, v = few(3), few(3)
    rank_one = source.choice([0, 1])
    noise = source.choice([0, _small(source, eps)]) if rank_one else 1
    return [rank_one * u[k // 3] * v[k % 3] + noise * x + 0.0 for k, x in enumerate(few(9))]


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
    names = "backward", "orthogonality", "definiteness", "symmetry"
    return {
        "default": dict(zip(names, (128 * unit, 128 * eps, 128 * unit, 128 * unit))),
        "strict": dict(zip(names, (8 * unit, 12 * eps, 8 * unit, 0.0))),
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
