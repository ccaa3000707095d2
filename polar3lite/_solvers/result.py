"""The record that every solver returns."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Any


class Result:
    """The factors, and how they were found. `h` is empty if the side was None."""

    # For `explain`: the branch of a 3×3 method, and the stages of the reference or an iteration.
    branch = ""
    stages: "Any" = None

    def __init__(self, q: "Any", h: "Any", method: str, iterations: int = 0) -> None:
        self.q = q
        self.h = h
        self.method = method
        self.iterations = iterations
