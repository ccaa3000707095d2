"""A table: one row a line, split by spaces, tabs, commas or semicolons."""

from __future__ import annotations

import csv
import re
from collections import Counter

from .cells import NUMBER, ReadError, Row, Rows, check_size, quoted, to_matrix

Lines = list[tuple[int, str]]

_TOKEN = re.compile(r'[^\s,;"]+')
_GAP = re.compile(r"[^\s,;]\s+[^\s,;]")
_DECIMAL_COMMA = re.compile(r"[-+]?\d+,\d+(?:[eEdD][-+]?\d+)?")
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")


def starts_here(line: str) -> bool:
    """Tell whether a line holds numbers and nothing else."""
    tokens = zip(range(10000), _TOKEN.finditer(line))
    return all(NUMBER.fullmatch(token[0]) for _, token in tokens)


def read(lines: Lines) -> tuple[Rows, str | None]:
    """Return the matrix and its delimiter, which is None for spaces."""
    lines = _unfolded(lines)
    delimiter = _delimiter([line for _, line in lines[:1000]])
    if delimiter == "," and all(_is_list_of_decimal_commas(line, ", ") for _, line in lines):
        raise ReadError(lines[0][0], "commas may split cells or mark decimals; use decimal points")
    rows, entries = [], 0
    for number, line in lines:
        cells = split(number, line, delimiter)
        rows.append(Row(number, cells))
        filled = len(cells) - cells.count("")
        entries += filled
        check_size(number, entries, min(len(rows), filled))
    return to_matrix(_with_points(_trimmed(rows), delimiter)), delimiter


def split(number: int, line: str, delimiter: str | None) -> list[str]:
    """Return the cells of a line, less their padding and quotation marks."""
    if '"' in line:
        text = line if delimiter else " ".join(line.split())
        try:
            cells = next(csv.reader([text], delimiter=delimiter or " ", skipinitialspace=True))
        except csv.Error:
            raise ReadError(number, "a quotation mark is out of place") from None
    else:
        cells = line.split(delimiter)
    return list(map(str.strip, cells))


def check_headings(header: tuple[int, str], row: tuple[int, str], delimiter: str) -> None:
    """Raise if a column has a heading but no numbers, and so is more than a stray delimiter."""
    headings, cells = split(*header, delimiter), split(*row, delimiter)
    if len(headings) == len(cells) and all(headings) and not all(cells):
        raise ReadError(row[0], f"a cell is empty, under {quoted(headings[cells.index('')])}")


def doubts(a: Rows) -> list[str]:
    """Return a note if the table is square but for a first row or column that just counts."""
    m, n = len(a), len(a[0])
    if m == n + 1 > 2 and a[0] == list(range(n)):
        return [f"read as {m}x{n}; if the first row is a header, start it with # to get {n}x{n}"]
    if n == m + 1 > 3 and [row[0] for row in a] in (list(range(m)), list(range(1, m + 1))):
        return [f"read as {m}x{n}; if the first column is an index, remove it to get {m}x{m}"]
    return []


def block_doubts(lines: Lines, width: int) -> list[str]:
    """Return a note if blank lines or comments divide the rows into equal blocks."""
    # Within a block, a line's number and its place in the list go up together.
    heights = list(Counter(number - k for k, (number, _) in enumerate(lines)).values())
    if len(heights) < 2 or heights[0] < 2 or len(set(heights)) > 1:
        return []
    return [
        f"read as {len(lines)}x{width}; if the {len(heights)} blocks between blank lines are "
        f"separate {heights[0]}x{width} matrices, pass one at a time"
    ]


def _unfolded(lines: Lines) -> Lines:
    """Return a row to a line, where semicolons end rows as in MATLAB's "1 2; 3 4"."""
    if not any(";" in line.strip("; \t") for _, line in lines):
        return [(number, line.rstrip("; ")) for number, line in lines]
    number, line = lines[0]
    if len(lines) > 1 or not ("," in line or _GAP.search(line)):
        return lines
    if _is_list_of_decimal_commas(line.strip("; "), ";"):
        raise ReadError(
            number, "this may be rows, or one row with decimal commas; put rows in [brackets]"
        )
    return [(number, row) for row in line.split(";") if row.strip()]


def _is_list_of_decimal_commas(line: str, separator: str) -> bool:
    cells = line.split(separator)
    return len(cells) > 1 and all(_DECIMAL_COMMA.fullmatch(cell.strip()) for cell in cells)


def _delimiter(lines: list[str]) -> str | None:
    """Go by the most lines, so that a mistake in one is blamed on that one."""

    def most(pattern: str | re.Pattern[str]) -> bool:
        return 2 * sum(bool(re.search(pattern, line)) for line in lines) >= len(lines)

    if most(";"):
        return ";"
    if most(",") and not most(_GAP):
        return ","
    # Tabs can mark an empty cell, unless spaces do the same job. "1 234" is not two cells.
    mixed = any(re.search(r"\S +(?!\d{3}\b)\S", line) for line in lines)
    return "\t" if most(r"\S *\t") and not mixed else None


def _trimmed(rows: list[Row]) -> list[Row]:
    """Drop the columns at either side that are empty throughout."""
    used = [k for _, cells in rows for k, cell in enumerate(cells) if cell] or [0]
    start, end = min(used), max(used) + 1
    return [Row(line, cells[start:end]) for line, cells in rows]


def _with_points(rows: list[Row], delimiter: str | None) -> list[Row]:
    """Turn decimal commas to points, unless they may group thousands."""
    commas = [(line, cell) for line, cells in rows for cell in cells if "," in cell]
    decimals = [(line, cell) for line, cell in commas if NUMBER.fullmatch(_pointed(cell))]
    if not decimals:
        return rows
    line, cell = decimals[0]
    for other, cells in rows:
        if point := next((c for c in cells if "." in c and NUMBER.fullmatch(c)), None):
            raise ReadError(
                line, f"{quoted(cell)} has a comma, but {quoted(point)} on line {other} has a point"
            )
    # Semicolons are what a spreadsheet writes when its decimal mark is the comma.
    if delimiter != ";" and all(_THOUSANDS.fullmatch(cell) for _, cell in decimals):
        raise ReadError(
            line, f"the comma in {quoted(cell)} may mark decimals or thousands; use a point or none"
        )
    pointed = {cell: _pointed(cell) for _, cell in decimals}
    return [Row(line, [pointed.get(cell, cell) for cell in cells]) for line, cells in rows]


def _pointed(cell: str) -> str:
    # A comma at the end of a cell is a stray separator.
    return re.sub(r",(?=\d)", ".", cell)
