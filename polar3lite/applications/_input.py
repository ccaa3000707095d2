"""Read the applications' input: sets of vectors or points, weights, and an array's precision."""

from math import sqrt

from .._core import LISTS
from .._core.precision import EPS
from .._data import MAX_ENTRIES, MAX_ORDER, check_order
from .._data.rows import read_matrix, read_reals
from .._data.sequences import described, is_sequence, read_sequence
from .._dense.algebra import balanced, is_real

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Any, Rows

# A million points in three dimensions.
_LIMIT = 3 * MAX_ENTRIES


def weighted(a: "Rows", w: "list[float]", rescale: bool = True) -> "Rows":
    """Return a multiple of the rows that have a weight, each times its square root."""
    if min(w) == 1.0:
        return a
    rows: Rows = [row for row, weight in zip(a, w) if weight]
    roots = [sqrt(weight) for weight in w if weight]
    rows = balanced(rows)[0] if rescale else rows
    return [[root * x for x in row] for row, root in zip(rows, roots)]


def as_rows(a: "Any", name: str, longest: int = _LIMIT) -> "list[Any]":
    """Return a list of unchecked rows. A flat sequence, if not too long, is one row."""
    _refuse_columns(a, name)
    rows = a if type(a) is list and 0 < len(a) <= MAX_ENTRIES else read_sequence(a, name, _LIMIT)
    if type(rows[0]).__name__ == "ndarray" and all(getattr(x, "shape", ()) == (3,) for x in rows):
        return [row.tolist() for row in rows]
    if type(rows[0]) in LISTS or is_sequence(rows[0]):
        return rows
    if len(rows) > longest:
        count, advice = len(rows), "For one point, pass [%s]" % name
        for n in 2, 3:
            if count % n == 0:
                advice = "For %dD points, pass from_flat(%s, 'row', [%d, %d])"
                advice %= n, name, count // n, n
        cause = "%s is a flat sequence of %d numbers, but each point must be a row" % (name, count)
        raise ValueError("%s. %s" % (cause, advice))
    return [read_reals(rows, name, len(rows))]


def as_list(weights: "Any") -> "list[Any]":
    """Return a list of unchecked weights. A bare number is one weight."""
    return read_sequence(weights, "weights", _LIMIT) if is_sequence(weights) else [weights]


def read_weights(weights: "list[Any]", count: int, all_zero: bool = False) -> "list[float]":
    """Return the weights over the largest."""
    if len(weights) != count:
        sizes = count, len(weights)
        raise ValueError("weights must hold %d numbers, one for each pair, not %d" % sizes)
    w = read_reals(weights, "weights", count)
    largest = max(w)
    if min(w) < 0.0 or not (largest or all_zero):
        raise ValueError("weights must not be negative, nor all zero")
    return [weight / (largest or 1.0) for weight in w]


def read_pair(a: "Any", b: "Any", real: bool = True) -> "tuple[Rows, Rows]":
    """Return the checked rows of two sets of one shape."""
    _refuse_columns(a, "a")
    a, b = read_matrix(a, "a", _LIMIT), read_matrix(b, "b", _LIMIT)
    shapes = len(a), len(a[0]), len(b), len(b[0])
    if shapes[:2] != shapes[2:]:
        raise ValueError("a is %dx%d but b is %dx%d" % shapes)
    check_order(len(a[0]))
    if real and not (is_real(a) and is_real(b)):
        raise ValueError("a rotation needs a real square matrix, so a and b must be real")
    return a, b


def declared_precision(a: "Any") -> "tuple[float, int]":
    """Return eps, and the least exponent, for the type that a checked matrix is stored in."""
    while type(a) in LISTS:
        a = a[0]
    a = described(a, "a") if is_sequence(a) else a
    kind = getattr(a, "dtype", getattr(a, "typecode", getattr(a, "format", "")))
    name = getattr(kind, "name", str(kind)).split(".")[-1]
    if name in ("float16", "e"):
        return 2.0**-10, -24
    if name in ("float32", "complex64", "f") or EPS > 1e-10:
        return max(2.0**-23, EPS), -149
    return EPS, -1074


def _refuse_columns(a: "Any", name: str) -> None:
    """Explain the size limit for a set that has a point in each column."""
    shape: Any = getattr(a, "shape", ())
    if type(a) in LISTS and a and (type(a[0]) in LISTS or getattr(a[0], "ndim", 0) == 1):
        shape = len(a), len(a[0])
    if len(shape) == 2 and shape[0] in (2, 3) and shape[1] > MAX_ORDER:
        raise ValueError(
            "%s is %dx%d, and that dimension exceeds the size limit of %d. "
            "Points go in rows, so transpose it" % (name, shape[0], shape[1], MAX_ORDER)
        )
