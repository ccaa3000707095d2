import itertools
from array import array

import numpy as np
import pandas
import pytest
import scipy.linalg
from oracle.matrices import families, normal, orthogonal, rotation
from scipy.spatial.transform import Rotation

from polar3lite.applications import nearest_psd, sqrtm
from tests.support.checks import assert_close, assert_rotation

both_fields = pytest.mark.parametrize("dtype", [float, complex])


@both_fields
@pytest.mark.parametrize("n", [2, 3, 5])
def test_procrustes_is_scipys(lib, rng, dtype, n):
    a = lib.round(normal(rng, 12, n, dtype))
    b = lib.round(a @ orthogonal(rng, n, dtype) + 0.1 * normal(rng, 12, n, dtype))
    expected = scipy.linalg.orthogonal_procrustes(a, b)[0]
    large = 2.0 ** (lib.limits.maxexp - 8)
    for scale in 1, large, 1 / large:
        assert_close(lib.applications.procrustes(a * scale, b * scale), expected, 100 * lib.eps)


def test_procrustes_gives_a_rotation_on_request(lib):
    a = np.diag([3, 2, 1])
    assert_close(lib.applications.procrustes(a, np.diag([1, 1, -1])), np.diag([1, 1, -1]), lib.eps)
    r = lib.applications.procrustes(a, np.diag([1, 1, -1]), rotation=True)
    assert_close(r, np.eye(3), 4 * lib.eps)


def test_align_vectors_is_scipys(lib, rng):
    b, weights = normal(rng, 30, 3), rng.random(30) * (rng.random(30) < 0.8)
    a = b @ rotation(rng).T + 0.1 * normal(rng, 30, 3)
    for w in None, weights:
        expected = Rotation.align_vectors(a, b, w)[0].as_matrix()
        assert_close(lib.applications.align_vectors(a, b, w), expected, 32 * lib.eps)


@pytest.mark.parametrize("rank", [1, 2, 3])
@pytest.mark.parametrize("signs", [(1, 1, 1), (1, 1, -1), (-1, -1, -1)])
def test_degenerate_points_still_get_a_best_rotation(lib, rng, rank, signs):
    b = lib.round(normal(rng, 6, rank) @ normal(rng, rank, 3))
    for a in b * signs, lib.round(b * signs @ rotation(rng)):
        r = lib.applications.align_vectors(a, b)
        assert_rotation(r, 12 * lib.eps)
        u, s, vh = np.linalg.svd(a.T @ b)
        assert np.sum(a.T @ b * r) >= s @ [1, 1, np.linalg.det(u @ vh)] - 32 * lib.eps * s[0]


@both_fields
@pytest.mark.parametrize("n", [1, 2, 3, 6])
def test_sqrtm_is_scipys(lib, rng, dtype, n):
    x = normal(rng, n + 3, n, dtype)
    a = lib.round(x.conj().T @ x)
    expected = scipy.linalg.sqrtm(a)
    for scale in 1.0, 2.0**81, 2.0**-80:
        root = np.array(lib.applications.sqrtm(a * scale))
        assert np.array_equal(root, root.conj().T)
        assert_close(root / scale**0.5, expected, 32 * n * lib.eps * np.linalg.norm(expected))


@both_fields
@pytest.mark.parametrize("n", [1, 2, 3, 6])
def test_nearest_psd_clips_the_eigenvalues(lib, rng, dtype, n):
    a = lib.round(normal(rng, n, n, dtype))
    values, v = np.linalg.eigh((a + a.conj().T) / 2)
    x = np.array(lib.applications.nearest_psd(a))
    assert np.array_equal(x, x.conj().T)
    assert_close(x, v * values.clip(0) @ v.conj().T, 16 * n * lib.eps * np.linalg.norm(a))


@both_fields
@pytest.mark.parametrize(
    ("m", "n", "rank"), [(3, 3, 3), (3, 3, 1), (6, 4, 4), (2, 5, 2), (5, 4, 2), (3, 2, 0)]
)
def test_svd_rebuilds_a_with_orthonormal_factors(lib, rng, dtype, m, n, rank):
    a = lib.round(normal(rng, m, rank, dtype) @ normal(rng, rank, n, dtype))
    u, s, vh = map(np.array, lib.applications.svd(a))
    limit = 16 * max(m, n) * lib.eps
    assert_close(s, np.linalg.svd(a, compute_uv=False), limit * np.linalg.norm(a))
    assert_close(u * s @ vh, a, limit * np.linalg.norm(a))
    assert_close(u.conj().T @ u, np.eye(min(m, n)), limit)
    assert_close(vh @ vh.conj().T, np.eye(min(m, n)), limit)
    assert list(s) == sorted(s, reverse=True)


@pytest.mark.parametrize(
    ("name", "args", "message"),
    [
        ("procrustes", ([[1, 2]], [[1, 2, 3]]), "a is 1x2 but b is 1x3"),
        ("procrustes", ([[1, 2]], [[1, np.nan]]), r"b\[0\]\[1\] must be finite"),
        ("align_vectors", ([[1, 0, 0]], [[1, 0, 0]], [-1]), "must not be negative"),
        ("align_vectors", ([[1, 0, 0]], [[1, 0, 0]], [0]), "nor all zero"),
        ("align_vectors", ([[1, 0, 0]], [[1, 0, 0]], [1, 1]), "weights must hold 1"),
        ("sqrtm", ([[1, 2], [2, 1]],), "positive definite"),
        ("sqrtm", ([[2, 1], [0, 2]],), "symmetric"),
        ("nearest_psd", ([[1, 2]],), "square"),
    ],
)
def test_bad_input_is_refused_with_its_cause(lib, name, args, message):
    with pytest.raises(ValueError, match=message):
        lib.call("applications." + name, *args)


def test_svd_rebuilds_hard_3x3s(each_precision, rng):
    lib = each_precision
    for draw in list(families(rng, lib.eps).values())[:-2] * 3:
        a = lib.round(draw())
        u, s, vh = map(np.array, lib.applications.svd(a))
        assert_close(u * s @ vh, a, 16 * lib.eps * np.linalg.norm(a))
        assert_close([u.T @ u, vh @ vh.T], [np.eye(3)] * 2, 32 * lib.eps)
        assert s[0] >= s[1] >= s[2] >= 0


def test_sqrtm_keeps_entries_from_both_ends_of_the_range(lib):
    big = float(lib.limits.max) ** 0.45
    found = lib.applications.sqrtm(
        [[big**2, 0, 0], [0, 5 / big**2, 4 / big**2], [0, 4 / big**2, 5 / big**2]]
    )
    expected = [[big, 0, 0], [0, 2 / big, 1 / big], [0, 1 / big, 2 / big]]
    np.testing.assert_allclose(found, expected, rtol=8 * lib.eps)


def test_sqrtm_of_a_singular_matrix(lib, rng):
    corners = np.outer([1, 0, 0, 1], [1, 0, 0, 1])
    assert_close(lib.applications.sqrtm(corners), corners * 0.5**0.5, 4 * lib.eps)
    assert_close(lib.applications.sqrtm(np.zeros((2, 2))), np.zeros((2, 2)), 0)
    for n, dtype in itertools.product([2, 3, 4, 7], [float, complex]):
        v = np.round(3 * normal(rng, n, rng.integers(1, n), dtype))
        a = v @ v.conj().T
        u, s, _ = np.linalg.svd(v, full_matrices=False)
        assert_close(lib.applications.sqrtm(a), u * s @ u.conj().T, 64 * n * lib.eps * s[0])


def test_sqrtm_takes_whatever_nearest_psd_gives(each_precision, rng):
    lib = each_precision
    for _ in range(150):
        n = rng.integers(1, 8)
        b = normal(rng, n, n, rng.choice([float, complex])) - rng.choice([0, 2, 9]) * np.eye(n)
        a = np.array(lib.applications.nearest_psd(b))
        root = np.array(lib.applications.sqrtm(a))
        assert_close(root @ root, a, 64 * n * lib.eps * np.linalg.norm(a))
        assert np.linalg.eigvalsh(root)[0] >= -8 * n * lib.eps * np.linalg.norm(root)


@pytest.mark.parametrize(
    "a", [[[0, 1], [1, 0]], [[1, 0], [0, -1e-3]], [[1, 1], [1, 0.999]], [[-1]]]
)
def test_sqrtm_refuses_what_is_clearly_indefinite(lib, a):
    with pytest.raises(ValueError, match="semidefinite"):
        lib.applications.sqrtm(a)


@pytest.mark.parametrize("dtype", [np.float32, np.complex64, np.float16, ">f4"])
@pytest.mark.parametrize("n", [2, 3, 8])
def test_sqrtm_allows_the_rounding_that_an_array_declares(rng, dtype, n):
    eps = np.finfo(dtype).eps
    for rank in [1, n - 1, n] * 5:
        v = normal(rng, n, rank, complex if dtype is np.complex64 else float).astype(dtype)
        a = (v @ v.conj().T).astype(dtype)
        a[0, 1] *= 1 + eps
        root = np.array(sqrtm(a))
        assert np.linalg.norm(root @ root - a) <= 4 * eps * np.linalg.norm(a.astype(complex))


def test_sqrtm_finds_the_declared_precision_in_any_container():
    v = np.array([0.1, 0.7, 1.3], np.float32)
    a = np.outer(v, v)
    rows = [array("f", row) for row in a]
    for held in pandas.DataFrame(a), memoryview(a), list(a), list(map(list, a)), rows:
        assert sqrtm(held) == sqrtm(a)
    with pytest.raises(ValueError, match="nearest_psd"):
        sqrtm(a.tolist())


def test_sqrtm_of_a_definite_float32_array_keeps_double_precision():
    a = np.array([[1, 1], [1, 1 + 2**-23]], np.float32)
    assert sqrtm(a) == sqrtm(a.tolist())


@pytest.mark.parametrize("a", [[[1, 0], [0, -1e-5]], [[1, 0.01], [0, 1]]])
def test_sqrtm_refuses_more_than_rounding_and_names_the_remedy(a):
    with pytest.raises(ValueError, match="nearest_psd"):
        sqrtm(np.array(a, np.float32))
    assert sqrtm(nearest_psd(a))


@pytest.mark.parametrize(("kind", "size"), [("float16", 1e-4), ("float32", 1e-22), ("f8", 1e-161)])
def test_sqrtm_allows_for_the_rounding_of_subnormal_entries(rng, kind, size):
    for x in [7, 5], *rng.uniform(3, 9, (20, 2)):
        a = np.outer(np.multiply(x, size), np.multiply(x, size)).astype(kind)
        root = np.array(sqrtm(a)) / size
        assert_close(root @ root, np.outer(x, x), 12)
    with pytest.raises(ValueError, match="positive"):
        sqrtm((np.diag([50, -50]) * size * size).astype(kind))
