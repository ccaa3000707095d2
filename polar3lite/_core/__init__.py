"""What a control loop needs: the quaternion method for a real 3×3, tuned for speed.

Read `polar3lite.reference` first. The two share no code, so that each checks the other. Numbers
refer to the paper that it cites. `import polar3lite` loads all of this folder.

The two errors, and the reader of a real 3×3, stand here because each module costs a board 600 bytes
of heap. `_data` reads all other input.
"""

from math import isfinite

from .precision import HUGE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Any, FloatRows, FloatVector

LISTS = (list, tuple)
_ROW_TYPES = "list", "tuple", "array", "memoryview", "ndarray"


class SingularMatrixError(ValueError):
    """The matrix is too near singular for the named method. The message names one that works."""

    __module__ = "polar3lite"


class ConvergenceError(ArithmeticError):
    """The named method did not reach a true decomposition. The message names one that works."""

    __module__ = "polar3lite"


def read_3x3(a: "Any", name: str = "a") -> "tuple[FloatRows, float] | None":
    """Return the rows in floats and ‖A‖², if A is 3×3 numbers in lists, tuples or arrays.

    Return None for any other input. ‖A‖² may have overflowed or underflowed.
    """
    if type(a) is not list and type(a) is not tuple:
        if getattr(a, "shape", None) != (3, 3) or not hasattr(a, "tolist"):
            return None
        try:
            a = a.tolist()
        except NotImplementedError:  # A memoryview of a foreign format.
            return None
    if len(a) != 3:
        return None
    r1, r2, r3 = a
    in_lists = type(r1) is type(r2) is type(r3) in LISTS
    if not (in_lists or all(map(is_row, a))):
        return None
    try:
        a11, a12, a13 = r1
        a21, a22, a23 = r2
        a31, a32, a33 = r3
    except ValueError:
        return None
    if not (
        in_lists
        and type(a11) is float and type(a12) is float and type(a13) is float
        and type(a21) is float and type(a22) is float and type(a23) is float
        and type(a31) is float and type(a32) is float and type(a33) is float
    ):  # fmt: skip
        for x in a11, a12, a13, a21, a22, a23, a31, a32, a33:
            if type(x) is not int and type(x) is not float:
                return None
        try:
            a11, a12, a13 = a11 + 0.0, a12 + 0.0, a13 + 0.0
            a21, a22, a23 = a21 + 0.0, a22 + 0.0, a23 + 0.0
            a31, a32, a33 = a31 + 0.0, a32 + 0.0, a33 + 0.0
        except OverflowError:
            return None
        a = (a11, a12, a13), (a21, a22, a23), (a31, a32, a33)
    norm2 = (
        a11 * a11 + a12 * a12 + a13 * a13
        + a21 * a21 + a22 * a22 + a23 * a23
        + a31 * a31 + a32 * a32 + a33 * a33
    )  # fmt: skip
    if not norm2 < HUGE:  # An entry is large, infinite or NaN.
        for i in range(3):
            check_finite(a[i], "%s[%d]" % (name, i))
    return a, norm2


def is_row(x: "Any") -> bool:
    """Tell whether x is a list, a tuple, or a one-dimensional array of any usual kind."""
    is_flat = type(x).__name__ in _ROW_TYPES and getattr(x, "ndim", 1) == 1
    return is_flat and getattr(x, "format", "d") in "fd"


def check_finite(row: "FloatVector", name: str) -> None:
    """Raise ValueError at the first NaN or infinity."""
    for k, x in enumerate(row):
        if type(x) is float and not isfinite(x):
            raise ValueError("%s[%d] must be finite, not %r" % (name, k, x))
