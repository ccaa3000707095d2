"""A table: titles, a header, rows that may each start with a label, and titles again."""

import re
from argparse import Namespace
from collections import Counter
from decimal import Decimal
from itertools import islice

from .._data import MAX_ENTRIES
from .cells import NUMBER, Found, ReadError, check_size, complaint, quoted, ragged, to_number
from .doubts import Table, are_years, counts, second_reading
from .lines import (  # fmt: skip
    DATE_OR_TIME,
    NO_VALUE,
    WORD,
    Line,
    can_be_data,
    filled_lines,
    is_like_a_number,
    nothing_found,
    words_of,
)
from .split import as_rows, check_decimal_mark, delimiter_of, split, with_point

_SAMPLE = 200  # So many lines at the end of a table decide its form.
_FACTOR = re.compile(r"\s*(\d+(?:\.\d*)?[eE][-+]?\d{1,3}) *\* *")  # MATLAB's 1.0e+03 *
_SHORT = re.compile(r"[^\W\d]{0,3}\d*")  # A heading such as x or V1, which is no title.
_MISTYPED = re.compile(r"[\dOolI.,]+|.*\d\.\d.*")  # l0 or x1.5


def read_table(text: str, args: Namespace) -> Found:
    """Read the rows that share one form. The options say what a header or an index is."""
    lines = list(islice(filled_lines(text), MAX_ENTRIES + 2000))
    check_size(lines[-1].number if lines else 1, len(lines) - 1999)
    factor = next((x for x in lines[:_SAMPLE] if _FACTOR.fullmatch(x.text)), None)
    if factor:
        lines.remove(factor)
    if not _sample(lines):
        raise nothing_found(lines)
    lines = _without_index_name(as_rows(lines, [x.text for x in _sample(lines)]))
    form = _Form(_sample(lines), flat=bool(args.order))
    first, last = form.extent(lines)
    above, body = lines[:first], lines[first : last + 1]
    if factor and factor.number > body[0].number:
        raise ReadError(factor.number, "a common factor must stand above the rows")

    header = form.header_in(above, body[0])
    if len(body) > 1 and (args.header and not header or form.is_header_of_numbers(body, args)):
        header = body.pop(0)
    has_index = form.has_index(header, body) if args.index is None else args.index
    skipped = 1 if has_index else 0
    width = form.width - skipped
    check_size(body[-1].number, len(body) * width, 0 if form.flat else min(len(body), width))
    name, rows = form.rows(header, body, skipped, args.index is None)
    a = [[to_number(with_point(cell), x.number) for cell in row] for x, row in zip(body, rows)]
    check_decimal_mark(zip([x.number for x in body], rows), form.delimiter)
    if factor:
        a = [[_times(factor.text.strip(" \t*"), x) for x in row] for row in a]
    if not form.flat:
        headings = form.cells(header) if header else None
        label = form.cells(body[-1])[0] if has_index else None
        title = form.cells(above[-1]) if above else []
        numbers = [x.number for x in body]
        table = Table(a, rows, numbers, form.delimiter, title, headings, label, name)
        if doubt := second_reading(table, args):
            raise doubt
    others = [x for x in above + lines[last + 1 :] if not x.text.rstrip().endswith("=")]
    return Found(a, body[0].number, body[-1].number, bool(has_index or header or others))


class _Form:
    """What most rows have in common: a delimiter, a count of cells, and perhaps a label."""

    def __init__(self, sample: list[Line], flat: bool) -> None:
        self.flat, self.delimiter = flat, delimiter_of(sample)
        rows = [split(line, self.delimiter) for line in sample]
        # At either side, a column that is always empty is only stray delimiters.
        self.margin = min(next((k for k, x in enumerate(row) if x), 0) for row in rows)
        rows = [self.cells(line) for line in sample]
        if len(rows) == 1 and _is_name(rows[0][0]):
            rows[0].pop(0)
        self.is_labelled = _usual([_is_label(row[0]) for row in rows if row] or [False]) == 1
        # A first line may be a header that lacks a corner, or have a name before its row.
        is_odd = len(rows) > 1 and (len(rows[0]) < len(rows[1]) or _is_name("".join(rows[0][:1])))
        self.width = _usual([len(row) for row in (rows[1:] if is_odd else rows[::-1])])

    def cells(self, line: Line) -> list[str]:
        cells = split(line, self.delimiter)
        if not any(cells[: self.margin]):
            del cells[: self.margin]
        while cells and not cells[-1]:
            cells.pop()
        return cells

    def extent(self, lines: list[Line]) -> tuple[int, int]:
        """Return the indices of the first and of the last line that can be data."""
        indices = range(len(lines))
        first = next((k for k in indices if self.can_be_row(lines, k)), None)
        if first is None:
            raise nothing_found(lines)
        return first, next(k for k in reversed(indices) if self.can_be_row(lines, k))

    def can_be_row(self, lines: list[Line], k: int) -> bool:
        cells = self.cells(lines[k]) or [""]
        label, *values = cells
        are_numbers = all(map(is_like_a_number, values))
        if _is_name(label) and not self.is_labelled and len(lines) > 1 and not self.flat:
            # "Frame: 12" is a title, and so is "Size: 3 3" above a square.
            is_square = len(_sample(lines[k + 1 :])) == self.width
            if len(values) != self.width and (len(values) == 1 or is_square):
                return False
        if self.is_labelled and values and (are_numbers or all(map(NO_VALUE.fullmatch, values))):
            return not self._is_above_a_header(lines, k)
        if self.is_labelled and not values and k and lines[k].text.endswith(self.delimiter or "\n"):
            return len(self.cells(lines[k - 1])) == self.width  # A label with only empty cells.
        if self.delimiter and len(split(lines[k], self.delimiter)) - self.margin == self.width:
            return any(is_like_a_number(x) or NO_VALUE.fullmatch(x) for x in cells)
        return can_be_data(lines[k].text, self.width)

    def _is_above_a_header(self, lines: list[Line], k: int) -> bool:
        below = self.cells(lines[k + 1]) if k + 1 < len(lines) else []
        is_short = len(self.cells(lines[k])) < self.width
        return is_short and len(below) >= self.width - 1 and not any(map(is_like_a_number, below))

    def header_in(self, above: list[Line], row: Line) -> "Line | None":
        """Return the last line above the rows, if it heads their columns and is no mere title."""
        headings = self.cells(above[-1]) if above else []
        if not headings or len(headings) < self.width - 1 or _is_name(headings[-1]):
            return None
        is_short = all(map(_SHORT.fullmatch, headings)) and len(headings) > 1
        if is_short or _is_aligned(above[-1].text, row.text) or '"' in above[-1].text:
            return above[-1]
        return above[-1] if self.delimiter and len(headings) >= self.width else None

    def is_header_of_numbers(self, body: list[Line], args: Namespace) -> bool:
        """Tell whether the first row has numbers above all columns except one of labels."""
        headings = self.cells(body[0])
        is_named = _is_label(headings[0]) and not (self.is_labelled or _is_name(headings[0]))
        has_corner = len(headings) == self.width and (is_named or not headings[0])
        lacks_it = len(headings) == self.width - 1 and not self.delimiter
        if args.header is False or self.width == 1 or not (has_corner or lacks_it):
            return False
        headings = headings[1 - self.width :]
        index = [self.cells(line)[0] for line in body[1:_SAMPLE]]
        is_aligned = not self.delimiter and _is_aligned(body[0].text, body[1].text)
        if all(map(_is_label, index)):
            return all(map(is_like_a_number, headings))
        is_usual = counts(headings) or are_years(headings)
        if is_named:
            return is_usual and headings[0] != "1" and counts(index)
        return is_usual and (counts(index) or (is_aligned and headings[0] != "1"))

    def has_index(self, header: "Line | None", body: list[Line]) -> bool:
        index = [self.cells(line)[0] for line in body[:_SAMPLE]]
        if self.is_labelled:
            return bool(header) or len(body) > 1
        headings = self.cells(header) if header else []
        if header and len(headings) == self.width - 1:
            return counts(index) or _is_aligned(header.text, body[0].text)
        if not header or headings[0] or len(headings) != self.width:
            return False
        if not all(x.lstrip("-").isdigit() for x in index):
            cause = "the first column has no heading; add --index or --no-index"
            raise ReadError(header.number, cause)
        return True

    def rows(
        self, header: "Line | None", body: list[Line], skipped: int, checks_labels: bool
    ) -> tuple[str, list[list[str]]]:
        """Return any name before the first row, and the cells of the rows without their labels."""
        rows: list[list[str]] = []
        name, labels = "", set()
        for line in body:
            cells = self.cells(line)
            if not (rows or skipped) and _is_name(cells[0]):
                name = cells.pop(0)
            if skipped and checks_labels and self.is_labelled:
                if not _is_label(cells[0]) or cells[0] in labels:
                    cause = f"{quoted(cells[0])} is unlike a label of one row"
                    raise ReadError(line.number, f"{cause}; if it is one, add --index")
                labels.add(cells[0])
            rows.append(cells[skipped:])
            if len(cells) != self.width and not self.flat or not rows[-1]:
                self._refuse_length(body, rows, skipped)
            if len(rows) == 1 or line is body[-1]:
                self._check_end(line, cells, skipped)
        headings = split(header, self.delimiter) if header and self.delimiter else []
        for heading, cell in zip(headings, split(body[0], self.delimiter)):
            if heading and not cell:
                raise ReadError(body[0].number, f"a cell is empty, under {quoted(heading)}")
        return name, rows

    def _refuse_length(self, body: list[Line], rows: list[list[str]], skipped: int) -> None:
        """Name the first cell that is no number, or else the length of the last of these rows."""
        self._check_end(body[0], rows[0], 0)
        for line, cells in zip(body, rows):
            for cell in cells:
                to_number(with_point(cell), line.number)
        if len(split(line, self.delimiter)) - self.margin >= self.width > len(cells) + skipped:
            raise ReadError(line.number, "a cell is empty")
        raise ragged(line.number, len(cells), self.width - skipped)

    def _check_end(self, line: Line, cells: list[str], skipped: int) -> None:
        """Refuse a first or last row that starts with a word or a blank, and give advice."""
        if skipped or not cells:
            return
        if not cells[0]:
            raise ReadError(line.number, "a cell is empty; if this line is a header, add --header")
        if _is_label(cells[0]) and WORD.search(cells[0]):
            advice = "if this line is a title, start it with #; if that is a name, end it with ':'"
            raise ReadError(line.number, f"{complaint(cells[0])}; {advice}")


def _sample(lines: list[Line]) -> list[Line]:
    """Return those of the last lines that are mostly numbers, or else those that have one."""
    sample: list[Line] = []
    others: list[Line] = []
    for line in lines[-_SAMPLE:]:
        words = words_of(line.text.replace("|", " ").rpartition("=")[2])
        count = len([word for word in words if NUMBER.fullmatch(word)])
        # Above the rows, a line such as "Run 1" is more likely a title.
        if 2 * count > len(words) or (sample and 2 * count == len(words) > 0):
            sample.append(line)
        elif count:
            others.append(line)
    return sample or others


def _without_index_name(lines: list[Line]) -> list[Line]:
    """pandas prints the name of an index on a line of its own, below the header."""
    for header, name, row in zip(lines[:_SAMPLE], lines[1:_SAMPLE], lines[2:_SAMPLE]):
        if _is_label(name.text.strip()) and _is_aligned(header.text, row.text):
            return lines if len(name.text.split()) > 1 else [x for x in lines if x is not name]
    return lines


def _usual(values: list[int]) -> int:
    """Return the most common value. In a tie, the last one wins."""
    return Counter(reversed(values)).most_common(1)[0][0]


def _is_name(cell: str) -> bool:
    return cell.endswith((":", "=", "<<"))


def _is_label(cell: str) -> bool:
    if DATE_OR_TIME.match(cell) or _is_name(cell):
        return True
    is_value = is_like_a_number(cell) or NO_VALUE.fullmatch(cell) or _MISTYPED.fullmatch(cell[:99])
    return bool(cell) and not is_value


def _is_aligned(header: str, row: str) -> bool:
    """Tell whether each heading ends where its column does, with nothing above the first."""
    above, below = ([word.end() for word in re.finditer(r"\S+", text)] for text in (header, row))
    return below[1:] == above and below[0] <= len(header) - len(header.lstrip())


def _times(factor: str, x: complex) -> complex:
    """Multiply in decimal, so that 1.0e+03 * 1.2345 is 1234.5."""
    real, imag = (float(Decimal(factor) * Decimal(repr(part))) for part in (x.real, x.imag))
    return complex(real, imag) if isinstance(x, complex) else real
