"""Each iteration is the one that it names: its iterates are those of the papers' formulae."""

import shutil
import subprocess
import sys
from itertools import combinations, islice

import numpy as np
import pytest
from checks import assert_close
from judge import faults
from oracle.exact import distance, matrix
from oracle.iterates import METHODS, iterates
from oracle.matrices import normal, orthogonal, with_singular_values
from run import answer
from runtimes.commands import ROOT
from vectors import cases, entries

from polar3lite import explain
from polar3lite._solvers import newton, rational

EPS = np.finfo(float).eps
SCALINGS = "one_inf", "determinant", "optimal", "none"
VARIANTS = [
    *[(method, {}) for method in METHODS],
    *[(m, {"scaling": s}) for m in ("newton", "newton_gram") for s in SCALINGS],
    *[(m, {"order": p}) for m in ("bjorck_bowie", "pade") for p in (1, 2, 3, 4, 7)],
]


def steps(method, a, count, **options):
    """Return the library's first pairs of an iterate and its error."""
    start = getattr(newton, method, None) or getattr(rational, method)
    options = {"tol": 10 * EPS, **options} if method == "gander" else options
    return list(islice(start(a.tolist(), **options), count))


@pytest.mark.parametrize("dtype", [float, complex])
@pytest.mark.parametrize(("method", "options"), VARIANTS, ids=str)
def test_the_iterates_are_mpmaths(rng, method, options, dtype):
    a = orthogonal(rng, 4, dtype) * [4, 2, 0.7, 0.3] @ orthogonal(rng, 4, dtype)
    exact = list(islice(iterates(method, matrix(a), **options), 5))
    for (ours, _), theirs in zip(steps(method, a, 5, **options), exact):
        assert distance(ours, theirs) < 1e-12
    stages = explain(a, method=method, **options)["stages"]
    assert list(stages) == ["X1", "X2"]
    assert max(map(distance, stages.values(), exact)) < 1e-12
    assert {type(x) for rows in stages.values() for row in rows for x in row} == {dtype}


@pytest.mark.parametrize("least", [0.5, 3e-3, 3e-7, 3e-12])
@pytest.mark.parametrize(
    ("tol", "column"),
    [
        (EPS / 2, (0.1, 3)),
        (10 * EPS, (0.1, 3)),
        (16 * EPS, (1 / 16, 2**0.5)),
        (8192 * EPS, (1 / 8192, 32)),
        (16384 * EPS, (1e-5, 100)),
        (1, (1e-5, 100)),
    ],
)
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


def test_the_last_iterate_is_q(rng):
    a = normal(rng, 3, 3)
    report = explain(a, method="halley")
    assert_close(steps("halley", a, report["iterations"])[-1][0], report["q"], 0)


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
    ("newton", "yield x, one_norm(excess)", "yield x, one_norm(excess) ** 2"),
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
    ("rational", "        yield 3.0", "        yield 3.1"),
    ("rational", "8.0 - 4.0 * d", "8.0 - 3.0 * d"),
    ("rational", "max(_inverse_condition(x), TINY)", "max(0.9 * _inverse_condition(x), TINY)"),
    ("rational", "(a + b * low * low)", "(a + b * low)"),
    ("rational", "** 3, 1.0 - low)", "** 3, 0.0)"),
]


@pytest.mark.slow
@pytest.mark.parametrize(("module", "old", "new"), [("newton", "EPS", "EPS"), *FAULTS])
def test_a_planted_fault_is_noticed(tmp_path, module, old, new):
    """The tests above run on a copy of the library with one fault. The first copy has none."""
    shutil.copytree(ROOT / "polar3lite", tmp_path / "polar3lite")
    path = tmp_path / "polar3lite" / "_solvers" / f"{module}.py"
    assert old in path.read_text("utf-8")
    path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")
    folders = [tmp_path, *(ROOT / name for name in ("conformance", "tools", "tests/support"))]
    options = "-xqk", "not planted", "-o", f"pythonpath={' '.join(map(str, folders))}"
    done = subprocess.run([sys.executable, "-m", "pytest", *options, __file__], cwd=tmp_path)
    assert done.returncode == (pytest.ExitCode.OK if old == new else pytest.ExitCode.TESTS_FAILED)
