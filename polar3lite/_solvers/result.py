"""The record that every solver returns."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Any, Stages


class Result:
    """The factors, and how they were found. `h` is empty if no side was asked for."""

    # Only the methods for a real 3×3 set these.
    branch = ""
    stages: "Stages | None" = None

    def __init__(self, q: "Any", h: "Any", method: str, iterations: int = 0) -> None:
        self.q = q
        self.h = h
        self.method = method
        self.iterations = iterations
