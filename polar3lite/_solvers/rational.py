"""The methods that multiply X by a rational function of XᴴX, as in (28).

Numbers in parentheses are the survey's equations. Each method returns Q for a square A. It gives
each X and its error to `run.done`, which says when to stop. ‖X‖ is the Frobenius norm.
"""

from math import cos, log, pi, sqrt, tan

from .._core.precision import EPS, TINY
from .._dense.algebra import (
    add_identity,
    adjoint,
    combine,
    frobenius_norm,
    gram,
    identity,
    multiply,
    times,
)
from .._dense.elimination import invert
from .._dense.factorizations import qr
from .._dense.norms import infinity_norm, one_distance, one_norm

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Rows, Workspace
    from .driver import Run


def bjorck_bowie(a: "Rows", run: "Run", order: int = 1) -> "Rows":
    """Björck and Bowie's iteration: the Taylor polynomial of (I − T)^(−½), where T = I − XᴴX.

    start  X = A / √‖AᴴA‖₁, so that σ₁ ≤ 1
    step   X ← X (I + c₁T + … + cₚTᵖ)  (21), with p = order, c₀ = 1 and cₖ = cₖ₋₁ (2k − 1) / 2k
    error  ‖X − old X‖₁ / ‖X‖₁         (17)
    """
    x = times(1.0 / sqrt(one_norm(gram(a))), a)
    while True:
        t = add_identity(times(-1.0, gram(x)), 1.0)
        series = t  # Horner's rule gives (c₁T + … + cₚTᵖ) / c₁.
        for k in range(order, 1, -1):
            series = multiply(t, add_identity(times((2 * k - 1) / (2 * k), series), 1.0))
        old, x = x, combine(1.0, x, 0.5, multiply(x, series))
        if run.done(x, one_distance(x, old) / one_norm(x)):
            return x


def pade(a: "Rows", run: "Run", order: int = 2) -> "Rows":
    """Higham and Papadimitriou's Padé iteration. Let p = order, and θᵢ = (2i − 1) π / 4p.

    start  X = A / √‖AᴴA‖₁, so that σ₁ ≤ 1
    step   X ← X Σᵢ (XᴴX + tan²θᵢ I)⁻¹ / (p cos²θᵢ)  (34), for i from 1 to p
    error  ‖X − old X‖₁ / ‖X‖₁                       (17)
    """
    angles = [(2 * i - 1) * pi / (4 * order) for i in range(1, order + 1)]  # The survey prints 4n.
    x = times(1.0 / sqrt(one_norm(gram(a))), a)
    while True:
        y = gram(x)
        total = times(0.0, y)
        for theta in angles:
            term = invert(add_identity(y, tan(theta) ** 2))[0]
            total = combine(1.0, total, 1.0 / (order * cos(theta) ** 2), term)
        old, x = x, multiply(x, total)
        if run.done(x, one_distance(x, old) / one_norm(x)):
            return x


def halley(a: "Rows", run: "Run", scaling: "str | None" = None) -> "Rows":
    """Halley's iteration, which is Gander's with f = 3.

    start  X = √n A / ‖A‖∞                   (33), or X = A if scaling is "none"
    step   X ← X (3I + XᴴX) (I + 3XᴴX)⁻¹     (27)
    error  ‖X − old X‖₁ / ‖X‖₁               (17)
    """
    x = a if scaling == "none" else times(sqrt(len(a)) / infinity_norm(a), a)
    while True:
        old, x = x, _gander_step(x, 3.0)
        if run.done(x, one_distance(x, old) / one_norm(x)):
            return x


def gander(a: "Rows", run: "Run") -> "Rows":
    """Gander's method. Its first steps, with f near 2, lift small singular values quickly.

    start  X = √n A / ‖A‖∞                                (33)
    step   X ← X ((2f − 3)I + XᴴX) ((f − 2)I + f XᴴX)⁻¹   (31), with each f of the schedule
    error  ‖X − old X‖₁ / ‖X‖₁                            (17)

    A zero singular value stays zero, so the last X is completed.
    """
    run.takes_any_rank = True
    x = times(sqrt(len(a)) / infinity_norm(a), a)
    schedule = _gander_schedule(min(max(run.tol, EPS), 0.01), max(_inverse_condition(a), EPS))
    while True:
        f = schedule[run.count] if run.count < len(schedule) else 3.0
        old, x = x, _gander_step(x, f)
        if run.done(x, one_distance(x, old) / one_norm(x)):
            return _completed(x)


def _gander_step(x: "Rows", f: float) -> "Workspace":
    """(31) in partial fractions: X / f + 2 ((f − 1) / f)² X (XᴴX + (f − 2) / f I)⁻¹."""
    inverse = invert(add_identity(gram(x), (f - 2.0) / f))[0]
    return combine(1.0 / f, x, 2.0 * ((f - 1.0) / f) ** 2, multiply(x, inverse))


def _gander_schedule(delta: float, g: float) -> "list[float]":
    """Return the first f's of the survey's program GANDER, for the tolerance δ and g ≈ σₙ/σ₁."""
    if delta <= 10.0 * EPS:
        gain, last = 0.1, 3.0
    elif delta > 10000.0 * EPS:
        gain, last = 0.00001, 100.0
    else:
        gain = EPS / delta
        last = 1.0 / sqrt(8.0 * gain)
    return [2.0 + gain] * (int(log(g) / log(gain)) + 1) + [last]


def _completed(x: "Rows") -> "Rows":
    """Return the unitary X + P₀V₀ᴴ, for an X whose singular values are all 1 or 0.

    The columns of V₀ and P₀ are orthonormal bases of the null spaces of X and Xᴴ.
    """
    rank = round(frobenius_norm(x) ** 2)
    if rank >= len(x):
        return x
    p0, v0 = [[row[rank:] for row in qr(y, pivoting=True)[0]] for y in (x, adjoint(x))]
    return combine(1.0, x, 1.0, multiply(p0, adjoint(v0)))


def qdwh(x: "Rows", run: "Run") -> "Rows":
    """The QR-based dynamically weighted Halley iteration of Nakatsukasa, Bai and Gygi (2010).

    The singular values of X stay between `low` and 1. The weights a, b and c raise `low` the most.

    start  X = A / ‖A‖, and low = 1 / ‖X⁻¹‖
    step   X ← X (aI + b XᴴX) (I + c XᴴX)⁻¹, which is (b / c) X + (a − b / c) P₁P₂ᴴ / √c,
           where [√c X; I] = [P₁; P₂] R. Then low ← low (a + b low²) / (1 + c low²)
    error  the larger of 1 − low and ‖X − old X‖³, since convergence is cubic
    """
    n = len(x)
    x = times(1.0 / frobenius_norm(x), x)
    low = max(_inverse_condition(x), TINY)
    while True:
        a, b, c = _qdwh_weights(low)
        # Column pivoting makes the step backward stable (Nakatsukasa and Higham, 2012).
        p = qr(times(sqrt(c), x) + identity(n), pivoting=True)[0]
        old, x = x, combine(b / c, x, (a - b / c) / sqrt(c), multiply(p[:n], adjoint(p[n:])))
        low = min(low * (a + b * low * low) / (1.0 + c * low * low), 1.0)
        if run.done(x, max(frobenius_norm(combine(1.0, x, -1.0, old)) ** 3, 1.0 - low)):
            return x


def _qdwh_weights(low: float) -> "tuple[float, float, float]":
    square = low * low
    d = (4.0 * (1.0 - square)) ** (1 / 3) / low ** (4 / 3)
    root = sqrt(1.0 + d)
    a = root + 0.5 * sqrt(8.0 - 4.0 * d + 8.0 * (2.0 - square) / (square * root))
    b = (a - 1.0) ** 2 / 4.0
    return a, b, a + b - 1.0


def _inverse_condition(x: "Rows") -> float:
    """Return 1 / (‖X‖ ‖X⁻¹‖), which is at most σₙ/σ₁. It is 0 for a singular X."""
    try:
        bound = 1.0 / (frobenius_norm(x) * frobenius_norm(invert(x)[0]))
    except (ZeroDivisionError, OverflowError):
        return 0.0
    return min(bound, 1.0) if bound > 0.0 else 0.0
