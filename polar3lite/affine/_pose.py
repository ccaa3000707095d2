"""A transform as engines hold it: a rigid pose, or a translation, a rotation and a scale."""

from math import isfinite, sqrt

from .._api import nearest_orthogonal, nearest_rotation
from .._core.factors import is_mirror
from .._core.precision import EPS, HUGE, TINY
from .._data import read_input
from .._data.numbers import is_absent
from .._dense.algebra import transpose
from ._transform import ROUNDED, as_4x4, check_transform, quaternion_of

TYPE_CHECKING = False
if TYPE_CHECKING:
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

    The keys are:

    translation   (x, y, z)
    rotation      the unit quaternion of the rotation R
    scale         (x, y, z)
    residual      ‖A − R diag(scale)‖ / ‖A‖ for the 3×3 part A, which measures the lost shear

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
        return rows.each(trs, scalar_first=scalar_first, mirror_axis=mirror_axis)
    return _trs_of(as_4x4(rows, "m"), scalar_first, mirror_axis)


def _trs_of(rows: "FloatRows", scalar_first: bool, mirror_axis: "int | None") -> "TRS":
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

    if is_mirror(axes):
        # The axis that points most nearly backwards. Rounding lets a tie go to the first.
        backwards = [round(axes[k][k], 4) for k in range(3)]
        k = backwards.index(min(backwards)) if mirror_axis is None else int(mirror_axis)
        axes[k], scale[k] = [-entry for entry in axes[k]], 0.0 - scale[k]
    rotation = quaternion_of(tuple(zip(*axes)))
    return {
        "translation": (x, y, z),
        "rotation": rotation if scalar_first else rotation[1:] + rotation[:1],
        "scale": tuple(scale),
        "residual": sqrt(lost / (whole or 1.0)),
    }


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
