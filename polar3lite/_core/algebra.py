"""Linear algebra for a 2×2 and a 3×3, unrolled."""

from math import copysign, isfinite, sqrt

from .precision import EPS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import FloatRows, FloatVector, RealMatrix

# The cyclic shifts of three indices. Shifting rows or columns so keeps the determinant.
CYCLES = (0, 1, 2), (1, 2, 0), (2, 0, 1)
# Jacobi's method converges quadratically. This is eight sweeps, about twice what it needs.
_MAX_TURNS = 24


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
