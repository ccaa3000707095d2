"""A named method on any matrix: make it square, run the method, and check what it returns."""

from ._dense.algebra import (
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
from ._dense.factorizations import cholesky, qr
from ._dense.jacobi import singular_system
from ._input import ConvergenceError, SingularMatrixError
from ._iterative.stop import Stop
from ._methods import function_of
from ._precision import EPS, ROOT_EPS, in_scale
from ._run import Run

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ._types import Any, Callable, Matrix, Rows

    Solver = Callable[[Rows], "Solution"]

# Björck–Bowie, the slowest, gains a factor of 1.5 a step: 90 steps from eps in double.
_DEFAULT_ITERATIONS = 200


class Solution:
    """The unitary factor U of a square A, how it was found, and UᴴA if a check has formed it."""

    def __init__(self, u: "Rows", method: str, count: int, product: "Rows" = ()) -> None:
        self.u = u
        self.method = method
        self.count = count
        self.product = product


def decompose(a: "Rows", side: str, name: str, options: "dict[str, Any]") -> Run:
    """Run a named method, whose options have been checked."""
    return run_square(a, side, name, lambda square: unitary_factor(square, name, options))


def run_square(a: "Rows", side: "str | None", name: str, solve: "Solver") -> Run:
    """Bring A into range, and make it square for the solver. A zero A is credited to `name`."""
    m, n = len(a), len(a[0])
    x, e = balanced(a)
    as_real = is_real(a)
    if not any(map(any, a)):
        q = frozen(identity(m, n), as_real)
        return Run(q, hermitian_factor(q, a, 0, side), name, "zero", 0)
    if m == n:
        found = solve(x)
        q = frozen_unitary(found.u, as_real)
    else:
        # (14), on A or on Aᴴ, whose unitary factor is Qᴴ.
        p, r, _ = qr(x if m > n else adjoint(x))
        found = solve(frozen(r, as_real))
        u = multiply(p, found.u)
        q = frozen_unitary(u if m > n else adjoint(u), as_real)
    if found.product and side == "right" and m >= n and not e:
        h = frozen(hermitian_part(found.product), as_real)
    else:
        h = hermitian_factor(q, a, e, side)
    return Run(q, h, found.method, branch_of(a), found.count)


def branch_of(a: "Rows") -> str:
    """Name the shape of A."""
    return "square" if len(a) == len(a[0]) else "tall" if len(a) > len(a[0]) else "wide"


def hermitian_factor(q: "Rows", a: "Rows", e: int, side: "str | None") -> "Matrix":
    """Return H for an A of size 2ᵉ, or nothing for no side."""

    def product(q: "Rows", a: "Rows") -> "Matrix":
        h = multiply(adjoint(q), a) if side == "right" else multiply(a, adjoint(q))
        return frozen(hermitian_part(h), is_real(a))

    return () if side is None else in_scale(product, q, a, e) if e else product(q, a)


def unitary_factor(a: "Rows", name: str, options: "dict[str, Any]") -> Solution:
    """Run a named method on a square A that is not zero."""
    if name == "cod" and not options:
        # Pivoting can miss a tiny singular value, and Newton's stability then has no proof.
        try:
            u, count = _iterate(a, "cod", {})
            return Solution(u, "cod", count, _verify(a, u, 4 * len(a) * EPS))
        except ArithmeticError:
            name = "svd"
    try:
        u, count = _iterate(a, name, dict(options))
        return Solution(u, name, count, _verify(a, u, ROOT_EPS) if name != "svd" or options else ())
    except ConvergenceError as error:
        reason, broke_down = error.args[0], False
    except ArithmeticError:
        reason, broke_down = "met a matrix that it could not invert", True
    advice = "method %r %s; method='svd' with no options always succeeds" % (name, reason)
    sigma = singular_system(a)[0]
    if broke_down or sigma[-1] <= len(a) * EPS * sigma[0]:
        raise SingularMatrixError("the matrix is too near singular: " + advice)
    raise ConvergenceError(advice)


def _iterate(a: "Rows", name: str, options: "dict[str, Any]") -> "tuple[Rows, int]":
    # The survey's δ is 10 eps. Past order 10, the rounding error in a 1-norm can exceed that.
    tol = options.pop("tol", EPS if name == "frobenius" else max(10, len(a)) * EPS)
    stop = Stop(tol, options.pop("max_iterations", _DEFAULT_ITERATIONS))
    return function_of(name)(a, stop, **options), stop.count


def _verify(a: "Rows", u: "Rows", limit: float) -> "Rows":
    """Return UᴴA, or raise ConvergenceError unless U is, within the limit, A's unitary factor."""
    norm, uh = frobenius_norm(a), adjoint(u)
    departure = frobenius_norm(add_identity(multiply(uh, u), -1.0))
    if not departure <= limit:
        raise ConvergenceError("stopped at a Q that is not orthogonal")
    product = multiply(uh, a)
    h = hermitian_part(product)
    # This bounds the backward error, and mostly saves forming it.
    if skew_norm(product) > (0.5 * limit - departure) * norm:
        residual = combine(1.0, a, -1.0, multiply(u, h))
        if not frobenius_norm(residual) <= limit * norm:
            raise ConvergenceError("lost too much accuracy")
    if not cholesky(add_identity(h, limit * norm)):
        raise ConvergenceError("stopped at an H that is indefinite")
    return product
