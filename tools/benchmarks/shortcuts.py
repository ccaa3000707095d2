"""The worst errors of the quick paths, and of the edges where they hand over, found as in climb.py.

.venv/bin/python tools/bench.py shortcuts {float64,float32} [STEPS]
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from oracle.contract import FORWARD, ROTATION, general
from oracle.errors import errors, residual
from oracle.exact import Exact, distance
from oracle.matrices import Array, orthogonal, rotation
from runtimes import rounding

from benchmarks.climb import CLIMBERS, NAMES, climb

REAL_SHAPES = (4, 4), (4, 3), (3, 4), (20, 3), (4, 2), (3, 2), (2, 3)
SHAPES = [*[(m, n, float) for m, n in REAL_SHAPES], (3, 3, complex)]


def _starts(rng: Any, m: int, n: int, kind: type, eps: float) -> Iterator[Array]:
    """Yield matrices whose determinants and scales lie on both sides of the quick path's limits."""
    k = min(m, n)
    while True:
        sigma = eps ** (rng.uniform(0, 0.6) * rng.choice([0, 0.5, 1, rng.random()], k))
        if rng.random() < 0.1:
            sigma[-1] = 0
        a = orthogonal(rng, m, kind)[:, :k] * sigma @ orthogonal(rng, n, kind)[:k]
        graded = eps ** (0.3 * rng.random((m, n)))
        yield (a * graded if rng.random() < 0.3 else a) * rng.choice([1, 1, 1e9, 1e-9])


def _reflections(rng: Any) -> Iterator[Array]:
    """Yield reflections whose σ₂ − σ₃ lies on both sides of the limit of the quick path."""
    while True:
        sigma2 = 10 ** rng.uniform(-2, 0)
        sigma3 = sigma2 * (1 - 10 ** rng.uniform(-2.5, 0))
        yield rotation(rng) * [1, sigma2, -sigma3] @ rotation(rng)


def main(precision: str = "float64", steps: int = 50_000) -> None:
    if precision == "float32":
        rounding.install(rounding.arithmetic(rounding.float32))
    from polar3lite import nearest_rotation, polar

    rng, eps = np.random.default_rng(1), float(np.finfo(precision).eps)

    def report(
        name: str, error: Callable[[Array], float], drawn: Any, limit: int, steps: int = steps
    ) -> None:
        starts = [next(drawn) for _ in range(CLIMBERS + steps // 4)]
        kind = np.result_type(precision, np.complex64) if starts[0].dtype == complex else precision
        worst = climb(error, [a.astype(kind) for a in starts], steps, rng)
        print(f"{name:42} {error(worst) / eps:4.1f} eps, of at most {limit}", flush=True)

    def polar_error(k: int, a: Array) -> float:
        return errors(a, *polar(a.tolist()))[k]

    def error_of_q(a: Array) -> float:
        exact = Exact(a)
        if exact.sigma[-1] < 256 * eps * exact.norm:  # Then Q is not unique.
            return 0.0
        return distance(polar(a.tolist())[0], exact.q) / exact.condition()

    def asymmetry(a: Array) -> float:
        s = residual(0, np.transpose(nearest_rotation(a.tolist())), a.astype(float))
        return float(np.linalg.norm(s - s.T) / 2 / np.linalg.norm(a))

    for m, n, kind in SHAPES:
        for k, name in enumerate(NAMES):
            title = f"{kind.__name__} {m}x{n}, {name}"
            report(title, partial(polar_error, k), _starts(rng, m, n, kind, eps), general(m, n))
        # This error needs high precision, which is slow.
        title = f"{kind.__name__} {m}x{n}, error of Q over κ"
        report(title, error_of_q, _starts(rng, m, n, kind, eps), FORWARD, steps // 10)
    report("nearest_rotation, asymmetry", asymmetry, _reflections(rng), ROTATION)
