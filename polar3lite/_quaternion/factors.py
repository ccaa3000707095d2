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
    """Return Q or, for a mirror, Q reflected d H's least eigenvector.

    Algorithm 3.5 cannot find that as an eigenvector of B. The gap there is 2(σ₂ − σ₃), which no
    test on det B sees, and −I has a triple eigenvalue.
    """
    q = orthogonal(a, norm2)
    if not is_mirror(q):
        return q
    if not TINY < norm2 < HUGE:
        a = scaled(a, -exponent(a))
    i, j, k = eigensystem(symmetric_product(q, a))[0][1]
    s = 2.0 / (i * i + j * j + k * k)
    r = []
    for x, y, z in q:
        d = s * (x * i + y * j + z * k)
        r.append((x - d * i, y - d * j, z - d * k))
    # The way through its quaternion sheds what Q and the reflection lost of orthogonality.
    return _unmixed(r) or orthogonal_factor(projection(r, 1.0, 2.0), 1.0)


def orthogonal_factor(v: "Vector", eta: float) -> "Matrix":
    """Return Q, which is η times (2.7), for a v of any length.

    The diagonal is that of (2.4). As a quotient it cannot pass ±1, and is exact d an axis.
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


def quaternion_of(r: "Rows") -> "tuple[float, ...]":
    """Return the unit quaternion of a rotation, with its first nonzero component positive."""
    w, x, y, z = unit(projection(r, 1.0, 2.0))
    # The paper's v is the conjugate. Subtracting from zero leaves no −0.0.
    s = -1.0 if (w or -x or -y or -z) < 0.0 else 1.0
    return abs(w), 0.0 - s * x, 0.0 - s * y, 0.0 - s * z
