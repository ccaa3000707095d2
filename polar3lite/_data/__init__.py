"""All input that `_core` does not read: rows of any kind, flat arrays, stacks and storage.

The usual input is read in this file, so that a board need not load the others.
"""

from .._core import LISTS
from .._core.precision import HUGE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Any, Workspace
    from .stack import Stack

MAX_ENTRIES = 1000000
MAX_ORDER = 256


def check_order(order: int) -> None:
    """Refuse a square factor past the size limit."""
    if order > MAX_ORDER:
        raise ValueError("order %d exceeds the size limit of %d" % (order, MAX_ORDER))


def read_input(a: "Any", name: str = "a") -> "Workspace | Stack":
    """Return the checked rows of a matrix, or a stack."""
    if rows := real_rows(a, MAX_ENTRIES):
        return rows

    from .stack import read_matrix_or_stack

    return read_matrix_or_stack(a, name)


def real_rows(a: "Any", limit: int) -> "Workspace | None":
    """Return A as new lists of floats, or None unless it is lists or an ndarray of real numbers."""
    if type(a) not in LISTS:
        if type(a).__name__ != "ndarray" or len(a.shape) != 2 or not 0 < a.size <= limit:
            return None
        a = a.tolist()
    width = len(a[0]) if a and type(a[0]) in LISTS else 0
    if not width and a and all(type(row).__name__ == "ndarray" for row in a):
        is_small = sum([row.size for row in a]) <= limit
        return real_rows([row.tolist() for row in a], limit) if is_small else None
    if not 0 < width * len(a) <= limit:
        return None
    rows = []
    for row in a:
        if type(row) not in LISTS or len(row) != width:
            return None
        floats = []
        for x in row:
            if not ((type(x) is float or type(x) is int) and -HUGE < x < HUGE):
                return None
            floats.append(x * 1.0)
        rows.append(floats)
    return rows
