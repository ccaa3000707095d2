"""The methods that must succeed on any matrix."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays
from oracle.errors import errors
from oracle.exact import Exact, distance
from oracle.matrices import normal, orthogonal
from papers.matrices import GALLERY_5, hilbert
from scipy.spatial.transform import Rotation

from polar3lite import polar
from tests.support.checks import assert_close, assert_polar

EPS = np.finfo(float).eps


def hard_matrices(rng, eps, count):
    """Yield matrices of any shape, field, rank and scale."""
    yield from map(np.array, [hilbert(8), GALLERY_5, np.ones((4, 4)), np.eye(5, k=1)])
    for _ in range(count):
        m, n = rng.integers(1, 7, 2)
        k, dtype = min(m, n), rng.choice([float, complex])
        sigma = rng.choice([1, 1e-3, eps / 100]) ** rng.random(k)
        sigma[rng.integers(1, k + 2) :] = 0
        a = orthogonal(rng, m, dtype)[:, :k] * sigma @ orthogonal(rng, n, dtype)[:k]
        if rng.random() < 0.25:
            a = np.round(normal(rng, m, n, dtype))
        yield a * (1e25 if eps > 1e-10 else 1e200) ** rng.integers(-1, 2)


def test_auto_keeps_its_bound(lib, rng):
    for a in map(lib.round, hard_matrices(rng, lib.eps, 100)):
        side = rng.choice(["right", "left"]).item()
        assert_polar(a, *lib.polar(a, side), lib.eps, 8 * max(a.shape), side)


@pytest.mark.parametrize("method", ["svd", "cod"])
def test_svd_and_cod_take_any_rank(each_precision, rng, method):
    lib = each_precision
    for a in map(lib.round, hard_matrices(rng, lib.eps, 100)):
        assert_polar(a, *lib.polar(a, method=method), lib.eps, 16 * max(a.shape))


@given(
    arrays(float, array_shapes(min_dims=2, max_dims=2, max_side=5), elements=st.floats(-1e9, 1e9))
)
def test_auto_keeps_its_bound_on_any_floats(a):
    a[0, 0] += 1e-200  # So that H does not underflow.
    assert_polar(a, *polar(a), EPS, 8 * max(a.shape))


def test_auto_takes_a_matrix_whose_pivots_hide_its_rank():
    n, c = 40, 0.7
    kahan = (1 - c * c) ** (np.arange(n)[:, None] / 2) * (np.eye(n) - c * np.tri(n, k=-1).T)
    kahan *= (1 - 1e-13) ** np.arange(n)
    assert_polar(kahan, *polar(kahan), EPS, 8 * n)


def test_the_closed_form_handles_mirrors(lib):
    report = lib.explain([[1, 1], [1, -1]])
    assert report["method"] == "closed_form"
    assert_close(report["q"], np.array([[1, 1], [1, -1]]) / 2**0.5, 2 * lib.eps)


def test_the_closed_form_keeps_its_bound_on_hard_2x2s(lib, rng):
    for _ in range(100):
        a = orthogonal(rng, 2) * [1, rng.choice([0, 1, lib.eps ** rng.random()])]
        a = lib.round(a @ orthogonal(rng, 2) * 10.0 ** rng.integers(-25, 25))
        assert_polar(a, *lib.polar(a), lib.eps)


def test_an_h_beyond_the_largest_float_raises(lib):
    with pytest.raises(OverflowError):
        lib.polar([[float(lib.limits.max)]] * 4)


@pytest.mark.parametrize(
    ("m", "n", "dtype", "method"),
    [
        (3, 2, float, "closed_form"),
        (2, 3, float, "closed_form"),
        (2, 2, complex, "closed_form"),
        (6, 2, float, "closed_form"),
        (4, 2, float, "closed_form"),
        (2, 4, float, "closed_form"),
        (4, 3, float, "quaternion"),
        (3, 4, float, "quaternion"),
        (5, 3, float, "quaternion"),
        (3, 3, complex, "newton"),
        (4, 4, float, "newton"),
        (9, 9, float, "newton"),
    ],
)
def test_each_quick_way_keeps_the_bound_at_any_condition(each_precision, rng, m, n, dtype, method):
    lib, k = each_precision, min(m, n)
    for least in [1, 1 - 1e-6, 0.5, *lib.eps ** np.linspace(0.05, 1.2, 24), 0]:
        sigma = [1, *least ** rng.choice([0, 1, rng.random()], k - 2), least]
        a = lib.round(orthogonal(rng, m, dtype)[:, :k] * sigma @ orthogonal(rng, n, dtype)[:k])
        for side in "right", "left":
            report = lib.explain(a, side)
            assert_polar(a, report["q"], report["h"], lib.eps, 8 * max(m, n), side)
            assert report["method"] == method or least < 0.1


@pytest.mark.parametrize(
    ("m", "n", "dtype"), [(4, 4, float), (4, 3, float), (3, 4, float), (3, 3, complex)]
)
def test_cofactors_keep_the_bound_on_integers_scales_and_near_the_axes(lib, rng, m, n, dtype):
    for _ in range(15):
        near_the_axes = np.eye(m, n)[rng.permutation(m)] + lib.eps**0.6 * normal(rng, m, n, dtype)
        scaled = normal(rng, m, n, dtype) * lib.eps ** rng.uniform(-0.6, 0.6)
        for a in map(lib.round, [np.round(normal(rng, m, n, dtype)), near_the_axes, scaled]):
            q, h = lib.polar(a)
            assert_polar(a, q, h, lib.eps, 8 * max(m, n))
            assert max(abs(np.real(q)).max(), abs(np.imag(q)).max()) <= 1
            assert lib.polar(a, "left")[0] == lib.nearest_orthogonal(a) == q


def test_a_large_matrix_keeps_the_bound(rng):
    wilkinson = np.eye(40) - np.tri(40, k=-1)
    wilkinson[:, -1] = 1
    for a in normal(rng, 64, 64), wilkinson, np.linalg.qr(wilkinson)[0] * rng.uniform(1, 2, 40):
        assert_polar(a, *polar(a), EPS, 8 * len(a))


def with_pivot_growth(n):
    """Return a well conditioned matrix on which partial pivoting grows as 2ⁿ."""
    a = np.eye(n) - 0.99 * np.tri(n, k=-1)
    a[:, -1] = 1
    q = np.linalg.qr(a)[0]
    q[:, -2:] = q[:, -2:] @ [[0.6, -0.8], [0.8, 0.6]]
    return q * (1 + 2 * np.arange(n) % 7 / 7)


@pytest.mark.parametrize(("name", "n"), [("cpython", 58), ("cpython", 64), ("float32", 30)])
def test_auto_takes_a_matrix_on_which_partial_pivoting_fails(connect, name, n):
    lib = connect(name)
    a = lib.round(with_pivot_growth(n))
    assert_polar(a, *lib.polar(a), lib.eps, [8 * n] * 3)
    # NumPy's own `det` pivots partially, so the eigenvalues give the determinant.
    a[:, 0] *= -np.sign(np.linalg.eigvals(a).prod().real)
    determinant = np.linalg.eigvals(lib.nearest_rotation(a)).prod()
    assert determinant == pytest.approx(1, abs=8 * n * lib.eps)


@pytest.mark.parametrize("shape", [(1, 1), (2, 2), (3, 3), (3, 2), (4, 4)])
def test_a_complex_entry_whose_modulus_overflows_still_has_a_q(lib, shape):
    a = np.ones(shape, complex)
    a[0, 0] = 0.9 * float(lib.limits.max) * (1 + 1j)
    assert lib.nearest_orthogonal(a)[0][0] == pytest.approx((1 + 1j) / 2**0.5, abs=8 * lib.eps)
    with pytest.raises(OverflowError, match="too large for a float"):
        lib.polar(a)


@pytest.mark.parametrize("shape", [(2, 2), (3, 3), (3, 2), (4, 4), (5, 5)])
def test_complex_entries_whose_squares_underflow_keep_the_bound(each_precision, rng, shape):
    lib = each_precision
    for power in np.linspace(0.2, 1.05, 18):
        a = normal(rng, *shape, complex) * float(lib.limits.tiny) ** power
        a[0, 0] = 1 + 1j
        a = lib.round(a)
        assert_polar(a, *lib.polar(a), lib.eps, [8 * len(a)] * 3)


@pytest.mark.parametrize(
    ("m", "n", "dtype"), [(4, 4, float), (4, 3, float), (3, 4, float), (3, 3, complex)]
)
def test_q_is_within_4_kappa_eps_if_one_singular_value_dominates(each_precision, rng, m, n, dtype):
    lib, k = each_precision, min(m, n)
    for _ in range(60):
        sigma = [1, *10 ** rng.uniform(-3, -0.5) * rng.uniform(0.5, 1, k - 1)]
        a = lib.round(orthogonal(rng, m, dtype)[:, :k] * sigma @ orthogonal(rng, n, dtype)[:k])
        exact = Exact(a)
        assert distance(lib.polar(a)[0], exact.q) <= 4 * exact.condition() * lib.eps


@pytest.mark.parametrize("shape", [(4, 3), (3, 4), (4, 4), (3, 2), (4, 2)])
def test_the_scale_does_not_change_the_path_or_the_accuracy_of_q(each_precision, rng, shape):
    lib = each_precision
    for scale in [1e9, 1e-9, 1e30, 1e-30] * 8:
        a = normal(rng, *shape)
        large = lib.round(a * scale)
        report, exact = lib.explain(large), Exact(large)
        assert distance(report["q"], exact.q) <= 4 * exact.condition() * lib.eps
        assert_polar(large, report["q"], report["h"], lib.eps, [8 * len(a)] * 3)
        assert report["method"] == lib.explain(lib.round(a))["method"]


def test_a_4x4_whose_cofactors_cancel_is_handed_over():
    a = [[569, 475, 560, 469], [572, 477, 571, 480], [428, 354, 424, 352], [452, 372, 443, 377]]
    assert distance(polar(a)[0], Exact(a).q) <= 50 * EPS


@pytest.mark.parametrize("shape", [(1, 1), (2, 2), (3, 2), (4, 4), (2, 5)])
@pytest.mark.parametrize("dtype", [float, complex])
def test_a_zero_matrix_is_not_credited_to_an_iteration(lib, shape, dtype):
    report = lib.explain(np.zeros(shape, dtype))
    assert (report["method"], report["branch"], report["iterations"]) == ("closed_form", "zero", 0)


@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_no_complex_entry_of_q_exceeds_one(rng, n):
    assert abs(polar([[5 + 2j]])[0][0][0]) <= 1
    for _ in range(300):
        a = np.diag(normal(rng, n, 1, complex)[:, 0]) + rng.choice([0, 1e-12]) * normal(rng, n, n)
        for method in "auto", "svd":
            assert max(abs(z) for row in polar(a, method=method)[0] for z in row) <= 1


@pytest.mark.parametrize("shape", [(1, 1), (2, 1), (1, 3), (4, 1), (4, 2), (2, 4), (9, 2), (2, 30)])
def test_one_or_two_vectors_keep_the_bound_at_any_scale_and_rank(each_precision, rng, shape):
    lib = each_precision
    for _ in range(150):
        a = normal(rng, *sorted(shape), float)
        a = np.round(a) if rng.random() < 0.4 else a * lib.eps ** rng.choice([0, 0, 0.6], a.shape)
        a[-1] = rng.choice([0, 1, -3]) * a[0] + lib.eps ** rng.choice([0, 0.5, 1, 3]) * a[-1]
        a = rng.permutation(a) * lib.eps ** rng.choice([0, 0, rng.uniform(-1.5, 1.5)])
        a, side = lib.round(a if a.shape == shape else a.T), rng.choice(["right", "left"]).item()
        q, h = lib.polar(a, side)
        assert_polar(a, q, h, lib.eps, 8 * max(shape), side)
        assert np.abs(q).max() <= 1


@pytest.mark.parametrize("size", [49.0, -0.1, 1e-12, -1e-30])
def test_an_isolated_entry_of_two_vectors_stays_exact(each_precision, size):
    a = each_precision.round([[0, 0.3], [size, 0], [0, -0.7], [0, 0]])
    for k, b in enumerate([a, a[:, ::-1]]):
        q, h = each_precision.polar(b)
        assert [row[k] for row in q] == [0, np.sign(size), 0, 0]
        assert (q[1][1 - k], h[0][1], h[k][k]) == (0, 0, abs(a[1, 0]))


@pytest.mark.parametrize("shape", [(4, 3), (3, 4), (40, 3), (3, 9), (3, 2), (2, 3)])
@pytest.mark.parametrize("side", ["right", "left"])
def test_a_thin_matrix_meets_the_contract_up_to_and_past_its_hand_over(
    each_precision, rng, shape, side
):
    lib, k = each_precision, min(shape)
    for power in np.linspace(0, 1.2, 25):
        sigma = lib.eps ** (power * np.array([0, 1, rng.random()])[:k])
        a = lib.round(orthogonal(rng, shape[0])[:, :k] * sigma @ orthogonal(rng, shape[1])[:k])
        assert max(errors(a, *lib.polar(a, side), side)) <= 8 * max(shape) * lib.eps


def test_a_3x2_of_rank_one_gets_the_smallest_rotation(lib, rng):
    for _ in range(20):
        u, v = rng.normal(size=3), np.array([*rng.normal(size=2), 0])
        smallest = Rotation.align_vectors(u, v)[0].as_matrix()[:, :2]
        assert_close(lib.polar(np.outer(u, v[:2]))[0], smallest, 100 * lib.eps)
        assert_close(lib.polar(np.outer(v[:2], u))[0], smallest.T, 100 * lib.eps)


@pytest.mark.parametrize("a", [[[-1.0, 0.0]], [[-1.0, 0, 0], [0, -2, 0]], -np.eye(3, 5)])
def test_h_has_no_negative_zero(a):
    assert not np.signbit(polar(a)[1]).any()


def test_a_complex_matrix_that_is_rescaled_or_on_the_left(rng):
    for n, size in itertools.product((2, 3), (1, 1e-30, 1e30)):
        for a in size * normal(rng, n, n, complex), size * np.diag([1j, 2, 0][:n]):
            assert max(errors(a, *polar(a, "left"), "left")) <= 8 * n * EPS
