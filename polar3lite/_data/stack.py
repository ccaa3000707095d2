"""Tell a matrix from a stack of them, of the shape (…, m, n), and apply a function to a stack."""

from .._core.rows import PLAIN
from .numbers import Complex
from .rows import read_matrix
from .sequences import MAX_ENTRIES, described, is_sequence, product, read_sequence, take, too_large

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

    def each(self, function: "Callable[..., Any]") -> "Nested":
        """Return the function's result for each matrix, nested as the stack is."""
        return _apply(function, self.items, self.shape, self.name)

    def pairs(self, function: "Callable[..., Any]") -> "tuple[Nested, Nested]":
        """Do the same for a function that returns a pair, and return a pair of stacks."""
        return _unzipped(self.each(function), len(self.shape) - 2)


def read_matrix_or_stack(a: "Any", name: str = "a") -> "Workspace | Stack":
    """Return the checked rows of a matrix, or a stack."""
    if type(a) in PLAIN and a and type(a[0]) in PLAIN and a[0] and type(a[0][0]) in _NUMBERS:
        return read_matrix(a, name)
    if getattr(a, "ndim", None) == 2:
        return read_matrix(a, name)
    items, shape = _listed(a, name, 1)
    return Stack(items, shape, name) if len(shape) > 2 else read_matrix(items, name)


def _listed(x: "Any", where: str, depth: int) -> "tuple[list[Any], list[int]]":
    """Return x as a list, and its shape, going by the first item at each depth."""
    if depth > _MAX_DIMENSIONS:
        raise ValueError("the input has more than %d dimensions" % _MAX_DIMENSIONS)
    x = described(x, where)
    if hasattr(x, "tolist"):
        shape = list(getattr(x, "shape", ()))
        _check_size(shape, where)
        x = x.tolist()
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
    if type(x) in PLAIN:
        _check_size([len(x)] + inner, where)
        rest = list(items)
    else:
        rest = take(items, product(inner), where, _limit(len(inner) + 1), product(inner))
    return [first] + rest, [1 + len(rest)] + inner


def _limit(dimensions: int) -> int:
    return MAX_STACK_ENTRIES if dimensions > 2 else MAX_ENTRIES


def _check_size(shape: "list[int]", where: str) -> None:
    # In an empty stack, the lengths above the zero still cost memory.
    if product([length or 1 for length in shape]) > _limit(len(shape)):
        raise too_large(where, _limit(len(shape)))


def _apply(
    function: "Callable[..., Any]", items: "list[Any]", shape: "list[int]", name: str
) -> "Nested":
    results = []
    if len(shape) > 3:
        for k, x in enumerate(items):
            where = "%s[%d]" % (name, k)
            if shape[1]:
                x = read_sequence(x, where, MAX_STACK_ENTRIES)
            _check_shape([len(x)], shape[1:2], where)
            results.append(_apply(function, x, shape[1:], where))
        return tuple(results)
    _, m, n = shape
    for a in items:
        # A matrix that plainly has the right shape is left to the function to check.
        if not (
            type(a) in PLAIN and len(a) == m
            and type(a[0]) in PLAIN and len(a[0]) == n and type(a[0][0]) in _NUMBERS
        ):  # fmt: skip
            where = "%s[%d]" % (name, len(results))
            a = read_matrix(a, where)
            _check_shape([len(a), len(a[0])], [m, n], where)
        try:
            results.append(function(a))
        except (TypeError, ValueError, ArithmeticError) as error:
            where = "%s[%d]" % (name, len(results))
            read_matrix(a, where)  # If an entry is at fault, this says which.
            raise type(error)("%s: %s" % (where, error))
    return tuple(results)


def _check_shape(found: "list[int]", wanted: "list[int]", where: str) -> None:
    if found != wanted:
        raise ValueError("ragged stack: %s has the shape %r, not %r" % (where, found, wanted))


def _unzipped(pairs: "Nested", depth: int) -> "tuple[Nested, Nested]":
    if depth > 1:
        pairs = tuple([_unzipped(inner, depth - 1) for inner in pairs])
    return tuple([pair[0] for pair in pairs]), tuple([pair[1] for pair in pairs])
