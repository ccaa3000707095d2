"""The methods for a real 3×3, which find a quaternion as an eigenvector of the 4×4 matrix B."""

from .._core.algorithm import dominant_quaternion, shifted_b
from .._core.factors import orthogonal_factor, rotation_3x3, stretch, with_isolated_entry
from .._dense.algebra import balanced, frobenius_norm, sum_of_squares
from .result import Result

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import FloatRows


def by_quaternion(a: "FloatRows", side: "str | None") -> Result:
    """The tuned code of `_core`, with its branch and its count of steps for `explain`."""
    norm2 = sum_of_squares(a)
    v, eta, branch, steps = dominant_quaternion(a, norm2)
    q = (0.0 in a[0] and with_isolated_entry(a)) or orthogonal_factor(v, eta)
    result = Result(q, stretch(q, a, norm2, side) if side else (), "quaternion", steps)
    result.branch = branch
    return result


def by_rotation(a: "FloatRows", side: None) -> Result:
    """The nearest rotation, by the tuned code."""
    return Result(rotation_3x3(a, sum_of_squares(a)), (), "quaternion")


def by_quaternion_reference(a: "FloatRows", side: str) -> Result:
    """`reference.polar`, on either side, and with its stages kept."""
    from .. import reference

    found = reference._algorithm_3_5(a)
    q = reference._frozen(reference._orthogonal_factor(a, found.v, found.eta))
    pair = (q, a) if side == "right" else (list(zip(*q)), list(zip(*a)))
    h = reference._frozen(reference._symmetric_factor(*pair))
    result = Result(q, h, "quaternion_reference", found.iterations)
    result.branch, result.stages = found.branch, found.by_name()
    return result


def by_quaternion_eig(a: "FloatRows", side: str) -> Result:
    """Algorithm 3.1, which finds all of B's eigenvectors and uses one. It counts Jacobi sweeps."""
    from .._dense.jacobi import singular_system

    x = balanced(a)[0]
    shift = 2.0 * frobenius_norm(x)  # This makes B positive definite.
    values, vectors, steps = singular_system(shifted_b(x, shift))
    eta = 1.0 if values[0] - shift >= shift - values[3] else -1.0
    q = orthogonal_factor([row[0 if eta > 0.0 else 3] for row in vectors], eta)
    return Result(q, stretch(q, a, sum_of_squares(a), side), "quaternion_eig", steps)
