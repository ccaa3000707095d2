"""The tuned method and the reference, as the table of methods calls them."""

from .._core.algorithm import dominant_quaternion
from .._core.factors import orthogonal, stretch
from .run import Run

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import FloatRows


def by_tuned_code(a: "FloatRows", norm2: float, side: str) -> Run:
    """What `polar` does, with the branch and the count that it has no use for."""
    _, _, branch, iterations = dominant_quaternion(a, norm2)
    q = orthogonal(a, norm2)
    return Run(q, stretch(q, a, norm2, side), "quaternion", branch, iterations)


def by_reference(a: "FloatRows", side: str) -> Run:
    """`reference.polar`, on either side, and with its stages kept."""
    from .. import reference

    found = reference._algorithm_3_5(a)
    q = reference._frozen(reference._orthogonal_factor(a, found.v, found.eta))
    pair = (q, a) if side == "right" else (list(zip(*q)), list(zip(*a)))
    h = reference._frozen(reference._symmetric_factor(*pair))
    run = Run(q, h, "quaternion_reference", found.branch, found.iterations)
    run.stages = found.by_name()
    return run
