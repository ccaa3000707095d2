"""Where keyframes must go, found by blending two of them as a browser does.

CSS Transforms Level 2 splits a matrix, over its last entry, into perspective · translation ·
rotation · skew · scale, by Gram and Schmidt. It turns the rotation evenly, and blends the rest.
"""

from __future__ import annotations

from collections.abc import Callable
from math import atan2, cos, sin
from typing import NamedTuple

from .._dense.algebra import combine, cross, dot, frobenius_norm, length, multiply, times, transpose
from ..affine._transform import quaternion_of, rodrigues

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Rows

# The promise is 1% at every time, and only three times in each step are tried.
_TOLERANCE = 0.003
_SHORTEST = 2.0**-14
_MAX_FRAMES = 1024


class _Parts(NamedTuple):
    rotation: Rows
    mirror: bool
    blended: Rows  # The scales, the skews, the translation and the perspective.


def offsets(path: Callable[[float], Rows]) -> list[float]:
    """Return times from 0 to 1, halving each step until its playback follows the path."""
    times, steps = [0.0, 0.5, 1.0], [(0.0, 0.5), (0.5, 1.0)]
    for start, end in steps:  # The list grows, so the longest steps are taken first.
        if end - start > _SHORTEST and len(times) < _MAX_FRAMES and _strays(path, start, end):
            middle = (start + end) / 2
            times.append(middle)
            steps += (start, middle), (middle, end)
    return sorted(times)


def _strays(path: Callable[[float], Rows], start: float, end: float) -> bool:
    first, last = path(start), path(end)
    a, b = _split(first), _split(last)
    if not (a and b) or a.mirror != b.mirror or first[3][3] * last[3][3] < 0.0:
        # A browser jumps, or spins, across a flat frame. All that we can do is to make it brief.
        return end - start > 1 / 512
    for share in 0.25, 0.5, 0.75:
        ours = path(start + share * (end - start))
        if not ours[3][3]:
            return True
        ours = times(1.0 / ours[3][3], ours)
        error = combine(1.0, _blend(a, b, share), -1.0, ours)
        # Each part is held to its own size, since a long translation would hide the others.
        for rows, columns, least in (0, 0, 0.0), (0, 3, 1.0), (3, 0, 1e-6):
            size, gap = (
                frobenius_norm([row[columns : columns + 3] for row in m[rows : rows + 3]])
                for m in (ours, error)
            )
            if not gap <= _TOLERANCE * max(size, least):
                return True
    return False


def _split(m: Rows) -> _Parts | None:
    """Return the parts, or None for a matrix that has none."""
    if not m[3][3]:
        return None
    m = times(1.0 / m[3][3], m)
    x, y, z, translation = transpose(m[:3])
    normals = cross(y, z), cross(z, x), cross(x, y)
    det = dot(x, normals[0])
    if not abs(det) > 1e-14 * length(x) * length(y) * length(z):
        return None
    p = [dot(m[3][:3], row) / det for row in zip(*normals)]
    first, third = times(1.0 / length(x), [x])[0], times(1.0 / length(normals[2]), [normals[2]])[0]
    sign = 1.0 if det > 0.0 else -1.0
    axes = [times(sign, [first])[0], times(sign, [cross(third, first)])[0], third]
    (sx, xy, xz), (_, sy, yz), (_, _, sz) = multiply(axes, [row[:3] for row in m[:3]])
    blended = (sx, sy, sz), (xy / sy, xz / sz, yz / sz), translation, [*p, 1 - dot(p, translation)]
    return _Parts(transpose(axes), det < 0.0, blended)


def _blend(a: _Parts, b: _Parts, share: float) -> Rows:
    (sx, sy, sz), (xy, xz, yz), translation, perspective = combine(
        1.0 - share, a.blended, share, b.blended
    )
    cosine, *axis = quaternion_of(multiply(b.rotation, transpose(a.rotation)))
    sine = length(axis)
    angle = 2.0 * share * atan2(sine, cosine)
    turn = rodrigues(sin(angle), cos(angle), [x / (sine or 1.0) for x in axis])
    shape = (sx, xy * sy, xz * sz), (0.0, sy, yz * sz), (0.0, 0.0, sz)
    linear = multiply(multiply(turn, a.rotation), shape)
    m = [[*row, t] for row, t in zip(linear, translation)] + [[0.0, 0.0, 0.0, 1.0]]
    m[3] = multiply([perspective], m)[0]
    return times(1.0 / (m[3][3] or 1.0), m)
