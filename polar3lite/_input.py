"""Matrices as a control loop holds them, and our errors. `_forms` reads all other input."""

from math import isfinite

from . import _later as later
from ._precision import HUGE

if False:
    from ._types import Any, Vector, Workspace

MAX_ENTRIES = 1000000

PLAIN = (list, tuple)


class SingularMatrixError(ValueError):
    """The matrix is too near singular for the method. The message names one that will do."""

    __module__ = "polar3lite"


class ConvergenceError(ArithmeticError):
    """The method did not reach a true decomposition. The message names one that will."""

    __module__ = "polar3lite"


def read(a: "Any", name: str = "a") -> "tuple[Any, float | None]":
    """Return the checked rows of a matrix, and ‖A‖² if it is a real 3×3.

    That square may have overflowed or underflowed. A stack comes back with a list at a[0][0].
    """
    if type(a) is not list and type(a) is not tuple:
        small = getattr(a, "shape", 0) in ((3, 3), (2, 2)) and hasattr(a, "tolist")
        a = a.tolist() if small else later._forms.read_sequence(a, name)
    if len(a) == 3:
        r1, r2, r3 = a
        if type(r1) is type(r2) is type(r3) in PLAIN:
            try:
                a11, a12, a13 = r1
                a21, a22, a23 = r2
                a31, a32, a33 = r3
                if not (
                    type(a11) is float and type(a12) is float and type(a13) is float
                    and type(a21) is float and type(a22) is float and type(a23) is float
                    and type(a31) is float and type(a32) is float and type(a33) is float
                ):  # fmt: skip
                    for x in a11, a12, a13, a21, a22, a23, a31, a32, a33:
                        if type(x) is not int and type(x) is not float:
                            raise ValueError
                    a11, a12, a13 = a11 + 0.0, a12 + 0.0, a13 + 0.0
                    a21, a22, a23 = a21 + 0.0, a22 + 0.0, a23 + 0.0
                    a31, a32, a33 = a31 + 0.0, a32 + 0.0, a33 + 0.0
                    a = (a11, a12, a13), (a21, a22, a23), (a31, a32, a33)
                norm2 = (
                    a11 * a11 + a12 * a12 + a13 * a13
                    + a21 * a21 + a22 * a22 + a23 * a23
                    + a31 * a31 + a32 * a32 + a33 * a33
                )  # fmt: skip
                if norm2 < HUGE:  # A NaN or an infinity fails this.
                    return a, norm2
            except (ValueError, OverflowError):
                pass  # The readers below say what is wrong.
    a = plain_rows(a, name) or later._forms.read_matrix(a, name, stack=True)
    if len(a) != 3 or len(a[0]) != 3 or type(a[0][0]) is not float:
        return a, None
    norm2 = 0.0
    for x, y, z in a:
        norm2 = norm2 + x * x + y * y + z * z
    return a, norm2


def plain_rows(a: "Any", name: str) -> "Workspace | None":
    """Return new lists of floats, if A is a matrix of integers and floats in lists or arrays."""
    room = MAX_ENTRIES // (len(a) or 1)
    rows: Workspace = []
    for row in a:
        if type(row) not in PLAIN and type(row).__name__ not in ("array", "memoryview", "ndarray"):
            return None
        if not 0 < len(row) == len(a[0]) <= room:
            return None
        entries = []
        for x in row:
            if type(x) is int and -1000000000 < x < 1000000000:
                x += 0.0
            elif type(x) is not float:
                return None
            elif not isfinite(x):
                check_finite(row, "%s[%d]" % (name, len(rows)))
            entries.append(x)
        rows.append(entries)
    return rows


def check_finite(x: "Vector", name: str) -> None:
    """Raise ValueError at the first NaN or infinity."""
    for k in range(len(x)):
        if x[k] - x[k]:
            raise ValueError("%s[%d] must be finite, not %r" % (name, k, x[k]))
