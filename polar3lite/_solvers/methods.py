"""The names of the methods, their options, and the limit on the order of a matrix."""

from .._data.numbers import read_number

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Any

MAX_ORDER = 256
SCALINGS = ("frobenius", "one_inf", "determinant", "optimal", "none")
# These only keep a call from running without end.
_MAX = {"order": 1000, "max_iterations": 100000}

_STOP = "tol", "max_iterations"
# The options that each method takes.
METHODS: "dict[str, tuple[str, ...]]" = {
    "auto": (),
    "quaternion": (),
    "quaternion_reference": (),
    "quaternion_eig": (),
    "svd": _STOP,
    "cod": _STOP,
    "newton": _STOP + ("scaling",),
    "frobenius": _STOP,
    "hybrid": _STOP,
    "newton_gram": _STOP + ("scaling",),
    "qdwh": _STOP,
    "halley": _STOP,
    "gander": _STOP,
    "pade": _STOP + ("order",),
    "bjorck_bowie": _STOP + ("order",),
}


def check_order(order: int) -> None:
    """Refuse a square factor past the size limit."""
    if order > MAX_ORDER:
        raise ValueError("order %d exceeds the size limit of %d" % (order, MAX_ORDER))


def check_call(side: str, name: str, options: "dict[str, Any]") -> None:
    """Raise unless the side and the method exist. Check its options, and convert them in place."""
    if side != "right" and side != "left":
        raise ValueError("side must be 'right' or 'left', not %r" % (side,))
    if not (isinstance(name, str) and name in METHODS):
        raise ValueError("unknown method %r: choose from %s" % (name, ", ".join(sorted(METHODS))))
    for option in options:
        if option not in METHODS[name]:
            raise ValueError("method %r has no option %r" % (name, option))
        options[option] = _read_option(option, options[option])


def _read_option(option: str, value: "Any") -> object:
    if option == "scaling":
        if value not in SCALINGS:
            raise ValueError("unknown scaling %r: choose from %s" % (value, ", ".join(SCALINGS)))
        return value
    x = read_number(value, option)
    if option == "tol":
        if type(x) is not float or x <= 0.0:
            raise ValueError("tol must be positive, not %r" % value)
        return x
    if type(x) is not float or x != int(x) or not 1 <= x <= _MAX[option]:
        raise ValueError(
            "%s must be a whole number from 1 to %d, not %r" % (option, _MAX[option], value)
        )
    return int(x)
