"""Choose the engine: the native code if it loads and gives known answers, or else floats."""

import gc
import sys
from array import array
from math import atan2, sqrt

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Engine, FloatVector

# The most that one step may turn about one axis, in radians. 2000°/s at 100 Hz is 0.35.
MAX_TURN = 0.5

_REBUILD = "install bytecode built with tools/bundle.py --march for this chip and firmware"
_SHORT_HEAP = (
    "too little free memory for the native code: import realtime first, or freeze it, or "
    + _REBUILD
)
_REASONS = (
    (MemoryError, _SHORT_HEAP),
    (ImportError, "the native code is not installed: install it, or freeze it with native=True"),
    (SyntaxError, "this firmware has no native emitter: use one that has, or " + _REBUILD),
)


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


def _native_engine() -> "Engine | str":
    """Return the native code, or the reason why it cannot be used."""
    if sys.implementation.name != "micropython":
        return "native code needs MicroPython: on this runtime, use the floats"
    try:
        gc.collect()  # Compiling needs large blocks, so the heap must be in one piece.
        from . import _viper

        if _gives_known_answers(_viper):
            return _viper
        return "the native code gave wrong answers: with another release of mpy-cross, " + _REBUILD
    except Exception as error:
        for kind, reason in _REASONS:
            if isinstance(error, kind):
                return reason
        return "the native code did not load (%r): %s" % (error, _REBUILD)


def _chosen() -> "tuple[Engine, str]":
    native = _native_engine()
    if not isinstance(native, str):
        return native, ""
    gc.collect()

    from . import _floats

    return _floats, native


ENGINE, _reason = _chosen()
FALLBACK_REASON: str = _reason
NATIVE: bool = not _reason
