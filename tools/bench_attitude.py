"""What keeping an attitude matrix orthogonal costs, beside the usual fixes.

    mpremote run tools/bench_attitude.py

It needs only polar3lite's core on the board. Under QEMU with `-icount shift=0`, a microsecond is
a thousand instructions. Each figure is the mean of single calls that follow a collection.
"""

import gc
import sys
import time
from array import array
from math import sqrt

from polar3lite import (
    from_flat,
    nearest_orthogonal,
    nearest_quaternion,
    nearest_rotation,
    realtime,
    reorthogonalize,
)
from polar3lite.attitude import Filter

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    Job = Callable[[], object]

COUNT = 40
# 2000°/s over 16 bits, at 1 kHz. These counts then leave a drift of 1e-5.
SCALE, X, Y, Z = 1.0653e-6, 2000, -1500, 3000
HALF_SCALE = SCALE / 2

board: "Any" = time
heap: "Any" = gc
seed = 1


def renormalize(m: "Any") -> None:
    """The baseline of examples/attitude.py, repeated since this script travels alone."""
    x1, x2, x3, y1, y2, y3, _, _, _ = m
    e = 0.5 * (x1 * y1 + x2 * y2 + x3 * y3)
    x1, y1 = x1 - e * y1, y1 - e * x1
    x2, y2 = x2 - e * y2, y2 - e * x2
    x3, y3 = x3 - e * y3, y3 - e * x3
    z1, z2, z3 = x2 * y3 - x3 * y2, x3 * y1 - x1 * y3, x1 * y2 - x2 * y1
    s = 0.5 * (3.0 - (x1 * x1 + x2 * x2 + x3 * x3))
    m[0], m[1], m[2] = s * x1, s * x2, s * x3
    s = 0.5 * (3.0 - (y1 * y1 + y2 * y2 + y3 * y3))
    m[3], m[4], m[5] = s * y1, s * y2, s * y3
    s = 0.5 * (3.0 - (z1 * z1 + z2 * z2 + z3 * z3))
    m[6], m[7], m[8] = s * z1, s * z2, s * z3


def usual_step(m: "Any", i: int, j: int, k: int) -> None:
    """The float step, and then the baseline."""
    x, y, z = SCALE * i, SCALE * j, SCALE * k
    for n in 0, 3, 6:
        a, b, c = m[n], m[n + 1], m[n + 2]
        m[n], m[n + 1], m[n + 2] = a + b * z - c * y, b + c * x - a * z, c + a * y - b * x
    renormalize(m)


def quaternion_step(q: "Any", i: int, j: int, k: int) -> None:
    """The usual step for a quaternion, q ← q + q(0, ω dt) / 2, and then renormalization."""
    x, y, z = HALF_SCALE * i, HALF_SCALE * j, HALF_SCALE * k
    a, b, c, d = q
    w = a - b * x - c * y - d * z
    x, y, z = b + a * x + c * z - d * y, c + a * y - b * z + d * x, d + a * z + b * y - c * x
    r = 1.0 / sqrt(w * w + x * x + y * y + z * z)
    q[0], q[1], q[2], q[3] = r * w, r * x, r * y, r * z


def uniform() -> float:
    """Return a number in (−1, 1), from a generator that is the same on every port."""
    global seed
    seed = seed * 75 % 65537
    return seed / 32768.5 - 1.0


def drifted(size: float, level: bool) -> "list[float]":
    """Return a random rotation, or I, plus an error of this Frobenius norm."""
    a = [[(1.0 if i == j else 0.0) if level else uniform() for j in range(3)] for i in range(3)]
    noise = [uniform() for _ in range(9)]
    size /= sqrt(sum([x * x for x in noise]))
    return [q + size * x for q, x in zip(sum(nearest_rotation(a), ()), noise)]


def cost(job: "Job", m: "Any", size: "float | None", level: bool = False) -> "tuple[float, float]":
    """Return the mean µs and bytes of a job, less those of doing nothing.

    Before each call, m is given a drift of this size. With None, it is left as the job left it.
    """
    global seed
    seed, us, allocated = 1, 0, 0
    for _ in range(COUNT):
        for k, x in enumerate([] if size is None else drifted(size, level)):
            m[k] = x
        for sign, function in (1, job), (-1, lambda: None):
            gc.collect()
            before = heap.mem_alloc()
            start = board.ticks_us()
            function()
            us += sign * board.ticks_diff(board.ticks_us(), start)
            allocated += sign * (heap.mem_alloc() - before)
    return us / COUNT, allocated / COUNT


def show_filter(name: str, job: "Callable[[Filter], object]") -> None:
    """Print the mean cost over four seconds at 100 Hz, after the filter has settled."""
    attitude = Filter()
    for _ in range(300):
        job(attitude)
    costs = [cost(lambda: job(attitude), None, None) for _ in range(10)]
    us, allocated = [sum(column) / 10 for column in zip(*costs)]
    print("%-33s %7.1f %21d" % (name, us, allocated))


def main() -> None:
    print(sys.version, "on", sys.platform, "with realtime.NATIVE =", realtime.NATIVE)
    m = array("f", [0.0] * 9)
    correct, step = realtime.corrector(m), realtime.integrator(m, SCALE)

    def show(
        name: str, size: "float | None", ours: "Job", usual: "Job", level: bool = False
    ) -> None:
        us, allocated = cost(ours, m, size, level)
        their_us, their_bytes = cost(usual, m, size, level)
        row = (
            name,
            "%g" % size if size else "",
            us,
            their_us,
            us / (their_us or 1.0),
            allocated,
            their_bytes,
        )
        print("%-26s %6s %7.1f %7.1f %6.2f %6d %6d" % row)

    print("%-26s %6s %7s %7s %6s %6s %6s" % ("", "drift", "us", "usual", "ratio", "bytes", "usual"))
    for size in 1e-5, 1e-3, 0.05:
        show("corrector", size, lambda: correct(), lambda: renormalize(m))
    q, turn, large = array("f", [0.5] * 4), realtime.integrator(m), realtime.integrator(m, 1e-4)
    quaternion = lambda: quaternion_step(q, X, Y, Z)  # noqa: E731
    show("integrator", None, lambda: step(X, Y, Z), lambda: usual_step(m, X, Y, Z))
    show("  beside a quaternion", None, lambda: step(X, Y, Z), quaternion)
    show("  by 0.4 rad", None, lambda: large(X, Y, Z), quaternion)
    show("  by floats", None, lambda: turn(0.002, -0.0015, 0.003), quaternion)
    show("  after a write to m", 0.0, lambda: step(X, Y, Z), quaternion)
    for size in 1e-5, 1e-3, 0.05, 1.0:
        show("reorthogonalize", size, lambda: reorthogonalize(m), lambda: renormalize(m))
    show("reorthogonalize, near I", 1e-5, lambda: reorthogonalize(m), lambda: renormalize(m), True)
    full = lambda: nearest_orthogonal((list(m[:3]), list(m[3:6]), list(m[6:])))  # noqa: E731
    show("nearest_orthogonal", 1.0, full, lambda: renormalize(m))
    nearest: Job = lambda: nearest_quaternion(from_flat(m, "row"))  # noqa: E731
    nearest()  # The first call loads modules.
    show("quaternion, beside nearest", 0.0, lambda: realtime.quaternion(m), nearest)

    accel, gyro, compass = (0.3, -0.2, 9.8), (0.1, -0.2, 0.5), (20.0, 3.0, -45.0)
    show_filter("Filter.update", lambda f: f.update(accel, gyro, None, 0.01))
    show_filter("  with a compass", lambda f: f.update(accel, gyro, compass, 0.01))
    counts = 60, -40, 2048, 94, -188, 470
    show_filter("add_counts", lambda f: f.add_counts(counts, 0.001, 0.0001))
    show_filter("  and correct", lambda f: f.add_counts(counts, 0.001, 0.02) and f.correct(None))


if __name__ == "__main__":
    main()
