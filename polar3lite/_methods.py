"""The table of methods, and the one way from a matrix and a name to a result."""

from . import _later as later

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ._run import Run
    from ._types import Any, Callable, Rows

MAX_ORDER = 256
SCALINGS = ("frobenius", "one_inf", "determinant", "optimal", "none")
# These only keep a call from running without end.
_MAX = {"order": 1000, "max_iterations": 100000}


class Method:
    """The module that has a function of the method's name, and the options that it takes.

    A method with a stopping rule takes any matrix. The others need a real 3×3, "auto" aside.
    """

    def __init__(self, module: str, *options: str) -> None:
        self.module = module
        self.options = options


_STOP = "tol", "max_iterations"
METHODS = {
    "auto": Method("_auto"),
    "quaternion": Method("_quaternion.methods"),
    "quaternion_reference": Method("_quaternion.methods"),
    "quaternion_eig": Method("_quaternion.eig"),
    "svd": Method("_iterative.any_rank", *_STOP),
    "cod": Method("_iterative.any_rank", *_STOP),
    "newton": Method("_iterative.newton", "scaling", *_STOP),
    "frobenius": Method("_iterative.newton", *_STOP),
    "hybrid": Method("_iterative.newton", *_STOP),
    "newton_gram": Method("_iterative.newton", "scaling", *_STOP),
    "qdwh": Method("_iterative.rational", *_STOP),
    "halley": Method("_iterative.rational", *_STOP),
    "gander": Method("_iterative.rational", *_STOP),
    "pade": Method("_iterative.rational", "order", *_STOP),
    "bjorck_bowie": Method("_iterative.rational", "order", *_STOP),
}


def decompose(
    a: "Rows", norm2: "float | None", side: str, name: str, options: "dict[str, Any]"
) -> "Run":
    """Run a method on what `_input.read` returned."""
    check_call(side, name, options)
    check_order(len(a[0]) if side == "right" else len(a))
    if name == "auto":
        if norm2 is None:
            return later._auto.auto(a, side)
        name = "quaternion"
    method = METHODS[name]
    if method.options:
        return later._general.decompose(a, side, name, options)
    if norm2 is None:
        raise ValueError("method %r needs a real 3x3 matrix; method='auto' takes any" % name)
    solve: Callable[[Rows, float, str], Run] = function_of(name)
    return solve(a, norm2, side)


def function_of(name: str) -> "Callable[..., Any]":
    """Load a method's function."""
    function: Callable[..., Any] = getattr(getattr(later, METHODS[name].module), name)
    return function


def check_order(order: int) -> None:
    """Refuse a square factor past the size limit."""
    if order > MAX_ORDER:
        raise ValueError("order %d passes the size limit of %d" % (order, MAX_ORDER))


def check_call(side: str, name: str, options: "dict[str, Any]") -> None:
    """Raise unless the side and the method exist. Check its options, and convert them in place."""
    if side != "right" and side != "left":
        raise ValueError("side must be 'right' or 'left', not %r" % (side,))
    if not (isinstance(name, str) and name in METHODS):
        raise ValueError("unknown method %r: choose from %s" % (name, ", ".join(sorted(METHODS))))
    for option in options:
        if option not in METHODS[name].options:
            raise ValueError("method %r has no option %r" % (name, option))
        options[option] = _read_option(option, options[option])


def _read_option(option: str, value: "Any") -> object:
    if option == "scaling":
        if value not in SCALINGS:
            raise ValueError("unknown scaling %r: choose from %s" % (value, ", ".join(SCALINGS)))
        return value
    x = later._forms.read_number(value, option)
    if option == "tol":
        if type(x) is not float or x <= 0.0:
            raise ValueError("tol must be positive, not %r" % value)
        return x
    if type(x) is not float or x != int(x) or not 1 <= x <= _MAX[option]:
        raise ValueError(
            "%s must be a whole number from 1 to %d, not %r" % (option, _MAX[option], value)
        )
    return int(x)
