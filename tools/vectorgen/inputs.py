"""Inputs for the conformance vectors. They use mpmath alone, so every machine builds the same."""

from __future__ import annotations

import random
from collections.abc import Callable
from typing import Any

from oracle.exact import mp

SEED = 1


class Draw:
    """Random matrices that depend only on their name, so a new case disturbs no old one."""

    def __init__(self, name: str) -> None:
        self.source = random.Random(f"{SEED} {name}")

    def uniform(self, m: int, n: int, paired: bool = False) -> Any:
        """Return an m×n matrix with entries, or their two parts, in [−1, 1]."""
        rows = [[2 * self.source.random() - 1 for _ in range(n)] for _ in range(m)]
        return mp.matrix(rows) + 1j * self.uniform(m, n) if paired else mp.matrix(rows)

    def rotation(self, n: int = 3, paired: bool = False) -> Any:
        """Return a rotation or a unitary matrix, as the Cayley transform of a skew one."""
        x = self.uniform(n, n, paired)
        return (mp.eye(n) + x - x.H) ** -1 * (mp.eye(n) - x + x.H)

    def spectrum(self, *sigma: Any, shape: tuple[int, int] = (0, 0), paired: bool = False) -> Any:
        """Return a matrix with these singular values. A negative one makes it a mirror."""
        m, n = (size or len(sigma) for size in shape)
        middle = mp.zeros(m, n)
        for k, value in enumerate(sigma):
            middle[k, k] = value
        return self.rotation(m, paired) * middle * self.rotation(n, paired)


def turn(axis: tuple[int, int, int], half_turns: Any) -> Any:
    """Return the rotation about an axis by this multiple of π."""
    x, y, z = mp.matrix(axis) / mp.norm(axis)
    k = mp.matrix([[0, -z, y], [z, 0, -x], [-y, x, 0]])
    return (mp.eye(3) + mp.sinpi(half_turns) * k + (1 - mp.cospi(half_turns)) * k * k).apply(chop)


def chop(x: Any) -> Any:
    """Drop what is only mpmath's own rounding error, next to numbers of size 1."""
    return mp.chop(x, 1e-60)


def with_det_b(sigma: Callable[[Any], tuple[Any, Any, Any]], b: Any) -> tuple[Any, Any, Any]:
    """Return the sigma(t), for t in [0, 1], at which det B = b. Lemma 2.2 gives det B."""

    def excess(t: Any) -> Any:
        x, y, z = (s * s for s in sigma(t))
        return 1 - 4 * (x * y + y * z + z * x) / (x + y + z) ** 2 - b

    return sigma(mp.findroot(excess, (0, 1), solver="bisect", tol=1e-30, verify=False))


def with_second_pivot(u22: Any, sign: int) -> Any:
    """Return a matrix whose LU with complete pivoting has this |u₂₂| / ‖A‖."""
    rank_one = mp.matrix([1, 0.6, -0.3]) * mp.matrix([[1, -0.7, 0.45]])
    rest = mp.matrix([[0, 0, 0], [0, 1, 0.3], [0, -0.4, 0.6]])
    return sign * (rank_one + u22 * mp.mnorm(rank_one, "f") * rest)
