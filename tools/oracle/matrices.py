"""Seeded families of hard 3×3 matrices, and their errors, for the tests and the benchmarks."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

Array = NDArray[Any]


def orthogonal(rng: Generator, n: int = 3, dtype: type = float) -> Array:
    """Return a random orthogonal or unitary matrix, with a determinant of either sign."""
    q, r = np.linalg.qr(normal(rng, n, n, dtype))
    return np.asarray(q * np.sign(np.diag(r).real))


def normal(rng: Generator, m: int, n: int, dtype: type = float) -> Array:
    """Return a matrix of normally distributed entries."""
    a = rng.normal(size=(m, n))
    return a + 1j * rng.normal(size=(m, n)) if dtype is complex else a


def rotation(rng: Generator) -> Array:
    """Return a random 3×3 rotation."""
    q = orthogonal(rng)
    return np.asarray(q * np.sign(np.linalg.det(q)))


def with_singular_values(rng: Generator, sigma: Sequence[float] | Array) -> Array:
    """Return a random square matrix with these singular values."""
    return np.asarray(orthogonal(rng, len(sigma)) * sigma @ orthogonal(rng, len(sigma)))


def families(rng: Generator, eps: float) -> dict[str, Callable[[], Array]]:
    """Return, by name, functions that each draw a 3×3 that is hard at this precision."""
    limits = np.finfo(np.float32 if eps > 1e-10 else np.float64)

    def small(floor: float = eps / 100) -> float:
        return float(floor ** rng.random())

    def near(x: float) -> float:
        return x * (1 + rng.uniform(-1, 1) * small(1e-3))

    def spectrum(*sigma: float) -> Array:
        return with_singular_values(rng, sigma)

    def tail(sigma2: float) -> Array:
        return spectrum(1, sigma2, sigma2 * rng.choice([0, 1, rng.random(), small()]))

    def half_turn() -> Array:
        axis = rng.normal(size=3) * rng.permutation(np.append(1, rng.integers(2, size=2)))
        turn = 2 * np.outer(axis, axis) / (axis @ axis) - np.eye(3)
        v = orthogonal(rng)
        return np.asarray(turn @ (v * [1, small(), small()]) @ v.T * rng.choice([-1, 1]))

    def permuted(a: Array) -> Array:
        return np.asarray(a[rng.permutation(3)][:, rng.permutation(3)] * rng.choice([-1, 1], 3))

    def graded() -> Array:
        rows, columns = [[small() for _ in range(3)] for _ in range(2)]
        return np.asarray(np.outer(rows, columns) * normal(rng, 3, 3))

    def extreme() -> Array:
        a = tail(small())
        exponent = rng.integers(limits.minexp + limits.nmant + 8, limits.maxexp)
        return np.asarray(np.ldexp(a / np.linalg.norm(a), exponent))

    def wild() -> Array:
        exponents = rng.integers(limits.minexp - limits.nmant, limits.maxexp - 2, (3, 3))
        exponents[0, 0] = abs(exponents[0, 0]) // 2  # So that H does not underflow.
        return permuted(np.ldexp(rng.uniform(-1, 1, (3, 3)), exponents))

    return {
        "normal": lambda: normal(rng, 3, 3),
        "spread": lambda: spectrum(1, small(), small()),
        "moderate": lambda: tail(small(1e-3)),
        "two_small": lambda: tail(small()),
        "two_large": lambda: spectrum(1, 1 - rng.choice([0, small()]), small()),
        "nearly_orthogonal": lambda: spectrum(1, 1 - small(), 1 - small()),
        "orthogonal": lambda: orthogonal(rng),
        "rank_one": lambda: np.outer(rng.normal(size=3), rng.normal(size=3)),
        "last_at_eps": lambda: spectrum(1, small(1e-4), eps * rng.uniform(0, 40)),
        "both_at_eps": lambda: tail(eps * rng.uniform(0, 40)),
        "tau1": lambda: spectrum(1, 1, 1 - near(math.sqrt(27 / 16 * eps**0.25))),
        "tau2": lambda: tail(near(math.sqrt(eps**0.25 / 5))),
        "u22": lambda: tail(near(24 * math.sqrt(eps))),
        "root_eps": lambda: tail(math.sqrt(eps) * rng.uniform(0, 8)),
        "half_turn": half_turn,
        "integer": lambda: rng.integers(-2, 3, (3, 3)) * 1.0,
        "integer_rank_one": lambda: np.outer(*rng.integers(-9, 10, (2, 3))) * 1.0,
        "sparse": lambda: normal(rng, 3, 3) * (rng.random((3, 3)) < 0.4),
        "diagonal": lambda: permuted(np.diag([1, small(), rng.choice([0, 1, small()])])),
        "graded": graded,
        "extreme": extreme,
        "wild": wild,
    }


def errors(a: Any, q: Any, h: Any, side: str = "right") -> tuple[float, float, float]:
    """Return ‖A − QH‖ / ‖A‖, ‖QᴴQ − I‖ and −λmin(H) / ‖A‖, found in extended precision."""
    a, q, h = (np.array(x, dtype=np.clongdouble) for x in (a, q, h))
    largest = np.abs(a).max() or 1
    a, h = a / largest, h / largest
    gram = q @ q.conj().T if q.shape[0] < q.shape[1] else q.conj().T @ q
    size = np.linalg.norm(a) or 1
    # The Rayleigh quotient of a double-precision eigenvector is good to far below eps.
    u = np.linalg.eigh(h.astype(complex))[1][:, 0].astype(np.clongdouble)
    return (
        float(np.linalg.norm(a - (q @ h if side == "right" else h @ q)) / size),
        float(np.linalg.norm(gram - np.eye(len(gram)))),
        float(-(u.conj() @ h @ u).real / size),
    )
