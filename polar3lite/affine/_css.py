"""CSS transform lists, as in CSS Transforms Levels 1 and 2. CSS lists a matrix by columns."""

from math import isfinite

from .._data.numbers import is_absent
from .._data.rows import read_reals
from .._dense.algebra import normalized
from ._css_functions import FUNCTIONS, product
from ._css_values import is_css_number, read_argument, safe_exponent
from ._transform import is_planar, read_transform

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import FloatVector, RealMatrix, Reals, RealTable
    from ._css_functions import Call

_MAX_TEXT = 1000000
# The functions of SVG's attribute `transform`, and the counts of numbers that each takes.
_SVG = {"matrix": (6,), "translate": (1, 2), "scale": (1, 2), "rotate": (1, 3)}
_SVG["skewx"] = _SVG["skewy"] = (1,)
_SVG_ADVICE = (
    "%s. If this is SVG's syntax, give polar3lite.web the element's matrix, which is "
    "element.transform.baseVal.consolidate().matrix"
)
_NAMES = {name.lower(): name for name in FUNCTIONS}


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
    return product(read_calls(text, size))


def read_calls(text: str, size: "Reals | None") -> "list[Call]":
    """Return the functions of a transform list, each with its values."""
    if len(text) > _MAX_TEXT:
        raise ValueError("the text exceeds the size limit of 1 MB")
    box = None if is_absent(size) else read_reals(size, "size", 2)
    if box and min(box) < 0.0:
        raise ValueError("size must not be negative")
    value = _value_of(text)
    if value in ("none", "initial", "unset"):
        return []
    try:
        return [(name, _values_of(name, words, box)) for name, words in _calls(value)]
    except ValueError as error:
        if _is_svg(value):
            raise ValueError(_SVG_ADVICE % error)
        raise


def to_css(m: "RealTable") -> str:
    """Return `matrix(…)` for a 2D transform and `matrix3d(…)` for any other, with full precision.

    `m` is a 4×4, a 3×4 or a 2×3, as rows. Another shape, a NaN or an infinity raises ValueError.

    >>> to_css([[1, 0.5, 0, 100], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]])
    'matrix(1, 0, 0.5, 1, 100, 0)'
    """
    rows = read_transform(m, "m")
    name = "matrix" if is_planar(rows) else "matrix3d"
    words = [safe_exponent(repr(rows[k % 4][k // 4] + 0.0)) for k in FUNCTIONS[name][2]]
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
        if name not in _NAMES:
            found = name[:30] or ")"
            if len(parts) > 1:
                found = found + "()" if name else "("
            raise ValueError(
                "expected a transform function, such as rotate() or matrix(), but found %s"
                % (repr(found) if value else "nothing")
            )
        inner = "".join(parts[1].replace(",", " ").split()[-1:]) if len(parts) > 2 else ""
        if len(parts) > 2 and inner not in _NAMES:
            raise ValueError(
                "%s() is not evaluated here: give %s() plain values, or pass "
                "getComputedStyle(element).transform" % (inner[:30], name)
            )
        if len(parts) != 2 or last:
            lacking = "opening" if len(parts) == 1 else "closing"
            raise ValueError("%s() lacks its %s parenthesis" % (name, lacking))
        calls.append((_NAMES[name], parts[1].split(",") if parts[1].strip() else []))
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


def _values_of(name: str, words: "list[str]", box: "FloatVector | None") -> "FloatVector":
    primitive, kinds, places, neutral = FUNCTIONS[name]
    values = list(neutral)
    for k, (word, kind, place) in enumerate(zip(words, kinds, places)):
        values[place] = read_argument(word.strip(), kind, box, "%s(): argument %d" % (name, k + 1))
    if len(kinds) == 2 and len(words) not in (1, 2):
        raise ValueError("%s() takes 1 or 2 numbers, not %d" % (name, len(words)))
    if len(kinds) != 2 and len(words) != len(kinds):
        count = "1 number" if len(kinds) == 1 else "%d numbers" % len(kinds)
        raise ValueError("%s() takes %s, not %d" % (name, count, len(words)))
    if name == "scale" and len(words) == 1:
        values[1] = values[0]
    if primitive == "rotate":
        values[:3] = normalized(values[:3])
    return values
