"""Iterations X ← X h(XᴴX) for a rational function h, as in (28). None inverts X itself."""

from math import cos, log, pi, sqrt, tan

from ..._core.precision import EPS, TINY
from ..._dense.algebra import (
    add_identity,
    adjoint,
    combine,
    frobenius_norm,
    gram,
    identity,
    infinity_norm,
    multiply,
    one_norm,
    times,
)
from ..._dense.elimination import invert
from ..._dense.factorizations import qr

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..._types import Iterator, Rows
    from .driver import Stop


def by_bjorck_bowie(x: "Rows", stop: "Stop", order: int = 1) -> "Rows":
    """Björck and Bowie's (21) with p = order: the Taylor polynomial of (I − T)^(−1/2)."""

    def step(x: "Rows") -> "Rows":
        t = add_identity(times(-1.0, gram(x)), 1.0)
        # Horner's rule, in which each coefficient is (2k − 1) / 2k times the one before.
        series = t
        for k in range(order, 1, -1):
            series = multiply(t, add_identity(times((2 * k - 1) / (2 * k), series), 1.0))
        return combine(1.0, x, 0.5, multiply(x, series))

    return stop.repeat(_contracted(x), step)


def by_pade(x: "Rows", stop: "Stop", order: int = 2) -> "Rows":
    """Higham and Papadimitriou's partial fractions (34), with p = order."""
    # The survey's "stable formulae" print 4n for this 4p.
    angles = [(2 * i + 1) * pi / (4 * order) for i in range(order)]

    def step(x: "Rows") -> "Rows":
        y = gram(x)
        total = times(0.0, y)
        for angle in angles:
            term = invert(add_identity(y, tan(angle) ** 2))[0]
            total = combine(1.0, total, 1.0 / (order * cos(angle) ** 2), term)
        return multiply(x, total)

    return stop.repeat(_contracted(x), step)


def by_halley(x: "Rows", stop: "Stop") -> "Rows":
    """Halley's method (27), after the scaling (33)."""
    return stop.repeat(_gander_scaled(x), lambda x: _gander_step(x, 3.0))


def by_gander(x: "Rows", stop: "Stop") -> "Rows":
    """Gander's method (31), whose first steps lift small singular values faster than Halley's."""
    schedule = _gander_schedule(min(max(stop.tol, EPS), 0.01), max(_inverse_condition(x), EPS))
    return stop.repeat(_gander_scaled(x), lambda x: _gander_step(x, next(schedule)))


def by_qdwh(x: "Rows", stop: "Stop") -> "Rows":
    """The QR-based dynamically weighted Halley iteration of Nakatsukasa, Bai and Gygi (2010).

    The singular values stay in [bound, 1], and the weights raise that bound the most.
    """
    n = len(x)
    x = times(1.0 / frobenius_norm(x), x)
    bound = max(_inverse_condition(x), TINY)
    while True:
        square = bound * bound
        d = (4.0 * (1.0 - square)) ** (1 / 3) / bound ** (4 / 3)
        root = sqrt(1.0 + d)
        a = root + 0.5 * sqrt(8.0 - 4.0 * d + 8.0 * (2.0 - square) / (square * root))
        b = 0.25 * (a - 1.0) ** 2
        c = a + b - 1.0
        # Column pivoting makes the step backward stable (Nakatsukasa and Higham, 2012).
        q = qr(times(sqrt(c), x) + identity(n), pivoting=True)[0]
        x, old = combine(b / c, x, (a - b / c) / sqrt(c), multiply(q[:n], adjoint(q[n:]))), x
        bound = min(bound * (a + b * square) / (1.0 + c * square), 1.0)
        # Convergence is cubic, so the cube of the change estimates what is left.
        if stop.reached(max(frobenius_norm(combine(1.0, x, -1.0, old)) ** 3, 1.0 - bound)):
            return x


def _gander_step(x: "Rows", f: float) -> "Rows":
    """(31) in the survey's partial-fraction form."""
    inverse = invert(add_identity(gram(x), (f - 2.0) / f))[0]
    return combine(1.0 / f, x, 2.0 * ((f - 1.0) / f) ** 2, multiply(x, inverse))


def _gander_schedule(delta: float, g: float) -> "Iterator[float]":
    """Yield each step's f, following the program GANDER where the table differs from it."""
    if delta <= 10.0 * EPS:
        gain, last = 0.1, 3.0
    elif delta > 10000.0 * EPS:
        gain, last = 0.00001, 100.0
    else:
        gain = EPS / delta
        last = 1.0 / sqrt(8.0 * gain)
    for _ in range(int(log(g) / log(gain)) + 1):
        yield 2.0 + gain
    yield last
    while True:
        yield 3.0


def _gander_scaled(x: "Rows") -> "Rows":
    return times(sqrt(len(x)) / infinity_norm(x), x)  # (33)


def _contracted(x: "Rows") -> "Rows":
    """Scale X so that ‖X‖₂ ≤ 1. This barely moves a nearly unitary X."""
    return times(1.0 / sqrt(one_norm(gram(x))), x)


def _inverse_condition(x: "Rows") -> float:
    """Return a lower bound on σₙ / ‖X‖, and so on σₙ / σ₁. It is 0 for a singular X."""
    try:
        bound = 1.0 / (frobenius_norm(x) * frobenius_norm(invert(x)[0]))
    except (ZeroDivisionError, OverflowError):
        return 0.0
    return min(bound, 1.0) if bound > 0.0 else 0.0
