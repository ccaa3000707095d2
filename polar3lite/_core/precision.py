"""The precision of this interpreter's floats, and how to keep results within their range."""

from math import frexp, isfinite, ldexp

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import (
        Callable,
        FloatRows,
        FloatVector,
        Iterable,
        Matrix,
        RealMatrix,
        Rows,
        Scalar,
    )

# eps is measured, since boards have 24 or 22 significant bits and no sys.float_info.
EPS = 1.0
while 1.0 + 0.5 * EPS > 1.0:
    EPS *= 0.5
ROOT_EPS: float = EPS**0.5

# While ‖A‖² lies between these, ‖A‖⁴ and its rounding error are normal floats.
TINY = EPS * EPS
HUGE = 1.0 / TINY


def exponent(a: "FloatRows") -> int:
    """Return the e that puts the largest entry of a real A / 2ᵉ in [½, 1), or 0 for A = 0."""
    return frexp(max([abs(x) for row in a for x in row]))[1]


def scaled(a: "Rows", e: int) -> "Matrix":
    """Return 2ᵉA, or raise OverflowError."""
    rows = []
    for row in a:
        rows.append(tuple(map(_times_power_of_two, row, [e] * len(row)) if e else row))
    return tuple(rows)


def _times_power_of_two(x: "Scalar", e: int) -> "Scalar":
    if type(x) is not float:
        return complex(_times_power_of_two(x.real, e), _times_power_of_two(x.imag, e))
    # A result that only a few eps of rounding error carried beyond the largest float is kept.
    for excess in range(4):
        try:
            y = ldexp(x - excess * EPS * x, e)
        except OverflowError:
            continue
        if isfinite(y):  # MicroPython does not raise.
            return y
    raise OverflowError("the result is too large for a float")


def in_scale(product: "Callable[[Rows, Rows], Matrix]", q: "Rows", a: "Rows", e: int) -> "Matrix":
    """Return `product(q, a)`, for an A of size 2ᵉ, with no overflow or underflow on the way.

    Rescaling a large A can flush its tiny entries to zero, so the unscaled product is tried first.
    """
    if e >= 0:
        h = product(q, a)
        if all(map(is_finite, sum(h, ()))):
            return h
    return scaled(product(q, scaled(a, -e)), e)


def is_finite(x: "Scalar") -> bool:
    """Tell whether a float, or each part of a complex number, is neither infinite nor NaN."""
    return isfinite(x) if type(x) is float else isfinite(x.real) and isfinite(x.imag)


def clamped(q: "Iterable[FloatVector]") -> "RealMatrix":
    """Return a real Q with its entries within [−1, 1], which rounding can leave, and no −0.0."""
    rows = []
    for row in q:
        if max(row) > 1.0 or min(row) < -1.0 or 0.0 in row:
            row = [max(-1.0, min(x, 1.0)) + 0.0 for x in row]
        rows.append(tuple(row))
    return tuple(rows)
