"""JavaScript's arrays, in and out. Each crossing costs about a microsecond, so there are few."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from math import isfinite
from typing import Any

from pyodide.ffi import JsArray, JsBuffer, to_js

from .._data.numbers import is_absent, read_real
from .._data.sequences import is_sequence


class _Kinds(dict[type, str]):
    """What each type of value is read as. `isinstance` is slow on Pyodide's proxies."""

    def __missing__(self, kind: type) -> str:
        if issubclass(kind, JsBuffer):
            self[kind] = "typed"
        else:
            self[kind] = "array" if issubclass(kind, JsArray) else ""
        return self[kind]


_KINDS = _Kinds()


def read_numbers(m: Any, name: str, size: int, many: bool = False) -> list[float]:
    """Return the finite numbers of one matrix of this size or, if `many`, of any count of them."""
    kind = _KINDS[type(m)]
    x: list[Any]
    if kind == "typed":
        x = m.to_memoryview().tolist()
    elif kind == "array":
        x = m.to_py()
    elif isinstance(m, (list, tuple, array)):
        x = list(m)
    elif size == 16 and hasattr(m, "toFloat64Array"):
        return read_numbers(m.toFloat64Array(), name, size)
    elif size == 16 and all(hasattr(m, letter) for letter in "abcdef"):
        return _named_entries(m, name)
    else:
        hint = ": pass its elements" if hasattr(m, "elements") else ""
        raise TypeError(f"{name} must be a flat array or a typed array{hint}")

    if len(x) != size and (len(x) % size or not many):
        raise ValueError(_wrong_length(x, name, size, many))
    try:
        total = sum(x)
        if type(total) is float and isfinite(total):
            return x  # Whole numbers may be integers, which mix with floats as floats would.
    except (TypeError, OverflowError):
        pass
    if kind == "typed" and not hasattr(m, "BYTES_PER_ELEMENT"):
        raise TypeError(f"{name} is raw bytes: view it as a Float32Array or a Float64Array")
    for k, entry in enumerate(x):
        try:
            x[k] = float(entry) if type(entry) is int else read_real(entry, name, k)
        except (TypeError, ValueError, OverflowError) as error:
            raise type(error)(f"matrix {k // size}: {error}")
    return x


def _named_entries(m: Any, name: str) -> list[float]:
    """Return the 16 numbers of an object such as an SVGMatrix, or the JSON of a DOMMatrix."""
    a, b, c, d, e, f = (read_real(getattr(m, key), f"{name}.{key}") for key in "abcdef")
    planar = a, b, 0.0, 0.0, c, d, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, e, f, 0.0, 1.0
    keys = [f"m{j}{i}" for j in "1234" for i in "1234"]  # A 3D transform has these too.
    return [read_real(getattr(m, key, x), f"{name}.{key}") for key, x in zip(keys, planar)]


def holds_rows(m: Any) -> bool:
    """Tell whether m is a short array of arrays, and not a flat one."""
    if not (_is_array(m) and 0 < len(m) <= 4 and is_sequence(m[0])):
        return False
    return len(m[0]) <= 4 and not any(map(is_sequence, m[0]))


def holds_transforms(m: Any) -> bool:
    """Tell whether m is an array of transforms, and not of numbers or of rows."""
    if not _is_array(m):
        return False
    return len(m) == 0 or not (isinstance(m[0], (int, float)) or is_absent(m[0]) or holds_rows(m))


def _is_array(m: Any) -> bool:
    return _KINDS[type(m)] == "array" or isinstance(m, (list, tuple))


def _wrong_length(x: list[Any], name: str, size: int, many: bool) -> str:
    if x and isinstance(x[0], (list, memoryview)):
        return f"{name} has the length {len(x)} and holds arrays, but must be flat, by columns"
    if not many:
        return f"{name} has the length {len(x)}, but a 4x4 has {size} numbers"
    hint = "; for a 4x4, use trs or nearest_rigid" if len(x) % 16 == 0 else ""
    return (
        f"{name} has the length {len(x)}, which is no multiple of {size}: "
        f"matrix {len(x) // size} has only {len(x) % size} numbers{hint}"
    )


def write_numbers(x: Sequence[float], out: Any) -> Any:
    """Return a new Float64Array, or `out`, filled."""
    kind = _KINDS[type(out)]
    if kind == "typed":
        # `assign` copies bytes without a check, so it would also put floats into an Int32Array.
        view = out.to_memoryview()
        if view.format in "fd" and len(view) == len(x):
            numbers = array(view.format, x)
            if view.format == "f" and not isfinite(sum(numbers)):
                raise OverflowError("the result is too large for out, a Float32Array")
            out.assign(numbers)
            return out
    elif kind == "array" and len(out) == len(x):
        out[:] = x
        return out
    elif is_absent(out):
        return to_js(array("d", x))
    if kind and getattr(out, "length", len(x)) != len(x):
        raise ValueError(f"out has the length {out.length}, but the result has {len(x)} numbers")
    raise TypeError("out must be a Float64Array, a Float32Array or an Array")
