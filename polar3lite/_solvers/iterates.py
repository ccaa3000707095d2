"""`iterates`: every X of one iteration."""

from .._core import ConvergenceError
from .._data import check_order
from .._data.stack import MAX_STACK_ENTRIES
from .._dense.algebra import balanced, frozen, is_real
from .dispatch import METHODS, check_call, family_of
from .driver import Run, expanded, failure, squared

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Any, Matrix, Rows


def iterates_of(a: "Rows", method: str, options: "dict[str, Any]") -> "tuple[Matrix, ...]":
    """See `polar3lite.iterates`."""
    names = [name for name in METHODS if METHODS[name][1] and name not in ("svd", "cod")]
    if method not in names:
        raise ValueError("%r is not an iteration: choose from %s" % (method, ", ".join(names)))
    check_call("right", method, options)
    check_order(min(len(a), len(a[0])))
    if not any(map(any, a)):
        return ()
    p, square = squared(balanced(a)[0])
    run = Run(len(square), options)
    run.kept = MAX_STACK_ENTRIES // (len(a) * len(a[0]))
    run.limit = min(run.limit, run.kept + 1)
    try:
        getattr(family_of(method), method)(square, run, **run.options)
    except ConvergenceError:
        pass  # It reached the limit.
    except ArithmeticError as error:
        raise failure(square, method, run, error)
    if run.count > run.kept:
        raise ValueError("the iterates exceed the size limit of %d entries" % MAX_STACK_ENTRIES)
    return tuple([frozen(expanded(a, p, x), is_real(a)) for x in run.iterates])
