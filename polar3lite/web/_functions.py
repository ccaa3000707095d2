"""The functions that JavaScript calls."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterator
from struct import Struct
from typing import Any

from pyodide.ffi import to_js

from .. import _api, affine
from .._core.factors import orthogonal, symmetric_product
from .._core.precision import HUGE, TINY
from ..affine._transform import ROUNDED, read_transform
from ._arrays import holds_rows, holds_transforms, read_numbers, write_numbers

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Rows

# Reusing these arrays makes a call for one matrix 10% faster. JavaScript gets a copy of them.
_ONE_RESULT = {name: array("d", [0.0] * 9) for name in "qh"}
_put_nine = Struct("9d").pack_into
_SIZE_ADVICE = "size, as in interpolator(a, b, [w, h]) or keyframes(a, b, null, [w, h])"


def polar(m: Any, *surplus: Any) -> Any:
    """Return `{q, h}`, two Float64Arrays, with A = QH for each 3×3 in the flat array `m`.

    Throws for a wrong length, an entry that is not a finite number, or an array of 4×4 poses.
    """
    if surplus:
        raise _mapped("polar")
    x = read_numbers(m, "m", 9, True)
    if len(x) == 9:
        _factor(x, _ONE_RESULT, 0)
        return to_js(_ONE_RESULT)
    _refuse_poses(x)
    result = {name: array("d", bytes(8 * len(x))) for name in "qh"}
    for k in range(len(x) // 9):
        _factor(x[9 * k : 9 * k + 9], result, k)
    return to_js(result)


def _factor(x: list[float], result: dict[str, array[float]], k: int) -> None:
    """Put the factors of one matrix at place k, with none of its checks made twice."""
    a11, a21, a31, a12, a22, a32, a13, a23, a33 = x
    a = (a11, a12, a13), (a21, a22, a23), (a31, a32, a33)
    norm2 = (
        a11 * a11 + a12 * a12 + a13 * a13
        + a21 * a21 + a22 * a22 + a23 * a23
        + a31 * a31 + a32 * a32 + a33 * a33
    )  # fmt: skip
    if norm2 > TINY and norm2 < HUGE:
        q = orthogonal(a, norm2)
        h = symmetric_product(q, a)
    else:
        try:
            q, h = _api.polar(a)
        except OverflowError as error:
            raise OverflowError(f"matrix {k}: {error}")
    (q11, q12, q13), (q21, q22, q23), (q31, q32, q33) = q
    (h11, h12, h13), (_, h22, h23), (_, _, h33) = h
    _put_nine(result["q"], 72 * k, q11, q21, q31, q12, q22, q32, q13, q23, q33)
    _put_nine(result["h"], 72 * k, h11, h12, h13, h12, h22, h23, h13, h23, h33)


def nearest_rotation(m: Any, out: Any = None, *surplus: Any) -> Any:
    """Return the nearest rotation to each 3×3 in `m`, in a new Float64Array or in `out`.

    `out` may be m. Throws as `polar` does, and for an `out` of the wrong type or length.
    """
    if surplus:
        raise _mapped("nearest_rotation")
    numbers: list[float] = []
    for a in _matrices(m):
        (r11, r12, r13), (r21, r22, r23), (r31, r32, r33) = _api.nearest_rotation(a)
        numbers += r11, r21, r31, r12, r22, r32, r13, r23, r33
    return write_numbers(numbers, out)


def nearest_quaternion(m: Any, out: Any = None, *surplus: Any) -> Any:
    """Return the nearest rotation to each 3×3 in `m` as (x, y, z, w), with w ≥ 0.

    The result is in a new Float64Array, or in `out`. Throws as `nearest_rotation` does.
    """
    if surplus:
        raise _mapped("nearest_quaternion")
    numbers: list[float] = []
    for a in _matrices(m):
        numbers += _api.nearest_quaternion(a, scalar_first=False)
    return write_numbers(numbers, out)


def nearest_rigid(m: Any, out: Any = None, *surplus: Any) -> Any:
    """Return each 4×4 in `m` with its 3×3 part replaced by the nearest rotation.

    The result is in a new Float64Array, or in `out`, which may be m. Throws for a wrong length, an
    entry that is not a finite number, an array of 3×3s, or an `out` of the wrong type or length.
    """
    if surplus:
        raise _mapped("nearest_rigid")
    x = read_numbers(m, "m", 16, True)
    if len(x) % 9 == 0 and not _are_4x4(x):
        raise ValueError(f"m holds {len(x) // 9} 3x3 matrices, not 4x4s: use nearest_rotation")
    for k in range(0, len(x), 16):
        rows = affine.nearest_rigid([x[k + i : k + 16 : 4] for i in range(4)])
        for i, row in enumerate(rows):
            x[k + i : k + 16 : 4] = row
    return write_numbers(x, out)


def trs(m: Any, *surplus: Any) -> Any:
    """Return `{translation, rotation, scale, residual, scalar_first}`. See `affine.trs`.

    `m` is a transform, or an Array of them, which gives an Array. The rotation is (x, y, z, w).
    Throws if m is not a transform, or has perspective.
    """
    if surplus:
        raise _mapped("trs")
    if not holds_transforms(m):
        return to_js(affine.trs(_rows(m, "m"), scalar_first=False))
    stack = [_rows(each, f"m[{k}]") for k, each in enumerate(m)]
    return to_js(affine.trs(stack, scalar_first=False) if stack else [])


def interpolator(start: Any, end: Any, size: Any = None) -> Callable[..., Any]:
    """Return the function `(t, out)` that gives the 4×4 at time t. `out` is optional.

    `start` and `end` are each 16 numbers, four rows, a DOMMatrix, an object with `a` to `f`, or CSS
    text. `size` is the [width, height] that percentages refer to. Call the function's `destroy()`
    when done. Throws for a bad transform, and the function throws for a bad t or `out`.
    """
    path = _between(affine.interpolator, start, end, size)

    def frame(t: float, out: Any = None) -> Any:
        (a11, a12, a13, x), (a21, a22, a23, y), (a31, a32, a33, z), (p1, p2, p3, w) = path(t)
        columns = a11, a21, a31, p1, a12, a22, a32, p2, a13, a23, a33, p3, x, y, z, w
        return write_numbers(columns, out)

    return frame


def keyframes(start: Any, end: Any, steps: Any = None, size: Any = None) -> Any:
    """Return the path as `[{offset, transform}, …]`, for `element.animate`.

    `steps` is that of `affine.keyframes`, and the other arguments are those of `interpolator`.
    Throws for a bad transform, or a bad number of steps.
    """
    return to_js(_between(affine.keyframes, start, end, size, steps))


def _between(function: Callable[..., Any], start: Any, end: Any, size: Any, *steps: Any) -> Any:
    """Call a function of `affine`, and give its errors the names that JavaScript uses."""
    ends = _transform(start, "from"), _transform(end, "to")
    try:
        return function(*ends, *steps, size=size)
    except (ValueError, OverflowError) as error:
        message = str(error).replace("size=(width, height)", _SIZE_ADVICE)
        name = {"m0": "from", "m1": "to"}.get(message[:2], message[:2])
        raise type(error)(name + message[2:]) from None


def _mapped(name: str) -> TypeError:
    return TypeError(f"too many arguments, as from array.map({name}): pass the whole array instead")


def _refuse_poses(x: list[float]) -> None:
    if len(x) % 16 == 0 and _are_poses(x):
        raise ValueError(f"m holds {len(x) // 16} 4x4 poses, not 3x3s: use nearest_rigid")


def _are_poses(x: list[float]) -> bool:
    """Tell whether each 4×4 has the last row (0, 0, 0, 1). Unused ones may be all zero."""
    if any(x[3::16] + x[7::16] + x[11::16]) or not any(x[15::16]):
        return False
    return all(
        abs(x[k + 15] - 1) <= ROUNDED or not any(x[k : k + 16]) for k in range(0, len(x), 16)
    )


def _are_4x4(x: list[float]) -> bool:
    """Tell whether each last row is that of a transform, which may have a usual perspective."""
    last_rows = zip(x[3::16], x[7::16], x[11::16], x[15::16])
    is_usual = all(max(abs(a), abs(b), abs(c)) <= 0.05 * abs(w) for a, b, c, w in last_rows)
    return is_usual and (any(x[15::16]) or not any(x))


def _matrices(m: Any) -> Iterator[Rows]:
    x = read_numbers(m, "m", 9, True)
    _refuse_poses(x)
    for k in range(0, len(x), 9):
        yield x[k : k + 9 : 3], x[k + 1 : k + 9 : 3], x[k + 2 : k + 9 : 3]


def _rows(m: Any, name: str) -> Any:
    if not isinstance(m, str):
        return _transform(m, name)
    try:
        return affine.from_css(m.strip() or "none")  # An unset style.transform is "".
    except (ValueError, OverflowError) as error:
        raise type(error)(f"{name}: {error}") from None


def _transform(m: Any, name: str) -> Rows | str:
    if isinstance(m, str):
        return m
    if holds_rows(m):
        return read_transform(m, name)
    x = read_numbers(m, name, 16)
    return [x[i::4] for i in range(4)]
