"""Newton's iteration with its steps planned at the start: the quickest way for a regular A."""

from math import sqrt

from .._core.precision import EPS, ROOT_EPS
from .._dense.algebra import conjugated, frobenius_norm, is_real
from .._dense.factorizations import invert

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Rows


def planned_newton(a: "Rows") -> "tuple[Rows, int] | None":
    """Return the unitary factor and the count of steps, or None if A is ill conditioned.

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
    x, span, as_real = list(map(list, a)), range(len(a)), is_real(a)
    gamma = sqrt(inverse_norm / norm)
    # The first bound is the tighter for a nearly unitary A: Σ(σ² − 1) will be (κ − n) / 2.
    top = min(sqrt(1.0 + abs(kappa - len(a)) / 2 + ROOT_EPS / 4), _next_top(kappa))
    count = 1
    while True:
        alpha, beta = 0.5 * gamma, 0.5 / gamma
        for j in span:
            column = inverse[j] if as_real else conjugated(inverse[j])
            for i in span:
                x[i][j] = alpha * x[i][j] + beta * column[i]
        if top <= 1.0 + EPS and count > 1:
            return x, count
        gamma, top = 1.0 / sqrt(top), _next_top(top)
        inverse = invert(x)[0]  # No singular value is below 1 now.
        count += 1


def _next_top(ratio: float) -> float:
    """Return the largest singular value after a step, from the ratio of the extreme ones."""
    root = sqrt(ratio)
    return 0.5 * (root + 1.0 / root)
