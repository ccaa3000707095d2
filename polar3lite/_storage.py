"""`reorthogonalize` for any storage and any entries."""

from ._api import nearest_orthogonal
from ._forms import read_matrix, read_reals, read_sequence

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ._types import Any, Vector

    Cells = list[tuple[Any, Any]]


def repair(m: "Any") -> None:
    """Replace m by its Q, and change nothing unless all of Q can be stored."""
    if hasattr(m, "__next__"):
        raise TypeError("m must be a list, or an array of floats, not an iterator")
    if len(read_sequence(m, "m")) == 3:
        a = read_matrix(m, "m")
        if len(a[0]) != 3 or type(a[0][0]) is not float:
            raise ValueError("m must be a real 3x3 matrix, or nine numbers")
        places = [divmod(k, 3) for k in range(9)]
        cells: Cells = [
            (_by_position(m), (i, j)) if hasattr(m, "shape") else (_by_position(m[i]), j)
            for i, j in places
        ]
    else:
        x = read_reals(m, "m", 9)
        a = [x[:3], x[3:6], x[6:]]
        cells = [(_by_position(m), k) for k in range(9)]
    q = nearest_orthogonal(a)
    if not _holds_floats(cells):
        raise TypeError("m must be a list, three separate lists, or a writable array of floats")
    _fill(cells, sum(q, ()))


def _by_position(m: "Any") -> "Any":
    return getattr(m, "iloc", m)  # pandas takes a plain index for a label.


def _holds_floats(cells: "Cells") -> bool:
    """Try each cell. Integers cut these marks, and rows that share storage overwrite them."""
    marks = [k + 0.5 for k in range(9)]
    old = [holder[key] for holder, key in cells]
    try:
        try:
            _fill(cells, marks)
            return [holder[key] for holder, key in cells] == marks
        finally:
            _fill(cells, old)  # If a cell refused its mark, this stops at the same one.
    except TypeError:
        return False


def _fill(cells: "Cells", values: "Vector") -> None:
    for (holder, key), x in zip(cells, values):
        holder[key] = x
