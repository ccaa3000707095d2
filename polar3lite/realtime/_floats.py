"""The corrector and the integrator in floats, for a runtime with no native emitter."""

from .._core.precision import ROOT_EPS, clamped

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array

    from .._types import Callable, FloatVector

# Turns smaller than this commute to within rounding, so they can be added up.
_SMALL_TURN = ROOT_EPS / 3
# Below this ‖C‖², a step leaves an error of 1.5‖C‖², which single precision cannot show.
_LAST = 1e-8


def corrector(m: "array[float]") -> "Callable[[], bool]":
    """See `realtime.corrector`."""
    return lambda: _store(m, _corrected(m))


def integrator(m: "array[float]", scale: float) -> "Callable[[int, int, int], bool]":
    """See `realtime.integrator`.

    A tiny turn would be lost in rounding M. So M is kept as a base and the counts since then.
    """
    base = latest = seen = tuple(m)
    counts = 0, 0, 0

    def turn(x: int, y: int, z: int) -> bool:
        nonlocal base, latest, seen, counts
        x | y | z  # noqa: B018 (A float raises TypeError, as it does in the native code.)
        if tuple(m) != seen:
            base = latest = seen = tuple(m)
            counts = 0, 0, 0
        i, j, k = counts
        if (abs(i) + abs(j) + abs(k) + abs(x) + abs(y) + abs(z)) * abs(scale) > _SMALL_TURN:
            base, counts = latest, (0, 0, 0)
            i = j = k = 0
        total = i + int(x), j + int(y), k + int(z)
        q = _corrected(_turned(base, scale * total[0], scale * total[1], scale * total[2]))
        if _store(m, q):
            latest, seen, counts = q, tuple(m), total
        return bool(q)

    return turn


def _turned(m: "FloatVector", x: float, y: float, z: float) -> "FloatVector":
    turned: list[float] = []
    for i in 0, 3, 6:
        a, b, c = m[i : i + 3]
        turned.extend((a + (b * z - c * y), b + (c * x - a * z), c + (a * y - b * x)))
    return turned


def _corrected(m: "FloatVector") -> "tuple[float, ...]":
    """Return Q by Björck and Bowie's X ← X + CX, with C = (I − XXᵀ) / 2; or () if X is too far."""
    x1, x2, x3, y1, y2, y3, z1, z2, z3 = m
    for _ in range(6):
        xx = 0.5 - 0.5 * (x1 * x1 + x2 * x2 + x3 * x3)
        yy = 0.5 - 0.5 * (y1 * y1 + y2 * y2 + y3 * y3)
        zz = 0.5 - 0.5 * (z1 * z1 + z2 * z2 + z3 * z3)
        xy = -0.5 * (x1 * y1 + x2 * y2 + x3 * y3)
        xz = -0.5 * (x1 * z1 + x2 * z2 + x3 * z3)
        yz = -0.5 * (y1 * z1 + y2 * z2 + y3 * z3)
        size = xx * xx + yy * yy + zz * zz + 2.0 * (xy * xy + xz * xz + yz * yz)
        if not size < 0.125:  # A NaN fails this too.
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


def _store(m: "array[float]", q: "FloatVector") -> bool:
    for k, x in enumerate(q):
        m[k] = x
    return bool(q)
