"""From text to a matrix: set comments and titles aside, and read the rest in its layout."""

from __future__ import annotations

import re
from collections.abc import Iterator
from decimal import Decimal

from . import brackets, labels, limit, market, table
from .cells import NOT_FINITE, NUMBER, UNSIGNED, ReadError, Rows, check_size, quoted, to_number

_PLAIN = str.maketrans(
    {
        **dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\uff0d", "-"),
        **dict.fromkeys("\u00a0\u2002\u2003\u2007\u2009\u202f\u3000", " "),
        **dict.fromkeys("\ufeff\u200b\u200e\u200f\x1a"),
        **dict.fromkeys("\u2026\u22ee\u22ef\u22f1", "..."),
    }
)
_THOUSANDS = re.compile(r"(?<![\d.,])\d{1,3}[\u00a0\u2009\u202f]\d{3}(?!\d)")
# A spreadsheet's #N/A, #DIV/0! or #### is no comment, and nor is the sign in "50 %".
_HASH = r"#(?!N/A|[A-Z/0]+[!?]|##+[,;\t])"
_COMMENT = re.compile(rf"^\s*(?:{_HASH}|%|!|//|```)|(?<=[\s,;\]])(?:{_HASH}|//|[%!] *[^\W\d])")
# Python's "(1+2j)" and MATLAB's "1 + 2i" are one cell each.
_IN_PARENTHESES = re.compile(rf"(?<!\w)\(([-+]?{UNSIGNED}[-+]{UNSIGNED}j)\)")
_SPACED_SIGN = re.compile(rf"(?<=[\d.]) +([-+]) +(?=(?:{UNSIGNED})?[ijIJ]\b)")
_C_COMMENT = re.compile(r"/\*(?:[^*]|\*(?!/)){0,2000}\*/")
# MATLAB prints a common factor above the numbers.
_FACTOR = re.compile(r"\s*(\d+\.?\d*[eE][-+]?\d{1,3})\s*\*\s*")
_RULE = re.compile(r"(?=.*-)(?=.*\|)[-|:+ \t]+")
_WORD = re.compile(r"[^\W\d_]{3}")
_LIKE_A_NUMBER = re.compile(r"(?!\d{4}-\d\d-\d\d|\d+[x\u00d7]\d+$)\W*(?:\d|[OolI][.,]\d)|\.\.\.$")


def parse(text: str, notes: list[str] | None = None) -> Rows:
    """Return the one matrix in the text, or raise ValueError with the line and the cause.

    Where another reading is as likely, `notes` gains a line that names it.
    """
    notes = [] if notes is None else notes
    lines = list(_lines(text))
    if (words := market.banner(text)) is not None:
        return market.read(words, lines)
    lines = labels.without_labels(_without_bars(lines, notes), notes)
    for k, (number, line) in enumerate(lines[:1000]):
        if factor := _FACTOR.fullmatch(line):
            _check_titles(lines[:k], None, 0)
            to_number(factor[1], number)
            return [[_times(factor[1], x) for x in row] for row in _read(lines[k + 1 :], notes)]
        if _starts_a_matrix(line):
            break
    return _read(lines, notes)


def parse_flat(text: str) -> Rows:
    """Do the same for numbers whose rows do not matter, so that a line may end anywhere."""
    try:
        return parse(text)
    except ValueError as error:
        lines = [line for _, line in _lines(text)]
        start = next((k for k, x in enumerate(lines) if _starts_a_matrix(x)), len(lines))
        try:
            return parse("\n".join([*lines[:start], " ".join(lines[start:])]))
        except ValueError:
            raise error from None


def _starts_a_matrix(line: str) -> bool:
    return brackets.starts_here(line) or table.starts_here(line)


def _read(numbered: table.Lines, notes: list[str]) -> Rows:
    titles: table.Lines = []
    lines = iter(numbered)
    for number, line in lines:
        if brackets.starts_here(line):
            a, delimiter = brackets.read([(number, line), *lines]), None
            break
        if table.starts_here(line):
            body = [(number, line), *lines]
            a, delimiter = table.read(body)
            notes.extend(table.block_doubts(body, len(a[0])))
            if titles and delimiter:
                table.check_headings(titles[-1], (number, line), delimiter)
            notes.extend(table.doubts(a))
            break
        titles.append((number, line))
        if len(titles) > 1000:
            raise ReadError(number, "there is still no row of numbers")
    else:
        _check_titles(titles, None, 0)
        raise ReadError(titles[0][0] if titles else 1, "the input holds no numbers")
    _check_titles(titles, delimiter, len(a[0]))
    return a


def _times(factor: str, x: complex) -> complex:
    """Multiply in decimal, so that 1.0e+03 * 1.2345 is 1234.5."""
    real, imag = (float(Decimal(factor) * Decimal(repr(part))) for part in (x.real, x.imag))
    return complex(real, imag) if isinstance(x, complex) else real


def _without_bars(lines: table.Lines, notes: list[str]) -> table.Lines:
    """Turn a Markdown table into one with tabs."""
    if not lines or "|" not in lines[-1][1]:
        return lines
    plain: table.Lines = []
    for number, line in lines:
        if _RULE.fullmatch(line):
            if plain and table.starts_here(plain[-1][1]) and not plain[-1][1].startswith("\t"):
                notes.append("the header was read as the first row, since it holds numbers")
            continue
        cells = line.strip().removeprefix("|").removesuffix("|").split("|")
        if "".join(cells).strip():
            plain.append((number, "\t".join(map(str.strip, cells))))
    return plain


def _lines(text: str) -> Iterator[tuple[int, str]]:
    """Yield the numbered lines that hold anything, in plain characters and less their comments."""
    count = 0
    if "*/" in text:
        text = _C_COMMENT.sub(lambda found: " " + "\n" * found[0].count("\n"), text)
    limit.check_count(text, entry_a_line=market.banner(text) is not None)
    for number, line in enumerate(text.splitlines(), 1):
        if comment := _COMMENT.search(line):
            line = line[: comment.start()]
        if not line.isascii() or "\x1a" in line:
            if (found := _THOUSANDS.search(line)) and not _WORD.search(line):
                raise ReadError(number, f"{quoted(found[0])} may be one number or two")
            line = line.translate(_PLAIN)
        if line.strip(' \t,;"'):
            count += 1
            check_size(number, count // 3)  # Indented JSON can spend three lines on an entry.
            if any(letter in line for letter in "ijIJ"):
                line = _SPACED_SIGN.sub(r"\1", _IN_PARENTHESES.sub(r"\1", line))
            yield number, line


def _check_titles(titles: table.Lines, delimiter: str | None, width: int) -> None:
    for number, line in titles:
        _check_title(number, line, delimiter, width)


def _check_title(number: int, line: str, delimiter: str | None, width: int) -> None:
    """Raise if a line above the matrix may be a row of it with a mistake, rather than a title."""
    cells = (
        table.split(number, line, delimiter) if delimiter else re.split(r"[\s,;]+", line.strip())
    )
    if delimiter and len(cells) == width and not cells[0] and all(cells[1:]):
        raise ReadError(number, "the first column has no heading; if it holds labels, remove it")
    numbers = [
        cell
        for cell in cells
        if NOT_FINITE.fullmatch(cell) or (_LIKE_A_NUMBER.match(cell) and not _WORD.search(cell))
    ]
    prose = any(_WORD.search(cell) for cell in set(cells) - set(numbers))
    fits = len(cells) == width and (delimiter or 2 * len(numbers) >= width)
    if numbers and (fits or not prose or 2 * len(numbers) > len(cells)):
        culprit = next((c for c in cells if not NUMBER.fullmatch(c.replace(",", "."))), line)
        try:
            to_number(culprit, number)
        except ReadError as error:
            hint = "; if this line is a title, start it with #" if prose else ""
            raise ValueError(f"{error}{hint}") from None
