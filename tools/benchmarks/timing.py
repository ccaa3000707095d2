"""Timing and inputs for the benchmarks, on any runtime."""

import gc
import random
import sys
import time
from math import cos, log, pi, sqrt

from polar3lite import nearest_rotation

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any

    Job = tuple[Callable[[Any], object], Sequence[Any]]

SPECTRA = (1.0, 1e-5, 1e-12), (1.0, 1e-10, 1e-13)


def seconds(function: "Callable[[Any], object]", inputs: "Sequence[Any]", repeats: int) -> float:
    """Return the mean time of a call, garbage collection included."""
    clock: Any = time
    micro = sys.implementation.name == "micropython"
    gc.collect()
    for x in inputs:  # The collection and the last job have emptied the processor's caches.
        function(x)
    start = clock.ticks_us() if micro else clock.perf_counter()
    for _ in range(repeats):
        for x in inputs:
            function(x)
    end = clock.ticks_us() if micro else clock.perf_counter()
    elapsed: float = clock.ticks_diff(end, start) / 1e6 if micro else end - start
    return elapsed / (repeats * len(inputs))


def race(jobs: "Sequence[Job]", rounds: int, repeats: int = 1) -> "list[float]":
    """Return each job's best time per call in µs. The jobs take turns, so they share any noise."""
    times = [[seconds(f, inputs, repeats) for f, inputs in jobs] for _ in range(rounds)]
    return [1e6 * min(column) for column in zip(*times)]


def normal(n: int = 3) -> "list[list[float]]":
    """Return an n×n matrix of normal deviates, by Box and Muller's method."""
    return [
        [sqrt(-2 * log(1 - random.random())) * cos(2 * pi * random.random()) for _ in range(n)]
        for _ in range(n)
    ]


def with_spectrum(sigma: "Sequence[float]") -> "list[list[float]]":
    """Return a random 3×3 matrix with these singular values."""
    u, v = nearest_rotation(normal()), nearest_rotation(normal())
    return [[sum([p * s * q for p, s, q in zip(x, sigma, y)]) for y in v] for x in u]


def heading() -> None:
    """Seed the inputs, and say what is running."""
    random.seed(1)
    print(sys.version.split("\n")[0], "on", sys.platform)
