"""From the lines of a table to cells: its delimiter, its quotation marks and its decimal mark."""

import csv
import re
from collections.abc import Iterable

from .cells import NUMBER, ReadError, quoted
from .lines import Line

_RULE = re.compile(r"[-|:+= \t]*")  # |---|:-:|
_SPACES_SPLIT = re.compile(r"[^\s,;]\s+[^\s,;]")
_DECIMAL_COMMA = re.compile(r"[-+]?\d+,\d+(?:[eEdD][-+]?\d+)?")
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")
_NAME = re.compile(
    r"""\s* ( (?![-+]?[\d.]+[\s,;])(?=.{0,200}?[^\W\d])  # It has a letter, and no number first.
    .{1,200}? (?: = | << | (?<!\d): | :(?!\d) ) )        # Pose 7: or R =, but not 10:30
    \s* (?=[-+.]?\.?\d)""",
    re.VERBOSE,
)


def as_rows(lines: list[Line], sample: list[str]) -> list[Line]:
    """Return one row on each line, for a Markdown table or for MATLAB's "1 2; 3 4"."""
    if _in_most(r"\|", sample):
        bars = [x for x in lines if not _RULE.fullmatch(x.text)]
        inner = [re.sub(r"^ *\||\| *$", "", x.text.replace("\t", " ").strip()) for x in bars]
        return [Line(x.number, text.replace("|", "\t")) for x, text in zip(bars, inner)]
    if len(sample) > 1 or ";" not in sample[0].strip("; \t"):
        return lines
    k = [line.text for line in lines].index(sample[0])
    number, text = lines[k]
    if '"' in text or (k and ";" in lines[k - 1].text):
        return lines
    if _are_decimal_commas(text.strip("; "), ";"):
        raise ReadError(number, "this may be rows, or one row with decimal commas; use [brackets]")
    parts = [part for part in text.split(";") if part.strip()]
    if not _in_most(r"\d[\s,]+[-+.\d]", parts):
        return lines  # Semicolons divide the cells of one row.
    return lines[:k] + [Line(number, part) for part in parts] + lines[k + 1 :]


def delimiter_of(sample: list[Line]) -> str:
    """Go by most lines, so that a mistake in one is blamed on that one. Spaces are ""."""
    texts = [line.text.rstrip("; ") for line in sample]
    if _in_most(";", texts) or all(re.fullmatch(r"\S+;+", line.text) for line in sample):
        return ";"
    # Tabs can mark an empty cell, unless spaces do the same job. "1 234" is not two cells.
    is_mixed = any(re.search(r"[\d.] +(?!\d{3}\b)[-+.\d]", x.partition("\t")[2]) for x in texts)
    is_mixed = is_mixed or any(re.match(r"\s*[-+.\d]+ +[-+.\d]+(?![^\s])", x) for x in texts)
    if _in_most(r"\S *\t", texts) and not (is_mixed or _in_most(r",\t", texts)):
        return "\t"
    if not _in_most(",", texts) or all(map(_is_split_by_spaces, texts)):
        return ""
    if all(_are_decimal_commas(text, ", ") for text in texts):
        cause = "commas may split cells or mark decimals; use decimal points"
        raise ReadError(sample[0].number, cause)
    return ","


def split(line: Line, delimiter: str) -> list[str]:
    """Return the cells of a line, less padding and quotation marks. A name such as "R:" is one."""
    text, name = line.text.rstrip(" " if delimiter == ";" else "; "), []
    if (":" in text or "=" in text or "<" in text) and (found := _NAME.match(text)):
        text, name = text[found.end() :], [found[1]]
    if '"' not in text:
        return name + [cell.strip() for cell in text.split(delimiter or None)]
    text = text if delimiter else " ".join(text.split())
    try:
        cells = next(csv.reader([text], delimiter=delimiter or " ", skipinitialspace=True))
    except csv.Error:
        raise ReadError(line.number, "a quotation mark is out of place") from None
    return name + [cell.strip() for cell in cells]


def with_point(cell: str) -> str:
    """Return a cell with a point for each decimal comma, if that makes it a number."""
    if "," not in cell:
        return cell
    pointed = re.sub(r",(?=[\deE])", ".", cell)
    return pointed if NUMBER.fullmatch(pointed) else cell


def check_decimal_mark(rows: Iterable[tuple[int, list[str]]], delimiter: str) -> None:
    """Refuse commas that may group thousands."""
    comma = point = None
    are_thousands = delimiter != ";"  # A spreadsheet with decimal commas writes semicolons.
    for number, cells in rows:
        for cell in cells:
            if "," in cell and with_point(cell) != cell:
                comma = comma or Line(number, cell)
                are_thousands = are_thousands and bool(_THOUSANDS.fullmatch(cell))
            elif not point and "." in cell:
                point = Line(number, cell)
    if comma and point:
        other = f"{quoted(point.text)} on line {point.number} has a point"
        raise ReadError(comma.number, f"{quoted(comma.text)} has a comma, but {other}")
    if comma and are_thousands:
        advice = "may mark decimals or thousands; use a point or none"
        raise ReadError(comma.number, f"the comma in {quoted(comma.text)} {advice}")


def _in_most(pattern: str, texts: list[str]) -> bool:
    return 2 * len([text for text in texts if re.search(pattern, text)]) >= len(texts)


def _is_split_by_spaces(text: str) -> bool:
    """Tell whether any comma is a decimal mark, as in "a 1,5 2", and unlike "row 1,5,2"."""
    _, *words = text.split()
    is_name = _NAME.match(text) and len(words) == 1
    are_numbers = all(NUMBER.fullmatch(with_point(word.strip('"'))) for word in words)
    return bool(_SPACES_SPLIT.search(text)) and are_numbers and not (is_name or ", " in text)


def _are_decimal_commas(text: str, separator: str) -> bool:
    cells = text.split(separator)
    return len(cells) > 1 and all(_DECIMAL_COMMA.fullmatch(cell.strip()) for cell in cells)
