"""How well the points of a fit determine its rotation."""

from math import sqrt

from .._core.precision import EPS
from .._dense.algebra import dot, frobenius_norm, multiply, transpose
from .._dense.jacobi import singular_system

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import FloatRows

_ROUNDING = 256 * EPS


def lever_arms(
    a: "FloatRows", b: "FloatRows", a_error: float, b_error: float
) -> "tuple[float, float]":
    """Return each set's lever arm about the least certain axis, or zeros if R is not unique.

    A and B are centred and aligned. The lever arm is the norm of a set's coordinates in the plane
    of that rotation, times the correlation of the two sets there. So a width that is only noise
    adds little. An error σ in each coordinate gives an angular error of σ over the lever arm.
    """
    plane = [row[-2:] for row in singular_system(multiply(transpose(a), b))[1]]
    x, y = multiply(a, plane), multiply(b, plane)
    x_size, y_size = frobenius_norm(x), frobenius_norm(y)
    for size, whole, error in (x_size, a, a_error), (y_size, b, b_error):
        if size <= _ROUNDING * frobenius_norm(whole) + error * sqrt(len(whole)):
            return 0.0, 0.0
    correlation = sum(map(dot, x, y)) / x_size / y_size
    return (correlation * x_size, correlation * y_size) if correlation > _ROUNDING else (0.0, 0.0)
