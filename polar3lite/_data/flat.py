"""Between rows and flat sequences."""

from . import MAX_ENTRIES, real_rows
from .numbers import is_absent, read_number
from .rows import read_matrix, read_reals
from .sequences import is_sequence, read_sequence

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Any, Matrix, Nested


def from_flat(values: "Any", order: str, shape: "Any") -> "Matrix":
    """See `polar3lite.from_flat`."""
    _check_layout(order)
    x = read_sequence(values, "values")
    quick = real_rows([x], MAX_ENTRIES)
    if not quick and is_sequence(x[0]):
        raise TypeError("values[0] must be a number: these values are rows already")
    m, n = _read_shape(shape, len(x))
    (x,) = quick or read_matrix([[read_number(x[k], "values", k) for k in range(m * n)]])
    if order == "row":
        return tuple([tuple(x[i * n : (i + 1) * n]) for i in range(m)])
    return tuple([tuple([x[i + j * m] for j in range(n)]) for i in range(m)])


def to_flat(m: "Any", order: str) -> "Nested":
    """See `polar3lite.to_flat`."""
    _check_layout(order)
    rows = read_matrix(m, "m")
    if order == "row":
        return tuple([x for row in rows for x in row])
    return tuple([row[j] for j in range(len(rows[0])) for row in rows])


def _check_layout(order: str) -> None:
    if order != "row" and order != "column":
        raise ValueError("order must be 'row' or 'column', not %r" % (order,))


def _read_shape(shape: "Any", count: int) -> "tuple[int, int]":
    if is_absent(shape):
        n = round(count**0.5)
        if n * n != count:
            raise ValueError("%d values make no square matrix: give shape=(rows, columns)" % count)
        return n, n
    rows, columns = read_reals(shape, "shape", 2)
    if rows % 1 or columns % 1 or rows < 1 or columns < 1:
        raise ValueError("shape must be two whole numbers above zero, not %r" % (shape,))
    m, n = int(rows), int(columns)
    if m * n != count:
        raise ValueError("a %dx%d matrix has %d values, not %d" % (m, n, m * n, count))
    return m, n
