"""When an iteration has finished."""

from math import isfinite

from .._core import ConvergenceError
from .._dense.algebra import combine, one_norm

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Callable, Rows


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


def repeat(x: "Rows", step: "Callable[[Rows], Rows]", stop: Stop) -> "Rows":
    """Take steps until the relative change (17) is small."""
    while True:
        x, old = step(x), x
        if stop.reached(one_norm(combine(1.0, x, -1.0, old)) / one_norm(x)):
            return x
