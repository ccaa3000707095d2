"""`auto` for any shape and scale: a planned Newton iteration, with `cod` as the fallback."""

from math import sqrt

from .._core.precision import EPS, ROOT_EPS
from .._dense.algebra import (
    adjoint,
    balanced,
    combine_adjoint,
    frobenius_norm,
    hermitian_part,
    isolated_entries,
    multiply,
    skew_norm,
)
from .._dense.elimination import invert
from .driver import hermitian_factor, run_checked, through_square
from .result import Result

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Rows
    from .driver import Solver


def any_shape(a: "Rows", side: "str | None", solve: "Solver") -> Result:
    """Decompose any A. Where that leads to a smaller or a rescaled matrix, `solve` takes it."""
    if isolated := isolated_entries(a):
        from .isolated import around_isolated_entries

        return around_isolated_entries(a, side, isolated, solve)
    x, e = balanced(a)
    if e:  # The unrolled solvers refuse extreme scales, but Q does not depend on the scale.
        found = solve(x, None)
        found.h = hermitian_factor(found.q, a, e, side)
        return found
    return through_square(a, side, solve if len(a) != len(a[0]) else _square, "closed_form")


def _square(a: "Rows", side: "str | None") -> Result:
    """Use the planned Newton iteration if its result passes a check, and otherwise `cod`."""
    if found := _planned_newton(a):
        # Q is unitary, so the skew part of QᴴA is the backward error.
        product = multiply(adjoint(found.q), a)
        if skew_norm(product) <= 2 * len(a) * EPS * frobenius_norm(a):
            found.h = hermitian_part(product) if side else ()
            return found

    from . import newton

    return run_checked(a, newton, "cod", {})


def _planned_newton(a: "Rows") -> "Result | None":
    """Return the unitary factor, or None if A is ill conditioned.

    The first step has the Frobenius scaling (38), and puts every singular value in [1, top]. The
    optimal scaling (36) for that interval is 1 / √top, and gives the next top. So no later step
    needs a norm, and none is spent on finding out that X has converged.
    """
    try:
        inverse = invert(a)[0]
    except ZeroDivisionError:
        return None
    norm, inverse_norm = frobenius_norm(a), frobenius_norm(inverse)
    kappa = norm * inverse_norm
    if not kappa < 1.0 / ROOT_EPS:
        return None
    gamma = sqrt(inverse_norm / norm)
    # The first bound is the tighter for a nearly unitary A: Σ(σ² − 1) will be (κ − n) / 2.
    top = min(sqrt(1.0 + abs(kappa - len(a)) / 2 + ROOT_EPS / 4), _next_top(kappa))
    x, count = a, 1
    while True:
        x = combine_adjoint(gamma / 2.0, x, 0.5 / gamma, inverse)
        if top <= 1.0 + EPS and count > 1:
            return Result(x, (), "newton", count)
        gamma, top = 1.0 / sqrt(top), _next_top(top)
        inverse = invert(x)[0]  # No singular value is below 1 now.
        count += 1


def _next_top(ratio: float) -> float:
    """Return the largest singular value after a step, from the ratio of the extreme ones."""
    root = sqrt(ratio)
    return 0.5 * (root + 1.0 / root)
