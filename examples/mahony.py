"""A complete attitude filter: a gyro with a bias, an accelerometer and a compass.

    python3 examples/mahony.py [LOG]
    micropython examples/mahony.py [LOG]

A log has one JSON array a line: [accel xyz, gyro xyz in degrees/s, magnetometer xyz, time in µs].
With no log, the sensors are simulated. On a board, copy this one file, and import `Filter`.

The filter is that of R. Mahony, T. Hamel and J.-M. Pflimlin, "Nonlinear complementary filters on
the special orthogonal group" (2008). The world's axes are north, west and up.
"""

import json
import sys
from array import array
from math import atan2, cos, degrees, isfinite, radians, sin, sqrt

try:
    from polar3lite import nearest_rotation, realtime
except ImportError:  # Not installed, so use the checkout that holds this file.
    sys.path.append((sys.path[0] or ".") + "/..")
    from polar3lite import nearest_rotation, realtime

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator, Sequence

    Vector = Sequence[float]
    Reading = tuple[Vector, Vector, Vector, float]

# How quickly the attitude, in 1/s, and the gyro's bias, in 1/s², follow the other two sensors.
PROPORTIONAL_GAIN = 1.0
INTEGRAL_GAIN = 0.1
# What your compass reads in a field of zero. Calibrate it, or the heading will be wrong.
COMPASS_OFFSET = 0.0, 0.0, 0.0


class Filter:
    """The attitude `m`, which turns the body's axes into the world's, and the gyro's `bias`."""

    def __init__(self) -> None:
        self.m = array("f", [1, 0, 0, 0, 1, 0, 0, 0, 1])
        self.step = realtime.integrator(self.m)
        self.bias = [0.0, 0.0, 0.0]

    def start(self, accel: "Vector", compass: "Vector") -> bool:
        """Set the attitude from one reading. At rest, an accelerometer points up.

        Return False, and change nothing, if a number is not finite or `accel` is zero.
        """
        up = unit(accel)
        west = unit(cross(up, compass))
        if not (any(up) and isfinite(sum(west))):
            return False
        for k, x in enumerate(sum(nearest_rotation([cross(west, up), west, up]), ())):
            self.m[k] = x
        return True

    def update(self, accel: "Vector", gyro: "Vector", compass: "Vector", dt: float) -> bool:
        """Take one reading.

        Return False, and change nothing, if a number is not finite or the turn is too large.
        """
        # The rows of m are the world's axes, as the body sees them.
        north, west, up = self.m[:3], self.m[3:6], self.m[6:]
        tilt = cross(unit(accel), up)
        # The compass corrects the heading alone, so that a magnet nearby cannot tilt the attitude.
        _, heading, _ = unit((dot(north, compass), dot(west, compass), 0.0))
        error = [tilt[k] - heading * up[k] for k in range(3)]
        bias = [self.bias[k] - INTEGRAL_GAIN * error[k] * dt for k in range(3)]
        turn = [(gyro[k] - bias[k] + PROPORTIONAL_GAIN * error[k]) * dt for k in range(3)]
        if not self.step(*turn):
            return False
        self.bias[:] = bias
        return True

    def angles(self) -> "tuple[float, float, float]":
        """Return yaw, pitch and roll in degrees, by the recipe in docs/recipes.md."""
        m = self.m
        yaw = atan2(m[3], m[0])
        c, s = cos(yaw), sin(yaw)
        pitch = atan2(-m[6], c * m[0] + s * m[3])
        roll = atan2(s * m[2] - c * m[5], c * m[4] - s * m[1])
        return degrees(yaw), degrees(pitch), degrees(roll)


def dot(x: "Vector", y: "Vector") -> float:
    return x[0] * y[0] + x[1] * y[1] + x[2] * y[2]


def cross(x: "Vector", y: "Vector") -> "Vector":
    return x[1] * y[2] - x[2] * y[1], x[2] * y[0] - x[0] * y[2], x[0] * y[1] - x[1] * y[0]


def unit(x: "Vector") -> "Vector":
    """Return x at length 1. Zero stays zero, so that a sensor with no reading corrects nothing."""
    length = sqrt(dot(x, x)) or 1.0
    return x[0] / length, x[1] / length, x[2] / length


def simulated(truth: "list[float]", steps: int = 6000) -> "Iterator[Reading]":
    """Yield readings at 100 Hz, and keep the true attitude. The bias is (1, −2, 0.5)°/s."""
    field = 20.0, 0.0, -45.0
    for k in range(steps):
        t = 0.01 * k
        x, y, z = 0.5 * sin(0.9 * t), 0.4 * cos(0.37 * t), 0.3 * sin(0.23 * t)
        compass = [dot(field, (truth[j], truth[j + 3], truth[j + 6])) for j in range(3)]
        yield truth[6:], (x + 0.01745, y - 0.03491, z + 0.00873), compass, 0.01
        turn = 0.01 * x, 0.01 * y, 0.01 * z
        for i in 0, 3, 6:  # Rodrigues' formula. For so small an angle, its factors are 1 and ½.
            first = cross(truth[i : i + 3], turn)
            second = cross(first, turn)
            for j in range(3):
                truth[i + j] += first[j] + 0.5 * second[j]


def readings(path: str) -> "Iterator[Reading]":
    """Yield the accelerometer, the gyro in rad/s, the compass and dt, a line of a log at a time."""
    before = None
    with open(path, "rb") as log:
        for number, line in enumerate(log, 1):
            line = line.replace(b"\xef\xbb\xbf", b"").strip()
            if not line:
                continue
            try:
                accel, (x, y, z), compass, now = json.loads(line.decode())
                # MicroPython's microsecond clock wraps at 2³⁰.
                dt = (now - (now if before is None else before)) % 2**30 / 1e6
                valid = len(accel) == len(compass) == 3
                valid = valid and isfinite(sum(accel) + sum(compass) + x + y + z + dt)
            except (TypeError, ValueError):
                valid = False
            if not valid:
                raise ValueError(
                    "line %d is not [accel, gyro, magnetometer, time] in UTF-8" % number
                )
            before = now
            yield accel, (radians(x), radians(y), radians(z)), compass, dt
    if before is None:
        raise ValueError("the log is empty")


def run(source: "Iterable[Reading]") -> Filter:
    """Filter the readings, and print the attitude every ten seconds."""
    attitude, started, now, due = Filter(), False, 0.0, 0.0
    print("%8s %8s %8s %8s" % ("seconds", "yaw", "pitch", "roll"))
    for k, (accel, gyro, raw, dt) in enumerate(source):
        compass = [x - offset for x, offset in zip(raw, COMPASS_OFFSET)]
        if not started:
            started = attitude.start(accel, compass)
        if not (started and attitude.update(accel, gyro, compass, dt)):
            # The body may have turned in the meantime, so the attitude is no longer known.
            print("reading %d was refused, so the filter starts again" % (k + 1))
            started = attitude.start(accel, compass)
        now += dt
        if now >= due:
            print("%8.0f" % now, *["%8.1f" % angle for angle in attitude.angles()])
            due = now + 10.0
    print("gyro bias, in degrees/s:", *["%.1f" % degrees(x) for x in attitude.bias])
    return attitude


if __name__ == "__main__":
    try:
        level = [1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0]
        run(readings(sys.argv[1]) if sys.argv[1:] else simulated(level))
    except (OSError, ValueError) as error:
        print("%s: %s" % (sys.argv[-1], error), file=sys.stderr)
        sys.exit(2)
