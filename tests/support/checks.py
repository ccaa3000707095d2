"""Assertions that several test modules share."""

import numpy as np
from oracle.contract import POLAR
from oracle.errors import errors

CONTRACT = tuple(POLAR.values())


def assert_polar(a, q, h, eps, limits=CONTRACT, side="right"):
    """Q and H have the promised types and shapes, and their errors are within limits · eps."""
    a = np.asarray(a)
    kind = complex if np.iscomplexobj(a) else float
    for factor in q, h:
        assert type(factor) is tuple
        assert {type(row) for row in factor} == {tuple}
        assert {type(x) for row in factor for x in row} == {kind}
    assert np.shape(q) == a.shape
    assert np.array_equal(h, np.conj(h).T)
    found = np.array(errors(a, q, h, side)) / eps
    assert np.all(found <= limits), (found, a.tolist())


def assert_close(x, y, limit):
    """The two arrays have one shape, and lie within this Frobenius distance."""
    assert np.shape(x) == np.shape(y)
    assert np.linalg.norm(np.subtract(x, y)) <= limit, (x, y)


def assert_rotation(r, limit):
    r = np.array(r)
    assert_close(r.T @ r, np.eye(len(r)), limit)
    assert np.linalg.det(r) > 0


def transform(linear, translation=(0, 0, 0), perspective=(0, 0, 0, 1)):
    """Return the 4×4 matrix of a 2×2 or 3×3 one, followed by a translation and a perspective."""
    m, p = np.eye(4), np.eye(4)
    m[: len(linear), : len(linear)] = linear
    m[:3, 3] = translation
    p[3] = perspective
    return p @ m
