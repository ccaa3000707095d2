"""What every method returns."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Matrix, Stages


class Run:
    """The factors, and how they were found. `h` is empty if no side was asked for."""

    stages: "Stages | None" = None

    def __init__(self, q: "Matrix", h: "Matrix", method: str, branch: str, iterations: int) -> None:
        self.q = q
        self.h = h
        self.method = method
        self.branch = branch
        self.iterations = iterations
