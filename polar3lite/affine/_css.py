"""CSS transform lists, as in CSS Transforms Levels 1 and 2. CSS lists a matrix by columns."""

from math import isfinite

from .._data.numbers import is_absent
from .._data.rows import read_reals
from .._dense.algebra import identity, multiply, normalized
from ._css_values import is_css_number, read_argument, safe_exponent, sine_and_cosine, tangent
from ._transform import finite, is_planar, read_transform, rodrigues

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import Any, FloatVector, FloatWorkspace, RealMatrix, RealRows, Reals

_MAX_TEXT = 1000000
# The functions of SVG's attribute `transform`, and the counts of numbers that each takes.
_SVG = {"matrix": (6,), "translate": (1, 2), "scale": (1, 2), "rotate": (1, 3)}
_SVG["skewx"] = _SVG["skewy"] = (1,)
_SVG_ADVICE = (
    "this is SVG's syntax. For an SVG element, give polar3lite.web its matrix, which is "
    "element.transform.baseVal.consolidate().matrix. As CSS, the text is wrong: %s"
)

_2D = [(0, 0), (1, 0), (0, 1), (1, 1), (0, 3), (1, 3)]
_3D = [(i, j) for j in range(4) for i in range(4)]
# For each function: the kinds of its arguments, as `read_argument` names them; how many it
# needs; and the (row, column) at which each lands, or else the axis of its turn.
_FUNCTIONS: "dict[str, tuple[str, int, Any]]" = {
    "matrix": ("n" * 6, 6, _2D),
    "matrix3d": ("n" * 16, 16, _3D),
    "translate": ("xy", 1, [(0, 3), (1, 3)]),
    "translatex": ("x", 1, [(0, 3)]),
    "translatey": ("y", 1, [(1, 3)]),
    "translatez": ("z", 1, [(2, 3)]),
    "translate3d": ("xyz", 3, [(0, 3), (1, 3), (2, 3)]),
    "scale": ("ss", 1, [(0, 0), (1, 1)]),
    "scalex": ("s", 1, [(0, 0)]),
    "scaley": ("s", 1, [(1, 1)]),
    "scalez": ("s", 1, [(2, 2)]),
    "scale3d": ("sss", 3, [(0, 0), (1, 1), (2, 2)]),
    "skew": ("aa", 1, [(0, 1), (1, 0)]),
    "skewx": ("a", 1, [(0, 1)]),
    "skewy": ("a", 1, [(1, 0)]),
    "perspective": ("p", 1, [(3, 2)]),
    "rotate": ("a", 1, (0.0, 0.0, 1.0)),
    "rotatex": ("a", 1, (1.0, 0.0, 0.0)),
    "rotatey": ("a", 1, (0.0, 1.0, 0.0)),
    "rotatez": ("a", 1, (0.0, 0.0, 1.0)),
    "rotate3d": ("nnna", 4, None),
}


def from_css(text: str, size: "Reals | None" = None) -> "RealMatrix":
    """Return the 4×4 matrix of a CSS transform list, or of `none`. Multiples of 90° are exact.

    text  the list. Case, spacing, comments and a leading `transform:` do not matter
    size  the (width, height) in px that the percentages in a translation refer to

    Raises ValueError for text that is not a transform list, for relative units such as `em`, and
    for `calc()` and `var()`. Raises TypeError if `text` is not a string.

    >>> from_css("translateX(50%) rotate(0.25turn)", size=(200, 100))[0]
    (0.0, -1.0, 0.0, 100.0)
    """
    if not isinstance(text, str):
        raise TypeError("text must be a str, not %s" % type(text).__name__)
    if len(text) > _MAX_TEXT:
        raise ValueError("the text exceeds the size limit of 1 MB")
    box = None if is_absent(size) else read_reals(size, "size", 2)
    if box and min(box) < 0.0:
        raise ValueError("size must not be negative")
    value = _value_of(text)
    m = identity(4)
    try:
        for name, words in [] if value in ("none", "initial", "unset") else _calls(value):
            m = multiply(m, _matrix_of(name, words, box))
    except ValueError as error:
        if _is_svg(value):
            raise ValueError(_SVG_ADVICE % error)
        raise
    return finite(tuple(map(tuple, m)))


def to_css(m: "RealRows") -> str:
    """Return `matrix(…)` for a 2D transform and `matrix3d(…)` for any other, with full precision.

    `m` is a 4×4, a 3×4 or a 2×3, as rows. Another shape, a NaN or an infinity raises ValueError.

    >>> to_css([[1, 0.5, 0, 100], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]])
    'matrix(1, 0, 0.5, 1, 100, 0)'
    """
    rows = read_transform(m, "m")
    name, places = ("matrix", _2D) if is_planar(rows) else ("matrix3d", _3D)
    words = [safe_exponent(repr(rows[i][j] + 0.0)) for i, j in places]
    return "%s(%s)" % (name, ", ".join([w[:-2] if w.endswith(".0") else w for w in words]))


def _value_of(text: str) -> str:
    """Return the text in lower case, less its comments and what a declaration adds."""
    pieces = text.lower().split("/*")
    kept, inside = [pieces[0]], False
    for piece in pieces[1:]:
        # Within a comment, the star of "/*" can begin the "*/" that ends it.
        parts = ("*" + piece if inside else piece).split("*/", 1)
        inside = len(parts) == 1
        kept.extend(parts[1:])
    if inside:
        raise ValueError("a comment is never closed")
    value = " ".join(kept).strip().rstrip(";").strip()
    if value.endswith("!important"):
        value = value[: -len("!important")]
    parts = value.split(":", 1)
    return (parts[-1] if parts[0].strip() in ("transform", "-webkit-transform") else value).strip()


def _calls(value: str) -> "list[tuple[str, list[str]]]":
    """Return each function's name and its arguments."""
    calls: list[tuple[str, list[str]]] = []
    pieces = value.split(")")
    for k, piece in enumerate(pieces):
        parts = piece.split("(")
        name, last = parts[0].strip(), k == len(pieces) - 1
        if last and calls and not piece:
            break
        if name not in _FUNCTIONS:
            found = name[:30] or ")"
            if len(parts) > 1:
                found = found + "()" if name else "("
            raise ValueError(
                "expected a transform function, such as rotate() or matrix(), but found %s"
                % (repr(found) if value else "nothing")
            )
        inner = "".join(parts[1].replace(",", " ").split()[-1:]) if len(parts) > 2 else ""
        if len(parts) > 2 and inner not in _FUNCTIONS:
            raise ValueError(
                "%s() is not evaluated here: give %s() plain values, or pass "
                "getComputedStyle(element).transform" % (inner[:30], name)
            )
        if len(parts) != 2 or last:
            lacking = "opening" if len(parts) == 1 else "closing"
            raise ValueError("%s() lacks its %s parenthesis" % (name, lacking))
        calls.append((name, parts[1].split(",") if parts[1].strip() else []))
    return calls


def _is_svg(value: str) -> bool:
    """Tell whether the text is a list of SVG's functions, whose numbers have no units."""
    *calls, rest = value.replace(",", " ").split(")")
    for call in calls:
        name, *inside = call.split("(")
        words = " ".join(inside).split()
        numbers = [word for word in words if is_css_number(word) and isfinite(float(word))]
        if len(words) not in _SVG.get(name.strip(), ()) or numbers != words:
            return False
    return bool(calls) and not rest.strip()


def _matrix_of(name: str, words: "list[str]", box: "FloatVector | None") -> "FloatWorkspace":
    kinds, least, places = _FUNCTIONS[name]
    values = [
        read_argument(word.strip(), kind, box, "%s(): argument %d" % (name, k + 1))
        for k, (word, kind) in enumerate(zip(words, kinds))
    ]
    if not least <= len(words) <= len(kinds):
        count = "%d or %d" % (least, len(kinds)) if least < len(kinds) else least
        plural = "s" * (len(kinds) > 1)
        raise ValueError("%s() takes %s number%s, not %d" % (name, count, plural, len(words)))
    m = identity(4)
    if name.startswith("rotate"):
        _put_turn(m, places or values[:3], *sine_and_cosine(*values[-1]))
        return m
    if name == "scale":
        values.append(values[0])
    for (i, j), x in zip(places, values):
        m[i][j] = tangent(*x) if kinds[0] == "a" else x
    return m


def _put_turn(m: "FloatWorkspace", axis: "FloatVector", sine: float, cosine: float) -> None:
    if any(axis):  # A zero axis gives the identity.
        for i, row in enumerate(rodrigues(sine, cosine, normalized(axis))):
            m[i][:3] = list(row)
            if not axis[i]:
                m[i][i] = cosine  # With all its digits, which 1 − (1 − cos) loses.
