"""Each iteration is the one that it names: its iterates are those of the papers' formulae."""

from contextlib import nullcontext
from importlib import import_module
from itertools import combinations, islice, product
from pathlib import Path

import numpy as np
import pytest
from oracle.exact import distance, matrix
from oracle.iterates import METHODS, iterates
from oracle.matrices import normal, orthogonal, with_singular_values

import polar3lite
from conformance.judge import faults
from conformance.run import answer
from conformance.vectors import cases, entries
from polar3lite import SingularMatrixError, explain
from polar3lite._solvers import driver
from polar3lite._solvers.dispatch import family_of
from tests.support.checks import assert_close

EPS = np.finfo(float).eps
SCALINGS = "one_inf", "determinant", "optimal", "none"
VARIANTS = [
    *[(method, {}) for method in METHODS],
    ("halley", {"scaling": "none"}),
    *[(m, {"scaling": s}) for m in ("newton", "newton_gram") for s in SCALINGS],
    *[(m, {"order": p}) for m in ("bjorck_bowie", "pade") for p in (1, 2, 3, 4, 7)],
]


def steps(method, a, count, **options):
    """Return the library's first pairs of an iterate and its error."""
    found = []

    class Watched(driver.Run):
        def done(self, x, error):
            found.append((x, error))
            return super().done(x, 1e300) or len(found) == count

    run = Watched(len(a), options)
    getattr(family_of(method), method)(a.tolist(), run, **run.options)
    return found


@pytest.mark.parametrize("dtype", [float, complex])
@pytest.mark.parametrize(("method", "options"), VARIANTS, ids=str)
def test_the_iterates_are_mpmaths(rng, method, options, dtype):
    a = orthogonal(rng, 4, dtype) * [4, 2, 0.7, 0.3] @ orthogonal(rng, 4, dtype)
    ours, report = polar3lite.iterates(a, method, **options), explain(a, method=method, **options)
    exact = list(islice(iterates(method, matrix(a), **options), len(ours)))
    assert len(ours) == report["iterations"]
    assert max(map(distance, ours, exact)) < 1e-12
    stages = report["stages"]
    assert list(stages) == ["X1", "X2"]
    assert max(map(distance, stages.values(), exact)) < 1e-12
    assert {type(x) for rows in stages.values() for row in rows for x in row} == {dtype}


LEAST = 0.5, 3e-3, 3e-7, 3e-12
GANDER = [
    (EPS / 2, (0.1, 3)),
    (10 * EPS, (0.1, 3)),
    (16 * EPS, (1 / 16, 2**0.5)),
    (8192 * EPS, (1 / 8192, 32)),
    (16384 * EPS, (1e-5, 100)),
    (1, (1e-5, 100)),
]


@pytest.mark.parametrize("least", LEAST)
@pytest.mark.parametrize(("tol", "column"), GANDER)
def test_ganders_whole_schedule(tol, column, least):
    a = np.diag([1, -least])  # Its rounding errors are small relative to each entry.
    for (ours, _), theirs in zip(
        steps("gander", a, 16, tol=tol), iterates("gander", matrix(a), gander=column)
    ):
        np.testing.assert_allclose(ours, np.array(theirs.tolist(), float), rtol=1e-9)


@pytest.mark.parametrize("method", METHODS)
def test_the_errors_are_those_of_the_stopping_rules(rng, method):
    a = with_singular_values(rng, [1.1, 1, 0.9])
    (old, _), (x, error) = steps(method, a, 2)
    change = np.subtract(x, old)
    expected = {
        "hybrid": np.linalg.norm(np.transpose(old) @ old - np.eye(3), 1),
        "frobenius": np.linalg.norm(x) / 3**0.5 - 1,
        "qdwh": np.linalg.norm(change) ** 3,
    }.get(method, np.linalg.norm(change, 1) / np.linalg.norm(x, 1))
    assert error == pytest.approx(expected, rel=1e-4)


def test_qdwh_goes_on_while_its_lower_bound_is_small():
    assert steps("qdwh", np.diag([1, 1e-14]), 1)[0][1] > 0.99


def test_when_there_are_stages():
    assert list(explain(np.eye(2), method="newton")["stages"]) == ["X1"]
    for a in np.eye(3, 2), 1e100 * np.eye(2), np.zeros((2, 2)):
        assert "stages" not in explain(a, method="newton")
    for method in "auto", "svd", "cod":
        assert "stages" not in explain(np.ones((5, 5)), method=method)


@pytest.mark.parametrize("dtype", [float, complex])
@pytest.mark.parametrize("shape", [(5, 3), (2, 4), (3, 3)])
def test_the_iterates_have_the_shape_of_a(rng, shape, dtype):
    a = normal(rng, *shape, dtype)
    u, s, vh = np.linalg.svd(a, full_matrices=False)
    found = polar3lite.iterates(a, "halley", scaling="none")
    for x in found:
        s = s * (3 + s * s) / (1 + 3 * s * s)
        assert_close(x, u * s @ vh, 1e-13)
    assert_close(found[-1], polar3lite.polar(a, method="halley", scaling="none")[0], 1e-15)
    assert polar3lite.iterates(a, "halley", scaling="none", max_iterations=2) == found[:2]


def test_the_iterates_of_a_rescaled_matrix_and_of_zero():
    a = np.array([[0.75, 0.1], [0.2, -0.5]])
    assert polar3lite.iterates(a * 2.0**300, "qdwh") == polar3lite.iterates(a, "qdwh")
    assert polar3lite.iterates(0 * a, "qdwh") == ()


def test_what_iterates_refuses(monkeypatch):
    for method in "auto", "svd", "cod", "quaternion", "magic", None:
        with pytest.raises(ValueError, match="is not an iteration: choose from"):
            polar3lite.iterates(np.eye(3), method)
    with pytest.raises(ValueError, match="choose from none"):
        polar3lite.iterates(np.eye(3), "halley", scaling="optimal")
    with pytest.raises(TypeError, match="one matrix at a time"):
        polar3lite.iterates(np.ones((2, 2, 2)), "newton")
    with pytest.raises(SingularMatrixError):
        polar3lite.iterates([[1, 0], [0, 0]], "newton")
    monkeypatch.setattr("polar3lite._solvers.iterates.MAX_STACK_ENTRIES", 11)
    assert len(polar3lite.iterates([[1, 2], [3, 4]], "halley", max_iterations=2)) == 2
    with pytest.raises(ValueError, match="size limit of 11 entries"):
        polar3lite.iterates([[1, 2], [3, 4]], "halley")


def test_hybrid_switches_only_if_its_estimate_is_small_too():
    a = [[1.25, 0], [0, 1]]  # μ is 0.56, between 0.45 and 0.6.
    for x in polar3lite.iterates(a, "hybrid")[0], next(iterates("hybrid", matrix(a))).tolist():
        assert distance(x, 1.00623 * np.eye(2)) < 1e-5


@pytest.mark.parametrize("method", METHODS)
def test_the_stored_iterates_are_met(method):
    for case in cases("float64", f"iterates_{method}"):
        ours = answer(case["op"], case["cols"], entries(case), method)
        assert not faults(case, ours, "strict"), case["id"]


def expected(precision, method):
    return {c["id"].split("/")[2]: c for c in cases(precision, f"iterates_{method}")}


@pytest.mark.parametrize("precision", ["float64", "float32"])
def test_the_vectors_tell_the_methods_apart(precision):
    for first, second in combinations(METHODS, 2):
        ours, theirs = expected(precision, first), expected(precision, second)
        gaps = [
            np.linalg.norm(np.subtract(c["expected"][c["op"]], theirs[name]["expected"][c["op"]]))
            / c["tolerance"]["default"][c["op"]]
            for name, c in ours.items()
            if name in theirs
        ]
        # These two differ only in their rounding errors, until Newton's scaling stops.
        assert max(gaps) > 10 or (first, second, precision) == ("newton", "frobenius", "float32")


@pytest.mark.parametrize("method", ["newton", "newton_gram", "hybrid", "gander"])
def test_no_vector_is_near_a_switch_or_depends_on_an_estimate(method):
    for case in cases("float64", f"iterates_{method}"):
        a = np.reshape(entries(case), (case["rows"], -1))
        x = np.array(next(iterates(method, matrix(a))).tolist(), float)
        if method == "hybrid":  # Between βθ and θ, the estimate decides.
            for y in a, x:
                assert not 0.42 < np.linalg.norm(y.T @ y - np.eye(len(a)), 1) < 0.64
        elif method == "gander":  # The second f depends on whether σₙ/σ₁ is below 0.1.
            ratios = [1 / np.linalg.cond(a, norm) for norm in (1, 2, "fro")]
            assert min(ratios) > 0.12 or max(ratios) < 0.08
        else:
            assert not 0.007 < np.linalg.norm(x - a, 1) < 0.015


FAULTS = [
    ("rational", "_gander_step(x, 3.0)", "_gander_step(x, 2.7)"),
    ("rational", "(2 * k - 1) / (2 * k)", "(2 * k - 1) / (2 * k + 1)"),
    ("rational", "gain, last = 0.1, 3.0", "gain, last = 0.3, 3.0"),
    ("newton", "theta, beta = 0.6", "theta, beta = 0.2"),
    ("newton", "0.6, 0.75", "0.95, 0.75"),
    ("newton", "0.6, 0.75", "0.6, 0.4"),
    ("newton", '_newton_step(x, "one_inf")', '_newton_step(x, "frobenius")'),
    ("newton", "done(x, one_norm(excess))", "done(x, one_norm(excess) ** 2)"),
    ("newton", "_STOP_SCALING = 0.01", "_STOP_SCALING = 0.1"),
    ("newton", "_STOP_SCALING = 0.01", "_STOP_SCALING = 0.001"),
    ("newton", "sqrt(infinity_norm(y))", "sqrt(one_norm(y))"),
    ("newton", "pivots))) / len(x))", "pivots))) / (len(x) + 1))"),
    ("newton", "singular_system(x)[0][0]", "singular_system(x)[0][1]"),
    ("newton", "sqrt(_gamma(y, inverse, pivots, scaling))", "_gamma(y, inverse, pivots, scaling)"),
    ("newton", 'pivots, "frobenius")', 'pivots, "one_inf")'),
    ("newton", "change / one_norm(x)", "change"),
    ("rational", "sqrt(one_norm(gram(a)))", "frobenius_norm(a)"),
    ("rational", "sqrt(len(a)) / infinity_norm(a)", "sqrt(len(a)) / one_norm(a)"),
    ("rational", "order: int = 2", "order: int = 3"),
    ("rational", "range(order, 1, -1)", "range(2, order + 1)"),
    ("rational", "0.00001, 100.0", "0.0001, 100.0"),
    ("rational", "0.00001, 100.0", "0.00001, 10.0"),
    ("rational", "sqrt(8.0 * gain)", "sqrt(4.0 * gain)"),
    ("rational", "log(gain)) + 1", "log(gain)) + 2"),
    ("rational", "10000.0 * EPS", "1000.0 * EPS"),
    ("rational", "else 3.0", "else 3.1"),
    ("rational", "8.0 - 4.0 * d", "8.0 - 3.0 * d"),
    ("rational", "max(_inverse_condition(x), TINY)", "max(0.9 * _inverse_condition(x), TINY)"),
    ("rational", "(a + b * low * low)", "(a + b * low)"),
    ("rational", "** 3, 1.0 - low)", "** 3, 0.0)"),
]


def run_the_tests_above():
    rng = np.random.default_rng(1)
    for method in METHODS:
        test_the_stored_iterates_are_met(method)
        test_the_errors_are_those_of_the_stopping_rules(rng, method)
    test_qdwh_goes_on_while_its_lower_bound_is_small()
    test_hybrid_switches_only_if_its_estimate_is_small_too()
    for (tol, column), least in product(GANDER, LEAST):
        test_ganders_whole_schedule(tol, column, least)
    for method, options in VARIANTS:
        test_the_iterates_are_mpmaths(rng, method, options, float)


@pytest.mark.slow
@pytest.mark.parametrize(("module", "old", "new"), [("newton", "EPS", "EPS"), *FAULTS])
def test_a_planted_fault_is_noticed(module, old, new):
    """The tests above run on the library with one fault. The first run has none."""
    module = import_module(f"polar3lite._solvers.{module}")
    source = Path(module.__file__).read_text("utf-8")
    assert old in source
    exec(source.replace(old, new), vars(module))
    try:
        with nullcontext() if old == new else pytest.raises((AssertionError, ArithmeticError)):
            run_the_tests_above()
    finally:
        exec(source, vars(module))
