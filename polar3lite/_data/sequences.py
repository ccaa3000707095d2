"""Turn a container of any kind into a list, within a limit on its size."""

from .._core import LISTS
from . import MAX_ENTRIES
from .numbers import NOT_DATA

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Any, Iterator


def is_sequence(x: "Any") -> bool:
    """Tell whether x holds items in order: it is no number, text, set or mapping."""
    if isinstance(x, NOT_DATA):
        return False
    if hasattr(x, "__array__"):
        return getattr(x, "ndim", None) != 0  # NumPy's scalars have this method too.
    if hasattr(x, "issubset") or (hasattr(x, "keys") and hasattr(x, "items")):
        return False
    return _known_length(x) is not None or hasattr(x, "__next__")


def read_sequence(x: "Any", where: str, limit: int = MAX_ENTRIES) -> "list[Any]":
    """Return a new list of the items. There must be some, with no more entries than the limit."""
    if type(x) in LISTS and 0 < len(x) <= limit:
        return list(x)
    x = described(x, where)
    if entry_count(x) > limit:
        is_empty = 0 in getattr(x, "shape", ())
        raise ValueError(where + " is empty") if is_empty else too_large(where, limit)
    items = array_items(x, where) if hasattr(x, "tolist") else take(iter(x), 1, where, limit)
    if not items:
        raise ValueError(where + " is empty")
    return items


def array_items(x: "Any", where: str) -> "list[Any]":
    """Return `x.tolist()`, which a memoryview cannot do for every format."""
    try:
        items: list[Any] = x.tolist()
    except NotImplementedError as error:
        raise TypeError("%s cannot be read (%s): convert it to native floats" % (where, error))
    return items


def described(x: "Any", where: str) -> "Any":
    """Return the array that a sequence says it is, or else the sequence itself.

    That is safer than iterating, since a table or a graphics matrix may iterate by columns.
    """
    if not is_sequence(x):
        # A number here means the wrong number of dimensions.
        error = ValueError if isinstance(x, (int, float)) else TypeError
        advice = "; for a sparse matrix, pass its .toarray()" if hasattr(x, "toarray") else ""
        raise error("%s must be a sequence, not %s%s" % (where, type(x).__name__, advice))
    if type(x) in LISTS or (hasattr(x, "tolist") and not isinstance(x, memoryview)):
        return x
    if hasattr(x, "to_numpy"):
        return x.to_numpy()
    if hasattr(x, "__array__"):
        return x.__array__()
    try:
        view = memoryview(x)
    except TypeError:
        return x
    # `tolist` reads only the formats of one letter, and MicroPython's views have neither.
    return view if len(getattr(view, "format", "")) == 1 else x


def entry_count(x: "Any") -> int:
    """Return what is known of the count of entries, as `product` counts, without reading any."""
    shape = getattr(x, "shape", None)
    return product(shape) if isinstance(shape, tuple) else _known_length(x) or 0


def take(items: "Iterator[Any]", least: int, where: str, limit: int, used: int = 0) -> "list[Any]":
    """List an iterator, which may be endless. Each item counts as at least so many entries."""
    taken = []
    for item in items:
        if type(item) is float:
            used += least
        else:
            used += max(least, len(item) if type(item) in LISTS else entry_count(item))
        if used > limit:
            raise too_large(where, limit)
        taken.append(item)
    return taken


def too_large(where: str, limit: int) -> ValueError:
    """Return the error for input beyond a limit."""
    return ValueError("%s exceeds the size limit of %d entries" % (where, limit))


def product(lengths: "Any") -> int:
    """Return the count of entries for a shape. An empty row costs memory, so it counts as one."""
    count = 1
    for length in lengths:
        count *= length or 1
    return count


def _known_length(x: "Any") -> "int | None":
    try:
        return len(x)
    except TypeError:
        length = getattr(x, "length", None)  # MicroPython's JavaScript arrays have no len().
        return length if isinstance(length, int) else None
