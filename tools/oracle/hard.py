"""The one generator of hard 3×3s, for the grader, the tests, the mutants and the benchmarks.

Each family is a method of `Families`, and returns nine entries by rows.
"""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Iterator

from oracle.contract import Format

Flat = list[float]


class Families:
    """Seeded families of matrices that are hard in this format."""

    def __init__(self, f: Format, seed: int) -> None:
        self.f, self.eps, self.source = f, f.eps, random.Random(seed)

    def by_name(self) -> dict[str, Callable[[], Flat]]:
        names = [name for name in vars(Families) if name.startswith("draw_")]
        return {name.removeprefix("draw_"): getattr(self, name) for name in names}

    def draw_normal(self) -> Flat:
        return [self.source.gauss(0, 1) for _ in range(9)]

    def draw_orthogonal(self) -> Flat:
        return self._spectrum(1, 1)

    def draw_nearly_orthogonal(self) -> Flat:
        return self._spectrum(1 - self._small(), 1 - self._small())

    def draw_two_large(self) -> Flat:
        return self._spectrum(1 - self.source.choice([0, self._small()]), self._small())

    def draw_two_small(self) -> Flat:
        return self._tail(self._small())

    def draw_moderate(self) -> Flat:
        return self._tail(1e-3 ** self.source.random())

    def draw_last_at_eps(self) -> Flat:
        return self._spectrum(1e-4 ** self.source.random(), self.eps * self.source.uniform(0, 40))

    def draw_both_at_eps(self) -> Flat:
        return self._tail(self.eps * self.source.uniform(0, 40))

    def draw_tau1(self) -> Flat:
        return self._spectrum(1, 1 - self._near(math.sqrt(27 / 16 * self.eps**0.25)))

    def draw_tau2(self) -> Flat:
        return self._tail(self._near(math.sqrt(self.eps**0.25 / 5)))

    def draw_u22(self) -> Flat:
        return self._tail(self._near(24 * math.sqrt(self.eps)))

    def draw_root_eps(self) -> Flat:
        return self._tail(math.sqrt(self.eps) * self.source.uniform(0, 8))

    def draw_rank_one(self) -> Flat:
        u, v = self.draw_normal()[:3], self.draw_normal()[:3]
        return [x * y for x in u for y in v]

    def draw_half_turn(self) -> Flat:
        axis = [self.source.gauss(0, 1) * self.source.randint(k == 0, 1) for k in range(3)]
        self.source.shuffle(axis)
        v, turn = self._rotation(), _rotation_of(0, *axis)
        u = [[sum(row[k] * v[k][j] for k in range(3)) for j in range(3)] for row in turn]
        return _product(u, self._small(), self._small(), v, self._sign())

    def draw_integers(self) -> Flat:
        return self._integers(9, self.source.choice([2, 3]))

    def draw_integer_rank_one(self) -> Flat:
        u, v = self._integers(3, 9), self._integers(3, 9)
        noise = self.source.choice([0, self._small()])
        return [u[k // 3] * v[k % 3] + noise * x + 0.0 for k, x in enumerate(self._integers(9, 3))]

    def draw_sparse(self) -> Flat:
        return [x * (self.source.random() < 0.4) + 0.0 for x in self.draw_normal()]

    def draw_sparse_and_graded(self) -> Flat:
        a, sizes = [0.0] * 9, [1.0, self._small(), self._small()]
        for count, k in enumerate(self.source.sample(range(9), self.source.randint(1, 6))):
            size = self.source.choice([*sizes, sizes[1]]) if count else 1.0
            a[k] = size * self._sign() * self.source.choice([1, self.source.uniform(0.2, 3)])
        return a

    def draw_diagonal(self) -> Flat:
        last = self.source.choice([0, 1, self._small()])
        return self._permuted([1, 0, 0, 0, self._small(), 0, 0, 0, last])

    def draw_dominant_entry(self) -> Flat:
        """One entry of size 1, and a small 2×2 block in the other rows and columns."""
        size, coupling = self._small(), self.source.choice([0, 0, self._small()])
        _, b, c, d, w, x, g, y, z = (size * entry for entry in self.draw_normal())
        return self._permuted(
            [1, coupling * b, coupling * c, coupling * d, w, x, coupling * g, y, z]
        )

    def draw_flat_diagonal(self) -> Flat:
        """A multiple of diag(1, t, 0). Near a threshold, a pivot rounds to exactly zero."""
        factor = self.source.choice([1, 0.25, 0.5, 1.5, 2, 3, self._near(1), self._near(0.5)])
        c = self.source.choice([1, 3, 0.1, self.source.uniform(0.5, 10)])
        return self._permuted([c, 0, 0, 0, c * factor * self._threshold(), 0, 0, 0, 0])

    def draw_integer_mirror(self) -> Flat:
        """A reflection of small integers. Its nearest rotation can need many Jacobi turns."""
        while True:
            a, b, c, d, e, f, g, h, i = entries = self._integers(9, self.source.choice([1, 2, 4]))
            if a * (e * i - f * h) + b * (f * g - d * i) + c * (d * h - e * g) < 0:
                return entries

    def draw_graded(self) -> Flat:
        sizes = [self.source.choice([1, self._small(), self._small()]) for _ in range(6)]
        return [x * y * self.source.gauss(0, 1) for x in sizes[:3] for y in sizes[3:]]

    def draw_extreme(self) -> Flat:
        """A matrix of any scale at which H is a normal float."""
        lowest = round(math.log2(self.f.least_normal / self.eps)) + 8
        return _with_norm(self.draw_two_small(), 1, self.source.randrange(lowest, self.f.most))

    def draw_wild(self) -> Flat:
        """Entries from the whole range. One is large enough that H does not underflow."""
        exponents = [self.source.randrange(self.f.least, self.f.most - 2) for _ in range(9)]
        exponents[0] = abs(exponents[0]) // 2
        return self._permuted([math.ldexp(self.source.uniform(-1, 1), e) for e in exponents])

    def rescaled(self, a: Flat) -> Flat:
        """Move A to near an end of the range, or to where a square or a fourth power leaves it."""
        end = self.source.choice([self.f.most - 3, math.log2(self.f.least_normal / self.eps) + 6])
        e = end * self.source.choice([1, 0.5, 0.25, self.source.random()])
        e *= self.source.uniform(0.9, 1)
        if self.source.random() < 0.3:
            e = self.f.least / self.source.choice([2, 4]) + self.source.uniform(-3, 30)
        return _with_norm(a, 2 ** (e % 1), math.floor(e))

    def at_the_top(self, a: Flat) -> Flat:
        """Move A to the top three binades. σ₁, and so H, stays in range, but ‖A‖ may not."""
        a = _with_norm(a, 1, 0)
        row_sum = max(sum(map(abs, a[k : k + 3])) for k in (0, 3, 6))
        column_sum = max(sum(map(abs, a[k::3])) for k in (0, 1, 2))
        bound = min(1.0, math.sqrt(row_sum * column_sum))  # Each of these is at least σ₁.
        fraction = self.source.choice([0.99, 0.99 * math.pow(8, -self.source.random())])
        return [math.ldexp(x / (bound or 1.0) * fraction, self.f.most) for x in a]

    def subnormal(self, a: Flat) -> Flat:
        """Move A so far down that its entries, or its smaller ones, are subnormal."""
        highest = round(math.log2(self.f.least_normal)) + 4
        return _with_norm(a, 1, self.source.randint(self.f.least + 2, highest))

    def _sign(self) -> int:
        return self.source.choice([1, -1])

    def _small(self) -> float:
        """Return a size from 1 to below eps, and often one at which a branch is switched."""
        if self.source.random() < 0.3:
            return self._threshold() * math.pow(4, self.source.uniform(-1, 1))
        return math.pow(self.eps / 100, self.source.random())

    def _threshold(self) -> float:
        root = math.sqrt(self.eps)
        return self.source.choice([self.eps, root, 32 * root, root**0.25 / 2, root**0.5, 0.005])

    def _near(self, x: float) -> float:
        return x * (1 + self.source.uniform(-1, 1) * math.pow(1e-3, self.source.random()))

    def _integers(self, count: int, most: int) -> Flat:
        return [float(self.source.randint(-most, most)) for _ in range(count)]

    def _rotation(self) -> list[Flat]:
        """Return a random rotation: now and then a half turn, or one about or near an axis."""
        lean = self.source.choice([1, 1, 1, 1, 1, 0, 1e-3, 1e-8])
        q = [self.source.gauss(0, 1) * self.source.choice([1, lean]) for _ in range(4)]
        return _rotation_of(*q) if any(q) else _rotation_of(1, 0, 0, 0)

    def _spectrum(self, sigma2: float, sigma3: float) -> Flat:
        """Return a matrix with the singular values 1, σ₂ and σ₃, and a determinant of any sign."""
        return _product(self._rotation(), sigma2, sigma3, self._rotation(), self._sign())

    def _tail(self, sigma2: float) -> Flat:
        small = self._small()
        ratio = self.source.choice([0, 1, self.source.random(), small, abs(1 - small)])
        return self._spectrum(sigma2, sigma2 * ratio)

    def _permuted(self, a: Flat) -> Flat:
        rows, columns = self.source.sample(range(3), 3), self.source.sample(range(3), 3)
        return [a[3 * i + j] * self._sign() + 0.0 for i in rows for j in columns]


def _rotation_of(w: float, x: float, y: float, z: float) -> list[Flat]:
    s = 2 / (w * w + x * x + y * y + z * z)
    return [
        [1 - s * (y * y + z * z), s * (x * y - w * z), s * (x * z + w * y)],
        [s * (x * y + w * z), 1 - s * (x * x + z * z), s * (y * z - w * x)],
        [s * (x * z - w * y), s * (y * z + w * x), 1 - s * (x * x + y * y)],
    ]


def _product(u: list[Flat], sigma2: float, sigma3: float, v: list[Flat], sign: int) -> Flat:
    """Return ±U diag(1, σ₂, σ₃) Vᵀ."""
    return [sign * (a * x + sigma2 * b * y + sigma3 * c * z) for a, b, c in u for x, y, z in v]


def _with_norm(a: Flat, fraction: float, exponent: int) -> Flat:
    norm = math.hypot(*a) or 1.0
    return [math.ldexp(x / norm * fraction, exponent) for x in a]


def matrices(f: Format, seed: int) -> Iterator[Flat]:
    """Yield matrices of all families without end. Each is rounded, and has its H in range."""
    families = Families(f, seed)
    # Pivoting decides everything in a sparse and graded matrix, so those get a larger share.
    draws = [*families.by_name().values(), *[families.draw_sparse_and_graded] * 8]
    while True:
        a = families.source.choice(draws)()
        chance = families.source.random()
        if chance < 0.02:
            yield f.rounded(families.subnormal(a))
            continue
        if chance < 0.05:
            a = families.at_the_top(a)
        elif chance < 0.15:
            a = families.rescaled(a)
        yield f.rounded([x if abs(x) >= f.least_normal else 0.0 for x in a])
