"""The example for firmware authors."""

import json
import subprocess

import bench_attitude
import numpy as np
import pytest
from runtimes.commands import ROOT
from scipy.spatial.transform import Rotation

from examples.attitude import fly, recorded, renormalize, simulated

# A tenth of a second at 90°/s about z, during which MicroPython's clock wraps.
LOG = [[[0, 0, 1], [0, 0, 90], [0, 0, 0], (10000 * k - 50000) % 2**30] for k in range(11)]


@pytest.fixture
def attitude(command, tmp_path):
    def run(name, argument):
        words = [*command(name), ROOT / "examples" / "attitude.py", argument]
        return subprocess.run(words, cwd=tmp_path, capture_output=True, text=True)

    return run


@pytest.mark.parametrize("name", ["cpython-3.9", "micropython", "float32"])
def test_the_example_beats_the_usual_fix_on_each_runtime(attitude, connect, name):
    lines = attitude(name, "2000").stdout.splitlines()
    none, usual, ours = ([float(x) for x in line.split()[-3:-1]] for line in lines[2:])
    assert none[0] > 0.1
    assert ours[0] <= 12 * connect(name).eps
    assert ours[1] < usual[1]


def test_its_true_attitude_is_scipys():
    *_, (_, truth) = fly(simulated(300))
    expected = Rotation.identity()
    for turn in simulated(300):
        expected = expected * Rotation.from_rotvec(turn)
    np.testing.assert_allclose(truth, expected.as_matrix().ravel(), atol=1e-13)


def test_a_log_as_windows_saves_it(attitude, tmp_path):
    path = tmp_path / "gyro.jsonl"
    path.write_bytes("\r\n\r\n".join(map(json.dumps, LOG)).encode("utf-8-sig"))
    np.testing.assert_allclose(np.sum(list(recorded(path)), axis=0), [0, 0, np.radians(9)])
    assert attitude("micropython", path).stdout.startswith("11 steps")


@pytest.mark.parametrize("name", ["cpython", "micropython"])
@pytest.mark.parametrize("line", ["[1, 2]", "[0, [0, 0, NaN], 0, 5]", "[0, [0, 0", "gyro"])
def test_a_bad_line_is_named(attitude, tmp_path, name, line):
    (tmp_path / "gyro.jsonl").write_text(f"{json.dumps(LOG[0])}\n{line}\n")
    done = attitude(name, "gyro.jsonl")
    assert done.returncode == 2
    assert done.stderr.startswith("gyro.jsonl: line 2 ")


def test_the_benchmark_times_the_same_baseline(rng):
    ours = rng.normal(size=9).tolist()
    theirs = ours[:]
    renormalize(ours)
    bench_attitude.renormalize(theirs)
    assert ours == theirs
