"""Integrate a gyro into a direction cosine matrix, and keep the matrix orthogonal.

    python3 examples/attitude.py [STEPS | LOG]
    micropython examples/attitude.py [STEPS | LOG]

With no log, the gyro is simulated for STEPS steps at 100 Hz. A log has one JSON array a line:
[accel xyz, gyro xyz in degrees/s, magnetometer xyz, time in µs].

Drift is ‖MᵀM − I‖. Attitude error is the angle from the exact integral of the same readings.
"""

import json
import sys
from math import asin, cos, degrees, isfinite, radians, sin, sqrt

try:
    from polar3lite import nearest_rotation, reorthogonalize
except ImportError:  # Not installed, so use the checkout that holds this file.
    sys.path.append((sys.path[0] or ".") + "/..")
    from polar3lite import nearest_rotation, reorthogonalize

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator

    Flat = list[float]
    Turn = tuple[float, float, float]


def renormalize(m: "Flat") -> None:
    """The usual fix: Premerlani and Bizard, "Direction Cosine Matrix IMU: Theory", (18) to (21)."""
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


CORRECTIONS: "tuple[tuple[str, Callable[[Flat], None]], ...]" = (
    ("no correction", lambda m: None),
    ("renormalize", renormalize),
    ("reorthogonalize", reorthogonalize),
)


def integrate(m: "Flat", turn: "Turn") -> None:
    """Take the first-order step that firmware takes: M ← M(I + [ω dt]×)."""
    x, y, z = turn
    for i in 0, 3, 6:
        a, b, c = m[i], m[i + 1], m[i + 2]
        m[i], m[i + 1], m[i + 2] = a + b * z - c * y, b + c * x - a * z, c + a * y - b * x


def integrate_exactly(m: "Flat", turn: "Turn") -> None:
    """Turn by the whole angle: M ← M exp([ω dt]×)."""
    x, y, z = turn
    angle = sqrt(x * x + y * y + z * z)
    if angle:
        s, k = sin(angle) / angle, 2.0 * (sin(0.5 * angle) / angle) ** 2
        for i in 0, 3, 6:
            a, b, c = m[i], m[i + 1], m[i + 2]
            p, q, r = b * z - c * y, c * x - a * z, a * y - b * x
            m[i] = a + (s * p + k * (q * z - r * y))
            m[i + 1] = b + (s * q + k * (r * x - p * z))
            m[i + 2] = c + (s * r + k * (p * y - q * x))


def simulated(steps: int) -> "Iterator[Turn]":
    """Yield ω dt for a body that tumbles at up to 2 rad/s."""
    for k in range(steps):
        t = 0.01 * k
        yield 0.012 * sin(0.9 * t), 0.009 * cos(0.37 * t), 0.004 + 0.009 * sin(0.23 * t)


def recorded(path: str) -> "Iterator[Turn]":
    """Yield ω dt from a log."""
    before = None
    with open(path, "rb") as log:
        for number, line in enumerate(log, 1):
            line = line.replace(b"\xef\xbb\xbf", b"").strip()
            if not line:
                continue
            try:
                _, (x, y, z), _, now = json.loads(line.decode())
                # MicroPython's microsecond clock wraps at 2³⁰.
                dt = (now - (now if before is None else before)) % 2**30 / 1e6
                valid = isfinite(x + y + z + dt)
            except (TypeError, ValueError):
                valid = False
            if not valid:
                raise ValueError("line %d is not [accel, gyro, magnetometer, time]" % number)
            before = now
            yield radians(x) * dt, radians(y) * dt, radians(z) * dt
    if before is None:
        raise ValueError("the log is empty")


def drift(m: "Flat") -> float:
    """Return ‖MᵀM − I‖."""
    total = 0.0
    for i in range(3):
        for j in range(3):
            entry = m[i] * m[j] + m[i + 3] * m[j + 3] + m[i + 6] * m[j + 6]
            if i == j:
                entry -= 1.0
            total += entry * entry
    return sqrt(total)


def attitude_error(m: "Flat", truth: "Flat") -> float:
    """Return the angle, in degrees, between the rotations nearest to the two matrices."""
    if not isfinite(sum(m)):
        return float("nan")
    a, b = [sum(nearest_rotation((x[:3], x[3:6], x[6:])), ()) for x in (m, truth)]
    return degrees(2.0 * asin(min(1.0, sqrt(sum([(p - q) ** 2 for p, q in zip(a, b)]) / 8.0))))


def fly(turns: "Iterable[Turn]") -> "Iterator[tuple[list[Flat], Flat]]":
    """After each reading, yield the matrix under each correction, and the true one."""
    truth = [1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0]
    matrices = [list(truth) for _ in CORRECTIONS]
    for turn in turns:
        integrate_exactly(truth, turn)
        for m, (_, correct) in zip(matrices, CORRECTIONS):
            integrate(m, turn)
            correct(m)
        yield matrices, truth


def main(source: str = "6000") -> None:
    worst = [0.0] * len(CORRECTIONS)
    steps = 0
    turns = simulated(max(1, int(source))) if source.isdigit() else recorded(source)
    for matrices, truth in fly(turns):  # noqa: B007
        worst = [max(old, drift(m)) for old, m in zip(worst, matrices)]
        steps += 1
    print("%d steps" % steps)
    print("%-16s %12s %22s" % ("", "worst drift", "final attitude error"))
    for (name, _), most, m in zip(CORRECTIONS, worst, matrices):
        print("%-16s %12.2e %18.4f deg" % (name, most, attitude_error(m, truth)))


if __name__ == "__main__":
    try:
        main(*sys.argv[1:2])
    except (OSError, ValueError) as error:
        print("%s: %s" % (sys.argv[-1], error), file=sys.stderr)
        sys.exit(2)
