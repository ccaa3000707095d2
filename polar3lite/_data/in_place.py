"""`reorthogonalize` for any storage and any entries."""

from .._core import read_3x3
from .._core.factors import orthogonal
from .rows import read_matrix, read_reals
from .sequences import read_sequence

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Any, Vector

    # For each entry, the object that holds it and its key there.
    Cells = list[tuple[Any, Any]]

# What containers raise when they are read-only, or cannot be indexed as we try to.
_REFUSALS = (TypeError, ValueError, LookupError, NotImplementedError)


def reorthogonalize(m: "Any") -> None:
    """Replace m by its Q, and change nothing unless all of Q can be stored."""
    if _is_plain_array(m) and (found := read_3x3(m, "m")):
        m[:] = orthogonal(*found)
        return
    if hasattr(m, "__next__"):
        raise TypeError("m must be a list, or an array of floats, not an iterator")
    flat = len(read_sequence(m, "m")) != 3
    if flat:
        read_reals(m, "m", 9)
    else:
        a = read_matrix(m, "m")
        if len(a[0]) != 3 or type(a[0][0]) is not float:
            raise ValueError("m must be a real 3x3 matrix, or nine numbers")
    try:
        cells = _storage_cells(m, flat)
        writable = _holds_floats(cells)
    except _REFUSALS:
        writable = False
    if not writable:
        raise TypeError("m must be a list, three separate lists, or a writable array of floats")
    # These cells may run by columns. That does no harm, since the Q of Aᵀ is Qᵀ.
    x = read_reals(_values(cells), "m", 9)
    found = read_3x3([x[:3], x[3:6], x[6:]])
    assert found
    _fill(cells, sum(orthogonal(*found), ()))


def _is_plain_array(m: "Any") -> bool:
    """Tell whether m is a writable NumPy array of floats, whose rows and columns do not overlap."""
    if type(m).__name__ != "ndarray" or not hasattr(m, "flags") or m.ndim != 2:
        return False
    small, large = sorted(map(abs, m.strides))
    return bool(m.dtype.kind == "f" and m.flags.writeable and 0 < 3 * small <= large)


def _storage_cells(m: "Any", flat: bool) -> "Cells":
    if flat:
        return [(_by_position(m), k) for k in range(9)]
    places = [divmod(k, 3) for k in range(9)]
    if hasattr(m, "shape") or hasattr(m, "cols"):  # The second is mpmath's.
        return [(_by_position(m), place) for place in places]
    return [(_by_position(m[i]), j) for i, j in places]


def _by_position(m: "Any") -> "Any":
    return getattr(m, "iloc", m)  # pandas takes a plain index for a label.


def _holds_floats(cells: "Cells") -> bool:
    """Write a different fraction to each cell. Integer or shared storage does not return them."""
    marks = [k + 0.5 for k in range(9)]
    old = _values(cells)
    try:
        _fill(cells, marks)
        return _values(cells) == marks
    finally:
        _fill(cells, old)  # If a cell refused its mark, this stops at the same one.


def _values(cells: "Cells") -> "list[Any]":
    return [holder[key] for holder, key in cells]


def _fill(cells: "Cells", values: "Vector") -> None:
    for (holder, key), x in zip(cells, values):
        holder[key] = x
