"""The second step: pass over titles and labels, and read the rest in its layout."""

import re
from contextlib import suppress
from decimal import Decimal

from . import brackets, labels, table
from .cells import NUMBER, WORD, Cell, Lines, ReadError, Rows, blanked, to_matrix, to_number

_MAX_TITLES = 1000
# Text that ends in ":", "=" or "<<", and is followed by a bracket or numbers. "10:30" has no label.
_LABEL = re.compile(
    rf"(?=.{{0,300}}[^\W\d]).{{1,300}}?(?:=|<<|:\s|(?<!\d):)\s*(?={brackets.START}|[-+.\d][^:=]*$)"
)
# Numbers that stand alone and in a row, unlike those of a date, of m[3][3] or of Matrix<T, 3, 3>.
_ALONE = r"(?<![\w.:/-])[-+]?\.?\d[\d.]*(?:[eE][-+]?\d+)?(?![\w.:/-])"
_RUN = re.compile(rf"\w(?:\[[^]]*\]|<[^>]*>|\([^)]*\))|({_ALONE}(?:[\s,;]+{_ALONE})+)")
# MATLAB prints a common factor above the numbers.
_FACTOR = re.compile(r"\s*(\d+\.?\d*[eE][-+]?\d{1,3})\s*\*\s*")
_LIKE_A_NUMBER = re.compile(r"(?!\d{4}-\d\d-\d\d|\d+[x\u00d7]\d+$)\W*(?:\d|[OolI][.,]\d)|\.\.\.$")
_NO_VALUE = r"[\[({<]*(?:[-?.]|n/?a|[-+]?(?:na[nt](?:\(\w*\))?|inf)|none|null|nil|missing)[])}>]*"


def find_matrix(lines: Lines, flat: bool, notes: list[str]) -> tuple[Rows, list[Cell]]:
    """Return the matrix, and the cells that it was read from. If `flat`, its rows may be ragged."""
    rows = lines
    try:
        rows = labels.without_labels(lines, notes)
        return _below_titles(_without_name(lines) if rows is lines else rows, flat, notes)
    except ReadError:
        with suppress(ReadError):  # The name may begin a title, such as "Size in pixels: 640 480".
            return _below_titles(rows, flat, notes)
        if inner := brackets.embedded(lines):
            return _below_titles(inner, flat, notes)
        raise


def _without_name(lines: Lines) -> Lines:
    """Blank the text before the first row, as in "R = 1 2"."""
    for k in reversed(range(_first_row(lines))):
        if label := _LABEL.match(lines[k][1]):
            number, rest, below = lines[k][0], blanked(label.string, label.end()), lines[k + 1 :]
            is_single = NUMBER.fullmatch(rest.strip(" ,;"))
            if is_single and below and not NUMBER.fullmatch(below[0][1].strip(" ,;")):
                break  # It is a title, such as "Frame: 12".
            if any(_RUN.findall(label[0])) or is_single and re.search(r"[:=] *[-+.]?\d", label[0]):
                raise ReadError(number, "names stand between the numbers; put each row on a line")
            return [*lines[:k], (number, rest), *below]
    return lines


def _first_row(lines: Lines) -> int:
    """Return the index of the line that starts the matrix, or the count of lines if none does."""
    for k, (number, line) in enumerate(lines):
        if re.match(brackets.START, line) or table.is_numeric(line):
            return k
        if k == _MAX_TITLES:
            raise ReadError(number, "there is still no row of numbers")
    return len(lines)


def _below_titles(lines: Lines, flat: bool, notes: list[str]) -> tuple[Rows, list[Cell]]:
    k = _first_row(lines)
    titles, body = lines[:k], lines[k:]
    if not body:
        for title in titles:
            _check_title(*title, "", 0)
        raise ReadError(titles[0][0] if titles else 1, "the input holds no numbers")
    is_table = not re.match(brackets.START, body[0][1])
    if is_table:
        rows, delimiter = table.table_rows(body, titles[-1:], flat)
    else:
        rows, delimiter = brackets.bracketed_rows(body, flat), ""
    a, cells = to_matrix(rows, flat), [cell for row in rows for cell in row]
    if titles and (factor := _FACTOR.fullmatch(titles[-1][1])):
        cells.insert(0, Cell(factor[1], titles.pop()[0], *factor.span()))
        to_number(factor[1], cells[0].line)
        a = [[_times_in_decimal(factor[1], x) for x in row] for row in a]
    for title in titles:
        _check_title(*title, delimiter, len(a[0]))
    if is_table and not flat:
        notes += table.other_readings(a, rows, titles[-1][1] if titles else "")
    return a, cells


def _times_in_decimal(factor: str, x: complex) -> complex:
    """Multiply in decimal, so that 1.0e+03 * 1.2345 is 1234.5."""
    real, imag = (float(Decimal(factor) * Decimal(repr(part))) for part in (x.real, x.imag))
    return complex(real, imag) if isinstance(x, complex) else real


def _check_title(number: int, line: str, delimiter: str, width: int) -> None:
    """Raise if a line above the matrix may be a row of it with a mistake, rather than a title."""
    cells = table.split(number, line, delimiter) if delimiter else re.findall(r"[^\s,;]+", line)
    if delimiter and len(cells) == width > 2 and not cells[0] and all(cells[1:]):
        raise ReadError(number, "the first column has no heading; if it holds labels, remove it")
    values = re.findall(r'[^\s,;"]+', re.split("[:=]", line)[-1])
    if values[width > 1 :] and all(re.fullmatch(_NO_VALUE, x, re.IGNORECASE) for x in values):
        to_number(values[0], number)
    numbers = [x for x in cells if _LIKE_A_NUMBER.match(x) and not WORD.search(x)]
    prose = any(WORD.search(cell) for cell in set(cells) - set(numbers))
    fits = width in (0, len(cells)) and (delimiter or 2 * len(numbers) >= len(cells))
    run = max([len(re.findall(_ALONE, x)) for x in _RUN.findall(line)], default=0)
    if numbers and (fits or run >= width > 1 or not prose or 2 * len(numbers) > len(cells)):
        culprit = next((c for c in cells if not NUMBER.fullmatch(c.replace(",", "."))), line)
        hint = "; if this line is a title, start it with #" * prose
        if len(cells) > run >= width > 1 and NUMBER.fullmatch(cells[-1]) and ": " not in line:
            hint = "; if the words before the row are a label, end them with ':'"
        to_number(culprit.strip(), number, hint)
