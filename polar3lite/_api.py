"""The public functions.

A real 3×3 is served by `_core`, which is already loaded. All else loads on first use, to save a
board's heap. `__init__.pyi` has the types that users see.
"""

from ._core.algebra import symmetric_product
from ._core.drift import repair_flat, repair_rows
from ._core.factors import orthogonal, rotation, rotation_quaternion, stretch
from ._core.precision import HUGE, TINY
from ._core.rows import read_3x3

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ._types import Any, Matrix, Nested


def polar(
    a: "Any", side: str = "right", *, method: str = "auto", **options: "Any"
) -> "tuple[Nested, Nested]":
    """Return (Q, H), the polar decomposition A = QH, or A = HQ if `side` is "left".

    A is m×n, real or complex, of any rank, given as rows. Q is m×n, with orthonormal columns
    if m ≥ n and orthonormal rows otherwise. H is positive semidefinite and exactly Hermitian,
    n×n on the right and m×m on the left. Both are tuples of tuples. A zero matrix gives Q = I.
    A stack of matrices gives (Qs, Hs), each nested as the stack is.

    `method="auto"` always succeeds. For a real 3×3 it is the quaternion method of Higham and
    Noferini (MIMS EPrint 2015.66), with ‖A − QH‖ ≤ 8 eps ‖A‖ and ‖QᵀQ − I‖ ≤ 12 eps. For the
    named methods and their options (`scaling`, `order`, `tol`, `max_iterations`), see
    docs/methods.md. One that cannot do the job raises SingularMatrixError or ConvergenceError.

    Raises ValueError for a NaN, an infinity, ragged or empty rows, an unknown name or option,
    or a matrix past the size limit; TypeError for text or None; and OverflowError if an entry
    or H is too large for floats.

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

    from ._solvers import routes

    return routes.polar(a, side, method, options, polar)


def nearest_orthogonal(a: "Any") -> "Nested":
    """Return the Q of `polar(a)` alone: the nearest matrix with orthonormal columns (or rows).

    A mirror stays a mirror. A stack gives a stack.

    >>> nearest_orthogonal([[2, 0, 0], [0, 3, 0], [0, 0, -1]])[2][2]
    -1.0
    """
    if found := read_3x3(a):
        return orthogonal(*found)

    from ._solvers import routes

    return routes.nearest_orthogonal(a, nearest_orthogonal)


def nearest_rotation(a: "Any") -> "Nested":
    """Return the nearest matrix with determinant +1 to a real square A, in the Frobenius norm.

    For det A < 0 that is neither Q nor −Q: it is Q reflected along A's weakest direction.
    A stack gives a stack. For a 4×4 pose, see `polar3lite.affine.nearest_rigid`.

    >>> nearest_rotation([[2, 0, 0], [0, 3, 0], [0, 0, -1]])[2][2]
    1.0
    """
    if found := read_3x3(a):
        return rotation(*found)

    from ._solvers import routes

    return routes.nearest_rotation(a, nearest_rotation)


def nearest_quaternion(a: "Any", *, scalar_first: bool = True) -> "Nested":
    """Return `nearest_rotation(a)` of a real 3×3 as a unit Hamilton quaternion (w, x, y, z).

    It acts on column vectors. w ≥ 0, and if w = 0 the first nonzero component is positive.
    With `scalar_first=False` the order is (x, y, z, w). A stack gives a stack.

    >>> [round(x, 4) for x in nearest_quaternion([[0, -2, 0], [3, 0, 0], [0, 0, 1]])]
    [0.7071, 0.0, 0.0, 0.7071]
    """
    if found := read_3x3(a):
        w, x, y, z = rotation_quaternion(*found)
        return (w, x, y, z) if scalar_first else (x, y, z, w)

    from ._solvers import routes

    return routes.nearest_quaternion(a, scalar_first, nearest_quaternion)


def reorthogonalize(m: "Any") -> None:
    """Replace a real 3×3 m by its nearest orthogonal matrix Q, in place.

    m is nine floats in a list or an `array`, row- or column-major alike; or three lists of
    three; or a 3×3 array of NumPy or ulab.

    A NaN, an infinity or a wrong shape raises ValueError, and storage that cannot hold Q, such
    as an integer array, TypeError. m is then as it was.

    >>> m = [0.0, -1.001, 0.0, 0.999, 0.0, 0.0, 0.0, 0.0, 1.0]
    >>> reorthogonalize(m)
    >>> m[:3]
    [0.0, -1.0, 0.0]
    """
    if not (repair_flat(m) or repair_rows(m)):
        from ._data import storage

        storage.repair(m, nearest_orthogonal)


def explain(a: "Any", side: str = "right", *, method: str = "auto", **options: "Any") -> "Any":
    """Run `polar` on one matrix, and return a dict of what ran and how well.

    q, h                 the factors
    method, branch       the method that ran, never "auto", and the way it took
    iterations           the steps that it took
    backward_error       ‖A − QH‖ / ‖A‖, in this interpreter's floats
    orthogonality_error  ‖QᴴQ − I‖, or ‖QQᴴ − I‖ for a wide A
    condition            the relative condition number of Q; infinite if its divisor is zero
    stages               for "quaternion_reference" only: B, det_B, det_A, lambda1, branch, v

    >>> report = explain([[1, 0, 0], [0, 1e-12, 0], [0, 0, 0]])
    >>> report["method"], report["branch"]
    ('quaternion', 'subspace_iteration')
    """
    from ._solvers.explain import report

    return report(a, side, method, options)


def from_flat(values: "Any", order: str, shape: "Any" = None) -> "Matrix":
    """Return the rows of a matrix that is given as a flat sequence.

    `order` is "row" if the values run along the rows, as in C and NumPy, or "column", as in
    WebGL, three.js and Fortran. `shape` is (rows, columns). With none, the matrix is square.

    >>> from_flat([1, 2, 3, 4], "column")
    ((1.0, 3.0), (2.0, 4.0))
    """
    from ._data import flat

    return flat.from_flat(values, order, shape)


def to_flat(m: "Any", order: str) -> "Nested":
    """Return the entries of a matrix as a flat tuple, in "row" or "column" order.

    >>> to_flat([[1, 3], [2, 4]], "column")
    (1.0, 2.0, 3.0, 4.0)
    """
    from ._data import flat

    return flat.to_flat(m, order)
