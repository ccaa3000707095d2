"""The whole way from A to Q and H, for any method of `newton.py` or `rational.py`.

1. Scale A by a power of two, if its squares would overflow or underflow.   `through_square`
2. If A is not square, make it square by QR.                                `through_square`
3. Take steps until the method's error is at most `tol`.                    `_converge`
4. Check the result. Without this, a singular A gives a wrong Q in silence. `_verify`
5. Form H from Q and A.                                                     `hermitian_factor`

An iteration is a generator. From a square A it yields X₁, X₂, …, each with its error.
"""

from math import isfinite

from .._core import ConvergenceError, SingularMatrixError
from .._core.precision import EPS, ROOT_EPS, in_scale
from .._dense.algebra import (
    add_identity,
    adjoint,
    balanced,
    combine,
    frobenius_norm,
    frozen,
    frozen_unitary,
    hermitian_part,
    identity,
    is_real,
    multiply,
    skew_norm,
)
from .result import Result

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Any, Callable, Matrix, Rows, Steps

    Solver = Callable[[Rows, "str | None"], Result]


def by_method(method: str, family: str) -> "Callable[..., Result]":
    """Return the function of A, the side and the options that runs a method of this module."""
    module: Any
    if family == "newton":
        from . import newton as module
    else:
        from . import rational as module
    return lambda a, side, **options: through_square(
        a, side, lambda square, _: run_checked(square, module, method, options), method
    )


def through_square(a: "Rows", side: "str | None", solve_square: "Solver", method: str) -> Result:
    """Decompose any A with a solver for square matrices. For A = 0, the result names `method`."""
    m, n = len(a), len(a[0])
    x, e = balanced(a)
    # The square matrix has the same H as A, if A was not scaled and H is the smaller factor.
    square_side = "right" if not e and side == ("right" if m >= n else "left") else None
    if not any(map(any, a)):
        found = Result(identity(m, n), (), method)
    elif m == n:
        found = solve_square(x, square_side)
    else:
        from .._dense.factorizations import qr

        # (14): A = PR and R = UH give Q = PU. A wide A has the Q of Aᴴ, transposed and conjugated.
        p, r, _ = qr(x if m > n else adjoint(x))
        found = solve_square(frozen(r, is_real(a)), square_side)
        found.q = multiply(p, found.q) if m > n else adjoint(multiply(p, found.q))
    q = frozen_unitary(found.q, is_real(a))
    h = frozen(found.h, is_real(a)) if square_side and found.h else hermitian_factor(q, a, e, side)
    result = Result(q, h, found.method, found.iterations)
    if m == n and not e:
        result.stages = found.stages
    return result


def hermitian_factor(q: "Rows", a: "Rows", e: int, side: "str | None") -> "Matrix":
    """Return H, the Hermitian part of QᴴA or of AQᴴ, for an A of size 2ᵉ. If side is None, ()."""

    def product(q: "Rows", a: "Rows") -> "Matrix":
        h = multiply(adjoint(q), a) if side == "right" else multiply(a, adjoint(q))
        return frozen(hermitian_part(h), is_real(a))

    if side is None:
        return ()
    return in_scale(product, q, a, e) if e else product(q, a)


def run_checked(a: "Rows", family: "Any", method: str, options: "dict[str, Any]") -> Result:
    """Run a method of the module `family` on a square A that is not zero, and check its result."""
    if method == "cod" and not options:
        # Pivoting can miss a tiny singular value. `svd` then takes over, and the result says so.
        try:
            return _verify(a, _iterate(a, family, "cod", {}), 4 * len(a) * EPS)
        except ArithmeticError:
            method = "svd"
    try:
        found = _iterate(a, family, method, dict(options))
        return found if method == "svd" and not options else _verify(a, found, ROOT_EPS)
    except ConvergenceError as error:
        reason, broke_down = error.args[0], False
    except ArithmeticError:
        reason, broke_down = "met a matrix that it could not invert", True

    from .._dense.jacobi import singular_system

    message = "method %r %s; method='svd' with no options always succeeds" % (method, reason)
    if method not in ("svd", "cod", "gander"):  # These three take any rank.
        sigma = singular_system(a)[0]
        if broke_down or sigma[-1] <= len(a) * EPS * sigma[0]:
            raise SingularMatrixError("the matrix is too near singular: " + message)
    raise ConvergenceError(message)


def _iterate(a: "Rows", family: "Any", method: str, options: "dict[str, Any]") -> Result:
    # The survey's δ is 10 eps. Past order 10, the rounding error in a 1-norm can exceed that.
    tol = options.pop("tol", EPS if method == "frobenius" else max(10, len(a)) * EPS)
    # Björck–Bowie is the slowest. It needs 90 steps to raise a singular value from 2⁻⁵² to 1.
    max_iterations = options.pop("max_iterations", 200)
    start = getattr(family, method)
    if method in ("svd", "cod"):  # These iterate on another matrix, and build Q from the result.
        steps, build = start(a)
        x, count, _ = _converge(steps, tol, max_iterations)
        return Result(build(x), (), method, count)
    steps = start(a, tol) if method == "gander" else start(a, **options)
    x, count, stages = _converge(steps, tol, max_iterations)
    found = Result(family.completed(x) if method == "gander" else x, (), method, count)
    found.stages = {name: frozen(stages[name], is_real(a)) for name in sorted(stages)}
    return found


def _converge(steps: "Steps", tol: float, limit: int) -> "tuple[Rows, int, dict[str, Rows]]":
    """Return the first iterate whose error is at most tol, the count of steps, and X₁ and X₂."""
    stages = {}
    for count in range(1, limit + 1):
        x, error = next(steps)
        if count <= 2:
            stages["X%d" % count] = x
        if error <= tol:
            return x, count, stages
        if not isfinite(error):
            raise OverflowError
    raise ConvergenceError("did not reach tol=%g in %d iterations" % (tol, limit))


def _verify(a: "Rows", found: Result, limit: float) -> Result:
    """Add H to the result. Raise ConvergenceError unless Q and H are right to within the limit."""
    from .._dense.factorizations import cholesky

    q, qh, norm = found.q, adjoint(found.q), frobenius_norm(a)
    departure = frobenius_norm(add_identity(multiply(qh, q), -1.0))
    if not departure <= limit:
        raise ConvergenceError("stopped at a Q that is not orthogonal")
    product = multiply(qh, a)
    found.h = h = hermitian_part(product)
    # The skew part of QᴴA bounds the backward error, so ‖A − QH‖ is seldom needed.
    if skew_norm(product) > (0.5 * limit - departure) * norm:
        residual = combine(1.0, a, -1.0, multiply(q, h))
        if not frobenius_norm(residual) <= limit * norm:
            raise ConvergenceError("lost too much accuracy")
    if not cholesky(add_identity(h, 0.5 * limit * norm))[1] <= 0.5 * limit * norm:
        raise ConvergenceError("stopped at an H that is indefinite")
    return found
