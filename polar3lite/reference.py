"""The polar decomposition of a real 3×3 matrix, in one file, to read and to port.

Numbers refer to N. J. Higham and V. Noferini, "An algorithm to compute the polar decomposition
of a 3×3 matrix", MIMS EPrint 2015.66. Indices here start at 0, where the paper's start at 1.

Let σ₁ ≥ σ₂ ≥ σ₃ be the singular values of A, and η the sign of det A. A symmetric 4×4 matrix B
is linear in A. The largest eigenvalue of ηB is λ₁ = σ₁ + σ₂ + σ₃, and its eigenvector v is a
quaternion of the rotation ηQ. So we solve a quartic for λ₁, find the null vector v of
Bₛ = λ₁I − ηB, and form Q and then H = QᵀA. The steps below are in the order in which to port
them, and each "Departure" says where we leave the paper, and why.

With Frobenius norms, and unless H underflows,

    ‖A − QH‖ ≤ 8 eps ‖A‖        ‖QᵀQ − I‖ ≤ 12 eps        λmin(H) ≥ −8 eps ‖A‖

This file needs nothing but `math`, so it can be copied alone to any Python.
"""

from math import acos, ceil, cos, frexp, isfinite, ldexp, log, sqrt

TYPE_CHECKING = False
if TYPE_CHECKING:
    Vector = list[float]
    Matrix = list[Vector]
    Frozen = tuple[tuple[float, ...], ...]

__all__ = ("nearest_quaternion", "nearest_rotation", "polar", "stages")

# eps is the spacing of floats at 1: DBL_EPSILON or FLT_EPSILON in C.
_EPS = 1.0
while 1.0 + _EPS / 2.0 > 1.0:
    _EPS = _EPS / 2.0

# Departure: the paper's constants assume double precision, so ours all derive from eps.
# This is both τ₁ and τ₂: 1.2e-4 in double, where the paper has 1e-4, and 0.019 in single.
_TAU = sqrt(sqrt(_EPS))
# Cofactors, or LU with partial pivoting, find det A to a few eps ‖A‖³. Above this its sign is sure.
_SURE_SIGN = 16.0 * _EPS
# Rounding the entries of a matrix of rank one leaves a second pivot of up to this, times ‖A‖.
_RANK_ONE = 1.5 * _EPS


def polar(a: "Matrix") -> "tuple[Frozen, Frozen]":
    """Return (Q, H) with A = QH. `a` is three rows of three real numbers.

    Raises ValueError for another shape, a NaN or an infinity; TypeError for an entry that is not
    a real number, or rows that are not lists, tuples or arrays; and OverflowError if H is too
    large for floats.

    >>> q, h = polar([[0, -2, 0], [3, 0, 0], [0, 0, 1]])
    >>> q[0], h[0]
    ((0.0, -1.0, 0.0), (3.0, 0.0, 0.0))
    """
    A = _read(a)
    found = _algorithm_3_5(A)
    Q = _orthogonal_factor(A, found.v, found.eta)
    return _frozen(Q), _frozen(_symmetric_factor(Q, A))


def nearest_rotation(a: "Matrix") -> "Frozen":
    """Return the rotation that is nearest to `a`. The input and its errors are those of `polar`.

    >>> nearest_rotation([[-3, 0, 0], [0, 2, 0], [0, 0, 1]])
    ((-1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, -1.0))
    """
    return _frozen(_rotation_from_q(_read(a)))


def nearest_quaternion(a: "Matrix") -> "tuple[float, ...]":
    """Return `nearest_rotation(a)` as a unit Hamilton quaternion (w, x, y, z).

    It acts on column vectors, and its first nonzero component is positive. Errors are as above.

    >>> nearest_quaternion([[-3, 0, 0], [0, 2, 0], [0, 0, 1]])
    (0.0, 0.0, 1.0, 0.0)
    """
    return tuple(_canonical_quaternion(_rotation_from_q(_read(a))))


def stages(a: "Matrix") -> "dict[str, object]":
    """Return a dict of what Algorithm 3.5 finds for A / ‖A‖.

    The keys are B, det_B, det_A, lambda1, branch and v. `a` and its errors are as in `polar`.

    >>> found = stages([[2, 0, 0], [0, 2, 0], [0, 0, 1]])
    >>> found["branch"], round(found["lambda1"], 6), found["v"]
    ('main', 1.666667, (1.0, 0.0, 0.0, 0.0))
    """
    return _algorithm_3_5(_read(a)).by_name()


class _Stages:
    """A record of what Algorithm 3.5 finds. It starts with the answer for A = 0."""

    def __init__(self, B: "Matrix", b: float) -> None:
        self.B = B
        self.b = b
        self.d = 0.0  # det A, with its sign.
        self.eta = 1.0
        self.lambda1 = 0.0
        self.v = [1.0, 0.0, 0.0, 0.0]
        self.branch = "zero"
        self.iterations = 0

    def by_name(self) -> "dict[str, object]":
        return {
            "B": _frozen(self.B),
            "det_B": self.b,
            "det_A": self.d,
            "lambda1": self.lambda1,
            "branch": self.branch,
            "v": tuple(_unit(self.v)),
        }


# Step 1: the input, its scale, and B.


def _read(a: "Matrix") -> "Matrix":
    """Return a copy of A in floats, or refuse it."""
    _check_three(a)
    A = _zeros(3)
    for i, row in enumerate(a):
        _check_three(row)
        for j, x in enumerate(row):
            try:
                if isinstance(x, (str, bytes)) or getattr(x, "imag", 0) != 0:
                    raise TypeError
                A[i][j] = float(x)
            except TypeError:
                raise TypeError("a[%d][%d] must be a real number" % (i, j))
            except OverflowError:
                raise OverflowError("a[%d][%d] is too large for a float" % (i, j))
            if not isfinite(A[i][j]):
                raise ValueError("a[%d][%d] must be finite, not %r" % (i, j, A[i][j]))
    return A


def _check_three(x: "Matrix | Vector") -> None:
    """Other containers may iterate by columns, by keys, or in no order."""
    if not isinstance(x, (list, tuple)) and type(x).__name__ not in ("ndarray", "array"):
        raise TypeError("a and its rows must be lists, tuples or arrays, not %s" % type(x).__name__)
    if len(x) != 3:
        raise ValueError("a must be a real 3x3 matrix")


def _exponent(A: "Matrix") -> int:
    """Return the e that puts the largest entry of A / 2ᵉ in [½, 1), or 0 for A = 0."""
    return frexp(_largest(A))[1]


def _rescaled(A: "Matrix") -> "Matrix":
    """Return A / 2ᵉ, which has the same Q.

    Departure: the paper just divides by ‖A‖, but ‖A‖² overflows and underflows long before A
    does. A power of two brings it into range, and rounds nothing.
    """
    e = _exponent(A)
    S = _zeros(len(A))
    for i in range(len(A)):
        for j in range(len(A)):
            S[i][j] = ldexp(A[i][j], -e)
    return S


def _form_B(A: "Matrix") -> "Matrix":
    """(2.5)."""
    (a11, a12, a13), (a21, a22, a23), (a31, a32, a33) = A
    return [
        [a11 + a22 + a33, a23 - a32,       a31 - a13,       a12 - a21],
        [a23 - a32,       a11 - a22 - a33, a12 + a21,       a13 + a31],
        [a31 - a13,       a12 + a21,       a22 - a11 - a33, a23 + a32],
        [a12 - a21,       a13 + a31,       a23 + a32,       a33 - a11 - a22],
    ]  # fmt: skip


# Step 2: determinants.

# Each stored entry, and each operation, has a relative error of up to eps / 2. A term of one step
# of elimination has three entries and two operations, which makes five such errors.
_ELIMINATION_ERROR = 2.5 * _EPS
# A term of Leibniz's formula has five as well, and adding the six terms brings five more.
_LEIBNIZ_ERROR = 5.0 * _EPS
# A term of a 2×2 determinant with scaled rows has five. Three more are a margin.
_PLANE_ERROR = 4.0 * _EPS


def _sign_is_sure(det: float, size: float, relative_error: float) -> bool:
    """Tell whether a determinant exceeds the rounding error of terms with this total size."""
    return abs(det) > relative_error * size


def _det_by_partial_pivoting(M: "Matrix") -> float:
    """Return det M, from an LU factorization with partial pivoting."""
    n = len(M)
    U = _times(1.0, M)
    det = 1.0
    for k in range(n):
        p = k
        for i in range(k + 1, n):
            if abs(U[i][k]) > abs(U[p][k]):
                p = i
        if U[p][k] == 0.0:
            return 0.0
        if p != k:
            _swap_rows(U, k, p)
            det = -det
        det *= U[k][k]
        for i in range(k + 1, n):
            multiplier = U[i][k] / U[k][k]
            for j in range(k + 1, n):
                U[i][j] -= multiplier * U[k][j]
    return det


def _det_by_complete_pivoting(A: "Matrix") -> "tuple[float, float]":
    """Return det A and |u₂₂|, which estimates σ₂, by LU with complete pivoting. A is not zero."""
    p = 0
    q = 0
    for i in range(3):
        for j in range(3):
            if abs(A[i][j]) > abs(A[p][q]):
                p = i
                q = j
    U = _cycled(A, p, q)
    S = _zeros(2)  # What the first pivot leaves.
    E = _zeros(2)  # The size of the terms that each of its entries came from.
    u22 = 0.0
    for i in range(2):
        for j in range(2):
            product = U[i + 1][0] / U[0][0] * U[0][j + 1]
            S[i][j] = U[i + 1][j + 1] - product
            E[i][j] = abs(U[i + 1][j + 1]) + abs(product)
            u22 = max(u22, abs(S[i][j]))
    # Wherever the second pivot lies, this is ±u₂₂u₃₃, with the sign that its swaps would give.
    minor = S[0][0] * S[1][1] - S[0][1] * S[1][0]

    # Departure: where rounding A's entries could change the sign of det A, the paper accepts
    # either. We count det A as zero, so that Q is a rotation, and a semidefinite A gives I.
    size = 0.0
    for i in range(2):
        for j in range(2):
            size += E[i][j] * abs(S[1 - i][1 - j])
    if _sign_is_sure(minor, size, _ELIMINATION_ERROR):
        return U[0][0] * minor, u22
    return _det_by_leibniz(A), u22


def _det_by_leibniz(A: "Matrix") -> float:
    """Return det A by Leibniz's formula, or 0 if its six terms cancel to within rounding.

    Elimination can lose a tiny entry of a sparse A that determines the sign. This cannot.
    """
    det = 0.0
    size = 0.0
    for j in range(3):
        even = A[0][j] * A[1][(j + 1) % 3] * A[2][(j + 2) % 3]
        odd = A[0][j] * A[1][(j + 2) % 3] * A[2][(j + 1) % 3]
        det += even - odd
        size += abs(even) + abs(odd)
    return det if _sign_is_sure(det, size, _LEIBNIZ_ERROR) else 0.0


# Step 3: the eigenvalue. For ‖A‖ = 1 it is the largest root of x⁴ − 2x² − 8dx + b.


def _algorithm_3_3(b: float, d: float) -> "tuple[float, int]":
    """Return λ₁ and the count of Newton steps, from b = det B and d = |det A|."""
    if b + 1.0 / 3.0 <= _TAU:
        return _algorithm_3_4(b, d)
    c = 8.0 * d
    delta0 = 1.0 + 3.0 * b
    delta1 = -1.0 + 27.0 / 16.0 * c * c + 9.0 * b
    alpha = delta1 / (delta0 * sqrt(delta0))
    # Departure: rounding takes α out of [−1, 1] when two singular values coincide.
    alpha = max(-1.0, min(alpha, 1.0))
    z = 4.0 * (1.0 + sqrt(delta0) * cos(acos(alpha) / 3.0)) / 3.0
    s = sqrt(z) / 2.0
    return s + sqrt(max(0.0, 4.0 - z + c / s)) / 2.0, 0


def _algorithm_3_4(b: float, d: float) -> "tuple[float, int]":
    """Newton's method, for nearly equal singular values. Return λ₁ and the count of steps.

    A remark in the paper says that one step suffices. It can leave an error of 1e-9.

    Departure: the paper stops at a step of 1e-15. The error is about the square of the last
    step, so √eps will do. We also bound the count.
    """
    x = sqrt(3.0)
    steps = 0
    while steps < 4:
        p = ((x * x - 2.0) * x - 8.0 * d) * x + b
        p_d = (4.0 * x * x - 4.0) * x - 8.0 * d
        x -= p / p_d
        steps += 1
        if p / p_d <= sqrt(_EPS):
            break
    return x, steps


# Step 4: the eigenvector.

# For A = −uuᵀ, the diagonal of I + B ends in 2(1 − u₁²), 2(1 − u₂²) and 2(1 − u₃²). One of the last
# two is at least 1, so any bound below 1 finds a column. This one means uᵢ² < 0.7, or more than 33°
# from that axis. No direction of small integers lies on that border, where rounding would decide.
_LARGE_DIAGONAL = 0.6


class _LDL:
    """PᵀBₛP = LDLᵀ, with diagonal pivoting. Row k of PᵀBₛP is row p[k] of Bₛ.

    Departure: near rank one the paper takes Bunch and Parlett's 2×2 pivots. With our shifts
    the first three pivots are always positive, so this one factorization serves every branch.
    """

    def __init__(self, Bs: "Matrix") -> None:
        S = _times(1.0, Bs)
        L = _zeros(4)
        D = [0.0, 0.0, 0.0, 0.0]
        p = [0, 1, 2, 3]
        for k in range(4):
            largest = k
            for i in range(k + 1, 4):
                if S[i][i] > S[largest][largest]:
                    largest = i
            _swap_rows(S, k, largest)
            _swap_columns(S, k, largest)
            _swap_rows(L, k, largest)
            held = p[k]
            p[k] = p[largest]
            p[largest] = held

            D[k] = S[k][k]
            L[k][k] = 1.0
            for i in range(k + 1, 4):
                L[i][k] = S[i][k] / D[k]
                for j in range(k + 1, i + 1):
                    S[i][j] -= L[i][k] * S[j][k]
                    S[j][i] = S[i][j]
        self.L = L
        self.D = D
        self.p = p


def _back_substitute(F: _LDL, y: "Vector") -> "Vector":
    """Return PL⁻ᵀy.

    Departure: lines 14 and 20 of Algorithm 3.5 leave out P, which must be there.
    """
    x = [0.0, 0.0, 0.0, 0.0]
    for i in 3, 2, 1, 0:
        total = y[i]
        for j in range(i + 1, 4):
            total -= F.L[j][i] * x[F.p[j]]
        x[F.p[i]] = total
    return x


def _inverse_step(F: _LDL, v: "Vector") -> "Vector":
    """Return d₄₄Bₛ⁻¹v. The factor keeps it finite if the shift is exact, and d₄₄ zero."""
    y = [0.0, 0.0, 0.0, 0.0]
    for i in range(4):
        y[i] = v[F.p[i]]
        for j in range(i):
            y[i] -= F.L[i][j] * y[j]
    for i in range(3):
        y[i] *= F.D[3] / F.D[i]
    return _back_substitute(F, y)


def _shifted(shift: float, B: "Matrix") -> "Matrix":
    """Return shift · I − B."""
    Bs = _times(-1.0, B)
    for i in range(4):
        Bs[i][i] += shift
    return Bs


def _algorithm_3_2(B: "Matrix", lambda1: float) -> "tuple[Vector, int]":
    """The main branch, from line 6. Return v, of any length, and the count of inverse steps.

    Lines 1 to 5, 9 and 10 are the same in Algorithm 3.5, and are done there.
    """
    F = _LDL(_shifted(lambda1, B))  # 6, 7
    v = _back_substitute(F, [0.0, 0.0, 0.0, 1.0])  # 8
    # Departure: the residual Bₛv is d₄₄Pe₄. The paper takes it for zero, and can lose two digits
    # near τ₂. One step of inverse iteration wins them back.
    if abs(F.D[3]) > 2.0 * _EPS * lambda1:
        return _inverse_step(F, v), 1
    return v, 0


def _inverse_iteration(B: "Matrix", lambda1: float, u22: float) -> "tuple[Vector, int]":
    """Lines 12 to 17 of Algorithm 3.5. Return v, of any length, and nᵢₜ."""
    # λ₁ is off by about eps / σ₂, and the gap is about σ₂. So a step gains eps / σ₂², and this
    # is the paper's nᵢₜ in terms of eps, with a margin for u₂₂ > σ₂.
    n_it = ceil(log(_EPS) / log(4.0 * _EPS / (u22 * u22)))
    F = _LDL(_shifted(lambda1, B))
    v = _back_substitute(F, [0.0, 0.0, 0.0, 1.0])
    for _ in range(n_it):
        v = _inverse_step(F, v)
    return v, n_it


def _subspace_iteration(B: "Matrix", lambda1: float) -> "Vector":
    """Lines 19 to 28 of Algorithm 3.5, with V = [x y]. Return v, of any length."""
    # Departure: λ₁ is now nearly a double root, and good only to √eps. Lifting the shift past it
    # keeps Bₛ definite, so that no pivot vanishes. A step then gains √eps, in any precision.
    F = _LDL(_shifted(lambda1 + 4.0 * sqrt(_EPS) * lambda1, B))
    next_x = _back_substitute(F, [0.0, 0.0, 0.0, 1.0])
    next_y = _back_substitute(F, [0.0, 0.0, 1.0, 0.0])
    x = next_x
    y = next_y
    for _ in range(2):
        x = _unit(next_x)
        y = _unit(_combine(1.0, next_y, -_dot(x, next_y), x))
        next_x = _inverse_step(F, x)
        next_y = _inverse_step(F, y)
    # Departure: the paper's w is the least eigenvector of VᵀBₛV. We take the dominant one of
    # VᵀBₛ⁻¹V, which the last step has all but formed, and which has the wider relative gap.
    half = (_dot(x, next_x) - _dot(y, next_y)) / 2.0
    off = _dot(x, next_y)
    radius = sqrt(half * half + off * off)
    if radius == 0.0:
        return next_x
    if half >= 0.0:
        return _combine(1.0, next_x, off / (radius + half), next_y)
    return _combine(off / (radius - half), next_x, 1.0, next_y)


def _shortest_turn(B: "Matrix") -> "Vector":
    """Return the v of the smallest rotation that suits an A of rank one.

    B's eigenvalues are then 1, 1, −1 and −1, so I + B is twice the projector on all such v. Its
    first column is the projection of (1, 0, 0, 0), the identity. If that column is only rounding
    error, each such v is a half turn, and we take the last column that is large.
    """
    P = _shifted(1.0, _times(-1.0, B))
    k = 0
    if sqrt(_dot(P[0], P[0])) <= 8.0 * _EPS:
        for i in range(1, 4):
            if P[i][i] > _LARGE_DIAGONAL:
                k = i
    return _projected(P, k)


def _projected(P: "Matrix", k: int) -> "Vector":
    """Apply a projector to its own column k, which removes that column's rounding errors."""
    v = [0.0, 0.0, 0.0, 0.0]
    for i in range(4):
        v[i] = _dot(P[i], P[k])
    # With a largest component of 1, a quarter turn is exact.
    largest = _largest([v])
    for i in range(4):
        v[i] /= largest
    return v


def _algorithm_3_5(A: "Matrix") -> _Stages:
    """Lines 1 to 29, for any finite A. The comments give the paper's line numbers."""
    S = _rescaled(A)
    norm = sqrt(_dot(S[0], S[0]) + _dot(S[1], S[1]) + _dot(S[2], S[2]))
    if norm == 0.0:
        return _Stages(_zeros(4), 0.0)
    N = _zeros(3)  # This is the paper's A, of norm 1.
    for i in range(3):
        for j in range(3):
            N[i][j] = S[i][j] / norm

    B = _form_B(N)  # 2
    found = _Stages(B, _det_by_partial_pivoting(B))  # 3
    separated = found.b < 1.0 - _TAU  # 4
    u22 = 1.0  # It is used only near rank one, where line 7 sets it.
    if separated:
        found.d = _det_by_partial_pivoting(N)  # 5, and line 3 of Algorithm 3.2
    # Near rank one, d is still 0 here. Departure: a tiny d of the main branch is found again too,
    # and from S, whose entries are not rounded.
    if abs(found.d) < _SURE_SIGN:
        det, pivot = _det_by_complete_pivoting(S)  # 7
        found.d = det / (norm * norm * norm)
        u22 = pivot / norm

    # 8. Departure: the paper negates B alone here, but d must go with it.
    if found.d < 0.0:
        found.eta = -1.0
    B = _times(found.eta, B)
    found.lambda1, found.iterations = _algorithm_3_3(found.b, abs(found.d))  # 9

    if separated:
        found.branch = "newton" if found.iterations > 0 else "main"
        found.v, steps = _algorithm_3_2(B, found.lambda1)
        found.iterations += steps
    elif u22 > 32.0 * sqrt(_EPS):  # 11, where the paper's bound is 10^−7.18.
        found.branch = "inverse_iteration"
        found.v, found.iterations = _inverse_iteration(B, found.lambda1, u22)
    else:
        found.branch = "subspace_iteration"
        found.iterations = 2
        if u22 > _RANK_ONE:
            found.v = _subspace_iteration(B, found.lambda1)
        else:
            # Departure: A has rank one to within rounding, so every v in the subspace is right,
            # and rounding would pick one. We take the shortest turn.
            found.v = _shortest_turn(B)
    return found


# Step 5: Q and H.


def _form_Q(v: "Vector", eta: float) -> "Matrix":
    """Line 30 of Algorithm 3.5, for a v of any length.

    Departure: Q is η times (2.7). Without η, H is negative definite when det A < 0.
    Departure: the diagonal is that of (2.4), over vᵀv. The 1 − 2(v₃² + v₄²) of (2.7) doubles
    the loss of orthogonality.
    """
    v1, v2, v3, v4 = v
    s1, s2, s3, s4 = v1 * v1, v2 * v2, v3 * v3, v4 * v4
    Q = [
        [(s1 + s2) - (s3 + s4),     2.0 * (v2 * v3 + v1 * v4), 2.0 * (v2 * v4 - v1 * v3)],
        [2.0 * (v2 * v3 - v1 * v4), (s1 + s3) - (s2 + s4),     2.0 * (v3 * v4 + v1 * v2)],
        [2.0 * (v2 * v4 + v1 * v3), 2.0 * (v3 * v4 - v1 * v2), (s1 + s4) - (s2 + s3)],
    ]  # fmt: skip
    length2 = (s1 + s2) + (s3 + s4)
    for i in range(3):
        for j in range(3):
            Q[i][j] = _clamped(eta * Q[i][j] / length2)
    return Q


def _orthogonal_factor(A: "Matrix", v: "Vector", eta: float) -> "Matrix":
    """Return Q, given the v and η of A.

    Departure: an entry that is alone in its row and its column is an axis that A does not mix
    with the others. A quaternion would add rounding errors to it, so it is set apart, and a closed
    form does the 2×2 that is left. A port that needs no exact zeros can leave this out.
    """
    for p in range(3):
        for q in range(3):
            U = _cycled(A, p, q)
            if U[0][1] == 0.0 and U[0][2] == 0.0 and U[1][0] == 0.0 and U[2][0] == 0.0:
                M = [[U[1][1], U[1][2]], [U[2][1], U[2][2]]]
                hand = _handedness(M)
                # At rank one or zero, the turn that Algorithm 3.5 found is exact already.
                if hand != 0.0 or (U[0][0] != 0.0 and _largest(M) != 0.0):
                    return _cycled(_factor_with_isolated_entry(U[0][0], M, hand), 3 - p, 3 - q)
    return _form_Q(v, eta)


def _handedness(M: "Matrix") -> float:
    """Return the sign of det M for a 2×2, or 0 if rounding M's entries could change it."""
    # Each row takes its own scale, so that the products do not underflow.
    top = max(abs(M[0][0]), abs(M[0][1]))
    bottom = max(abs(M[1][0]), abs(M[1][1]))
    if top == 0.0 or bottom == 0.0:
        return 0.0
    even = M[0][0] / top * (M[1][1] / bottom)
    odd = M[0][1] / top * (M[1][0] / bottom)
    if not _sign_is_sure(even - odd, abs(even) + abs(odd), _PLANE_ERROR):
        return 0.0
    return 1.0 if even > odd else -1.0


def _factor_with_isolated_entry(alone: float, M: "Matrix", hand: float) -> "Matrix":
    """Return the Q of diag(alone, M). Where a sign is not determined, it makes Q a rotation."""
    sign = hand
    if alone != 0.0:
        sign = 1.0 if alone > 0.0 else -1.0
    eta = hand if hand != 0.0 else sign
    # M plus η times its cofactor matrix is a multiple of its Q.
    S = _rescaled(M)
    c = S[0][0] + eta * S[1][1]
    s = S[1][0] - eta * S[0][1]
    length = sqrt(c * c + s * s)
    c = _clamped(c / length)
    s = _clamped(s / length)
    return [[sign, 0.0, 0.0], [0.0, c, _clamped(-eta * s)], [0.0, s, _clamped(eta * c)]]


def _symmetric_factor(Q: "Matrix", A: "Matrix") -> "Matrix":
    """Line 31: the upper triangle of QᵀA, mirrored, so that H is exactly symmetric."""
    e = _exponent(A)
    S = _rescaled(A)
    H = _zeros(3)
    for i in range(3):
        for j in range(i, 3):
            h = Q[0][i] * A[0][j] + Q[1][i] * A[1][j] + Q[2][i] * A[2][j]
            # Rescaling a large A can flush its tiny entries, so A is first tried as it is.
            if e < 0 or not isfinite(h):
                h = _scaled_back(Q[0][i] * S[0][j] + Q[1][i] * S[1][j] + Q[2][i] * S[2][j], e)
            H[i][j] = h
            H[j][i] = h
    return H


def _scaled_back(x: float, e: int) -> float:
    """Return 2ᵉx, less any rounding error that alone would carry it past the largest float."""
    for excess in range(4):
        y = x - excess * _EPS * x
        # The doubling overflows to infinity on every runtime, where `ldexp` might raise.
        y = ldexp(y, e) if e < 0 else 8.0 * ldexp(y, e - 3)
        if isfinite(y):
            return y
    raise OverflowError("the result is too large for a float")


# Step 6: the nearest rotation. This is not in the paper.

# Jacobi's method converges quadratically. This is eight sweeps, about twice what it needs.
_MAX_TURNS = 24
# The leading components of a unit quaternion count as zero up to this length. That turns R by
# 14 eps at most, which is within the 16 eps that the conformance vectors allow.
_ROUNDING = 7.0 * _EPS


def _rotation_from_q(A: "Matrix") -> "Matrix":
    """Return Q or, if det Q < 0, Q(I − 2uuᵀ), where u is the direction that A stretches least.

    That is also an eigenvector of B, but with the gap 2(σ₂ − σ₃), and b does not tell
    when that is small.
    """
    found = _algorithm_3_5(A)
    Q = _orthogonal_factor(A, found.v, found.eta)
    if _det_by_partial_pivoting(Q) > 0.0:
        return Q
    u = _least_eigenvector(_symmetric_factor(Q, _rescaled(A)))
    R = _zeros(3)
    for i in range(3):
        along = 2.0 * _dot(Q[i], u) / _dot(u, u)
        for j in range(3):
            R[i][j] = Q[i][j] - along * u[j]
    # Converting to a quaternion and back restores the orthogonality that rounding has lost.
    return _orthogonal_factor(R, _v_of_rotation(R), 1.0)


def _v_of_rotation(R: "Matrix") -> "Vector":
    """Return the v of a matrix that is a rotation already. Its I + B is 4vvᵀ."""
    P = _shifted(1.0, _times(-1.0, _form_B(R)))
    k = 0
    for i in range(1, 4):
        if P[i][i] > P[k][k]:
            k = i
    return _projected(P, k)


def _least_eigenvector(H: "Matrix") -> "Vector":
    """Jacobi's method, for a positive semidefinite 3×3. It changes H."""
    V = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]  # The eigenvectors, as rows.
    negligible = _EPS * (H[0][0] + H[1][1] + H[2][2]) / 8.0
    for turn in range(_MAX_TURNS):
        i = turn % 3
        j = (turn + 1) % 3
        k = (turn + 2) % 3
        if abs(H[i][j]) > negligible:
            # t is the tangent of the smaller turn in the plane (i, j) that clears hᵢⱼ.
            zeta = (H[i][i] - H[j][j]) / (2.0 * H[i][j])
            t = 1.0 / (abs(zeta) + sqrt(1.0 + zeta * zeta))
            if zeta < 0.0:
                t = -t
            c = 1.0 / sqrt(1.0 + t * t)
            s = t * c
            H[i][i] += t * H[i][j]
            H[j][j] -= t * H[i][j]
            H[i][j] = 0.0
            H[j][i] = 0.0
            H[i][k] = c * H[k][i] + s * H[k][j]
            H[j][k] = c * H[k][j] - s * H[k][i]
            H[k][i] = H[i][k]
            H[k][j] = H[j][k]
            turned = _combine(c, V[i], s, V[j])
            V[j] = _combine(c, V[j], -s, V[i])
            V[i] = turned
    least = 2
    for i in 1, 0:
        if H[i][i] < H[least][least]:
            least = i
    return V[least]


def _canonical_quaternion(R: "Matrix") -> "Vector":
    """Return the unit quaternion of a rotation, with its first nonzero component positive."""
    v = _unit(_v_of_rotation(R))
    quaternion = [v[0], -v[1], -v[2], -v[3]]  # By (2.7), v is its conjugate.
    # A half turn has w = 0. Rounding errors in its leading components must not pick its sign.
    first = 0
    length2 = quaternion[0] * quaternion[0]
    while length2 <= _ROUNDING * _ROUNDING:
        quaternion[first] = 0.0
        first += 1
        length2 += quaternion[first] * quaternion[first]
    sign = 1.0 if quaternion[first] > 0.0 else -1.0
    for i in range(4):
        quaternion[i] = _clamped(sign * quaternion[i])
    return quaternion


# Small tools.


def _clamped(x: float) -> float:
    """Return x within [−1, 1], which rounding can leave and `asin` needs, and never −0.0."""
    return max(-1.0, min(x, 1.0)) + 0.0


def _largest(M: "Matrix") -> float:
    largest = 0.0
    for row in M:
        for x in row:
            largest = max(largest, abs(x))
    return largest


def _zeros(n: int) -> "Matrix":
    return [[0.0] * n for _ in range(n)]


def _times(alpha: float, M: "Matrix") -> "Matrix":
    return [[alpha * x for x in row] for row in M]


def _cycled(A: "Matrix", p: int, q: int) -> "Matrix":
    """Shift the rows and columns of a 3×3 round, until (p, q) is the corner. This keeps det A."""
    return [[A[(p + i) % 3][(q + j) % 3] for j in range(3)] for i in range(3)]


def _swap_rows(M: "Matrix", i: int, j: int) -> None:
    held = M[i]
    M[i] = M[j]
    M[j] = held


def _swap_columns(M: "Matrix", i: int, j: int) -> None:
    for row in M:
        held = row[i]
        row[i] = row[j]
        row[j] = held


def _dot(x: "Vector", y: "Vector") -> float:
    total = 0.0
    for i in range(len(x)):
        total += x[i] * y[i]
    return total


def _combine(alpha: float, x: "Vector", beta: float, y: "Vector") -> "Vector":
    return [alpha * x[i] + beta * y[i] for i in range(len(x))]


def _unit(x: "Vector") -> "Vector":
    length = sqrt(_dot(x, x))
    return [entry / length for entry in x]


def _frozen(M: "Matrix") -> "Frozen":
    return tuple([tuple(row) for row in M])
