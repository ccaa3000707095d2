"""The errors of `attitude.Filter` and of two other filters, on a folder of BROAD's `.mat` files.

BROAD is by D. Laidig, M. Caruso, A. Cereatti and T. Seel (Data 6(7), 2021), under CC BY 4.0.
"""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Any, NamedTuple

import imufusion
import numpy as np
from scipy.io import loadmat
from scipy.spatial.transform import Rotation
from vqf import VQF

from polar3lite.attitude import Filter

RATE = 100
GRAVITY = 9.81
# One count of the accelerometer at ±16 g, of the gyro at ±2000°/s, and of the compass in µT.
COUNTS = {"imu_acc": GRAVITY / 2048, "imu_gyr": np.radians(1 / 16.4), "imu_mag": 0.15}
NORTH_TO_EAST = Rotation.from_euler("z", 90, degrees=True)  # BROAD's axes are east, north and up.


class Trial(NamedTuple):
    accel: Any
    gyro: Any
    compass: Any
    truth: Any  # Quaternions, with w first. They are NaN where the cameras lost the sensor.
    moving: Any


def load(path: Path) -> Trial:
    """Read a trial. Each reading becomes its mean over 0.01 s, rounded to 16-bit counts."""
    data = loadmat(path, squeeze_me=True)
    edges = np.arange(len(data["movement"]) + 1) / data["sampling_rate"]
    times = np.arange(0, edges[-1], 1 / RATE)
    sensors = []
    for name, count in COUNTS.items():
        integral = np.cumulative_sum(data[name], axis=0, include_initial=True, dtype=float)
        resampled = np.column_stack([np.interp(times, edges, axis) for axis in integral.T])
        means = np.diff(resampled, axis=0) * RATE / data["sampling_rate"]
        sensors.append(np.clip(np.round(means / count), -32768, 32767) * count)
    # The truth is interpolated to the end of each step.
    place = np.maximum(times[1:] * data["sampling_rate"] - 1, 0)
    k = place.astype(int)
    early, late = data["opt_quat"][k], data["opt_quat"][k + 1]
    late = late * np.sign(np.vecdot(early, late))[:, None]
    truth = early + (place - k)[:, None] * (late - early)
    accel, gyro, compass = sensors
    return Trial(accel, gyro, compass, truth, data["movement"][k].astype(bool))


def ours(trial: Trial, with_compass: bool) -> Rotation:
    attitude, matrices = Filter(), []
    for accel, gyro, compass in zip(*[sensor.tolist() for sensor in trial[:3]]):
        attitude.update(accel, gyro, compass if with_compass else None, 1 / RATE)
        matrices.append(attitude.m[:])
    return NORTH_TO_EAST * Rotation.from_matrix(np.reshape(matrices, (-1, 3, 3)))


def vqf(trial: Trial, with_compass: bool) -> Rotation:
    found = VQF(1 / RATE).updateBatch(trial.gyro, trial.accel, trial.compass)
    return Rotation.from_quat(found["quat9D" if with_compass else "quat6D"], scalar_first=True)


def fusion(trial: Trial, with_compass: bool) -> Rotation:
    """x-io's Fusion, with its estimate of the bias, and rejection at 10°."""
    ahrs, bias = imufusion.Ahrs(), imufusion.Bias()
    ahrs.set_settings(
        imufusion.AhrsSettings(
            sample_rate=RATE,
            gyroscope_range=2000,
            acceleration_rejection=10,
            magnetic_rejection=10,
            rejection_timeout=5,
        )
    )
    bias.set_settings(imufusion.BiasSettings(sample_rate=RATE))
    quaternions = []
    for accel, gyro, compass in zip(trial.accel / GRAVITY, np.degrees(trial.gyro), trial.compass):
        if with_compass:
            ahrs.update(bias.update(gyro), accel, compass)
        else:
            ahrs.update_no_magnetometer(bias.update(gyro), accel)
        quaternions.append(ahrs.get_quaternion())
    return NORTH_TO_EAST * Rotation.from_quat(quaternions, scalar_first=True)


FILTERS = {"polar3lite": ours, "VQF": vqf, "Fusion": fusion}


def errors(trial: Trial, found: Rotation, with_compass: bool) -> tuple[Any, Any, Any]:
    """Return the seconds during motion, and the errors in tilt and heading then, in degrees."""
    used = trial.moving & np.isfinite(trial.truth).all(axis=1)
    error = found[used] * Rotation.from_quat(trial.truth[used], scalar_first=True).inv()
    x, y, z, w = error.as_quat().T
    tilt = 2 * np.arctan2(np.hypot(x, y), np.hypot(z, w))
    heading = 2 * np.arctan2(z, w)
    if not with_compass:
        heading -= heading[0]
    heading = (heading + np.pi) % (2 * np.pi) - np.pi
    return np.flatnonzero(used) / RATE, np.degrees(tilt), np.degrees(heading)


def rms_errors(trial: Trial, name: str) -> Any:
    _, tilt, free_heading = errors(trial, FILTERS[name](trial, False), False)
    _, _, heading = errors(trial, FILTERS[name](trial, True), True)
    return np.sqrt(np.mean(np.square([tilt, free_heading, heading]), axis=1))


def main(folder: str = "") -> None:
    paths = sorted(Path(str(folder)).glob("*.mat"))
    if not paths:
        sys.exit("Name a folder that holds BROAD's .mat files: data_mat in dlaidig/broad.")
    print("The rms error in degrees: tilt, heading with no compass, and heading with one.")
    print(" " * 8, *[f"{name:>22}" for name in FILTERS])
    rows = []
    for path in paths:
        trial = load(path)
        rows.append([rms_errors(trial, name) for name in FILTERS])
        print_row(path.stem.split("_")[0], rows[-1])
    print_row("mean", np.mean(rows, axis=0))


def print_row(label: str, row: Any) -> None:
    print(f"{label:8}", *["  {:6.2f} {:6.2f} {:6.2f}".format(*three) for three in row])
