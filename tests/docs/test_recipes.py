"""The functions that the recipes define are right on more than the page's own examples."""

import doctest

import numpy as np
import pytest
import scipy.linalg
from runtimes.commands import ROOT
from scipy.spatial.transform import Rotation

from polar3lite import nearest_rotation
from polar3lite.affine import compose
from tests.support.checks import assert_close
from tests.support.manual import blocks


@pytest.fixture(scope="module")
def recipes():
    names = {}
    text = "\n".join(blocks(ROOT / "docs" / "recipes.md", "pycon"))
    for example in doctest.DocTestParser().get_examples(text):
        if not example.exc_msg:
            exec(example.source, names)
    return names


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("gap", [0, 1e-16, 1e-12, 1e-8, 1e-4, 1])
def test_the_angles_rebuild_the_matrix_at_any_pitch(recipes, rng, sign, gap):
    for yaw, roll in rng.uniform(-np.pi, np.pi, (50, 2)):
        turn = Rotation.from_euler("ZYX", [yaw, sign * (np.pi / 2 - gap), roll])
        r = nearest_rotation(turn.as_matrix())
        assert_close(Rotation.from_euler("ZYX", recipes["angles"](r)).as_matrix(), r, 1e-14)


def test_the_mean_is_scipys(recipes, rng):
    turns = Rotation.random(9, rng=rng)
    assert_close(recipes["mean"](turns.as_matrix()), turns.mean().as_matrix(), 1e-13)


def test_two_nodes_rebuild_any_transform(recipes, rng):
    for m in *rng.normal(size=(50, 3, 4)), *rng.integers(-1, 2, (100, 3, 4)):
        parent, child = map(compose, recipes["two_nodes"](m))
        assert_close((np.array(parent) @ child)[:3], m, 1e-13)


def test_the_hencky_strain_is_the_logarithm_of_the_stretch(recipes, rng):
    for f in np.eye(3) + 0.2 * rng.normal(size=(20, 3, 3)):
        assert_close(recipes["hencky"](f), scipy.linalg.logm(f.T @ f) / 2, 1e-12)


def compass(rng, keep, noise):
    """Return readings in the directions that are kept, and the function that distorts a field."""
    directions = Rotation.random(3000, rng=rng).apply([0, 0, 1])
    iron, offset = 0.06 * rng.normal(size=(3, 3)), 100 * rng.normal(size=3)

    def distorted(field):
        return 50 * field @ (np.eye(3) + iron + iron.T) + offset

    readings = distorted(keep(directions)[:200])
    return (readings + 50 * noise * rng.normal(size=readings.shape)).tolist(), distorted


@pytest.mark.parametrize(
    ("least_z", "noise", "limit"), [(-1, 0, 1e-9), (-1, 0.01, 1), (-0.5, 0.01, 1)]
)
def test_the_compass_is_calibrated(recipes, rng, least_z, noise, limit):
    for _ in range(5):
        readings, distorted = compass(rng, lambda d: d[d[:, 2] > least_z], noise)
        offset, w = recipes["calibration"](readings)
        fields = Rotation.random(100, rng=rng).apply([0, 0, 1])
        found = (distorted(fields) - offset) @ w
        found /= np.linalg.norm(found, axis=1, keepdims=True)
        assert np.degrees(np.linalg.norm(found - fields, axis=1).max()) < limit


@pytest.mark.parametrize("noise", [0, 0.003, 0.01, 0.03])
@pytest.mark.parametrize(
    "keep",
    [
        lambda d: d[d[:, 2] > 0.6],
        lambda d: d[abs(d[:, 2]) < 0.17],
        lambda d: d[abs(d[:, 2] - 0.8) < 0.02],
        lambda d: d[abs(d[:, 2] * d[:, 0]) < 0.01],
        lambda d: d[:1].repeat(200, axis=0),
    ],
    ids=["a cap", "a band", "level", "two circles", "at rest"],
)
def test_too_little_of_the_sphere_is_refused(recipes, rng, keep, noise):
    for _ in range(5):
        with pytest.raises(ValueError, match="too little of the sphere"):
            recipes["calibration"](compass(rng, keep, noise)[0])


def test_too_few_readings_are_refused(recipes, rng):
    for count in 0, 29:
        with pytest.raises(ValueError, match="at least 30 readings"):
            recipes["calibration"](rng.normal(size=(count, 3)).tolist())


def test_the_angle_scale_and_flip_rebuild_a_2d_transform(recipes, rng):
    for angle in *rng.uniform(-180, 180, 50), 0, 90, 180:
        x, y = rng.uniform(0.1, 9, 2) * rng.choice([1, -1, 0], 2, p=[0.45, 0.45, 0.1])
        m = recipes["from_css"](f"rotate({angle}deg) scale({x}, {y})")
        angle, x, y, flipped, residual = recipes["angle_scale_flip"]([m[0][:3], m[1][:3]])
        assert_close(
            recipes["from_css"](f"rotate({angle}deg) scale({x}, {-y if flipped else y})"), m, 1e-13
        )
        assert residual < 1e-15
