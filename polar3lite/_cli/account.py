"""The last step: compare the text with the cells that were read, and report all that was left out.

This does not depend on how the matrix was found, so a wrong guess there cannot lose data silently.
"""

import re
from collections import Counter, defaultdict
from itertools import repeat

from .cells import NUMBER, Lines, ReadError, Row, quoted

_TOKEN = re.compile(r'[^\s,;|"=]+')
_MISSING = re.compile(r"|[-?.]|<?n/?a>?|na[nt]|none|null|nil|missing|#.*", re.IGNORECASE)
_ONLY_BRACKETS = re.compile(r"\s*[][(){}]\W*")
_SEPARATORS = str.maketrans("", "", ' \t,;"[]')
_MAX_NOTES = 20


def account_for(lines: Lines, rows: list[Row]) -> list[str]:
    """Return a note for each line with a number, or a row's count of cells, that is in no row.

    The first line with that count of cells is the header. A row of missing values is refused.
    """
    used: dict[int, list[str]] = defaultdict(list)
    for row in rows:
        for number, cell in zip(row.lines or repeat(row.line), row.cells):
            used[number].append(cell)
    width = len(rows[-1].cells)
    last_row = _cells_of(next(line for number, line in lines if number == rows[-1].line))
    has_labels = sum(map(bool, last_row)) > width and not NUMBER.fullmatch(last_row[0])
    notes, below_header = [], False
    for number, line in lines:
        if numbers := _left_out(line, " ".join(used.get(number, ()))):
            notes.append(f"line {number}: the matrix leaves out {' '.join(numbers)}")
        if number in used or _ONLY_BRACKETS.fullmatch(line):
            below_header = True
            continue
        *label, rest = re.split("[:=]", line)
        cells = _cells_of(rest)
        fits = len(cells) in (width, len(last_row))
        # Above a header, a name with empty cells after it may be a spreadsheet's title.
        has_name = has_labels and len(cells) == len(last_row) and (below_header or any(cells[1:]))
        if any(cells) and (fits or cells[1:]) and all(map(_MISSING.fullmatch, cells[has_name:])):
            raise ReadError(number, f"the row {quoted(line.strip())} has only missing values")
        may_be_row = below_header or label or (has_labels and number + 1 in used and "" in cells)
        if fits and may_be_row and not numbers:
            notes.append(f"line {number}: the matrix leaves out the row {quoted(line.strip())}")
        below_header = below_header or (fits and all(cells[1:]))
    if len(notes) > _MAX_NOTES:
        notes[_MAX_NOTES - 1 : -1] = [f"the same holds for {len(notes) - _MAX_NOTES} more lines"]
    return notes


def _cells_of(line: str) -> list[str]:
    cells = re.split(r"[,;\t]", line) if re.search(r"[,;\t]", line) else line.split()
    return [cell.strip(' "[](){}') for cell in cells]


def _left_out(line: str, cells: str) -> list[str]:
    """Return the numbers that stand alone in the line, and are not among its cells."""
    if line.translate(_SEPARATORS) == cells.translate(_SEPARATORS):
        return []
    in_line, in_cells = (
        Counter(word.strip("[](){}:*'").rstrip(".") for word in _TOKEN.findall(text))
        for text in (line, cells)
    )
    return [word for word in (in_line - in_cells).elements() if NUMBER.fullmatch(word)]
