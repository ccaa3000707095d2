import numpy as np
import pytest
import scipy.linalg
from oracle.errors import errors
from oracle.exact import Exact
from oracle.matrices import normal, with_singular_values

import polar3lite
from tests.support.checks import assert_close

SHAPES = [(3, 3), (2, 2), (1, 1), (4, 4), (5, 2), (2, 5), (1, 3), (3, 1)]


@pytest.mark.parametrize("side", ["right", "left"])
@pytest.mark.parametrize("dtype", [float, complex])
def test_shapes_and_meaning_are_scipys(lib, rng, side, dtype):
    for m, n in SHAPES:
        a = lib.round(normal(rng, m, n, dtype))
        limit = 64 * lib.eps * np.linalg.cond(a) * max(1, np.linalg.norm(a))
        q, h = scipy.linalg.polar(a, side)
        assert_close(lib.polar(a, side)[0], q, limit)
        assert_close(lib.polar(a, side)[1], h, limit)
        assert_close(lib.nearest_orthogonal(a), q, limit)


def test_zero_gives_the_identity(lib):
    for m, n in SHAPES:
        q, h = lib.polar(np.zeros((m, n)))
        assert np.array_equal(q, np.eye(m, n))
        assert np.array_equal(h, np.zeros((n, n)))


@pytest.mark.parametrize("side", ["right", "left"])
def test_explain_measures_what_polar_returns(lib, rng, side):
    for m, n in SHAPES:
        a = lib.round(normal(rng, m, n) * 1e20)
        report = lib.explain(a, side)
        assert (report["q"], report["h"]) == lib.polar(a, side)
        assert report["method"] != "auto"
        backward, orthogonality, _ = errors(a, report["q"], report["h"], side)
        assert report["backward_error"] == pytest.approx(backward, abs=2 * lib.eps)
        assert report["orthogonality_error"] == pytest.approx(orthogonality, abs=4 * lib.eps)
        condition = Exact(a).condition() / min(m, n) ** 0.5
        assert report["condition"] == pytest.approx(condition, rel=1e-3)


def test_explain_shows_the_error_of_a_loose_tolerance(rng):
    a = with_singular_values(rng, [1, 2, 3, 4])
    report = polar3lite.explain(a, method="bjorck_bowie", tol=1e-4)
    backward, orthogonality, _ = errors(a, report["q"], report["h"])
    assert orthogonality > 1e-13
    assert report["orthogonality_error"] == pytest.approx(orthogonality, rel=0.01)
    assert report["backward_error"] == pytest.approx(backward, rel=0.01)


def test_an_open_q_has_an_infinite_condition_number(lib):
    assert lib.explain(np.diag([1, 0, 0]))["condition"] == np.inf
    assert lib.explain(np.zeros((2, 4)))["condition"] == np.inf
