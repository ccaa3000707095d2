"""How well the points of a fit determine its rotation."""

from math import sqrt

from .._core.precision import EPS
from .._dense.algebra import dot, frobenius_norm, length, multiply, transpose
from .._dense.jacobi import singular_system

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import FloatRows, Vector

_ROUNDING = 256 * EPS


def lever_arms(
    a: "FloatRows", b: "FloatRows", a_error: float, b_error: float
) -> "tuple[float, float, list[float]]":
    """Return each set's lever arm about the least certain axis, and each point's share of it.

    A and B are centred and aligned. The lever arm is the norm of a set's coordinates in the plane
    of that rotation, times the correlation of the two sets there. So a width that is only noise
    adds little. It is zero if R is not unique.
    """
    plane = [row[-2:] for row in singular_system(multiply(transpose(a), b))[1]]
    x, y = multiply(a, plane), multiply(b, plane)
    x_size, y_size = frobenius_norm(x), frobenius_norm(y)
    for size, whole, error in (x_size, a, a_error), (y_size, b, b_error):
        if size <= _ROUNDING * frobenius_norm(whole) + error * sqrt(len(whole)):
            return 0.0, 0.0, []
    correlation = sum(map(dot, x, y)) / x_size / y_size
    if correlation <= _ROUNDING:
        return 0.0, 0.0, []
    return correlation * x_size, correlation * y_size, [(length(row) / y_size) ** 2 for row in y]


def angular_error(
    residual: "FloatRows", arm: float, w: "Vector", shares: "Vector", b: "FloatRows", scale: bool
) -> float:
    """Return the standard deviation of a weighted coordinate, over the lever arm.

    With unequal weights, each residual counts as much as its point determines the angle. That is
    right both for inverse variances and for weights that suppress outliers.
    """
    m, n = len(b), len(b[0])
    if n == 1:
        return 0.0  # There is only one rotation.
    unknowns = n * (n - 1) // 2  # Apart from the translation.
    if scale:
        unknowns += 1
    if not arm or m * n <= n + unknowns:
        return float("inf")
    weight, size = sum(w), frobenius_norm(b)
    squares = freedom = 0.0
    for k, share in enumerate(shares if min(w) < 1.0 else [1.0] * m):
        squares += share * length(residual[k]) ** 2
        # The translation and the other unknowns each use up some of a point's n coordinates.
        freedom += share * (n - n * w[k] / weight - unknowns * (length(b[k]) / size) ** 2)
    return sqrt(squares / freedom) / arm if freedom > 0.0 else float("inf")
