"""Reduce a matrix of any shape and scale to a square one, for a solver that finds its Q."""

from .._core.precision import in_scale
from .._dense.algebra import (
    adjoint,
    balanced,
    frozen,
    frozen_unitary,
    hermitian_part,
    identity,
    is_real,
    multiply,
)
from .._dense.factorizations import qr
from .run import Run

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Callable, Matrix, Rows

    Solver = Callable[[Rows], "Solution"]


class Solution:
    """The unitary factor U of a square A, how it was found, and UᴴA if a check has formed it."""

    def __init__(self, u: "Rows", method: str, count: int, product: "Rows" = ()) -> None:
        self.u = u
        self.method = method
        self.count = count
        self.product = product


def run_square(a: "Rows", side: "str | None", name: str, solve: "Solver") -> Run:
    """Bring A into range, and make it square for the solver. A zero A is credited to `name`."""
    m, n = len(a), len(a[0])
    x, e = balanced(a)
    as_real = is_real(a)
    if not any(map(any, a)):
        q = frozen(identity(m, n), as_real)
        return Run(q, hermitian_factor(q, a, 0, side), name, "zero", 0)
    if m == n:
        found = solve(x)
        q = frozen_unitary(found.u, as_real)
    else:
        # (14), on A or on Aᴴ, whose unitary factor is Qᴴ.
        p, r, _ = qr(x if m > n else adjoint(x))
        found = solve(frozen(r, as_real))
        u = multiply(p, found.u)
        q = frozen_unitary(u if m > n else adjoint(u), as_real)
    if found.product and side == "right" and m >= n and not e:
        h = frozen(hermitian_part(found.product), as_real)
    else:
        h = hermitian_factor(q, a, e, side)
    return Run(q, h, found.method, branch_of(a), found.count)


def branch_of(a: "Rows") -> str:
    """Name the shape of A."""
    if len(a) == len(a[0]):
        return "square"
    return "tall" if len(a) > len(a[0]) else "wide"


def hermitian_factor(q: "Rows", a: "Rows", e: int, side: "str | None") -> "Matrix":
    """Return H for an A of size 2ᵉ, or nothing for no side."""

    def product(q: "Rows", a: "Rows") -> "Matrix":
        h = multiply(adjoint(q), a) if side == "right" else multiply(a, adjoint(q))
        return frozen(hermitian_part(h), is_real(a))

    if side is None:
        return ()
    return in_scale(product, q, a, e) if e else product(q, a)
