"""The least turn between two transforms: the rotation that an animation spreads over time.

Where two turns are as good, a rule picks one. Each rule has a `margin`, the angle by which
rounding the entries could change the comparison, so that rounding does not decide.
"""

from math import atan2, pi

from .._core.factors import is_mirror
from .._core.precision import ROOT_EPS
from .._dense.algebra import combine, cross, dot, length, multiply, times, transpose
from ._transform import FLAT, quaternion_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import FloatRows, FloatVector, Turn
    from ._transform import Transform

_NONE: "Turn" = 0.0, (0.0, 0.0, 1.0)
# Above this, a turn in the longer direction would be visible.
_WIDEST_MARGIN = 0.002
# A unit vector has a component of at least 0.577. This bound is below that, and away from the
# components of the axes that people write, such as 0.5.
_MAIN_COMPONENT = 0.51


def least_turn(start: "Transform", end: "Transform") -> "Turn":
    """Return the angle and unit axis of the turn from one transform's Q to the other's.

    If a transform is singular, its Q is not unique. It takes the Q that needs the least turn.
    """
    if not (start.rank and end.rank):
        return _NONE
    margin = 2 * FLAT + min(start.angular_error + end.angular_error, _WIDEST_MARGIN)
    if start.rank == end.rank == 1:
        # Each Q may also rotate about its own line, so the angle from v₀ to v₁ is subtracted.
        (u0, v0), (u1, v1) = _line(start), _line(end)
        angle, axis = _turn_between(u0, u1, margin)
        return (angle - _turn_between(v0, v1, margin)[0], axis) if axis else _NONE
    if start.rank == 1:
        u, v = _line(start)
        turns = [_turn_between(u, _image(q, v), margin) for q in _choices(end)]
        angle, axis = turns[_first_best([-angle for angle, _ in turns], 2 * margin)]
        return (angle, axis) if axis else _NONE
    if end.rank == 1:
        angle, axis = least_turn(end, start)
        return -angle, axis
    changes = [multiply(q1, transpose(q0)) for q0 in _choices(start) for q1 in _choices(end)]
    # Keep the handedness if that is possible. Of those changes, take the one nearest to I.
    changes = [w for w in changes if _is_short_rotation(w, margin)] or changes
    return _turn_of(changes[_first_best(list(map(_trace, changes)), 4 * margin)], margin)


def _choices(m: "Transform") -> "list[FloatRows]":
    """Return the Q of a regular matrix, or the two of a matrix of rank 2, the rotation first."""
    if m.rank == 3:
        return [m.q]
    normal = m.axes[0][1]
    other = combine(1.0, m.q, -2.0, multiply([[x] for x in _image(m.q, normal)], [normal]))
    return [other, m.q] if is_mirror(m.q) else [m.q, other]


def _first_best(merits: "list[float]", margin: float) -> int:
    return [merit >= max(merits) - margin for merit in merits].index(True)


def _is_short_rotation(w: "FloatRows", margin: float) -> bool:
    """Tell whether W is a rotation, other than a half turn, whose trace is −1."""
    return not is_mirror(w) and _trace(w) + 1.0 > FLAT + margin * margin


def _trace(w: "FloatRows") -> float:
    return w[0][0] + w[1][1] + w[2][2]


def _turn_of(w: "FloatRows", margin: float) -> "Turn":
    """Return the turn in an orthogonal W, without the reflection that W may contain."""
    mirror = is_mirror(w)
    cosine, x, y, z = quaternion_of(times(-1.0, w) if mirror else w)
    sine = length((x, y, z))
    if not sine:
        return _NONE
    angle = 2.0 * atan2(sine, cosine)
    # If W reflects, it is both this rotation times −I, and the rotation by `angle` − π times a
    # reflection along the axis. Take the smaller of those two angles.
    if mirror and angle > 0.5 * pi - ROOT_EPS - margin:
        angle -= pi
    elif 2.0 * cosine < margin and _main_component(x, y, z) < 0.0:
        # A half turn goes the positive way about a main component of its axis: in 2D, about z.
        angle -= 2.0 * pi
    return angle, (x / sine, y / sine, z / sine)


def _main_component(x: float, y: float, z: float) -> float:
    """Return the last large component of a unit vector."""
    for component in z, y:
        if abs(component) > _MAIN_COMPONENT:
            return component
    return x


def _line(m: "Transform") -> "tuple[FloatVector, FloatVector]":
    """Return the u and v of a matrix σuvᵀ of rank 1."""
    v = m.axes[2][1]
    return _image(m.q, v), v


def _turn_between(u: "FloatVector", v: "FloatVector", margin: float) -> "Turn":
    """Return the least turn from one unit vector to another. Its axis is () if they are in line."""
    normal = cross(u, v)
    sine = length(normal)
    return atan2(sine, dot(u, v)), [x / sine for x in normal] if sine > margin else ()


def _image(q: "FloatRows", v: "FloatVector") -> "FloatVector":
    return [dot(row, v) for row in q]
