"""From the text of a cell to a number, whatever format the cell was found in."""

import cmath
import re
from typing import NamedTuple

from .._data import MAX_ENTRIES, MAX_ORDER

Rows = list[list[complex]]

UNSIGNED = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?"
NUMBER = re.compile(
    rf"""(?![-+]?[0-9]+[fF]) [-+]?{UNSIGNED}      # -1.5e3
    (?: /{UNSIGNED}                               # 3/2
      | [fF]                                      # 1.5f
      | [ijIJ]                                    # 2j
      | [-+](?:{UNSIGNED})?[ijIJ]                 # 1+2i
    )?""",
    re.VERBOSE,
)
NOT_FINITE = re.compile(r"[-+]?(?:nan(?:\(\w*\))?|inf|infinity)", re.IGNORECASE)
_AS_PYTHON = str.maketrans("dDiI", "eejj", "fF")


class ReadError(ValueError):
    """The input is broken or ambiguous at this line."""

    def __init__(self, line: int, cause: str) -> None:
        super().__init__(f"line {line}: {cause}")


class Found(NamedTuple):
    """A matrix, its first and its last line, and whether the input had other text."""

    a: Rows
    first: int
    last: int
    has_other_text: bool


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
    if not NUMBER.fullmatch(cell):
        raise ReadError(line, complaint(cell))
    x: complex
    try:
        x = float(cell)
    except ValueError:
        text, _, divisor = cell.translate(_AS_PYTHON).partition("/")
        x = complex(text) if text[-1] in "jJ" else float(text)
        if divisor:
            if not 0.0 < float(divisor) < cmath.inf:
                raise ReadError(line, f"{quoted(cell)} divides by zero, or by too much") from None
            x /= float(divisor)
    if not cmath.isfinite(x):
        raise ReadError(line, f"{quoted(cell)} is too large for a float")
    return x


def complaint(cell: str) -> str:
    """Say why a cell is not a number."""
    if not cell:
        return "a cell is empty"
    if "..." in cell:
        return "the printout is shortened with '...'; print or save it in full"
    if "\ufffd" in cell:
        return f"{quoted(cell)} has a byte that is not UTF-8; save the file as UTF-8"
    if cell.startswith("#"):
        return f"{quoted(cell)} is not a number, but a spreadsheet's error"
    kind = "finite number" if NOT_FINITE.fullmatch(cell) else "number"
    return f"{quoted(cell)} is not a {kind}"


def ragged(line: int, length: int, usual: int) -> ReadError:
    return ReadError(line, f"ragged rows: this row has length {length}, but others have {usual}")
