"""A transform as engines hold it: a rigid pose, or a translation, a rotation and a scale."""

from math import isfinite, sqrt

from .._api import nearest_orthogonal, nearest_rotation
from .._core.factors import is_mirror
from .._core.precision import EPS, HUGE, TINY
from .._data import read_input
from .._data.numbers import is_absent
from .._dense.algebra import dot, multiply, transpose
from ._transform import ROUNDED, as_4x4, check_transform, quaternion_of, read_transform

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._data.stack import Stack
    from .._types import TRS, Any, FloatRows, FloatVector

# Columns are at right angles, to within rounding, if no cosine between two of them exceeds this.
_NO_SHEAR = 8 * EPS


def nearest_rigid(m: "Any") -> "Any":
    """Return the transform m with its linear part replaced by the nearest rotation.

    m is a 4×4, a 3×4 or a 2×3, or a stack of them, which gives a tuple of results. Its shape, its
    translation and any fourth row stay as they are. Any other shape raises ValueError.

    >>> nearest_rigid([[0, -1.01, 0, 7], [0.99, 0, 0, 8], [0, 0, 1, 9]])
    ((0.0, -1.0, 0.0, 7.0), (1.0, 0.0, 0.0, 8.0), (0.0, 0.0, 1.0, 9.0))
    """
    rows = read_input(m, "m")
    if not isinstance(rows, list):
        return rows.each(nearest_rigid)
    check_transform(rows, "m")
    n = len(rows[0]) - 1
    for row, turned in zip(rows, nearest_rotation([row[:n] for row in rows[:n]])):
        row[:n] = list(turned)
    return tuple(map(tuple, rows))


def trs(m: "Any", *, scalar_first: bool = True, mirror_axis: "int | None" = None) -> "Any":
    """Return a dict of the parts of M ≈ translation · rotation · scale.

    m             a 4×4, a 3×4 or a 2×3; or a stack of them, which gives a tuple of dicts
    scalar_first  True for the quaternion (w, x, y, z); False for (x, y, z, w), as in glTF
    mirror_axis   the axis, 0, 1 or 2, that gets the negative scale of a reflection. By default it
                  is the axis that leaves the smallest rotation

    A stack is a sequence of keys. It gets one mirror axis throughout, and a key with a scale of
    zero takes its rotation from the nearest key that has one.

    The keys are:

    translation   (x, y, z)
    rotation      the unit quaternion of the rotation R
    scale         (x, y, z)
    residual      ‖A − R diag(scale)‖ / ‖A‖ for the 3×3 part A, which measures the lost shear
    scalar_first  the order of the rotation, which `compose` obeys

    Raises ValueError for another shape, for perspective, or for another `mirror_axis`.

    >>> parts = trs([[-1, 0, 0, 7], [0, 2, 0, 8], [0, 0, 3, 9]])
    >>> parts["rotation"], parts["scale"], parts["residual"]
    ((1.0, 0.0, 0.0, 0.0), (-1.0, 2.0, 3.0), 0.0)
    """
    if is_absent(mirror_axis):
        mirror_axis = None
    elif mirror_axis not in (0, 1, 2):
        raise ValueError("mirror_axis must be 0, 1 or 2, not %r" % (mirror_axis,))
    rows = read_input(m, "m")
    if not isinstance(rows, list):
        return _keys(rows, scalar_first, mirror_axis)
    parts, axes = _split(as_4x4(rows, "m"))
    _add_rotation(parts, axes, scalar_first, mirror_axis)
    return parts


def _keys(stack: "Stack", scalar_first: bool, mirror_axis: "int | None") -> "Any":
    """Return the parts of each matrix, chosen so that an engine can blend one into the next."""
    keys, all_axes = [], []

    def split(m: "Any") -> "TRS":
        parts, axes = _split(read_transform(m, "m"))
        keys.append(parts)
        all_axes.append(axes)
        return parts

    nested = stack.each(split)
    counts = [3 - parts["scale"].count(0.0) for parts in keys]
    length = stack.shape[-3] or 1
    for first in range(0, len(keys), length):
        for count in 2, 1, 0:
            for k, source in _nearest_larger(counts, count, first, first + length):
                all_axes[k] = _turned_to_fit(all_axes[source], all_axes[k], keys[k]["scale"])
    if mirror_axis is None:
        mirror_axis = _common_mirror_axis(all_axes)
    for parts, axes in zip(keys, all_axes):
        _add_rotation(parts, axes, scalar_first, mirror_axis)
    return nested


def _nearest_larger(counts: "list[int]", count: int, first: int, end: int) -> "list[Any]":
    """Pair each index that has this count of nonzero scales with the nearest one that has more."""
    larger = [k for k in range(first, end) if counts[k] > count]
    pairs, j = [], 0
    for k in range(first, end):
        while j + 1 < len(larger) and larger[j + 1] - k < k - larger[j]:
            j += 1
        if larger and counts[k] == count:
            pairs.append((k, larger[j]))
    return pairs


def _turned_to_fit(model: "FloatRows", axes: "FloatRows", scale: "FloatVector") -> "FloatRows":
    """Return the model's axes after the smallest rotation that fits those with a nonzero scale."""
    known = [axis if size else (0.0, 0.0, 0.0) for axis, size in zip(axes, scale)]
    return multiply(model, nearest_rotation(multiply(transpose(model), known)))


def _common_mirror_axis(all_axes: "list[FloatRows]") -> "int | None":
    """Return the axis that reverses where the handedness changes, or else in the first key."""
    mirrors = list(map(is_mirror, all_axes))
    for k in range(1, len(mirrors)):
        if mirrors[k] != mirrors[k - 1]:
            return _most_reversed(list(map(dot, all_axes[k], all_axes[k - 1])))
    return _most_reversed([all_axes[0][k][k] for k in range(3)]) if any(mirrors) else None


def _most_reversed(cosines: "FloatVector") -> int:
    rounded = [round(x, 4) for x in cosines]  # A tie goes to the first axis.
    return rounded.index(min(rounded))


def _add_rotation(
    parts: "TRS", axes: "FloatRows", scalar_first: bool, mirror_axis: "int | None"
) -> None:
    """Complete the parts. If the axes are a reflection, one of them gets a negative scale."""
    if is_mirror(axes):
        axes, scale = list(axes), list(parts["scale"])
        if mirror_axis is None:
            mirror_axis = _most_reversed([axes[k][k] for k in range(3)])
        k = int(mirror_axis)
        axes[k], scale[k] = [-entry for entry in axes[k]], 0.0 - scale[k]
        parts["scale"] = tuple(scale)
    rotation = quaternion_of(tuple(zip(*axes)))
    parts["rotation"] = rotation if scalar_first else rotation[1:] + rotation[:1]
    parts["scalar_first"] = bool(scalar_first)


def _split(rows: "FloatRows") -> "tuple[TRS, FloatRows]":
    """Return the parts with no rotation and no negative scale, and the orthonormal axes."""
    (a11, a12, a13, x), (a21, a22, a23, y), (a31, a32, a33, z), (p1, p2, p3, p4) = rows
    if max(abs(p1), abs(p2), abs(p3), abs(p4 - 1.0)) > ROUNDED:
        raise ValueError(
            "m has perspective: its last row is %r, not (0, 0, 0, 1). Is it transposed? "
            "If not, use decompose" % (tuple(rows[3]),)
        )
    columns = (a11, a21, a31), (a12, a22, a32), (a13, a23, a33)
    units, lengths = zip(*map(_direction_and_length, columns))
    sheared = _is_sheared(units)
    if sheared or not all(lengths):
        # With no shear the lengths do not matter, but a column of zeros still needs a direction.
        axes = transpose(nearest_orthogonal(transpose(columns if sheared else units)))
    else:
        axes = list(units)

    # Each scale is the length of a column along its axis, and the part across that axis is lost.
    scale, lost, whole, longest = [], 0.0, 0.0, max(lengths) or 1.0
    for (u1, u2, u3), (q1, q2, q3), length in zip(units, axes, lengths):
        cosine = max(u1 * q1 + u2 * q2 + u3 * q3, 0.0) if sheared else 1.0
        scale.append(cosine * length)
        u1, u2, u3 = u1 - cosine * q1, u2 - cosine * q2, u3 - cosine * q3
        weight = (length / longest) ** 2
        lost += weight * (u1 * u1 + u2 * u2 + u3 * u3)
        whole += weight

    parts: TRS = {
        "translation": (x, y, z),
        "rotation": (),
        "scale": tuple(scale),
        "residual": sqrt(lost / (whole or 1.0)),
        "scalar_first": True,
    }
    return parts, axes


def _direction_and_length(column: "FloatVector") -> "tuple[FloatVector, float]":
    x, y, z = column
    size, square = 1.0, x * x + y * y + z * z
    if not TINY < square < HUGE:
        size = max(abs(x), abs(y), abs(z))
        if not size:
            return column, 0.0
        x, y, z = x / size, y / size, z / size
        square = x * x + y * y + z * z
    length = sqrt(square)
    if not isfinite(size * length):
        raise OverflowError("the scale is too large for a float")
    return (x / length, y / length, z / length), size * length


def _is_sheared(units: "FloatRows") -> bool:
    (x1, x2, x3), (y1, y2, y3), (z1, z2, z3) = units
    return (
        abs(x1 * y1 + x2 * y2 + x3 * y3) > _NO_SHEAR
        or abs(x1 * z1 + x2 * z2 + x3 * z3) > _NO_SHEAR
        or abs(y1 * z1 + y2 * z2 + y3 * z3) > _NO_SHEAR
    )
