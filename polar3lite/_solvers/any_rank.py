"""The survey's two methods for a square matrix of any rank."""

from .._core.precision import EPS
from .._dense.algebra import adjoint, frozen, identity, infinity_norm, is_real, multiply, phase
from .._dense.factorizations import qr
from .._dense.jacobi import split, start, sweep
from .newton import newton

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Rows
    from .stop import Stop


def svd(a: "Rows", stop: "Stop") -> "Rows":
    """U = PVᴴ from A = PΣVᴴ, as in (5). An iteration is a Jacobi sweep."""
    columns = start(a)
    while not stop.reached(sweep(columns)):
        pass
    w, v = split(columns)
    # The columns of PΣ are orthogonal, so QR normalizes them and fills in for the zero ones.
    p, r, _ = qr(w)
    phases = [phase(r[j][j]) for j in range(len(r))]
    return multiply([[x * s for x, s in zip(row, phases)] for row in p], adjoint(v))


def cod(a: "Rows", stop: "Stop") -> "Rows":
    """Newton's method on the nonsingular R of the complete orthogonal decomposition (16)."""
    n = len(a)
    p, r, order = qr(a, pivoting=True)
    negligible = EPS * infinity_norm(a)
    rank = 1
    while rank < n and abs(r[rank][rank]) > negligible:
        rank += 1
    z = identity(n)
    if rank < n:
        # The kept rows are [T 0]Zᴴ. The zero rows ask QR for the whole of Z.
        z, t, _ = qr(adjoint(r[:rank] + [[0.0] * n] * (n - rank)))
        r = adjoint(t)
    core = newton(frozen([row[:rank] for row in r[:rank]], is_real(a)), stop)
    u = identity(n)
    for row, block in zip(u, core):
        row[:rank] = block
    return multiply(multiply(p, u), adjoint([z[order.index(k)] for k in range(n)]))
