"""The path as keyframes that a browser plays exactly.

If two transform lists have the same functions, a browser blends each function's arguments
linearly. The path is P(t) T(t) G(t) S(t): a perspective, a translation, a rotation about one axis
and a linear blend of two 3×3s. The first three are CSS functions already, and `_pencil` splits
the last into functions whose arguments are linear in t.
"""

from math import atan2, cos, pi, sin

from .._core.precision import ROOT_EPS
from .._data.numbers import is_absent, read_real
from .._dense.algebra import combine, frobenius_norm, length, multiply, times
from ._css_lists import Lists, without_noise
from ._path import Path
from ._pencil import diagonal, triangular

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import FloatRows, FloatVector, FloatWorkspace, Keyframe, RealRows

_MAX_STEPS = 100000
# Entry (2, 1) of a triangular factor counts as zero up to this. A double root leaves about √eps.
_TRIANGULAR = min(4 * ROOT_EPS, 1e-4)
# Where frames must be added, this is the relative error allowed half way between two of them.
_TOLERANCE = 2e-4
_SHORTEST_STEP = 2.0**-16


def keyframes(m0: "RealRows", m1: "RealRows", steps: "int | None" = None) -> "list[Keyframe]":
    """Return the path of `interpolator(m0, m1)` as a list of {"offset", "transform"} dicts.

    Each offset is a time from 0 to 1, and each transform is a CSS transform list. For nearly all
    transforms `m0` and `m1` there are two keyframes, which a browser plays exactly. `steps` asks
    for that many equal steps.

    Raises ValueError unless `steps` is a whole number from 1 to 100,000, and the errors of
    `interpolator`.

    >>> from polar3lite.affine import from_css
    >>> keyframes(from_css("rotate(170deg)"), from_css("rotate(190deg) scale(2)"))[1]
    {'offset': 1.0, 'transform': 'rotate(190deg) scale(2)'}
    """
    path = Path(m0, m1)
    offsets = _equal_steps(1 if is_absent(steps) else read_real(steps, "steps"))
    sizes = list(map(frobenius_norm, path.shapes))
    form = triangular(
        [[[x / (size or 1.0) for x in row] for row in s] for size, s in zip(sizes, path.shapes)]
    )
    is_triangular = max([abs(t[1][0]) for t in form[1]]) <= _TRIANGULAR
    if is_triangular:
        for t in form[1]:
            t[1][0] = 0.0
        form = diagonal(form) or form
    left, middles, right = form
    first, last = [times(size, t) for size, t in zip(sizes, middles)]
    if not is_triangular and is_absent(steps):
        offsets = _halved(first, last, 0.0, 1.0) + [1.0]

    lists = Lists(len(offsets))
    start, end = path.start.perspective, path.end.perspective
    lists.perspective(_blends(start[:3], end[:3], offsets))
    lists.corner([(1.0 - t) * start[3] + t * end[3] for t in offsets])
    lists.translate(_blends(path.start.translation, path.end.translation, offsets, 1.0))
    lists.rotate(path.axis, [t * path.angle for t in offsets])
    lists.constant(left)
    if is_triangular:
        _append_triangles(lists, [combine(1.0 - t, first, t, last) for t in offsets])
    else:
        turned = [_turned_triangle(first, last, t) for t in offsets]
        lists.rotate((0.0, 0.0, 1.0), [angle for angle, _ in turned])
        _append_triangles(lists, [triangle for _, triangle in turned])
    lists.constant(right)
    return [{"offset": t, "transform": text} for t, text in zip(offsets, lists.texts())]


def _equal_steps(count: float) -> "list[float]":
    if count % 1 or not 1 <= count <= _MAX_STEPS:
        raise ValueError("steps must be a whole number from 1 to %d, not %g" % (_MAX_STEPS, count))
    return [k / count for k in range(int(count) + 1)]


def _blends(
    x: "FloatVector", y: "FloatVector", offsets: "FloatVector", least_size: float = 0.0
) -> "FloatWorkspace":
    size = max(length(x), length(y), least_size)
    return [without_noise(combine(1.0 - t, [x], t, [y])[0], size) for t in offsets]


def _append_triangles(lists: Lists, triangles: "list[FloatWorkspace]") -> None:
    """Append upper triangular matrices, as functions whose arguments are their entries."""
    size = max(map(frobenius_norm, triangles))
    triangles = [[without_noise(row, size) for row in t] for t in triangles]
    if not any(t[0][1] or t[0][2] or t[1][2] for t in triangles):
        lists.scale([(t[0][0], t[1][1], t[2][2]) for t in triangles])
        return
    lists.scale([(1.0, 1.0, t[2][2]) for t in triangles])
    lists.shear_by_z([(t[0][2], t[1][2]) for t in triangles])
    lists.scale([(1.0, t[1][1], 1.0) for t in triangles])
    lists.shear_x_by_y([t[0][1] for t in triangles])
    lists.scale([(t[0][0], 1.0, 1.0) for t in triangles])


def _turned_triangle(
    first: "FloatRows", last: "FloatRows", t: float
) -> "tuple[float, FloatWorkspace]":
    """Return the blend at time t as an angle about z and a triangle. Neither is linear in t."""
    blend = combine(1.0 - t, first, t, last)
    # The first column moves along a line, so it stays within half a turn of where it starts.
    start = atan2(first[1][0], first[0][0])
    angle = start + (atan2(blend[1][0], blend[0][0]) - start + pi) % (2 * pi) - pi
    return angle, _turned_about_z(-angle, blend)


def _halved(first: "FloatRows", last: "FloatRows", start: float, end: float) -> "list[float]":
    """Return the offsets from `start` up to `end` between which linear blending is accurate."""
    (angle0, triangle0), (angle1, triangle1) = [
        _turned_triangle(first, last, t) for t in (start, end)
    ]
    for share in 0.25, 0.5, 0.75:
        t = start + share * (end - start)
        exact = combine(1.0 - t, first, t, last)
        played = _turned_about_z(
            angle0 + share * (angle1 - angle0), combine(1.0 - share, triangle0, share, triangle1)
        )
        error = frobenius_norm(combine(1.0, played, -1.0, exact))
        if error > _TOLERANCE * frobenius_norm(exact) and end - start > _SHORTEST_STEP:
            middle = (start + end) / 2
            return _halved(first, last, start, middle) + _halved(first, last, middle, end)
    return [start]


def _turned_about_z(angle: float, m: "FloatRows") -> "FloatWorkspace":
    c, s = cos(angle), sin(angle)
    return multiply(((c, -s, 0.0), (s, c, 0.0), (0.0, 0.0, 1.0)), m)
