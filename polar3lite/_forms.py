"""Input in any form that people hold it, and a refusal that says what is wrong and where."""

from math import isfinite

from ._input import MAX_ENTRIES, PLAIN

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ._types import Any, Scalar, Workspace

_NOT_DATA = (str, bytes, dict, set, type(None))

try:
    _Complex: "Any" = complex
except NameError:  # The smallest boards have none.
    _Complex = float


def read_matrix(
    a: "Any", name: str = "a", limit: int = MAX_ENTRIES, stack: bool = False
) -> "Workspace":
    """Return A as new lists of finite numbers: all floats, or else all complex.

    If a `stack` is allowed and found, the reading stops with a list at a[0][0].
    """
    rows = read_sequence(a, name, limit)
    room, real = limit // len(rows), True
    for i, row in enumerate(rows):
        if type(row) in PLAIN and 0 < len(row) <= room:
            rows[i] = row = list(row)
        else:
            rows[i] = row = _read_row(row, "%s[%d]" % (name, i), room)
        if len(row) != len(rows[0]):
            raise ValueError(
                "ragged rows: %s[%d] has length %d, not %d" % (name, i, len(row), len(rows[0]))
            )
        for j, x in enumerate(row):
            if type(x) is float and isfinite(x):
                continue
            if type(x) is not _Complex or x - x:
                if stack and i == j == 0 and is_sequence(x):
                    row[0] = read_sequence(x, name + "[0][0]", limit)
                    return rows
                row[j] = x = read_number(x, name, i, j)
            real = real and type(x) is float
    return rows if real else [list(map(_Complex, row)) for row in rows]


def _read_row(row: "Any", where: str, limit: int) -> "list[Any]":
    if not is_sequence(row) and not isinstance(row, _NOT_DATA):
        read_number(row, where)
        raise ValueError(
            "%s must be a sequence, not %s; from_flat(values, order) makes rows of flat numbers"
            % (where, type(row).__name__)
        )
    return read_sequence(row, where, limit)


def read_sequence(items: "Any", where: str, limit: int = MAX_ENTRIES) -> "list[Any]":
    """Return a new list of the items, of which there are some, and no more than the limit."""
    if type(items) in PLAIN and 0 < len(items) <= limit:
        return list(items)
    size = _length(items)
    if size is None:
        if not is_sequence(items):
            # A number here means the wrong number of dimensions.
            error = ValueError if isinstance(items, (int, float)) else TypeError
            raise error("%s must be a sequence, not %s" % (where, type(items).__name__))
        items = [x for _, x in zip(range(limit + 1), items)]
        size = len(items)
    entries = getattr(items, "size", 0)
    if size > limit or type(entries) is int and entries > limit:
        raise ValueError("%s passes the size limit: there is room for %d entries" % (where, limit))
    if not size:
        raise ValueError(where + " is empty")
    if hasattr(items, "to_numpy"):  # A DataFrame's own items are the labels of its columns.
        items = items.to_numpy()
    return list(items.tolist() if hasattr(items, "tolist") else items)


def is_sequence(x: "Any") -> bool:
    """Tell whether x has a length or is an iterator, and is not text."""
    return _length(x) is not None or hasattr(x, "__next__")


def _length(x: "Any") -> "int | None":
    try:
        return None if isinstance(x, _NOT_DATA) else len(x)
    except TypeError:
        return getattr(x, "length", None)  # MicroPython's JavaScript arrays have no len().


def is_absent(x: "Any") -> bool:
    """Tell whether an optional argument is None, or JavaScript's null."""
    return x is None or type(x).__name__ == "JsNull"


def read_reals(items: "Any", where: str, size: int) -> "list[float]":
    """Return a flat sequence of this size as a new list of finite floats."""
    x = read_sequence(items, where, max(size, MAX_ENTRIES))
    if len(x) != size:
        raise ValueError("%s must hold %d numbers, not %d" % (where, size, len(x)))
    for k in range(size):
        if type(x[k]) is not float or not isfinite(x[k]):
            x[k] = read_real(x[k], where, k)
    return x


def read_real(x: "Any", name: str, *indices: int) -> float:
    """Return x as a finite float."""
    z = read_number(x, name, *indices)
    if type(z) is not float:
        raise TypeError(place(name, indices) + " must be real")
    return z


def read_number(x: "Any", name: str, *indices: int) -> "Scalar":
    """Return x as a finite float or complex. An error places it at name[i][j]."""
    if hasattr(x, "tolist"):
        x = x.tolist()
    try:
        if isinstance(x, _NOT_DATA):
            raise TypeError
        z = float(x) if isinstance(x, (int, float)) else _Complex(x)
    except TypeError:
        raise TypeError("%s must be a number, not %s" % (place(name, indices), type(x).__name__))
    except OverflowError:
        raise OverflowError(place(name, indices) + " is too large for a float; scale it down")
    if not (type(z) is float or z.imag or isinstance(x, _Complex)):
        z = z.real
    if z - z:
        raise ValueError("%s must be finite, not %r" % (place(name, indices), z))
    return z


def place(name: str, indices: "tuple[int, ...]") -> str:
    """Return name[i][j], for any number of indices."""
    return name + "".join(["[%d]" % k for k in indices])
