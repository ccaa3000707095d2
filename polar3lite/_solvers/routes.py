"""All that the public functions do for input other than a plain real 3×3: read it, and route it.

Each function is also given the `public` one of its name, which it applies to a stack.
"""

from .._core import factors
from .._core.rows import read_3x3
from .._data.stack import Stack, read_matrix_or_stack
from .methods import check_call, check_order

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Any, Callable, Nested, Rows
    from .run import Run

    Public = Callable[..., Any]

# A core install lacks `plane`, and all that `_require_full_package` guards below.
try:
    from .plane import orthogonal_2x2, polar_2x2, read_2x2, rotation_2x2

    _IS_FULL_PACKAGE = True
except ImportError as error:
    # The second message is that of firmware with short ones.
    if not str(error).endswith(("._solvers.plane'", "module not found")):
        raise
    _IS_FULL_PACKAGE = False


def polar(
    a: "Any", side: str, name: str, options: "dict[str, Any]", public: "Public"
) -> "tuple[Nested, Nested]":
    """Return Q and H."""
    # The general reader would take a third of a 2×2's time.
    a = (_IS_FULL_PACKAGE and read_2x2(a)) or read_matrix_or_stack(a)
    check_call(side, name, options)
    if isinstance(a, Stack):
        if side == "right" and name == "auto":
            return a.pairs(public)
        return a.pairs(lambda matrix: public(matrix, side, method=name, **options))
    if name == "auto" and _has_closed_form(a):
        return polar_2x2(a, side)
    run = decompose(a, side, name, options)
    return run.q, run.h


def decompose(a: "Rows", side: str, name: str, options: "dict[str, Any]") -> "Run":
    """Run a method on checked rows, for a call that `check_call` has accepted."""
    check_order(len(a[0]) if side == "right" else len(a))
    found = read_3x3(a) if type(a[0][0]) is float else None
    if found and name in ("auto", "quaternion", "quaternion_reference"):
        from .quaternion import by_reference, by_tuned_code

        if name == "quaternion_reference":
            return by_reference(a, side)
        return by_tuned_code(a, found[1], side)
    if name.startswith("quaternion") and not found:
        raise ValueError("method %r needs a real 3x3 matrix; method='auto' takes any" % name)
    _require_full_package()
    if name == "auto":
        from . import auto

        return auto.auto(a, side)

    from .named import run_named

    return run_named(a, side, name, options)


def nearest_orthogonal(a: "Any", public: "Public") -> "Nested":
    """Return Q alone."""
    a = read_matrix_or_stack(a)
    if isinstance(a, Stack):
        return a.each(public)
    if _has_closed_form(a):
        return orthogonal_2x2(a)
    if found := read_3x3(a):
        return factors.orthogonal(*found)
    check_order(min(len(a), len(a[0])))
    _require_full_package()

    from .auto import auto

    return auto(a, None).q


def nearest_rotation(a: "Any", public: "Public") -> "Nested":
    """Return the nearest rotation."""
    a = read_matrix_or_stack(a)
    if isinstance(a, Stack):
        return a.each(public)
    if len(a) != len(a[0]) or type(a[0][0]) is not float:
        raise ValueError("a rotation needs a real square matrix")
    if _has_closed_form(a):
        return rotation_2x2(a)
    if found := read_3x3(a):
        return factors.rotation(*found)
    check_order(len(a))
    _require_full_package()

    from .auto import rotation

    return rotation(a)


def nearest_quaternion(a: "Any", scalar_first: bool, public: "Public") -> "Nested":
    """Return the quaternion of the nearest rotation."""
    a = read_matrix_or_stack(a)
    if isinstance(a, Stack):
        return a.each(lambda matrix: public(matrix, scalar_first=scalar_first))
    if not read_3x3(a):
        raise ValueError("a must be a real 3x3 matrix")
    quaternion: Nested = public(a, scalar_first=scalar_first)
    return quaternion


def _has_closed_form(a: "Rows") -> bool:
    return len(a) == 2 == len(a[0]) and type(a[0][0]) is float and _IS_FULL_PACKAGE


def _require_full_package() -> None:
    if not _IS_FULL_PACKAGE:
        raise ImportError("this is the real 3x3 core of polar3lite: install the full package")
