"""Read one number of any type, or refuse it with what is wrong and where."""

from .._core.precision import is_finite

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Any, Scalar

NOT_DATA = (str, bytes, dict, set, type(None))

try:
    Complex: "Any" = complex
except NameError:  # The smallest boards have none.
    Complex = float


def is_absent(x: "Any") -> bool:
    """Tell whether an optional argument is None, or JavaScript's null."""
    return x is None or type(x).__name__ == "JsNull"


def read_real(x: "Any", name: str, *indices: int) -> float:
    """Return x as a finite float."""
    z = read_number(x, name, *indices)
    if type(z) is not float:
        raise TypeError(place(name, indices) + " must be real")
    return z


def read_number(x: "Any", name: str, *indices: int) -> "Scalar":
    """Return x as a finite float or complex. An error places it at name[i][j]."""
    try:
        x = x.tolist() if hasattr(x, "tolist") else x
    except (AttributeError, NotImplementedError):  # As for a number with a unit, from Pint.
        pass
    try:
        z = _converted(x)
    except OverflowError:
        raise OverflowError(place(name, indices) + " is too large for a float; scale it down")
    if z is None:
        raise TypeError("%s must be a number, not %s" % (place(name, indices), type(x).__name__))
    if not is_finite(z):
        raise ValueError("%s must be finite, not %r" % (place(name, indices), z))
    return z


def _converted(x: "Any") -> "Scalar | None":
    """Return x as a float if it is real, or as a complex; or None if it is no number."""
    if isinstance(x, (int, float)):
        return float(x)
    if isinstance(x, NOT_DATA):
        return None
    try:
        z = Complex(x)
    except TypeError:
        return None
    return z if type(z) is float or z.imag or isinstance(x, Complex) else z.real


def place(name: str, indices: "tuple[int, ...]") -> str:
    """Return name[i][j], for any number of indices."""
    return name + "".join(["[%d]" % k for k in indices])
