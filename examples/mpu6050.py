"""Track the attitude of an MPU-6050 from its FIFO, beside your other asyncio tasks.

    mpremote run examples/mpu6050.py

Set the pins in `main`, and hold the sensor still for the first two seconds. The axes are those
printed on the sensor. It has no compass, so the yaw starts at 0 and drifts slowly.

The sensor keeps each reading until it is fetched, so none is lost while another task or a garbage
collection runs. Its FIFO holds 85 readings, or 42 on the related chips that are sold under the same
name. Whatever is lost is printed, and counted.
"""

import asyncio
import struct
from array import array
from math import radians

from machine import I2C, Pin

from polar3lite import realtime
from polar3lite.attitude import Filter

ADDRESS = 0x68  # It is 0x69 if the pin AD0 is high.
RATE = 200  # Readings per second.
GYRO_COUNT = radians(1 / 16.4)  # One count in rad/s, for a range of ±2000°/s.
BATCH = RATE // 50  # Readings in one transfer, and between two corrections.

# The registers, by their names in the data sheet.
SMPLRT_DIV, CONFIG, GYRO_CONFIG, ACCEL_CONFIG, ACCEL_CONFIG_2 = 0x19, 0x1A, 0x1B, 0x1C, 0x1D
FIFO_EN, INT_ENABLE, INT_STATUS, USER_CTRL, PWR_MGMT_1 = 0x23, 0x38, 0x3A, 0x6A, 0x6B
FIFO_COUNT, FIFO_R_W, WHO_AM_I = 0x72, 0x74, 0x75
FIFO_OFLOW = 0x10  # A bit of INT_ENABLE and of INT_STATUS.
READING_BYTES = 12


class ReadingsLost(Exception):
    """Some readings were lost, or cannot be used. The message says why."""


class Sensor:
    """The FIFO of an MPU-6050."""

    def __init__(self, i2c: "I2C") -> None:
        if RATE not in (100, 125, 200, 250, 500):
            raise ValueError("RATE must be 100, 125, 200, 250 or 500")
        self.i2c = i2c
        self.identity = 0

    def read(self, register: int, count: int) -> bytes:
        return bytes(self.i2c.readfrom_mem(ADDRESS, register, count))

    def write(self, register: int, value: int) -> None:
        self.i2c.writeto_mem(ADDRESS, register, bytes([value]))

    async def identify(self) -> None:
        for _ in range(5):
            try:
                self.identity = self.read(WHO_AM_I, 1)[0]
                break
            except OSError:
                await asyncio.sleep(0.05)  # It is silent for up to 0.1 s after it gets power.
        else:
            raise OSError("no sensor answers at 0x%x: check the wiring and AD0" % ADDRESS)
        if self.identity in (0x70, 0x72, 0x98):
            print("WHO_AM_I is 0x%x: this chip is a relative of the MPU-6050." % self.identity)
        elif self.identity != 0x68:
            raise OSError("WHO_AM_I is 0x%x: this chip is not an MPU-6050" % self.identity)

    async def start(self) -> None:
        """Set the sensor up, and empty its FIFO."""
        self.write(PWR_MGMT_1, 0x01)  # Wake up, and take the clock from the gyro.
        self.write(CONFIG, 0x03)  # A low-pass filter of 42 Hz. The internal rate is then 1 kHz.
        if self.identity != 0x68:
            self.write(ACCEL_CONFIG_2, 0x03)  # The relatives filter the accelerometer separately.
        self.write(SMPLRT_DIV, 1000 // RATE - 1)
        self.write(GYRO_CONFIG, 0x18)  # ±2000°/s
        self.write(ACCEL_CONFIG, 0x18)  # ±16 g
        self.write(INT_ENABLE, FIFO_OFLOW)
        self.write(FIFO_EN, 0x78)  # The accelerometer and the gyro.
        await asyncio.sleep(0.05)  # The gyro needs 30 ms to settle.
        for value in 0x00, 0x04, 0x40:  # The FIFO can be reset only while it is off.
            self.write(USER_CTRL, value)
        self.read(INT_STATUS, 1)  # This clears an earlier overflow.

    async def wait(self) -> int:
        """Wait for new readings, and return the number of whole batches."""
        for _ in range(10):
            await asyncio.sleep(0.02)
            size: int = struct.unpack(">H", self.read(FIFO_COUNT, 2))[0]
            if size >= BATCH * READING_BYTES:
                return size // (BATCH * READING_BYTES)
        raise ReadingsLost("the sensor sent nothing")  # It sleeps after a dip in the supply.

    def batch(self) -> "list[tuple[int, ...]]":
        """Return the oldest readings. Each is the accelerometer's counts, and then the gyro's."""
        data = self.read(FIFO_R_W, BATCH * READING_BYTES)
        # An overflow drops single bytes, so the rest are out of step. One can happen during the
        # transfer, so this is checked afterwards.
        if self.read(INT_STATUS, 1)[0] & FIFO_OFLOW:
            raise ReadingsLost("the FIFO overflowed")
        return [struct.unpack_from(">6h", data, k * READING_BYTES) for k in range(BATCH)]


class Tracker:
    """Other tasks may read `attitude.m` while `ready` is True, and `faults` at any time."""

    def __init__(self, sensor: Sensor) -> None:
        self.sensor = sensor
        self.attitude = Filter()
        self.ready = False
        self.faults = 0

    def report(self, fault: object, result: str) -> None:
        self.faults += 1
        print("%s, so %s." % (fault, result))

    def take(self, batch: "list[tuple[int, ...]]") -> None:
        attitude, dt = self.attitude, 1 / RATE
        had_bias = any(attitude.bias)
        for reading in batch:
            if max(map(abs, reading)) >= 32767:
                if max(map(abs, reading[3:])) >= 32767:
                    raise ReadingsLost("the gyro exceeded its range")
                self.report("the accelerometer exceeded its range", "the tilt is disturbed")
            if not attitude.add_counts(reading, GYRO_COUNT, dt):
                raise ReadingsLost("a reading was refused")
        attitude.correct(None)
        if any(attitude.bias) and not self.ready:
            if not had_bias:
                attitude.m[:3] = array("f", [1, 0, 0])  # The yaw counts from this moment.
            accel = [sum(reading[k] for reading in batch) for k in range(3)]
            self.ready = attitude.start(accel, None)

    async def run(self) -> None:
        """Keep the attitude up to date, for ever."""
        await self.sensor.identify()
        print("Hold the sensor still while the gyro's bias is measured.")
        failing = False  # Attempts that fail in a row are one fault.
        while True:
            try:
                await self.sensor.start()
                while True:
                    for _ in range(await self.sensor.wait()):
                        self.take(self.sensor.batch())
                        failing = False
            except (OSError, ReadingsLost) as error:
                fault = "I2C failed (%s)" % error if isinstance(error, OSError) else error
                if not failing:
                    self.report(fault, "the tilt starts again, and the yaw may be wrong")
                failing, self.ready = True, False
                await asyncio.sleep(0.02)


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
