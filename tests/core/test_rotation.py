"""The nearest rotation, and its quaternion."""

import numpy as np
import pytest
from oracle.matrices import families, normal, rotation
from scipy.spatial.transform import Rotation

from tests.support.checks import assert_close, assert_rotation


def assert_nearest(a, r, eps):
    a = a / (np.abs(a).max() or 1)
    u, s, vh = np.linalg.svd(a)
    best = s[:-1].sum() + s[-1] * np.sign(np.linalg.det(u @ vh))
    assert_rotation(r, 12 * eps * len(a) / 3)
    assert np.sum(a * r) >= best - 16 * eps * np.linalg.norm(a)


def test_no_rotation_is_nearer(lib, rng):
    for draw in families(rng, lib.eps).values():
        for _ in range(8):
            a = lib.round(draw())
            assert_nearest(a, lib.nearest_rotation(a), lib.eps)


@pytest.mark.parametrize("n", [1, 2, 4, 7])
def test_the_nearest_rotation_of_other_orders_is_the_svds(lib, rng, n):
    for a in [normal(rng, n, n) for _ in range(4)] + [-np.eye(n), np.zeros((n, n))]:
        a = lib.round(a)
        assert_nearest(a, lib.nearest_rotation(a), 2 * lib.eps)


def test_a_mirror_is_undone_along_its_weakest_direction(lib, rng):
    u, v = rotation(rng), rotation(rng)
    assert_close(lib.nearest_rotation(u * [3, 2, -1] @ v), u @ v, 32 * lib.eps)
    assert_nearest(-np.eye(3), lib.nearest_rotation(-np.eye(3)), lib.eps)


def test_the_quaternion_is_scipys(lib, rng):
    for _ in range(20):
        a = lib.round(normal(rng, 3, 3))
        expected = Rotation.from_matrix(lib.nearest_rotation(a)).as_quat(canonical=True)
        assert_close(lib.nearest_quaternion(a, scalar_first=False), expected, 8 * lib.eps)
        assert_close(lib.nearest_quaternion(a), np.roll(expected, 1), 8 * lib.eps)


def test_a_half_turn_has_one_spelling(lib):
    for axis in np.eye(3):
        quaternion = lib.nearest_quaternion(2 * np.outer(axis, axis) - np.eye(3))
        assert quaternion == (0, *axis)
        assert not np.signbit(quaternion).any()


@pytest.mark.parametrize("a", [[[1, 2, 3]], [[1j, 0], [0, 1]]])
def test_only_a_real_square_matrix_has_a_rotation(lib, a):
    with pytest.raises(ValueError, match="real square"):
        lib.nearest_rotation(a)
    with pytest.raises(ValueError, match="real 3x3"):
        lib.nearest_quaternion(a)


@pytest.mark.parametrize("name", ["nearest_quaternion", "reference.nearest_quaternion"])
def test_a_w_within_rounding_of_zero_is_zero_and_the_rule_picks_the_sign(lib, name):
    w, x, y, z = lib.call(name, [[0, -1, 2], [0, -1, 0], [0, 0, -1]])
    assert (w, x > 0) == (0, True)
    for axis in (0, 1, -2), (0, 0, 1), (3, -1, 2), (0, -5, 1):
        u = np.divide(axis, np.linalg.norm(axis))
        for angle in np.pi, -np.pi:
            found = lib.call(name, 3 * Rotation.from_rotvec(angle * u).as_matrix())
            assert found[0] == 0
            assert_close(found[1:], u * np.sign(u[u != 0][0]), 8 * lib.eps)


def test_reflections_on_both_sides_of_the_quick_paths_gap_get_the_nearest_rotation(lib, rng):
    for gap in np.geomspace(1e-3, 0.3, 150):
        sigma2 = rng.uniform(gap, 1)
        a = lib.round(rotation(rng) * [1, sigma2, gap - sigma2] @ rotation(rng))
        s = np.transpose(lib.nearest_rotation(a)) @ a
        assert_close(s, s.T, 16 * lib.eps * np.linalg.norm(a))
        assert np.trace(s) == pytest.approx(1 + gap, abs=16 * lib.eps)
