"""Generated cases for any shape, real or complex. Each matrix depends only on its name."""

from __future__ import annotations

import random
import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from oracle.contract import FORMATS

from grading.generated import case_of, judged_by_reach
from grading.requests import Case, Kind, Reach

Rows = list[list[complex]]

_NAME = re.compile(r"(\d+)-(polar(?:_complex)?(?:_left)?)-([1-9]\d?)x([1-9]\d?)-(\d+)$")


class Name(NamedTuple):
    seed: int
    kind: Kind
    number: int

    def __str__(self) -> str:
        return "{}-{}-{}x{}-{}".format(self.seed, *self.kind, self.number)


def names(kinds: Iterable[Kind], count: int, seed: int) -> list[Name]:
    """Share the count among the kinds, the smallest first. Large ones cost more, and get fewer."""
    ordered = sorted(kinds, key=lambda kind: (_size(kind), kind))
    if not ordered:
        return []
    shares = Counter((ordered * 2)[:count])
    weights = [1 / (_size(kind) + 16) for kind in ordered]
    shares.update(random.Random(seed).choices(ordered, weights, k=count - sum(shares.values())))
    return [Name(seed, kind, number) for kind in ordered for number in range(shares[kind])]


def name_in(text: str) -> Name | None:
    """Return the name that ends a case's id, so that --only can make that case again."""
    found = _NAME.search(text)
    if not found:
        return None
    seed, op, rows, cols, number = found.groups()
    return Name(int(seed), (op, int(rows), int(cols)), int(number))


def case(name: Name, precision: str, reach: Reach) -> Case:
    """Return one case. Every other one has a chosen spectrum, and the rest have exact zeros."""
    f, source = FORMATS[precision], random.Random(str(name))
    op, m, n = name.kind
    paired = "complex" in op
    is_dense = name.number % 2 == 0
    if is_dense:
        # The factor 2 leaves room for the rounding of the entries.
        a = _with_spectrum(m, n, max(2 * reach.least_sigma, f.eps / 100), source, paired)
    else:
        a = _with_small_integers(m, n, source, paired)
    size = 2.0 ** source.choice([0, -3, source.randint(-24, 24)])
    parts = [x for row in a for z in row for x in ((z.real, z.imag) if paired else (z.real,))]
    made = case_of(name.kind, f.rounded([size * x for x in parts]), precision, str(name), reach)
    return made if is_dense else judged_by_reach(made, reach)


def _size(kind: Kind) -> int:
    op, m, n = kind
    return (4 if "complex" in op else 1) * max(m, n) ** 2


def _with_spectrum(m: int, n: int, least: float, source: random.Random, paired: bool) -> Rows:
    least **= source.choice([1, source.random(), 0.05, 1e-4])
    powers = [0.0, 1.0] + [source.choice([0, 1, source.random()]) for _ in range(2, min(m, n))]
    a: Rows = [[0.0] * n for _ in range(m)]
    for i in range(min(m, n)):
        a[i][i] = least ** powers[i]
    for _ in range(2 * min(max(m, n), 12)):
        a = _reflected_and_transposed(a, source, paired)
    return a


def _reflected_and_transposed(a: Rows, source: random.Random, paired: bool) -> Rows:
    """Return the transpose of A times a random reflection, which keeps the singular values."""
    v = [complex(source.gauss(0, 1), source.gauss(0, 1) if paired else 0) for _ in a[0]]
    length2 = sum(abs(x) ** 2 for x in v)
    weights = [2 * sum(x * y for x, y in zip(row, v)) / length2 for row in a]
    return [[row[j] - w * x.conjugate() for row, w in zip(a, weights)] for j, x in enumerate(v)]


def _with_small_integers(m: int, n: int, source: random.Random, paired: bool) -> Rows:
    """Return a full or a sparse matrix of them, a triangle, or a product of low rank."""
    most = source.choice([1, 1, 3, 9])
    units = [1, 1j, 1 + 1j] if paired else [1]

    def integers(rows: int, cols: int) -> Rows:
        span = range(cols)
        return [
            [source.randint(-most, most) * source.choice(units) for _ in span] for _ in range(rows)
        ]

    a, form = integers(m, n), source.choice(["full", "full", "sparse", "triangle", "low rank"])
    if form == "sparse":
        places = source.sample(range(max(m, n)), max(m, n))
        for row, place in zip(a, places):
            row[:] = [x if source.random() < 0.2 else 0 for x in row]
            if place < n:
                row[place] = source.choice([-most, most]) * source.choice(units)
    elif form == "triangle":
        a = [[x if j >= i else 0 for j, x in enumerate(row)] for i, row in enumerate(a)]
    elif form == "low rank":
        rank = source.randint(1, max(1, min(m, n) - 1))
        left, right = integers(m, rank), integers(n, rank)
        a = [[sum(x * y for x, y in zip(p, q)) for q in right] for p in left]
    return a
