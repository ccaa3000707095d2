"""The 1-norm and the ∞-norm, which only the named iterations need."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Rows


def infinity_norm(a: "Rows") -> float:
    """Return the largest absolute row sum."""
    return float(max([sum(map(abs, row)) for row in a]))


def one_norm(a: "Rows") -> float:
    """Return the largest absolute column sum."""
    largest = 0.0
    for column in zip(*a):
        total = 0.0
        for x in column:
            total += abs(x)
        if total > largest:
            largest = total
    return largest


def one_distance(a: "Rows", b: "Rows") -> float:
    """Return ‖A − B‖₁. If an entry is NaN, so is the result."""
    largest, span = 0.0, range(len(a))
    for j in range(len(a[0])):
        total = 0.0
        for i in span:
            total += abs(a[i][j] - b[i][j])
        if total > largest or total != total:
            largest = total
    return largest
