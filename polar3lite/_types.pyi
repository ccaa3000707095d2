"""Type aliases. This is a stub, so it costs a board nothing."""

from collections.abc import Callable as Callable
from collections.abc import Iterable as Iterable
from collections.abc import Iterator as Iterator
from collections.abc import Sequence
from typing import Any as Any
from typing import Generic, Literal, Protocol, SupportsComplex, SupportsFloat, TypeAlias, TypeVar

from typing_extensions import NotRequired, TypedDict

# Inside the library.

# For code that takes real numbers alone.
FloatVector: TypeAlias = Sequence[float]
FloatRows: TypeAlias = Sequence[FloatVector]
FloatWorkspace: TypeAlias = list[list[float]]
# The six multipliers, the four pivots and the permutation of a 4×4 LDLᵀ.
LDL: TypeAlias = tuple[
    float, float, float, float, float, float, float, float, float, float, int, int, int, int
]
# An angle and a unit axis.
Turn: TypeAlias = tuple[float, FloatVector]

# For code that also takes complex numbers. On MicroPython a float and a complex share no
# attribute, so no protocol fits.
Scalar: TypeAlias = Any
Vector: TypeAlias = Sequence[Scalar]
Rows: TypeAlias = Sequence[Vector]
Matrix: TypeAlias = tuple[tuple[Scalar, ...], ...]
Workspace: TypeAlias = list[list[Scalar]]
# A matrix, or a stack of any depth.
Nested: TypeAlias = tuple[Any, ...]

class Engine(Protocol):
    """What `realtime._viper` and `realtime._floats` both offer."""

    def corrector(self, m: Any) -> Callable[[], bool]: ...
    def count_integrator(self, m: Any, scale: float, most: int) -> Callable[..., bool]: ...
    def float_integrator(self, m: Any, most: float) -> Callable[..., bool]: ...

# What users pass, and what they get.

_T = TypeVar("_T")

class AnyArray(Protocol):
    """An array or a DataFrame. Its type tells no matrix from a stack, nor real from complex."""

    @property
    def shape(self) -> object: ...

# If an overload takes a union, pyright fails to match [[1j, 2], [3, 4]] to the next overload.
Reals: TypeAlias = Iterable[SupportsFloat]
RealRows: TypeAlias = Iterable[Reals]
Numbers: TypeAlias = Iterable[complex | SupportsComplex | SupportsFloat]
ComplexRows: TypeAlias = Iterable[Numbers]
RealStack: TypeAlias = Iterable[RealRows]
ComplexStack: TypeAlias = Iterable[ComplexRows]
RealTable: TypeAlias = RealRows | AnyArray
Floats: TypeAlias = tuple[float, ...]
RealMatrix: TypeAlias = tuple[Floats, ...]
ComplexMatrix: TypeAlias = tuple[tuple[complex, ...], ...]

Side: TypeAlias = Literal["right", "left"]
Order: TypeAlias = Literal["row", "column"]

class Options(TypedDict, total=False):
    tol: float
    max_iterations: int
    scaling: str
    order: int

class Stages(TypedDict):
    B: RealMatrix
    det_B: float
    det_A: float
    lambda1: float
    branch: str
    v: Floats

class ReportedStages(Stages, Generic[_T]):
    X1: NotRequired[tuple[tuple[_T, ...], ...]]
    X2: NotRequired[tuple[tuple[_T, ...], ...]]

class Report(TypedDict, Generic[_T]):
    q: tuple[tuple[_T, ...], ...]
    h: tuple[tuple[_T, ...], ...]
    method: str
    branch: str
    iterations: int
    backward_error: float
    orthogonality_error: float
    condition: float
    stages: NotRequired[ReportedStages[_T]]

class Parts(TypedDict):
    translation: Floats
    rotation: Floats
    stretch: RealMatrix
    flip: float
    perspective: Floats

class TRS(TypedDict):
    translation: Floats
    rotation: Floats
    scale: Floats
    residual: float
    scalar_first: bool

class Fit(TypedDict):
    rotation: RealMatrix
    translation: Floats
    scale: float
    rmsd: float
    uncertainty: NotRequired[float]

class Keyframe(TypedDict):
    offset: float
    transform: str
