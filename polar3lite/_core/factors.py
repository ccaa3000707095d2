"""From a real 3×3 of any scale, and its ‖A‖², to Q, H, the nearest rotation and its quaternion."""

from math import copysign

from .algebra import CYCLES, eigensystem, handedness, is_mirror, plane_factor, symmetric_product
from .algorithm import dominant_quaternion, unit, v_of_rotation
from .precision import EPS, HUGE, TINY, clamped, exponent, in_scale, scaled

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import FloatRows, FloatVector, RealMatrix

# An entry of Q within a few eps of ±1, off the diagonal, shares its row and its column with
# diagonal entries of a few √eps. The product of the diagonal is then below this.
_MAY_EXCEED_ONE = 64 * EPS
# The leading parts of a unit quaternion count as zero up to this length. See the reference.
_ROUNDING = 7 * EPS


def orthogonal(a: "FloatRows", norm2: float) -> "RealMatrix":
    """Return the orthogonal factor Q."""
    x, y, z = a[0]
    # An axis that A does not mix with the others leaves a zero in every row.
    if not (x and y and z) and (q := _unmixed(a)):
        return q
    v, eta, _, _ = dominant_quaternion(a, norm2)
    return orthogonal_factor(v, eta)


def _unmixed(a: "FloatRows") -> "RealMatrix | None":
    """Return Q, exact along that axis, if an entry is alone in its row and its column.

    A matrix of rank one is left to the quaternion, whose shortest turn is as exact.
    """
    for i, i2, i3 in CYCLES:
        r1, r2, r3 = a[i], a[i2], a[i3]
        for j, j2, j3 in CYCLES:
            if r1[j2] or r1[j3] or r2[j] or r3[j]:
                continue
            alone, plane = r1[j], (r2[j2], r2[j3], r3[j2], r3[j3])
            hand = handedness(*plane)
            if hand or (alone and any(plane)):
                # If either part is singular, it takes the sign that makes Q a rotation.
                sign = copysign(1.0, alone) if alone else hand
                q = [0.0, 0.0, 0.0], [0.0, 0.0, 0.0], [0.0, 0.0, 0.0]
                q[i][j] = sign
                (q[i2][j2], q[i2][j3]), (q[i3][j2], q[i3][j3]) = plane_factor(hand or sign, *plane)
                return tuple(q[0]), tuple(q[1]), tuple(q[2])
    return None


def stretch(q: "FloatRows", a: "FloatRows", norm2: float, side: str) -> "RealMatrix":
    """Return H, on either side."""
    if side == "left":
        q, a = tuple(zip(*q)), tuple(zip(*a))
    if TINY < norm2 < HUGE:
        return symmetric_product(q, a)
    return in_scale(symmetric_product, q, a, exponent(a))


def rotation(a: "FloatRows", norm2: float) -> "RealMatrix":
    """Return Q or, if det Q < 0, Q(I − 2uuᵀ), where u is the direction that A stretches least."""
    q = _unmixed(a) if 0.0 in a[0] else None
    if q is None:
        return orthogonal_factor(_nearest_v(a, norm2), 1.0)
    if not is_mirror(q):
        return q
    i, j, k = _weakest(q, a, norm2)
    r = []
    for x, y, z in q:
        d = 2 * (x * i + y * j + z * k) / (i * i + j * j + k * k)
        r.append((x - d * i, y - d * j, z - d * k))
    # u lies along the unmixed axis or across it. Taking Q again restores full orthogonality.
    return orthogonal(r, norm2=3.0)


def rotation_quaternion(a: "FloatRows", norm2: float) -> "tuple[float, ...]":
    """Return the unit quaternion of the nearest rotation."""
    if 0.0 in a[0] and _unmixed(a):
        return quaternion(v_of_rotation(rotation(a, norm2)))
    return quaternion(_nearest_v(a, norm2))


def _nearest_v(a: "FloatRows", norm2: float) -> "FloatVector":
    """Return a v of the nearest rotation."""
    v, eta, _, _ = dominant_quaternion(a, norm2, for_rotation=True)
    if eta > 0.0:
        return v
    # σ₂ is too near σ₃ for B to give the rotation.
    # It is −Q after a half turn about u, and v is the conjugate: so the product uv.
    i, j, k = _weakest(orthogonal_factor(v, eta), a, norm2)
    w, x, y, z = v
    return (
        -i * x - j * y - k * z,
        i * w + j * z - k * y,
        j * w + k * x - i * z,
        k * w + i * y - j * x,
    )


def _weakest(q: "FloatRows", a: "FloatRows", norm2: float) -> "FloatVector":
    """Return the eigenvector of H's least eigenvalue."""
    if not TINY < norm2 < HUGE:
        a = scaled(a, -exponent(a))
    return eigensystem(symmetric_product(q, a))[0][1]


def orthogonal_factor(v: "FloatVector", eta: float) -> "RealMatrix":
    """Return Q, which is η times (2.7), for a v of any length.

    The diagonal is that of (2.4). As a quotient it cannot exceed 1, and is exact along an axis.
    """
    w, x, y, z = v
    ww, xx, yy, zz = w * w, x * x, y * y, z * z
    first, second = ww + xx, yy + zz
    norm2 = eta * (first + second)
    ww -= xx
    yy -= zz
    q11, q22, q33 = (first - second) / norm2, (ww + yy) / norm2, (ww - yy) / norm2
    s = 2.0 / norm2
    sw, sx = s * w, s * x
    xy, xz, yz = sx * y, sx * z, s * y * z
    wz, wy, wx = sw * z, sw * y, sw * x
    q = (
        (q11,     xy + wz, xz - wy),
        (xy - wz, q22,     yz + wx),
        (xz + wy, yz - wx, q33),
    )  # fmt: skip
    diagonal = q11 * q22 * q33
    return q if diagonal > _MAY_EXCEED_ONE or -diagonal > _MAY_EXCEED_ONE else clamped(q)


def quaternion(v: "FloatVector") -> "tuple[float, ...]":
    """Return the unit quaternion whose conjugate is v, with its first nonzero part positive.

    No part exceeds 1, since a rounded √(x²) is |x|.
    """
    w, x, y, z = unit(v)
    if abs(w) <= _ROUNDING:  # It is a half turn, whose sign must not be left to rounding errors.
        room = _ROUNDING * _ROUNDING - w * w - x * x
        if room >= y * y:
            y = 0.0
        if room >= 0.0:
            x = 0.0
        w = 0.0
    s = copysign(1.0, w or -x or -y or -z)
    return s * w + 0.0, 0.0 - s * x, 0.0 - s * y, 0.0 - s * z  # The sums leave no −0.0.
