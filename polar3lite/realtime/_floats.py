"""The corrector and the integrator in floats, for a runtime with no native emitter."""

from array import array
from math import isfinite, sin, sqrt

from .._core.precision import ROOT_EPS, clamped

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Callable, FloatVector

# Turns smaller than this commute to within rounding, so they can be added up.
_SMALL_TURN = ROOT_EPS / 3
# These three limits are those of the native code, so that both accept the same matrices.
# If no entry of C exceeds this, a step leaves an error that single precision cannot show.
_LAST = 2.0**-14
# If an entry of C is this large, a singular value might exceed √3, where a step flips its sign.
_TOO_FAR = 0.25
_MAX_STEPS = 6


def corrector(m: "array[float]") -> "Callable[[], bool]":
    """See `realtime.corrector`."""
    return lambda: _write(m, _corrected(m))


def count_integrator(m: "array[float]", scale: float, most: int) -> "Callable[..., bool]":
    """See `realtime.integrator`. A count may be up to `most`."""
    turn = _turner(m, scale)

    def step(x: int, y: int, z: int) -> bool:
        if not (-most <= x <= most and -most <= y <= most and -most <= z <= most):
            return False
        # `| 0` refuses a float, as the native code does. `int` keeps NumPy's int16 from wrapping.
        return turn(int(x | 0), int(y | 0), int(z | 0))

    return step


def float_integrator(m: "array[float]", most: float) -> "Callable[..., bool]":
    """See `realtime.integrator`. A turn about one axis may be up to `most`."""
    turn, singles = _turner(m, 1.0), array("f", [0.0, 0.0, 0.0])

    def step(x: float, y: float, z: float) -> bool:
        singles[0], singles[1], singles[2] = x, y, z  # The native code also rounds them.
        x, y, z = singles
        return abs(x) <= most and abs(y) <= most and abs(z) <= most and turn(x, y, z)

    return step


def _turner(m: "array[float]", scale: float) -> "Callable[[float, float, float], bool]":
    """Return the function that turns m by scale · (x, y, z).

    A tiny turn would be lost in rounding M. So M is kept as a base and the turns since then.
    """
    base = latest = seen = tuple(m)
    pending: FloatVector = 0, 0, 0

    def turn(x: float, y: float, z: float) -> bool:
        nonlocal base, latest, seen, pending
        if tuple(m) != seen:
            base = latest = seen = tuple(m)
            pending = 0, 0, 0
        if sum(map(abs, pending)) + abs(x) + abs(y) + abs(z) > _SMALL_TURN / abs(scale):
            base, pending = latest, (0, 0, 0)
        x, y, z = x + pending[0], y + pending[1], z + pending[2]
        q = _corrected(_turned(base, scale * x, scale * y, scale * z))
        if _write(m, q):
            latest, seen, pending = q, tuple(m), (x, y, z)
        return bool(q)

    return turn


def _turned(m: "FloatVector", x: float, y: float, z: float) -> "FloatVector":
    """Return M times the rotation by the vector (x, y, z), by Rodrigues' formula."""
    angle = sqrt(x * x + y * y + z * z)
    first, second = 1.0, 0.5
    if angle > _SMALL_TURN:
        first, second = sin(angle) / angle, 2.0 * (sin(0.5 * angle) / angle) ** 2
    turned: list[float] = []
    for i in 0, 3, 6:
        a, b, c = m[i : i + 3]
        p, q, r = b * z - c * y, c * x - a * z, a * y - b * x
        turned.append(a + (first * p + second * (q * z - r * y)))
        turned.append(b + (first * q + second * (r * x - p * z)))
        turned.append(c + (first * r + second * (p * y - q * x)))
    return turned


def _corrected(m: "FloatVector") -> "tuple[float, ...]":
    """Return Q by Björck and Bowie's X ← X + CX, with C = (I − XXᵀ) / 2; or () if X is too far."""
    x1, x2, x3, y1, y2, y3, z1, z2, z3 = m
    for _ in range(_MAX_STEPS):
        xx = 0.5 - 0.5 * (x1 * x1 + x2 * x2 + x3 * x3)
        yy = 0.5 - 0.5 * (y1 * y1 + y2 * y2 + y3 * y3)
        zz = 0.5 - 0.5 * (z1 * z1 + z2 * z2 + z3 * z3)
        xy = -0.5 * (x1 * y1 + x2 * y2 + x3 * y3)
        xz = -0.5 * (x1 * z1 + x2 * z2 + x3 * z3)
        yz = -0.5 * (y1 * z1 + y2 * z2 + y3 * z3)
        size = max(map(abs, (xx, yy, zz, xy, xz, yz)))
        if size >= _TOO_FAR or not isfinite(xx + yy + zz):
            break
        x1, x2, x3, y1, y2, y3, z1, z2, z3 = q = (
            x1 + (xx * x1 + xy * y1 + xz * z1),
            x2 + (xx * x2 + xy * y2 + xz * z2),
            x3 + (xx * x3 + xy * y3 + xz * z3),
            y1 + (xy * x1 + yy * y1 + yz * z1),
            y2 + (xy * x2 + yy * y2 + yz * z2),
            y3 + (xy * x3 + yy * y3 + yz * z3),
            z1 + (xz * x1 + yz * y1 + zz * z1),
            z2 + (xz * x2 + yz * y2 + zz * z2),
            z3 + (xz * x3 + yz * y3 + zz * z3),
        )
        if size < _LAST:
            return clamped((q,))[0]
    return ()


def _write(m: "array[float]", q: "FloatVector") -> bool:
    for k, x in enumerate(q):
        m[k] = x
    return bool(q)
