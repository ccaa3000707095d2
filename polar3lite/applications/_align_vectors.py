"""Fit one set of vectors to another."""

from .._api import nearest_orthogonal, nearest_rotation, polar
from .._core import ConvergenceError, SingularMatrixError
from .._data.numbers import is_absent
from .._data.rows import read_matrix
from .._data.sequences import entry_count, is_sequence
from .._dense.algebra import balanced, frozen, identity, is_real, length, transpose
from .._dense.jacobi import singular_system
from ._input import as_list, as_rows, read_pair, read_weights, weighted
from ._points_3d import times_weights
from ._wahba import (
    best_rotation,
    correlation,
    levelled,
    plain_correlation,
    rotation_through,
    rounding,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Any, Matrix, Rows

_INFINITY = float("inf")
# AᴴB is *graded* if the lengths of the columns scale its smallest entry by less than this, relative
# to its largest. The default method would then lose three digits or more in the short columns.
_GRADED = 1e-3


def procrustes(a: "Any", b: "Any", *, rotation: bool = False) -> "Matrix":
    """Return the orthogonal (or unitary) n×n R that minimizes ‖AR − B‖.

    a, b      m×n matrices as rows, in the order of `scipy.linalg.orthogonal_procrustes`
    rotation  if True, R is the best with determinant +1, and A and B must be real

    If the rows do not span the whole space, R is not unique. It is then a rotation, and it is I for
    B = A. Raises ValueError for different shapes, and the errors of `polar` for bad input.

    >>> procrustes([[2, 0], [0, 1], [1, 1]], [[0, 2], [-1, 0], [-1, 1]])
    ((0.0, 1.0), (-1.0, 0.0))
    """
    a, b = read_pair(a, b, rotation)
    if a == b:  # Rounding errors in AᴴB must not spoil this answer.
        return frozen(identity(len(a[0])), is_real(a) and is_real(b))
    a, b = balanced(a)[0], balanced(b)[0]
    p, q = [[length(column) or 1.0 for column in transpose(x)] for x in (a, b)]
    is_graded = min(p) / max(p) * min(q) / max(q) < _GRADED
    if rotation and not is_graded:
        return best_rotation(a, b)
    c, noise = correlation(a, b), rounding(len(a))
    # The rounding error of each entry of AᴴB is in proportion to the lengths of its two columns.
    cosines = [[x / p[i] / q[j] for j, x in enumerate(row)] for i, row in enumerate(c)]
    is_regular = singular_system(cosines)[0][-1] > noise
    if is_regular and is_graded and (r := _graded_factor(c, rotation)):
        return r
    # If AᴴB is singular, R is not unique, and rounding errors must not choose it.
    if rotation or (not is_regular and is_real(a) and is_real(b)):
        return best_rotation(a, b)
    return nearest_orthogonal(c if is_regular else levelled(a, b))


def _graded_factor(c: "Rows", rotation: bool) -> "Matrix | None":
    """Return Q by Newton's iteration, which keeps the digits of small rows and columns.

    Return None if a rotation is wanted and Q is none, or if the small entries are beyond the range
    of the iteration. The default method still gives an R that is optimal to within rounding.
    """
    from .._dense.elimination import determinant_is_positive

    try:
        r = polar(c, method="newton")[0]
    except (SingularMatrixError, ConvergenceError):
        return None
    return r if not rotation or determinant_is_positive(r) else None


def align_vectors(a: "Any", b: "Any", weights: "Any" = None) -> "Matrix":
    """Return the rotation R that minimizes Σ wᵢ‖aᵢ − Rbᵢ‖², which is Wahba's problem.

    a, b     the vectors as rows, in the order of SciPy's `Rotation.align_vectors`. A flat sequence
             is one vector, and so is a single column
    weights  one for each pair: not negative, and not all zero. In 2D and 3D one may be infinite.
             That pair is then aligned exactly, and the others determine the rotation about it

    For collinear vectors R is not unique, and the smallest rotation is returned. Raises ValueError
    for bad weights or different shapes, and the errors of `polar` for bad input.

    >>> align_vectors([0, 1, 0], [2, 0, 0])
    ((0.0, -1.0, 0.0), (1.0, 0.0, 0.0), (0.0, 0.0, 1.0))
    """
    w = [] if is_absent(weights) else as_list(weights)
    a, b = _as_vectors(a, "a"), _as_vectors(b, "b")
    if c := plain_correlation(times_weights(a, w) if w else a, b):
        return nearest_rotation(c)
    a, b = read_pair(a, b)
    if not w:
        return best_rotation(a, b)
    exact = [k for k, x in enumerate(w) if not is_sequence(x) and x == _INFINITY]
    if len(exact) > 1:
        raise ValueError("only one weight may be infinite, but weights[%d] is too" % exact[1])
    if not exact or len(a[0]) not in (2, 3):
        w = read_weights(w, len(a))
        return best_rotation(weighted(a, w), weighted(b, w))
    (k,) = exact
    w = read_weights(w[:k] + [0.0] + w[k + 1 :], len(a), all_zero=True)
    if not (any(a[k]) and any(b[k])):
        raise ValueError("weights[%d] is infinite, so a[%d] and b[%d] must not be zero" % (k, k, k))
    if len(a[0]) == 2 or not any(w):
        return best_rotation([a[k]], [b[k]])
    return rotation_through(a[k], b[k], weighted(a, w), weighted(b, w))


def _as_vectors(a: "Any", name: str) -> "list[Any]":
    """Return a list of unchecked rows. A single column is one row."""
    rows = as_rows(a, name)
    return transpose(read_matrix(rows, name)) if entry_count(rows[0]) == 1 else rows
