"""The whole way from A to Q and H, for any method of `newton.py` or `rational.py`.

1. Scale A by a power of two, if its squares would overflow or underflow.   `through_square`
2. If A is not square, make it square by QR.                                `squared`
3. Take steps until the method's error is at most `tol`.                    `Run.done`
4. Check the result. Without this, a singular A gives a wrong Q in silence. `_verify`
5. Form H from Q and A.                                                     `hermitian_factor`

A method is a function of a square A and a `Run`, which returns Q.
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
    from .._types import Any, Callable, Matrix, Rows

    Solver = Callable[[Rows, "str | None"], Result]


class Run:
    """The tolerance and the limit of one iteration, its count of steps, and its first iterates."""

    def __init__(self, n: int, options: "dict[str, Any]") -> None:
        self.options = dict(options)  # What remains of these goes to the method.
        self.given_tol: float | None = self.options.pop("tol", None)
        # The survey's δ is 10 eps. Past order 10, the rounding error in a 1-norm can exceed that.
        self.tol = self.given_tol or max(10, n) * EPS
        # Björck–Bowie is the slowest. It needs 90 steps to raise a singular value from 2⁻⁵² to 1.
        self.limit: int = self.options.pop("max_iterations", 200)
        self.count = 0
        self.kept = 2
        self.iterates: list[Rows] = []
        self.takes_any_rank = False

    def done(self, x: "Rows", error: float) -> bool:
        """Count a step, and tell whether its error is small enough. Raise if none will be."""
        self.count += 1
        if self.count <= self.kept:
            self.iterates.append(x)
        if error <= self.tol:
            return True
        if not isfinite(error):
            raise OverflowError
        if self.count == self.limit:
            raise ConvergenceError("did not reach tol=%g in %d iterations" % (self.tol, self.limit))
        return False


def by_method(method: str, family: "Any") -> "Callable[..., Result]":
    """Return the function of A, the side and the options that runs a method of this module."""
    return lambda a, side, **options: through_square(
        a, side, lambda square, _: run_checked(square, family, method, options), method
    )


def through_square(a: "Rows", side: "str | None", solve_square: "Solver", method: str) -> Result:
    """Decompose any A with a solver for square matrices. For A = 0, the result names `method`."""
    m, n = len(a), len(a[0])
    x, e = balanced(a)
    # The square matrix has the same H as A, if A was not scaled and H is the smaller factor.
    square_side = "right" if not e and side == ("right" if m >= n else "left") else None
    if not any(map(any, a)):
        found = Result(identity(m, n), (), method)
    else:
        p, square = squared(x)
        found = solve_square(square, square_side)
        found.q = expanded(a, p, found.q)
    q = frozen_unitary(found.q, is_real(a))
    h = frozen(found.h, is_real(a)) if square_side and found.h else hermitian_factor(q, a, e, side)
    result = Result(q, h, found.method, found.iterations)
    if m == n and not e:
        result.stages = found.stages
    return result


def squared(a: "Rows") -> "tuple[Rows, Rows]":
    """Return P and R of A = PR, or of Aᴴ = PR if A is wide (14). A square A is R, with no P."""
    if len(a) == len(a[0]):
        return (), a

    from .._dense.factorizations import qr

    p, r, _ = qr(a if len(a) > len(a[0]) else adjoint(a))
    return p, frozen(r, is_real(a))


def expanded(a: "Rows", p: "Rows", u: "Rows") -> "Rows":
    """Return the Q of A, from the P of `squared` and the Q of its R."""
    if not p:
        return u
    return multiply(p, u) if len(a) > len(a[0]) else adjoint(multiply(p, u))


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
            return _verify(a, _result(a, family, "cod", Run(len(a), {})), 4 * len(a) * EPS)
        except ArithmeticError:
            method = "svd"
    run = Run(len(a), options)
    try:
        found = _result(a, family, method, run)
        return found if method == "svd" and not options else _verify(a, found, ROOT_EPS)
    except ArithmeticError as error:
        refusal = failure(a, method, run, error)
    raise refusal


def _result(a: "Rows", family: "Any", method: str, run: Run) -> Result:
    q = getattr(family, method)(a, run, **run.options)
    found = Result(q, (), method, run.count)
    found.stages = {"X%d" % (k + 1): frozen(x, is_real(a)) for k, x in enumerate(run.iterates)}
    return found


def failure(a: "Rows", method: str, run: Run, error: ArithmeticError) -> Exception:
    """Return the error for a method that broke down, or did not converge."""
    from .._dense.jacobi import singular_system

    broke_down = not isinstance(error, ConvergenceError)
    reason = "met a matrix that it could not invert" if broke_down else error.args[0]
    message = "method %r %s; method='svd' with no options always succeeds" % (method, reason)
    if not run.takes_any_rank:
        sigma = singular_system(a)[0]
        if broke_down or sigma[-1] <= len(a) * EPS * sigma[0]:
            return SingularMatrixError("the matrix is too near singular: " + message)
    return ConvergenceError(message)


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
