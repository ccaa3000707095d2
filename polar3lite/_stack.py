"""Stacks of matrices, of the shape (…, m, n)."""

from . import _api
from . import _later as later
from ._forms import is_sequence, read_matrix, read_sequence
from ._input import MAX_ENTRIES, read

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ._types import Any, Callable, Nested

_MAX_DIMENSIONS = 16


def polar(stack: "Any", side: str, method: str, options: "dict[str, Any]") -> "tuple[Any, Any]":
    """Return (Qs, Hs)."""
    later._methods.check_call(side, method, options)
    shape = _shape(stack)
    pairs = _apply(lambda a: _api.polar(a, side, method=method, **options), stack, shape, "a")
    return _pick(pairs, len(shape) - 2, 0), _pick(pairs, len(shape) - 2, 1)


def each(function: "Callable[..., Any]", stack: "Any", **options: "Any") -> "Nested":
    """Return the function's result for each matrix, nested as the stack is."""
    results: Nested = _apply(lambda a: function(a, **options), stack, _shape(stack), "a")
    return results


def _shape(stack: "list[Any]") -> "list[int]":
    """Return the lengths met on the way to the first number, making a list of each sequence."""
    shape, name, room = [len(stack)], "a", MAX_ENTRIES
    while is_sequence(stack[0]):
        if len(shape) == _MAX_DIMENSIONS:
            raise ValueError("a has more than %d dimensions" % _MAX_DIMENSIONS)
        name, room = name + "[0]", room // len(stack)
        inner = stack[0] = read_sequence(stack[0], name, room)
        stack = inner
        shape.append(len(stack))
    return shape


def _apply(function: "Callable[[Any], Any]", a: "Any", shape: "list[int]", name: str) -> "Any":
    is_matrix = len(shape) == 2
    a = read(a, name)[0] if is_matrix else read_sequence(a, name)
    if is_matrix and type(a[0][0]) is list:
        read_matrix(a, name)  # It is nested too deep, and this says where.
    found = [len(a), len(a[0])] if is_matrix else [len(a)]
    if found != shape[: len(found)]:
        raise ValueError(
            "ragged stack: %s has the shape %r, not %r" % (name, found, shape[: len(found)])
        )
    if not is_matrix:
        return tuple(
            [_apply(function, x, shape[1:], "%s[%d]" % (name, k)) for k, x in enumerate(a)]
        )
    try:
        return function(a)
    except (ValueError, ArithmeticError) as error:
        raise type(error)("%s: %s" % (name, error))


def _pick(pairs: "Any", depth: int, k: int) -> "Any":
    return tuple([_pick(x, depth - 1, k) for x in pairs]) if depth else pairs[k]
