"""A matrix of any shape and scale: scaling, QR to a square, planned Newton, and the fallbacks."""

from math import sqrt

from .._core.precision import EPS, ROOT_EPS, clamped, in_scale
from .._dense.algebra import (
    adjoint,
    balanced,
    combine,
    conjugated,
    dot,
    frobenius_norm,
    frozen,
    frozen_unitary,
    hermitian_part,
    identity,
    is_real,
    isolated_entries,
    multiply,
    phase,
    skew_norm,
)
from .._dense.elimination import determinant_is_positive, invert
from .result import Result

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Callable, Matrix, Rows

    Solver = Callable[[Rows, "str | None"], Result]


def any_shape(a: "Rows", side: "str | None", solve_smaller: "Solver") -> Result:
    """Decompose any A. Where that leaves a smaller matrix, `solve_smaller` takes it."""
    if isolated := isolated_entries(a):
        return _around_isolated_entries(a, side, isolated, solve_smaller)
    return through_square(a, side, "closed_form", solve_smaller if len(a) != len(a[0]) else _square)


def through_square(a: "Rows", side: "str | None", method: str, solve_square: "Solver") -> Result:
    """Bring A into range, and make it square for the solver. A zero A is credited to `method`."""
    m, n = len(a), len(a[0])
    x, e = balanced(a)
    as_real = is_real(a)
    if not any(map(any, a)):
        found = Result(identity(m, n), (), method)
    elif m == n:
        found = solve_square(x, "right")
    else:
        from .._dense.factorizations import qr

        # (14), on A or on Aᴴ, whose unitary factor is Qᴴ.
        p, r, _ = qr(x if m > n else adjoint(x))
        found = solve_square(frozen(r, as_real), "right")
        found.q = multiply(p, found.q) if m > n else adjoint(multiply(p, found.q))
    q = frozen_unitary(found.q, as_real)
    if found.h and not e and side == ("right" if m >= n else "left"):
        return Result(q, frozen(found.h, as_real), found.method, found.iterations)
    return Result(q, hermitian_factor(q, a, e, side), found.method, found.iterations)


def hermitian_factor(q: "Rows", a: "Rows", e: int, side: "str | None") -> "Matrix":
    """Return H for an A of size 2ᵉ, or nothing for no side."""

    def product(q: "Rows", a: "Rows") -> "Matrix":
        h = multiply(adjoint(q), a) if side == "right" else multiply(a, adjoint(q))
        return frozen(hermitian_part(h), is_real(a))

    if side is None:
        return ()
    return in_scale(product, q, a, e) if e else product(q, a)


def made_a_rotation(a: "Rows", found: Result) -> Result:
    """If det Q < 0, reflect Q along the eigenvector of H's least eigenvalue."""
    q = found.q
    if not determinant_is_positive(q):
        from .._dense.jacobi import singular_system

        u = [row[-1] for row in singular_system(hermitian_factor(q, balanced(a)[0], 0, "right"))[1]]
        change = multiply([[dot(row, u)] for row in q], [u])
        found.q = clamped(combine(1.0, q, -2.0 / dot(u, u), change))
    return found


def _around_isolated_entries(
    a: "Rows", side: "str | None", isolated: "dict[int, int]", solve_smaller: "Solver"
) -> Result:
    """Give each isolated entry its exact part of Q, and decompose the rest of A without them."""
    q = [[0.0] * len(a[0]) for _ in a]
    for i, j in isolated.items():
        q[i][j] = phase(a[i][j])
    rows = [i for i in range(len(a)) if i not in isolated]
    columns = [j for j in range(len(a[0])) if j not in isolated.values()]
    found = Result((), (), "closed_form")
    if rows and columns:
        found = solve_smaller([[a[i][j] for j in columns] for i in rows], None)
    for i, row in zip(rows, found.q):
        for j, x in zip(columns, row):
            q[i][j] = x
    whole = frozen_unitary(q, is_real(a))
    h = hermitian_factor(whole, a, balanced(a)[1], side)
    return Result(whole, h, found.method, found.iterations)


def _square(a: "Rows", side: "str | None") -> Result:
    """Use the planned Newton iteration if its result passes a check, and otherwise `cod`."""
    if found := _planned_newton(a):
        # Q is unitary, so the skew part of QᴴA is the backward error.
        product = multiply(adjoint(found.q), a)
        if skew_norm(product) <= 2 * len(a) * EPS * frobenius_norm(a):
            found.h = hermitian_part(product)
            return found

    from .named.driver import run_checked

    return run_checked(a, "any_rank", "cod", {})


def _planned_newton(a: "Rows") -> "Result | None":
    """Return the unitary factor, or None if A is ill conditioned.

    The first step has the Frobenius scaling (38), and puts every singular value in [1, top]. The
    optimal scaling (36) for that interval is 1 / √top, and gives the next top. So no later step
    needs a norm, and none is spent on finding out that X has converged.
    """
    try:
        inverse = invert(a)[0]
    except ZeroDivisionError:
        return None
    norm, inverse_norm = frobenius_norm(a), frobenius_norm(inverse)
    kappa = norm * inverse_norm
    if not kappa < 1.0 / ROOT_EPS:
        return None
    x, span, as_real = list(map(list, a)), range(len(a)), is_real(a)
    gamma = sqrt(inverse_norm / norm)
    # The first bound is the tighter for a nearly unitary A: Σ(σ² − 1) will be (κ − n) / 2.
    top = min(sqrt(1.0 + abs(kappa - len(a)) / 2 + ROOT_EPS / 4), _next_top(kappa))
    count = 1
    while True:
        alpha, beta = 0.5 * gamma, 0.5 / gamma
        for j in span:
            column = inverse[j] if as_real else conjugated(inverse[j])
            for i in span:
                x[i][j] = alpha * x[i][j] + beta * column[i]
        if top <= 1.0 + EPS and count > 1:
            return Result(x, (), "newton", count)
        gamma, top = 1.0 / sqrt(top), _next_top(top)
        inverse = invert(x)[0]  # No singular value is below 1 now.
        count += 1


def _next_top(ratio: float) -> float:
    """Return the largest singular value after a step, from the ratio of the extreme ones."""
    root = sqrt(ratio)
    return 0.5 * (root + 1.0 / root)
