"""Write a CSS transform list for each of several frames, all with the same functions."""

from math import atan2, degrees, isfinite

from .._api import polar
from .._core.factors import eigensystem
from .._core.precision import EPS
from .._dense.algebra import cross, dot, length, multiply, transpose
from ._pencil import NEGLIGIBLE
from ._transform import quaternion_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import FloatRows, FloatVector

# A few digits fewer than a float has, so that 169.99999999999997 reads as 170.
_FORMAT = "%.13g" if EPS < 1e-10 else "%.7g"
# A corner entry this near to 1 is left to the browser, which divides the matrix by it.
_NEAR_ONE = 1e-4
# These three functions exchange the coordinates z and w, apart from a sign and a scale.
_EXCHANGE = "translateZ(64px) perspective(64px) translateZ(64px)"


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

    def perspective(self, rows: "FloatRows") -> None:
        """Append the matrices that are the identity but for these last rows."""
        if max([abs(row[3] - 1.0) for row in rows]) > _NEAR_ONE:
            self.perspective([tuple(row[:3]) + (1.0,) for row in rows])
            # A browser would divide a matrix by its corner, but it blends a scale of z linearly.
            functions = "%s scaleZ(%%s) %s scaleZ(-1)" % (_EXCHANGE, _EXCHANGE)
            self._append(functions, [[-row[3]] for row in rows])
            return
        x, y, z, w = first = rows[0]
        steady = all(length([p - q for p, q in zip(row, first)]) <= NEGLIGIBLE for row in rows)
        if steady and length((x, y, w - 1.0)) <= NEGLIGIBLE and -1.0 <= z <= 0.0:
            # `perspective()` is for a constant distance alone, since it cannot overshoot `none`.
            if z:
                self._append("perspective(%spx)", [[-1.0 / z]] * len(rows))
        else:
            self._append("matrix3d(1, 0, 0, %s, 0, 1, 0, %s, 0, 0, 1, %s, 0, 0, 0, %s)", rows)

    def translate(self, vectors: "FloatRows") -> None:
        """Append translations, in px."""
        used = [any(column) for column in zip(*vectors)]
        self._append_by_axes("translate", "%spx", vectors, used)

    def scale(self, vectors: "FloatRows") -> None:
        """Append scales along the axes."""
        used = [max([abs(x - 1.0) for x in column]) > NEGLIGIBLE for column in zip(*vectors)]
        if used == [True, True, False] and all(_text(x) == _text(y) for x, y, _ in vectors):
            self._append("scale(%s)", [vector[:1] for vector in vectors])
        else:
            self._append_by_axes("scale", "%s", vectors, used)

    def shear_x_by_y(self, factors: "FloatVector") -> None:
        """Append shears. A browser blends these matrices linearly, unlike a `skew`."""
        if max(map(abs, factors)) > NEGLIGIBLE:
            self._append("matrix(1, 0, %s, 1, 0, 0)", [[x] for x in factors])

    def shear_by_z(self, factors: "FloatRows") -> None:
        """Do the same for the shears of x and y by z."""
        if max(map(length, factors)) > NEGLIGIBLE:
            self._append("matrix3d(1, 0, 0, 0, 0, 1, 0, 0, %s, %s, 1, 0, 0, 0, 0, 1)", factors)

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
        if max([abs(h[i][j] - (i == j)) for i in range(3) for j in range(3)]) <= NEGLIGIBLE:
            self._constant_rotation(q)
            return
        # With the eigenvector nearest to z last, a 2D matrix gets 2D functions.
        (sx, x), (sy, _), (sz, z) = sorted(eigensystem(h), key=lambda pair: abs(pair[1][2]))
        z = z if z[2] > 0.0 else [-entry for entry in z]
        axes = x, cross(z, x), z
        self._constant_rotation(multiply(q, transpose(axes)))
        self.scale([(sx, sy, sz)] * len(self.frames))
        self._constant_rotation(axes)

    def _constant_rotation(self, r: "FloatRows") -> None:
        cosine, x, y, z = quaternion_of(r)
        if sine := length((x, y, z)):
            angle = 2.0 * atan2(sine, cosine)
            self.rotate((x / sine, y / sine, z / sine), [angle] * len(self.frames))

    def _end_rotation(self) -> None:
        angles, self.angles = self.angles, [0.0] * len(self.frames)
        if max(map(abs, angles)) <= NEGLIGIBLE:
            return
        axis = [x if abs(x) > NEGLIGIBLE else 0.0 for x in self.axis]
        largest = max(axis, key=abs)
        name = "rotate3d(%s, %s, %s, " % tuple([_text(x / largest) for x in axis])
        if axis.count(0.0) == 2:
            name = ("rotateX(", "rotateY(", "rotate(")[axis.index(largest)]
        sign = 1.0 if largest > 0.0 else -1.0
        self._append(
            name + "%sdeg)", [[degrees(sign * x) if abs(x) > NEGLIGIBLE else 0.0] for x in angles]
        )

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
            functions.append(form % tuple(map(_text, numbers)))


def _text(x: float) -> str:
    if not isfinite(x):
        raise OverflowError("the transform is too large for floats")
    return _FORMAT % (x + 0.0)
