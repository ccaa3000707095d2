"""A simulated MPU-6050 on I2C, and a clock that drives MicroPython's own asyncio.

The registers follow InvenSense's register map. Time passes only where this file says so.
"""

import errno
import random
import struct
import sys
import time
from math import cos, degrees, sin

WRAP = time.ticks_add(0, -1) + 1
SAMPLE_RATE_DIVIDER, CONFIG, GYRO_CONFIG, ACCEL_CONFIG, FIFO_EN = 0x19, 0x1A, 0x1B, 0x1C, 0x23
INT_ENABLE, INT_STATUS, USER_CTRL, POWER = 0x38, 0x3A, 0x6A, 0x6B
BIAS = 20.4, -33.5, 7.45  # In counts of the widest range.
SETTLING = 0.03  # Seconds after waking in which the gyro is wrong.
TIME_OUT = 0.05  # Of one transfer on rp2.


class Chip:
    """`motion(t)` gives yaw, pitch and roll in radians, and `shake(t)` an acceleration in g."""

    def __init__(self, motion, shake):
        self.motion, self.shake = motion, shake
        self.now = self.next_sample = self.woke = self.silent_until = 0.0
        self.partial_counts = self.transfers = 0
        self.address, self.identity, self.frequency = 0x68, 0x68, None
        self.failing_transfer = None
        self.reset()

    def reset(self):
        self.registers = bytearray(128)
        self.registers[POWER] = 0x40
        self.fifo, self.arriving = b"", b""

    def lose_power(self, seconds):
        self.reset()
        self.silent_until = self.now + seconds

    def sense(self, t):
        """Return the acceleration in g and the rates in rad/s, in the body's axes."""
        yaw, pitch, roll = self.motion(t)
        dy, dp, dr = [(b - a) / 0.02 for a, b in zip(self.motion(t - 0.01), self.motion(t + 0.01))]
        x, y, z = self.shake(t)
        x, y = turned(x, y, yaw)
        z, x = turned(z + 1, x, pitch)
        y, z = turned(y, z, roll)
        q, r = turned(dp, dy * cos(pitch), roll)
        return (x, y, z), (dr - dy * sin(pitch), q, r)

    def sample(self, t):
        r = self.registers
        accel, rates = self.sense(t)
        counts = (131, 65.5, 32.8, 16.4)[r[GYRO_CONFIG] >> 3 & 3]
        unsettled = 200 * max(0, 1 - (t - self.woke) / SETTLING)
        values = [x * (16384 >> (r[ACCEL_CONFIG] >> 3 & 3)) for x in accel]
        values += [(degrees(x) + b / 16.4 + unsettled) * counts for x, b in zip(rates, BIAS)]
        values = [max(-32768, min(round(x + random.uniform(-1, 1)), 32767)) for x in values]
        data = struct.pack(">7h", *(values[:3] + [0] + values[3:]))
        bits = 0x08, 0x08, 0x08, 0x80, 0x40, 0x20, 0x10
        return b"".join([data[2 * k : 2 * k + 2] for k in range(7) if r[FIFO_EN] & bits[k]])

    def push(self, data):
        capacity = 1024 if self.identity == 0x68 else 512
        self.fifo += data
        if len(self.fifo) > capacity:  # The oldest bytes are lost.
            self.fifo = self.fifo[-capacity:]
            self.registers[INT_STATUS] |= 0x10 & self.registers[INT_ENABLE]

    def work(self, seconds):
        r = self.registers
        self.now += seconds
        period = (1 + r[SAMPLE_RATE_DIVIDER]) / (8000 if r[CONFIG] & 7 in (0, 7) else 1000)
        self.next_sample = max(self.next_sample, self.now - 1)  # A second fills the FIFO.
        while self.next_sample <= self.now:
            if r[USER_CTRL] & 0x40 and not r[POWER] & 0x40:
                # The last bytes of the newest reading are still on their way.
                data, k = self.sample(self.next_sample), random.choice([2, 5, 12, 12])
                self.push(self.arriving + data[:k])
                self.arriving = data[k:]
            self.next_sample += period

    def begin(self, address):
        self.work(27 / self.frequency)
        if address != self.address or self.now < self.silent_until:
            raise OSError(errno.EIO)

    def finish(self, count):
        """Move the bytes. A transfer that fails here has had its effect on the chip."""
        seconds = 9 * count / self.frequency
        self.work(min(seconds, TIME_OUT))
        self.transfers += 1
        if seconds > TIME_OUT or self.transfers == self.failing_transfer:
            raise OSError(errno.ETIMEDOUT)

    def writeto_mem(self, address, register, data):
        self.begin(address)
        (value,) = data
        if register == USER_CTRL:
            if value & 0x04 and not (value | self.registers[USER_CTRL]) & 0x40:
                self.fifo, self.arriving = b"", b""
            value &= ~0x04
        if register == POWER and self.registers[POWER] & 0x40:
            self.woke = self.now
        self.registers[register] = value
        self.finish(1)

    def readfrom_mem(self, address, register, count):
        self.begin(address)
        self.registers[0x75] = self.identity
        if register == 0x72:
            data = struct.pack(">H", len(self.fifo))[:count]
            self.partial_counts += len(self.fifo) % 12 > 0
        elif register == 0x74:  # An empty FIFO repeats its last byte.
            data, self.fifo = (self.fifo + self.fifo[-1:] * count)[:count], self.fifo[count:]
        else:
            data = bytes(self.registers[register : register + count])
            if register == INT_STATUS:
                self.registers[INT_STATUS] = 0
        self.finish(count)
        return data


def turned(x, y, angle):
    """Return the coordinates of (x, y) in axes that are turned by the angle."""
    return x * cos(angle) + y * sin(angle), y * cos(angle) - x * sin(angle)


class Modules:
    """The module `machine`, and asyncio's clock and wait for input."""

    def __init__(self, chip):
        self.chip = chip
        self.Pin = int

    def I2C(self, number, sda, scl, freq):
        self.chip.frequency = self.chip.frequency or freq
        return self.chip

    def ticks_ms(self):
        return (WRAP - 5000 + int(1000 * self.chip.now)) % WRAP  # It wraps after five seconds.

    def wait_io_event(self, milliseconds):
        self.chip.work(max(milliseconds, 0.05) / 1000)


def install(motion, shake):
    """Return the chip. Later imports find it, and asyncio runs on its clock."""
    import asyncio

    random.seed(1)
    modules = sys.modules["machine"] = Modules(Chip(motion, shake))
    core = asyncio.core
    core.ticks = modules.ticks_ms
    core.IOQueue.wait_io_event = lambda _, milliseconds: modules.wait_io_event(milliseconds)
    # The native queue reads the real clock for a task that is ready at once.
    native = core._task_queue

    class Queue:
        peek, pop, remove = [staticmethod(getattr(native, x)) for x in ("peek", "pop", "remove")]

        def push(self, task, when=None):
            native.push(task, modules.ticks_ms() if when is None else when)

    core._task_queue = Queue()
    return modules.chip
