"""The types that users see. Real input gives floats."""

# To a type checker a float is a complex, so the overloads overlap by design.
# mypy: disable-error-code="overload-overlap"
# pyright: reportOverlappingOverload=false

from typing import overload

from .._types import (
    AnyArray,
    ComplexMatrix,
    ComplexRows,
    Fit,
    Floats,
    Matrix,
    RealMatrix,
    RealRows,
    Reals,
    RealTable,
)

__all__ = ("align_points", "align_vectors", "nearest_psd", "procrustes", "sqrtm", "svd")

def align_vectors(
    a: RealTable | Reals, b: RealTable | Reals, weights: Reals | float | None = None
) -> RealMatrix: ...
def align_points(
    a: RealTable | Reals,
    b: RealTable | Reals,
    weights: Reals | float | None = None,
    *,
    scale: bool = False,
    uncertainty: bool = False,
) -> Fit: ...
@overload
def procrustes(a: RealRows, b: RealRows, *, rotation: bool = False) -> RealMatrix: ...
@overload
def procrustes(a: ComplexRows, b: ComplexRows, *, rotation: bool = False) -> ComplexMatrix: ...
@overload
def procrustes(
    a: ComplexRows | AnyArray, b: ComplexRows | AnyArray, *, rotation: bool = False
) -> Matrix: ...
@overload
def sqrtm(a: AnyArray) -> Matrix: ...
@overload
def sqrtm(a: RealRows) -> RealMatrix: ...
@overload
def sqrtm(a: ComplexRows) -> ComplexMatrix: ...
@overload
def nearest_psd(a: AnyArray) -> Matrix: ...
@overload
def nearest_psd(a: RealRows) -> RealMatrix: ...
@overload
def nearest_psd(a: ComplexRows) -> ComplexMatrix: ...
@overload
def svd(a: AnyArray) -> tuple[Matrix, Floats, Matrix]: ...
@overload
def svd(a: RealRows) -> tuple[RealMatrix, Floats, RealMatrix]: ...
@overload
def svd(a: ComplexRows) -> tuple[ComplexMatrix, Floats, ComplexMatrix]: ...
