"""From the text of each cell to a matrix, whatever layout the cells were found in."""

import cmath
import re
from typing import NamedTuple

from .._data import MAX_ENTRIES, MAX_ORDER

Rows = list[list[complex]]
Lines = list[tuple[int, str]]  # Each with its number in the text.

UNSIGNED = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?"
# After the number: a fraction's divisor, C's f where there is a point, or an imaginary part.
_TAIL = rf"/{UNSIGNED}|[fF]|[ijIJ]|\s*[-+]\s*(?:{UNSIGNED})?[ijIJ]"
NUMBER = re.compile(rf"(?![-+]?[0-9]+[fF])[-+]?{UNSIGNED}(?:{_TAIL})?")
NOT_FINITE = re.compile(r"[-+]?(?:nan(?:\(\w*\))?|inf|infinity)", re.IGNORECASE)
WORD = re.compile(r"[^\W\d_]{3}")
_AS_PYTHON = str.maketrans("dDiI", "eejj", " \tfF")


class ReadError(ValueError):
    """The input is broken or ambiguous at this line."""

    def __init__(self, line: int, cause: str) -> None:
        super().__init__(f"line {line}: {cause}")


class Cell(NamedTuple):
    """The text of one entry, and its place in the input."""

    text: str
    line: int
    start: int
    end: int


Table = list[list[Cell]]


def blanked(text: str, count: int) -> str:
    """Return the text with spaces in place of its start, so that the rest keeps its place."""
    return " " * count + text[count:]


def quoted(text: str) -> str:
    """Return the user's text as it goes into a message."""
    return repr(text if len(text) <= 40 else text[:40] + "...")


def check_size(line: int, entries: int, order: int = 0) -> None:
    """Refuse what the library would, without reading the rest."""
    if entries > MAX_ENTRIES:
        raise ReadError(line, f"the matrix exceeds the size limit of {MAX_ENTRIES} entries")
    if order > MAX_ORDER:
        raise ReadError(line, f"the matrix exceeds the size limit of order {MAX_ORDER}")


def to_number(cell: str, line: int, hint: str = "") -> complex:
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
    raise ReadError(line, f"{quoted(cell)} is not a {kind}{hint}")


def to_matrix(rows: Table, flat: bool) -> Rows:
    """Return the numbers of the rows, which must all have one length unless they are `flat`."""
    # The first row is at fault if the next two agree on another length.
    matrix, usual = [], rows[len(rows) > 2 and len(rows[1]) == len(rows[2])]
    for row in rows:
        matrix.append([to_number(cell.text, cell.line) for cell in row])
        if len(row) != len(usual) and not flat:
            lengths = f"{len(row)}, but the one on line {usual[0].line} has length {len(usual)}"
            raise ReadError(row[0].line, f"ragged rows: this row has length {lengths}")
    return matrix
