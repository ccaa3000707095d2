"""From a real 3×3 of any scale, and its ‖A‖², to Q, H, the nearest rotation and its quaternion."""

from .._precision import EPS, HUGE, TINY, clamped, exponent, in_scale, scaled
from .algebra import eigensystem, handedness, is_mirror, plane_factor, symmetric_product
from .algorithm import dominant_quaternion, projection, unit

if False:
    from .._types import Matrix, Rows, Vector

_SMALL = 64 * EPS


def orthogonal(a: "Rows", norm2: float) -> "Matrix":
    """Return the orthogonal factor Q."""
    x, y, z = a[0]
    # An axis that A does not mix with the others leaves a zero in every row.
    if not (x and y and z) and (q := _unmixed(a)):
        return q
    v, eta, _, _ = dominant_quaternion(a, norm2)
    return orthogonal_factor(v, eta)


def _unmixed(a: "Rows") -> "Matrix | None":
    """Return Q, exact along that axis, if an entry is alone in its row and its column.

    A matrix of rank one is left to the quaternion, whose shortest turn is as exact.
    """
    for i in 0, 1, 2:
        r1, r2, r3 = a[i], a[i - 2], a[i - 1]
        for j in 0, 1, 2:
            if r1[j - 2] or r1[j - 1] or r2[j] or r3[j]:
                continue
            plane = r2[j - 2], r2[j - 1], r3[j - 2], r3[j - 1]
            hand = handedness(*plane)
            if hand or r1[j] and any(plane):
                # Where a sign is open, it makes Q a rotation.
                sign = 1.0 if r1[j] > 0.0 else -1.0 if r1[j] else hand
                first, second = plane_factor(hand or sign, *plane)
                q: Matrix = ()
                for row in (sign, 0.0, 0.0), (0.0,) + first, (0.0,) + second:
                    q += (row[-j:] + row[:-j],)
                return q[-i:] + q[:-i]
    return None


def stretch(q: "Rows", a: "Rows", norm2: float, side: str) -> "Matrix":
    """Return H, on either side."""
    if side == "left":
        q, a = tuple(zip(*q)), tuple(zip(*a))
    if norm2 > TINY and norm2 < HUGE:
        return symmetric_product(q, a)
    return in_scale(symmetric_product, q, a, exponent(a))


def rotation(a: "Rows", norm2: float) -> "Matrix":
    """Return Q or, for a mirror, Q(I − 2uuᵀ), where u is the direction that A stretches least."""
    q = 0.0 in a[0] and _unmixed(a)
    if not q:
        return orthogonal_factor(turn(a, norm2), 1.0)
    if not is_mirror(q):
        return q
    i, j, k = _weakest(q, a, norm2)
    r = []
    for x, y, z in q:
        d = 2 * (x * i + y * j + z * k) / (i * i + j * j + k * k)
        r.append((x - d * i, y - d * j, z - d * k))
    # u lies along the unmixed axis or across it. This sheds what was lost of orthogonality.
    return orthogonal(r, 3.0)


def turn(a: "Rows", norm2: float) -> "Vector":
    """Return a v of that rotation."""
    if 0.0 in a[0] and _unmixed(a):
        return projection(rotation(a, norm2), 1.0, 2.0)
    v, eta, _, _ = dominant_quaternion(a, norm2)
    if eta > 0.0:
        return v
    # It is −Q after a half turn about u, and v is the conjugate: so the product uv.
    i, j, k = _weakest(orthogonal_factor(v, eta), a, norm2)
    w, x, y, z = v
    return (
        -i * x - j * y - k * z,
        i * w + j * z - k * y,
        j * w + k * x - i * z,
        k * w + i * y - j * x,
    )


def _weakest(q: "Rows", a: "Rows", norm2: float) -> "Vector":
    """Return H's least eigenvector.

    Algorithm 3.5 cannot find the rotation as an eigenvector of B. The gap there is 2(σ₂ − σ₃),
    which no test on det B sees, and −I has a triple eigenvalue.
    """
    if not TINY < norm2 < HUGE:
        a = scaled(a, -exponent(a))
    return eigensystem(symmetric_product(q, a))[0][1]


def orthogonal_factor(v: "Vector", eta: float) -> "Matrix":
    """Return Q, which is η times (2.7), for a v of any length.

    The diagonal is that of (2.4). As a quotient it cannot pass ±1, and is exact along an axis.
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
    # Any other entry near ±1 shares its row and its column with diagonal ones near √eps.
    return q if abs(q11 * q22 * q33) > _SMALL else clamped(q)


def quaternion(v: "Vector") -> "tuple[float, ...]":
    """Return the unit quaternion whose conjugate is v, with its first nonzero part positive."""
    w, x, y, z = unit(v)
    s = -1.0 if (w or -x or -y or -z) < 0.0 else 1.0
    return clamped(((abs(w), -s * x, -s * y, -s * z),))[0]
