"""The functions that JavaScript calls."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterator
from struct import Struct
from typing import Any

from .. import _api, affine
from .._core.algebra import symmetric_product
from .._core.factors import orthogonal
from .._core.precision import HUGE, TINY
from .._data.numbers import is_absent, read_real
from ._arrays import plain_copy, read_numbers, write_numbers
from ._playback import offsets

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Matrix, Rows

_MAX_STEPS = 100_000
# For one matrix, making room would cost a tenth of the call. JavaScript gets a copy of this.
_ONE_RESULT = {name: array("d", [0.0] * 9) for name in "qh"}
_put_nine = Struct("9d").pack_into


def polar(m: Any) -> Any:
    """Return `{q, h}`, two Float64Arrays, with A = QH for each 3×3 that m holds, end to end."""
    x = read_numbers(m, "m", 9, True)
    if len(x) == 9:
        _factor(x, _ONE_RESULT, 0)
        return plain_copy(_ONE_RESULT)
    result = {name: array("d", bytes(8 * len(x))) for name in "qh"}
    for k in range(len(x) // 9):
        _factor(x[9 * k : 9 * k + 9], result, k)
    return plain_copy(result)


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


def nearest_rotation(m: Any, out: Any = None) -> Any:
    """Return the nearest rotation to each 3×3, in a Float64Array or in `out`, which may be m."""
    numbers: list[float] = []
    for a in _matrices(m):
        (r11, r12, r13), (r21, r22, r23), (r31, r32, r33) = _api.nearest_rotation(a)
        numbers += r11, r21, r31, r12, r22, r32, r13, r23, r33
    return write_numbers(numbers, out)


def nearest_quaternion(m: Any, out: Any = None) -> Any:
    """Return those rotations as (x, y, z, w), with w ≥ 0, in a Float64Array or in `out`."""
    numbers: list[float] = []
    for a in _matrices(m):
        numbers += _api.nearest_quaternion(a, scalar_first=False)
    return write_numbers(numbers, out)


def trs(m: Any) -> Any:
    """Return `{translation, rotation, scale, residual}` of one 4×4. See `affine.trs`."""
    parts = affine.trs(_transform(m, "m"))
    w, x, y, z = parts["rotation"]
    return plain_copy({**parts, "rotation": (x, y, z, w)})


def interpolator(start: Any, end: Any) -> Callable[..., Any]:
    """Return the function `(t, out)` that gives the 4×4 frame at time t. `out` is optional.

    An end is 16 numbers, a DOMMatrix or CSS text. Call the function's `destroy()` when done.
    """
    path = affine.interpolator(_transform(start, "from"), _transform(end, "to"))

    def frame(t: float, out: Any = None) -> Any:
        (a11, a12, a13, x), (a21, a22, a23, y), (a31, a32, a33, z), (p1, p2, p3, w) = path(t)
        columns = a11, a21, a31, p1, a12, a22, a32, p2, a13, a23, a33, p3, x, y, z, w
        return write_numbers(columns, out)

    return frame


def keyframes(start: Any, end: Any, steps: Any = None) -> Any:
    """Return the path as `[{offset, transform}, …]`, for `element.animate`.

    `steps` equal steps give one frame more than that. With none, frames go where they are
    needed for a browser's playback to stay within 1% of the path.
    """
    path = affine.interpolator(_transform(start, "from"), _transform(end, "to"))
    if is_absent(steps):
        times = offsets(path)
    else:
        count = read_real(steps, "steps")
        if count % 1 or not 1 <= count <= _MAX_STEPS:
            raise ValueError(f"steps must be a whole number from 1 to {_MAX_STEPS}, not {steps}")
        times = [k / count for k in range(int(count) + 1)]
    return plain_copy([{"offset": t, "transform": affine.to_css(path(t))} for t in times])


def _matrices(m: Any) -> Iterator[Rows]:
    x = read_numbers(m, "m", 9, True)
    for k in range(0, len(x), 9):
        yield x[k : k + 9 : 3], x[k + 1 : k + 9 : 3], x[k + 2 : k + 9 : 3]


def _transform(m: Any, name: str) -> Matrix:
    if not isinstance(m, str):
        x = read_numbers(m, name, 16)
        return tuple(tuple(x[i::4]) for i in range(4))
    try:
        return affine.from_css(m)
    except (ValueError, OverflowError) as error:
        raise type(error)(f"{name}: {error}")
