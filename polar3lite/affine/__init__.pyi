"""The types that users see. A stack gives a stack."""

# To a type checker a row of a stack could be a number, so the overloads overlap by design.
# mypy: disable-error-code="overload-overlap"
# pyright: reportOverlappingOverload=false

from typing import Any, overload

from .._types import TRS, AnyArray, RealMatrix, RealRows, RealStack
from ._css import from_css, to_css
from ._keyframes import keyframes
from ._parts import compose, decompose
from ._path import interpolate, interpolator

__all__ = (
    "compose",
    "decompose",
    "from_css",
    "interpolate",
    "interpolator",
    "keyframes",
    "nearest_rigid",
    "to_css",
    "trs",
)

@overload
def nearest_rigid(m: AnyArray) -> tuple[Any, ...]: ...
@overload
def nearest_rigid(m: RealRows) -> RealMatrix: ...
@overload
def nearest_rigid(m: RealStack) -> tuple[RealMatrix, ...]: ...
@overload
def trs(m: AnyArray, *, scalar_first: bool = True, mirror_axis: int | None = None) -> Any: ...
@overload
def trs(m: RealRows, *, scalar_first: bool = True, mirror_axis: int | None = None) -> TRS: ...
@overload
def trs(
    m: RealStack, *, scalar_first: bool = True, mirror_axis: int | None = None
) -> tuple[TRS, ...]: ...
