"""Read a matrix or a vector in any form that people hold it."""

from math import isfinite

from .._core import LISTS
from . import MAX_ENTRIES, real_rows
from .numbers import Complex, read_number, read_real
from .sequences import is_sequence, read_sequence, too_large

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Any, Workspace

_STACK = "%s[0][0] must be a number, not %s: this function takes one matrix at a time"


def read_matrix(a: "Any", name: str = "a", limit: int = MAX_ENTRIES) -> "Workspace":
    """Return A as new lists of finite numbers: all floats, or else all complex."""
    return real_rows(a, limit) or read_each_entry(a, name, limit)


def read_each_entry(a: "Any", name: str, limit: int = MAX_ENTRIES) -> "Workspace":
    """Return the result of `read_matrix`, or raise its error, for an A that `real_rows` refuses."""
    rows = read_sequence(a, name, limit)
    real, width = True, 0
    for i, row in enumerate(rows):
        is_list = type(row) in LISTS and 0 < len(row) <= limit
        rows[i] = row = list(row) if is_list else _read_row(row, "%s[%d]" % (name, i), limit)
        if not width:
            width = len(row)
            if width * len(rows) > limit:
                raise too_large(name, limit)
        elif len(row) != width:
            raise ValueError(
                "ragged rows: %s[%d] has length %d, not %d" % (name, i, len(row), width)
            )
        for j, x in enumerate(row):
            # x − x is zero unless x is infinite or NaN.
            if (type(x) is not float and type(x) is not Complex) or x - x:
                if not (i or j) and _is_a_row(x):
                    raise TypeError(_STACK % (name, type(x).__name__))
                row[j] = x = read_number(x, name, i, j)
            real = real and type(x) is float
    return rows if real else [list(map(Complex, row)) for row in rows]


def _is_a_row(x: "Any") -> bool:
    return type(x) is not int and is_sequence(x)


def _read_row(row: "Any", where: str, limit: int) -> "list[Any]":
    if not is_sequence(row) and hasattr(row, "__abs__") or isinstance(row, (int, float, Complex)):
        raise ValueError(
            "%s must be a sequence, not %s; from_flat(values, order) makes rows of flat numbers"
            % (where, type(row).__name__)
        )
    return read_sequence(row, where, limit)


def read_reals(items: "Any", where: str, size: int) -> "list[float]":
    """Return a flat sequence of this size as a new list of finite floats."""
    x = read_sequence(items, where, max(size, MAX_ENTRIES))
    if len(x) != size:
        raise ValueError("%s must hold %d numbers, not %d" % (where, size, len(x)))
    for k in range(size):
        if type(x[k]) is not float or not isfinite(x[k]):
            x[k] = read_real(x[k], where, k)
    return x
