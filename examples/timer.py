"""Integrate a gyro on a timer, on an rp2, stm32 or ESP32 board.

    mpremote run examples/timer.py

It runs for one second, with a fixed reading in place of a gyro, and prints about
`yaw 90 refused 0 late 0 gaps 0`. If your gyro has a FIFO, mpu6050.py is more accurate.
"""

import sys
from array import array
from math import atan2, degrees, radians
from time import sleep, ticks_add, ticks_diff, ticks_us  # type: ignore[attr-defined]

from machine import Timer

from polar3lite import realtime

# After a longer wait than this, in µs, one reading cannot stand for all that were missed.
LONGEST_WAIT = 200000

m = array("f", [1, 0, 0, 0, 1, 0, 0, 0, 1])
raw = bytearray(b"\x00\x00\x00\x00\x2e\x14")  # 90°/s about z, as an MPU-6050 sends it.
period = 2000  # In µs. An stm32's timer counts whole milliseconds, so this must be a multiple.
refused = 0  # Steps that left m unchanged.
late = 0  # Periods that used a newer reading in place of their own.
gaps = 0  # Waits that were left out. After one, m lacks the turn that the body made in it.

if not realtime.NATIVE:
    trial, start = realtime.integrator(m[:], 1e-6), ticks_us()
    for _ in range(10):
        trial(1000, 2000, 3000)
    cost = ticks_diff(ticks_us(), start) // 10
    print("Using floats:", realtime.FALLBACK_REASON)
    if 3 * cost > period:  # Leave time for the rest of the program.
        period = 1000 * (3 * cost // 1000 + 1)
        print("A step takes", cost, "us and cannot keep up. The period is now", period, "us.")

step = realtime.integrator(m, radians(250) / 32768 * period / 1e6)  # For a range of ±250°/s.


def count(k: int) -> int:
    """Return the signed 16-bit number whose high byte is raw[k]."""
    unsigned = raw[k] << 8 | raw[k + 1]
    return unsigned - 65536 if unsigned > 32767 else unsigned


def tick(timer: object) -> None:
    """Take one step for each period that has passed, since calls can be late or lost."""
    global refused, late, gaps, reached
    now = ticks_us()
    waited = ticks_diff(now, reached)
    if not -period <= waited <= LONGEST_WAIT:  # After nine minutes, the difference is negative.
        gaps += 1
        reached = now
        return
    periods = (waited + period // 2) // period
    if periods > 0:
        # Read your gyro here, for example with i2c.readfrom_mem_into(0x68, 0x43, raw).
        reached = ticks_add(reached, periods * period)
        late += periods - 1
        for _ in range(periods):
            if not step(count(0), count(2), count(4)):
                refused += 1


reached = ticks_us()  # m is the attitude at this time.
timer = Timer(0 if sys.platform == "esp32" else -1, period=period // 1000, callback=tick)
sleep(1)  # Your main loop goes here.
timer.deinit()
tick(timer)
print("yaw", round(degrees(atan2(m[3], m[0]))), "refused", refused, "late", late, "gaps", gaps)
