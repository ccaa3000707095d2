import numpy as np
import pytest
from oracle.matrices import families, normal, rotation
from scipy.spatial.transform import Rotation

from tests.support.checks import assert_close, transform


def test_the_parts_are_the_ones_put_in(lib, rng):
    turn, v = Rotation.random(rng=rng), rotation(rng)
    stretch = v * [3, 2, 0.5] @ v.T
    for flip in 1, -1:
        m = transform(flip * turn.as_matrix() @ stretch, (7, 8, 9), (0.01, 0, -0.02, 1))
        parts = lib.affine.decompose(m)
        assert parts["flip"] == flip
        assert_close(parts["translation"], (7, 8, 9), 0)
        assert_close(parts["rotation"], turn.as_quat(True, scalar_first=True), 16 * lib.eps)
        assert_close(parts["stretch"], stretch, 32 * lib.eps)
        assert_close(parts["perspective"], (0.01, 0, -0.02, 1), 16 * lib.eps)


def test_any_affine_transform_comes_back(lib, rng):
    for draw in families(rng, lib.eps).values():
        for _ in range(5):
            a = draw()
            m = lib.round(transform(a, rng.normal(size=3)))
            back = np.array(lib.affine.compose(lib.affine.decompose(m)))
            size = np.abs(a).max() or 1
            assert_close(back[:3, :3] / size, m[:3, :3] / size, 48 * lib.eps)
            assert np.array_equal(back[:, 3], m[:, 3])
            assert np.array_equal(back[3], (0, 0, 0, 1))


@pytest.mark.parametrize("scale", [(1, 2, 3), (-1, 2, 3), (1, 2, 0), (0, -2, 0), (0, 0, 0)])
def test_perspective_comes_back(lib, rng, scale):
    for _ in range(10):
        a = rotation(rng) * scale @ rotation(rng)
        m = lib.round(transform(a, rng.normal(size=3), [*rng.normal(size=3), rng.integers(2)]))
        assert_close(
            lib.affine.compose(lib.affine.decompose(m)), m, 64 * lib.eps * np.linalg.norm(m)
        )


def test_a_flat_transform_is_no_mirror(lib, rng):
    assert lib.affine.decompose(transform(np.diag([-1, 1, 0])))["flip"] == 1


def test_perspective_along_a_flattened_direction_is_refused(lib):
    m = np.diag([1.0, 1, 0, 1])
    m[3, 2] = -0.01
    with pytest.raises(ValueError, match="perspective along a direction"):
        lib.affine.decompose(m)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"rotation": (0, 0, 0, 0)}, "must not be zero"),
        ({"translation": (1, 2)}, "must hold 3"),
        ({"flip": 2}, "1 or -1"),
        ({"stretch": [[1, 0, 0]]}, "3x3"),
        ({"skew": 1}, "just these keys"),
    ],
)
def test_compose_refuses_bad_parts(lib, change, message):
    with pytest.raises(ValueError, match=message):
        lib.affine.compose({**lib.affine.decompose(np.eye(4)), **change})


def test_a_transform_of_another_shape_or_field_is_refused(lib, rng):
    for m in np.eye(3), normal(rng, 4, 4, complex):
        with pytest.raises(ValueError, match="real 4x4"):
            lib.affine.decompose(m)


def test_a_2d_transform_comes_back_as_one(each_precision, rng):
    affine = each_precision.affine
    for a in [[[0, -2], [1, 2]], *rng.integers(-2, 3, (150, 2, 2)), *rng.normal(size=(50, 2, 2))]:
        back = affine.compose(affine.decompose(transform(a, (3, 4, 0))))
        assert affine.to_css(back).startswith("matrix("), a
