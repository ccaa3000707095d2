"""The public functions.

A real 3×3 is served by `_core`, which is already loaded. All else loads on first use, to save a
board's heap. `__init__.pyi` has the types that users see.
"""

from ._core import read_3x3
from ._core.drift import repair_flat, repair_rows
from ._core.factors import orthogonal, rotation_3x3, rotation_quaternion, stretch, symmetric_product
from ._core.precision import HUGE, TINY

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ._data.stack import Stack
    from ._solvers import dispatch
    from ._types import Any, Callable, Matrix, Nested, Workspace

_read_input: "Callable[[Any], Workspace | Stack] | None" = None


def _checked(a: "Any") -> "Workspace | Stack":
    """Return the checked rows of a matrix, or a stack. The first call also loads `dispatch`."""
    global _read_input, dispatch
    if not _read_input:  # An `import` in each call would take a quarter of the time of a 2×2.
        from ._data import read_input
        from ._solvers import dispatch

        _read_input = read_input
    return _read_input(a)


def polar(
    a: "Any", side: str = "right", *, method: str = "auto", **options: "Any"
) -> "tuple[Nested, Nested]":
    """Return (Q, H), the polar decomposition A = QH, as tuples of tuples.

    a        an m×n matrix as rows: real or complex, of any rank. A stack gives (Qs, Hs)
    side     "right", or "left" for A = HQ
    method   "auto", which always succeeds; "svd" or "cod", for any rank; an iteration: "newton",
             "frobenius", "hybrid", "newton_gram", "qdwh", "halley", "gander", "pade" or
             "bjorck_bowie"; or "quaternion", "quaternion_reference" or "quaternion_eig", for a 3×3
    options  `scaling`, `order`, `tol` and `max_iterations`, for the named methods that take them

    Q is m×n, with orthonormal columns if m ≥ n and orthonormal rows otherwise. It is I for A = 0.
    H is positive semidefinite and exactly Hermitian, n×n on the right and m×m on the left. For a
    real 3×3, "auto" is the method of Higham and Noferini (MIMS EPrint 2015.66), and then
    ‖A − QH‖ ≤ 8 eps ‖A‖ and ‖QᵀQ − I‖ ≤ 12 eps.

    Raises ValueError for a NaN, an infinity, ragged or empty rows, an unknown name or option, or
    input that exceeds a size limit; TypeError for an entry that is not a number; and OverflowError
    if an entry or H is too large for a float. A named method may also raise SingularMatrixError or
    ConvergenceError.

    >>> q, h = polar([[0, -2, 0], [3, 0, 0], [0, 0, 1]])
    >>> q
    ((0.0, -1.0, 0.0), (1.0, 0.0, 0.0), (0.0, 0.0, 1.0))
    >>> h
    ((3.0, 0.0, 0.0), (0.0, 2.0, 0.0), (0.0, 0.0, 1.0))
    """
    found = read_3x3(a)
    if found and not options and (method == "auto" or method == "quaternion"):
        a, norm2 = found
        q = orthogonal(a, norm2)
        if side == "right" and norm2 > TINY and norm2 < HUGE:  # The usual case saves a call.
            return q, symmetric_product(q, a)
        if side in ("right", "left"):
            return q, stretch(q, a, norm2, side)
    rows = _checked(a)
    dispatch.check_call(side, method, options)
    if not isinstance(rows, list):
        return rows.factors(polar, side, method, options)
    result = dispatch.solve(rows, side, method, **options)
    return result.q, result.h


def nearest_orthogonal(a: "Any") -> "Nested":
    """Return the Q of `polar(a)`: the nearest matrix with orthonormal columns (or rows).

    `a` is a matrix as rows, or a stack of matrices, which gives a stack. If det A < 0, Q is a
    reflection. Bad input raises ValueError, TypeError or OverflowError, as in `polar`.

    >>> nearest_orthogonal([[2, 0, 0], [0, 3, 0], [0, 0, -1]])[2][2]
    -1.0
    """
    if found := read_3x3(a):
        return orthogonal(*found)
    rows = _checked(a)
    if not isinstance(rows, list):
        return rows.each(nearest_orthogonal)
    return tuple(dispatch.solve(rows, None).q)


def nearest_rotation(a: "Any") -> "Nested":
    """Return the orthogonal matrix with determinant +1 that is nearest to A in the Frobenius norm.

    `a` is a real square matrix as rows, or a stack of them, which gives a stack. For det A < 0 the
    result is Q with a reflection along the direction that A stretches least. For a 4×4 pose, use
    `polar3lite.affine.nearest_rigid`.

    Raises ValueError if A is complex or not square, and the errors of `polar` for bad input.

    >>> nearest_rotation([[2, 0, 0], [0, 3, 0], [0, 0, -1]])[2][2]
    1.0
    """
    if found := read_3x3(a):
        return rotation_3x3(*found)
    rows = _checked(a)
    if not isinstance(rows, list):
        return rows.each(nearest_rotation)
    return tuple(dispatch.solve(rows, None, "rotation").q)


def nearest_quaternion(a: "Any", *, scalar_first: bool = True) -> "Nested":
    """Return `nearest_rotation(a)` as a unit Hamilton quaternion that acts on column vectors.

    a             a real 3×3 as rows, or a stack of them, which gives a stack
    scalar_first  True for the order (w, x, y, z), and False for (x, y, z, w)

    The first nonzero one of w, x, y and z is positive. Raises ValueError if A is not a real 3×3,
    and the errors of `polar` for bad input.

    >>> [round(x, 4) for x in nearest_quaternion([[0, -2, 0], [3, 0, 0], [0, 0, 1]])]
    [0.7071, 0.0, 0.0, 0.7071]
    """
    found = read_3x3(a)
    if not found:
        rows = _checked(a)
        if not isinstance(rows, list):
            return rows.each(nearest_quaternion, scalar_first=scalar_first)
        found = read_3x3(rows)
    if not found:
        raise ValueError("a must be a real 3x3 matrix")
    w, x, y, z = rotation_quaternion(*found)
    return (w, x, y, z) if scalar_first else (x, y, z, w)


def reorthogonalize(m: "Any") -> None:
    """Replace a real 3×3 by its nearest orthogonal matrix Q, in place, and return None.

    `m` is nine floats in a list or an `array`, in row-major or column-major order; or three lists
    of three; or a 3×3 array of NumPy or ulab.

    Raises ValueError for a NaN, an infinity or a wrong shape, and TypeError for storage that cannot
    hold Q, such as an integer or read-only array. m is then unchanged.

    >>> m = [0.0, -1.001, 0.0, 0.999, 0.0, 0.0, 0.0, 0.0, 1.0]
    >>> reorthogonalize(m)
    >>> m[:3]
    [0.0, -1.0, 0.0]
    """
    if not (repair_flat(m) or repair_rows(m)):
        from ._data import in_place

        in_place.reorthogonalize(m)


def explain(a: "Any", side: str = "right", *, method: str = "auto", **options: "Any") -> "Any":
    """Run `polar` on one matrix, and return a dict that says what ran and how accurate it was.

    The parameters and the errors are those of `polar`, but `a` must not be a stack. The keys are:

    q, h                 the factors
    method, branch       the method that ran, which is never "auto", and its branch
    iterations           the number of steps
    backward_error       ‖A − QH‖ / ‖A‖, in this interpreter's floats
    orthogonality_error  ‖QᴴQ − I‖, or ‖QQᴴ − I‖ for a wide A
    condition            the relative condition number of Q, which may be infinite
    stages               for "quaternion_reference": B, det_B, det_A, lambda1, branch and v. For an
                         iteration on a square A with eps < ‖A‖² < 1 / eps: the iterates X1 and X2

    >>> report = explain([[1, 0, 0], [0, 1e-12, 0], [0, 0, 0]])
    >>> report["method"], report["branch"]
    ('quaternion', 'subspace_iteration')
    """
    from ._solvers.explain import explain

    return explain(a, side, method, options)


def iterates(a: "Any", method: str, **options: "Any") -> "tuple[Matrix, ...]":
    """Return X₁, X₂, …, the iterates of one of the nine iterations. Each has the shape of A.

    `a`, `method` and `options` are those of `polar`, but `a` must not be a stack. The tuple ends
    where `polar` would stop, or at `max_iterations`, which is no error here. The last X is not
    checked. Unless eps < ‖A‖² < 1 / eps, the iterates are those of A / 2ᵉ, whose largest entry is
    from ½ to 1. For A = 0 there are none.

    Raises ValueError for another method, or if the iterates exceed 20 million entries; and the
    errors of `polar` for bad input, or for a matrix that the method cannot invert.

    >>> iterates([[4.0]], "newton", scaling="none", max_iterations=2)
    (((2.125,),), ((1.2977941176470589,),))
    """
    from ._solvers.explain import iterates

    return iterates(a, method, options)


def from_flat(values: "Any", order: str, shape: "Any" = None) -> "Matrix":
    """Return the rows, as tuples, of a matrix that is given as a flat sequence.

    values  the entries
    order   "row" if they are row-major, as in C and NumPy; or "column", as in WebGL and Fortran
    shape   (rows, columns). Without it, the matrix is square

    Raises ValueError for another order, or if the number of values does not fit the shape. A bad
    entry raises as in `polar`.

    >>> from_flat([1, 2, 3, 4], "column")
    ((1.0, 3.0), (2.0, 4.0))
    """
    from ._data import flat

    return flat.from_flat(values, order, shape)


def to_flat(m: "Any", order: str) -> "Nested":
    """Return the entries of the matrix `m`, which is given as rows, as a flat tuple.

    `order` is "row" or "column", and any other raises ValueError. A bad m raises as in `polar`.

    >>> to_flat([[1, 3], [2, 4]], "column")
    (1.0, 2.0, 3.0, 4.0)
    """
    from ._data import flat

    return flat.to_flat(m, order)
