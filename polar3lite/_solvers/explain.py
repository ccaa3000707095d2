"""`explain`: a run, and how good it is."""

from math import sqrt

from .._core.precision import scaled
from .._data.stack import Stack, read_matrix_or_stack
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
from .methods import check_call
from .routes import decompose

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Any, Report, Rows


def report(a: "Any", side: str, method: str, options: "dict[str, Any]") -> "Report[Any]":
    """See `polar3lite.explain`."""
    a = read_matrix_or_stack(a)
    if isinstance(a, Stack):
        raise TypeError("a[0][0] must be a number, not list: explain takes one matrix at a time")
    check_call(side, method, options)
    run = decompose(a, side, method, options)
    a, e = balanced(a)
    q, h = run.q, scaled(run.h, -e)
    residual = combine(1.0, a, -1.0, multiply(q, h) if side == "right" else multiply(h, q))
    departure = add_identity(gram(q if len(q) >= len(q[0]) else adjoint(q)), -1.0)
    found: Report[Any] = {
        "q": q,
        "h": run.h,
        "method": run.method,
        "branch": run.branch,
        "iterations": run.iterations,
        "backward_error": frobenius_norm(residual) / (frobenius_norm(a) or 1.0),
        "orthogonality_error": frobenius_norm(departure),
        "condition": _condition(a, h),
    }
    if run.stages:
        found["stages"] = run.stages
    return found


def _condition(a: "Rows", h: "Rows") -> float:
    """Higham, Functions of Matrices, Theorem 8.9: a real square Q survives the loss of σₙ alone."""
    m, n = len(a), len(a[0])
    sigma = singular_system(h)[0][: min(m, n)]
    gap = 0.5 * (sigma[-2] + sigma[-1]) if m == n > 1 and is_real(a) else sigma[-1]
    return frobenius_norm(a) / (sqrt(len(sigma)) * gap) if gap else float("inf")
