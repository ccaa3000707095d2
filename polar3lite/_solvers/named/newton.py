"""Newton's iteration X ← (γX + X⁻ᴴ / γ) / 2, and the methods that grew from it."""

from math import exp, log, sqrt

from ..._dense.algebra import (
    add_identity,
    adjoint,
    combine,
    conjugated,
    frobenius_norm,
    gram,
    infinity_norm,
    multiply,
    one_norm,
    times,
)
from ..._dense.elimination import invert
from ..._dense.factorizations import qr

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..._types import Callable, Rows, Vector, Workspace
    from .driver import Stop

# Each of these scalings is γ = √(‖X⁻¹‖ / ‖X‖) in its own norm: (38), (37) and (36).
_NORMS: "dict[str, Callable[[Rows], float]]" = {
    "frobenius": frobenius_norm,
    "one_inf": lambda x: sqrt(one_norm(x)) * sqrt(infinity_norm(x)),
    "optimal": lambda x: _two_norm(x),
}
# Scaling stops once a step changes X by this little, as in (50).
_NEAR = 0.01


def by_newton(a: "Rows", stop: "Stop", scaling: str = "frobenius") -> "Rows":
    """Higham's method (35), stopped by the relative change (17)."""
    x = list(map(list, a))
    while True:
        change, norm = _newton_step(x, scaling)
        if stop.reached(change / norm):
            return x
        if change <= _NEAR:
            scaling = "none"


def by_newton_gram(x: "Rows", stop: "Stop", scaling: str = "frobenius") -> "Rows":
    """Gander's form of it (40), which inverts XᴴX and so squares the condition number."""
    while True:
        y = gram(x)
        inverse, pivots = invert(y)
        gamma = sqrt(_gamma(y, inverse, pivots, scaling))  # (41) to (44)
        x, old = multiply(x, add_identity(times(0.5 / gamma, inverse), 0.5 * gamma)), x
        change = one_norm(combine(1.0, x, -1.0, old))
        if stop.reached(change / one_norm(x)):
            return x
        if change <= _NEAR:
            scaling = "none"


def by_hybrid(a: "Rows", stop: "Stop") -> "Rows":
    """Higham and Schreiber's HYBRID: (35) until ‖I − XᴴX‖₁ ≤ θ, then (22), with no inverse."""
    from ..._dense.estimator import estimate_departure

    theta, beta = 0.6, 0.75
    x = list(map(list, a))
    switched = False
    while True:
        mu = 0.0 if switched else estimate_departure(x)
        if mu <= beta * theta:
            excess = add_identity(gram(x), -1.0)
            mu = one_norm(excess)
            switched = switched or mu <= theta
        if switched:
            x = combine(1.0, x, -0.5, multiply(x, excess))
        else:
            _newton_step(x, "one_inf")
        # An estimate is a lower bound, so it must not end the iteration.
        if stop.reached(mu if switched else max(mu, 1.0)):
            return x


def by_frobenius(x: "Rows", stop: "Stop") -> "Rows":
    """Algorithm 4.1 of Dubrulle, "Frobenius iteration for the matrix polar decomposition" (1994).

    After one step the singular values are at least 1, and ‖X‖ falls monotonically to √n. The
    error is the relative excess over √n, or zero once rounding stops the fall.
    """
    q, r, _ = qr(x)
    previous = float("inf")
    while True:
        inverse, pivots = invert(r)
        gamma = _gamma(r, inverse, pivots, "frobenius")
        x = combine(0.5 * gamma, x, 0.5 / gamma, multiply(q, adjoint(inverse)))
        q, r, _ = qr(x)
        norm = frobenius_norm(r)
        if stop.reached(0.0 if norm >= previous else norm / sqrt(len(x)) - 1.0):
            return x
        previous = norm


def _newton_step(x: "Workspace", scaling: str) -> "tuple[float, float]":
    """Take a step in place. Return the 1-norms of the change and of the new X."""
    inverse, pivots = invert(x)
    gamma = _gamma(x, inverse, pivots, scaling)
    alpha, beta = 0.5 * gamma, 0.5 / gamma
    change = norm = 0.0
    span = range(len(x))
    for j in span:
        column = inverse[j] if type(x[0][0]) is float else conjugated(inverse[j])  # Of X⁻ᴴ.
        moved = size = 0.0
        for i in span:
            old = x[i][j]
            x[i][j] = new = alpha * old + beta * column[i]
            moved += abs(new - old)
            size += abs(new)
        if not moved <= change:  # Unlike `max`, this keeps a NaN.
            change = moved
        if size > norm:
            norm = size
    return change, norm


def _gamma(x: "Rows", inverse: "Rows", pivots: "Vector", scaling: str) -> float:
    if scaling in _NORMS:
        norm = _NORMS[scaling]
        return sqrt(norm(inverse)) / sqrt(norm(x))
    if scaling == "determinant":
        return exp(-sum(map(log, map(abs, pivots))) / len(x))  # (39)
    return 1.0


def _two_norm(x: "Rows") -> float:
    from ..._dense.jacobi import singular_system

    return singular_system(x)[0][0]
