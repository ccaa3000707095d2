"""Algorithm 3.1: all of B's eigenvectors, of which one is used."""

from .._dense.algebra import balanced
from .._dense.symmetric import qr_algorithm
from .._run import Run
from .algorithm import shifted_b
from .factors import orthogonal_factor, stretch

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Rows


def quaternion_eig(a: "Rows", norm2: float, side: str) -> Run:
    """An iteration is a QR step."""
    values, vectors, steps = qr_algorithm(shifted_b(balanced(a)[0], 0.0))
    eta = 1.0 if max(values) >= -min(values) else -1.0
    q = orthogonal_factor(vectors[values.index(max(values) if eta > 0.0 else min(values))], eta)
    branch = "square" if any(values) else "zero"
    return Run(q, stretch(q, a, norm2, side), "quaternion_eig", branch, steps)
