"""Q stays in range, is exact where the answer is plain, and follows a rule where it is open."""

import itertools
from fractions import Fraction

import numpy as np
import pytest
from oracle.matrices import normal, orthogonal, with_singular_values
from scipy.spatial.transform import Rotation

from polar3lite import polar
from polar3lite._solvers.dispatch import METHODS
from tests.support.checks import assert_close, assert_polar

both_methods = pytest.mark.parametrize("method", ["auto", "quaternion_reference"])


def at_right_angles(rng):
    """Return a stretched rotation that has an entry of ±1, and no exact zero."""
    r = Rotation.from_euler("zyx", [rng.normal(), np.pi / 2, rng.normal()]).as_matrix()
    v = orthogonal(rng)
    return rng.permutation(r) @ (v * rng.uniform(1, 1 + rng.choice([1e-6, 2]), 3)) @ v.T


@pytest.mark.parametrize("name", ["micropython", "float32", "float30-refilled"])
def test_no_entry_of_q_exceeds_one(connect, rng, name):
    lib = connect(name)
    for a in [np.array([[0, 1, 8], [0, 8, -1], [-1, 0, 0]])] + [
        at_right_angles(rng) for _ in range(150)
    ]:
        found = [
            lib.polar(a)[0],
            lib.polar(a[:, :2])[0],
            lib.nearest_rotation(a),
            lib.nearest_rotation(-a),
            lib.nearest_quaternion(a.T @ a),
            lib.call("reference.polar", a)[0],
            lib.reorthogonalized(a.ravel())[0],
            lib.applications.svd(a * [1, 2, 3])[0],
        ]
        assert max(np.abs(x).max() for x in found) <= 1


@pytest.mark.parametrize("method", METHODS)
def test_no_entry_of_q_exceeds_one_by_any_method_at_any_size(rng, method):
    for n in [3] * 40 + [2, 4, 5] * 20 * ("quaternion" not in method):
        v = orthogonal(rng, n)
        a = rng.permutation(np.eye(n)) @ (v * rng.uniform(1, 2, n)) @ v.T
        assert np.abs(polar(a, method=method)[0]).max() <= 1


@both_methods
def test_a_scaled_signed_permutation_gives_its_exact_factors(each_precision, rng, method):
    lib = each_precision
    ends = [float(lib.limits.max), float(lib.limits.smallest_subnormal), 1]
    for order, signs in itertools.product(
        itertools.permutations(range(3)), itertools.product([1, -1], repeat=3)
    ):
        p = np.eye(3)[list(order)] * signs
        for sizes in rng.uniform(1, 9, 3), 10 ** rng.uniform(-30, 30, 3), rng.permutation(ends):
            h = np.diag(lib.round(sizes))
            assert np.array_equal(lib.polar(p @ h, method=method), (p, h))
            assert np.array_equal(lib.polar(h @ p, "left", method=method), (p, h))
        assert set(np.abs(lib.nearest_rotation(p * [3, 1, 2])).ravel()) == {0, 1}


@pytest.mark.parametrize("shape", [(1, 1), (2, 2), (3, 2), (2, 3), (4, 4), (5, 3), (7, 7)])
@pytest.mark.parametrize("unit", [1, 1j])
def test_a_scaled_permutation_of_any_shape_gives_its_exact_factors(lib, rng, shape, unit):
    for spread in 1, 30:
        p = rng.permutation(np.eye(*shape)) * rng.choice([1, -1, unit], shape[1])
        h = np.diag(lib.round(10 ** rng.uniform(-spread, spread, shape[1]) * np.any(p, axis=0)))
        assert np.array_equal(lib.polar(p @ h)[0], p)
        assert np.array_equal(lib.polar(p @ h)[1], h)


@both_methods
def test_an_axis_that_is_not_mixed_stays_exact(each_precision, rng, method):
    lib = each_precision
    prefix = "" if method == "auto" else "reference."
    for i, j, size in itertools.product(range(3), range(3), [1e-20, 0.5, -3, 1e20] * 2):
        a = normal(rng, 3, 3)
        a[i], a[:, j] = 0, 0
        a[i, j] = size
        a = lib.round(a)
        q, h = lib.polar(a, method=method)
        assert_polar(a, q, h, lib.eps)
        assert np.array_equal(q[i], np.eye(3)[j] * np.sign(size))
        assert np.array_equal(h[j], np.eye(3)[j] * abs(a[i, j]))
        r = np.abs(lib.call(prefix + "nearest_rotation", a))
        assert np.array_equal([r[i], r[:, j]], np.eye(3)[[j, i]])


def test_reorthogonalize_keeps_an_unmixed_axis_exact(lib, rng):
    for _ in range(20):
        m = np.eye(3)
        m[:2, :2] = Rotation.from_euler("z", rng.normal()).as_matrix()[:2, :2] * 1.00001
        q = np.reshape(lib.reorthogonalized(m.ravel())[0], (3, 3))
        assert np.array_equal([q[2], q[:, 2]], [[0, 0, 1]] * 2)


def singular(rng, n):
    """Yield matrices of rank n − 1, or less, that rounding their entries has made regular."""
    x, y = rng.integers(-9, 10, (2, n, n - 1)) * (rng.random((2, n, n - 1)) < 0.7)
    yield x @ y.T * 1.0
    yield x @ y.T / 10
    yield x @ y.T * np.outer(*10.0 ** rng.integers(-4, 4, (2, n)))
    yield with_singular_values(rng, [*rng.random(n - 1), 0])


@pytest.mark.parametrize(("n", "method"), [(2, "auto"), (3, "auto"), (3, "quaternion_reference")])
def test_a_singular_matrix_gets_a_rotation(each_precision, rng, n, method):
    lib = each_precision
    for _ in range(100):
        for a in map(lib.round, singular(rng, n)):
            q, h = lib.polar(a, method=method)
            assert np.linalg.det(q) > 0, a.tolist()
            assert_polar(a, q, h, lib.eps)


@both_methods
def test_a_semidefinite_matrix_gives_the_identity(lib, rng, method):
    examples = [[[5, 4, 1], [4, 4, 2], [1, 2, 2]], [[1, 1, 0], [1, 1, 0], [0, 0, 0]]]
    factors = [rng.integers(-5, 6, (3, rank)) for rank in [1, 2] * 20]
    for a in examples + [x @ x.T for x in factors]:
        assert np.array_equal(lib.polar(a, method=method)[0], np.eye(3)), a


@both_methods
def test_a_mirror_beyond_doubt_stays_one(each_precision, rng, method):
    lib = each_precision
    assert lib.polar(np.diag([1, 1, -1e-20]), method=method)[0][2][2] == -1
    assert lib.polar(np.diag([1, -1e-20]))[0][1][1] == -1
    for _ in range(400):
        a = normal(rng, 3, 3) * (rng.random((3, 3)) < 0.7) * lib.eps ** rng.uniform(0, 1.5, (3, 3))
        a = lib.round(a)
        terms = [
            np.prod([Fraction(a[i, j]) for i, j in enumerate(order)])
            * round(np.linalg.det(np.eye(3)[list(order)]))
            for order in itertools.permutations(range(3))
        ]
        if abs(sum(terms)) > 16 * lib.eps * sum(map(abs, terms)):
            assert np.linalg.det(lib.polar(a, method=method)[0]) * sum(terms) > 0, a.tolist()


@both_methods
def test_rank_one_gets_the_shortest_turn(each_precision, rng, method):
    lib = each_precision
    for u, v in [*rng.normal(size=(60, 2, 3)), *rng.integers(-2, 3, (140, 2, 3))]:
        if np.cross(u, v).any():
            expected = Rotation.align_vectors(u, v)[0].as_matrix()
            limit = 16 * lib.eps / np.sqrt(1 + np.trace(expected))
            assert_close(lib.polar(np.outer(u, v), method=method)[0], expected, limit)


def test_a_reversed_line_gets_the_same_half_turn_at_any_scale(lib, rng):
    for u in [*rng.normal(size=(10, 3)), np.ones(3), *np.eye(3)]:
        first, *others = (
            lib.polar(-np.outer(u, u) * size, method=method)[0]
            for size in (1, 0.1, 7)
            for method in ("auto", "quaternion_reference")
        )
        assert_close(first @ u, -u, 32 * lib.eps)
        assert_close(others, [first] * 5, 64 * lib.eps)
