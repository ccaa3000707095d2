"""Algorithm 3.1: all of B's eigenvectors, of which one is used."""

from .._core.algorithm import shifted_b
from .._core.factors import orthogonal_factor
from .._dense.algebra import balanced
from .._dense.symmetric import qr_algorithm
from .run import Run
from .square import hermitian_factor

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import FloatRows


def quaternion_eig(a: "FloatRows", side: str) -> Run:
    """An iteration is a QR step."""
    x, e = balanced(a)
    values, vectors, steps = qr_algorithm(shifted_b(x, 0.0))
    eta = 1.0 if max(values) >= -min(values) else -1.0
    q = orthogonal_factor(vectors[values.index(max(values) if eta > 0.0 else min(values))], eta)
    branch = "square" if any(values) else "zero"
    return Run(q, hermitian_factor(q, a, e, side), "quaternion_eig", branch, steps)
