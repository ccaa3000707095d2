"""The named methods."""

from contextlib import suppress

import numpy as np
import pytest
from oracle.iterates import METHODS as ITERATIVE
from oracle.matrices import families, normal, orthogonal, with_singular_values
from papers.matrices import GALLERY_5, hilbert

from polar3lite import ConvergenceError, SingularMatrixError, explain, polar
from tests.support.checks import assert_close, assert_polar

SCALINGS = "frobenius", "one_inf", "determinant", "optimal", "none"
VARIANTS = [
    *[{"method": method} for method in [*ITERATIVE, "cod", "svd"]],
    *[{"method": m, "scaling": s} for m in ("newton", "newton_gram") for s in SCALINGS[1:]],
    *[{"method": m, "order": p} for m in ("bjorck_bowie", "pade") for p in (1, 3, 8)],
]
every_variant = pytest.mark.parametrize(
    "options", VARIANTS, ids=lambda options: "-".join(map(str, options.values()))
)


@every_variant
def test_each_method_takes_any_shape_field_and_scale(lib, rng, options):
    large = 1e25 if lib.single else 1e200
    for m, n, dtype, scale in [
        (1, 1, complex, 1),
        (3, 3, float, large),
        (4, 4, complex, 1 / large),
        (5, 2, complex, large),
        (3, 6, float, 1 / large),
    ]:
        k = min(m, n)
        a = orthogonal(rng, m, dtype)[:, :k] * rng.uniform(1, 4, k) @ orthogonal(rng, n, dtype)[:k]
        a = lib.round(a * scale)
        report = lib.explain(a, **options)
        assert report["method"] == options["method"]
        assert_polar(a, report["q"], report["h"], lib.eps, 16 * max(m, n))


@every_variant
def test_a_true_decomposition_or_an_error_that_names_a_way_out(each_precision, rng, options):
    lib = each_precision
    spectra = [(1, 1, 1, lib.eps**p) for p in (0.25, 0.5, 0.75, 1, 2)]
    hard = [with_singular_values(rng, sigma) for sigma in spectra]
    for a in map(lib.round, [*hard, hilbert(7), GALLERY_5, np.ones((3, 3)), np.eye(3, 2, 1)]):
        try:
            outcome = lib.polar(a, **options)
        except (SingularMatrixError, ConvergenceError) as error:
            outcome = str(error)
        if isinstance(outcome, str):
            assert "method='svd'" in outcome
            assert options["method"] not in ("svd", "cod", "gander")
        else:
            assert_polar(a, *outcome, lib.eps**0.5, 1.1)


@pytest.mark.parametrize("method", ["newton", "newton_gram", "bjorck_bowie", "frobenius"])
def test_an_exactly_singular_matrix_is_refused(lib, method):
    with pytest.raises(SingularMatrixError):
        lib.polar(np.diag([1, 2, 0, 3]), method=method)


@pytest.mark.parametrize("method", [*ITERATIVE, "cod", "svd"])
def test_tol_and_max_iterations_stop_each_method(rng, method):
    a = with_singular_values(rng, [1, 3, 10, 30, 100])
    count = explain(a, method=method)["iterations"]
    assert polar(a, method=method, max_iterations=count) == polar(a, method=method)
    with pytest.raises(ConvergenceError, match="did not reach"):
        polar(a, method=method, max_iterations=count - 1)
    # It is loose enough to stop early, and then the result is refused.
    with pytest.raises(ConvergenceError, match="stopped at|accuracy"):
        polar(a, method=method, tol=1e9)


def test_no_method_is_an_alias(rng):
    a = with_singular_values(rng, [1, 3, 10, 30, 100])
    assert len({polar(a, **options)[0] for options in VARIANTS}) == len(VARIANTS) - 1  # order=1


@pytest.mark.parametrize("method", ["bjorck_bowie", "pade"])
def test_a_higher_order_takes_fewer_steps(rng, method):
    a = with_singular_values(rng, [1, 10, 100, 1000])
    counts = [explain(a, method=method, order=p)["iterations"] for p in (1, 2, 4, 16)]
    assert counts == sorted(set(counts), reverse=True)


def test_qdwh_needs_at_most_six_steps(rng):
    for condition in 1e1, 1e5, 1e10, 1e15:
        a = with_singular_values(rng, np.geomspace(1, condition, 6))
        assert explain(a, method="qdwh")["iterations"] <= 6


def test_quaternion_eig_is_backward_stable(each_precision, rng):
    lib = each_precision
    for draw in families(rng, lib.eps).values():
        for _ in range(5):
            a = lib.round(draw())
            assert_polar(a, *lib.polar(a, method="quaternion_eig"), lib.eps, 32)
    a = normal(rng, 3, 3)
    assert_close(lib.polar(a, method="quaternion_eig")[0], lib.polar(a)[0], 200 * lib.eps)


@pytest.mark.parametrize("method", ["quaternion", "quaternion_reference", "quaternion_eig"])
@pytest.mark.parametrize("a", [np.eye(2), np.eye(3) * 1j])
def test_the_quaternion_methods_need_a_real_3x3(method, a):
    with pytest.raises(ValueError, match="real 3x3.*auto"):
        polar(a, method=method)


def test_quaternion_eig_converges_where_its_last_turns_are_tiny(each_precision):
    a = [
        [-0.518370509147644, -0.40164247155189514, 0.7125034332275391],
        [0.4626017212867737, 0.09001476317644119, 0.6103618144989014],
        [-0.5810331702232361, -0.21596528589725494, -0.28884097933769226],
    ]
    assert_polar(a, *each_precision.polar(a, method="quaternion_eig"), each_precision.eps, 32)


@pytest.mark.parametrize("method", ITERATIVE)
def test_an_overflow_on_the_way_is_not_taken_for_bad_input(connect, rng, method):
    lib = connect("micropython")  # Its complex arithmetic overflows to NaN, and raises nothing.
    answered = []
    for exponent in 1, *range(100, 320, 20):
        a = normal(rng, 3, 3, complex) * [1, 10.0 ** (-exponent / 2), 10.0**-exponent]
        with suppress(SingularMatrixError):
            assert_polar(a, *lib.polar(a, method=method), lib.eps**0.5, (4, 4, 4))
            answered.append(exponent)
    # Each method must answer within its reach, and these must answer beyond it too.
    least = {"newton": 2, "frobenius": 2, "hybrid": 2, "gander": 12}.get(method, 1)
    assert answered[0] == 1
    assert len(answered) >= least


def test_gander_takes_any_rank(each_precision, rng):
    lib = each_precision
    for _ in range(120):
        m, n = rng.integers(2, 9, 2)
        rank, dtype = rng.integers(1, min(m, n)), rng.choice([float, complex])
        a = np.round(normal(rng, m, rank, dtype)) @ np.round(normal(rng, rank, n, dtype))
        assert_polar(a, *lib.polar(a, method="gander"), lib.eps, 16 * max(m, n))
    for power in np.linspace(0.5, 3, 26):
        a = lib.round(np.diag([1, -(lib.eps**power), 0]))
        assert_polar(a, *lib.polar(a, method="gander"), lib.eps, 48)


@pytest.mark.parametrize("method", ["svd", "cod", "gander"])
def test_a_method_for_any_rank_never_blames_the_rank(method):
    with pytest.raises(ConvergenceError, match="did not reach"):
        polar([[1, 2], [2, 4]], method=method, max_iterations=1)


def test_an_indefinite_h_is_refused():
    """Without scaling, rounding in XᴴX can change the sign of a tiny singular value."""
    rng, messages = np.random.default_rng(1), set()
    for _ in range(3000):
        a = np.outer(*rng.normal(size=(2, 2))) + 10 ** rng.uniform(-9, -7) * rng.normal(size=(2, 2))
        try:
            h = polar(a, method="newton_gram", scaling="none")[1]
        except (ConvergenceError, SingularMatrixError) as error:
            messages.add(str(error))
        else:
            assert np.linalg.eigvalsh(h)[0] >= -(np.finfo(float).eps ** 0.5) * np.linalg.norm(a)
    assert any("an H that is indefinite" in message for message in messages)


def test_svd_takes_over_where_cod_fails_its_check():
    a = [
        [
            -1.0066461395875843 - 0.36425878255530764j,
            2.943623503558213e-18 - 2.1426246633417515e-17j,
        ],
        [
            8.507880871913295e-18 - 4.9381343278970875e-17j,
            7.90615739828214e-18 - 1.6762279077777111e-19j,
        ],
    ]
    report = explain(a, method="cod")
    assert report["method"] == "svd"
    assert_polar(a, report["q"], report["h"], np.finfo(float).eps, 16)
