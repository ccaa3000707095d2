"""Row labels and index columns, as pandas, R and people write them."""

import re
from itertools import product

from . import table
from .cells import NOT_FINITE, NUMBER, WORD, Lines, ReadError, blanked, quoted

# What a mistyped number looks like: l and O for digits, a leading digit, or a formula.
_TYPO = re.compile(
    r"[-+.,]*(?:\d.*|[\dOolI.,]*(?:[eE][-+]?\d+)?)|[#[({].*|N/?A|None|NULL|.*(?:\.\.\.|\d\.\d).*"
    r"|-?(?:(?:\w+\.)?(?:sqrt|sin|cos|tan|exp|log)\(.*|(?:pi|\u03c0)(?:[*/].*)?|\u221a.*)"
)
_SHORT = re.compile(r"[^\W\d]{0,2}_?\d*")  # A heading such as x, V1 or 0, which is no title.


def without_labels(lines: Lines, notes: list[str]) -> Lines:
    """Return the lines with a first column of labels blanked, and without its header."""
    delimiter, width, start = _labelled_layout(lines)
    for k in reversed(range(start)):
        if body := _indexed_rows(lines[k], lines[k + 1 :], delimiter, width):
            return lines[:k] + _without_first_cells(body, delimiter)
    above, body = lines[:start], lines[start:]
    first = [_split_line(line, delimiter)[0] for line in body if width]
    header = _split_line(above[-1], delimiter) if above else [""]
    omits_it = len(header) == width and _are_headings(header)
    is_short = all(map(_SHORT.fullmatch, header)) and (width, len(body)) != (1, 2)
    is_index = omits_it and (is_short or '"' in above[-1][1]) and _counts(first)
    # One row alone shows no column of labels, unless the line above it is a damaged row.
    is_damaged = len(header) == width + 1 and not all(map(_is_name, header[1:]))
    is_column = len(set(first)) == len(first) > (not is_damaged)
    if not (is_column and (is_index or all(map(_is_name, first)))):
        return lines
    if first[-1].strip("*:").lower() in ("total", "sum", "all", "mean"):
        notes.append(f"the row {quoted(first[-1])} was read as a row of the matrix")
    # Below a header, a name with only empty cells is a row. Otherwise it is a title.
    is_empty_row = len(header) == 1 and above[1:] and len(_split_line(above[-2], delimiter)) > width
    if len(header) > width or (is_empty_row and delimiter and delimiter in above[-1][1]):
        body.insert(0, above.pop())
    elif omits_it:
        above.pop()
    return above + _without_first_cells(body, delimiter)


def _indexed_rows(header: tuple[int, str], body: Lines, delimiter: str, width: int) -> Lines:
    """Return the rows below a header that has a blank corner or pandas' alignment, or else none."""
    corner, *headings = cells = _split_line(header, delimiter)
    if len(cells if corner else headings) < width or not _are_headings(cells[not corner :]):
        return []
    if corner:
        body = body[len(body[0][1].split()) == 1 :]  # pandas gives the index's name a line.
        return [] if delimiter or not all(_is_aligned(header[1], row) for _, row in body) else body
    if len(table.split(*body[0], delimiter)) == len(cells) > len(_split_line(body[0], delimiter)):
        raise ReadError(body[0][0], f"a cell is empty, under {quoted(headings[-1])}")
    index = [_split_line(row, delimiter)[0] for row in body]
    # Under numbers, or above fractions, a blank cell may be a lost entry or heading.
    lost_entry = _counts(headings) and not (_counts(index) or all(map(_is_name, index)))
    lost_heading = any(_is_number(x) and not x.lstrip("-").isdigit() for x in index)
    # One word above a 2×2 is as likely its title.
    is_title = len(cells) == len(body) == 2 and _is_number(index[0]) and WORD.search(cells[1])
    return [] if lost_entry or lost_heading or is_title else body


def _labelled_layout(lines: Lines) -> tuple[str, int, int]:
    """Return the delimiter, width and start of final rows of a cell and numbers, or else zeros."""
    # The last rows may be damaged.
    for delimiter, line in product((";", "\t", ",", ""), lines[:-4:-1]):
        label, *rest = _split_line(line, delimiter)
        # In "a 1,5" the comma marks decimals, and "Run 1" is a title unless it is the last line.
        is_doubtful = line is not lines[-1] or re.search(r"\s[-+]?\d+$", label) and delimiter == ","
        if label and len(rest) > bool(is_doubtful) and all(map(_is_number, rest)):
            for start, row in enumerate(lines):
                label, *cells = _split_line(row, delimiter)
                fits = len(cells) == len(rest) or (len(cells) > 1 and _is_name(label))
                if label and fits and all(map(_is_number, cells)):
                    return delimiter, len(rest), start
    return "", 0, 0


def _split_line(line: tuple[int, str], delimiter: str) -> list[str]:
    """Return a line's cells, less any stray delimiters at its end."""
    return table.split(line[0], line[1].rstrip(delimiter + " "), delimiter) or [""]


def _without_first_cells(lines: Lines, delimiter: str) -> Lines:
    cell = rf' *(?:"[^"]*" *|[^{delimiter}]*){delimiter}' if delimiter else r'\s*("[^"]*"|\S+)\s*'
    rest = []
    for number, line in lines:
        line = blanked(line, label.end()) if (label := re.match(cell, line)) else line
        if not line.strip(' \t,;"'):
            raise ReadError(number, "a cell is empty: this row has a label and no numbers")
        rest.append((number, line))
    return rest


def _is_aligned(header: str, row: str) -> bool:
    """Tell whether each heading ends where its column does, with nothing above the first."""
    above, below = ([word.end() for word in re.finditer(r"\S+", text)] for text in (header, row))
    return below[1:] == above and below[0] <= len(header) - len(header.lstrip())


def _counts(cells: list[str]) -> bool:
    return any(cells == [str(start + k) for k in range(len(cells))] for start in (0, 1))


def _are_headings(cells: list[str]) -> bool:
    """Tell whether the cells are words, or count from 0 or 1. "A =" is a name, and no header."""
    are_words = all(cell and not re.match(r"[-+.]?\d|.*[=:]$", cell) for cell in cells)
    return are_words or _counts(cells)


def _is_name(cell: str) -> bool:
    return not (_TYPO.fullmatch(cell) or NOT_FINITE.fullmatch(cell))


def _is_number(cell: str) -> bool:
    return bool(NUMBER.fullmatch(cell.replace(",", ".")))
