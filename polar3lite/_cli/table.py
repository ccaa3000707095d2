"""A table: one row a line, split by spaces, tabs, commas or semicolons."""

from __future__ import annotations

import csv
import re
from collections import Counter

from .cells import NUMBER, Lines, ReadError, Row, Rows, check_size, quoted

_TOKEN = re.compile(r'[^\s,;"]+')
_GAP = re.compile(r"[^\s,;]\s+[^\s,;]")
_DECIMAL_COMMA = re.compile(r"[-+]?\d+,\d+(?:[eEdD][-+]?\d+)?")
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")


def is_numeric(line: str) -> bool:
    """Tell whether a line holds numbers and nothing else."""
    tokens = zip(range(10000), _TOKEN.finditer(line))
    return all(NUMBER.fullmatch(token[0]) for _, token in tokens)


def table_rows(lines: Lines, header: Lines, flat: bool) -> tuple[list[Row], str | None]:
    """Return the rows and their delimiter, which is None for spaces."""
    lines = _unfolded([(number, line.rstrip(", ")) for number, line in lines] if flat else lines)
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
    # An empty column is only stray delimiters, unless it has a heading.
    headings, first = split(*header[0], delimiter) if header else [], rows[0].cells
    if len(headings) == len(first) and all(headings) and not all(first):
        raise ReadError(rows[0].line, f"a cell is empty, under {quoted(headings[first.index('')])}")
    return _trimmed(rows), delimiter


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


def other_readings(a: Rows, rows: list[Row], title: str) -> list[str]:
    """Return a note if the table may be several matrices, or have a header or an index."""
    m, n = len(a), len(a[0])
    notes = []
    # Between blank lines, a row's line number and its index go up together.
    heights = list(Counter(row.line - k for k, row in enumerate(rows)).values())
    if len(heights) > 1 and heights[0] > 1 and len(set(heights)) == 1:
        notes.append(
            f"if the {len(heights)} blocks between blank lines are separate {heights[0]}x{n} "
            "matrices, pass one at a time"
        )
    if m == n + 1 > 2 and a[0] == list(range(n)):
        notes.append(f"if the first row is a header, start it with # to get {n}x{n}")
    counts = m > 1 and [row[0] for row in a] in (list(range(m)), list(range(1, m + 1)))
    if counts and (n == m + 1 > 3 or len(_TOKEN.findall(title)) == n - 1 > 0):
        notes.append(f"if the first column is an index, remove it to get {m}x{n - 1}")
    return [f"read as {m}x{n}; {note}" for note in notes]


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
    used = [k for _, cells, _ in rows for k, cell in enumerate(cells) if cell] or [0]
    start, end = min(used), max(used) + 1
    return [Row(line, cells[start:end]) for line, cells, _ in rows]


def with_points(rows: list[Row], delimiter: str | None) -> list[Row]:
    """Turn decimal commas to points, unless they may group thousands."""
    commas = [(line, cell) for line, cells, _ in rows for cell in cells if "," in cell]
    # A comma at the end of a cell is a stray separator.
    pointed = {cell: re.sub(r",(?=\d)", ".", cell) for _, cell in commas}
    pointed = {cell: new for cell, new in pointed.items() if NUMBER.fullmatch(new)}
    decimals = [(line, cell) for line, cell in commas if cell in pointed]
    if not decimals:
        return rows
    line, cell = decimals[0]
    for other, cells, _ in rows:
        if point := next((c for c in cells if "." in c and NUMBER.fullmatch(c)), None):
            raise ReadError(
                line, f"{quoted(cell)} has a comma, but {quoted(point)} on line {other} has a point"
            )
    # Semicolons are what a spreadsheet writes when its decimal mark is the comma.
    if delimiter != ";" and all(_THOUSANDS.fullmatch(cell) for _, cell in decimals):
        raise ReadError(
            line, f"the comma in {quoted(cell)} may mark decimals or thousands; use a point or none"
        )
    return [Row(line, [pointed.get(cell, cell) for cell in cells]) for line, cells, _ in rows]
