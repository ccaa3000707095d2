"""A simulated MPU-6050 on I2C, and a clock that drives MicroPython's own asyncio.

The registers follow InvenSense's register map. Time passes only where this file says so.
"""

import random
import struct
import sys
import time
from math import cos, degrees, sin

WRAP = time.ticks_add(0, -1) + 1
SAMPLE_RATE_DIVIDER, CONFIG, GYRO_CONFIG, ACCEL_CONFIG, FIFO_EN = 0x19, 0x1A, 0x1B, 0x1C, 0x23
INT_ENABLE, INT_STATUS, USER_CTRL, POWER = 0x38, 0x3A, 0x6A, 0x6B
BIAS = 20.4, -33.5, 7.45  # In counts of the widest range.


class Chip:
    """`motion(t)` gives the body's yaw, pitch and roll, in radians."""

    def __init__(self, motion):
        self.motion, self.now, self.next_sample = motion, 0.0, 0.0
        self.partial_counts = 0
        self.reset()

    def reset(self):
        self.registers = bytearray(128)
        self.registers[POWER], self.registers[0x75] = 0x40, 0x68
        self.fifo, self.arriving = b"", b""

    def sample(self, t):
        r = self.registers
        _, pitch, roll = self.motion(t)
        dy, dp, dr = [(b - a) / 0.02 for a, b in zip(self.motion(t - 0.01), self.motion(t + 0.01))]
        up = -sin(pitch), cos(pitch) * sin(roll), cos(pitch) * cos(roll)
        rates = dr + dy * up[0], dp * cos(roll) + dy * up[1], -dp * sin(roll) + dy * up[2]
        counts = (131, 65.5, 32.8, 16.4)[r[GYRO_CONFIG] >> 3 & 3]
        values = [x * (16384 >> (r[ACCEL_CONFIG] >> 3 & 3)) for x in up]
        values += [(degrees(x) + b / 16.4) * counts for x, b in zip(rates, BIAS)]
        values = [max(-32768, min(round(x + random.uniform(-1, 1)), 32767)) for x in values]
        data = struct.pack(">7h", *(values[:3] + [0] + values[3:]))
        bits = 0x08, 0x08, 0x08, 0x80, 0x40, 0x20, 0x10
        return b"".join([data[2 * k : 2 * k + 2] for k in range(7) if r[FIFO_EN] & bits[k]])

    def push(self, data):
        self.fifo += data
        if len(self.fifo) > 1024:  # The oldest bytes are lost.
            self.fifo = self.fifo[-1024:]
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

    def writeto_mem(self, address, register, data):
        assert address == 0x68
        self.work(70e-6)
        (value,) = data
        if register == USER_CTRL:
            if value & 0x04 and not (value | self.registers[USER_CTRL]) & 0x40:
                self.fifo, self.arriving = b"", b""
            value &= ~0x04
        self.registers[register] = value

    def readfrom_mem(self, address, register, count):
        assert address == 0x68
        self.work(70e-6)
        if register == 0x72:
            data = struct.pack(">H", len(self.fifo))[:count]
            self.partial_counts += len(self.fifo) % 12 > 0
        elif register == 0x74:  # An empty FIFO repeats its last byte.
            data, self.fifo = (self.fifo + self.fifo[-1:] * count)[:count], self.fifo[count:]
        else:
            data = bytes(self.registers[register : register + count])
            if register == INT_STATUS:
                self.registers[INT_STATUS] = 0
        self.work(23e-6 * count)
        return data


class Modules:
    """The module `machine`, and asyncio's clock and wait for input."""

    def __init__(self, chip):
        self.chip = chip
        self.I2C = lambda number, sda, scl, freq: chip
        self.Pin = int

    def ticks_ms(self):
        return (WRAP - 5000 + int(1000 * self.chip.now)) % WRAP  # It wraps after five seconds.

    def wait_io_event(self, milliseconds):
        self.chip.work(max(milliseconds, 0.05) / 1000)


def install(motion):
    """Return the chip. Later imports find it, and asyncio runs on its clock."""
    import asyncio

    random.seed(1)
    modules = sys.modules["machine"] = Modules(Chip(motion))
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
