import json
import shutil
import subprocess

import mahony
import numpy as np
import pytest
from checks import assert_close
from runtimes.commands import ROOT
from scipy.spatial.transform import Rotation


def test_the_filter_finds_the_simulated_attitude_and_bias():
    truth = Rotation.from_rotvec([2, -1, 0.5]).as_matrix().ravel().tolist()
    found = mahony.run(mahony.simulated(truth))
    assert_close(found.m, truth, 1e-3)
    assert_close(np.degrees(found.bias), [1, -2, 0.5], 0.05)


@pytest.mark.parametrize("name", ["cpython-3.9", "micropython", "float32"])
def test_the_filter_runs_on_a_log_of_a_body_at_rest(command, tmp_path, name):
    back = Rotation.from_euler("ZYX", [70, -20, 140], degrees=True).inv()
    accel, compass = back.apply([[0, 0, 1], [20, 0, -45]]).tolist()
    lines = [json.dumps([accel, [2, 0, -1], compass, 50_000 * k]) for k in range(1500)]
    (tmp_path / "log").write_text("\n".join(lines))
    words = [*command(name), ROOT / "examples" / "mahony.py", "log"]
    *_, angles, bias = subprocess.check_output(words, cwd=tmp_path, text=True).splitlines()
    assert_close(np.array(angles.split()[1:], float), [70, -20, 140], 0.2)
    assert_close(np.array(bias.split()[-3:], float), [2, 0, -1], 0.1)


@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf])
@pytest.mark.parametrize("place", range(10))
def test_a_refused_reading_changes_nothing(place, bad):
    attitude = mahony.Filter()
    assert attitude.update([0, 0.5, 1], [0.1, 0, 0], [20, 9, -45], 0.01)
    before = list(attitude.m), list(attitude.bias)
    x = [0, 0.5, 1, 0.1, 0, 0, 20, 9, -45, 0.01]
    assert not attitude.update(x[:3], x[3:6], x[6:9], 30)
    x[place] = bad
    assert not attitude.update(x[:3], x[3:6], x[6:9], x[9])
    if place not in (3, 4, 5, 9):
        assert not attitude.start(x[:3], x[6:9])
    assert (list(attitude.m), attitude.bias) == before


def test_the_file_runs_alone(script, tmp_path):
    shutil.copy(ROOT / "examples" / "mahony.py", tmp_path)
    source = "import mahony; mahony.run(mahony.simulated([1, 0, 0, 0, 1, 0, 0, 0, 1]))"
    output = script("micropython", source, MICROPYPATH=f"{tmp_path}:{ROOT}")
    assert output.endswith("degrees/s: 1.0 -2.0 0.5\n")


@pytest.mark.parametrize("dt", [-0.01, 0.51, 20])
def test_a_dt_that_does_not_suit_the_gains_is_refused(dt):
    attitude = mahony.Filter()
    assert not attitude.update([0.008, 0, 1], [0, 0, 0], None, dt)
    assert attitude.angles() == (0, 0, 0)
    assert attitude.update([0.008, 0, 1], [0, 0, 0], None, 0.5)
    assert -0.46 < attitude.angles()[1] < 0


def test_a_gyro_that_is_plainly_in_degrees_is_refused():
    assert not mahony.Filter().update([0, 0, 1], [0, 0, 90], None, 0.001)


def test_the_compass_offset_is_subtracted_once(monkeypatch):
    monkeypatch.setattr(mahony, "COMPASS_OFFSET", (10, 30, -5))
    attitude = mahony.run([([0, 0, 1], [0, 0, 0], [30, 30, -50], 0.01)] * 300)
    assert_close(attitude.angles(), [0, 0, 0], 1e-4)


def test_without_a_compass_the_tilt_is_found_and_the_yaw_is_kept():
    up = Rotation.from_euler("ZYX", [0, -20, 140], degrees=True).as_matrix()[2].tolist()
    attitude = mahony.Filter()
    assert attitude.start(up, None)
    assert_close(attitude.angles(), [0, -20, 140], 1e-4)
    assert attitude.update(up, [0.4 * x for x in up], None, 0.5)
    assert attitude.start(up, None)
    assert_close(attitude.angles(), [np.degrees(0.2), -20, 140], 1e-2)


def test_the_signs_are_as_stated():
    for axis, body_axis, world_axis, sign in (2, 0, 1, 1), (1, 0, 2, -1), (0, 1, 2, 1):
        attitude = mahony.Filter()
        assert attitude.update([0, 0, 1], np.eye(3)[axis].tolist(), None, 0.1)
        assert attitude.angles()[2 - axis] > 5
        # The nose goes west, the nose goes down, and the left side goes up.
        assert sign * attitude.m[3 * world_axis + body_axis] > 0.09
