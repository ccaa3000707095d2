"""From text to the matrix that was meant, with a note wherever another reading is as likely."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, NamedTuple

from .._api import from_flat
from ..affine import from_css
from . import reader
from .cells import Rows

if TYPE_CHECKING:
    from .._types import Order

# NumPy's matrix([[…]]) and R's matrix(c(…)) are not CSS.
CSS = re.compile(
    r"\s*(?:/\*.*?\*/\s*)?(?:(?:-webkit-)?transform\s*:"
    r"|(?:matrix|rotate|scale|skew|translate|perspective)(?:3d|[xyz])?\((?!\s*c?[\[({]))",
    re.IGNORECASE | re.DOTALL,
)


class Reading(NamedTuple):
    """The matrix; what it is, if it is not all of the input; and the doubts."""

    a: Rows
    part: str
    notes: list[str]


def read(text: str, shape: tuple[int, int] | None, order: Order | None) -> Reading:
    """Read the text. With an order, its numbers are one flat list, however they are laid out."""
    if CSS.match(text):
        if order:
            raise ValueError("a CSS transform has its own shape and order")
        a: Rows = [list(row[:3]) for row in from_css(text)[:3]]
        return Reading(a, "the 3x3 part of the CSS transform", [])
    notes: list[str] = []
    if order:
        flat = [x for row in reader.parse_flat(text) for x in row]
        try:
            return Reading([list(row) for row in from_flat(flat, order, shape)], "", [])
        except ValueError as error:
            raise ValueError(str(error).replace("shape=(rows, columns)", "--shape")) from None
    a = reader.parse(text, notes)
    m, n = len(a), len(a[0])
    if min(m, n) == 1 and m * n in (9, 16):
        k = round((m * n) ** 0.5)
        notes.append(
            f"read as {m}x{n}; for a {k}x{k}, add --shape {k}x{k} and --order row or --order column"
        )
    return Reading(a, "", notes)
