"""A 4×4 transform as M = [[I, 0], [pᵀ, w]] · [[A, t], [0, 1]], with the shape of its A."""

from math import isfinite, ldexp

from .._api import polar
from .._core.algorithm import v_of_rotation
from .._core.factors import eigensystem, unit_quaternion
from .._core.precision import EPS, ROOT_EPS, scaled
from .._data.rows import read_matrix
from .._dense.algebra import balanced, dot, is_real, length, multiply, times, transpose

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Any, FloatRows, FloatVector, RealMatrix

# A stretch below this fraction of the largest counts as zero, since rounding could have caused it.
FLAT = 64.0 * EPS
# getComputedStyle rounds to six digits. This is twice the largest relative error of that.
ROUNDED = 1e-5
# WebKit rounds to six decimal places instead. This is a little more than the largest error of that.
_ROUNDED_PLACES = 6e-7
# Perspective is accepted if the factors reproduce the last row to this relative error.
_ROUND_TRIP = min(ROOT_EPS, 2.0**20 * EPS)


def check_transform(rows: "FloatRows", name: str) -> None:
    """Refuse checked rows, unless they are a real 4×4, 3×4 or 2×3."""
    shape = len(rows), len(rows[0])
    if shape == (3, 3):
        raise ValueError(
            "%s must be a real 4x4, 3x4 or 2x3 matrix, since a 3x3 is ambiguous. "
            "For a 2D transform, pass its first two rows, m[:2]. "
            "For a 3D one with no translation, add a column: [list(row) + [0] for row in m]" % name
        )
    if shape not in ((4, 4), (3, 4), (2, 3)) or not is_real(rows):
        raise ValueError("%s must be a real 4x4 matrix, a 3x4 pose or a 2x3 2D transform" % name)


def as_4x4(rows: "FloatRows", name: str) -> "FloatRows":
    """Return checked rows as a 4×4, or refuse their shape."""
    check_transform(rows, name)
    if len(rows) == 2:
        (a, b, x), (c, d, y) = rows
        rows = (a, b, 0.0, x), (c, d, 0.0, y), (0.0, 0.0, 1.0, 0.0)
    return rows if len(rows) == 4 else (rows[0], rows[1], rows[2], (0.0, 0.0, 0.0, 1.0))


def read_transform(m: "Any", name: str) -> "RealMatrix":
    """Return m as four tuples of four finite floats."""
    return tuple(map(tuple, as_4x4(read_matrix(m, name), name)))


def is_planar(m: "RealMatrix") -> bool:
    """Tell whether m is a 2D transform."""
    return m[2:] == ((0, 0, 1, 0), (0, 0, 0, 1)) and m[0][2] == m[1][2] == 0


def finite(m: "RealMatrix") -> "RealMatrix":
    """Return m, unless computing it overflowed."""
    if not all(isfinite(x) for row in m for x in row):
        raise OverflowError("the transform is too large for floats")
    return m


def quaternion_of(r: "FloatRows") -> "tuple[float, ...]":
    """Return the unit quaternion of a matrix that is a rotation already."""
    return unit_quaternion(v_of_rotation(r))


def rodrigues(sine: float, cosine: float, axis: "FloatVector") -> "RealMatrix":
    """Return a turn about a unit axis, in a form that leaves a coordinate axis exactly fixed."""
    x, y, z = axis
    k = 1.0 - cosine
    kx, ky, kz = k * x, k * y, k * z
    sx, sy, sz = sine * x, sine * y, sine * z
    xx, yy, zz = kx * x, ky * y, kz * z
    xy, xz, yz = kx * y, kx * z, ky * z
    return (
        (1.0 - yy - zz, xy - sz,       xz + sy),
        (xy + sz,       1.0 - xx - zz, yz - sx),
        (xz - sy,       yz + sx,       1.0 - xx - yy),
    )  # fmt: skip


class Transform:
    """The factors of M, with A = 2ᵉQH. `axes` are H's (stretch, direction), the least first.

    `error` is the relative error that each entry may have. A stretch that errors of that size
    could explain does not count toward the `rank`, and `angular_error` is how far they could turn
    Q. Because the error is relative to each entry, scale(1e-9) keeps its full rank. If no entry has
    more than six decimal places, each may also have the absolute error of rounding to them.
    """

    def __init__(self, m: "Any", name: str, error: float = 0.0) -> None:
        self.matrix = m = read_transform(m, name)
        self.linear: FloatRows = [row[:3] for row in m[:3]]
        self.translation: FloatVector = tuple([row[3] for row in m[:3]])
        a, self.exponent = balanced(self.linear)
        self.q, self.h = polar(a)
        self.axes = eigensystem(self.h)
        self.largest = self.axes[2][0]

        sure_rank = self.rank = len([x for x, _ in self.axes if x > FLAT * self.largest])
        self.angular_error = 0.0
        are_rounded = (abs(round(x, 6) - x) <= 4 * EPS * abs(x) for x in sum(m, ()))
        absolute = _ROUNDED_PLACES if error and all(are_rounded) else 0.0
        self.errors = error, absolute
        if error:
            self._allow_for_errors(a)

        perspective = m[3]
        if any(perspective[:3]):
            allowed = 10 * error * length(perspective[:3]) + 2 * absolute
            perspective = self._perspective(self.rank, allowed) or self._perspective(sure_rank, 0.0)
        if not perspective:
            raise ValueError(
                "%s has perspective along a direction that its 3x3 part flattens, "
                "so it is not a perspective times an affine transform" % name
            )
        self.perspective = perspective

    def _allow_for_errors(self, a: "FloatRows") -> None:
        """Lower `rank` and raise `angular_error`, as far as the errors of the entries allow."""
        error, absolute = self.errors
        floor = ldexp(absolute, -self.exponent)
        errors = [[error * abs(x) + floor if x else 0.0 for x in row] for row in a]
        # Entry (k, l) of `bounds` bounds what those errors add to uₖᵀAvₗ.
        sigma, v = [x for x, _ in self.axes], [x for _, x in self.axes]
        u = multiply(v, transpose(self.q))
        bounds = multiply(multiply(_sizes(u), errors), _sizes(transpose(v)))
        for k in 0, 1:
            if sigma[k] <= bounds[k][k]:
                self.rank = min(self.rank, 2 - k)
        for i, j in (0, 1), (0, 2), (1, 2):
            if j >= 3 - self.rank:
                self.angular_error += 0.5 * (bounds[i][j] + bounds[j][i]) / (sigma[i] + sigma[j])

    def uncertainty(self, size: float) -> float:
        """Return how far those errors could move a vector. More than 0.1% would be visible."""
        return min(2 * self.errors[0] * size + 2 * self.errors[1], 0.001 * size)

    def has_unit_corner(self) -> bool:
        """Tell whether w is 1, apart from those errors."""
        p, w = self.perspective[:3], float(self.perspective[3])
        if not any(p):
            return w == 1.0
        shift = self.uncertainty(length(p)) * length(self.translation)
        return abs(w - 1.0) <= min(ROUNDED + shift, 0.001)

    def normalize(self) -> None:
        """Divide M by its w, since all multiples of M draw the same picture. H is not updated."""
        p, w, corner = self.perspective[:3], self.perspective[3], self.matrix[3][3]
        if self.has_unit_corner() or abs(w) <= FLAT * abs(corner):
            return
        divisor = w
        if w < 0.0 <= corner:  # A change of sign would put the picture behind the viewer.
            divisor = -w
        if divisor < 0.0:
            self.q = tuple(map(tuple, times(-1.0, self.q)))
        self.matrix = finite(tuple([tuple([x / divisor for x in row]) for row in self.matrix]))
        self.linear = [row[:3] for row in self.matrix[:3]]
        self.translation = tuple([row[3] for row in self.matrix[:3]])
        self.perspective = p + (w / divisor,)

    def _perspective(self, rank: int, allowed: float) -> "tuple[float, ...]":
        """Return (p, w), with the shortest p, such that M's last row is (pᵀA, pᵀt + w); or ()."""
        row, corner = self.matrix[3][:3], self.matrix[3][3]
        x: FloatVector = 0.0, 0.0, 0.0
        for sigma, u in self.axes[3 - rank :]:
            weight = dot(u, row) / sigma
            x = [entry + weight * component for entry, component in zip(x, u)]
        p = scaled([[dot(q, x) for q in self.q]], -self.exponent)[0]
        # The second term is what rounding may do to pᵀA when the factors are put together.
        residual = length([dot(p, column) - y for column, y in zip(transpose(self.linear), row)])
        residual += EPS * length(x) * self.largest
        if not residual <= allowed + _ROUND_TRIP * length(row) + EPS * abs(corner):
            return ()
        return finite((p + (corner - dot(p, self.translation),),))[0]


def _sizes(a: "FloatRows") -> "FloatRows":
    return [list(map(abs, row)) for row in a]
