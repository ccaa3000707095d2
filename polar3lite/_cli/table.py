"""A table: one row a line, split by spaces, tabs, commas or semicolons."""

import csv
import re
from collections import Counter

from .cells import NUMBER, Cell, Lines, ReadError, Rows, Table, check_size, quoted

_TOKEN = re.compile(r'[^\s,;"]+')
_GAP = r"[^\s,;]\s+[^\s,;]"
_DECIMAL_COMMA = re.compile(r"[-+]?\d+,\d+(?:[eEdD][-+]?\d+)?")
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")


def is_numeric(line: str) -> bool:
    """Tell whether a line holds numbers and nothing else."""
    tokens = zip(range(10000), _TOKEN.finditer(line))
    return all(NUMBER.fullmatch(token[0]) for _, token in tokens)


def table_rows(lines: Lines, header: Lines, flat: bool) -> tuple[Table, str]:
    """Return the rows and their delimiter, which is "" for spaces."""
    given = dict(lines)
    lines = _unfolded([(number, line.rstrip(", ")) for number, line in lines] if flat else lines)
    delimiter = _delimiter([line for _, line in lines[:1000]])
    if delimiter == "," and all(_is_list_of_decimal_commas(line, ", ") for _, line in lines):
        raise ReadError(lines[0][0], "commas may split cells or mark decimals; use decimal points")
    rows: Table = []
    entries = end = 0
    for number, line in lines:
        cells = split(number, line, delimiter)
        filled = len(cells) - cells.count("")
        entries += filled
        check_size(number, entries, min(len(rows) + 1, filled))
        end = end if rows and rows[-1][0].line == number else 0  # A line may hold several rows.
        rows.append([])
        for text in cells:
            start = given[number].find(text, end)
            rows[-1].append(Cell(text, number, start, end := start + len(text)))
    headings, first = split(*header[0], delimiter) if header else [], split(*lines[0], delimiter)
    if len(headings) == len(first) and all(headings) and not all(first):
        raise ReadError(lines[0][0], f"a cell is empty, under {quoted(headings[first.index('')])}")
    # At either side, an empty column with no heading is only stray delimiters.
    used = [k for row in rows for k, cell in enumerate(row) if cell.text] or [0]
    start, end = min(used), max(used) + 1
    return _with_points([row[start:end] or row for row in rows], delimiter), delimiter


def split(number: int, line: str, delimiter: str) -> list[str]:
    """Return the cells of a line, less their padding and quotation marks."""
    if '"' in line:
        text = line if delimiter else " ".join(line.split())
        try:
            cells = next(csv.reader([text], delimiter=delimiter or " ", skipinitialspace=True))
        except csv.Error:
            raise ReadError(number, "a quotation mark is out of place") from None
    else:
        cells = line.split(delimiter or None)
    return list(map(str.strip, cells))


def other_readings(a: Rows, rows: Table, title: str) -> list[str]:
    """Return a note if the table may be several matrices, or have a header or an index."""
    m, n = len(a), len(a[0])
    notes = []
    # Within a block, a row's line number and its index go up together.
    heights = list(Counter(row[0].line - k for k, row in enumerate(rows)).values())
    if len(heights) > 1 and heights[0] > 1 and len(set(heights)) == 1:
        blocks = f"{len(heights)} blocks of rows are separate {heights[0]}x{n} matrices"
        notes.append(f"if the {blocks}, pass one at a time")
    if m != n and min(m, n) > 1 and a[0] == list(range(n)):
        notes.append(f"if the first row is a header, start it with # to get {m - 1}x{n}")
    counts = m > 1 and [row[0] for row in a] in (list(range(m)), list(range(1, m + 1)))
    if counts and (n == m + 1 > 3 or len(_TOKEN.findall(title)) == n - 1 > 0):
        notes.append(f"if the first column is an index, remove it to get {m}x{n - 1}")
    return [f"read as {m}x{n}; {note}" for note in notes]


def _unfolded(lines: Lines) -> Lines:
    """Return a row to a line, where semicolons end rows as in MATLAB's "1 2; 3 4"."""
    if not any(";" in line.strip("; \t") for _, line in lines):
        return [(number, line.rstrip("; ")) for number, line in lines]
    number, line = lines[0]
    if len(lines) > 1 or not ("," in line or re.search(_GAP, line)):
        return lines
    if _is_list_of_decimal_commas(line.strip("; "), ";"):
        raise ReadError(number, "this may be rows, or one row with decimal commas; use [brackets]")
    return [(number, row) for row in line.split(";") if row.strip()]


def _is_list_of_decimal_commas(line: str, separator: str) -> bool:
    cells = line.split(separator)
    return len(cells) > 1 and all(_DECIMAL_COMMA.fullmatch(cell.strip()) for cell in cells)


def _delimiter(lines: list[str]) -> str:
    """Go by the most lines, so that a mistake in one is blamed on that one."""

    def most(pattern: str) -> bool:
        return 2 * sum(bool(re.search(pattern, line)) for line in lines) >= len(lines)

    if most(";"):
        return ";"
    if most(",") and not most(_GAP):
        return ","
    # Tabs can mark an empty cell, unless spaces do the same job. "1 234" is not two cells.
    mixed = any(re.search(r"\S +(?!\d{3}\b)\S", line) for line in lines)
    return "\t" if most(r"\S *\t") and not mixed else ""


def _with_points(rows: Table, delimiter: str) -> Table:
    """Turn decimal commas to points, unless they may group thousands."""
    # A comma at the end of a cell is a stray separator.
    pointed = {x: re.sub(r",(?=\d)", ".", x.text) for row in rows for x in row if "," in x.text}
    pointed = {cell: text for cell, text in pointed.items() if NUMBER.fullmatch(text)}
    if not pointed:
        return rows
    text, line, _, _ = next(iter(pointed))
    for other in (x for row in rows for x in row if "." in x.text and NUMBER.fullmatch(x.text)):
        point = f"{quoted(other.text)} on line {other.line} has a point"
        raise ReadError(line, f"{quoted(text)} has a comma, but {point}")
    # Semicolons are what a spreadsheet writes when its decimal mark is the comma.
    if delimiter != ";" and all(_THOUSANDS.fullmatch(cell.text) for cell in pointed):
        advice = "may mark decimals or thousands; use a point or none"
        raise ReadError(line, f"the comma in {quoted(text)} {advice}")
    return [[x._replace(text=pointed[x]) if x in pointed else x for x in row] for row in rows]
