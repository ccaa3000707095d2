"""From a real 3×3 of any scale, and its ‖A‖², to Q, H, the nearest rotation and its quaternion."""

from math import copysign, isfinite, sqrt

from .algorithm import CYCLES, dominant_quaternion, unit, v_of_rotation
from .precision import EPS, HUGE, TINY, clamped, exponent, in_scale, scaled

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import FloatRows, FloatVector, RealMatrix

# An entry of Q within a few eps of ±1, off the diagonal, shares its row and its column with
# diagonal entries of a few √eps. The product of the diagonal is then below this.
_MAY_EXCEED_ONE = 64 * EPS
# The leading parts of a unit quaternion count as zero up to this length. See the reference.
_ROUNDING = 7 * EPS
# Jacobi's method converges quadratically. This is eight sweeps, about twice what it needs.
_MAX_TURNS = 24


def orthogonal(a: "FloatRows", norm2: float) -> "RealMatrix":
    """Return the orthogonal factor Q."""
    x, y, z = a[0]
    # An entry that is alone in its row and its column leaves a zero in every row.
    if not (x and y and z) and (q := with_isolated_entry(a)):
        return q
    v, eta, _, _ = dominant_quaternion(a, norm2)
    return orthogonal_factor(v, eta)


def with_isolated_entry(a: "FloatRows") -> "RealMatrix | None":
    """Return Q, exact along that axis, if an entry is alone in its row and its column.

    For a matrix of rank one, return None: the quaternion method is exact for that too.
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


def rotation_3x3(a: "FloatRows", norm2: float) -> "RealMatrix":
    """Return Q or, if det Q < 0, Q(I − 2uuᵀ), where u is the direction that A stretches least."""
    q = with_isolated_entry(a) if 0.0 in a[0] else None
    if q is None:
        return orthogonal_factor(_nearest_v(a, norm2), 1.0)
    if not is_mirror(q):
        return q
    i, j, k = _weakest(q, a, norm2)
    r = []
    for x, y, z in q:
        d = 2 * (x * i + y * j + z * k) / (i * i + j * j + k * k)
        r.append((x - d * i, y - d * j, z - d * k))
    # u is parallel or orthogonal to the isolated axis. Taking Q again restores full orthogonality.
    return orthogonal(r, norm2=3.0)


def rotation_quaternion(a: "FloatRows", norm2: float) -> "tuple[float, ...]":
    """Return the unit quaternion of the nearest rotation."""
    if 0.0 in a[0] and with_isolated_entry(a):
        return unit_quaternion(v_of_rotation(rotation_3x3(a, norm2)))
    return unit_quaternion(_nearest_v(a, norm2))


def _nearest_v(a: "FloatRows", norm2: float) -> "FloatVector":
    """Return a v of the nearest rotation."""
    v, eta, _, _ = dominant_quaternion(a, norm2, for_rotation=True)
    if eta > 0.0:
        return v
    # σ₂ is too near σ₃ for B to give the rotation. That rotation is −Q times a half turn about u,
    # the direction that A stretches least. Since v is a conjugate, the new v is the product uv.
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


def unit_quaternion(v: "FloatVector") -> "tuple[float, ...]":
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


def handedness(a11: float, a12: float, a21: float, a22: float) -> float:
    """Return the sign of a 2×2 determinant, or 0 if rounding the entries could change it."""
    # Each row takes its own scale, so that the products stay in range.
    first, second = max(abs(a11), abs(a12)) or 1.0, max(abs(a21), abs(a22)) or 1.0
    even, odd = a11 / first * (a22 / second), a12 / first * (a21 / second)
    # Each product has two rounded entries and three operations, of eps / 2 each, and a margin.
    if abs(even - odd) <= 4 * EPS * abs(even + odd):
        return 0.0
    return 1.0 if even > odd else -1.0


def plane_factor(eta: float, a11: float, a12: float, a21: float, a22: float) -> "RealMatrix":
    """Return the nearest orthogonal 2×2 with determinant η.

    It is a multiple of A plus η times its cofactor matrix. If that is zero, any is as near.
    """
    c, s = a11 + eta * a22, a21 - eta * a12
    if not (isfinite(c) and isfinite(s)):  # A sum overflowed.
        return plane_factor(eta, a11 / 2, a12 / 2, a21 / 2, a22 / 2)
    # With the larger one exactly ±1, no square leaves the range and no entry exceeds 1.
    size = max(abs(c), abs(s))
    if not size:
        c = size = 1.0
    c /= size
    s /= size
    size = sqrt(c * c + s * s)
    c = c / size + 0.0  # The sum leaves no −0.0.
    s = s / size + 0.0
    return (c, 0.0 - eta * s), (s, 0.0 + eta * c)


def symmetric_product(q: "FloatRows", a: "FloatRows") -> "RealMatrix":
    """Return the upper triangle of QᵀA, mirrored."""
    (q11, q12, q13), (q21, q22, q23), (q31, q32, q33) = q
    (a11, a12, a13), (a21, a22, a23), (a31, a32, a33) = a
    h12 = q11 * a12 + q21 * a22 + q31 * a32
    h13 = q11 * a13 + q21 * a23 + q31 * a33
    h23 = q12 * a13 + q22 * a23 + q32 * a33
    return (
        (q11 * a11 + q21 * a21 + q31 * a31, h12, h13),
        (h12, q12 * a12 + q22 * a22 + q32 * a32, h23),
        (h13, h23, q13 * a13 + q23 * a23 + q33 * a33),
    )


def is_mirror(q: "FloatRows") -> bool:
    """Tell whether an orthogonal Q has determinant −1."""
    (x1, x2, x3), (y1, y2, y3), (z1, z2, z3) = q
    det = x1 * (y2 * z3 - y3 * z2) + x2 * (y3 * z1 - y1 * z3) + x3 * (y1 * z2 - y2 * z1)
    return det < 0.0


def eigensystem(h: "FloatRows") -> "list[tuple[float, FloatVector]]":
    """Return the (eigenvalue, eigenvector) pairs of a semidefinite H, least first, by Jacobi."""
    (h11, h12, h13), (_, h22, h23), (_, _, h33) = h
    r1, r2, r3 = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)
    negligible = EPS * (h11 + h22 + h33) / 4
    for _ in range(_MAX_TURNS):
        if abs(h12) + abs(h13) + abs(h23) <= negligible:
            break
        if h12:
            # t is the tangent of the smaller turn that clears h₁₂. Unlike `atan` and `cos`,
            # square roots give the same bits on every runtime.
            z = (h11 - h22) / (h12 + h12)
            t = copysign(1.0, z) / (abs(z) + sqrt(1.0 + z * z))
            c = 1.0 / sqrt(1.0 + t * t)
            s = t * c
            h12 *= t
            h11, h22 = h11 + h12, h22 - h12
            h13, h23 = c * h13 + s * h23, c * h23 - s * h13
            (x1, y1, z1), (x2, y2, z2) = r1, r2
            r1 = c * x1 + s * x2, c * y1 + s * y2, c * z1 + s * z2
            r2 = c * x2 - s * x1, c * y2 - s * y1, c * z2 - s * z1
        # Renumbering the axes brings the next plane to (1, 2).
        h11, h22, h33 = h22, h33, h11
        h12, h23, h13 = h23, h13, 0.0
        r1, r2, r3 = r2, r3, r1
    return sorted([(h11, r1), (h22, r2), (h33, r3)])
