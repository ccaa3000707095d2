"""The types that users see. Real input gives floats, and a stack gives a stack."""

# To a type checker a float is a complex, so the overloads overlap by design.
# mypy: disable-error-code="overload-overlap"
# pyright: reportOverlappingOverload=false

from collections.abc import Iterable
from typing import Any, Protocol, overload

from typing_extensions import Unpack

from ._types import (
    AnyArray,
    ComplexMatrix,
    ComplexRows,
    ComplexStack,
    Floats,
    Matrix,
    Numbers,
    Options,
    Order,
    RealMatrix,
    RealRows,
    Reals,
    RealStack,
    Report,
    Side,
)

__version__: str
__all__ = (
    "ConvergenceError",
    "SingularMatrixError",
    "explain",
    "from_flat",
    "iterates",
    "nearest_orthogonal",
    "nearest_quaternion",
    "nearest_rotation",
    "polar",
    "reorthogonalize",
    "to_flat",
)

class SingularMatrixError(ValueError): ...
class ConvergenceError(ArithmeticError): ...

class _Storage(Protocol):
    def __len__(self) -> int: ...
    def __setitem__(self, key: Any, value: Any, /) -> None: ...

@overload
def polar(
    a: AnyArray, side: Side = "right", *, method: str = "auto", **options: Unpack[Options]
) -> tuple[tuple[Any, ...], tuple[Any, ...]]: ...
@overload
def polar(
    a: RealRows, side: Side = "right", *, method: str = "auto", **options: Unpack[Options]
) -> tuple[RealMatrix, RealMatrix]: ...
@overload
def polar(
    a: ComplexRows, side: Side = "right", *, method: str = "auto", **options: Unpack[Options]
) -> tuple[ComplexMatrix, ComplexMatrix]: ...
@overload
def polar(
    a: RealStack,
    side: Side = "right",
    *,
    method: str = "auto",
    **options: Unpack[Options],
) -> tuple[tuple[RealMatrix, ...], tuple[RealMatrix, ...]]: ...
@overload
def polar(
    a: ComplexStack,
    side: Side = "right",
    *,
    method: str = "auto",
    **options: Unpack[Options],
) -> tuple[tuple[ComplexMatrix, ...], tuple[ComplexMatrix, ...]]: ...
@overload
def polar(
    a: Iterable[ComplexStack],
    side: Side = "right",
    *,
    method: str = "auto",
    **options: Unpack[Options],
) -> tuple[tuple[tuple[Any, ...], ...], tuple[tuple[Any, ...], ...]]: ...
@overload
def nearest_orthogonal(a: AnyArray) -> tuple[Any, ...]: ...
@overload
def nearest_orthogonal(a: RealRows) -> RealMatrix: ...
@overload
def nearest_orthogonal(a: ComplexRows) -> ComplexMatrix: ...
@overload
def nearest_orthogonal(a: RealStack) -> tuple[RealMatrix, ...]: ...
@overload
def nearest_orthogonal(a: ComplexStack) -> tuple[ComplexMatrix, ...]: ...
@overload
def nearest_orthogonal(a: Iterable[ComplexStack]) -> tuple[tuple[Any, ...], ...]: ...
@overload
def nearest_rotation(a: AnyArray) -> tuple[Any, ...]: ...
@overload
def nearest_rotation(a: RealRows) -> RealMatrix: ...
@overload
def nearest_rotation(a: RealStack) -> tuple[RealMatrix, ...]: ...
@overload
def nearest_rotation(a: Iterable[RealStack]) -> tuple[tuple[Any, ...], ...]: ...
@overload
def nearest_quaternion(a: AnyArray, *, scalar_first: bool = True) -> tuple[Any, ...]: ...
@overload
def nearest_quaternion(a: RealRows, *, scalar_first: bool = True) -> Floats: ...
@overload
def nearest_quaternion(a: RealStack, *, scalar_first: bool = True) -> tuple[Floats, ...]: ...
@overload
def nearest_quaternion(
    a: Iterable[RealStack], *, scalar_first: bool = True
) -> tuple[tuple[Any, ...], ...]: ...
@overload
def explain(
    a: AnyArray, side: Side = "right", *, method: str = "auto", **options: Unpack[Options]
) -> Report[Any]: ...
@overload
def explain(
    a: RealRows, side: Side = "right", *, method: str = "auto", **options: Unpack[Options]
) -> Report[float]: ...
@overload
def explain(
    a: ComplexRows, side: Side = "right", *, method: str = "auto", **options: Unpack[Options]
) -> Report[complex]: ...
@overload
def iterates(a: AnyArray, method: str, **options: Unpack[Options]) -> tuple[Matrix, ...]: ...
@overload
def iterates(a: RealRows, method: str, **options: Unpack[Options]) -> tuple[RealMatrix, ...]: ...
@overload
def iterates(
    a: ComplexRows, method: str, **options: Unpack[Options]
) -> tuple[ComplexMatrix, ...]: ...
@overload
def from_flat(values: Reals, order: Order, shape: Iterable[int] | None = None) -> RealMatrix: ...
@overload
def from_flat(
    values: Numbers, order: Order, shape: Iterable[int] | None = None
) -> ComplexMatrix: ...
@overload
def to_flat(m: AnyArray, order: Order) -> tuple[Any, ...]: ...
@overload
def to_flat(m: RealRows, order: Order) -> Floats: ...
@overload
def to_flat(m: ComplexRows, order: Order) -> tuple[complex, ...]: ...
def reorthogonalize(m: _Storage) -> None: ...
