"""The accuracy contract for a real 3×3, on every runtime."""

import itertools

import numpy as np
import pytest
from benchmarks.climb import STARTS
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle.exact import Exact, distance
from oracle.matrices import families, with_singular_values
from papers.matrices import Q_5_2, matrix_5_2

from polar3lite import polar
from tests.support.checks import assert_close, assert_polar

EPS = np.finfo(float).eps
both_methods = pytest.mark.parametrize("method", ["quaternion", "quaternion_reference"])


@both_methods
def test_the_contract_holds_on_every_hard_family(lib, rng, method):
    for draw in families(rng, lib.eps).values():
        for side in ["right", "left"] * 10:
            a = lib.round(draw())
            assert_polar(a, *lib.polar(a, side, method=method), lib.eps, side=side)


@both_methods
def test_the_contract_holds_on_the_worst_matrices_known(lib, method):
    for a in map(lib.round, STARTS):
        assert_polar(a, *lib.polar(a, method=method), lib.eps)


@both_methods
def test_every_sign_pattern_up_to_negating_a_row(method):
    rows = [row for row in itertools.product([-1.0, 0.0, 1.0], repeat=3) if row >= (0, 0, 0)]
    for a in itertools.product(rows, repeat=3):
        assert_polar(a, *polar(a, method=method), EPS)


@both_methods
@settings(max_examples=400)
@given(st.lists(st.floats(-1e307, 1e307), min_size=9, max_size=9))
def test_the_contract_holds_on_any_floats(method, entries):
    a = np.reshape(entries, (3, 3))
    q, h = polar(a, method=method)
    if 0 < np.abs(a).max() < 1e-290:  # H underflows, so judge Q on a multiple of A.
        a = a * 2.0**600
        h = polar(a, method=method)[1]
    assert_polar(a, q, h, EPS)


@both_methods
def test_forward_error_follows_the_condition_number(each_precision, rng, method):
    lib = each_precision
    for draw in families(rng, lib.eps).values():
        for _ in range(4):
            a = lib.round(draw())
            exact = Exact(a)
            q, h = lib.polar(a, method=method)
            assert distance(h, exact.h) <= 8 * lib.eps * exact.norm
            # Below this, rounding decides the sign of det A.
            if exact.sigma[2] > 8 * lib.eps * exact.norm:
                assert distance(q, exact.q) <= 4 * exact.condition() * lib.eps


@both_methods
@pytest.mark.parametrize("y", [1, 1e-2, 1e-4, 1e-6, 1e-8])
def test_the_papers_matrix_with_a_known_q(method, y):
    assert_close(polar(matrix_5_2(y), method=method)[0], Q_5_2, 4 * EPS / y)


@both_methods
@pytest.mark.parametrize("sign", [1, -1])
def test_every_branch_is_reached(lib, rng, method, sign):
    spectra = {
        "main": (1, 0.5, 0.25),
        "newton": (1, 1, 0.999),
        "inverse_iteration": (1, 0.04, 0.01) if lib.single else (1, 1e-5, 1e-12),
        "subspace_iteration": (1, 1e-10, 1e-13),
        "zero": (0, 0, 0),
    }
    for branch, sigma in spectra.items():
        a = lib.round(sign * with_singular_values(rng, sigma))
        report = lib.explain(a, method=method)
        assert (report["method"], report["branch"]) == (method, branch)
        assert_polar(a, report["q"], report["h"], lib.eps)


@both_methods
def test_the_contract_holds_at_the_ends_of_the_range(lib, method):
    shape = np.array([[0, -2, 0], [3, 0, 0], [0, 0, -1]])
    for scale in float(lib.limits.smallest_subnormal), float(lib.limits.max) / 4:
        q, h = lib.polar(shape * scale, method=method)
        assert_close(q, np.sign(shape), 4 * lib.eps)
        assert_close(np.array(h) / scale, np.diag([3, 2, 1]), 16 * lib.eps)
    largest = float(lib.limits.max)
    assert_polar(np.eye(3) * largest, *lib.polar(np.eye(3) * largest, method=method), lib.eps)
    with pytest.raises(OverflowError):
        lib.polar(np.array([[1, 0, 0]] * 3) * largest, method=method)
