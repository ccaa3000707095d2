"""Row labels and index columns, as pandas, R and people write them.

A column is dropped only on evidence that no slip of the hand could give.
"""

from __future__ import annotations

import re

from . import table
from .cells import NOT_FINITE, NUMBER, ReadError, quoted
from .table import Lines

# What a mistyped number looks like: l and O for digits, a leading digit, or a spreadsheet's error.
_TYPO = re.compile(r"[-+.,]*(?:\d.*|[\dOolI.,]*(?:[eE][-+]?\d+)?)|#.*|N/?A|None|NULL|.*\.\.\..*")
_SHORT = re.compile(r"[^\W\d]{1,2}_?\d*|\[,\d+\]")
_WHOLE = re.compile(r"-?\d+")


def without_labels(lines: Lines, notes: list[str]) -> Lines:
    """Return the lines less any column of labels, and less the header that marked it."""
    layout = _layout(lines)
    if not layout:
        return lines
    delimiter, start = layout
    above, body = lines[:start], lines[start:]
    first = [_cells(line, delimiter)[0] for line in body]
    if len(above) > 1 and not delimiter and len(above[-1][1].split()) == 1:
        # pandas prints the name of the index on a line of its own.
        above = above[:-1] if _is_aligned(above[-2][1], body) else above
    header = _cells(above[-1], delimiter) if above else []
    width = len(_cells(body[-1], delimiter)) - 1

    if delimiter and len(table.split(*body[0], delimiter)) == len(header) > width + 1:
        table.check_headings(above[-1], body[0], delimiter)
        raise ReadError(body[0][0], "a cell is empty")
    if above and _marks_an_index(above[-1][1], header, body, first, width, notes):
        above = above[:-1]
    elif len(set(first)) == len(first) > 1 and all(map(_is_label, first)):
        if len(header) == width + 1 and not _are_headings(header[1:]):
            culprit = next(cell for cell in header[1:] if not _is_number(cell))
            raise ReadError(above[-1][0], f"{quoted(culprit)} is not a number")
        above = above[:-1] if len(header) == width + 1 else above
    else:
        return lines
    # A row of the wrong length must not pass for a title, though "Run 1" is one.
    title = _cells(above[-1], delimiter) if above else []
    if len(title) >= max(2, width) and all(map(_is_number, title[1:])):
        raise ReadError(above[-1][0], "this row has another length; start a title with #")
    if first[-1].strip("*:").lower() in ("total", "sum", "all", "mean"):
        notes.append(f"the row {quoted(first[-1])} was read as a row of the matrix")
    label = re.compile(r'\s*(?:"[^"]*"|\S+)\s*' if delimiter is None else _cell_before(delimiter))
    return above + [(number, label.sub("", line, 1)) for number, line in body]


def _cells(line: tuple[int, str], delimiter: str | None) -> list[str]:
    """Return a line's cells, less any stray delimiters at its end."""
    return table.split(line[0], line[1].rstrip((delimiter or "") + " "), delimiter) or [""]


def _cell_before(delimiter: str) -> str:
    return rf'^ *(?:"[^"]*" *|[^{delimiter}]*){delimiter}'


def _layout(lines: Lines) -> tuple[str | None, int] | None:
    """Return the delimiter and the first line, if the text ends in rows of a cell and numbers."""
    for delimiter in (";", "\t", ",", None) if lines else ():
        last = _cells(lines[-1], delimiter)
        # In "a 1,5" the comma marks decimals.
        split_number = delimiter == "," and re.search(r"\s[-+]?\d+$", last[0]) and len(last) == 2
        if len(last) > 1 and last[0] and all(map(_is_number, last[1:])) and not split_number:
            for start, line in enumerate(lines):
                cells = _cells(line, delimiter)
                if len(cells) == len(last) and cells[0] and all(map(_is_number, cells[1:])):
                    return delimiter, start
    return None


def _marks_an_index(
    line: str, header: list[str], body: Lines, first: list[str], width: int, notes: list[str]
) -> bool:
    """Tell whether the line above the rows names every column but the first."""
    corner = len(header) == width + 1 and not header[0]
    headings = header[1:] if corner else header
    numbered = headings == _counting(0, width)
    if len(headings) != width or not (numbered or _are_headings(headings)):
        return False
    if not corner and _is_aligned(line, body):
        return True
    counts = first in (_counting(0, len(first)), _counting(1, len(first)))
    if all(map(_is_label, first)) and (corner or len(first) > 1):
        return True
    if corner:
        return (
            counts
            if numbered
            else not any(_is_number(x) and not _WHOLE.fullmatch(x) for x in first)
        )
    if not counts or len(first) < 2:
        return False
    # This could as well be a title of so many words, above a matrix that starts 1, 2, 3.
    points = all(row.count(".") >= width for _, row in body)
    if (
        (numbered and first[0] == "0")
        or points
        or '"' in line
        or all(map(_SHORT.fullmatch, header))
    ):
        return True
    notes.append("the first column was read as numbers; if it is an index, remove it")
    return False


def _is_aligned(line: str, body: Lines) -> bool:
    """Tell whether each heading ends where its column does, with nothing above the first."""

    def ends(text: str) -> list[int]:
        return [word.end() for word in re.finditer(r"\S+", text)]

    indent = len(line) - len(line.lstrip())
    return all(ends(row)[1:] == ends(line) and ends(row)[0] <= indent for _, row in body)


def _counting(start: int, count: int) -> list[str]:
    return [str(start + k) for k in range(count)]


def _are_headings(cells: list[str]) -> bool:
    return all(cell and not _is_number(cell) and not re.match(r"[-+.]?\d", cell) for cell in cells)


def _is_label(cell: str) -> bool:
    return not (_TYPO.fullmatch(cell) or NOT_FINITE.fullmatch(cell) or re.search(r"\d\.\d", cell))


def _is_number(cell: str) -> bool:
    return bool(NUMBER.fullmatch(cell.replace(",", ".")))
