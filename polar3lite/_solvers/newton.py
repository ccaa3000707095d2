"""The methods that invert X, and the survey's two factorizations for any rank.

Numbers in parentheses are the survey's equations. Each method returns Q for a square A. It gives
each X and its error to `run.done`, which says when to stop. ‖X‖ is the Frobenius norm.
"""

from math import exp, log, sqrt

from .._core.precision import EPS
from .._dense.algebra import (
    add_identity,
    adjoint,
    combine,
    combine_adjoint,
    frobenius_norm,
    frozen,
    gram,
    is_real,
    multiply,
    phase,
    times,
)
from .._dense.elimination import invert
from .._dense.factorizations import qr
from .._dense.norms import infinity_norm, one_distance, one_norm

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Rows, Vector
    from .driver import Run

# (50): once ‖Xₖ₊₁ − Xₖ‖₁ is at most this, all later steps have γ = 1.
_STOP_SCALING = 0.01


def newton(x: "Rows", run: "Run", scaling: str = "frobenius") -> "Rows":
    """Higham's scaled Newton iteration.

    start  X = A
    step   X ← (γX + X⁻ᴴ / γ) / 2      (35)
    error  ‖X − old X‖₁ / ‖X‖₁         (17)
    """
    while True:
        old, x = x, _newton_step(x, scaling)
        change = one_distance(x, old)
        if run.done(x, change / one_norm(x)):
            return x
        if change <= _STOP_SCALING:
            scaling = "none"


def _newton_step(x: "Rows", scaling: str) -> "Rows":
    inverse, pivots = invert(x)
    gamma = _gamma(x, inverse, pivots, scaling)
    return combine_adjoint(gamma / 2.0, x, 0.5 / gamma, inverse)


def _gamma(x: "Rows", inverse: "Rows", pivots: "Vector", scaling: str) -> float:
    """Return γ. The product of the pivots is det X. Each root is taken apart, against overflow."""
    if scaling == "frobenius":  # (38): (‖X⁻¹‖ / ‖X‖)^½
        return sqrt(frobenius_norm(inverse)) / sqrt(frobenius_norm(x))
    if scaling == "none":
        return 1.0
    if scaling == "one_inf":  # (37): (‖X⁻¹‖₁ ‖X⁻¹‖∞ / (‖X‖₁ ‖X‖∞))^¼
        above, below = [sqrt(one_norm(y)) * sqrt(infinity_norm(y)) for y in (inverse, x)]
        return sqrt(above) / sqrt(below)
    if scaling == "determinant":  # (39): |det X|^(−1/n)
        return exp(-sum(map(log, map(abs, pivots))) / len(x))

    from .._dense.jacobi import singular_system

    # (36), the optimal scaling: (‖X⁻¹‖₂ / ‖X‖₂)^½
    return sqrt(singular_system(inverse)[0][0]) / sqrt(singular_system(x)[0][0])


def newton_gram(x: "Rows", run: "Run", scaling: str = "frobenius") -> "Rows":
    """Gander's form of Newton's iteration. It inverts Y = XᴴX, which squares the condition number.

    start  X = A
    step   X ← X (γI + Y⁻¹ / γ) / 2    (40), where γ² is the scaling of Y, (41) to (44)
    error  ‖X − old X‖₁ / ‖X‖₁         (17)
    """
    while True:
        y = gram(x)
        inverse, pivots = invert(y)
        gamma = sqrt(_gamma(y, inverse, pivots, scaling))
        old, x = x, multiply(x, add_identity(times(0.5 / gamma, inverse), gamma / 2.0))
        change = one_distance(x, old)
        if run.done(x, change / one_norm(x)):
            return x
        if change <= _STOP_SCALING:
            scaling = "none"


def hybrid(x: "Rows", run: "Run") -> "Rows":
    """Higham and Schreiber's HYBRID, which needs no inverse near Q. Let μ = ‖I − XᴴX‖₁.

    start  X = A
    step   Newton's (35) with the γ of (37), until an estimate of μ is at most 0.45, and μ
           itself is at most θ = 0.6. From then on,
           X ← X + X (I − XᴴX) / 2     (22)
    error  μ before the step, or 1 for a step of Newton's
    """
    from .._dense.estimator import estimate_departure

    theta, beta = 0.6, 0.75
    # (47): a lower bound on μ is cheap, so XᴴX is formed only if that bound is at most βθ.
    while estimate_departure(x) > beta * theta or one_norm(add_identity(gram(x), -1.0)) > theta:
        x = _newton_step(x, "one_inf")
        if run.done(x, 1.0):
            return x
    while True:
        excess = add_identity(gram(x), -1.0)
        x = combine(1.0, x, -0.5, multiply(x, excess))
        if run.done(x, one_norm(excess)):
            return x


def frobenius(x: "Rows", run: "Run") -> "Rows":
    """Algorithm 4.1 of Dubrulle, "Frobenius iteration for the matrix polar decomposition" (1994).

    start  X = A
    step   X ← (γX + P R⁻ᴴ / γ) / 2, where X = PR and γ = (‖R⁻¹‖ / ‖R‖)^½
    error  ‖X‖ / √n − 1, which falls in each step. It is 0 once rounding stops that fall
    """
    run.tol = run.given_tol or EPS
    p, r, _ = qr(x)
    old_norm = float("inf")
    while True:
        inverse, pivots = invert(r)
        gamma = _gamma(r, inverse, pivots, "frobenius")
        x = combine(gamma / 2.0, x, 0.5 / gamma, multiply(p, adjoint(inverse)))
        p, r, _ = qr(x)
        norm = frobenius_norm(r)
        if run.done(x, 0.0 if norm >= old_norm else norm / sqrt(len(x)) - 1.0):
            return x
        old_norm = norm


def cod(a: "Rows", run: "Run") -> "Rows":
    """The complete orthogonal decomposition A = P diag(T, 0) Zᴴ (16), with T nonsingular.

    Newton's iteration gives the unitary factor U of T, and then Q = P diag(U, I) Zᴴ.
    """
    run.takes_any_rank = True
    run.kept = 0  # The iterates belong to T.
    n = len(a)
    p, r, permutation = qr(a, pivoting=True)
    negligible = EPS * infinity_norm(a)
    rank = 1
    while rank < n and abs(r[rank][rank]) > negligible:
        rank += 1
    if rank < n:
        # The kept rows of R are [T 0]Zᴴ. With zero rows added, QR returns all n columns of Z.
        z, t, _ = qr(adjoint(r[:rank] + [[0.0] * n] * (n - rank)))
        r = adjoint(t)
    u = newton(frozen([row[:rank] for row in r[:rank]], is_real(a)), run)
    pu = [left + row[rank:] for left, row in zip(multiply(p, u), p)]
    q = multiply(pu, adjoint(z)) if rank < n else pu
    places = [permutation.index(k) for k in range(n)]  # Where pivoting put each column of A.
    return [[row[k] for k in places] for row in q]


def svd(a: "Rows", run: "Run") -> "Rows":
    """A = PΣVᴴ gives Q = PVᴴ (5).

    A step is a sweep of Jacobi rotations over the columns of AV, and its error is the largest
    cosine that it met between two of them.
    """
    from .._dense.jacobi import sorted_parts, starting_columns, sweep

    run.takes_any_rank = True
    run.kept = 0
    columns = starting_columns(a)
    while not run.done(columns, sweep(columns)):
        pass
    av, v = sorted_parts(columns)
    # The columns of AV = PΣ are orthogonal, so QR normalizes them and replaces the zero ones.
    p, r, _ = qr(av)
    phases = [phase(r[j][j]) for j in range(len(r))]
    return multiply([[x * s for x, s in zip(row, phases)] for row in p], adjoint(v))
