"""The filter on a simulated body that turns and accelerates, with SciPy's rotations as truth."""

import pickle

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from polar3lite.attitude import Filter
from tests.support.checks import assert_close

DT = 0.02
FIELD = np.array([20.0, 0.0, -45.0])
COUNT = np.radians(1 / 16.4)


def nothing(t):
    return 0, 0, 0


def tumbling(t):
    return 70 * np.sin(0.9 * t), 50 * np.cos(0.37 * t), 40 + 60 * np.sin(0.23 * t)


def waving(t):
    return 0.6 * np.cos(4 * t), 0.5 * np.cos(5.3 * t), 0.4 * np.cos(3.1 * t)


class Body:
    """Rates are in °/s and the body's axes. Accelerations are in g and the world's axes."""

    def __init__(self, feed, bias=(1, -2, 0.5), compass=False, units=(9.81, 1.0)):
        self.feed, self.bias, self.compass, self.units = feed, np.array(bias, float), compass, units
        self.truth = Rotation.from_euler("ZYX", [0, 20, -35], degrees=True)
        self.filter = Filter()
        self.rng = np.random.default_rng(1)

    def move(self, seconds, rate=nothing, shake=nothing, magnet=0, warming=0):
        """Return the largest error in tilt."""
        times = np.arange(0, seconds - DT / 2, DT)
        rates = np.array([rate(t) for t in times], float)
        halves = Rotation.from_rotvec(rates * DT / 2, degrees=True).as_matrix()
        forces = np.array([shake(t) for t in times]) + [0, 0, 1]
        m, worst = self.truth.as_matrix(), 0
        for rate_now, half, force in zip(rates, halves, forces):
            middle, m = m @ half, m @ half @ half
            self.bias += warming * DT
            accel = force @ middle + self.rng.normal(0, 0.003, 3)
            gyro = np.radians(rate_now + self.bias + self.rng.normal(0, 0.03, 3))
            compass = (FIELD + magnet) @ m * self.units[1] if self.compass else None
            if self.feed == "update":
                assert self.filter.update((accel * self.units[0]).tolist(), gyro, compass, DT)
            else:
                counts = np.round([*accel * 2048, *gyro / COUNT]).astype(np.int16)
                assert self.filter.add_counts(counts, COUNT, DT)
                assert self.filter.correct(compass)
            worst = max(worst, np.linalg.norm(self.filter.m[6:] - m[2]))
        self.truth = Rotation.from_matrix(m)
        return np.degrees(2 * np.arcsin(min(worst / 2, 1)))

    def found(self):
        return Rotation.from_matrix(np.reshape(self.filter.m, (3, 3)))

    def error(self):
        return np.degrees((self.found() * self.truth.inv()).magnitude())

    def assert_bias(self, tolerance=0.03):
        assert_close(np.degrees(self.filter.bias), self.bias, tolerance)


@pytest.fixture(params=["update", "add_counts"])
def feed(request):
    return request.param


@pytest.mark.parametrize("compass", [False, True])
def test_it_follows_a_body_that_is_waved_about(feed, compass):
    body = Body(feed, compass=compass)
    body.move(5)
    assert body.move(60, tumbling, waving) < 4
    assert body.move(1, tumbling) < 2
    assert body.error() < 2


def test_swaying_is_not_taken_for_a_turn():
    attitude = Filter()
    for k in range(3000):
        attitude.update((np.cos(k / 25), np.sin(k / 25), 9.81), (0, 0, 0), None, 0.02)
    assert abs(attitude.angles()[0]) < 0.5
    assert not any(attitude.bias)


@pytest.mark.parametrize(
    "rate",
    [tumbling, lambda t: (0, 0, 0.3 * t), lambda t: (0, 0, 10), lambda t: (0, 0, 2)],
    ids=["tumbling", "a slow ramp", "a steady turn", "creeping"],
)
@pytest.mark.parametrize("first_rest", [0, 5])
def test_after_any_motion_a_body_at_rest_stops_turning(feed, rate, first_rest):
    body = Body(feed)
    body.truth = Rotation.identity()
    if first_rest:
        body.move(first_rest)
    body.move(30, rate, waving if rate is tumbling else nothing)
    body.move(30)
    body.assert_bias()
    before = body.found()
    body.move(10)
    assert np.degrees((body.found() * before.inv()).magnitude()) < 0.2


def test_a_large_bias_is_found_at_the_first_rest_and_its_turn_is_undone(feed):
    body = Body(feed, bias=(20, -20, 20))
    body.filter.start(body.truth.as_matrix()[2], None)
    body.move(2.5)
    body.assert_bias()
    assert body.error() < 0.5


def test_a_bias_is_followed_as_the_chip_warms(feed):
    body = Body(feed)
    body.move(120, warming=0.03)
    body.assert_bias(0.3)  # It lags by 5 s on each of three axes.


@pytest.mark.parametrize("rate", [5, -5])
@pytest.mark.parametrize("given", [False, True])
def test_with_a_known_bias_a_steady_turn_is_a_turn(feed, rate, given):
    body = Body(feed)
    body.truth = Rotation.identity()
    if given:
        body.filter.bias[:] = np.radians(body.bias).tolist()
    else:
        body.move(6)
    body.move(40, lambda t: (0, 0, rate * min(t, 1)))
    body.assert_bias()
    assert body.error() < 1


def test_a_magnet_cannot_tilt_the_attitude_and_barely_turns_it(feed):
    body = Body(feed, compass=True)
    body.move(30)
    assert body.move(5, magnet=np.array([0, 40, 30])) < 0.1
    assert body.error() < 3
    assert body.move(200, magnet=np.array([0, 40, 30])) < 0.1


@pytest.mark.parametrize(
    ("seconds", "shake", "most"),
    [
        (5, lambda t: (0, 0, -1), 0.3),
        (20, lambda t: (2 * np.cos(70 * t), 2 * np.cos(93 * t), 2 * np.cos(81 * t)), 0.5),
        (3, lambda t: (0.3, 0, 0), 12),
    ],
    ids=["free fall", "vibration", "0.3 g"],
)
def test_acceleration_does_little_harm(feed, seconds, shake, most):
    body = Body(feed)
    body.move(10)
    assert body.move(seconds, shake=shake) < most
    assert body.move(30) < most
    body.assert_bias()
    assert body.error() < 0.5


@pytest.mark.parametrize("size", [1e6, 1e200])
def test_one_damaged_reading_does_no_harm(size):
    body = Body("update", compass=True)
    body.move(10)
    body.filter.update((size, 0, 0), body.filter.bias, (0, size, 0), DT)
    assert body.move(10) < 0.1
    assert body.error() < 0.3


@pytest.mark.parametrize("angle", [30, 90, 120, 179, 180])
@pytest.mark.parametrize("axis", ["x", "y", "z"])
def test_a_missed_turn_is_recovered(feed, angle, axis):
    body = Body(feed, compass=True)
    body.move(12)
    body.truth = Rotation.from_euler(axis, angle, degrees=True) * body.truth
    body.move(30)
    assert body.move(1) < 0.5
    body.move(150)
    assert body.error() < 1


def test_the_units_do_not_matter():
    bodies = [Body("update", compass=True, units=u) for u in [(1, 1), (1e-9, 1e9), (2048, 1e-6)]]
    for body in bodies:
        body.move(3)
        body.move(5, tumbling, waving)
        assert_close(body.filter.m, bodies[0].filter.m, 1e-5)


def test_a_compass_may_be_slower_than_the_gyro():
    attitude = Filter()
    attitude.start((0, 0, 1), None)
    for k in range(1000):
        attitude.update((0, 0, 1), (0, 0, 0), None if k % 10 != 1 else (0, -20, -45), 0.01)
    assert abs(attitude.angles()[0] - 90) < 3


def state(attitude):
    parts = attitude, attitude._tilt, attitude._heading, attitude._rest
    return pickle.dumps([[x for x in vars(part).values() if not callable(x)] for part in parts])


@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf])
@pytest.mark.parametrize("place", range(10))
@pytest.mark.parametrize("updates", [0, 7])
def test_a_refused_reading_changes_nothing(place, bad, updates):
    attitude = Filter()
    x = [0, 0.5, 1, 0.1, 0, 0, 20, 9, -45, 0.01]
    for _ in range(updates):
        assert attitude.update(x[:3], x[3:6], x[6:9], x[9])
    before = state(attitude)
    for dt in -0.01, 0.51:
        assert not attitude.update(x[:3], x[3:6], x[6:9], dt)
    assert not attitude.update(x[:3], [0, 0, 90], None, 0.001)  # This gyro is in °/s.
    assert not attitude.update(x[:3], [0, 0, 6], None, 0.1)
    assert not attitude.start([0, 0, 0], None)
    x[place] = bad
    assert not attitude.update(x[:3], x[3:6], x[6:9], x[9])
    if place not in (3, 4, 5, 9):
        assert not attitude.start(x[:3], x[6:9])
    if place in (6, 7, 8):
        assert not attitude.correct(x[6:9])
    assert state(attitude) == before


def test_counts_that_cannot_be_used_are_refused():
    attitude = Filter()
    assert not attitude.add_counts((0, 0, 2048, 0, 0, 0), COUNT, -0.01)
    assert not attitude.add_counts((0, 0, 2048, 0, 0, 30000), COUNT, 0.1)
    taken = [attitude.add_counts((0, 0, 2048, 0, 0, 0), COUNT, 0.1) for _ in range(6)]
    assert taken == [True] * 5 + [False]
    with pytest.raises(TypeError):
        attitude.add_counts((0, 0, 9.81, 0, 0, 0), COUNT, 0.1)


def test_start_finds_any_attitude(rng):
    for truth in Rotation.random(50, rng=rng):
        attitude = Filter()
        assert attitude.start(*truth.inv().apply([[0, 0, 1], FIELD]))
        assert_close(attitude.angles(), truth.as_euler("ZYX", degrees=True), 1e-3)
        up = rng.normal(size=3)
        for compass in None, up, (0, 0, 0):
            assert attitude.start(up, compass)
            assert_close(attitude.m[6:], up / np.linalg.norm(up), 1e-6)


def test_the_signs_are_as_stated():
    for axis, body_axis, world_axis, sign in (2, 0, 1, 1), (1, 0, 2, -1), (0, 1, 2, 1):
        attitude = Filter()
        assert attitude.update([0, 0, 1], np.eye(3)[axis].tolist(), None, 0.1)
        assert attitude.angles()[2 - axis] > 5
        # The nose goes west, the nose goes down, and the left side goes up.
        assert sign * attitude.m[3 * world_axis + body_axis] > 0.09


def test_the_time_constants_set_the_pace():
    def left(**keywords):
        attitude = Filter(**keywords)
        for accel, compass, steps in ((0, 0, 1), (1, 0, 0), 600), ((0, 0.1, 1), (1, 0.1, 0), 40):
            for _ in range(steps):
                assert attitude.update(accel, (0, 0, 0), compass, 0.05)
        return np.abs(attitude.angles())

    assert left(tilt_time=0.001)[2] > 2 * left()[2]
    assert left(heading_time=1)[0] > 2 * left()[0]
    for bad in 0, -1, np.nan, np.inf:
        with pytest.raises(ValueError, match="time constant"):
            Filter(tilt_time=bad)


HOUR = """
from polar3lite.attitude import Filter

attitude = Filter()
for k in range({steps}):
    rate = 0.0 if k < 100 else 0.25
    assert attitude.update((0, 0, 1), (0.3, -0.2, 0.1 + rate), None, 0.03125)
print(*attitude.angles())
"""


@pytest.mark.parametrize(("name", "steps"), [("micropython", 115200), ("float32", 4000)])
def test_a_long_run_loses_nothing_to_rounding(script, name, steps):
    yaw, pitch, roll = map(float, script(name, HOUR.format(steps=steps)).split())
    missed = yaw - np.degrees((steps - 100) * 0.25 * 0.03125)
    assert_close([(missed + 180) % 360 - 180, pitch, roll], [0, 0, 0], 0.05)


def test_add_counts_allocates_nothing(script):
    source = """
        import micropython
        from polar3lite.attitude import Filter

        attitude, reading = Filter(), (100, -200, 2048, 3000, -20000, 50)
        attitude.add_counts(reading, 0.001, 0.001)
        count = 0
        micropython.heap_lock()
        while attitude.add_counts(reading, 0.001, 0.001):
            count += 1
        micropython.heap_unlock()
        print(count)
    """
    assert script("micropython", source) == "499\n"
