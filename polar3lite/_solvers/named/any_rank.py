"""The survey's two methods for a square matrix of any rank."""

from ..._core.precision import EPS
from ..._dense.algebra import adjoint, frozen, identity, infinity_norm, is_real, multiply, phase
from ..._dense.factorizations import qr
from .newton import by_newton

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..._types import Rows
    from .driver import Stop


def by_svd(a: "Rows", stop: "Stop") -> "Rows":
    """U = PVᴴ from A = PΣVᴴ, as in (5). An iteration is a Jacobi sweep."""
    from ..._dense.jacobi import sorted_parts, starting_columns, sweep

    columns = starting_columns(a)
    while not stop.reached(sweep(columns)):
        pass
    w, v = sorted_parts(columns)
    # The columns of PΣ are orthogonal, so QR normalizes them and fills in for the zero ones.
    p, r, _ = qr(w)
    phases = [phase(r[j][j]) for j in range(len(r))]
    return multiply([[x * s for x, s in zip(row, phases)] for row in p], adjoint(v))


def by_cod(a: "Rows", stop: "Stop") -> "Rows":
    """Newton's method on the nonsingular R of the complete orthogonal decomposition (16)."""
    n = len(a)
    p, r, permutation = qr(a, pivoting=True)
    negligible = EPS * infinity_norm(a)
    rank = 1
    while rank < n and abs(r[rank][rank]) > negligible:
        rank += 1
    z = identity(n)
    if rank < n:
        # The kept rows are [T 0]Zᴴ. With zero rows added, QR returns all n columns of Z.
        z, t, _ = qr(adjoint(r[:rank] + [[0.0] * n] * (n - rank)))
        r = adjoint(t)
    core = by_newton(frozen([row[:rank] for row in r[:rank]], is_real(a)), stop)
    u = identity(n)
    for row, block in zip(u, core):
        row[:rank] = block
    return multiply(multiply(p, u), adjoint([z[permutation.index(k)] for k in range(n)]))
