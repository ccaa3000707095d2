"""Track the attitude of an MPU-6050 from its FIFO, beside your other asyncio tasks.

    mpremote cp examples/mahony.py : + run examples/mpu6050.py

Set the pins in `main`, and hold the sensor still for the first two seconds. The axes are those
printed on the sensor. It has no compass, so the yaw starts at 0 and drifts slowly.

The sensor keeps each reading until it is fetched, so none is lost while another task or a garbage
collection runs. Its FIFO holds 0.42 s. Whatever is lost or refused is printed, and counted.
"""

import asyncio
import struct
from math import radians

from machine import I2C, Pin
from mahony import Filter

from polar3lite import realtime

TYPE_CHECKING = False
if TYPE_CHECKING:
    # The accelerometer's x, y and z, and then the gyro's, in counts.
    Reading = tuple[int, ...]

ADDRESS = 0x68  # It is 0x69 if the pin AD0 is high.
RATE = 200  # Readings per second. This must divide 1000.
GYRO_COUNT = radians(1 / 16.4)  # One count in rad/s, for a range of ±2000°/s.
POLL = 0.02  # Seconds between two fetches.
STILL = 50  # At rest, the gyro varies by fewer counts than this, which is 3°/s.

# The registers, by their names in the data sheet.
SMPLRT_DIV, CONFIG, GYRO_CONFIG, ACCEL_CONFIG, FIFO_EN = 0x19, 0x1A, 0x1B, 0x1C, 0x23
INT_ENABLE, INT_STATUS, USER_CTRL, PWR_MGMT_1 = 0x38, 0x3A, 0x6A, 0x6B
FIFO_COUNT, FIFO_R_W, WHO_AM_I = 0x72, 0x74, 0x75
FIFO_OFLOW = 0x10  # A bit of INT_ENABLE and of INT_STATUS.
READING_BYTES = 12


class ReadingsLost(Exception):
    """Some readings were lost, or cannot be used. The message says why."""


class Sensor:
    """The FIFO of an MPU-6050."""

    def __init__(self, i2c: "I2C") -> None:
        self.i2c = i2c
        if self.read(WHO_AM_I, 1)[0] != 0x68:
            raise OSError("the device at address 0x%x is not an MPU-6050" % ADDRESS)
        self.start()

    def read(self, register: int, count: int) -> bytes:
        return bytes(self.i2c.readfrom_mem(ADDRESS, register, count))

    def start(self) -> None:
        """Set the sensor up, and empty its FIFO."""
        for register, value in (
            (PWR_MGMT_1, 0x01),  # Wake up, and take the clock from the gyro.
            (CONFIG, 0x03),  # A low-pass filter of 42 Hz. The internal rate is then 1 kHz.
            (SMPLRT_DIV, 1000 // RATE - 1),
            (GYRO_CONFIG, 0x18),  # ±2000°/s
            (ACCEL_CONFIG, 0x08),  # ±4 g
            (INT_ENABLE, FIFO_OFLOW),
            (FIFO_EN, 0x78),  # The accelerometer and the gyro.
            (USER_CTRL, 0x00),  # The FIFO can be reset only while it is off.
            (USER_CTRL, 0x04),
            (USER_CTRL, 0x40),
        ):
            self.i2c.writeto_mem(ADDRESS, register, bytes([value]))
        self.read(INT_STATUS, 1)  # This clears an earlier overflow.

    async def readings(self) -> "list[Reading]":
        """Wait for new readings, and return them, the oldest first. Or raise ReadingsLost."""
        for _ in range(25):
            await asyncio.sleep(POLL)
            # The newest reading may be incomplete. Its bytes stay in the FIFO until next time.
            size = struct.unpack(">H", self.read(FIFO_COUNT, 2))[0] // READING_BYTES * READING_BYTES
            if not size:
                continue
            data = self.read(FIFO_R_W, size)
            # An overflow drops single bytes, so the rest are out of step. One can happen during
            # the fetch, so this is checked afterwards.
            if self.read(INT_STATUS, 1)[0] & FIFO_OFLOW:
                self.start()
                raise ReadingsLost("the FIFO overflowed")
            return [struct.unpack_from(">6h", data, k) for k in range(0, size, READING_BYTES)]
        self.start()  # A dip in the supply resets the sensor, and it then sleeps.
        raise ReadingsLost("the sensor sent nothing")


class Tracker:
    """Other tasks may read `attitude.m` once `ready` is True, and `faults` at any time."""

    def __init__(self, sensor: Sensor) -> None:
        self.sensor = sensor
        self.attitude = Filter()
        self.step = realtime.integrator(self.attitude.m, GYRO_COUNT / RATE)
        self.ready = False
        self.faults = 0

    def report(self, fault: object, result: str) -> None:
        self.faults += 1
        print("%s, so %s" % (fault, result))

    async def bias_at_rest(self) -> "list[float]":
        """Return the gyro's mean counts over the first two seconds in which it is still."""
        total, first, count = [0, 0, 0], None, 0
        while count < 2 * RATE:
            try:
                for reading in await self.sensor.readings():
                    gyro = reading[3:]
                    first = first or gyro
                    if max([abs(x - y) for x, y in zip(gyro, first)]) >= STILL:
                        raise ReadingsLost("the sensor moved")
                    total, count = [x + y for x, y in zip(total, gyro)], count + 1
            except ReadingsLost as fault:
                self.report(fault, "the bias is measured again. Hold the sensor still.")
                total, first, count = [0, 0, 0], None, 0
                await asyncio.sleep(0.2)
        return [x / count for x in total]

    async def run(self) -> None:
        """Keep the attitude up to date, for ever."""
        bias = await self.bias_at_rest()
        # A step takes whole counts. Half a count is 1.8° a minute, so the filter takes the rest.
        bx, by, bz = whole = [round(x) for x in bias]
        self.attitude.bias[:] = [(x - y) * GYRO_COUNT for x, y in zip(bias, whole)]
        while True:
            try:
                readings = await self.sensor.readings()
                for _, _, _, x, y, z in readings:
                    if max(abs(x), abs(y), abs(z)) >= 32767:
                        raise ReadingsLost("the gyro exceeded its range")
                    if not self.step(x - bx, y - by, z - bz):
                        raise ReadingsLost("a step was refused")
                # The gyro's turn is in m already, so the filter adds only its correction.
                accel, dt = readings[-1][:3], len(readings) / RATE
                if not self.ready:
                    self.ready = self.attitude.start(accel, None)
                elif not self.attitude.update(accel, (0, 0, 0), None, dt):
                    raise ReadingsLost("a correction was refused")
            except ReadingsLost as fault:
                self.report(fault, "the tilt starts again, and the yaw may be wrong.")
                self.ready = False


async def main() -> None:
    if not realtime.NATIVE:
        print("Using floats, which are slow:", realtime.FALLBACK_REASON)
    i2c = I2C(0, sda=Pin(4), scl=Pin(5), freq=400000)  # For a Pico or an ESP32.
    tracker = Tracker(Sensor(i2c))
    await asyncio.gather(tracker.run(), show(tracker))  # An error in either ends the program.


async def show(tracker: Tracker) -> None:
    """Your own work goes here."""
    while True:
        await asyncio.sleep(1)
        if tracker.ready:
            q = realtime.quaternion(tracker.attitude.m)
            print("yaw %.1f pitch %.1f roll %.1f" % tracker.attitude.angles(), end=" ")
            print("quaternion %.4f %.4f %.4f %.4f" % q, "faults", tracker.faults)


if __name__ == "__main__":
    asyncio.run(main())
