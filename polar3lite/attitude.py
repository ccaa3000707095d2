"""An attitude filter for a gyro, an accelerometer and an optional compass.

The idea is that of D. Laidig and T. Seel, "VQF: Highly accurate IMU orientation estimation with
bias estimation and magnetic disturbance rejection" (2023). A body's velocity stays bounded, so its
acceleration averages to zero in the world's axes, and what remains there is gravity.
"""

from array import array
from math import atan2, cos, degrees, isfinite, radians, sin, sqrt

from . import nearest_rotation
from .realtime import integrator
from .realtime._setup import MAX_TURN

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ._types import FloatVector as Vector

__all__ = ("Filter",)

_ZERO = 0.0, 0.0, 0.0
# Since the last correction: the time; the push to the north and west; and the push and the turn in
# the body's axes. A push is an acceleration times a time.
_NO_SUMS = 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0
_MAX_DT = 0.5
_RATES = -70.0, 70.0  # 4000°/s is beyond common gyros, so a faster rate is probably not in rad/s.
_PERIOD = 0.035  # The least time between two corrections, in seconds.
_MAX_CORRECTION = 0.25  # In radians, about each of the world's axes.


class Filter:
    """An attitude that follows a gyro, and is corrected by an accelerometer and a compass.

    m     an `array("f")` of nine, by rows. It turns the body's axes into north, west and up
    bias  a list of what the gyro reads at rest, in rad/s. It is measured at each rest

    `tilt_time` and `heading_time` are the time constants of the two corrections, in seconds.
    Give all sensors in the same right-handed axes, such as x forward, y left and z up.

    >>> attitude = Filter()
    >>> attitude.update((0, 0, 9.81), (0, 0, radians(90)), None, 0.1)
    True
    >>> round(attitude.angles()[0], 3)
    9.0
    """

    def __init__(self, *, tilt_time: float = 2.4, heading_time: float = 25.0) -> None:
        for seconds in tilt_time, heading_time:
            if not (isfinite(seconds) and seconds > 0):
                raise ValueError("a time constant must be positive and finite, not %r" % seconds)
        self.m: array[float] = array("f", [1, 0, 0, 0, 1, 0, 0, 0, 1])
        self.bias: list[float] = [0.0, 0.0, 0.0]
        self._step = integrator(self.m)
        self._tilt = _Tilt(tilt_time)
        self._heading = _Heading(heading_time)
        self._rest = _Rest(self.m)
        self._batch: _Batch | None = None
        self._started = False
        self._last_push: Vector | None = None
        self._sums = _NO_SUMS

    def start(self, accel: "Vector", compass: "Vector | None") -> bool:
        """Set the attitude from one reading, and keep the bias. See `update` for the arguments.

        With no compass, north stays as near as it can to where it was, which is x at first.
        Return False, and change nothing, if a number is not finite or `accel` is zero.
        """
        up = _unit(accel)
        if not (any(up) and _is_finite(compass)):
            return False
        field = _ZERO if compass is None else _unit(compass)
        self._align(up, field if any(field) else self.m[:3])
        self._heading.restart()
        self._rest.restart()
        self._started = True
        self._sums = _NO_SUMS
        if self._batch:
            self._batch.clear(self.m, self.bias)
        return True

    def update(self, accel: "Vector", gyro: "Vector", compass: "Vector | None", dt: float) -> bool:
        """Take one reading. The first one also calls `start`, if you have not.

        accel    x, y and z, in any unit. At rest it points up: a level body reads (0, 0, +1) g
        gyro     the rates about x, y and z, in rad/s, positive by the right-hand rule
        compass  the calibrated field along x, y and z, in any unit; or None, if there is none
        dt       the time since the last reading, in seconds

        Return False, and change nothing, if a number is not finite, dt is not from 0 to 0.5, a
        rate exceeds 70 rad/s, or the turn about one axis exceeds 0.5 rad.
        """
        gx, gy, gz = gyro
        low, high = _RATES
        if not (low <= gx <= high and low <= gy <= high and low <= gz <= high):
            return False
        if not 0.0 <= dt <= _MAX_DT:
            return False
        bx, by, bz = self.bias
        turn = (gx - bx) * dt, (gy - by) * dt, (gz - bz) * dt
        ax, ay, az = accel
        half = 0.5 * dt
        x, y, z = push = ax * half, ay * half, az * half
        if not (isfinite(x + y + z) and (compass is None or _is_finite(compass))):
            return False
        if not self._started and all(abs(angle) <= MAX_TURN for angle in turn):
            self.start(accel, compass)
        before = self.m[:]
        if not self._step(*turn):
            return False
        # A gyro's reading is the middle of its step. So the attitude before the step belongs to
        # the mean of this acceleration and the last one.
        px, py, pz = self._last_push or push
        self._last_push = push
        self._gather(before, (x + px, y + py, z + pz), turn, compass, dt)
        return True

    def add_counts(self, reading: "Sequence[int]", scale: float, dt: float) -> bool:
        """Take one reading from a FIFO. Call `correct` after about 0.02 s of readings.

        reading  six integers: the accelerometer's x, y and z, and then the gyro's
        scale    one count of the gyro, in rad/s
        dt       the time between two readings, in seconds

        With `realtime.NATIVE` it allocates nothing, apart from the first call for a scale and dt.
        Return False, and change nothing, if dt is not positive, the turn about one axis exceeds
        0.5 rad, or the readings since `correct` would span more than 0.5 s.
        """
        batch = self._batch
        if not (batch and batch.scale == scale and batch.dt == dt):
            if not 0.0 < dt <= _MAX_DT:
                return False
            self.correct(None)
            batch = self._batch = _Batch(self.m, self.bias, scale, dt)
        return batch.add(reading)

    def correct(self, compass: "Vector | None") -> bool:
        """Correct the attitude by the readings of `add_counts`, and by the compass as it is now.

        Return False, and change nothing, if the compass is not finite.
        """
        if not _is_finite(compass):
            return False
        batch = self._batch
        if not (batch and batch.count):
            return True
        dt = batch.count * batch.dt
        push = [counts * batch.dt for counts in batch.sums[:3]]
        if not self._started and self.start(push, compass):
            return True
        if compass is not None:
            self._heading.see(self.m, compass)
        # The steps subtracted the bias in whole counts. This subtracts the remainder.
        self._step(*[(n * batch.scale - b) * dt for n, b in zip(batch.whole_bias, self.bias)])
        turn = [n * batch.scale * batch.dt - b * dt for n, b in zip(batch.sums[3:], self.bias)]
        if _length(turn) > MAX_TURN:
            push = [0.0, 0.0, 0.0]  # These readings do not share their axes, so they have no mean.
        middle = [0.5 * (old + new) for old, new in zip(batch.before, self.m)]
        self._gather(middle, push, turn, None, dt)
        batch.clear(self.m, self.bias)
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

    def _align(self, up: "Vector", north: "Vector") -> None:
        """Make m level, with its north as near as possible to this one."""
        north = _unit(_cross(_cross(up, north), up))
        rows = nearest_rotation([north, _cross(up, north), up])
        self.m[:] = array("f", rows[0] + rows[1] + rows[2])
        self._tilt.restart()
        self._last_push = None

    def _gather(
        self, m: "Vector", push: "Vector", turn: "Vector", compass: "Vector | None", dt: float
    ) -> None:
        """Add readings that were taken at the attitude m, and correct if it is time."""
        x, y, z = push
        a, b, c = turn
        time, north, west, px, py, pz, tx, ty, tz = self._sums
        time += dt
        north += m[0] * x + m[1] * y + m[2] * z
        west += m[3] * x + m[4] * y + m[5] * z
        self._sums = time, north, west, px + x, py + y, pz + z, tx + a, ty + b, tz + c
        if compass is not None and self._heading.field is None:
            self._heading.see(m, compass)
        if time >= _PERIOD:
            self._correct()

    def _correct(self) -> None:
        m, tilt, rest = self.m, self._tilt, self._rest
        dt, north, west, px, py, pz, tx, ty, tz = self._sums
        self._sums = _NO_SUMS
        push = px, py, pz
        up = m[6] * px + m[7] * py + m[8] * pz
        known = rest.first_bias is not None or any(self.bias)
        x, y = tilt.correction(north, west, up, _length(push), dt)
        z = self._heading.correction(known, dt)
        # Mᵀ takes the turn from the world's axes to the body's.
        self._step(
            m[0] * x + m[3] * y + m[6] * z,
            m[1] * x + m[4] * y + m[7] * z,
            m[2] * x + m[5] * y + m[8] * z,
        )
        if rest.measure(self.bias, known, push, (tx, ty, tz), dt) and not known:
            self._align(rest.up, rest.north)  # The turn during this rest was only the bias.
            self._heading.restart()
        elif tilt.is_upside_down():
            self.start(push, None)


class _Tilt:
    """A low-pass filter of order two, for the horizontal acceleration in the world's axes."""

    def __init__(self, time_constant: float) -> None:
        self.time_constant = time_constant
        self.restart()

    def restart(self) -> None:
        self.age = 0.0
        self.gravity = 0.0  # The mean size of the acceleration over 10 s.
        self.upward = 0.0  # The mean of its vertical part over 2 s.
        self.rate = 0.0, 0.0  # Of the correction, about north and west.

    def correction(
        self, north: float, west: float, up: float, size: float, dt: float
    ) -> "tuple[float, float]":
        """Return the turn about north and west, for the parts and the size of the push in dt."""
        if not (size and isfinite(size)):
            return 0.0, 0.0
        self.age = min(self.age + dt, 10.0 + self.time_constant)
        most = 30.0 * self.gravity * dt or size
        self.gravity += (min(size, most) - self.gravity * dt) / min(self.age, 10.0)
        if size > most:  # This is a damaged reading.
            return 0.0, 0.0
        self.upward += (up - self.upward * dt) / 2.0
        x, y = west / self.gravity, -north / self.gravity
        if self.age < self.time_constant:  # At first, follow the mean of all readings.
            return _limited(x / self.age), _limited(y / self.age)
        w = min(1.0 / self.time_constant, 0.5 / dt)  # A faster filter would be unstable.
        keep = 1.0 - w * dt
        x = keep * self.rate[0] + w * w * x
        y = keep * self.rate[1] + w * w * y
        self.rate = x, y
        return _limited(x * dt), _limited(y * dt)

    def is_upside_down(self) -> bool:
        """Near a half turn, the horizontal acceleration is too small to show the error."""
        return self.upward < -0.3 * self.gravity


class _Heading:
    """A Kalman filter for the heading, which trusts a field less while its size or dip changes."""

    def __init__(self, time_constant: float) -> None:
        self.time_constant = time_constant
        self.age = self.waited = 0.0
        self.horizontal = self.vertical = 0.0  # The means of the field's parts over 20 s.
        self.disturbance = 0.0  # The recent peak of its relative distance from those, squared.
        self.restart()

    def restart(self) -> None:
        self.variance = 10.0
        self.field: Vector | None = None

    def see(self, m: "Vector", compass: "Vector") -> None:
        """Keep one reading for each correction, in the world's axes."""
        x, y, z = compass
        if x or y or z:
            self.field = (
                m[0] * x + m[1] * y + m[2] * z,
                m[3] * x + m[4] * y + m[5] * z,
                m[6] * x + m[7] * y + m[8] * z,
            )

    def correction(self, bias_is_known: bool, dt: float) -> float:
        """Return the turn about the vertical."""
        self.waited += dt
        if self.field is None:
            return 0.0
        north, west, up = self.field
        self.field = None
        horizontal = sqrt(north * north + west * west)
        squared_size = horizontal * horizontal + up * up
        if not (squared_size and isfinite(squared_size)):
            return 0.0
        time_constant = self.time_constant if bias_is_known else 0.36 * self.time_constant
        self.variance += self.waited / time_constant / time_constant
        dt = min(self.waited, 1.0)
        self.waited = 0.0

        self.age = min(self.age + dt, 20.0)
        self.horizontal += (horizontal - self.horizontal) * dt / self.age
        self.vertical += (up - self.vertical) * dt / self.age
        x, y = horizontal - self.horizontal, up - self.vertical
        faded = self.disturbance * 1.2 / (1.2 + dt)
        self.disturbance = max(min((x * x + y * y) / squared_size, 100.0), faded)

        noise = (1.0 + self.disturbance / 0.0225) / dt  # A distance of 15% doubles it.
        gain = self.variance / (self.variance + noise)
        self.variance *= 1.0 - gain
        return _limited(-gain * atan2(west, north))


class _Rest:
    """Measures the gyro's bias while the means over successive half seconds stay the same."""

    def __init__(self, m: "Vector") -> None:
        self.m = m
        self.first_bias: Vector | None = None
        self.restart()

    def restart(self) -> None:
        self.duration = 0.0  # Of this rest, which began with `north` and `up` in the body's axes.
        self.north = self.m[:3]
        self.up: Vector = _ZERO
        self.rate: Vector = _ZERO  # The gyro's mean over the last 5 s of it.
        self.next_window()

    def next_window(self) -> None:
        self.window = 0.0
        self.window_north = self.m[:3]
        self.push: Vector = _ZERO
        self.turn: Vector = _ZERO

    def measure(
        self, bias: "list[float]", known: bool, push: "Vector", turn: "Vector", dt: float
    ) -> bool:
        """Add the readings of the last dt. Return True if they gave a new value to `bias`."""
        self.push = _sum(self.push, push)
        self.turn = _sum(self.turn, turn)
        self.window += dt
        if self.window < 0.48:
            return False
        up = _unit(self.push)
        rate = [b + angle / self.window for b, angle in zip(bias, self.turn)]
        if not (_near(rate, self.rate, 0.4) and _near(up, self.up, 1.5) and any(up)):
            self.duration, self.north, self.up, self.rate = 0.0, self.window_north, up, rate
        self.duration = min(self.duration + self.window, 5.0)
        # The bias omits the first window and the newest, since a motion may end or begin in them.
        measured = self.duration > 1.4 and self.is_plausible(bias, known)
        if measured:
            bias[:] = self.rate
            self.first_bias = self.first_bias or self.rate
        weight = self.window / max(self.duration - 0.5, self.window)
        self.rate = [old + weight * (new - old) for old, new in zip(self.rate, rate)]
        self.next_window()
        return measured

    def is_plausible(self, bias: "Vector", known: bool) -> bool:
        """Tell a bias from a steady turn, which looks the same to a gyro and an accelerometer."""
        if not known:
            return _near(self.rate, _ZERO, 21.0)
        if _near(self.rate, bias, 2.5):
            return True
        # If a turn was once taken for the bias, a rest is near the first bias, or near zero.
        if self.first_bias and _near(self.rate, self.first_bias, 1.0):
            return True
        return _near(self.rate, _ZERO, 2.5) and _length(self.rate) < 0.5 * _length(bias)


class _Batch:
    """The readings of `add_counts` since the last `correct`, summed as integers."""

    def __init__(self, m: "array[float]", bias: "Vector", scale: float, dt: float) -> None:
        self.step = integrator(m, scale * dt)
        self.scale, self.dt = scale, dt
        self.most = round(_MAX_DT / dt)
        self.clear(m, bias)

    def clear(self, m: "Vector", bias: "Vector") -> None:
        self.count = 0
        self.sums = [0] * 6
        self.before = m[:]
        self.whole_bias = [round(b / self.scale) for b in bias]

    def add(self, reading: "Sequence[int]") -> bool:
        # `| 0` refuses a float, and `int` keeps NumPy's int16 from wrapping.
        ax, ay, az, x, y, z = reading
        ax, ay, az = int(ax | 0), int(ay | 0), int(az | 0)
        x, y, z = int(x | 0), int(y | 0), int(z | 0)
        bx, by, bz = self.whole_bias
        if not (self.count < self.most and self.step(x - bx, y - by, z - bz)):
            return False
        sums = self.sums
        sums[0], sums[1], sums[2] = sums[0] + ax, sums[1] + ay, sums[2] + az
        sums[3], sums[4], sums[5] = sums[3] + x, sums[4] + y, sums[5] + z
        self.count += 1
        return True


def _is_finite(compass: "Vector | None") -> bool:
    if compass is None:
        return True
    x, y, z = compass
    return isfinite(x) and isfinite(y) and isfinite(z)


def _limited(angle: float) -> float:
    if -_MAX_CORRECTION <= angle <= _MAX_CORRECTION:
        return angle
    return _MAX_CORRECTION if angle > 0.0 else -_MAX_CORRECTION


def _near(u: "Vector", v: "Vector", limit_in_degrees: float) -> bool:
    return max([abs(x - y) for x, y in zip(u, v)]) <= radians(limit_in_degrees)


def _sum(u: "Vector", v: "Vector") -> "Vector":
    return u[0] + v[0], u[1] + v[1], u[2] + v[2]


def _cross(u: "Vector", v: "Vector") -> "Vector":
    return u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]


def _length(v: "Vector") -> float:
    x, y, z = v
    return sqrt(x * x + y * y + z * z)


def _unit(v: "Vector") -> "Vector":
    """Return v at length 1, or zero if v is zero or not finite."""
    x, y, z = map(float, v)
    length = _length((x, y, z))
    if not (length and isfinite(length)):
        return _ZERO
    return x / length, y / length, z / length
