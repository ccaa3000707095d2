"""The benchmarks run to their end. Their times are for people to judge."""

import subprocess

import numpy as np
import pytest
from benchmarks import attitude
from runtimes.commands import ENVIRONMENT, TOOLS
from scipy.io import savemat
from scipy.spatial.transform import Rotation

from tests.support.needs import need

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    ("name", "words", "near_the_end"),
    [
        ("cpython", "bench.py speed 1", "beside stacked svd"),
        ("pyodide", "bench.py speed 1", "one frame and to_css"),
        ("micropython", "bench.py speed 1", "one frame and to_css"),
        ("micropython", "bench_attitude.py", "nearest_orthogonal"),
        ("cpython", "bench.py climb float32 50", "indefiniteness"),
        ("cpython", "bench.py shortcuts float32 10", "asymmetry"),
        ("cpython", "bench.py calls 7 1", "a frame into an Array"),
        ("cpython", "bench.py accuracy float32 2", "scipy.linalg.polar"),
        ("cpython", "rerun_papers.py tables 2", "Table 5.6"),
        ("cpython", "rerun_papers.py survey", "qdwh"),
    ],
)
def test_the_benchmark_runs_to_its_end(command, name, words, near_the_end):
    tool, *arguments = words.split()
    if "calls" in arguments:
        need("node")
    line = [*command(name), TOOLS / tool, *arguments]
    assert near_the_end in subprocess.check_output(line, env=ENVIRONMENT, text=True)


def test_the_attitude_benchmark_reads_broads_format(tmp_path, capsys):
    """Every filter must follow a level turn, in axes that are east, north and up."""
    moving = np.arange(5000) > 3000
    gyro = np.outer(moving, [0, 0, 0.5])
    truth = Rotation.from_rotvec(np.cumsum(gyro, axis=0) / 250 + [0, 0, 1])
    trial = {"imu_gyr": gyro, "movement": moving, "sampling_rate": 250.0}
    trial["imu_acc"] = truth.inv().apply([0, 0, 9.81])
    trial["imu_mag"] = truth.inv().apply([0, 20, -45])
    trial["opt_quat"] = truth.as_quat(scalar_first=True)
    savemat(tmp_path / "01_turn.mat", trial)
    attitude.main(tmp_path)
    label, *errors = capsys.readouterr().out.splitlines()[-1].split()
    assert (label, len(errors)) == ("mean", 9)
    assert max(map(float, errors)) < 0.5
