"""Algorithm 3.5, as far as v. Neither A nor v is normalized, and cofactors replace most LUs.

On the main branch, `x < t and -x < t` stands for `abs(x) < t`. That saves CPython a call, which
is 1% of the whole time in each place.
"""

from math import acos, ceil, cos, log, sqrt

from .precision import EPS, HUGE, ROOT_EPS, TINY, exponent, scaled

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import LDL, FloatRows, FloatVector

# The cyclic shifts of three indices. Shifting rows or columns so keeps the determinant.
CYCLES = (0, 1, 2), (1, 2, 0), (2, 0, 1)
# Both τ₁ and τ₂: 1.2e-4 in double precision, where the paper has 1e-4, and 0.019 in single.
_TAU = sqrt(ROOT_EPS)
# The cofactor expansion of det A errs by less than 3 eps ‖A‖³, so above this its sign is right.
_SURE_SIGN = 16 * EPS
# Relative to the shift, a last pivot below this needs no step of inverse iteration.
_SMALL_RESIDUAL = 2 * EPS
# Above this `_gap`, which 99.7% of random matrices exceed, one LDLᵀ finds the nearest rotation.
_WIDE_GAP = 0.1
# The reference derives these four, and gives them the same names.
_RANK_ONE = 1.5 * EPS
_ELIMINATION_ERROR = 2.5 * EPS
_LEIBNIZ_ERROR = 5 * EPS
_LARGE_DIAGONAL = 0.6


def dominant_quaternion(
    a: "FloatRows", norm2: float, for_rotation: bool = False
) -> "tuple[FloatVector, float, str, int]":
    """Return v, η, the branch and the iteration count.

    η is the sign of det A. But `for_rotation`, it is +1 wherever that gives an accurate v, which
    is then that of the nearest rotation.
    """
    if norm2 < TINY or norm2 > HUGE:
        a = scaled(a, -exponent(a))
        norm2 = 0.0
        for x in sum(a, ()):
            norm2 += x * x
        if not norm2:
            return (1.0, 0.0, 0.0, 0.0), 1.0, "zero", 0
    (a11, a12, a13), (a21, a22, a23), (a31, a32, a33) = a
    c11, c12, c13 = a22 * a33 - a23 * a32, a23 * a31 - a21 * a33, a21 * a32 - a22 * a31
    c21, c22, c23 = a32 * a13 - a33 * a12, a33 * a11 - a31 * a13, a31 * a12 - a32 * a11
    c31, c32, c33 = a12 * a23 - a13 * a22, a13 * a21 - a11 * a23, a11 * a22 - a12 * a21
    # This is 1 − b, by Lemma 2.2.
    spread = 4.0 * (
        c11 * c11 + c12 * c12 + c13 * c13
        + c21 * c21 + c22 * c22 + c23 * c23
        + c31 * c31 + c32 * c32 + c33 * c33
    ) / (norm2 * norm2)  # fmt: skip
    norm = sqrt(norm2)
    d = (a11 * c11 + a12 * c12 + a13 * c13) / (norm2 * norm)
    if spread <= _TAU or (d < _SURE_SIGN and -d < _SURE_SIGN):
        d, u22 = _complete_pivoting(a)
        d /= norm2 * norm
        if u22 <= _RANK_ONE * norm:
            eta = -1.0 if d < 0.0 else 1.0
            return _shortest_turn(a, eta * norm), eta, "subspace_iteration", 2
    eta = -1.0 if d < 0.0 else 1.0

    # Algorithm 3.3.
    delta0 = 4.0 - 3.0 * spread
    if delta0 > 3.0 * _TAU:
        root = sqrt(delta0)
        alpha = (108.0 * d * d + 8.0 - 9.0 * spread) / (delta0 * root)
        # Rounding takes α out of [−1, 1] when two singular values coincide.
        if alpha > 1.0:
            alpha = 1.0
        elif alpha < -1.0:
            alpha = -1.0
        # This is the paper's z / 4. It equals σ₁², and `rest` equals (σ₂ ± σ₃)².
        z = (1.0 + root * cos(acos(alpha) / 3.0)) / 3.0
        lambda1, branch, steps = sqrt(z), "main", 0
        if for_rotation and d < 0.0 and spread > _TAU and _gap(lambda1, d) > _WIDE_GAP:
            eta = 1.0
        rest = 1.0 - z + eta * (d + d) / lambda1
        if rest > 0.0:
            lambda1 += sqrt(rest)
    else:
        # Algorithm 3.4. The error after a step is about its square.
        lambda1, branch, steps = sqrt(3), "newton", 0
        step, b, c = lambda1, 1.0 - spread, 8.0 * eta * d
        while step > ROOT_EPS and steps < 4:
            z = lambda1 * lambda1
            step = (((z - 2.0) * lambda1 - c) * lambda1 + b) / (4.0 * (z - 1.0) * lambda1 - c)
            lambda1 -= step
            steps += 1

    if eta < 0.0:
        a11, a12, a13 = -a11, -a12, -a13
        a21, a22, a23 = -a21, -a22, -a23
        a31, a32, a33 = -a31, -a32, -a33
    plus, minus = a22 + a33, a22 - a33
    B = (
        a11 + plus,
        a23 - a32, a11 - plus,
        a31 - a13, a12 + a21, minus - a11,
        a12 - a21, a13 + a31, a23 + a32, -minus - a11,
    )  # fmt: skip
    if spread > _TAU:
        shift = lambda1 * norm
        v, d4, factors = factorize(B, shift)
        # Bₛv is d₄Pe₄. The paper takes that for zero, and can lose two digits by it.
        d4 /= shift
        if d4 < _SMALL_RESIDUAL and -d4 < _SMALL_RESIDUAL:
            return v, eta, branch, steps
        return _inverse_step(factors, v), eta, branch, steps + 1
    v, branch, steps = _near_rank_one(B, lambda1 * norm, u22 / norm)
    return v, eta, branch, steps


def _gap(sigma1: float, d: float) -> float:
    """Return 8(σ₁ + σ₂)(σ₁ − σ₃)(σ₂ − σ₃), for ‖A‖ = 1 and d = det A < 0.

    That is the quartic's slope at its largest root σ₁ + σ₂ − σ₃, and so the product of the
    distances from that eigenvalue of B to the other three.
    """
    x = sigma1 + sqrt(abs(1.0 - sigma1 * sigma1 + (d + d) / sigma1))
    return 4.0 * (x * x - 1.0) * x - 8.0 * d


def _complete_pivoting(a: "FloatRows") -> "tuple[float, float]":
    """Return det A and |u₂₂|, by LU. det A is 0 if rounding A's entries could change its sign."""
    r1, r2, r3 = a
    entries = list(map(abs, (r1[0], r1[1], r1[2], r2[0], r2[1], r2[2], r3[0], r3[1], r3[2])))
    row, column = divmod(entries.index(max(entries)), 3)
    # Cyclic shifts bring the pivot to the corner and leave the determinant's sign alone.
    (i, i2, i3), (j, j2, j3) = CYCLES[row], CYCLES[column]
    r1, r2, r3 = a[i], a[i2], a[i3]
    a11, a12, a13 = r1[j], r1[j2], r1[j3]
    a22, a23, a32, a33 = r2[j2], r2[j3], r3[j2], r3[j3]
    m21, m31 = r2[j] / a11, r3[j] / a11
    p1, p2, p3, p4 = m21 * a12, m21 * a13, m31 * a12, m31 * a13
    d1, d2, d3, d4 = a22 - p1, a23 - p2, a32 - p3, a33 - p4
    # That is the 2×2 that is left. Its determinant is u₂₂u₃₃ wherever the second pivot lies.
    minor = d1 * d4 - d2 * d3
    d1, d2, d3, d4 = abs(d1), abs(d2), abs(d3), abs(d4)
    magnitude = (
        (abs(a22) + abs(p1)) * d4 + (abs(a23) + abs(p2)) * d3
        + (abs(a32) + abs(p3)) * d2 + (abs(a33) + abs(p4)) * d1
    )  # fmt: skip
    det = a11 * minor
    if abs(minor) <= _ELIMINATION_ERROR * magnitude:
        # Elimination can lose a tiny entry that determines the sign. Leibniz's six terms cannot.
        det = magnitude = 0.0
        for j, j2, j3 in CYCLES:
            even, odd = r1[j] * r2[j2] * r3[j3], r1[j] * r2[j3] * r3[j2]
            det += even - odd
            magnitude += abs(even) + abs(odd)
        if abs(det) <= _LEIBNIZ_ERROR * magnitude:
            det = 0.0
    return det, max(d1, d2, d3, d4)


def factorize(B: "FloatVector", shift: float) -> "tuple[FloatVector, float, LDL]":
    """Lines 6 to 8 of Algorithm 3.2: PᵀBₛP = LDLᵀ with diagonal pivoting, and v = PL⁻ᵀe₄.

    B is its lower triangle, by rows. Return v, the last pivot d₄, and the factors. In those,
    mᵢⱼ = −lᵢⱼ, which saves negating B, and row k of PᵀBₛP is row pₖ of Bₛ.
    """
    # Starting in reverse order leaves v₁ last in a tie, which favours Q = I where Q is not unique.
    d4, b43, d3, b42, b32, d2, b41, b31, b21, d1 = B
    p1, p2, p3, p4 = 3, 2, 1, 0
    d1 = shift - d1
    d2 = shift - d2
    d3 = shift - d3
    d4 = shift - d4

    if d4 > d3 and d4 > d2 and d4 > d1:
        p1, p4 = p4, p1
        d1, d4 = d4, d1
        b21, b42 = b42, b21
        b31, b43 = b43, b31
    elif d3 > d2 and d3 > d1:
        p1, p3 = p3, p1
        d1, d3 = d3, d1
        b21, b32 = b32, b21
        b41, b43 = b43, b41
    elif d2 > d1:
        p1, p2 = p2, p1
        d1, d2 = d2, d1
        b31, b32 = b32, b31
        b41, b42 = b42, b41
    m21, m31, m41 = b21 / d1, b31 / d1, b41 / d1
    d2 -= m21 * b21
    d3 -= m31 * b31
    d4 -= m41 * b41
    b32 += m31 * b21
    b42 += m41 * b21
    b43 += m41 * b31

    if d4 > d3 and d4 > d2:
        p2, p4 = p4, p2
        d2, d4 = d4, d2
        m21, m41 = m41, m21
        b32, b43 = b43, b32
    elif d3 > d2:
        p2, p3 = p3, p2
        d2, d3 = d3, d2
        m21, m31 = m31, m21
        b42, b43 = b43, b42
    m32, m42 = b32 / d2, b42 / d2
    d3 -= m32 * b32
    d4 -= m42 * b42
    b43 += m42 * b32

    if d4 > d3:
        p3, p4 = p4, p3
        d3, d4 = d4, d3
        m31, m41 = m41, m31
        m32, m42 = m42, m32
    m43 = b43 / d3
    d4 -= m43 * b43

    v = [1.0, 1.0, 1.0, 1.0]
    v[p3] = m43
    v[p2] = x2 = m42 + m32 * m43
    v[p1] = m41 + m31 * m43 + m21 * x2
    return v, d4, (m21, m31, m41, m32, m42, m43, d1, d2, d3, d4, p1, p2, p3, p4)


def _inverse_step(factors: "LDL", v: "FloatVector") -> "FloatVector":
    """A step of inverse iteration: d₄Bₛ⁻¹v, where d₄ keeps it finite if the shift is exact."""
    m21, m31, m41, m32, m42, m43, d1, d2, d3, d4, p1, p2, p3, p4 = factors
    x1 = v[p1]
    x2 = v[p2] + m21 * x1
    x3 = v[p3] + m31 * x1 + m32 * x2
    x4 = v[p4] + m41 * x1 + m42 * x2 + m43 * x3
    v = [x4, x4, x4, x4]
    v[p3] = x3 = d4 / d3 * x3 + m43 * x4
    v[p2] = x2 = d4 / d2 * x2 + m42 * x4 + m32 * x3
    v[p1] = d4 / d1 * x1 + m41 * x4 + m31 * x3 + m21 * x2
    return v


def _near_rank_one(B: "FloatVector", shift: float, u22: float) -> "tuple[FloatVector, str, int]":
    """Lines 10 to 29 of Algorithm 3.5, with u₂₂ relative to ‖A‖. Return v, branch and steps."""
    # λ₁ is off by about eps / σ₂ and the gap is about σ₂, so each step gains eps / σ₂².
    # These are the paper's 7.18 and nᵢₜ in terms of eps, with a margin for u₂₂ > σ₂.
    if u22 > 32 * ROOT_EPS:
        steps = ceil(log(EPS) / log(4 * EPS / (u22 * u22)))
        v, _, factors = factorize(B, shift)
        for _ in range(steps):
            v = _inverse_step(factors, v)
        return v, "inverse_iteration", steps
    # λ₁ is now a near double root, good to about √eps. Shifting past it keeps Bₛ definite,
    # so that no pivot vanishes and the paper's 2×2 pivots are never needed.
    return _subspace_iteration(B, shift + 4 * ROOT_EPS * shift), "subspace_iteration", 2


def _subspace_iteration(B: "FloatVector", shift: float) -> "FloatVector":
    """Lines 19 to 28 of Algorithm 3.5. Each step gains about √eps, so two suit any precision."""
    sx, _, factors = factorize(B, shift)
    m21, m31, _, m32, _, _, _, _, _, _, p1, p2, p3, _ = factors
    start = [0.0, 0.0, 0.0, 0.0]
    start[p1], start[p2], start[p3] = m31 + m21 * m32, m32, 1.0
    sy: FloatVector = start
    for _ in range(2):
        x1, x2, x3, x4 = x = unit(sx)
        y1, y2, y3, y4 = sy
        r = x1 * y1 + x2 * y2 + x3 * y3 + x4 * y4
        y = unit((y1 - r * x1, y2 - r * x2, y3 - r * x3, y4 - r * x4))
        sx, sy = _inverse_step(factors, x), _inverse_step(factors, y)
    # The last step has all but formed VᵀBₛ⁻¹V, so w is its dominant eigenvector instead.
    half, off = (_dot4(x, sx) - _dot4(y, sy)) / 2, _dot4(x, sy)
    if not off:
        return sx if half >= 0.0 else sy
    c, s = 1.0, off / (abs(half) + sqrt(half * half + off * off))
    if half < 0.0:
        c, s = s, c
    (x1, x2, x3, x4), (y1, y2, y3, y4) = sx, sy
    return c * x1 + s * y1, c * x2 + s * y2, c * x3 + s * y3, c * x4 + s * y4


def shifted_b(a: "FloatRows", shift: float) -> "FloatRows":
    """Return B (2.5) plus shift · I."""
    (a11, a12, a13), (a21, a22, a23), (a31, a32, a33) = a
    return (
        (a11 + a22 + a33 + shift, a23 - a32, a31 - a13, a12 - a21),
        (a23 - a32, a11 - a22 - a33 + shift, a12 + a21, a13 + a31),
        (a31 - a13, a12 + a21, a22 - a11 - a33 + shift, a23 + a32),
        (a12 - a21, a13 + a31, a23 + a32, a33 - a11 - a22 + shift),
    )


def _shortest_turn(a: "FloatRows", shift: float) -> "FloatVector":
    """Return the v of the smallest rotation that suits an A of rank one. The shift is η‖A‖.

    B + shift · I is then a multiple of the projector on all such v, and its first column is the
    projection of the identity. If that is only rounding error, each such v is a half turn.
    """
    p = shifted_b(a, shift)
    column = p[0]
    if _dot4(column, column) <= (8 * EPS * shift) ** 2:
        for k in 1, 2, 3:
            if p[k][k] / shift > _LARGE_DIAGONAL:
                column = p[k]
    return _projected(p, column)


def v_of_rotation(r: "FloatRows") -> "FloatVector":
    """Return the v of a matrix that is a rotation already. Its B + I is 4vvᵀ."""
    p = shifted_b(r, 1.0)
    diagonal = p[0][0], p[1][1], p[2][2], p[3][3]
    return _projected(p, p[diagonal.index(max(diagonal))])


def _projected(p: "FloatRows", column: "FloatVector") -> "FloatVector":
    """Apply a projector to one of its own columns, which removes that column's rounding errors."""
    w, x, y, z = _dot4(p[0], column), _dot4(p[1], column), _dot4(p[2], column), _dot4(p[3], column)
    # With a largest component of 1, a quarter turn is exact.
    size = max(abs(w), abs(x), abs(y), abs(z))
    return w / size, x / size, y / size, z / size


def unit(x: "FloatVector") -> "FloatVector":
    """Return the 4-vector x scaled to length 1."""
    x1, x2, x3, x4 = x
    r = sqrt(x1 * x1 + x2 * x2 + x3 * x3 + x4 * x4)
    return x1 / r, x2 / r, x3 / r, x4 / r


def _dot4(x: "FloatVector", y: "FloatVector") -> "float":
    return x[0] * y[0] + x[1] * y[1] + x[2] * y[2] + x[3] * y[3]
