"""The arguments of CSS transform functions: numbers, lengths, percentages and angles."""

from math import cos, floor, fmod, isfinite, pi, sin, tan

from .._core.precision import EPS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._types import FloatVector

# How many of each make an inch, which is 96px.
_LENGTHS = {"px": 96, "in": 1, "cm": 2.54, "mm": 25.4, "q": 101.6, "pt": 72, "pc": 6}
# How many of each make a quarter turn.
_ANGLES = {"deg": 90.0, "grad": 100.0, "rad": pi / 2, "turn": 0.25}
_OF_A_FONT = ("em", "ex", "ch", "cap", "ic", "lh")
_OF_A_BOX = ("w", "h", "i", "b", "min", "max")
# A few digits fewer than a float has, so that 169.99999999999997 reads as 170.
_FORMAT = "%.13g" if EPS < 1e-10 else "%.7g"
_WANTED = {
    "n": "a plain number",
    "s": "a plain number or a percentage",
    "a": "an angle, as in 30deg",
}


def read_argument(word: str, kind: str, box: "FloatVector | None", where: str) -> float:
    """Return an argument of one of these kinds, or raise ValueError.

    n     a number
    s     a scale: a number or a percentage
    x, y  a length in px, or a percentage of the box's width or height
    z     a length in px
    p     a perspective's distance d, or `none`, as −1 / d
    a     an angle, in degrees
    """
    if not word:
        raise ValueError(where + " is empty")
    if kind == "p" and word == "none":
        return 0.0
    where = "%s, %r," % (where, word[:30])
    digits = word.rstrip("abcdefghijklmnopqrstuvwxyz%")
    unit = word[len(digits) :]
    if is_css_number(digits):
        x = float(digits)
        if not isfinite(x):
            raise ValueError(where + " is too large for a float")
        bare_zero = not (x or unit)
        if kind == "a":
            if unit in _ANGLES or bare_zero:
                return x if unit == "deg" or not x else x / _ANGLES[unit] * 90.0
        elif kind in "ns":
            if not unit or kind + unit == "s%":
                return x / 100 if unit else x
        elif unit in _LENGTHS or bare_zero or (not x and _is_relative(unit)):
            x = x if unit == "px" or not x else x * 96 / _LENGTHS[unit]
            if kind == "p" and x < 0.0:
                raise ValueError(where + " must not be negative")
            return -1.0 / max(x, 1.0) if kind == "p" else x  # CSS's minimum is 1px.
        elif unit == "%" and kind in "xy":
            if x and not box:
                raise ValueError(where + " is a percentage of a length: give size=(width, height)")
            return x * box["xy".index(kind)] / 100 if box else 0.0
        elif _is_relative(unit):
            raise ValueError("%s needs a layout, since %s is not an absolute unit" % (where, unit))
        if not unit:
            example = word + ("deg" if kind == "a" else "px")
            raise ValueError("%s lacks its unit, as in %s" % (where, example[-30:]))
    parts, hint = word.split(), ""
    if len(parts) > 1:
        is_unit = parts[1] in _ANGLES or parts[1] in _LENGTHS or parts[1] == "%"
        hint = "; put no space before the unit" if is_unit else "; put commas between the numbers"
    raise ValueError("%s is not %s%s" % (where, _WANTED.get(kind, "a length, as in 10px"), hint))


def sine_and_cosine(degrees: float) -> "tuple[float, float]":
    """Return the sine and cosine, which are exact for whole quarter turns."""
    if not isfinite(degrees):
        raise OverflowError("an angle is too large for a float")
    degrees = fmod(degrees, 360.0)
    count = floor(degrees / 90.0 + 0.5)
    rest = (degrees - count * 90.0) * (pi / 180.0)
    sine, cosine = sin(rest), cos(rest)
    for _ in range(count % 4):
        sine, cosine = cosine, -sine
    return sine, cosine


def tangent(degrees: float) -> float:
    """Exact at multiples of 45°. A right angle gives what a browser gives: merely a huge number."""
    sine, cosine = sine_and_cosine(degrees)
    if not cosine:
        return tan(degrees * (pi / 180.0))
    return sine / cosine if fmod(degrees, 45.0) else float(round(sine / cosine))


def css_number(x: float) -> str:
    """Return a number as a keyframe shows it."""
    if not isfinite(x):
        raise OverflowError("the transform is too large for floats")
    return safe_exponent(_FORMAT % (x + 0.0))


def safe_exponent(number: str) -> str:
    """Write 5.4e-20 as 54e-21. After a decimal point, esbuild drops the last 0 of an exponent."""
    if not (number.endswith("0") and "e" in number and "." in number):
        return number
    whole, fraction, exponent = number.replace("e", ".").split(".")
    return "%s%se%d" % (whole, fraction, int(exponent) - len(fraction))


def _is_relative(unit: str) -> bool:
    prefixes = "v", "sv", "lv", "dv", "cq"
    return unit.lstrip("r") in _OF_A_FONT or unit in [p + s for p in prefixes for s in _OF_A_BOX]


def is_css_number(word: str) -> bool:
    """`float` alone would take "nan", "1_0" and, on MicroPython, "1e"."""
    parts = [part[1:] if part[:1] in "+-" else part for part in word.split("e", 1)]
    parts[0] = parts[0].replace(".", "", 1)
    return all(part and not part.strip("0123456789") for part in parts)
