"""From text to the matrix that was meant: choose the format, and then apply the options."""

import re
from argparse import Namespace
from collections.abc import Sequence
from itertools import combinations
from math import isqrt
from typing import Any

from .. import affine, from_flat
from .._dense.algebra import dot, is_real, normalized
from ..affine._transform import ROUNDED
from . import market
from .brackets import OPENING, read_brackets, read_object
from .cells import Found, ReadError, Rows
from .lines import cleaned, filled_lines, line_at, with_plain_ends
from .table import read_table

_CSS_CALL = r"(?:matrix|rotate|scale|skew|translate|perspective)(?:3d|[xyz])?\("
CSS = re.compile(
    rf"""\s* (?:/\*(?:[^*]|\*(?!/)){{0,999}}\*/\s*)?                 # /* a comment */
    (?: [-a-z_][-\w.\ ]{{0,80}} [:=] \s* )?                          # transform:
    (?= {_CSS_CALL} (?!\s*c?[\[({{])                                 # rotate(, but not matrix([[
      | (?:none|initial|unset) \W{{0,9}} (?:important\W{{0,9}})? \Z )""",
    re.VERBOSE | re.IGNORECASE,
)
_CSS_IN_TEXT = re.compile(rf"""(?:["'`]|transform: *){_CSS_CALL} *[-+.\d]""", re.IGNORECASE)
_FLAT_SHAPES = {9: "3x3", 12: "3x4", 16: "4x4"}
# Three columns look like a rotation if no cosine between two of them exceeds this.
_NEARLY_SQUARE = 0.2
_TRANSPOSED = "if the translation is the last row, add --order column"


def interpret(text: str, args: Namespace, notes: list[str]) -> dict[str, Any]:
    """Return `a`, a `note` if that is only part of the input, and a pose's `translation`."""
    text = with_plain_ends(text)
    if css := CSS.match(text):
        if args.order or args.shape:
            raise ValueError("a CSS transform has its own shape and order")
        a: Rows = [list(row) for row in affine.from_css(text[css.end() :])]
        if not args.pose:
            return {
                "a": [row[:3] for row in a[:3]],
                "note": "A is the 3x3 part of the CSS transform",
            }
        return _pose(a)
    found = _read(text, args)
    a = _shaped(found.a, args)
    if any(isinstance(x, complex) for row in a for x in row):
        a = [list(map(complex, row)) for row in a]
    if not (args.order or args.shape or market.banner(text)):
        _refuse_flat(a, found.first)
    if args.pose is None and (remedy := _pose_remedy(a)):
        raise ReadError(found.first, f"this {len(a)}x4 may be a pose; {remedy}")
    if found.has_other_text:
        lines = f"lines {found.first} to {found.last}"
        if found.first == found.last:
            lines = f"line {found.first}"
        notes.append(f"read {len(a)}x{len(a[0])} from {lines}, and left out the other text")
    return _pose(a) if args.pose else {"a": a}


def _read(text: str, args: Namespace) -> Found:
    """Choose the format once, and read it."""
    if "(" in text and (css := _CSS_IN_TEXT.search(text)):
        cause = "this is a CSS transform inside other text; pass only its list of functions"
        raise ReadError(line_at(text, css.start()), cause)
    plain, has_comments = cleaned(text)
    if words := market.banner(text):
        found = market.read_market(words, list(filled_lines(plain)))
    elif start := re.match(r"""\s*\{\s*(["'])""", text):
        found = read_object(text.replace(start[1], '"'), bool(args.order))
    elif any(bracket in plain for bracket in "[({") and (opening := OPENING.search(plain)):
        found = read_brackets(plain, opening, bool(args.order))
    else:
        found = read_table(plain, args)
        return found._replace(has_other_text=found.has_other_text or has_comments)
    if args.header or args.index:
        raise ValueError("--header and --index apply only to a table")
    return found._replace(has_other_text=found.has_other_text or has_comments)


def _shaped(a: Rows, args: Namespace) -> Rows:
    if not args.order:
        if args.shape and args.shape != (len(a), len(a[0])):
            raise ValueError("--shape needs --order row or --order column, which is never guessed")
        return a
    flat, shape = [x for row in a for x in row], args.shape
    if not shape and args.pose and len(flat) == 12:
        shape = 3, 4
    if not shape and isqrt(len(flat)) ** 2 != len(flat):
        raise ValueError(f"{len(flat)} values make no square matrix: give --shape")
    return [list(row) for row in from_flat(flat, args.order, shape)]


def _refuse_flat(a: Rows, line: int) -> None:
    """Refuse one row or column that may be a flat matrix, or rows that are each a rotation."""
    m, n = len(a), len(a[0])
    remedy = f"or add --shape {m}x{n} to read this {m}x{n}"
    if min(m, n) == 1 and (shape := _FLAT_SHAPES.get(m * n)):
        cause = f"for a {shape}, add --shape {shape} and --order row or --order column"
        raise ReadError(line, f"these {m * n} numbers may be a flat matrix; {cause}; {remedy}")
    for size, stride in (9, 3), (12, 4), (12, 3), (16, 4):
        if n in (size, size + 1) and is_real(a):  # Each row may start with a time.
            starts = range(n - size, n - size + 3 * stride, stride)
            if all(_is_like_a_rotation([row[k : k + 3] for k in starts]) for row in a[:20]):
                cause = "each row may be a rotation or a pose; pass one row with --order"
                raise ReadError(line, f"{cause}, {remedy}")


def _pose_remedy(a: Rows) -> str:
    """Say what settles a matrix that may be a pose with a translation, or else return ""."""
    if (len(a), len(a[0])) not in ((3, 4), (4, 4)) or not is_real(a):
        return ""
    remedy = "add --pose to take its 3x3 part, or --no-pose to keep all of it"
    columns = [list(column) for column in zip(*a)]
    is_rigid = _is_like_a_rotation([row[:3] for row in a[:3]])
    if len(a) == 3:
        return remedy if is_rigid and any(columns[3]) else ""
    for rows, advice in (a, remedy), (columns, f"{remedy}; {_TRANSPOSED}"):
        is_triangle = not any(rows[i][j] for i in range(3) for j in range(i))  # A Jordan block is.
        has_translation = max(abs(row[3]) for row in rows[:3]) > ROUNDED
        if _is_last_row(rows[3]) and has_translation and (is_rigid or not is_triangle):
            return advice
    return ""


def _pose(a: Rows) -> dict[str, Any]:
    m, n = len(a), len(a[0])
    if (m, n) not in ((3, 4), (4, 4)) or not is_real(a):
        raise ValueError(f"--pose needs a real 3x4 or 4x4, not this {m}x{n}")
    if m == 4 and not _is_last_row(a[3]):
        raise ValueError(f"--pose needs the last row 0 0 0 1; {_TRANSPOSED}")
    if m == 3 and _is_last_row(a[2]):
        raise ValueError("--pose found a 3x4 whose last row is 0 0 0 1; a 4x4 may have lost a row")
    part, translation = [row[:3] for row in a[:3]], [row[3] for row in a[:3]]
    return {"a": part, "note": "A is the 3x3 part of the pose", "translation": translation}


def _is_like_a_rotation(rows: Any) -> bool:
    """Tell whether the columns, or the rows, are nearly at right angles. They may be scaled."""
    for vectors in zip(*rows), rows:
        pairs = combinations(map(normalized, vectors), 2)
        if all(any(x) and any(y) and abs(dot(x, y)) < _NEARLY_SQUARE for x, y in pairs):
            return True
    return False


def _is_last_row(row: Sequence[complex]) -> bool:
    return all(abs(x - y) <= ROUNDED for x, y in zip(row, (0, 0, 0, 1)))
