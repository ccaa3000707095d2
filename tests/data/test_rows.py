import copy
import itertools
from array import array
from collections import ChainMap, UserDict
from decimal import Decimal
from fractions import Fraction
from types import MappingProxyType

import numpy as np
import pandas as pd
import pytest

import polar3lite
from polar3lite import polar

A = [[100, -120, 3], [4, 127, 6], [-128, 8, 10]]
FUNCTIONS = ["polar", "nearest_orthogonal", "nearest_rotation", "nearest_quaternion", "explain"]


def with_entry(x):
    return [[1.0, 2.0, 3.0], [4.0, 5.0, x], [7.0, 8.0, 10.0]]


@pytest.mark.parametrize(
    "a",
    [
        tuple(map(tuple, A)),
        [array("b", row) for row in A],
        [array("f", row) for row in A],
        *[np.array(A, dtype) for dtype in (np.int8, np.float16, np.float32, np.longdouble, object)],
        np.asfortranarray(A),
        pd.DataFrame(A),
        pd.DataFrame(A, index=[2, 0, 1], columns=list("xyz")),
        [pd.Series(row, index=[2, 1, 0]) for row in A],
        list(np.array(A, np.float32)),
        [list(row) for row in np.array(A, np.int8)],
        [list(row) for row in np.array(A, np.float64)],
        [[Fraction(x) for x in row] for row in A],
        [[Decimal(x) for x in row] for row in A],
    ],
)
def test_every_form_gives_the_same_plain_floats(a):
    before = copy.deepcopy(a)
    q, h = polar(a)
    assert (q, h) == polar([[float(x) for x in row] for row in A])
    assert {type(x) for row in q + h for x in row} == {float}
    assert np.array_equal(a, before)


def test_integers_and_booleans_are_read_as_floats(lib):
    assert lib.polar(A) == lib.polar(np.array(A, float))
    assert lib.polar([[True, False], [False, True]]) == lib.polar(np.eye(2))


@pytest.mark.parametrize(
    ("a", "error", "message"),
    [
        (with_entry(np.nan), ValueError, r"a\[1\]\[2\] must be finite"),
        (with_entry(-np.inf), ValueError, r"a\[1\]\[2\] must be finite"),
        (with_entry(complex(1, np.inf)), ValueError, r"a\[1\]\[2\] must be finite"),
        ([[1.0, np.nan], [0.0, 1.0]], ValueError, r"a\[0\]\[1\] must be finite"),
        (with_entry("6"), TypeError, r"a\[1\]\[2\] must be a number, not str"),
        (with_entry(None), TypeError, r"a\[1\]\[2\] must be a number, not NoneType"),
        (with_entry([6.0]), TypeError, r"a\[1\]\[2\] must be a number, not list"),
        ([[1.0, 2.0, 3.0], [4.0, 5.0], [7.0, 8.0, 9.0]], ValueError, r"ragged rows: a\[1\]"),
        ([], ValueError, "a is empty"),
        ([[], []], ValueError, r"a\[0\] is empty"),
        ([1.0, 2.0, 3.0], ValueError, r"a\[0\] must be a sequence.*from_flat"),
        (["123", "456", "789"], TypeError, r"a\[0\] must be a sequence, not str"),
        ("abc", TypeError, "a must be a sequence, not str"),
        (None, TypeError, "a must be a sequence"),
    ],
)
def test_bad_input_says_what_and_where(lib, a, error, message):
    for function in FUNCTIONS:
        with pytest.raises(error, match=message):
            lib.call(function, a)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"side": "up"}, "side must be 'right' or 'left'"),
        ({"method": "magic"}, "unknown method 'magic'.*newton"),
        ({"tol": 1e-3}, "'auto' has no option 'tol'"),
        ({"method": "quaternion", "order": 2}, "no option 'order'"),
        ({"method": "pade", "scaling": "none"}, "no option 'scaling'"),
        ({"method": "newton", "scaling": "best"}, "unknown scaling"),
        ({"method": "newton", "tol": 0}, "tol must be positive"),
        ({"method": "newton", "max_iterations": 0}, "max_iterations must be a whole number"),
        ({"method": "pade", "order": 1.5}, "order must be a whole number"),
    ],
)
def test_a_bad_option_is_refused_by_name(lib, options, message):
    with pytest.raises(ValueError, match=message):
        lib.polar(A, **options)


@pytest.mark.parametrize(
    ("shape", "side"),
    [((257, 257), "right"), ((1, 257), "right"), ((257, 1), "left"), ((10**6, 10**6), "right")],
)
def test_input_beyond_the_size_limit_is_refused(shape, side):
    with pytest.raises(ValueError, match="size limit"):
        polar(np.broadcast_to(1.0, shape), side)


def test_a_long_matrix_within_the_limit_is_taken():
    assert polar([[2.0]] * 10000)[1] == ((pytest.approx(200),),)
    assert len(polar3lite.nearest_orthogonal([[1.0] * 300])[0]) == 300


def test_iterators_are_rows(script, runtime):
    source = f"""
        from polar3lite import nearest_rotation, polar
        a = {A}
        assert polar(zip(*a)) == polar([list(column) for column in zip(*a)])
        assert polar((x for x in row) for row in a) == polar(a)
        assert polar([map(float, row) for row in a]) == polar(a)
        assert nearest_rotation(zip(*a) for _ in range(2)) == (nearest_rotation(zip(*a)),) * 2
        print("done")
    """
    assert script(runtime, source) == "done\n"


def endless():
    loop = []
    loop.append(loop)
    return [
        itertools.repeat([1.0, 2.0]),
        [itertools.count()],
        loop,
        [[A] * 2000] * 2000,
        np.broadcast_to(1.0, (10**6, 10**6, 3, 3)),
    ]


@pytest.mark.parametrize("k", range(len(endless())))
def test_endless_input_is_refused(k):
    with pytest.raises(ValueError, match="size limit|dimensions"):
        polar(endless()[k])


@pytest.mark.parametrize("huge", [10**400, Fraction(-(10**400))])
def test_a_huge_number_says_where_it_stands(huge):
    with pytest.raises(OverflowError, match=r"a\[1\]\[2\] is too large"):
        polar(with_entry(huge))


@pytest.mark.parametrize("row", [{1.0, 2.0, 3.0}, dict.fromkeys([1.0, 2.0, 3.0]), b"abc"])
def test_a_collection_with_no_numbers_in_order_is_no_row(row):
    with pytest.raises(TypeError, match=r"a\[2\] must be a sequence"):
        polar([[1.0, 2.0, 3.0], [4.0, 5.0, 6.0], row])


@pytest.mark.parametrize("kind", [UserDict, MappingProxyType, ChainMap])
def test_a_mapping_of_any_class_is_no_row(kind):
    with pytest.raises(TypeError, match=r"a\[0\] must be a sequence"):
        polar([kind({0: 5.0, 1: 6.0})] * 2)


@pytest.mark.parametrize("width", [lambda k: 3, lambda k: 5000, lambda k: k + 1])
def test_an_endless_generator_is_refused_after_about_a_million_entries(width):
    lengths = []

    def rows():
        for k in itertools.count():
            lengths.append(width(k))
            yield [1.0] * lengths[-1]

    with pytest.raises(ValueError, match="size limit of 1000000"):
        polar(rows())
    assert sum(lengths) < 1.01e6
