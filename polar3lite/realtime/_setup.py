"""All that can be checked and allocated before the loop starts."""

from array import array

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Callable

try:
    from . import _viper as _engine

    NATIVE: bool = True
except (ImportError, NameError, SyntaxError, ValueError):
    # It was left out, this is not MicroPython, there is no emitter, or it is for another chip.
    from . import _floats as _engine  # type: ignore[no-redef]

    NATIVE = False

# The most that one step may turn about one axis, in radians. 2000°/s at 100 Hz is 0.35.
_MAX_TURN = 0.5


def corrector(m: "array[float]") -> "Callable[[], bool]":
    """Return f(), which replaces m by its nearest orthogonal matrix, in place, and returns True.

    m is an `array("f")` of nine, by rows or by columns. Any drift up to 0.05 comes to within 4
    single-precision eps of the true Q. For what f cannot mend, such as a NaN, it returns False
    and leaves m as it was.

    >>> m = array("f", [0, -1.01, 0, 0.99, 0, 0, 0, 0, 1])
    >>> correct = corrector(m)
    >>> correct(), m[1]
    (True, -1.0)
    """
    _check(m)
    return _engine.corrector(m)


def integrator(m: "array[float]", scale: float) -> "Callable[[int, int, int], bool]":
    """Return f(x, y, z), which takes M ← M(I + scale·[x, y, z]×) and then corrects it, as above.

    m holds M by rows. x, y and z are a gyro's raw counts, as integers, and `scale` is the radians
    that one count turns in one step. f keeps the digits that m has no room for, so that a slow
    turn is not lost, and follows any change that you make to m.

    f also returns False for a count past ±65535, or a turn about one axis past 0.5 rad.

    >>> m = array("f", [1, 0, 0, 0, 1, 0, 0, 0, 1])
    >>> step = integrator(m, 1e-6)
    >>> step(0, 0, 1000), round(m[3], 6)
    (True, 0.001)
    """
    _check(m)
    if isinstance(scale, (str, bytes)):
        raise TypeError("scale must be a number, not text")
    scale = float(scale)
    if not 0.0 < abs(scale) <= _MAX_TURN:
        raise ValueError("scale must be the radians a count a step, up to 0.5, not %r" % scale)
    most = int(min(_MAX_TURN / abs(scale), 65535))
    turn = _engine.integrator(m, scale)

    # MicroPython allocates for a call of more than five values, those it closes over included.
    def step(x: int, y: int, z: int) -> bool:
        return -most <= x <= most and -most <= y <= most and -most <= z <= most and turn(x, y, z)

    return step


def _check(m: "array[float]") -> None:
    # MicroPython's arrays tell their type only when they are printed.
    if not (isinstance(m, array) and repr(m[:0]) == "array('f')"):
        raise TypeError("m must be an array('f')")
    if len(m) != 9:
        raise ValueError("m must hold 9 numbers, not %d" % len(m))
