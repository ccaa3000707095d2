"""The second step: pass over titles and labels, and read the rest in its layout."""

from __future__ import annotations

import re
from contextlib import suppress
from decimal import Decimal

from . import brackets, labels, table
from .cells import NOT_FINITE, NUMBER, WORD, Lines, ReadError, Row, Rows, to_matrix, to_number

_MAX_TITLES = 1000
# Text that ends in ":" or "=", and is followed by a bracket or by numbers. "10:30" has no label.
_LABEL = re.compile(
    rf"(?=.{{0,300}}[^\W\d]).{{1,300}}?(?:=|:\s|(?<!\d):)\s*(?={brackets.START}|[-+.\d][^:=]*$)"
)
# MATLAB prints a common factor above the numbers.
_FACTOR = re.compile(r"\s*(\d+\.?\d*[eE][-+]?\d{1,3})\s*\*\s*")
_LIKE_A_NUMBER = re.compile(r"(?!\d{4}-\d\d-\d\d|\d+[x\u00d7]\d+$)\W*(?:\d|[OolI][.,]\d)|\.\.\.$")


def find_matrix(lines: Lines, flat: bool, notes: list[str]) -> tuple[Rows, list[Row]]:
    """Return the matrix, and the cells that it was read from. If `flat`, its rows may be ragged."""
    lines = labels.without_row_labels(lines, notes)
    for k in reversed(range(_first_row(lines))):
        if label := _LABEL.match(lines[k][1]):
            rest, below = label.string[label.end() :].strip(), lines[k + 1 :]
            if NUMBER.fullmatch(rest) and below and not NUMBER.fullmatch(below[0][1].strip(" ,;")):
                break  # It is a title, such as "Frame: 12".
            try:
                return _below_titles([*lines[:k], (lines[k][0], rest), *below], flat, notes)
            except ReadError:
                with suppress(ReadError):  # It may be a title, such as "Size in pixels: 640 480".
                    return _below_titles(lines, flat, notes)
                raise
    return _below_titles(lines, flat, notes)


def _first_row(lines: Lines) -> int:
    """Return the index of the line that starts the matrix, or the count of lines if none does."""
    for k, (number, line) in enumerate(lines):
        if re.match(brackets.START, line) or table.is_numeric(line):
            return k
        if k == _MAX_TITLES:
            raise ReadError(number, "there is still no row of numbers")
    return len(lines)


def _below_titles(lines: Lines, flat: bool, notes: list[str]) -> tuple[Rows, list[Row]]:
    k = _first_row(lines)
    titles, body = lines[:k], lines[k:]
    if not body:
        for title in titles:
            _check_title(*title, None, 0)
        raise ReadError(titles[0][0] if titles else 1, "the input holds no numbers")
    if re.match(brackets.START, body[0][1]):
        rows, delimiter, readings = brackets.bracketed_rows(body, flat), None, []
        a = to_matrix(rows, flat)
    else:
        rows, delimiter = table.table_rows(body, titles[-1:], flat)
        a = to_matrix(table.with_points(rows, delimiter), flat)
        readings = [] if flat else table.other_readings(a, rows, titles[-1][1] if titles else "")
    width = len(a[0])
    if titles and (factor := _FACTOR.fullmatch(titles[-1][1])):
        number, _ = titles.pop()
        to_number(factor[1], number)
        a = [[_times_in_decimal(factor[1], x) for x in row] for row in a]
        rows.insert(0, Row(number, [factor[1]]))
    for title in titles:
        _check_title(*title, delimiter, width)
    notes += readings
    return a, rows


def _times_in_decimal(factor: str, x: complex) -> complex:
    """Multiply in decimal, so that 1.0e+03 * 1.2345 is 1234.5."""
    real, imag = (float(Decimal(factor) * Decimal(repr(part))) for part in (x.real, x.imag))
    return complex(real, imag) if isinstance(x, complex) else real


def _check_title(number: int, line: str, delimiter: str | None, width: int) -> None:
    """Raise if a line above the matrix may be a row of it with a mistake, rather than a title."""
    cells = table.split(number, line, delimiter) if delimiter else re.findall(r"[^\s,;]+", line)
    if delimiter and len(cells) == width and not cells[0] and all(cells[1:]):
        raise ReadError(number, "the first column has no heading; if it holds labels, remove it")
    numbers = [x for x in cells if _LIKE_A_NUMBER.match(x) and not WORD.search(x)]
    numbers += filter(NOT_FINITE.fullmatch, cells)
    prose = any(WORD.search(cell) for cell in set(cells) - set(numbers))
    fits = len(cells) == width and (delimiter or 2 * len(numbers) >= width)
    ends_in_a_row = len(cells) > width > 1 and all(map(NUMBER.fullmatch, cells[-width:]))
    if numbers and (fits or ends_in_a_row or not prose or 2 * len(numbers) > len(cells)):
        culprit = next((c for c in cells if not NUMBER.fullmatch(c.replace(",", "."))), line)
        hint = "; if this line is a title, start it with #" if prose else ""
        if ends_in_a_row:
            hint = "; if the words before the row are a label, end them with ':'"
        to_number(culprit, number, hint)
