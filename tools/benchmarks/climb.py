"""The worst errors of the 3×3 method, by hill climbing. Random samples find smaller ones.

.venv/bin/python tools/bench.py climb {float64,float32} [STEPS]
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import islice
from typing import Any

import numpy as np
from mutation import subjects
from oracle import hard
from oracle.contract import FORMATS
from oracle.errors import errors
from oracle.matrices import Array

CLIMBERS = 40
NAMES = "backward", "orthogonality", "indefiniteness"
# The worst neighbourhoods known: two of the backward error, and one of the loss of orthogonality.
STARTS = [
    [
        [1.0183218747128415e-06, 2.188211903992807e-09, 7.035074524533607e-13],
        [0.002205134656221425, -1.0260474939236608, -0.0006598463427751834],
        [6.899178010608968e-13, -6.420401449532508e-10, 9.98361148751834e-07],
    ],
    [
        [1.0183269650865394e-06, 2.1882192561601587e-09, 7.035222857676833e-13],
        [0.002205097127088034, -1.026039389053282, -0.0006598397036849175],
        [6.899222120892023e-13, -6.420398386399933e-10, 9.983664333209081e-07],
    ],
    [
        [-2.539733793343392e-07, -0.009526312076247684, 2.128971216278374],
        [-5.463141267076013e-07, 0.0006668157971894816, 0.13381405218912865],
        [-1.5194013215628282e-24, -3.1405197587408254e-19, 2.736719243717048e-17],
    ],
]


def climb(error: Callable[[Array], float], starts: list[Array], steps: int, rng: Any) -> Array:
    """Move each climber to any worse neighbour. Every so often the best replace the rest."""
    dtype = starts[0].dtype
    climbers = sorted(((error(a), a) for a in starts), key=lambda pair: -pair[0])[:CLIMBERS]
    for step in range(steps):
        height, a = climbers[step % CLIMBERS]
        size = np.finfo(dtype).eps ** rng.uniform(0.05, 1)
        moved = rng.random(a.shape) < rng.choice([0.2, 1])
        b = (a * (1 + size * rng.normal(size=a.shape) * moved)).astype(dtype)
        if (found := error(b)) > height:
            climbers[step % CLIMBERS] = found, b
        if step % (steps // 4 + 1) == steps // 4:
            climbers = sorted(climbers, key=lambda pair: -pair[0])[: CLIMBERS // 2] * 2
    return max(climbers, key=lambda pair: pair[0])[1]


def main(precision: str = "float64", steps: int = 200_000) -> None:
    subjects.prepare()
    rng, eps = np.random.default_rng(1), float(np.finfo(precision).eps)
    drawn = islice(hard.matrices(FORMATS[precision], 1), 2 * CLIMBERS + steps // 2)
    in_range = [a for a in drawn if 1e-9 < max(map(abs, a)) < 1e9]
    starts = [np.array(a, precision).reshape(3, 3) for a in [*STARTS, *in_range]]
    for source in subjects.SOURCES:
        port = subjects.Subject(subjects.SOURCES[source], precision, shortcut=True).port()

        def measured(a: Array, port: Any = port) -> tuple[float, float, float]:
            return errors(a, *np.reshape(port(("polar", a.ravel().tolist())), (2, 3, 3)))

        for k, name in enumerate(NAMES):
            worst = climb(lambda a: measured(a)[k], starts, steps, rng)  # noqa: B023
            print(f"{source:10} {name:15} {measured(worst)[k] / eps:4.1f} eps  {worst.tolist()}")
