import itertools

import numpy as np
import pytest
from checks import assert_close, transform
from oracle.matrices import normal, rotation
from scipy.spatial.transform import Rotation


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
