import itertools
from array import array

import numpy as np
import pytest
from oracle.matrices import normal
from scipy.spatial.transform import Rotation

from polar3lite import nearest_quaternion, realtime


def test_it_is_accurate_at_every_angle(lib, rng):
    axes = [*rng.normal(size=(30, 3)), *filter(any, itertools.product((0, 1, -1), repeat=3))]
    for axis, gap in itertools.product(axes, [0, 1e-7, 1e-3, 1, 2, np.pi]):
        turn = Rotation.from_rotvec((np.pi - gap) * np.divide(axis, np.linalg.norm(axis)))
        q = np.array(lib.call("realtime.quaternion", turn.as_matrix().ravel()))
        true = turn.as_quat(scalar_first=True)
        assert min(np.linalg.norm(q - true), np.linalg.norm(q + true)) <= 8 * lib.eps
        assert q[0] >= 0
        assert abs(q).max() <= 1


def test_exact_turns_have_the_sign_of_nearest_quaternion():
    for r in np.round(Rotation.create_group("O").as_matrix()):
        assert realtime.quaternion(array("f", r.ravel())) == pytest.approx(nearest_quaternion(r))


def test_a_small_drift_is_accepted(rng):
    for r in Rotation.random(200, rng=rng).as_matrix():
        noise = normal(rng, 3, 3)
        m = r + 0.02 * noise / np.linalg.norm(noise)
        assert abs(np.dot(realtime.quaternion(m.ravel().tolist()), nearest_quaternion(m))) > 0.9998


def test_what_is_no_rotation_is_refused(each_precision):
    bad = [np.diag(d).ravel() for d in ([1, 1, -1], [2, 0.5, 1], [0, 0, 0], [1, 1, 1.2], [-1] * 3)]
    bad.append([1, 0.3, 0, 0, 1, 0, 0, 0, 1])
    for k, x in itertools.product(range(9), [np.nan, np.inf, 1e30]):
        bad.append(np.where(np.arange(9) == k, x, np.eye(3).ravel()))
    for m in bad:
        with pytest.raises(ValueError, match="must be a rotation"):
            each_precision.call("realtime.quaternion", np.array(m, float))


def test_a_call_loads_nothing(script):
    source = """
        import sys
        from array import array
        from polar3lite import realtime
        before = len(sys.modules)
        q = realtime.quaternion(array("f", [1, 0, 0, 0, 1, 0, 0, 0, 1]))
        print(q, len(sys.modules) - before)
    """
    assert script("micropython", source) == "(1.0, 0.0, 0.0, 0.0) 0\n"
