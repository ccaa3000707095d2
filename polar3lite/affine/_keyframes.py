"""The path as keyframes that a browser plays exactly.

If two transform lists have the same functions, a browser blends each function's arguments
linearly. The path is P(t) T(t) G(t) S(t): a perspective, a translation, a rotation about one axis
and a linear blend of two 3×3s. The first three are CSS functions already, and `_pencil` splits
the last into functions whose arguments are linear in t.
"""

from math import atan2, cos, pi, sin

from .._core.precision import ROOT_EPS
from .._data.numbers import is_absent, read_real
from .._dense.algebra import combine, dot, frobenius_norm, length, multiply, times, transpose
from ._css_functions import blended, text_of
from ._css_lists import Lists, without_noise
from ._path import Path, read_ends
from ._pencil import diagonal, triangular

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import FloatRows, FloatVector, FloatWorkspace, Keyframe, Reals, RealTable
    from ._transform import Transform

_MAX_STEPS = 100000
# Entry (2, 1) of a triangular factor counts as zero up to this. A double root leaves about √eps.
_TRIANGULAR = min(4 * ROOT_EPS, 1e-4)
# Where frames must be added, this is the relative error allowed half way between two of them.
_TOLERANCE = 1e-4
_SHORTEST_STEP = 2.0**-16


def keyframes(
    m0: "RealTable | str",
    m1: "RealTable | str",
    steps: "int | None" = None,
    *,
    size: "Reals | None" = None,
) -> "list[Keyframe]":
    """Return the path of `interpolator(m0, m1, size=size)` as {"offset", "transform"} dicts.

    Each offset is a time from 0 to 1, and each transform is a CSS transform list. For nearly all
    transforms `m0` and `m1` there are two keyframes, which a browser plays exactly. `steps` asks
    for that many equal steps.

    Raises ValueError unless `steps` is a whole number from 1 to 100,000, and the errors of
    `interpolator`.

    >>> keyframes("matrix(0, 1, -1, 0, 0, 0)", "scale(2)")[1]
    {'offset': 1.0, 'transform': 'rotate(0deg) scale(2)'}
    """
    first, last, pairs = read_ends(m0, m1, size)
    offsets = _equal_steps(1 if is_absent(steps) else read_real(steps, "steps"))
    if pairs is None:
        offsets, texts = _polar_frames(Path(first, last), offsets, is_absent(steps))
    else:
        texts = [text_of(blended(pairs, t)) for t in offsets[:-1]]
        texts.append(text_of([(name, values) for name, _, values in pairs]))
    return [{"offset": t, "transform": text} for t, text in zip(offsets, texts)]


def _polar_frames(
    path: Path, offsets: "list[float]", may_add_frames: bool
) -> "tuple[list[float], list[str]]":
    """Return the offsets, with any that had to be added, and the transform list at each."""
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
    first, last = [
        _cleaned(times(size, t), s, right) for size, t, s in zip(sizes, middles, path.shapes)
    ]
    if not is_triangular and may_add_frames:
        offsets = _halved(first, last, 0.0, 1.0) + [1.0]

    lists = Lists(len(offsets))
    start, end = _perspectives(path)
    rows = [_blend(start, end, t) for t in offsets]
    lists.perspective([row[:3] for row in rows])
    lists.corner([row[3] for row in rows])
    shifts = path.start.translation, path.end.translation
    start, end = [without_noise(x, max(length(x), 1.0)) for x in shifts]
    lists.translate([_blend(start, end, t) for t in offsets])
    lists.rotate(path.axis, [t * path.angle for t in offsets])
    lists.constant(left)
    if is_triangular:
        _append_triangles(lists, [[_blend(x, y, t) for x, y in zip(first, last)] for t in offsets])
    else:
        turned = [_turned_triangle(first, last, t) for t in offsets]
        lists.rotate((0.0, 0.0, 1.0), [angle for angle, _ in turned])
        _append_triangles(lists, [triangle for _, triangle in turned])
    lists.constant(right)
    return offsets, lists.texts()


def _equal_steps(count: float) -> "list[float]":
    if count % 1 or not 1 <= count <= _MAX_STEPS:
        raise ValueError("steps must be a whole number from 1 to %d, not %g" % (_MAX_STEPS, count))
    return [k / count for k in range(int(count) + 1)]


def _blend(x: "FloatVector", y: "FloatVector", t: float) -> "list[float]":
    """Return (1 − t)x + ty, with 0 where the two terms cancel."""
    terms = [((1.0 - t) * p, t * q) for p, q in zip(x, y)]
    return [without_noise([p + q], abs(p))[0] for p, q in terms]


def _perspectives(path: Path) -> "FloatRows":
    """Return each end's (p, w), less what rounding in a computed style could have added."""
    ends = []
    for m in path.start, path.end:
        p = list(m.perspective[:3])
        error = m.uncertainty(length(p))
        for k in range(3):
            without = p[:k] + [0.0] + p[k + 1 :]
            if 0.0 < abs(p[k]) <= error and _draws_the_same(m, without):
                p = without
        ends.append(p + [1.0 if m.has_unit_corner() else m.perspective[3]])
    # A perspective that changes takes seven functions, and one that does not takes one.
    error = max([m.uncertainty(length(m.perspective[:3])) for m in (path.start, path.end)])
    if 0.0 < length([x - y for x, y in zip(ends[0][:3], ends[1])]) <= error:
        if _draws_the_same(path.start, ends[1][:3]):
            ends[0][:3] = ends[1][:3]
        elif _draws_the_same(path.end, ends[0][:3]):
            ends[1][:3] = ends[0][:3]
    return ends


def _draws_the_same(m: "Transform", p: "FloatVector") -> bool:
    """Tell whether this p gives M's last row. Beside a large stretch, a small change can matter."""
    change = [x - y for x, y in zip(p, m.perspective)]
    is_near = length(multiply([change], m.linear)[0]) <= 2 * m.uncertainty(length(m.matrix[3][:3]))
    return is_near and abs(dot(change, m.translation)) <= _TOLERANCE


def _cleaned(middle: "FloatRows", shape: "FloatRows", right: "FloatRows") -> "FloatWorkspace":
    """Return one end's middle factor, with 0 for each entry that is only its rounding error."""
    cleaned = [without_noise(row, frobenius_norm(shape)) for row in middle]
    # A scale is judged by the columns that it comes from, so that scale(1e13) keeps its z of 1.
    columns = list(map(length, transpose(shape)))
    for k, row in enumerate(right):
        (cleaned[k][k],) = without_noise([middle[k][k]], dot(list(map(abs, row)), columns))
    return cleaned


def _append_triangles(lists: Lists, triangles: "list[FloatWorkspace]") -> None:
    """Append upper triangular matrices, as functions whose arguments are their entries."""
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
    return angle, [without_noise(x, frobenius_norm(blend)) for x in _turned_about_z(-angle, blend)]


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
