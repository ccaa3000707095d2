"""Choose the engine: the native code if it loads and gives known answers, or else floats."""

from array import array
from math import atan2, sqrt

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Engine, FloatVector

# The most that one step may turn about one axis, in radians. 2000°/s at 100 Hz is 0.35.
MAX_TURN = 0.5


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


def _chosen() -> "tuple[Engine, bool]":
    try:
        from . import _viper

        if _gives_known_answers(_viper):
            return _viper, True
    except Exception:
        # It is not installed, or this is not MicroPython, or the port has no native emitter, or
        # the code is for another chip, or there is no room for it.
        pass

    from . import _floats

    return _floats, False


ENGINE, _is_native = _chosen()
NATIVE: bool = _is_native
