"""The cost of `reorthogonalize` on MicroPython, beside Premerlani and Bizard's renormalization.

    MICROPYPATH=. .venv/bin/micropython -X heapsize=192K tools/bench_attitude.py [ROUNDS]

The heap's size matters, since allocation is most of the cost. This one is a small board's.
"""

import gc
import sys
from array import array
from math import sqrt

from benchmarks.timing import heading, normal, race

from polar3lite import nearest_orthogonal, nearest_rotation, polar, reorthogonalize

sys.path.append(__file__.rpartition("bench_attitude.py")[0] + "../examples")
from attitude import renormalize  # noqa: E402

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

REPEATS = 30


def drifted(size: float) -> "list[float]":
    """Return a random rotation plus an error of this Frobenius norm, flat."""
    noise = sum(normal(), [])
    scale = size / sqrt(sum([x * x for x in noise]))
    return [q + scale * x for q, x in zip(sum(nearest_rotation(normal()), ()), noise)]


def rows(m: "Any") -> "list[list[float]]":
    return [list(m[:3]), list(m[3:6]), list(m[6:])]


def afresh(correct: "Callable[[Any], object]", m: "Any") -> "Callable[[Any], None]":
    """Return a job that copies its input to m and corrects it there."""

    def job(source: "Any") -> None:
        m[:] = source
        correct(m)

    return job


def allocated(correct: "Callable[[Any], object]", m: "Any") -> int:
    heap: Any = gc
    gc.collect()
    before = heap.mem_alloc()
    correct(m)
    return int(heap.mem_alloc() - before)


def distance(correct: "Callable[[Any], object]", m: "Any") -> float:
    """Return how far the corrected matrix is from the Q of a Jacobi SVD."""
    true = sum(polar(rows(m), method="svd")[0], ())
    correct(m)
    return sqrt(sum([(x - q) ** 2 for x, q in zip(m, true)]))


def main(rounds: int) -> None:
    heading()
    storages: list[tuple[str, Any]] = [("list", list), ("array('f')", lambda x: array("f", x))]
    for name, store in storages:
        print(
            "\n%-10s %-29s %-14s %s" % (name, "us, and ours over each", "bytes", "distance from Q")
        )
        print("%-8s %6s %6s %5s %6s %5s %6s %6s %9s %9s" % (
            "drift", "ours", "P&B", "ratio", "full", "ratio", "ours", "P&B", "ours", "P&B",
        ))  # fmt: skip
        for size in 0.0, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 3e-3, 1e-2, 3e-2, 1e-1, 1.0:
            gc.collect()
            inputs = [store(drifted(size)) for _ in range(10)]
            fixes = reorthogonalize, renormalize
            jobs = [(afresh(f, inputs[0][:]), inputs) for f in fixes + (len,)]
            full_job = nearest_orthogonal, [rows(m) for m in inputs]
            ours, usual, copying, full = race(jobs + [full_job], rounds, REPEATS)
            ours -= copying
            usual -= copying
            print(
                "%-8s" % ("%g" % size if size else "rounding"),
                "%6.1f %6.1f %5.2f %6.1f %5.2f" % (ours, usual, ours / usual, full, ours / full),
                *["%6d" % max([allocated(f, m[:]) for m in inputs]) for f in fixes]
                + ["%9.1e" % max([distance(f, m[:]) for m in inputs]) for f in fixes],
            )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 10)
