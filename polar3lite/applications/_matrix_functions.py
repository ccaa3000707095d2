"""Functions of a matrix that follow from its polar decomposition."""

from math import ldexp, sqrt

from .._api import polar
from .._core import read_3x3
from .._core.factors import eigensystem, orthogonal, symmetric_product
from .._core.precision import EPS, HUGE, TINY, clamped, scaled
from .._data import check_order
from .._data.rows import read_matrix
from .._dense.algebra import (
    adjoint,
    balanced,
    combine,
    frobenius_norm,
    frozen,
    frozen_unitary,
    gram,
    hermitian_part,
    is_real,
    multiply,
    real,
    skew_norm,
)
from .._dense.jacobi import singular_system
from ._input import declared_precision

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Any, FloatRows, Matrix, Rows

_ADVICE = "; nearest_psd(a) gives the nearest matrix that has a root"


def sqrtm(a: "Any") -> "Matrix":
    """Return the semidefinite square root of `a`, a Hermitian positive semidefinite matrix.

    It is the factor H of R, where A = RᴴR (Higham, 1986). Raises ValueError if A is not square,
    Hermitian and semidefinite to within rounding, and the errors of `polar` for bad input. For an
    array of `float32` or `float16`, that means the rounding of its own type.

    >>> [[round(x, 12) for x in row] for row in sqrtm([[5, 4], [4, 5]])]
    [[2.0, 1.0], [1.0, 2.0]]
    """
    from .._dense.factorizations import cholesky

    a, (eps, least) = _read_square(a), declared_precision(a)
    x, e = balanced(a)
    if 2.0 * skew_norm(x) > sqrt(eps) * frobenius_norm(x):
        raise ValueError("a must be symmetric (Hermitian)" + _ADVICE)
    # A small A is scaled up. A large one is not scaled down, which would lose its small entries,
    # since no product in Cholesky's method exceeds the diagonal.
    half = min(e, 0) // 2
    a = scaled(a, -2 * half)
    r, rest = cholesky(combine(1.0, a, 0.5, combine(1.0, adjoint(a), -1.0, a)))
    if rest <= 64 * len(a) * EPS * max([real(row[k]) for k, row in enumerate(a)]):
        return scaled(frozen(polar(r)[1], is_real(a)), half)
    # Rounding to a narrower type turns zero eigenvalues into negative ones of a few of its eps.
    # Subnormal entries have fewer digits, so their error is the spacing of the type near zero.
    underflow = len(a) * ldexp(0.5, least - 2 * half)
    if eps > EPS or underflow > EPS * frobenius_norm(a):
        nearest = nearest_psd(a)
        distance = frobenius_norm(combine(1.0, nearest, -1.0, hermitian_part(a)))
        if distance <= 16 * eps * frobenius_norm(a) + underflow:
            return scaled(sqrtm(nearest), half)
    raise ValueError("a must be positive definite, or semidefinite to within rounding" + _ADVICE)


def nearest_psd(a: "Any") -> "Matrix":
    """Return the positive semidefinite matrix that is nearest to `a` in the Frobenius norm.

    It is (B + H) / 2, where B is the Hermitian part of A, and B = QH. Raises ValueError if A is not
    square, and the errors of `polar` for bad input.

    >>> [[round(x, 12) for x in row] for row in nearest_psd([[0, 2], [2, 0]])]
    [[1.0, 1.0], [1.0, 1.0]]
    """
    from .._dense.factorizations import cholesky

    a, e = balanced(_read_square(a))
    b = hermitian_part(a)
    nearest = combine(0.5, b, 0.5, polar(b)[1])
    # The rounding errors have the size of B, so they can make a small result indefinite.
    r, rest = cholesky(nearest)
    if rest > len(a) * EPS * frobenius_norm(nearest):
        nearest = hermitian_part(gram(r))
    return scaled(frozen(nearest, is_real(a)), e)


def svd(a: "Any") -> "tuple[Matrix, tuple[float, ...], Matrix]":
    """Return the reduced SVD (u, s, vh) of the m×n matrix `a`, so that A = u diag(s) vh.

    With k = min(m, n), u is m×k, vh is k×n, and s holds the k singular values, largest first. A
    square u or vh may be a reflection. They come from A = QH and H = V diag(s) Vᴴ, with u = QV.
    Bad input raises ValueError, TypeError or OverflowError, as in `polar`.

    >>> [round(x, 12) for x in svd([[0, 2, 0], [3, 0, 0]])[1]]
    [3.0, 2.0]
    """
    if not (found := read_3x3(a)):
        found = read_3x3(a := read_matrix(a))
    if found and TINY < found[1] < HUGE:
        return _svd_3x3(*found)
    a, e = balanced(read_matrix(a))
    wide = len(a) < len(a[0])
    q, h = polar(adjoint(a) if wide else a)
    s, v, _ = singular_system(h)
    u = multiply(q, v)
    if wide:
        u, v = v, u
    return frozen_unitary(u, is_real(a)), scaled([s], e)[0], frozen_unitary(adjoint(v), is_real(a))


def _svd_3x3(a: "FloatRows", norm2: float) -> "tuple[Matrix, tuple[float, ...], Matrix]":
    q = orthogonal(a, norm2)
    (s3, v3), (s2, v2), (s1, v1) = eigensystem(symmetric_product(q, a))
    (x1, y1, z1), (x2, y2, z2), (x3, y3, z3) = v1, v2, v3
    u = [
        (x * x1 + y * y1 + z * z1, x * x2 + y * y2 + z * z2, x * x3 + y * y3 + z * z3)
        for x, y, z in q
    ]
    # Rounding can take a zero eigenvalue of H below zero.
    return clamped(u), (s1, max(0.0, s2), max(0.0, s3)), clamped((v1, v2, v3))


def _read_square(a: "Any") -> "Rows":
    rows = read_matrix(a)
    if len(rows) != len(rows[0]):
        raise ValueError("a must be square, not %dx%d" % (len(rows), len(rows[0])))
    check_order(len(rows))
    return rows
