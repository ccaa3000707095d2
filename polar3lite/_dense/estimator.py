"""Hager's 1-norm estimator with Higham's refinements: the survey's CONEST."""

from .algebra import adjoint, argmax, dot, phase

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Rows, Vector


def estimate_departure(a: "Rows") -> float:
    """Return a lower bound, seldom far off, on ‖I − AᴴA‖₁, without forming AᴴA."""
    n, ah = len(a), adjoint(a)

    def apply(v: "Vector") -> "Vector":
        av = [dot(row, v) for row in a]
        return [entry - dot(row, av) for entry, row in zip(v, ah)]

    x = [1.0 / n] * n
    estimate = 0.0
    for _ in range(5):
        y = apply(x)
        norm = sum(map(abs, y))
        if norm <= estimate:
            break
        estimate = norm
        gradient = list(map(abs, apply([phase(entry) for entry in y])))
        x = [0.0] * n
        x[argmax(gradient)] = 1.0
    # A vector of alternating signs gives a better bound where the steps above stop too early.
    x = [(-1) ** i * (1.0 + i / max(n - 1, 1)) for i in range(n)]
    return float(max(estimate, sum(map(abs, apply(x))) / sum(map(abs, x))))
