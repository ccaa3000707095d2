"""The FIFO example, as a user runs it, on MicroPython's asyncio and a simulated sensor."""

import json
from types import SimpleNamespace

import numpy as np
import pytest
from runtimes.commands import ROOT
from scipy.spatial.transform import Rotation

PROGRAM = """
import asyncio, json, sys
from math import cos, pi, sin
sys.path.extend({folders!r})
import sensor

def motion(t):
    {motion}

def shake(t):
    {shake}

chip = sensor.install(motion, shake)
{setup}
example = dict(__name__="mpu6050")
with open({path!r}) as file:
    exec(file.read().replace("RATE = 200", "RATE = {rate}"), example)

trackers = []
init = example["Tracker"].__init__
example["Tracker"].__init__ = lambda self, s: (init(self, s), trackers.append(self))[0]

async def busy():
    while not (trackers and trackers[0].ready) and chip.now < 8:
        await asyncio.sleep(0.1)
    ready_at = chip.now
    await asyncio.sleep(8 - chip.now)
    {event}
    end = chip.now + {seconds}
    while chip.now < end:
        await asyncio.sleep({pause})
        chip.work({block})
    await asyncio.sleep({pause})
    (tracker,) = trackers
    assert tracker.ready and chip.partial_counts > 10
    attitude = tracker.attitude
    print(json.dumps([list(attitude.m), motion(chip.now), attitude.bias, tracker.faults, ready_at]))
    sys.exit()

async def both():
    asyncio.create_task(busy())
    try:
        await example["main"]()
    except (OSError, ValueError) as error:
        print(json.dumps(str(error)))

asyncio.run(both())
"""
# It is at rest, tilted, until 4 s, and again from 4 + 6π s.
SWAY = """t = min(max(t - 4, 0), 18.85)
    return 0.1 * t + sin(t) * sin(t / 2), 0.3 + 0.5 * sin(t / 2) ** 2, -0.2 + sin(t / 3) ** 2"""
STILL = "return 0, 0, 0"
DEFAULTS = {"motion": SWAY, "shake": STILL, "setup": "", "event": "pass"}
DEFAULTS |= {"seconds": 17, "block": 0, "pause": 0.25, "rate": 200}


@pytest.fixture
def tracked(script):
    """Return a function that gives the messages and the errors in °, or the error that ended it."""

    def run(**changes):
        source = PROGRAM.format(
            folders=[str(ROOT / "tests" / "support")],
            path=str(ROOT / "examples" / "mpu6050.py"),
            **DEFAULTS | changes,
        )
        *lines, last = script("micropython", source).splitlines()
        if last.startswith('"'):
            return json.loads(last)
        m, angles, bias, faults, ready_at = json.loads(last)
        assert any(line.startswith("yaw") for line in lines)
        messages = [line for line in lines if not line.startswith(("yaw", "Hold the sensor"))]
        assert faults == sum(", so " in message for message in messages)
        assert np.allclose(np.degrees(bias) * 16.4, [20.4, -33.5, 7.45], atol=0.5)
        m, truth = np.reshape(m, (3, 3)), Rotation.from_euler("ZYX", angles)
        return SimpleNamespace(
            messages=messages,
            tilt=np.degrees(np.linalg.norm(m[2] - truth.as_matrix()[2])),
            error=np.degrees((Rotation.from_matrix(m) * truth.inv()).magnitude()),
            ready_at=ready_at,
        )

    return run


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"block": 0.3},
        {"block": 0.3, "pause": 0.5, "setup": "chip.frequency = 100000"},
        {"block": 0.6, "rate": 100},
        {"rate": 500, "setup": "chip.frequency = 100000"},
        {"shake": "return 0.5 * sin(2 * pi * 50 * t), 0.5 * cos(2 * pi * 47 * t), 0"},
    ],
    ids=["idle", "a task blocks", "a slow bus", "a long stall", "a high rate", "vibration"],
)
def test_it_follows_the_motion_with_no_fault(tracked, changes):
    found = tracked(**changes)
    assert found.messages == []
    assert found.error < 0.3
    assert found.ready_at < 2.5


def test_motion_above_4_g_is_not_clipped(tracked):
    # Its mean is zero, but it has 9 g on one side and 5 g on the other.
    shake = "return (6 * cos(6 * pi * t) + 3 * cos(12 * pi * t) if t > 5 else 0), 0, 0"
    found = tracked(motion=STILL, shake=shake)
    assert found.messages == []
    assert found.tilt < 0.3


def test_the_fraction_of_the_bias_is_not_lost(tracked):
    assert tracked(motion=STILL, seconds=60).error < 0.5  # Whole counts would give 1.8.


@pytest.mark.parametrize(
    ("event", "words"),
    [
        ("chip.work(0.6)", "the FIFO overflowed"),
        ("chip.work(600)", "the FIFO overflowed"),
        ("chip.reset()", "the sensor sent nothing"),
        ("chip.lose_power(0.1)", "I2C failed"),
        ("chip.lose_power(5)", "I2C failed"),
        ("chip.silent_until = chip.now + 5", "I2C failed"),
        *[(f"chip.failing_transfer = chip.transfers + {k}", "I2C failed") for k in (1, 2, 3)],
    ],
)
def test_lost_readings_are_one_fault_and_the_tilt_recovers(tracked, event, words):
    found = tracked(event=event)
    (message,) = found.messages
    assert message.startswith(words)
    assert "yaw may be wrong" in message
    assert found.tilt < 0.3


def test_a_chip_that_has_just_woken_is_left_to_settle(tracked):
    assert tracked(motion=STILL, event="chip.lose_power(0.1)", seconds=2).error < 0.3


@pytest.mark.parametrize("setup", ["chip.lose_power(0.1)", "chip.failing_transfer = 1"])
def test_a_chip_that_does_not_answer_at_once_is_asked_again(tracked, setup):
    assert tracked(motion=STILL, setup=setup, seconds=0).error < 0.3


@pytest.mark.parametrize("rate", [100, 200, 500])
def test_it_is_ready_soon_after_a_nudge(tracked, rate):
    found = tracked(motion="return 0.3 * sin(9 * min(t, 1.396)), 0, 0", seconds=0, rate=rate)
    assert found.messages == []
    assert 1.4 < found.ready_at < 3.6
    assert found.error < 0.3


@pytest.mark.parametrize("identity", [0x70, 0x72, 0x98])
def test_a_related_chip_is_named_and_its_smaller_fifo_is_used(tracked, identity):
    found = tracked(setup=f"chip.identity = {identity}", block=0.15)
    (message,) = found.messages
    assert hex(identity) in message
    assert found.error < 0.3
    found = tracked(setup=f"chip.identity = {identity}", event="chip.work(0.3)", seconds=1)
    assert found.messages[1].startswith("the FIFO overflowed")


def test_what_cannot_work_is_refused_at_the_start(tracked):
    assert "0x12" in tracked(setup="chip.identity = 0x12")
    assert "wiring and AD0" in tracked(setup="chip.address = 0x69")
    for rate in 50, 300, 1000:
        assert "100, 125, 200, 250 or 500" in tracked(rate=rate)


def test_a_reading_beyond_a_range_is_reported(tracked):
    found = tracked(motion="return 40 * min(max(t - 9, 0), 0.1), 0, 0", seconds=3)
    assert found.messages[0].startswith("the gyro exceeded its range")
    found = tracked(motion=STILL, shake="return 0, 0, -20 if 9 < t < 9.01 else 0", seconds=3)
    assert found.messages[0].startswith("the accelerometer exceeded its range")
