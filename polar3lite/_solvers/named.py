"""Run a named method, and check what it returns.

An iteration is a function of a square A, a `Stop` and its own options. It returns the unitary
factor.
"""

from .._core import ConvergenceError, SingularMatrixError
from .._core.precision import EPS, ROOT_EPS
from .._dense.algebra import (
    add_identity,
    adjoint,
    combine,
    frobenius_norm,
    hermitian_part,
    multiply,
    skew_norm,
)
from .._dense.factorizations import cholesky
from .._dense.jacobi import singular_system
from . import any_rank, newton, rational
from .square import Solution, run_square
from .stop import Stop

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Any, Callable, Rows
    from .run import Run

_ITERATIONS: "dict[str, Callable[..., Rows]]" = {
    "svd": any_rank.svd,
    "cod": any_rank.cod,
    "newton": newton.newton,
    "frobenius": newton.frobenius,
    "hybrid": newton.hybrid,
    "newton_gram": newton.newton_gram,
    "qdwh": rational.qdwh,
    "halley": rational.halley,
    "gander": rational.gander,
    "pade": rational.pade,
    "bjorck_bowie": rational.bjorck_bowie,
}
# Björck–Bowie, the slowest, gains a factor of 1.5 a step: 90 steps from eps in double.
_DEFAULT_ITERATIONS = 200


def run_named(a: "Rows", side: str, name: str, options: "dict[str, Any]") -> "Run":
    """Run a named method, whose options have been checked."""
    if name == "quaternion_eig":
        from .quaternion_eig import quaternion_eig

        return quaternion_eig(a, side)
    return run_square(a, side, name, lambda square: unitary_factor(square, name, options))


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
    return _ITERATIONS[name](a, stop, **options), stop.count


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
