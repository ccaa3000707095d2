"""From text to the matrix that was meant, with a note wherever another reading is as likely."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, NamedTuple

from .._api import from_flat
from ..affine import from_css
from . import poses, reader
from .cells import Rows

if TYPE_CHECKING:
    from .._types import Order

# NumPy's matrix([[…]]) and R's matrix(c(…)) are not CSS.
CSS = re.compile(
    r"\s*(?:/\*.*?\*/\s*)?(?:(?:-webkit-)?transform\s*:"
    r"|(?:matrix|rotate|scale|skew|translate|perspective)(?:3d|[xyz])?\((?!\s*c?[\[({]))",
    re.IGNORECASE | re.DOTALL,
)

_FLAT_SHAPES = {9: "3x3", 12: "3x4", 16: "4x4"}


class Reading(NamedTuple):
    """The matrix; what it is, if it is not all of the input; a pose's translation; the doubts."""

    a: Rows
    part: str
    translation: list[complex]
    notes: list[str]


def read(text: str, shape: tuple[int, int] | None, order: Order | None, pose: bool) -> Reading:
    """Read the text. With an order, its numbers are one flat list, however they are laid out."""
    notes: list[str] = []
    a: Rows
    if CSS.match(text):
        if order:
            raise ValueError("a CSS transform has its own shape and order")
        a = [list(row) for row in from_css(text)]
        if not pose:
            return Reading([row[:3] for row in a[:3]], "the 3x3 part of the CSS transform", [], [])
    elif order:
        flat = [x for row in reader.parse_flat(text) for x in row]
        if pose and len(flat) == 12:
            shape = shape or (3, 4)
        try:
            a = [list(row) for row in from_flat(flat, order, shape)]
        except ValueError as error:
            raise ValueError(str(error).replace("shape=(rows, columns)", "--shape")) from None
    else:
        a = reader.parse(text, notes)
        notes += _flat_doubts(len(a), len(a[0]))
    if pose:
        poses.check(a, notes)
        part = "the 3x3 part of the pose"
        return Reading([row[:3] for row in a[:3]], part, [row[3] for row in a[:3]], notes)
    return Reading(a, "", [], notes + poses.doubts(a))


def _flat_doubts(m: int, n: int) -> list[str]:
    """Return a note if the one row or column, or each row, may be a flat matrix."""
    alone = min(m, n) == 1
    shape = _FLAT_SHAPES.get(m * n if alone else n)
    if not shape or m == n:
        return []
    remedy = f"add --shape {shape} and --order row or --order column"
    remedy += ", and --pose for a pose" * (shape != "3x3")
    if alone:
        return [f"read as {m}x{n}; for a {shape}, {remedy}"]
    return [f"read as {m}x{n}; if each row is a {shape}, pass one row at a time and {remedy}"]
