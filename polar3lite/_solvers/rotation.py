"""The nearest rotation to a real square matrix of any order, from its Q."""

from .._core.precision import clamped
from .._dense.algebra import balanced, combine, dot, multiply
from .._dense.elimination import determinant_is_positive
from .result import Result

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Rows


def made_a_rotation(a: "Rows", found: Result) -> Result:
    """If det Q < 0, reflect Q along the direction u that A stretches least."""
    q = found.q
    if not determinant_is_positive(q):
        from .._dense.jacobi import singular_system
        from .driver import hermitian_factor

        u = [row[-1] for row in singular_system(hermitian_factor(q, balanced(a)[0], 0, "right"))[1]]
        change = multiply([[dot(row, u)] for row in q], [u])
        found.q = clamped(combine(1.0, q, -2.0 / dot(u, u), change))
    return found
