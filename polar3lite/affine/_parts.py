"""A transform as named parts, and back."""

from .._api import nearest_quaternion
from .._core.factors import is_mirror, orthogonal_factor
from .._core.precision import EPS, scaled
from .._data.numbers import is_absent, read_number
from .._data.rows import read_matrix, read_reals
from .._dense.algebra import dot, multiply, times, transpose
from ._transform import Transform, finite, quaternion_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import TRS, Any, Parts, RealMatrix, RealTable

_NAMES = ("translation", "rotation", "stretch", "flip", "perspective")
_TRS_NAMES = ("translation", "rotation", "scale")


def decompose(m: "RealTable") -> "Parts":
    """Return a dict of the parts of M = perspective · translation · flip · rotation · stretch.

    `m` is a 4×4, a 3×4 or a 2×3, as rows. The keys are:

    translation  (x, y, z)
    rotation     a unit quaternion (w, x, y, z), as from `polar3lite.nearest_quaternion`
    stretch      the symmetric positive semidefinite 3×3 H, which holds scale and shear
    flip         −1.0 for a reflection, which negates all three axes, and otherwise 1.0
    perspective  the last row of a matrix that is otherwise I; (0, 0, 0, 1) for none

    Raises ValueError for another shape, or if M has perspective along a direction that its 3×3
    part maps to zero.

    >>> parts = decompose([[2, 0, 0, 7], [0, 3, 0, 8], [0, 0, 1, 9], [0, 0, 0, 1]])
    >>> parts["translation"], parts["rotation"], parts["stretch"][1]
    ((7.0, 8.0, 9.0), (1.0, 0.0, 0.0, 0.0), (0.0, 3.0, 0.0))
    """
    whole = Transform(m, "m")
    mirror = is_mirror(whole.q)
    # A singular matrix is not a reflection, whatever sign rounding gave its determinant.
    flat = whole.axes[0][0] <= 2.0 * EPS * whole.largest
    flip = -1.0 if mirror and not flat else 1.0
    return {
        "translation": tuple(whole.translation),
        "rotation": (
            nearest_quaternion(whole.linear)
            if mirror and flat
            else quaternion_of(times(flip, whole.q))
        ),
        "stretch": scaled(whole.h, whole.exponent),
        "flip": flip,
        "perspective": whole.perspective,
    }


def compose(parts: "Parts | TRS | Any", *, scalar_first: "bool | None" = None) -> "RealMatrix":
    """Return the 4×4 matrix of a dict like that of `decompose` or of `trs`.

    `parts` may be any mapping, or a JavaScript object or Map. The rotation is a quaternion of any
    length. Its order is (w, x, y, z) if `scalar_first` is true, and (x, y, z, w) if it is false. A
    dict with `scale` needs that order, as a key or as the keyword. A `residual` is ignored.

    Raises ValueError for a missing or unknown key, a value of the wrong size, or an order that is
    missing or given in two ways that disagree.

    >>> parts = decompose([[2, 0, 0, 7], [0, 3, 0, 8], [0, 0, 1, 9], [0, 0, 0, 1]])
    >>> compose(dict(parts, translation=(0, 0, 5)))[2]
    (0.0, 0.0, 1.0, 5.0)
    """
    parts = _as_dict(parts)
    order = _order(parts.pop("scalar_first", None), scalar_first)
    if set(parts) - {"residual"} == set(_TRS_NAMES):
        if order is None:
            raise ValueError(
                "give the order of the rotation: scalar_first=False for (x, y, z, w), as in glTF "
                "and three.js; or scalar_first=True for (w, x, y, z), as in polar3lite and Blender"
            )
        x, y, z = read_reals(parts["scale"], "scale", 3)
        diagonal = (x, 0.0, 0.0), (0.0, y, 0.0), (0.0, 0.0, z)
        parts.update({"stretch": diagonal, "flip": 1.0, "perspective": (0.0, 0.0, 0.0, 1.0)})
    elif set(parts) != set(_NAMES):
        raise ValueError(
            "parts must have just these keys: %s; or those of trs: %s"
            % (", ".join(_NAMES), ", ".join(_TRS_NAMES))
        )
    translation = read_reals(parts["translation"], "translation", 3)
    w, x, y, z = read_reals(parts["rotation"], "rotation", 4)
    if order is False:
        x, y, z, w = w, x, y, z
    stretch = [
        read_reals(row, "stretch[%d]" % i, 3)
        for i, row in enumerate(read_matrix(parts["stretch"], "stretch"))
    ]
    flip = read_number(parts["flip"], "flip")
    perspective = read_reals(parts["perspective"], "perspective", 4)
    size = max(abs(w), abs(x), abs(y), abs(z))
    if not size:
        raise ValueError("rotation must not be zero")
    if len(stretch) != 3:
        raise ValueError("stretch must be 3x3")
    if type(flip) is not float or abs(flip) != 1.0:
        raise ValueError("flip must be 1 or -1, not %r" % flip)

    q = orthogonal_factor((w / size, -x / size, -y / size, -z / size), flip)
    rows = [row + [t] for row, t in zip(multiply(q, stretch), translation)]
    rows.append([0.0, 0.0, 0.0, 1.0])
    rows[3] = [dot(perspective, column) for column in transpose(rows)]
    return finite(tuple(map(tuple, rows)))


def _order(key: "Any", keyword: "Any") -> "bool | None":
    """Return `scalar_first`, or None if neither the key nor the keyword gives it."""
    given = [x for x in (key, keyword) if not is_absent(x)]
    for x in given:
        if x not in (True, False):
            raise ValueError("scalar_first must be true or false, not %r" % (x,))
    if given and given[0] != given[-1]:
        raise ValueError("the key scalar_first is %s, but the keyword is %s" % (key, keyword))
    return bool(given[0]) if given else None


def _as_dict(parts: "Any") -> "dict[str, Any]":
    if hasattr(parts, "to_py"):  # Pyodide's proxy of an object or a Map.
        parts = parts.to_py()
    if hasattr(parts, "keys") and hasattr(parts, "get"):
        return {name: parts.get(name) for name in parts.keys()}  # noqa: SIM118
    if is_absent(getattr(parts, "rotation", None)):
        raise TypeError("parts must be a dict, not %s" % type(parts).__name__)
    names = _TRS_NAMES if is_absent(getattr(parts, "stretch", None)) else _NAMES
    found = {name: getattr(parts, name) for name in names if hasattr(parts, name)}
    if not is_absent(order := getattr(parts, "scalar_first", None)):
        found["scalar_first"] = order
    return found
