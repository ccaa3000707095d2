import copy
from array import array

import mpmath
import numpy as np
import pandas as pd
import pytest
from oracle.errors import errors, residual, scaled_as
from oracle.matrices import families, normal, orthogonal

from polar3lite import reorthogonalize
from tests.support.checks import CONTRACT, assert_close

FLOAT32 = float(np.finfo(np.float32).eps)
IDENTITY = [1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0]


def assert_q_of(a, flat, eps):
    q, a = np.reshape(flat, (3, 3)).astype(float), scaled_as(a, a)
    product = -residual(0, q.T, a)
    found = np.array(errors(a, q, (product + product.T) / 2)) / eps
    assert np.all(found <= CONTRACT), (found, a.tolist())


@pytest.mark.parametrize("typecode", [None, "f"])
def test_every_size_of_drift_is_repaired_within_the_contract(lib, rng, typecode):
    for size in np.geomspace(1e-17, 10, 250):
        noise = rng.choice([normal(rng, 3, 3), np.ones((3, 3)), np.eye(3)]) * rng.choice([-1, 1])
        a = lib.round((np.eye(3) + size * noise) @ orthogonal(rng))
        if typecode:
            a = a.astype(np.float32).astype(float)
        flat, error = lib.reorthogonalized(a.ravel(), typecode)
        assert error is None
        assert_q_of(a, flat, FLOAT32 if typecode else lib.eps)


def test_any_finite_matrix_is_replaced_by_its_q(lib, rng):
    for draw in families(rng, lib.eps).values():
        for _ in range(5):
            a = lib.round(draw())
            assert_q_of(a, lib.reorthogonalized(a.ravel())[0], lib.eps)
    assert lib.reorthogonalized([0.0] * 9) == (IDENTITY, None)
    assert lib.reorthogonalized([float(lib.limits.max) * x for x in IDENTITY]) == (IDENTITY, None)


def test_column_major_gives_the_transpose(lib, rng):
    a = orthogonal(rng) + 1e-4 * normal(rng, 3, 3)
    by_rows, by_columns = (np.reshape(lib.reorthogonalized(x.ravel())[0], (3, 3)) for x in (a, a.T))
    assert_close(by_rows, by_columns.T, 8 * lib.eps)


@pytest.mark.parametrize("typecode", [None, "f"])
@pytest.mark.parametrize("bad", [np.nan, np.inf])
def test_a_bad_reading_changes_nothing(lib, typecode, bad):
    for k in range(9):
        m = IDENTITY[:k] + [bad] + IDENTITY[k + 1 :]
        after, error = lib.reorthogonalized(m, typecode)
        assert error == "ValueError"
        assert np.array_equal(after, m, equal_nan=True)


@pytest.mark.parametrize(
    ("m", "typecode", "error"),
    [
        (IDENTITY[:8], None, "ValueError"),
        (IDENTITY + [0.0], "f", "ValueError"),
        ([], None, "ValueError"),
        ([1, 0, 0, 0, 1, 0, 0, 0, 1], "i", "TypeError"),
        (IDENTITY[:8] + [None], None, "TypeError"),
        (IDENTITY[:8] + ["1"], None, "TypeError"),
        (IDENTITY[:8] + [1 + 0j], None, "TypeError"),
    ],
)
def test_a_wrong_length_or_type_changes_nothing(lib, m, typecode, error):
    assert lib.reorthogonalized(m, typecode) == (m, error)


def test_a_list_may_hold_integers(lib):
    for m in [2, 0, 0, 0, 1, 0, 0, 0, 1], [1.0, 0, 0, 0, 1, 0, 0, 0, 1]:
        after, _ = lib.reorthogonalized(m)
        assert after == IDENTITY
        assert {type(x) for x in after} == {float}


@pytest.mark.parametrize(
    ("store", "eps"),
    [
        (np.array, 2**-52),
        (lambda x: np.array(x, np.float32), FLOAT32),
        (lambda x: array("d", x), 2**-52),
        (lambda x: memoryview(array("d", x)), 2**-52),
        (lambda x: [x[0], *np.float32(x[1:])], 2**-52),
    ],
)
def test_arrays_and_views_are_repaired_in_their_own_precision(rng, store, eps):
    m = store((orthogonal(rng) + 1e-5 * normal(rng, 3, 3)).ravel().tolist())
    a = np.array(m, float).reshape(3, 3)
    reorthogonalize(m)
    assert_q_of(a, m, eps)


@pytest.mark.parametrize("m", [tuple(IDENTITY), np.eye(3, dtype=int).ravel(), None, "123456789"])
def test_storage_that_cannot_hold_q_is_refused(m):
    with pytest.raises(TypeError):
        reorthogonalize(m)


@pytest.mark.parametrize(
    "store",
    [
        np.ndarray.tolist,
        np.array,
        np.asfortranarray,
        lambda a: np.array(a).view(np.matrix),
        lambda a: tuple(a.tolist()),
        lambda a: [array("d", row) for row in a],
        lambda a: pd.DataFrame(a, index=[2, 0, 1], columns=list("xyz")),
        lambda a: pd.Series(a.ravel(), index=list("abcdefghi")),
        lambda a: pd.Series(a.ravel(), index=range(8, -1, -1)),
    ],
)
def test_rows_and_labelled_storage_are_repaired_in_place(rng, store):
    a = orthogonal(rng) + 1e-3 * normal(rng, 3, 3)
    m = store(a)
    reorthogonalize(m)
    assert_q_of(a, np.array(m), 2**-52)


def test_nested_lists_keep_their_rows(script, runtime):
    source = """
        from polar3lite import reorthogonalize
        m = [[0, -2, 0], [3, 0, 0], [0, 0, 1.5]]
        rows = m[:]
        reorthogonalize(m)
        print(rows)
    """
    assert script(runtime, source) == "[[0.0, -1.0, 0.0], [1.0, 0.0, 0.0], [0.0, 0.0, 1.0]]\n"


@pytest.mark.parametrize(
    "m",
    [
        [[2.0, 0, 0], [0, 2.0, 0], (0, 0, 2.0)],
        [[2.0, 0, 0], [0, 2.0, 0], array("i", [0, 0, 2])],
        [[2.0, 0, 0], [0, 2.0, 0], [0, 0, np.inf]],
        [[2.0, 0, 0], [0, 2.0, 0], [0, 0, 2j]],
        [[2.0, 0], [0, 2.0], [0, 0]],
        [[2.0, 1.0, 0]] * 3,
        2 * np.eye(3, dtype=int),
        2 * np.eye(4),
        np.full((3, 3, 3), 2.0),
        pd.DataFrame({"x": [2.0, 0, 0], "y": [0, 2.0, 0], "z": [0, 0, 2]}),
        dict.fromkeys(np.linspace(1, 2, 9).tolist()),
    ],
)
def test_what_is_refused_is_not_half_changed(m):
    before = copy.deepcopy(m)
    with pytest.raises((TypeError, ValueError)):
        reorthogonalize(m)
    assert repr(m) == repr(before)


def test_mpmaths_matrix_and_a_2d_memoryview_are_repaired(rng):
    a = rng.permutation(np.eye(3)) + 0.1 * normal(rng, 3, 3)
    for m in mpmath.matrix(a), memoryview(a.copy()):
        reorthogonalize(m)
        assert_q_of(a, m.tolist(), 2**-52)


@pytest.mark.parametrize("shape", [(9,), (3, 3)])
@pytest.mark.parametrize("view", [np.asarray, memoryview])
def test_read_only_storage_raises_type_error(shape, view):
    m = (2 * np.eye(3)).reshape(shape)
    m.flags.writeable = False
    with pytest.raises(TypeError):
        reorthogonalize(view(m))
