"""Write a CSS transform list for each of several frames, all with the same functions.

No list contains `matrix` or `matrix3d`. Minifiers rewrite an identity matrix as another function,
and WebKit does not blend a list that has a matrix linearly, or at all if one end is singular.
"""

from math import atan, atan2, degrees, pi, sqrt

from .._api import polar
from .._core.factors import eigensystem
from .._core.precision import ROOT_EPS
from .._dense.algebra import add_identity, cross, dot, length, multiply, transpose
from ._css_values import css_number
from ._pencil import NEGLIGIBLE
from ._transform import quaternion_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import FloatRows, FloatVector

# Up to this size, an angle in radians equals its tangent to eight digits.
_SMALL_ANGLE = 1e-4
# These three functions exchange the coordinates z and w, apart from a sign and a scale.
_EXCHANGE = "translateZ(64px) perspective(64px) translateZ(64px)"
# A translation along z between that exchange and its inverse is a perspective. This is the product
# of the three, whose perspective entry is the argument over −64².
_PERSPECTIVE = (
    "translateZ(64px) perspective(64px) translateZ(%spx) "
    "scaleZ(-1) perspective(64px) scaleZ(-1) translateZ(-64px)"
)
_X, _Y, _DIAGONAL = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (sqrt(1 / 3),) * 3


class Lists:
    """Each method appends one function to every frame, unless it does nothing in all of them.

    An argument holds one value for each frame.
    """

    def __init__(self, count: int) -> None:
        self.frames: list[list[str]] = [[] for _ in range(count)]
        # A rotation waits here, in case the next one has the same axis.
        self.axis: FloatVector = 0.0, 0.0, 1.0
        self.angles = [0.0] * count

    def texts(self) -> "list[str]":
        """Return each frame's list."""
        self._end_rotation()
        return [" ".join(functions) or "none" for functions in self.frames]

    def perspective(self, vectors: "FloatRows") -> None:
        """Append the matrices that are the identity, but for the start of their last row."""
        # Each rotation takes z to the axis of that entry.
        for entries, axis, angle in zip(zip(*vectors), (_Y, _X, _X), (pi / 2, -pi / 2, 0.0)):
            first, largest = entries[0], max(map(abs, entries))
            if not largest:
                continue
            self._fixed_turn(axis, angle)
            # `perspective()` is for a constant distance alone, since it cannot overshoot `none`.
            if max(entries) - min(entries) <= NEGLIGIBLE * largest and -1.0 <= first < 0.0:
                self._append("perspective(%spx)", [[-1.0 / first]] * len(entries))
            else:
                self._append(_PERSPECTIVE, [[-(64**2) * x] for x in entries])
            self._fixed_turn(axis, -angle)

    def corner(self, entries: "FloatVector") -> None:
        """Append the matrices that are the identity, but for their last entry."""
        if max([abs(x - 1.0) for x in entries]) > ROOT_EPS:
            functions = "%s scaleZ(%%s) %s scaleZ(-1)" % (_EXCHANGE, _EXCHANGE)
            self._append(functions, [[-x] for x in entries])

    def translate(self, vectors: "FloatRows") -> None:
        """Append translations, in px."""
        used = [any(column) for column in zip(*vectors)]
        self._append_by_axes("translate", "%spx", vectors, used)

    def scale(self, vectors: "FloatRows") -> None:
        """Append scales along the axes."""
        used = [max([abs(x - 1.0) for x in column]) > NEGLIGIBLE for column in zip(*vectors)]
        if used == [True, True, False] and all(
            css_number(x) == css_number(y) for x, y, _ in vectors
        ):
            self._append("scale(%s)", [vector[:1] for vector in vectors])
        else:
            self._append_by_axes("scale", "%s", vectors, used)

    def shear_x_by_y(self, factors: "FloatVector") -> None:
        """Append shears. A `skew` is linear only for a small angle, so two scales magnify one."""
        if largest := max(map(abs, factors)):
            # Both axes share the gain, since Firefox keeps few digits of a very small scale.
            gain = sqrt(largest / _SMALL_ANGLE)
            angles = [degrees(atan(x / gain / gain)) for x in factors]
            arguments = [(gain, 1.0 / gain, angle, 1.0 / gain, gain) for angle in angles]
            self._append("scale(%s, %s) skewX(%sdeg) scale(%s, %s)", arguments)

    def shear_by_z(self, factors: "FloatRows") -> None:
        """Append shears of x and y by z, as shears of x by y in rotated axes."""
        for entries, axis, angle in zip(zip(*factors), (_X, _DIAGONAL), (pi / 2, 2 * pi / 3)):
            if any(entries):
                self._fixed_turn(axis, angle)
                self.shear_x_by_y(entries)
                self._fixed_turn(axis, -angle)

    def rotate(self, axis: "FloatVector", angles: "FloatVector") -> None:
        """Append rotations about one unit axis, in radians."""
        if max(map(abs, angles)) > NEGLIGIBLE:
            if length(cross(axis, self.axis)) > NEGLIGIBLE:
                self._end_rotation()
                self.axis = axis
            sign = 1.0 if dot(axis, self.axis) > 0.0 else -1.0
            self.angles = [old + sign * new for old, new in zip(self.angles, angles)]

    def constant(self, m: "FloatRows") -> None:
        """Append one 3×3 with det ≥ 0 to every frame, as a rotation, a scale and a rotation."""
        q, h = polar(m)
        if max([abs(x) for row in add_identity(h, -1.0) for x in row]) <= NEGLIGIBLE:
            self._constant_rotation(q)
            return
        # With the eigenvector nearest to z last, a 2D matrix gets 2D functions.
        (sx, x), (sy, _), (sz, z) = sorted(eigensystem(h), key=lambda pair: abs(pair[1][2]))
        z = z if z[2] > 0.0 else [-entry for entry in z]
        axes = x, cross(z, x), z
        self._constant_rotation(multiply(q, transpose(axes)))
        self.scale([without_noise((sx, sy, sz))] * len(self.frames))
        self._constant_rotation(axes)

    def _constant_rotation(self, r: "FloatRows") -> None:
        cosine, x, y, z = quaternion_of(r)
        if sine := length((x, y, z)):
            self._fixed_turn((x / sine, y / sine, z / sine), 2.0 * atan2(sine, cosine))

    def _fixed_turn(self, axis: "FloatVector", angle: float) -> None:
        self.rotate(axis, [angle] * len(self.frames))

    def _end_rotation(self) -> None:
        angles, self.angles = self.angles, [0.0] * len(self.frames)
        if max(map(abs, angles)) <= NEGLIGIBLE:
            return
        axis = without_noise(self.axis)
        largest = max(axis, key=abs)
        name = "rotate3d(%s, %s, %s, " % tuple([css_number(x / largest) for x in axis])
        if axis.count(0.0) == 2:
            name = ("rotateX(", "rotateY(", "rotate(")[axis.index(largest)]
        sign = 1.0 if largest > 0.0 else -1.0
        self._append(name + "%sdeg)", [[degrees(sign * x)] for x in without_noise(angles)])

    def _append_by_axes(
        self, name: str, form: str, vectors: "FloatRows", used: "list[bool]"
    ) -> None:
        if used.count(True) == 1:
            k = used.index(True)
            self._append("%s%s(%s)" % (name, "XYZ"[k], form), [[vector[k]] for vector in vectors])
        elif used[2]:
            self._append("%s3d(%s, %s, %s)" % (name, form, form, form), vectors)
        elif any(used):
            self._append("%s(%s, %s)" % (name, form, form), [vector[:2] for vector in vectors])

    def _append(self, form: str, arguments: "FloatRows") -> None:
        self._end_rotation()
        for functions, numbers in zip(self.frames, arguments):
            functions.append(form % tuple(map(css_number, numbers)))


def without_noise(x: "FloatVector", size: float = 1.0) -> "list[float]":
    """Return x with 0 for each entry that is only the rounding error of numbers of this size."""
    return [entry if abs(entry) > NEGLIGIBLE * size else 0.0 for entry in x]
