"""The functions that the recipes define are right on more than the page's own examples."""

import doctest

import numpy as np
import pytest
import scipy.linalg
from checks import assert_close
from manual import blocks
from runtimes.commands import ROOT
from scipy.spatial.transform import Rotation

from polar3lite import nearest_rotation
from polar3lite.affine import compose


@pytest.fixture(scope="module")
def recipes():
    names = {}
    text = "\n".join(blocks(ROOT / "docs" / "recipes.md", "pycon"))
    for example in doctest.DocTestParser().get_examples(text):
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
