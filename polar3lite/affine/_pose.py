"""A transform as engines hold it: a rigid pose, or a translation, a rotation and a scale."""

from .._api import nearest_orthogonal, nearest_rotation
from .._core.algebra import is_mirror
from .._core.precision import EPS, scaled
from .._dense.algebra import balanced, dot, frobenius_norm, length, transpose
from ._transform import ROUNDED, quaternion_of, read_pose, read_transform

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import TRS, FloatRows, RealMatrix, RealRows


def nearest_rigid(m: "RealRows") -> "RealMatrix":
    """Return a 3×4 or 4×4 pose with its 3×3 part replaced by the nearest rotation.

    Its shape, its translation and any fourth row stay as they are.

    >>> nearest_rigid([[0, -1.01, 0, 7], [0.99, 0, 0, 8], [0, 0, 1, 9]])
    ((0.0, -1.0, 0.0, 7.0), (1.0, 0.0, 0.0, 8.0), (0.0, 0.0, 1.0, 9.0))
    """
    rows = read_pose(m, "m")
    r = nearest_rotation([row[:3] for row in rows[:3]])
    return tuple([turned + row[3:] for turned, row in zip(r, rows)]) + rows[3:]


def trs(m: "RealRows") -> "TRS":
    """Return the parts of M ≈ translation · rotation · scale, as glTF and three.js hold them.

    translation  (x, y, z)
    rotation     a unit quaternion (w, x, y, z), of the rotation R
    scale        (x, y, z). A mirror has one negative scale, on the axis that leaves the least turn
    residual     ‖A − R diag(scale)‖ / ‖A‖ for the 3×3 part A: the shear that this form loses

    Raises ValueError if M has perspective.

    >>> parts = trs([[-1, 0, 0, 7], [0, 2, 0, 8], [0, 0, 3, 9]])
    >>> parts["rotation"], parts["scale"], parts["residual"]
    ((1.0, 0.0, 0.0, 0.0), (-1.0, 2.0, 3.0), 0.0)
    """
    rows = read_transform(m, "m")
    if length(rows[3][:3] + (rows[3][3] - 1.0,)) > ROUNDED:
        raise ValueError(
            "m has perspective: its last row is %r, not (0, 0, 0, 1). Is it transposed? "
            "If not, use decompose" % (rows[3],)
        )
    columns = transpose([row[:3] for row in rows[:3]])
    axes = _axes(columns)
    signs = [1.0, 1.0, 1.0]
    if is_mirror(axes):
        k = min(range(3), key=lambda k: round(axes[k][k], 4))  # A tie goes to the first.
        signs[k] = -1.0
    scale = []
    for sign, axis, column in zip(signs, axes, columns):
        (x,), e = balanced([column])
        scale.append(0.0 + sign * scaled([[max(dot(axis, x), 0.0)]], e)[0][0])

    a = balanced(columns + [scale])[0]
    lost = [[x - abs(s) * u for x, u in zip(*pair)] for s, pair in zip(a[3], zip(a, axes))]
    return {
        "translation": tuple([row[3] for row in rows[:3]]),
        "rotation": quaternion_of([[s * x for s, x in zip(signs, row)] for row in zip(*axes)]),
        "scale": tuple(scale),
        "residual": frobenius_norm(lost) / (frobenius_norm(a[:3]) or 1.0),
    }


def _axes(columns: "FloatRows") -> "FloatRows":
    """Return the columns of Q."""
    # With no shear the lengths do not matter, and at length 1 a short column keeps its digits.
    units = []
    for column in columns:
        (x,), _ = balanced([column])
        size = length(x) or 1.0
        units.append([entry / size for entry in x])
    sheared = any(abs(dot(units[k], units[k - 1])) > 8 * EPS for k in range(3))
    return transpose(nearest_orthogonal(transpose(columns if sheared else units)))
