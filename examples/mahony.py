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
# What your compass reads in a field of zero, in its own units. `Filter` subtracts it. Calibrate
# it, or the heading will be wrong. docs/recipes.md shows how.
COMPASS_OFFSET = 0.0, 0.0, 0.0
# 4000°/s is beyond the range of common gyros, so a faster reading is probably not in rad/s.
MAX_RATE = 70.0


class Filter:
    """An attitude that follows a gyro, and is corrected by an accelerometer and a compass.

    m     nine floats, by rows. It turns the body's axes into the world's: north, west and up
    bias  what the gyro reads at rest, in rad/s. It is subtracted from each reading

    Give all sensors in the same right-handed axes, such as x forward, y left and z up. On some
    chips, the MPU-9250 among them, the compass has other axes than the gyro.
    """

    def __init__(self) -> None:
        self.m = array("f", [1, 0, 0, 0, 1, 0, 0, 0, 1])
        self.step = realtime.integrator(self.m)
        self.bias = [0.0, 0.0, 0.0]

    def start(self, accel: "Vector", compass: "Vector | None") -> bool:
        """Set the attitude from one reading at rest. The arguments are those of `update`.

        With no compass, north stays as near as it can to where it was, which is x at first.
        Return False, and change nothing, if a number is not finite or `accel` is zero.
        """
        up, field = unit(accel), magnetic_field(compass)
        west = unit(cross(up, field if any(field) else self.m[:3]))
        if not (any(up) and isfinite(sum(west))):
            return False
        for k, x in enumerate(sum(nearest_rotation([cross(west, up), west, up]), ())):
            self.m[k] = x
        return True

    def update(self, accel: "Vector", gyro: "Vector", compass: "Vector | None", dt: float) -> bool:
        """Take one reading.

        accel    x, y and z, in any unit. At rest it points up: a level body reads (0, 0, +1) g
        gyro     the rates about x, y and z, in rad/s, positive by the right-hand rule. Drivers
                 often give degrees/s, so convert those with `math.radians`
        compass  the magnetic field along x, y and z, in any unit. With None, the yaw drifts
        dt       the time since the last reading, in seconds

        Return False, and change nothing, if a number is not finite, the turn is too fast or too
        large, or dt is negative or too long for the gains: above 0.5 s, with the gains as they
        are. The body may have turned in that time, so call `start` again.
        """
        if not 0.0 <= dt * max(PROPORTIONAL_GAIN, sqrt(INTEGRAL_GAIN)) <= 0.5:
            return False  # The correction would overshoot.
        if max(map(abs, gyro)) > MAX_RATE:
            return False
        # The rows of m are the world's axes, as the body sees them.
        north, west, up = self.m[:3], self.m[3:6], self.m[6:]
        tilt = cross(unit(accel), up)
        # The compass corrects the heading alone, so that a magnet nearby cannot tilt the attitude.
        field = magnetic_field(compass)
        _, heading, _ = unit((dot(north, field), dot(west, field), 0.0))
        error = [tilt[k] - heading * up[k] for k in range(3)]
        bias = [self.bias[k] - INTEGRAL_GAIN * error[k] * dt for k in range(3)]
        turn = [(gyro[k] - bias[k] + PROPORTIONAL_GAIN * error[k]) * dt for k in range(3)]
        if not self.step(*turn):
            return False
        self.bias[:] = bias
        return True

    def angles(self) -> "tuple[float, float, float]":
        """Return yaw, pitch and roll in degrees, so that m is Rz(yaw) Ry(pitch) Rx(roll).

        With x forward, y left and z up: a positive yaw turns left from magnetic north, so it is
        minus the compass heading. A positive pitch lowers the nose, and a positive roll lowers the
        right side.
        """
        m = self.m
        yaw = atan2(m[3], m[0])
        c, s = cos(yaw), sin(yaw)
        pitch = atan2(-m[6], c * m[0] + s * m[3])
        roll = atan2(s * m[2] - c * m[5], c * m[4] - s * m[1])
        return degrees(yaw), degrees(pitch), degrees(roll)


def magnetic_field(compass: "Vector | None") -> "Vector":
    """Return the reading less its offset. No reading gives zero, which corrects nothing."""
    if compass is None or not any(compass):
        return 0.0, 0.0, 0.0
    return [x - offset for x, offset in zip(compass, COMPASS_OFFSET)]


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
    for k, (accel, gyro, compass, dt) in enumerate(source):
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
