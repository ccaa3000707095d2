"""All that can be checked and allocated before the loop starts."""

from array import array

from ._engine import ENGINE, MAX_TURN

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Callable

_MAX_COUNT = 65535


def corrector(m: "array[float]") -> "Callable[[], bool]":
    """Return f(), which replaces m by its nearest orthogonal matrix, in place.

    m is an `array("f")` of nine, by rows or by columns. Any other m raises TypeError or
    ValueError. f returns True. If m holds a NaN, or is far from orthogonal, f returns False and
    leaves m as it was.

    >>> m = array("f", [0, -1.01, 0, 0.99, 0, 0, 0, 0, 1])
    >>> correct = corrector(m)
    >>> correct(), m[1]
    (True, -1.0)
    """
    _check_storage(m)
    return ENGINE.corrector(m)


def integrator(m: "array[float]", scale: "float | None" = None) -> "Callable[..., bool]":
    """Return f(x, y, z), which turns the attitude m by a gyro's reading, in place.

    m      an `array("f")` of nine, by rows. It turns the body's axes into the world's
    scale  the radians that one count turns in one step. x, y and z are then a gyro's integer
           counts. With no scale they are floats: the rotation vector ω·dt, in radians

    f also corrects m, as `corrector` does, and returns True. It returns False, and leaves m as it
    was, if m cannot be corrected, a count exceeds 65535 in size, or a turn about one axis is NaN
    or exceeds 0.5 rad. f keeps further digits of m, so that a slow turn is not lost.

    Raises TypeError or ValueError for any other m, and for a scale that is 0 or exceeds 0.5.

    >>> m = array("f", [1, 0, 0, 0, 1, 0, 0, 0, 1])
    >>> step = integrator(m, 1e-6)
    >>> step(0, 0, 1000), round(m[3], 6)
    (True, 0.001)
    """
    _check_storage(m)
    if scale is None:
        return ENGINE.float_integrator(m, MAX_TURN)
    if isinstance(scale, (str, bytes)):
        raise TypeError("scale must be a number, not text")
    scale = float(scale)
    if not 0.0 < abs(scale) <= MAX_TURN:
        raise ValueError("scale must be the radians a count a step, up to 0.5, not %r" % scale)
    return ENGINE.count_integrator(m, scale, int(min(MAX_TURN / abs(scale), _MAX_COUNT)))


def _check_storage(m: "array[float]") -> None:
    # MicroPython's arrays tell their type only when they are printed.
    if not (isinstance(m, array) and repr(m[:0]) == "array('f')"):
        raise TypeError("m must be an array('f')")
    if len(m) != 9:
        raise ValueError("m must hold 9 numbers, not %d" % len(m))
