"""Tell a matrix from a stack of them, of the shape (…, m, n), and apply a function to a stack."""

from .._core import LISTS, read_3x3
from .._core.factors import orthogonal, stretch, symmetric_product
from .._core.precision import HUGE, TINY
from . import MAX_ENTRIES
from .numbers import Complex
from .rows import read_each_entry, read_matrix
from .sequences import array_items, described, is_sequence, product, read_sequence, take, too_large

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Any, Callable, Nested, Workspace

MAX_STACK_ENTRIES = 20000000
_MAX_DIMENSIONS = 16
_NUMBERS = (float, int, Complex)


class Stack:
    """Nested sequences of matrices. Each matrix is checked when its turn comes."""

    def __init__(self, items: "list[Any]", shape: "list[int]", name: str) -> None:
        self.items = items
        self.shape = shape
        self.name = name

    def each(self, function: "Callable[..., Any]", **keywords: "Any") -> "Nested":
        """Return the function's result for each matrix, nested as the stack is."""
        call = (lambda a: function(a, **keywords)) if keywords else function
        return _map_matrices(call, self.items, self.shape, self.name)

    def factors(
        self, polar: "Callable[..., Any]", side: str, method: str, options: "dict[str, Any]"
    ) -> "tuple[Nested, Nested]":
        """Return the stack of Qs and the stack of Hs."""
        if (side, method) != ("right", "auto"):
            options = dict(options, side=side, method=method)
        elif self.shape[1:] == [3, 3] and (found := _factors_3x3(self.items)):
            return found
        return _unzipped(self.each(polar, **options), len(self.shape) - 2)


def _factors_3x3(items: "list[Any]") -> "tuple[Nested, Nested] | None":
    """Return the factors with each check made once, or None if a matrix needs more care."""
    qs, hs = [], []
    try:
        for item in items:
            found = read_3x3(item)
            if not found:
                return None
            a, norm2 = found
            q = orthogonal(a, norm2)
            qs.append(q)
            is_in_range = TINY < norm2 < HUGE
            hs.append(symmetric_product(q, a) if is_in_range else stretch(q, a, norm2, "right"))
    except (ValueError, OverflowError):
        return None
    return tuple(qs), tuple(hs)


def read_matrix_or_stack(a: "Any", name: str = "a") -> "Workspace | Stack":
    """Return the checked rows of a matrix, or a stack, for an A that `real_rows` does not take."""
    if type(a) in LISTS and a and type(a[0]) in LISTS and a[0] and type(a[0][0]) in _NUMBERS:
        return read_each_entry(a, name)
    if getattr(a, "ndim", None) == 2:
        return read_each_entry(a, name)
    items, shape = _listed(a, name, 1)
    return Stack(items, shape, name) if len(shape) > 2 else read_matrix(items, name)


def _listed(x: "Any", where: str, depth: int) -> "tuple[list[Any], list[int]]":
    """Return x as a list, and its shape, going by the first item at each depth."""
    if depth > _MAX_DIMENSIONS:
        raise ValueError("the input has more than %d dimensions" % _MAX_DIMENSIONS)
    x = described(x, where)
    if hasattr(x, "tolist"):
        shape = list(getattr(x, "shape", ()))
        _refuse_too_large(shape, where)
        x = array_items(x, where)
        if 0 in shape[:-2]:  # Only an array can tell the shape of matrices that it does not hold.
            return x, shape
    items = iter(x)
    for first in items:  # noqa: B007 (MicroPython's `next` may take no default.)
        break
    else:
        raise ValueError(where + " is empty")
    inner: list[int] = []
    if type(first) not in _NUMBERS and is_sequence(first):
        first, inner = _listed(first, where + "[0]", depth + 1)
    if type(x) in LISTS:
        _refuse_too_large([len(x)] + inner, where)
        rest = list(items)
    else:
        rest = take(items, product(inner), where, _limit(len(inner) + 1), product(inner))
    return [first] + rest, [1 + len(rest)] + inner


def _limit(dimensions: int) -> int:
    return MAX_STACK_ENTRIES if dimensions > 2 else MAX_ENTRIES


def _refuse_too_large(shape: "list[int]", where: str) -> None:
    if product(shape) > _limit(len(shape)):
        raise too_large(where, _limit(len(shape)))


def _map_matrices(
    function: "Callable[..., Any]", items: "list[Any]", shape: "list[int]", name: str
) -> "Nested":
    results = []
    if len(shape) > 3:
        for k, x in enumerate(items):
            where = "%s[%d]" % (name, k)
            if shape[1]:
                x = read_sequence(x, where, MAX_STACK_ENTRIES)
            _refuse_ragged([len(x)], shape[1:2], where)
            results.append(_map_matrices(function, x, shape[1:], where))
        return tuple(results)
    _, m, n = shape
    for a in items:
        # If a matrix is in lists and has the right shape, the function checks its entries.
        if not (
            type(a) in LISTS and len(a) == m
            and type(a[0]) in LISTS and len(a[0]) == n and type(a[0][0]) in _NUMBERS
        ):  # fmt: skip
            where = "%s[%d]" % (name, len(results))
            a = read_matrix(a, where)
            _refuse_ragged([len(a), len(a[0])], [m, n], where)
        try:
            results.append(function(a))
        except (TypeError, ValueError, ArithmeticError) as error:
            raise type(error)(_placed(str(error), "%s[%d]" % (name, len(results))))
    return tuple(results)


def _placed(message: str, where: str) -> str:
    """Return a message about one matrix, such as "a[0][1] …", for its place in the stack."""
    name = where.split("[")[0]
    parts = message.split(name + "[", 1)
    if len(parts) == 2 and parts[1][:1].isdigit():
        return parts[0] + where + "[" + parts[1]
    return where + ": " + message


def _refuse_ragged(found: "list[int]", wanted: "list[int]", where: str) -> None:
    if found != wanted:
        raise ValueError("ragged stack: %s has the shape %r, not %r" % (where, found, wanted))


def _unzipped(pairs: "Nested", depth: int) -> "tuple[Nested, Nested]":
    if depth > 1:
        pairs = tuple([_unzipped(inner, depth - 1) for inner in pairs])
    return tuple([pair[0] for pair in pairs]), tuple([pair[1] for pair in pairs])
