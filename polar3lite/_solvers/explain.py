"""`explain` and `iterates`: a result, how accurate it is, and the steps to it."""

from math import sqrt

from .._core.precision import scaled
from .._data.rows import read_matrix
from .._dense.algebra import (
    add_identity,
    adjoint,
    balanced,
    combine,
    frobenius_norm,
    gram,
    is_real,
    multiply,
)
from .._dense.jacobi import singular_system
from .dispatch import check_call, require_full_package, solve

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Any, Matrix, Report, Rows


def iterates(a: "Any", method: str, options: "dict[str, Any]") -> "tuple[Matrix, ...]":
    """See `polar3lite.iterates`."""
    require_full_package()
    from .iterates import iterates_of

    return iterates_of(read_matrix(a), method, options)


def explain(a: "Any", side: str, method: str, options: "dict[str, Any]") -> "Report[Any]":
    """See `polar3lite.explain`."""
    a = read_matrix(a)
    check_call(side, method, options)
    result = solve(a, side, method, **options)
    shape = "square" if len(a) == len(a[0]) else "tall" if len(a) > len(a[0]) else "wide"
    branch = result.branch or (shape if any(map(any, a)) else "zero")
    a, e = balanced(a)
    q, h = result.q, scaled(result.h, -e)
    residual = combine(1.0, a, -1.0, multiply(q, h) if side == "right" else multiply(h, q))
    departure = add_identity(gram(q if len(q) >= len(q[0]) else adjoint(q)), -1.0)
    found: Report[Any] = {
        "q": q,
        "h": result.h,
        "method": result.method,
        "branch": branch,
        "iterations": result.iterations,
        "backward_error": frobenius_norm(residual) / (frobenius_norm(a) or 1.0),
        "orthogonality_error": frobenius_norm(departure),
        "condition": _condition(a, h),
    }
    if result.stages:
        found["stages"] = result.stages
    return found


def _condition(a: "Rows", h: "Rows") -> float:
    """Return the condition number of Q: Higham, Functions of Matrices, Theorem 8.9."""
    m, n = len(a), len(a[0])
    sigma = singular_system(h)[0][: min(m, n)]
    gap = 0.5 * (sigma[-2] + sigma[-1]) if m == n > 1 and is_real(a) else sigma[-1]
    return frobenius_norm(a) / (sqrt(len(sigma)) * gap) if gap else float("inf")
