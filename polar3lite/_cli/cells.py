"""From the text of each cell to a matrix, whatever layout the cells were found in."""

from __future__ import annotations

import cmath
import re
from collections.abc import Iterable
from typing import NamedTuple

from .._data import MAX_ENTRIES
from .._solvers.dispatch import MAX_ORDER

Rows = list[list[complex]]

UNSIGNED = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?"
# After the number: a fraction's divisor, C's f where there is a point, or an imaginary part.
_TAIL = rf"/{UNSIGNED}|[fF]|[ijIJ]|\s*[-+]\s*(?:{UNSIGNED})?[ijIJ]"
NUMBER = re.compile(rf"(?![-+]?[0-9]+[fF])[-+]?{UNSIGNED}(?:{_TAIL})?")
NOT_FINITE = re.compile(r"[-+]?(?:nan|inf|infinity)", re.IGNORECASE)
_AS_PYTHON = str.maketrans("dDiI", "eejj", " \tfF")


class ReadError(ValueError):
    """The input is broken or ambiguous at this line."""

    def __init__(self, line: int, cause: str) -> None:
        super().__init__(f"line {line}: {cause}")


class Row(NamedTuple):
    """The cells of a row, and the line on which it starts."""

    line: int
    cells: list[str]


def quoted(text: str) -> str:
    """Return the user's text as it goes into a message."""
    return repr(text if len(text) <= 40 else text[:40] + "...")


def check_size(line: int, entries: int, order: int = 0) -> None:
    """Refuse what the library would, without reading the rest."""
    if entries > MAX_ENTRIES:
        raise ReadError(line, f"the matrix exceeds the size limit of {MAX_ENTRIES} entries")
    if order > MAX_ORDER:
        raise ReadError(line, f"the matrix exceeds the size limit of order {MAX_ORDER}")


def to_number(cell: str, line: int) -> complex:
    """Return a cell as a finite float or complex."""
    if NUMBER.fullmatch(cell):
        text, _, divisor = cell.translate(_AS_PYTHON).partition("/")
        x = complex(text) if text[-1] in "jJ" else float(text)
        if divisor:
            if not 0.0 < float(divisor) < cmath.inf:
                raise ReadError(line, f"{quoted(cell)} divides by zero, or by too much for a float")
            x /= float(divisor)
        if cmath.isfinite(x):
            return x
        raise ReadError(line, f"{quoted(cell)} is too large for a float")
    if not cell:
        raise ReadError(line, "a cell is empty")
    if "..." in cell:
        raise ReadError(line, "the printout is shortened with '...'; print or save it in full")
    kind = "finite number" if NOT_FINITE.fullmatch(cell) else "number"
    raise ReadError(line, f"{quoted(cell)} is not a {kind}")


def to_matrix(rows: Iterable[Row]) -> Rows:
    """Return the numbers of rows that are all of one length."""
    matrix: Rows = []
    for line, cells in rows:
        if not matrix:
            first = Row(line, cells)
        matrix.append([to_number(cell, line) for cell in cells])
        if not cells:
            raise ReadError(line, "a row is empty")
        if len(cells) != len(first.cells):
            raise ReadError(
                line,
                f"ragged rows: this row has length {len(cells)}, "
                f"but the first, on line {first.line}, has length {len(first.cells)}",
            )
    return matrix
