"""Row labels and index columns, as pandas, R and people write them."""

from __future__ import annotations

import re
from itertools import product

from . import table
from .cells import NOT_FINITE, NUMBER, Lines, ReadError, filled, quoted

# What a mistyped number looks like: l and O for digits, a leading digit, or a spreadsheet's error.
_TYPO = re.compile(
    r"[-+.,]*(?:\d.*|[\dOolI.,]*(?:[eE][-+]?\d+)?)|[#[({].*|N/?A|None|NULL|.*(?:\.\.\.|\d\.\d).*"
)
# A heading that is no word of a title, such as x, V1 or 0.
_SHORT = re.compile(r"[^\W\d]{0,2}_?\d*")
_FIRST_WORD = r'\s*(?:"[^"]*"|\S+)\s*'


def without_certain_index(lines: Lines) -> Lines:
    """Remove an index under a blank corner or in pandas' alignment, and the header's digits."""
    rows = filled(lines)
    delimiter, width, start = _labelled_layout(rows)
    for k in reversed(range(start)):
        (number, line), body = rows[k], rows[k + 1 :]
        header = _split_line(rows[k], delimiter)
        corner = not header[0]
        headings = header[corner:]
        if len(headings) < width or not _are_headings(headings):
            continue
        if corner:
            index = [_split_line(row, delimiter)[0] for row in body]
            # Under numbers, or above fractions, a blank cell may be a lost entry or heading.
            lost_entry = headings[0] == "0" and not (_counts(index) or all(map(_is_name, index)))
            if lost_entry or any(_is_number(x) and not x.lstrip("-").isdigit() for x in index):
                continue
            ((_, line),) = _without_first_cells([(number, line)], delimiter)
        else:
            body = body[len(body[0][1].split()) == 1 :]  # pandas gives the index's name a line.
            if delimiter or not body or not all(_is_aligned(line, row) for _, row in body):
                continue
        changed = {number: re.sub(r"\d", "x", line), **dict(_without_first_cells(body, delimiter))}
        return [(number, changed.get(number, line)) for number, line in lines]
    return lines


def without_row_labels(lines: Lines, notes: list[str]) -> Lines:
    """Remove a first column of distinct names, or one that counts under a header that omits it."""
    delimiter, width, start = _labelled_layout(lines)
    above, body = lines[:start], lines[start:]
    first = [_split_line(line, delimiter)[0] for line in body if width]
    header = _split_line(above[-1], delimiter) if above else [""]
    omits_it = len(header) == width and _are_headings(header)
    is_no_title = omits_it and ('"' in above[-1][1] or all(map(_SHORT.fullmatch, header)))
    are_labels = all(map(_is_name, first)) or (is_no_title and _counts(first))
    # One row alone shows no column of labels, unless the line above it is a damaged row.
    is_damaged = len(header) == width + 1 and not all(map(_is_name, header[1:]))
    if not (are_labels and len(set(first)) == len(first) > (not is_damaged)):
        return lines
    if first[-1].strip("*:").lower() in ("total", "sum", "all", "mean"):
        notes.append(f"the row {quoted(first[-1])} was read as a row of the matrix")
    if omits_it:
        above.pop()
    elif len(header) > width:
        body.insert(0, above.pop())
    return above + _without_first_cells(body, delimiter)


def _labelled_layout(lines: Lines) -> tuple[str | None, int, int]:
    """Return the delimiter, width and start of final rows of a cell and numbers, or else zeros."""
    # The last rows may be damaged.
    for delimiter, line in product((";", "\t", ",", None), lines[:-4:-1]):
        label, *rest = _split_line(line, delimiter)
        # In "a 1,5" the comma marks decimals, and "Run 1" is a title unless it is the last line.
        is_doubtful = line is not lines[-1] or re.search(r"\s[-+]?\d+$", label) and delimiter == ","
        if label and len(rest) > bool(is_doubtful) and all(map(_is_number, rest)):
            for start, row in enumerate(lines):
                label, *cells = _split_line(row, delimiter)
                fits = len(cells) == len(rest) or (len(cells) > 1 and _is_name(label))
                if label and fits and all(map(_is_number, cells)):
                    return delimiter, len(rest), start
    return None, 0, 0


def _split_line(line: tuple[int, str], delimiter: str | None) -> list[str]:
    """Return a line's cells, less any stray delimiters at its end."""
    return table.split(line[0], line[1].rstrip((delimiter or "") + " "), delimiter) or [""]


def _without_first_cells(lines: Lines, delimiter: str | None) -> Lines:
    cell = rf'^ *(?:"[^"]*" *|[^{delimiter}]*){delimiter}' if delimiter else _FIRST_WORD
    rest = [(number, re.sub(cell, "", line, count=1)) for number, line in lines]
    for number, line in rest:
        if not line.strip(' \t,;"'):
            raise ReadError(number, "a cell is empty: this row has a label and no numbers")
    return rest


def _is_aligned(header: str, row: str) -> bool:
    """Tell whether each heading ends where its column does, with nothing above the first."""
    above, below = ([word.end() for word in re.finditer(r"\S+", text)] for text in (header, row))
    return below[1:] == above and below[0] <= len(header) - len(header.lstrip())


def _counts(cells: list[str]) -> bool:
    return any(cells == [str(start + k) for k in range(len(cells))] for start in (0, 1))


def _are_headings(cells: list[str]) -> bool:
    """Tell whether the cells are words, or 0, 1, 2 and so on."""
    are_words = all(cell and not re.match(r"[-+.]?\d", cell) for cell in cells)
    return are_words or (cells[0] == "0" and _counts(cells))


def _is_name(cell: str) -> bool:
    return not (_TYPO.fullmatch(cell) or NOT_FINITE.fullmatch(cell))


def _is_number(cell: str) -> bool:
    return bool(NUMBER.fullmatch(cell.replace(",", ".")))
