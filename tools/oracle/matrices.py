"""Random matrices as NumPy arrays, for the tests and the benchmarks."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from oracle.contract import FORMATS
from oracle.hard import Families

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
    """Return the families of `hard.py` by name, as functions that each draw an array."""
    f = FORMATS["float32" if eps > 1e-10 else "float64"]._replace(eps=eps)

    def as_array(draw: Callable[[], list[float]]) -> Callable[[], Array]:
        return lambda: np.reshape(draw(), (3, 3))

    drawn = Families(f, int(rng.integers(2**32))).by_name()
    return {name: as_array(draw) for name, draw in drawn.items()}
