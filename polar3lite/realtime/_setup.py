"""All that is done before the loop starts: choose the engine, check the arguments, allocate."""

import sys
from array import array
from math import atan2, sqrt

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Callable, Engine, FloatVector

# The most that one step may turn about one axis, in radians. 2000°/s at 100 Hz is 0.35.
MAX_TURN = 0.5
_MAX_COUNT = 65535
_REBUILD = "install bytecode built with tools/bundle.py --march for this chip and firmware"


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
    scale  the angle in radians of one count in one step. x, y and z are then a gyro's integer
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
        raise ValueError("scale must be nonzero and at most 0.5 rad per count, not %r" % scale)
    return ENGINE.count_integrator(m, scale, int(min(MAX_TURN / abs(scale), _MAX_COUNT)))


def _check_storage(m: "array[float]") -> None:
    # MicroPython's arrays tell their type only when they are printed.
    if not (isinstance(m, array) and repr(m[:0]) == "array('f')"):
        raise TypeError("m must be an array('f')")
    if len(m) != 9:
        raise ValueError("m must hold 9 numbers, not %d" % len(m))


def _gives_known_answers(engine: "Engine") -> bool:
    """Run every native function, since some compilers write wrong code without a message."""
    # A symmetric drift, whose Q is the identity.
    m = array("f", [1.04, -0.03, 0.0, -0.03, 0.97, 0.02, 0.0, 0.02, 1.0])
    correct = engine.corrector(m)
    if not (correct() and _is_near(m, (1, 0, 0, 0, 1, 0, 0, 0, 1), 1)):
        return False
    # Three steps about one axis make up the rotation whose quaternion is (6, 1, −2, 3).
    quarter = atan2(sqrt(14), 6) / sqrt(14) / 2
    by_counts = engine.count_integrator(m, quarter / 10000, 30000)
    by_floats = engine.float_integrator(m, MAX_TURN)
    if not (
        by_counts(10000, -20000, 30000)
        and by_counts(10000, -20000, 30000)
        and by_floats(2 * quarter, -4 * quarter, 6 * quarter)
        and not by_counts(0, 0, 30001)
        and not by_floats(0.0, -0.6, 0.0)
        and _is_near(m, (12, -20, -9, 16, 15, -12, 15, 0, 20), 25)
    ):
        return False
    m[4] = 2.0
    return not correct()


def _is_near(m: "FloatVector", numerators: "FloatVector", denominator: int) -> bool:
    return all(abs(x - y / denominator) < 1e-5 for x, y in zip(m, numerators))


def _native_engine() -> "tuple[Engine | None, str]":
    """Return the native code if it loads and gives known answers, or else the reason why not."""
    if sys.implementation.name != "micropython":
        return None, "native code needs MicroPython: on this runtime, use the floats"
    try:
        from . import _viper

        if _gives_known_answers(_viper):
            return _viper, ""
        return None, "the native code gave wrong answers: with another mpy-cross, " + _REBUILD
    except MemoryError:
        return None, "too little free memory for the native code: import it first, or " + _REBUILD
    except ImportError:
        return None, (
            "the native code is not installed. A frozen copy hides one from mip, so freeze "
            "polar3lite with native=True, or install all of it with mip and freeze none"
        )
    except SyntaxError:
        return None, "this firmware has no native emitter: use one that has, or " + _REBUILD
    except Exception as error:
        return None, "the native code did not load (%r): %s" % (error, _REBUILD)


_native, _reason = _native_engine()
FALLBACK_REASON: str = _reason
NATIVE: bool = not _reason
if not _native:
    from . import _floats
ENGINE: "Engine" = _native or _floats
