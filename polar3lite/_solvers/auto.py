"""`method="auto"` beyond the real 3×3: each shape goes to its cheapest sound method."""

from .._core import factors
from .._core.precision import EPS, clamped
from .._dense.algebra import (
    adjoint,
    balanced,
    combine,
    dot,
    frobenius_norm,
    frozen,
    is_real,
    multiply,
    phase,
    skew_norm,
)
from .._dense.factorizations import is_mirror
from .._dense.jacobi import singular_system
from .closed_forms import complex_2x2, padded_3x2
from .complex_3x3 import complex_3x3
from .plane import orthogonal_2x2, polar_2x2
from .planned import planned_newton
from .real_4x4 import padded_4x3, real_4x4
from .run import Run
from .square import Solution, branch_of, hermitian_factor, run_square

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Matrix, Rows


def auto(a: "Rows", side: "str | None") -> Run:
    """Return Q and, if a side is given, H."""
    m, n = len(a), len(a[0])
    if (m, n) in ((3, 2), (2, 3)) and is_real(a):
        run = padded_3x2(a, side)
    elif m == n == 2 and not is_real(a):
        run = complex_2x2(a, side)
    elif m == n == 2 and any(map(any, a)):
        q, h = polar_2x2(a, side) if side else (orthogonal_2x2(a), ())
        run = Run(q, h, "closed_form", "square", 0)
    else:
        run = None
    return run or _unmixed(a, side) or _by_cofactors(a, side) or run_square(a, side, "cod", _square)


def rotation(a: "Rows") -> "Matrix":
    """Return the Q of a real square A, reflected along H's least eigenvector if det Q < 0."""
    q = auto(a, None).q
    if not is_mirror(q):
        return q
    h = hermitian_factor(q, balanced(a)[0], 0, "right")
    u = [row[-1] for row in singular_system(h)[1]]
    return clamped(combine(1.0, q, -2.0 / dot(u, u), multiply([[dot(row, u)] for row in q], [u])))


def _by_cofactors(a: "Rows", side: "str | None") -> "Run | None":
    shape = len(a), len(a[0])
    if not is_real(a):
        return complex_3x3(a, side) if shape == (3, 3) else None
    if shape == (4, 4):
        return real_4x4(a, side)
    return padded_4x3(a, side) if shape in ((4, 3), (3, 4)) else None


def _square(a: "Rows") -> Solution:
    n = len(a)
    if n == 2 and is_real(a):
        return Solution(orthogonal_2x2(a), "closed_form", 0)
    if n == 3 and is_real(a):
        return Solution(factors.orthogonal(a, frobenius_norm(a) ** 2), "quaternion", 0)
    if found := planned_newton(a):
        u, count = found
        # U is unitary, so the skew part of UᴴA is the backward error.
        product = multiply(adjoint(u), a)
        if skew_norm(product) <= 2 * n * EPS * frobenius_norm(a):
            return Solution(u, "newton", count, product)

    from .named import unitary_factor

    return unitary_factor(a, "cod", {})


def _unmixed(a: "Rows", side: "str | None") -> "Run | None":
    """Set apart each entry that is alone in its row and its column, to keep it exact."""
    if all(a[0]) and len(a) + len(a[0]) > 2:
        return None
    filled = [[j for j, x in enumerate(row) if x] for row in a]
    counts = [0] * len(a[0])
    for columns in filled:
        for j in columns:
            counts[j] += 1
    alone = {js[0]: i for i, js in enumerate(filled) if len(js) == 1 and counts[js[0]] == 1}
    if not alone:
        return None
    q = [[0.0] * len(counts) for _ in a]
    for j, i in alone.items():
        q[i][j] = phase(a[i][j])
    rows = [i for i, js in enumerate(filled) if not (js and js[0] in alone)]
    columns = [j for j in range(len(counts)) if j not in alone]
    method, count = "closed_form", 0
    if rows and columns:
        rest = auto([[a[i][j] for j in columns] for i in rows], None)
        method, count = rest.method, rest.iterations
        for i, row in zip(rows, rest.q):
            for j, x in zip(columns, row):
                q[i][j] = x
    whole = frozen(q, is_real(a))
    return Run(whole, hermitian_factor(whole, a, balanced(a)[1], side), method, branch_of(a), count)
