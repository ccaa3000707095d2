"""`align_vectors` where the twist is open, and `align_points`."""

import itertools
from fractions import Fraction

import numpy as np
import pytest
from oracle.matrices import normal, rotation
from scipy.spatial.transform import Rotation
from scipy.stats import special_ortho_group

from polar3lite import from_flat
from polar3lite.applications import align_points, align_vectors, procrustes, sqrtm, svd
from tests.support.checks import assert_close, assert_rotation


def scipys(*args):
    return Rotation.align_vectors(*args)[0].as_matrix()


def test_a_resting_accelerometer_gets_the_shortest_turn(lib):
    for a, b in ([[0, 0, 1]], [[0.2, 0.1, 9.8]]), ([0, 0, 1], [0.2, 0.1, 9.8]):
        angle = Rotation.from_matrix(lib.applications.align_vectors(a, b)).magnitude()
        assert np.degrees(angle) == pytest.approx(1.31, abs=0.005)


@pytest.mark.parametrize("count", [1, 2, 7, 300])
def test_collinear_pairs_give_the_shortest_turn(each_precision, rng, count):
    lib = each_precision
    for _ in range(8):
        u, v = rng.normal(size=(2, 3))
        s, t = rng.uniform(-1, 3, (2, count, 1))
        noisy = v + 0.01 * normal(rng, count, 3)
        for a, b in (s * u, s * v), (s * u, t * v), (s**0 * u, s**0 * v), (s**0 * u, noisy):
            expected = scipys(u, u @ a.T @ b)
            limit = 1000 * lib.eps / np.sqrt(1 + np.trace(expected))
            assert_close(lib.applications.align_vectors(a, b), expected, limit)


def test_nearly_collinear_pairs_still_choose_the_twist(rng):
    r = rotation(rng)
    b = rng.normal(size=3) + 1e-9 * normal(rng, 5, 3)
    assert_close(align_vectors(b @ r.T, b), r, 1e-5)
    b = normal(rng, 2, 3)
    assert_close(align_vectors(b @ r.T, b, [1e40, 1]), r, 1e-13)


def test_one_infinite_weight_is_scipys(lib, rng):
    for count in 1, 2, 5:
        a, b, w = (
            lib.round(normal(rng, count, 3)),
            lib.round(normal(rng, count, 3)),
            rng.random(count),
        )
        w[count // 2] = np.inf
        assert_close(lib.applications.align_vectors(a, b, w), scipys(a, b, w), 200 * lib.eps)
    turn = lib.applications.align_vectors([[0, 1], [1, 0]], [[1, 0], [5, 1]], [np.inf, 1])
    assert turn == ((0, -1), (1, 0))


@pytest.mark.parametrize(
    ("a", "weights", "error", "message"),
    [
        ([[1, 0, 0], [0, 1, 0]], [np.inf, np.inf], ValueError, "only one weight"),
        ([[1, 0, 0], [0, 1, 0]], [np.inf, -1], ValueError, "negative"),
        ([[0, 0, 0], [0, 1, 0]], [np.inf, 1], ValueError, "must not be zero"),
        ([[1, 0, 0], [0, np.nan, 0]], None, ValueError, r"a\[1\]\[1\] must be finite"),
        ([[1, 0, 0], [0, "1", 0]], None, TypeError, r"a\[1\]\[1\] must be a number"),
        ([[1, 0, 0], [0, 1j, 0]], None, ValueError, "must be real"),
        ([[1, 0, 0], {0.0, 1.0, 2.0}], None, TypeError, r"a\[1\] must be a sequence"),
        ([[1, 0, 0], [0, 1]], None, ValueError, "ragged"),
    ],
)
def test_bad_vectors_and_weights_are_refused(a, weights, error, message):
    with pytest.raises(error, match=message):
        align_vectors(a, [[1, 0, 0], [0, 1, 0]], weights)


def umeyama(a, b, w, scale):
    """Return the parts of the fit, from NumPy's SVD."""
    centres = [np.average(x, axis=0, weights=w) for x in (a, b)]
    x, y = a - centres[0], b - centres[1]
    u, s, vh = np.linalg.svd(x.T * w @ y)
    signs = [*[1] * (len(s) - 1), np.linalg.det(u @ vh)]
    r, factor = u * signs @ vh, s @ signs / (w @ (y * y)).sum() if scale else 1
    rmsd = np.sqrt(np.average(((x - factor * y @ r.T) ** 2).sum(axis=1), weights=w))
    return {
        "rotation": r,
        "translation": centres[0] - factor * r @ centres[1],
        "scale": factor,
        "rmsd": rmsd,
    }


@pytest.mark.parametrize("n", [2, 3])
@pytest.mark.parametrize("scale", [False, True])
def test_points_are_fitted_as_by_the_svd(lib, rng, n, scale):
    for size in 1, 2.0 ** (lib.limits.maxexp - 30), 2.0 ** (40 - lib.limits.maxexp):
        b = lib.round(normal(rng, 12, n) * [3, 2, 1][:n])
        a = lib.round(2.5 * b @ np.linalg.qr(normal(rng, n, n))[0] + 5 + 0.1 * normal(rng, 12, n))
        w = lib.round(rng.random(12) * (rng.random(12) < 0.9))
        fit = lib.applications.align_points(a * size, b * size, w, scale=scale)
        fit.update({name: np.divide(fit[name], size) for name in ("translation", "rmsd")})
        for name, expected in umeyama(a, b, w, scale).items():
            assert_close(fit[name], expected, 500 * lib.eps)


def test_a_shifted_copy_far_from_the_origin(lib, rng):
    b = rng.integers(-64, 64, (20, 3)) / 8 + [1, -2, 3] / np.float64(1024 * lib.eps)
    fit = lib.applications.align_points(b + [64, 0, -32], b, scale=True)
    assert_close(fit["rotation"], np.eye(3), 4 * lib.eps)
    assert_close(fit["translation"], [64, 0, -32], 0.05)
    assert fit["rmsd"] < 100 * lib.eps


def test_points_that_leave_the_rotation_open(rng):
    fit = align_points([[1, 2, 3]], [[0, 0, 1]], scale=True)
    assert np.array_equal(fit.pop("rotation"), np.eye(3))
    assert fit == {"translation": (1, 2, 2), "scale": 1, "rmsd": 0}
    for offset in 0, 1e3, 1e8:
        u, v = rng.normal(size=(2, 3))
        t = rng.normal(size=(9, 1))
        assert_close(align_points(t * u + offset, t * v - offset)["rotation"], scipys(u, v), 1e-6)


@pytest.mark.slow
def test_a_million_points_are_fitted(rng):
    r, b = rotation(rng), normal(rng, 10**6, 3)
    assert_close(align_vectors(b @ r.T, b), r, 1e-14)
    fit = align_points(b @ r.T + 1e6, b)
    assert_rotation(fit["rotation"], 1e-14)
    assert_close(fit["rotation"], r, 1e-11)
    with pytest.raises(ValueError, match="size limit"):
        align_points(*[np.broadcast_to(1.0, (10**6 + 1, 3))] * 2)


@pytest.mark.parametrize("weights", [None, [1, 2, 3]])
def test_each_side_may_have_any_scale(rng, weights):
    r, b = rotation(rng), normal(rng, 3, 3)
    for size in 1e-200, 1e200:
        assert_close(align_vectors(b @ r.T * size, b, weights), r, 1e-12)
        fit = align_points(b @ r.T, b * size, weights, scale=True)
        assert_close(fit["rotation"], r, 1e-12)
        assert fit["scale"] * size == pytest.approx(1)


def test_sets_whose_sizes_differ_by_more_than_the_range_of_floats(lib):
    fit, big = lib.applications.align_points, 2.0 ** (lib.limits.maxexp - 10)
    r, b = np.array([[0, -1], [1, 0]]), np.array([[0, 0], [4, 0], [4, 2], [0, 2]])
    a = b @ r.T
    for x, y, shift in (a * big, b / big, [-1, 2]), (a / big, b * big, [1, -2]):
        found = fit(x, y)
        assert_close(found["rotation"], r, 4 * lib.eps)
        assert_close(np.divide(found["translation"], big), shift, 16 * lib.eps)
        assert found["rmsd"] / big == pytest.approx(5**0.5, rel=8 * lib.eps)
    with pytest.raises(OverflowError):
        fit(a * big, b / big, scale=True)
    found = fit(np.ones((4, 2)) / big, b * big, scale=True)
    assert (found["scale"], found["rmsd"], *found["translation"]) == (0, 0, 1 / big, 1 / big)


def test_one_large_point_leaves_the_spread_of_a_small_set_whole(lib):
    big = 2.0 ** (lib.limits.maxexp - 10)
    point, small = np.full((2, 2), big), np.array([[3, 4], [-3, -4]]) / big
    for a, b in (point, small), (small, point):
        assert_close(lib.applications.align_points(a, b)["rmsd"] * big, 5, 20 * lib.eps)


def test_a_light_second_pair_sets_the_twist_at_any_weight():
    a, b = [[-2, 1, 2], [-1, 2, -2]], [[1, 2, 2], [2, 1, -2]]
    for weight in [3e-8, *np.geomspace(1e-300, 1e-12, 20), *np.geomspace(1e-12, 1e12, 200)]:
        assert_close(align_vectors(a, b, [1, weight]), [[0, -1, 0], [1, 0, 0], [0, 0, 1]], 1e-12)


@pytest.mark.parametrize("n", [2, 3, 4, 7])
def test_procrustes_of_a_flat_set_with_itself_is_the_identity(each_precision, rng, n):
    lib = each_precision
    for rank, count in itertools.product(range(1, n), [1, 3, 40]):
        a = lib.round(normal(rng, count, rank) @ normal(rng, rank, n))
        for only_rotations in False, True:
            found = lib.applications.procrustes(a, a, rotation=only_rotations)
            assert_close(found, np.eye(n), lib.eps**0.5)


def test_procrustes_keeps_the_reflection_of_a_thin_set(rng):
    a = normal(rng, 9, 3) * [1, 1, 1e-12]
    assert np.linalg.det(procrustes(a, a * [1, 1, -1])) == pytest.approx(-1)


@pytest.mark.parametrize("n", [4, 5, 8])
def test_collinear_vectors_get_the_shortest_turn_in_any_dimension(rng, n):
    for _ in range(20):
        u, v = (x / np.linalg.norm(x) for x in rng.normal(size=(2, n)))
        skew, s = np.outer(u, v) - np.outer(v, u), rng.uniform(0.1, 2, (5, 1))
        shortest = np.eye(n) + skew + skew @ skew / (1 + u @ v)
        assert_close(align_vectors(s * u, s * v), shortest, 1e-12)
        assert_close(align_points(s * u + 1e3, s * v - 1e3)["rotation"], shortest, 1e-9)


def test_a_column_is_one_vector(lib):
    for b in [[1], [0], [0]], [1, 0, 0]:
        found = lib.applications.align_vectors([[0], [1], [0]], b)
        assert found == ((0, -1, 0), (1, 0, 0), (0, 0, 1))


@pytest.mark.parametrize("function", [align_points, align_vectors, procrustes])
@pytest.mark.parametrize("a", [np.ones((3, 300)), [[1.0] * 300] * 2, np.ones((3, 2 * 10**6))])
def test_points_in_columns_are_told_to_go_in_rows(function, a):
    with pytest.raises(ValueError, match="size limit.*go in rows"):
        function(a, a)


@pytest.mark.parametrize(("n", "scale"), [(2, False), (3, False), (3, True)])
def test_the_uncertainty_is_the_scatter_of_repeated_fits(rng, n, scale):
    b, w = normal(rng, 12, n) * [9, 1, 0.5][:n], rng.uniform(0.5, 4, 12)
    noise = 1e-3 * rng.normal(size=(400, 12, n)) / w[:, None] ** 0.5
    fits = [align_points((1 + scale) * b + x, b, w, scale=scale, uncertainty=True) for x in noise]
    turns = [np.array(fit["rotation"])[np.triu_indices(n, 1)] for fit in fits]
    scatter = np.linalg.svd(turns, compute_uv=False)[0] / len(fits) ** 0.5
    assert np.mean([fit["uncertainty"] for fit in fits]) == pytest.approx(scatter, rel=0.12)
    assert set(align_points(b, b)) == {"rotation", "translation", "scale", "rmsd"}


def test_a_straight_track_has_an_uncertain_twist(rng):
    b = np.outer(np.linspace(0, 100, 500), rng.normal(size=3))
    a = b @ rotation(rng).T + 50
    assert align_points(a, b, uncertainty=True)["uncertainty"] == np.inf
    assert align_points(a.round(6), b.round(6), uncertainty=True)["uncertainty"] > 0.2
    corners = np.vstack([np.eye(3), -np.eye(3)])
    assert align_points(corners, -corners, uncertainty=True)["uncertainty"] == np.inf
    assert align_points([[1, 2]], [[3, 4]], uncertainty=True)["uncertainty"] == np.inf


@pytest.mark.parametrize("offset", [0, 1e3])
def test_plain_points_get_the_fit_that_equal_weights_get(lib, rng, offset):
    for count in 3, 4, 50, 300:
        b = lib.round(normal(rng, count, 3) + offset)
        a = lib.round(b @ rotation(rng).T + 0.01 * normal(rng, count, 3))
        plain = lib.applications.align_points(a, b)
        general = lib.applications.align_points(a, b, [1] * count)
        assert plain.keys() == general.keys()
        for key in plain:
            size = 1 + offset * (key == "translation")
            assert_close(plain[key], general[key], 64 * lib.eps * size)


@pytest.mark.parametrize(
    ("last", "error"),
    [
        ([1, 2], ValueError),
        ([1, 2, 3, 4], ValueError),
        ([1, 2, float("nan")], ValueError),
        ([1, 2, float("inf")], ValueError),
        ([1, 2, 3j], ValueError),
        ([1, 2, "3"], TypeError),
        ([1, 2, None], TypeError),
        ([1, 2, 10**400], OverflowError),
        ({1: 0, 2: 0, 3: 0}, TypeError),
    ],
)
def test_one_bad_point_is_refused_on_either_side(last, error):
    good = [[0, 0, 1], [0, 2, 0], [3, 0, 0], [1, 1, 1]]
    for bad in [*good[:3], last], [last, *good[1:]]:
        for pair in (good, bad), (bad, good):
            with pytest.raises(error):
                align_points(*pair)


@pytest.mark.parametrize("rotation", [False, True])
def test_procrustes_of_columns_with_very_different_units(each_precision, rng, rotation):
    lib = each_precision
    a = [[1, 0, 0, 0], [0, 1, 0, 0], [1, 1, 1e-9, 0], [0, 0, 1e-9, 1e-9]]
    assert_close(lib.applications.procrustes(a, a, rotation=rotation), np.eye(4), 0)
    for n in 2, 3, 4, 5, 7:
        for _ in range(8):
            a = rng.normal(size=(3 * n, n)) * lib.eps ** rng.uniform(0, 0.7, n)
            cycle = np.roll(np.eye(n), 1, 0) * ([(-1) ** (n - 1)] + [1] * (n - 1))
            for r in np.eye(n), cycle:
                found = lib.applications.procrustes(a, 3 * a @ r, rotation=rotation)
                assert_close(found, r, 1000 * lib.eps)


@pytest.mark.parametrize("inverse_variances", [False, True])
@pytest.mark.parametrize(
    "weights",
    [
        [1] * 5 + [1e-6] * 45,
        [1] + [1e-2] * 29,
        [1] * 4 + [1e-4] * 26,
        [1] * 3 + [0.1] * 3,
        np.geomspace(1, 1e-4, 20),
    ],
    ids=["five", "one", "four", "few", "graded"],
)
def test_the_uncertainty_with_weights_agrees_with_a_simulation(rng, weights, inverse_variances):
    b = rng.normal(size=(len(weights), 3))
    noise = 1e-5 / np.sqrt(weights)[:, None] if inverse_variances else 1e-3
    fits = [
        align_points(b + noise * rng.normal(size=b.shape), b, weights, uncertainty=True)
        for _ in range(300)
    ]
    errors = Rotation.from_matrix([fit["rotation"] for fit in fits]).as_rotvec()
    true = np.linalg.eigvalsh(errors.T @ errors / len(fits))[-1] ** 0.5
    assert 1 / 1.3 < np.median([fit["uncertainty"] for fit in fits]) / true < 1.3


@pytest.mark.parametrize("weight", [np.float32(1), np.int64(2), np.array(0.5), Fraction(1, 3)])
def test_a_bare_weight_may_be_a_number_of_any_type(weight):
    pair = [1, 0, 0], [0, 1, 0]
    assert align_vectors(*pair, weight) == align_vectors(*pair, 1.0)
    assert align_points(*pair, weight) == align_points(*pair, 1.0)


@pytest.mark.parametrize("options", [{}, {"scale": True}, {"uncertainty": True}])
def test_a_line_through_its_own_centroid_gets_the_smallest_rotation(each_precision, rng, options):
    lib = each_precision
    b = [[-0.1, -0.7, -1.1], [0, 0, 0], [0.1, 0.7, 1.1]]
    a = [[-0.3, -2.1, -3.3], [0, 0, 0], [0.3, 2.1, 3.3]]
    assert_close(lib.applications.align_points(a, b, **options)["rotation"], np.eye(3), 8 * lib.eps)
    for n, count in (3, 3), (3, 5), (3, 41), (3, 301), (4, 3), (5, 21):
        for weights in None, 1 + np.linspace(-1, 1, count) ** 2:
            for _ in range(4 if count < 100 else 1):
                u, v = [x / np.linalg.norm(x) for x in rng.uniform(-0.3, 1, (2, n))]
                t = np.linspace(-1, 1, count)[:, None]
                fit = lib.applications.align_points(3 * t * u, t * v, weights, **options)
                shortest = np.eye(n) - np.outer(u + v, u + v) / (1 + u @ v) + 2 * np.outer(u, v)
                assert_close(fit["rotation"], shortest, 100 * lib.eps)
                assert fit.get("uncertainty", np.inf) == np.inf


def test_procrustes_succeeds_however_small_a_column_is(lib, rng):
    a = np.array([[3 + 2j, -1 + 3j], [1 + 1j, -2 + 3j]])
    pairs = [(a, np.array([[3 + 3j, 2e-26 + 2e-26j], [-3 - 3j, 3e-26 + 3e-26j]]))]
    for power in np.linspace(0.1, 1, 12):
        for n, part in (2, 1j), (3, 0), (4, 1j):
            a, b = rng.normal(size=(2, 5, n)) + part * rng.normal(size=(2, 5, n))
            pairs.append((a, b * float(lib.limits.tiny) ** np.linspace(0, power, n)))
    for a, b in pairs:
        r = np.array(lib.applications.procrustes(a, b))
        assert_close(r.conj().T @ r, np.eye(len(r)), 16 * lib.eps)
        c = a.conj().T @ b
        best = np.linalg.svd(c, compute_uv=False).sum()
        assert abs(np.trace(r.conj().T @ c) - best) < 16 * lib.eps * best


@pytest.mark.parametrize("weight", [1e6, 1e14, 1e15, 1e40, 1e200])
@pytest.mark.parametrize("n", [4, 6])
def test_a_heavy_pair_does_not_erase_the_others(rng, weight, n):
    truth = special_ortho_group.rvs(n, random_state=rng)
    for b in np.eye(n)[: n - 1], rng.normal(size=(n + 2, n)):
        weights = [weight, weight**0.5] + [1] * (len(b) - 2)
        assert_close(align_vectors(b @ truth.T, b, weights), truth, 1e-10)


def test_a_single_column_is_one_vector_even_with_weights():
    with pytest.raises(ValueError, match="weights must hold 1 numbers, one for each pair, not 3"):
        align_vectors([[0], [1], [0]], [[1], [0], [0]], [1, 1, 1])


@pytest.mark.parametrize("count", [5, 6, 7, 8])
def test_the_advice_for_flat_numbers_works(count):
    a = [k * k for k in range(count)]
    with pytest.raises(ValueError, match="flat sequence") as refusal:
        align_points(a, a)
    rows = eval(str(refusal.value).split("pass ")[1], {"a": a, "from_flat": from_flat})
    assert align_points(rows, rows)["rmsd"] < 1e-13


@pytest.mark.parametrize("kind", [np.array, np.ndarray.tolist])
def test_a_stack_is_told_to_come_one_at_a_time(kind):
    stack = kind(np.ones((3, 3, 3)))
    for function, count in (
        (svd, 1),
        (sqrtm, 1),
        (procrustes, 2),
        (align_points, 2),
        (align_vectors, 2),
    ):
        with pytest.raises(TypeError, match="one matrix at a time"):
            function(*[stack] * count)
