"""The FIFO example, unchanged, on MicroPython's asyncio and a simulated sensor."""

import json

import numpy as np
import pytest
from runtimes.commands import ROOT
from scipy.spatial.transform import Rotation

PROGRAM = """
import asyncio, json, sys
from math import sin
sys.path.extend({folders!r})
import sensor

def motion(t):
    {motion}

chip = sensor.install(motion)
import mpu6050

trackers = []
init = mpu6050.Tracker.__init__
mpu6050.Tracker.__init__ = lambda self, s: (init(self, s), trackers.append(self))[0]

async def busy():
    asyncio.create_task(mpu6050.main())
    await asyncio.sleep(8)
    {event}
    end = chip.now + {seconds}
    while chip.now < end:
        await asyncio.sleep(0.25)
        chip.work({block})
    await asyncio.sleep(0.1)
    (tracker,) = trackers
    print(json.dumps([list(tracker.attitude.m), motion(chip.now), chip.partial_counts]))

asyncio.run(busy())
"""
# It is at rest, tilted, until 4 s, and again from 4 + 6π s.
SWAY = """t = min(max(t - 4, 0), 18.85)
    return 0.1 * t + sin(t) * sin(t / 2), 0.3 + 0.5 * sin(t / 2) ** 2, -0.2 + sin(t / 3) ** 2"""


@pytest.fixture
def tracked(script):
    """Return a function that gives the messages, the error in tilt and the whole error, in °."""

    def run(motion=SWAY, event="pass", seconds=17, block=0):
        folders = [str(ROOT / "examples"), str(ROOT / "tests" / "support")]
        *lines, last = script("micropython", PROGRAM.format(**locals())).splitlines()
        m, angles, partial_counts = json.loads(last)
        assert partial_counts > 10
        assert any(line.startswith("yaw") for line in lines)
        m, truth = np.reshape(m, (3, 3)), Rotation.from_euler("ZYX", angles)
        tilt = np.linalg.norm(m[2] - truth.as_matrix()[2])
        whole = (Rotation.from_matrix(m) * truth.inv()).magnitude()
        return [line for line in lines if not line.startswith("yaw")], *np.degrees([tilt, whole])

    return run


@pytest.mark.parametrize("block", [0, 0.3], ids=["idle", "beside a task that blocks"])
def test_it_follows_the_motion_while_the_clock_wraps(tracked, block):
    messages, _, error = tracked(block=block)
    assert messages == []
    assert error < 0.3


def test_the_fraction_of_the_bias_is_not_lost(tracked):
    assert tracked("return 0, 0, 0", seconds=60)[2] < 0.5  # Whole counts would give 1.8.


@pytest.mark.parametrize(
    ("event", "words"),
    [
        ("chip.work(0.6)", "the FIFO overflowed"),
        ("chip.work(11)", "the FIFO overflowed"),
        ("chip.work(600)", "the FIFO overflowed"),
        ("chip.reset()", "the sensor sent nothing"),
    ],
)
def test_lost_readings_are_reported_and_the_tilt_recovers(tracked, event, words):
    (message,), tilt, _ = tracked(event=event)
    assert message.startswith(words)
    assert "yaw may be wrong" in message
    assert tilt < 0.3


def test_motion_during_the_bias_is_reported(tracked):
    messages, _, error = tracked("return 0.3 * sin(9 * min(t, 1.396)), 0, 0", seconds=5)
    assert {message.split(",")[0] for message in messages} == {"the sensor moved"}
    assert error < 0.3


def test_a_turn_beyond_the_gyros_range_is_reported(tracked):
    messages, _, _ = tracked("return 40 * min(max(t - 9, 0), 0.1), 0, 0", seconds=3)
    assert messages[0].startswith("the gyro exceeded its range")
