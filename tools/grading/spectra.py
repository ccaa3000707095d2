"""Generated cases of several orders for --method, with singular values within its reach."""

from __future__ import annotations

import random
from collections.abc import Iterator

from oracle.contract import FORMATS

from grading.generated import case_of
from grading.requests import Case

Rows = list[list[complex]]

_ORDERS = 2, 3, 4, 5, 6, 8, 12


def cases(precision: str, least_sigma: float, count: int, seed: int) -> Iterator[Case]:
    """Yield real and complex matrices. A third of them are tall or wide."""
    f, source = FORMATS[precision], random.Random(seed)
    for k in range(count):
        m = n = source.choice(_ORDERS)
        if k % 3 == 2:
            n = source.choice(_ORDERS)
        paired = k % 4 == 3
        # The factor 2 leaves room for the rounding of the entries.
        least = max(2 * least_sigma, f.eps / 100) ** source.choice([1, source.random(), 1e-4])
        size = 2.0 ** source.choice([0, source.uniform(-20, 20)])
        powers = [0.0, 1.0] + [source.choice([0, 1, source.random()]) for _ in range(2, min(m, n))]
        a: Rows = [[0.0] * n for _ in range(m)]
        for i, power in enumerate(powers):
            a[i][i] = size * least**power
        for _ in range(2 * max(m, n)):
            a = _reflected_and_transposed(a, source, paired)
        parts = [x for row in a for z in row for x in ((z.real, z.imag) if paired else (z.real,))]
        op = "polar_complex" if paired else "polar"
        yield case_of(op, f.rounded(parts), precision, f"{seed}-{k}", (m, n))


def _reflected_and_transposed(a: Rows, source: random.Random, paired: bool) -> Rows:
    """Return the transpose of A times a random reflection, which keeps the singular values."""
    v = [complex(source.gauss(0, 1), source.gauss(0, 1) * paired) for _ in a[0]]
    length2 = sum(abs(x) ** 2 for x in v)
    weights = [2 * sum(x * y for x, y in zip(row, v)) / length2 for row in a]
    return [[row[j] - w * x.conjugate() for row, w in zip(a, weights)] for j, x in enumerate(v)]
