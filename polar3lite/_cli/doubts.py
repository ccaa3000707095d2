"""Whether a table has a second reading, and the option that settles it."""

import re
from argparse import Namespace
from collections import Counter
from typing import NamedTuple

from .cells import ReadError, Rows, quoted

_TOTAL = re.compile(r"\W*(?:(?:grand |sub)?totals?|sum|all|mean|average)\W*", re.IGNORECASE)
_INDEX = re.compile(r"id|idx|index|row|no\.?|nr|#|unnamed: 0|frame|step|year", re.IGNORECASE)
_WHOLE = re.compile(r"[-+]?\d{1,18}")


class Table(NamedTuple):
    """A table as it was read. `cells` holds the text of each entry of `a`."""

    a: Rows
    cells: list[list[str]]
    lines: list[int]
    delimiter: str
    title: list[str]  # The cells of the line above the table.
    headings: "list[str] | None"
    last_label: "str | None"
    name: str  # What stands before the first row, such as "R:".


def second_reading(table: Table, args: Namespace) -> "ReadError | None":
    """Return the error that names another reading, unless an option has settled it."""
    m, n = len(table.a), len(table.a[0])
    top, bottom = table.lines[0], table.lines[-1]
    if args.shape:
        return None
    if args.header is None:
        if not table.headings and _may_be_labels(table.cells, table):
            return ReadError(top, "this row may be a header; add --header or --no-header")
        if table.name.endswith(":") and m > 1 and n in (1, m - 1):
            cause = f"the numbers after {quoted(table.name)} may not be a row of the matrix"
            return ReadError(top, f"{cause}; add --header to leave them out, or --no-header")
        if table.headings and _TOTAL.fullmatch(table.headings[-1]):
            return ReadError(top, "the last column may be a total; remove it, or add --header")
    if args.index is None:
        if table.last_label is None and _may_be_an_index(table):
            return ReadError(top, "the first column may be an index; add --index or --no-index")
        if table.last_label and _TOTAL.fullmatch(table.last_label):
            cause = f"the row {quoted(table.last_label)} may be a total"
            return ReadError(bottom, f"{cause}; remove it, or add --index to keep it")
    remedy = f"add --shape {m}x{n} to read this {m}x{n}"
    if table.delimiter == "," and _may_be_one_column(table.cells):
        return ReadError(top, f"the commas may mark decimals or thousands; if not, {remedy}")
    # Within a block, a row's line and its index go up together.
    heights = list(Counter(line - k for k, line in enumerate(table.lines)).values())
    if m > n and len(heights) > 1 and max(heights) > 1 and top < bottom:
        is_one_complete = n in heights or (n == 4 and 3 in heights)
        if is_one_complete or len(set(heights)) == 1:
            cause = f"the {len(heights)} blocks of rows may be separate matrices"
            return ReadError(table.lines[heights[0]], f"{cause}; pass one, or {remedy}")
    return None


def _may_be_an_index(table: Table) -> bool:
    columns = [list(column) for column in zip(*table.cells)]
    if len(columns) < 2:
        return False
    is_named = table.headings and _INDEX.fullmatch(table.headings[0])
    if is_named and all(map(_WHOLE.fullmatch, columns[0])):
        return True
    has_no_heading = len(table.title) == len(columns) - 1 and len(columns) != len(columns[0])
    return _may_be_labels(columns, table) or (has_no_heading and counts(columns[0]))


def _may_be_labels(rows: list[list[str]], table: Table) -> bool:
    """Tell whether the first of these rows, or columns, may only number the others.

    People often type a row that counts, so that needs a second sign.
    """
    first, *others = rows
    if not (others and all(map(_WHOLE.fullmatch, first))):
        return False
    values = list(map(int, first))
    are_whole = [bool(_WHOLE.fullmatch(cell)) for row in others[:200] for cell in row[:200]]
    if len(first) > 1 and are_years(first) and not are_years(others[0]):
        return True
    if not counts(first):
        return len(first) > 2 and values == sorted(set(values)) and not any(are_whole)
    is_a_file = bool(table.delimiter)
    if not any(are_whole) and (len(first) > 1 or values == [0]):
        return True
    if not all(are_whole) and (len(first) > 2 or (len(first) == 2 and len(rows) > 2)):
        return True
    if values[0] != 0 or len(first) == 1:
        return False
    counts_on = others[0][0] == str(len(first))
    return len(others) == len(first) or (is_a_file and len(rows) != len(first) and not counts_on)


def _may_be_one_column(rows: list[list[str]]) -> bool:
    """Tell whether each line may be one number, such as 0,5488 or 1,05."""
    if not all(len(row) == 2 and _WHOLE.fullmatch(row[0]) and row[1][:1].isdigit() for row in rows):
        return False
    fractions = [row[1] for row in rows]
    if any(re.match(r"0\d", x) for x in fractions):
        return True
    return "." not in "".join(fractions) and 2 * len([x for x in fractions if x[2:]]) > len(rows)


def counts(cells: list[str]) -> bool:
    """Tell whether the cells count up from 0 or from 1."""
    return any(cells == [str(start + k) for k in range(len(cells))] for start in (0, 1))


def are_years(cells: list[str]) -> bool:
    return len(set(cells)) == len(cells) and all(re.fullmatch(r"(19|20)\d\d", x) for x in cells)
