"""Choose the solver for a matrix, by the method's name or by the shape, and load only that one."""

from .._data import check_order

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Any, Callable, Rows
    from .result import Result

_STOP = "tol", "max_iterations"
# For each method: the module that holds it, and its options.
METHODS: "dict[str, tuple[str, tuple[str, ...]]]" = {
    "auto": ("", ()),
    "quaternion": ("quaternion", ()),
    "quaternion_reference": ("quaternion", ()),
    "quaternion_eig": ("quaternion", ()),
    "svd": ("newton", _STOP),
    "cod": ("newton", _STOP),
    "newton": ("newton", _STOP + ("scaling",)),
    "frobenius": ("newton", _STOP),
    "hybrid": ("newton", _STOP),
    "newton_gram": ("newton", _STOP + ("scaling",)),
    "qdwh": ("rational", _STOP),
    "halley": ("rational", _STOP + ("scaling",)),
    "gander": ("rational", _STOP),
    "pade": ("rational", _STOP + ("order",)),
    "bjorck_bowie": ("rational", _STOP + ("order",)),
}
# An `import` takes a quarter of the time of a 2×2, so the choices for small shapes are kept.
_chosen: "dict[tuple[str, int, int, bool], Callable[..., Result | None]]" = {}


def solve(a: "Rows", side: "str | None", method: str = "auto", **options: "Any") -> "Result":
    """Run a method on checked rows. If side is None, H is left out.

    The method is one that `check_call` has accepted, or "rotation" for the nearest rotation as Q.
    """
    m, n = len(a), len(a[0])
    problem = method, m, n, type(a[0][0]) is float
    solver = _chosen.get(problem)
    if not solver:
        check_order(min(m, n) if side is None else n if side == "right" else m)
        solver = _choose(*problem)
        if m <= 4 and n <= 4:
            _chosen[problem] = solver
    return solver(a, side, **options) or _general(a, side)


def _choose(method: str, m: int, n: int, real: bool) -> "Callable[..., Result | None]":
    """Load and return the solver for an m×n matrix."""
    if method == "rotation" and not (real and m == n):
        raise ValueError("a rotation needs a real square matrix")
    family = METHODS[method][0] if method in METHODS else ""
    if real and m == n == 3 and family in ("", "quaternion"):
        from . import quaternion

        name = "quaternion" if method == "auto" else method
        solver: Callable[..., Result] = getattr(quaternion, "by_" + name)
        return solver
    if family == "quaternion":
        raise ValueError("method %r needs a real 3x3 matrix; method='auto' takes any" % method)
    require_full_package()
    if family:
        from .driver import by_method

        return by_method(method, family_of(method))
    if real and m == n == 2:
        from .unrolled.real_2x2 import real_2x2, rotation_2x2

        return real_2x2 if method == "auto" else rotation_2x2
    if method == "rotation":
        from .rotation import made_a_rotation

        return lambda a, side: made_a_rotation(a, solve(a, None))
    if real and min(m, n) <= 3:
        from .unrolled.real_thin import real_thin

        return real_thin
    if real and m == n == 4:
        from .unrolled.real_4x4 import real_4x4

        return real_4x4
    if m == n == 2:
        from .unrolled.complex_2x2 import complex_2x2

        return complex_2x2
    if m == n == 3:
        from .unrolled.complex_3x3 import complex_3x3

        return complex_3x3
    return _general


def family_of(method: str) -> "Any":
    """Load and return the module that holds a method for any shape."""
    module: Any
    if METHODS[method][0] == "newton":
        from . import newton as module
    else:
        from . import rational as module
    return module


def _general(a: "Rows", side: "str | None") -> "Result":
    from .general import any_shape

    return any_shape(a, side, solve)


def check_call(side: str, method: str, options: "dict[str, Any]") -> None:
    """Raise unless the side and the method exist. Check its options, and convert them in place."""
    if side != "right" and side != "left":
        raise ValueError("side must be 'right' or 'left', not %r" % (side,))
    if not (isinstance(method, str) and method in METHODS):
        raise ValueError("unknown method %r: choose from %s" % (method, ", ".join(sorted(METHODS))))
    for option in options:
        if option not in METHODS[method][1]:
            raise ValueError("method %r has no option %r" % (method, option))

        from .._data.options import read_option

        options[option] = read_option(method, option, options[option])


def require_full_package() -> None:
    try:
        from . import unrolled  # noqa: F401
    except ImportError:
        raise ImportError("this is the real 3x3 core of polar3lite: install the full package")
