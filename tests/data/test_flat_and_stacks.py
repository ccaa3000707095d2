"""Flat sequences and stacks."""

import numpy as np
import pytest
import scipy.linalg

from polar3lite import SingularMatrixError, nearest_quaternion, polar
from tests.support.checks import assert_close


@pytest.mark.parametrize(("order", "numpy"), [("row", "C"), ("column", "F")])
def test_flat_numbers_are_laid_out_as_numpy_does(lib, order, numpy):
    for shape in (3, 3), (2, 3), (4, 1):
        values = np.arange(np.prod(shape))
        rows = lib.from_flat(values, order, shape)
        assert np.array_equal(rows, values.reshape(shape, order=numpy))
        assert lib.to_flat(rows, order) == tuple(values)
        assert {type(x) for x in lib.to_flat(values.reshape(shape), order)} == {float}
    assert np.shape(lib.from_flat(list(range(16)), order)) == (4, 4)


@pytest.mark.parametrize(
    ("args", "error", "message"),
    [
        (([1, 2, 3, 4], "C"), ValueError, "'row' or 'column'"),
        (([1, 2, 3], "row"), ValueError, "3 values .* shape"),
        (([1, 2, 3], "row", (2, 2)), ValueError, "4 values, not 3"),
        (([1, 2, 3], "row", (-1, -3)), ValueError, "above zero"),
        (([1, 2, 3], "row", (1.5, 2)), ValueError, "whole"),
        (([1, 2, np.nan, 4], "row"), ValueError, r"values\[2\] must be finite"),
        (([[1, 2], [3, 4]], "row"), TypeError, "rows already"),
    ],
)
def test_bad_flat_input_is_refused_with_its_cause(lib, args, error, message):
    with pytest.raises(error, match=message):
        lib.from_flat(*args)


@pytest.mark.parametrize("shape", [(1, 3, 3), (3, 3, 3), (2, 2, 2), (2, 1, 4, 2), (2, 3, 3, 3)])
@pytest.mark.parametrize("side", ["right", "left"])
def test_a_stack_is_shaped_as_scipys(lib, rng, shape, side):
    a = lib.round(rng.normal(size=shape))
    found = lib.polar(a, side)
    for ours, theirs in zip(found, scipy.linalg.polar(a, side)):
        assert_close(ours, theirs, 2000 * lib.eps)
    assert lib.nearest_orthogonal(a) == found[0]
    assert np.shape(polar(a, side, method="svd")[1]) == np.shape(found[1])


def test_a_stack_of_rotations_and_of_quaternions(lib, rng):
    a = rng.normal(size=(4, 3, 3))
    assert lib.nearest_rotation(a) == tuple(map(lib.nearest_rotation, a))
    last = [lib.nearest_quaternion(m, scalar_first=False) for m in a]
    assert lib.nearest_quaternion(a[None], scalar_first=False) == (tuple(last),)


def test_an_error_names_the_matrix_at_fault(lib):
    a = np.tile(np.eye(3), (2, 2, 1, 1))
    a[1, 0, 2, 2] = 0
    with pytest.raises(SingularMatrixError, match=r"^a\[1\]\[0\]: "):
        lib.polar(a, method="newton")
    a[1, 0, 2, 2] = np.nan
    with pytest.raises(ValueError, match=r"a\[1\]\[0\]\[2\]\[2\] must be finite"):
        lib.nearest_rotation(a)
    with pytest.raises(ValueError, match=r"ragged stack: a\[1\] "):
        lib.polar([np.eye(3).tolist(), np.eye(2).tolist()])
    with pytest.raises(TypeError, match="one matrix at a time"):
        lib.explain(a)


def test_an_empty_stack_gives_an_empty_result():
    assert polar(np.empty((0, 3, 3))) == ((), ())
    assert polar(np.empty((2, 0, 3, 3))) == (((), ()), ((), ()))
    assert nearest_quaternion(np.empty((0, 3, 3))) == ()


@pytest.mark.slow
def test_a_stack_may_hold_more_than_a_million_entries():
    assert len(nearest_quaternion(np.broadcast_to(np.eye(3) + 0.1, (120_000, 3, 3)))) == 120_000
    for a in np.broadcast_to(1.0, (2_222_223, 3, 3)), [[[1.0] * 3] * 3] * 2_222_223:
        with pytest.raises(ValueError, match="size limit of 20000000 entries"):
            polar(a)
