import itertools

import numpy as np
import pytest
from oracle.matrices import normal, rotation
from scipy.spatial.transform import Rotation

from tests.support.checks import assert_close, transform


def matrix_of(parts):
    return Rotation.from_quat(parts["rotation"], scalar_first=True).as_matrix() * parts["scale"]


@pytest.mark.parametrize("rows", [3, 4])
def test_a_pose_is_repaired_and_keeps_the_rest(lib, rng, rows):
    m = lib.round(transform(rotation(rng) + 0.01 * normal(rng, 3, 3), (70, 80, 90)))[:rows]
    u, _, vh = np.linalg.svd(m[:3, :3])
    rigid = np.array(lib.affine.nearest_rigid(m))
    assert_close(rigid[:3, :3], u @ vh, 16 * lib.eps)
    rigid[:3, :3] = m[:3, :3]
    assert np.array_equal(rigid, m)


@pytest.mark.parametrize("scale", [(-1, 1, 1), (2, -3, 4), (1, 1, -0.5), (2, 0, 1), (0, 0, 0)])
def test_a_plain_scale_comes_back_with_no_turn(lib, scale):
    parts = lib.affine.trs(transform(np.diag(scale), (7, 8, 9)))
    assert parts == {
        "translation": (7, 8, 9),
        "rotation": (1, 0, 0, 0),
        "scale": scale,
        "residual": 0,
        "scalar_first": True,
    }


def test_each_column_without_shear_is_reproduced(each_precision, rng):
    lib = each_precision
    for scale in itertools.product([0, 1, -2.5, 1e-25, 1e25], repeat=3):
        a = lib.round(rotation(rng) * scale)
        parts = lib.affine.trs(transform(a)[:3])
        assert np.all(np.linalg.norm(matrix_of(parts) - a, axis=0) <= 16 * lib.eps * np.abs(scale))
        assert parts["residual"] <= 8 * lib.eps
        assert sum(x < 0 for x in parts["scale"]) <= 1


def test_the_residual_is_the_shear_that_is_lost(lib, rng):
    for _ in range(10):
        a = lib.round(normal(rng, 3, 3))
        parts = lib.affine.trs(transform(a))
        lost = np.linalg.norm(matrix_of(parts) - a) / np.linalg.norm(a)
        assert parts["residual"] == pytest.approx(lost, abs=16 * lib.eps)


def test_a_transposed_pose_is_refused(lib):
    with pytest.raises(ValueError, match="perspective.*transposed"):
        lib.affine.trs(transform(np.eye(3), (7, 8, 9)).T)


@pytest.mark.parametrize("axis", [0, 1, 2])
@pytest.mark.parametrize("scalar_first", [True, False])
def test_the_mirror_axis_is_kept_and_compose_undoes_trs(lib, axis, scalar_first):
    scale = np.where(np.arange(3) == axis, -1, 1) * [2, 3, 4]
    for degrees in 85, 95:
        turn = Rotation.from_euler("z", degrees, degrees=True)
        m = transform(turn.as_matrix() * scale, (7, 8, 9))
        parts = lib.affine.trs(m, scalar_first=scalar_first, mirror_axis=axis)
        assert_close(parts["scale"], scale, 16 * lib.eps)
        assert_close(parts["rotation"], turn.as_quat(scalar_first=scalar_first), 4 * lib.eps)
        assert_close(lib.affine.compose(parts), m, 32 * lib.eps)
        with pytest.raises(ValueError, match="the key scalar_first is"):
            lib.affine.compose(parts, scalar_first=not scalar_first)
        del parts["residual"], parts["scalar_first"]
        with pytest.raises(ValueError, match=r"\(x, y, z, w\), as in glTF.*\(w, x, y, z\)"):
            lib.affine.compose(parts)
        assert_close(lib.affine.compose(parts, scalar_first=scalar_first), m, 32 * lib.eps)


@pytest.mark.parametrize("axis", [3, -1, "x", 0.5])
def test_a_bad_mirror_axis_is_refused(lib, axis):
    with pytest.raises(ValueError, match="mirror_axis must be"):
        lib.affine.trs(np.eye(4), mirror_axis=axis)


def test_a_stack_of_poses_gives_a_tuple(lib, rng):
    stack = np.eye(3, 4) + 0.1 * rng.normal(size=(3, 3, 4))
    for function in lib.affine.trs, lib.affine.nearest_rigid:
        assert function(stack) == tuple(map(function, stack))
    with pytest.raises(ValueError, match=r"m\[1\]: m has perspective"):
        lib.affine.trs([np.eye(4).tolist(), np.ones((4, 4)).tolist()])


def keys_of(lib, rotations, scales):
    """Return the rotations and the scales that `trs` finds, which must rebuild the stack."""
    stack = np.array([transform(r.as_matrix() * s) for r, s in zip(rotations, scales)])
    keys = lib.affine.trs(stack)
    assert_close([matrix_of(key) for key in keys], stack[:, :3, :3], 200 * lib.eps)
    found = Rotation.from_quat([key["rotation"] for key in keys], scalar_first=True)
    return found, np.array([key["scale"] for key in keys])


@pytest.mark.parametrize("scale", [(-1, 2, 3), (1, -2, 3), (1, 2, -3)])
def test_a_stack_keeps_one_mirror_axis(lib, scale):
    circle = Rotation.from_rotvec(np.outer(np.arange(0, 361, 30), [0.6, 0, 0.8]), degrees=True)
    assert_close(keys_of(lib, circle, [scale] * 13)[1], [scale] * 13, 200 * lib.eps)


@pytest.mark.parametrize(
    "scales",
    [
        [(0, 0, 0), (0, 0, 0), (1, 1, 1), (0, 0, 0)],
        [(0, 0, 1), (1, 1, 1), (1, 0, 1), (0, 1, 0)],
        [(0, 0, 0), (1, 2, 0), (0, 0, 0), (1, 0, 0)],
        [(1, 1, 1), (0, 1, 1), (-1, 1, 1), (-1, 0, 1)],
    ],
)
def test_a_node_that_only_changes_its_scale_does_not_spin(lib, scales):
    turn = Rotation.from_euler("yz", [120, 150], degrees=True)
    found, _ = keys_of(lib, [turn] * 4, scales)
    assert max((found * found[0].inv()).magnitude()) < 200 * lib.eps


def test_a_key_with_no_size_follows_its_nearest_neighbour(lib, rng):
    turns = Rotation.random(7, rng=rng)
    found, _ = keys_of(lib, turns, [(size,) * 3 for size in (0, 1, 0, 0, 0, 0, 2)])
    assert max((found * turns[[1, 1, 1, 1, 6, 6, 6]].inv()).magnitude()) < 200 * lib.eps


def test_a_2x3_is_a_2d_transform_and_a_3x3_is_ambiguous(lib):
    m = [[0, -2, 7], [3, 0, 8]]
    assert lib.affine.nearest_rigid(m) == ((0, -1, 7), (1, 0, 8))
    assert lib.affine.nearest_rigid([[2, 0, 7], [0, -1, 8]]) == ((1, 0, 7), (0, 1, 8))
    assert lib.affine.to_css(m) == "matrix(0, 3, -2, 0, 7, 8)"
    assert lib.affine.trs(m)["scale"] == (3, 2, 1)
    with pytest.raises(ValueError, match=r"ambiguous.*m\[:2\].*add a column"):
        lib.affine.decompose(np.eye(3))
