"""The public functions. Each reads its input once, and sends it where its shape belongs.

A real 3×3 is served by code that is already loaded. `__init__.pyi` has the types that users see.
"""

from . import _later as later
from ._input import read
from ._precision import HUGE, TINY
from ._quaternion.algebra import symmetric_product
from ._quaternion.factors import orthogonal, quaternion, rotation, stretch, turn

if False:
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
    a, norm2 = read(a)
    if not options and (side == "right" or side == "left"):
        if norm2 is not None and (method == "auto" or method == "quaternion"):
            q = orthogonal(a, norm2)
            if side == "right" and norm2 > TINY and norm2 < HUGE:
                return q, symmetric_product(q, a)
            return q, stretch(q, a, norm2, side)
        if method == "auto" and len(a) == 2 == len(a[0]) and type(a[0][0]) is float:
            return later._plane.polar(a, side)
    if type(a[0][0]) is list:
        return later._stack.polar(a, side, method, options)
    run = later._methods.decompose(a, norm2, side, method, options)
    return run.q, run.h


def nearest_orthogonal(a: "Any") -> "Nested":
    """Return the Q of `polar(a)` alone: the nearest matrix with orthonormal columns (or rows).

    A mirror stays a mirror. A stack gives a stack.

    >>> nearest_orthogonal([[2, 0, 0], [0, 3, 0], [0, 0, -1]])[2][2]
    -1.0
    """
    a, norm2 = read(a)
    if norm2 is not None:
        return orthogonal(a, norm2)
    if type(a[0][0]) is list:
        return later._stack.each(nearest_orthogonal, a)
    if len(a) == 2 == len(a[0]) and type(a[0][0]) is float:
        return later._plane.orthogonal(a)
    return later._auto.orthogonal(a)


def nearest_rotation(a: "Any") -> "Nested":
    """Return the nearest matrix with determinant +1 to a real square A, in the Frobenius norm.

    For det A < 0 that is neither Q nor −Q: it is Q reflected along A's weakest direction.
    A stack gives a stack. For a 4×4 pose, see `polar3lite.affine.nearest_rigid`.

    >>> nearest_rotation([[2, 0, 0], [0, 3, 0], [0, 0, -1]])[2][2]
    1.0
    """
    a, norm2 = read(a)
    if norm2 is not None:
        return rotation(a, norm2)
    if type(a[0][0]) is list:
        return later._stack.each(nearest_rotation, a)
    if len(a) != len(a[0]) or type(a[0][0]) is not float:
        raise ValueError("a rotation needs a real square matrix")
    return later._plane.rotation(a) if len(a) == 2 else later._auto.rotation(a)


def nearest_quaternion(a: "Any", *, scalar_first: bool = True) -> "Nested":
    """Return `nearest_rotation(a)` of a real 3×3 as a unit Hamilton quaternion (w, x, y, z).

    It acts on column vectors. w ≥ 0, and if w = 0 the first nonzero component is positive.
    With `scalar_first=False` the order is (x, y, z, w). A stack gives a stack.

    >>> [round(x, 4) for x in nearest_quaternion([[0, -2, 0], [3, 0, 0], [0, 0, 1]])]
    [0.7071, 0.0, 0.0, 0.7071]
    """
    a, norm2 = read(a)
    if norm2 is not None:
        found = quaternion(turn(a, norm2))
        return found if scalar_first else found[1:] + found[:1]
    if type(a[0][0]) is list:
        return later._stack.each(nearest_quaternion, a, scalar_first=scalar_first)
    raise ValueError("a must be a real 3x3 matrix")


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
    return later._report.explain(a, side, method, options)


def from_flat(values: "Any", order: str, shape: "Any" = None) -> "Matrix":
    """Return the rows of a matrix that is given as a flat sequence.

    `order` is "row" if the values run along the rows, as in C and NumPy, or "column", as in
    WebGL, three.js and Fortran. `shape` is (rows, columns). With none, the matrix is square.

    >>> from_flat([1, 2, 3, 4], "column")
    ((1.0, 3.0), (2.0, 4.0))
    """
    return later._flat.from_flat(values, order, shape)


def to_flat(m: "Any", order: str) -> "Nested":
    """Return the entries of a matrix as a flat tuple, in "row" or "column" order.

    >>> to_flat([[1, 3], [2, 4]], "column")
    (1.0, 2.0, 3.0, 4.0)
    """
    return later._flat.to_flat(m, order)
