"""The containers of other libraries, which behave as arrays only in part."""

import numpy as np
import pint
import pyarrow
import pytest
import scipy.linalg
import scipy.sparse
from pyglm import glm

import polar3lite
from polar3lite import affine, applications, polar, reference

UNITS = pint.UnitRegistry()
READERS = [
    polar,
    polar3lite.nearest_rotation,
    polar3lite.nearest_quaternion,
    polar3lite.explain,
    polar3lite.reorthogonalize,
    lambda a: polar3lite.from_flat(a, "row"),
    lambda a: polar3lite.to_flat(a, "row"),
    lambda a: polar([a, a]),
    lambda a: applications.align_vectors(a, a),
    lambda a: applications.align_points(a, a),
    applications.svd,
    affine.trs,
]


@pytest.mark.parametrize("shape", [(9,), (2, 2), (3, 3), (4, 4), (2, 3, 3)])
@pytest.mark.parametrize("kind", [">f8", "f2", "metres"])
@pytest.mark.parametrize("as_rows", [False, True])
def test_a_foreign_array_is_read_or_gets_a_documented_error(shape, kind, as_rows):
    def wrapped(x):
        return x * UNITS.metre if kind == "metres" else memoryview(x.astype(kind))

    x = np.arange(np.prod(shape), dtype=float).reshape(shape)
    for read in READERS:
        a = [wrapped(row) for row in x] if as_rows and x.ndim > 1 else wrapped(x)
        try:
            found = read(a)
        except (TypeError, ValueError):
            continue
        assert found == read(x.copy())


def test_an_entry_with_a_unit_is_named():
    with pytest.raises(TypeError, match=r"a\[0\]\[0\] must be a number, not Quantity"):
        polar(np.eye(3) * UNITS.metre)


def test_a_quantity_with_no_unit_is_read():
    assert polar(UNITS.Quantity(2 * np.eye(3))) == polar(2 * np.eye(3))


@pytest.mark.parametrize("i", range(3))
def test_a_nan_in_a_stacks_iterator_is_named(i):
    rows = np.eye(3).tolist()
    rows[i] = iter([0.0, float("nan"), 0.0])
    with pytest.raises(ValueError, match=rf"a\[1\]\[{i}\]\[1\] must be finite"):
        polar([np.eye(3).tolist(), rows])


@pytest.mark.parametrize("function", [polar, applications.svd, affine.to_css])
@pytest.mark.parametrize("shape", [(10**9, 0), (0, 10**9), (10**15, 0)])
def test_a_huge_empty_array_is_refused_before_it_is_listed(function, shape):
    with pytest.raises(ValueError, match="is empty|size limit"):
        function(np.empty(shape))


def test_containers_with_no_order_of_rows_are_refused():
    a = np.array([[1.0, 2, 3], [4, 5, 6], [7, 8, 10]])
    table = pyarrow.table(dict(zip("xyz", a.T)))
    for m in table, glm.mat3(*a.T.ravel()), [dict.fromkeys(row) for row in a]:
        with pytest.raises(TypeError, match="lists, tuples or arrays"):
            reference.polar(m)
    assert reference.polar(a) == reference.polar(a.tolist())
    with pytest.raises(TypeError, match="not frozenset"):
        polar([frozenset(row) for row in a])
    for kind in scipy.sparse.csr_matrix, scipy.sparse.coo_array, scipy.sparse.dok_array:
        with pytest.raises(TypeError, match=r"\.toarray\(\)"):
            polar(kind(a))


def test_what_iterates_by_columns_is_read_as_it_describes_itself():
    rows = [[100, -120, 3], [4, 127, 6], [-128, 8, 10]]
    a = np.array(rows, float)
    table = pyarrow.table(dict(zip("xyz", a.T)))
    for m in table, glm.dmat3(*a.T.ravel()), glm.mat3(*a.T.ravel()), memoryview(a):
        assert polar(m) == polar(rows)
        assert polar([m, m])[0] == (polar(rows)[0],) * 2
    assert polar([glm.vec3(*row) for row in rows]) == polar(rows)
    pose = glm.translate(glm.vec3(5, 6, 7))
    assert (
        affine.trs(pose)["translation"]
        == affine.trs(glm.array(pose))[0]["translation"]
        == (5, 6, 7)
    )


def test_pyglms_matrix_is_repaired(rng):
    a = rng.permutation(np.eye(3)) + 0.1 * rng.standard_normal((3, 3))
    m = glm.dmat3(*a.T.ravel())
    polar3lite.reorthogonalize(m)
    assert np.array(m) == pytest.approx(scipy.linalg.polar(a)[0], abs=1e-14)
