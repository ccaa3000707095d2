"""Read the options of the named methods."""

from .numbers import read_number

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Any

SCALINGS = "frobenius", "one_inf", "determinant", "optimal", "none"


def read_option(method: str, option: str, value: "Any") -> object:
    """Return the checked value of an option."""
    if option == "scaling":
        known = ("none",) if method == "halley" else SCALINGS
        if value not in known:
            raise ValueError("unknown scaling %r: choose from %s" % (value, ", ".join(known)))
        return value
    x = read_number(value, option)
    if option == "tol":
        if type(x) is not float or x <= 0.0:
            raise ValueError("tol must be positive, not %r" % value)
        return x
    most = 1000 if option == "order" else 100000  # This only keeps a call from running without end.
    if type(x) is not float or x != int(x) or not 1 <= x <= most:
        raise ValueError("%s must be a whole number from 1 to %d, not %r" % (option, most, value))
    return int(x)
