"""Run an iteration, stop it, and check what it returns.

An iteration is a function of a square A, a `Stop` and its own options. It returns the unitary
factor.
"""

from math import isfinite

from ..._core import ConvergenceError, SingularMatrixError
from ..._core.precision import EPS, ROOT_EPS
from ..._dense.algebra import (
    add_identity,
    adjoint,
    combine,
    frobenius_norm,
    hermitian_part,
    multiply,
    one_norm,
    skew_norm,
)
from ..._dense.factorizations import cholesky
from ..result import Result

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..._types import Any, Callable, Rows

SCALINGS = ("frobenius", "one_inf", "determinant", "optimal", "none")
# These only keep a call from running without end.
_MAX = {"order": 1000, "max_iterations": 100000}
# Björck–Bowie, the slowest, gains a factor of 1.5 a step: 90 steps from eps in double.
_DEFAULT_ITERATIONS = 200


class Stop:
    """A stopping rule, which counts the steps that are reported to it."""

    def __init__(self, tol: float, max_iterations: int) -> None:
        self.tol = tol
        self.max_iterations = max_iterations
        self.count = 0

    def reached(self, error: float) -> bool:
        """Tell whether a step with this error is the last. Raise if none will be."""
        self.count += 1
        if error <= self.tol:
            return True
        if not isfinite(error):
            raise OverflowError
        if self.count >= self.max_iterations:
            raise ConvergenceError("did not reach tol=%g in %d iterations" % (self.tol, self.count))
        return False

    def repeat(self, x: "Rows", step: "Callable[[Rows], Rows]") -> "Rows":
        """Take steps until the relative change (17) is small."""
        while True:
            x, old = step(x), x
            if self.reached(one_norm(combine(1.0, x, -1.0, old)) / one_norm(x)):
                return x


def read_option(option: str, value: "Any") -> object:
    """Return the checked value of an option."""
    from ..._data.numbers import read_number

    if option == "scaling":
        if value not in SCALINGS:
            raise ValueError("unknown scaling %r: choose from %s" % (value, ", ".join(SCALINGS)))
        return value
    x = read_number(value, option)
    if option == "tol":
        if type(x) is not float or x <= 0.0:
            raise ValueError("tol must be positive, not %r" % value)
        return x
    if type(x) is not float or x != int(x) or not 1 <= x <= _MAX[option]:
        raise ValueError(
            "%s must be a whole number from 1 to %d, not %r" % (option, _MAX[option], value)
        )
    return int(x)


def run_checked(a: "Rows", family: str, name: str, options: "dict[str, Any]") -> Result:
    """Run an iteration on a square A that is not zero."""
    if name == "cod" and not options:
        # Pivoting can miss a tiny singular value, and Newton's stability then has no proof.
        try:
            u, count = _iterate(a, family, "cod", {})
            return Result(u, _verify(a, u, 4 * len(a) * EPS), "cod", count)
        except ArithmeticError:
            name = "svd"
    try:
        u, count = _iterate(a, family, name, dict(options))
        return Result(u, _verify(a, u, ROOT_EPS) if name != "svd" or options else (), name, count)
    except ConvergenceError as error:
        reason, broke_down = error.args[0], False
    except ArithmeticError:
        reason, broke_down = "met a matrix that it could not invert", True

    from ..._dense.jacobi import singular_system

    advice = "method %r %s; method='svd' with no options always succeeds" % (name, reason)
    sigma = singular_system(a)[0]
    if broke_down or sigma[-1] <= len(a) * EPS * sigma[0]:
        raise SingularMatrixError("the matrix is too near singular: " + advice)
    raise ConvergenceError(advice)


def _iterate(a: "Rows", family: str, name: str, options: "dict[str, Any]") -> "tuple[Rows, int]":
    # These imports are written out, so that tools which collect a program's modules find them.
    module: Any
    if family == "newton":
        from . import newton as module
    elif family == "rational":
        from . import rational as module
    else:
        from . import any_rank as module
    # The survey's δ is 10 eps. Past order 10, the rounding error in a 1-norm can exceed that.
    tol = options.pop("tol", EPS if name == "frobenius" else max(10, len(a)) * EPS)
    stop = Stop(tol, options.pop("max_iterations", _DEFAULT_ITERATIONS))
    return getattr(module, "by_" + name)(a, stop, **options), stop.count


def _verify(a: "Rows", u: "Rows", limit: float) -> "Rows":
    """Return H, or raise ConvergenceError unless U is, within the limit, A's unitary factor."""
    norm, uh = frobenius_norm(a), adjoint(u)
    departure = frobenius_norm(add_identity(multiply(uh, u), -1.0))
    if not departure <= limit:
        raise ConvergenceError("stopped at a Q that is not orthogonal")
    product = multiply(uh, a)
    h = hermitian_part(product)
    # The skew part bounds the backward error, so the residual is seldom needed.
    if skew_norm(product) > (0.5 * limit - departure) * norm:
        residual = combine(1.0, a, -1.0, multiply(u, h))
        if not frobenius_norm(residual) <= limit * norm:
            raise ConvergenceError("lost too much accuracy")
    if not cholesky(add_identity(h, 0.5 * limit * norm))[1] <= 0.5 * limit * norm:
        raise ConvergenceError("stopped at an H that is indefinite")
    return h
