"""Keep Q exact for each entry of A that is the only nonzero one in its row and its column."""

from .._dense.algebra import balanced, frozen_unitary, is_real, phase
from .driver import hermitian_factor
from .result import Result

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Rows
    from .driver import Solver


def around_isolated_entries(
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
