"""From text to the matrix that was meant, as the options ask: whole, flat, or part of a pose."""

import re
from argparse import Namespace
from collections.abc import Sequence
from itertools import combinations
from math import isqrt
from typing import Any

from .._api import from_flat
from .._dense.algebra import dot, is_real, normalized
from ..affine import from_css
from ..affine._transform import ROUNDED
from . import market
from .account import account_for
from .cells import Cell, Rows
from .clean import check_count, clean_lines, numbered_lines, without_bars
from .find import find_matrix

# This matches up to a CSS transform list. NumPy's matrix([[…]]) and R's matrix(c(…)) are not CSS.
CSS = re.compile(
    r"\s*(?:/\*.*?\*/\s*)?(?:(?:-?[a-z_][\w.-]*(?:\s+|(?=[:=]))){1,9}[:=]\s*(?:/\*.*?\*/\s*)?)?"
    r"(?=(?:matrix|rotate|scale|skew|translate|perspective)(?:3d|[xyz])?\((?!\s*c?[\[({])"
    r"|(?:none|initial|unset)[^\d]{0,40}$)",
    re.IGNORECASE | re.DOTALL,
)
_FLAT_SHAPES = {9: "3x3", 12: "3x4", 16: "4x4"}
# A 3×4 looks like a pose if no cosine between two of its first three columns exceeds this.
_NEARLY_SQUARE = 0.2
_TRANSPOSED = "if the translation is the last row, add --order column"


def parse(text: str, notes: list[str], flat: bool = False) -> Rows:
    """Clean the text, find its one matrix, and account for the rest. Errors name a line."""
    words = market.banner(text)
    check_count(text, entry_a_line=bool(words))
    lines = clean_lines(text)
    if words:
        a = market.read_market(words, lines)  # It uses each line after the size whole, or refuses.
        cells = [Cell(line, number, 0, len(line)) for number, line in lines[1:] or lines]
    else:
        a, cells = find_matrix(without_bars(lines, notes), flat, notes)
    a = [[x for row in a for x in row]] if flat else a
    notes += account_for(text, cells, len(a), len(a[0]))
    is_complex = any(isinstance(x, complex) for row in a for x in row)
    return [list(map(complex, row)) for row in a] if is_complex else a


def _parse_css(text: str, start: int, notes: list[str]) -> Rows:
    a: Rows = [list(row) for row in from_css(text[start:])]
    kept = re.sub(rf"(?s)\A.{{{start}}}|/\*.*?\*/", lambda x: re.sub(r"\S", " ", x[0]), text)
    words = [(k, x) for k, line in numbered_lines(kept) for x in re.finditer(r"\S+", line)]
    notes += account_for(text, [Cell(x[0], k, *x.span()) for k, x in words], 4, 4)
    return a


def interpret(text: str, args: Namespace, notes: list[str]) -> dict[str, Any]:
    """Return `a`, a `note` if that is only part of the input, and a pose's `translation`."""
    shape, order, pose = args.shape, args.order, args.pose
    if css := CSS.match(text):
        if order:
            raise ValueError("a CSS transform has its own shape and order")
        a = _parse_css(text, css.end(), notes)
    elif order:
        (flat,) = parse(text, notes, flat=True)
        shape = shape or ((3, 4) if pose and len(flat) == 12 else None)
        if not shape and isqrt(len(flat)) ** 2 != len(flat):
            raise ValueError(f"{len(flat)} values make no square matrix: give --shape")
        a = [list(row) for row in from_flat(flat, order, shape)]
    else:
        a = parse(text, notes)
        notes += _flat_notes(len(a), len(a[0]))
    if not (pose or css):
        notes += _pose_notes(a)
        return {"a": a}
    part = [row[:3] for row in a[:3]]
    if not pose:
        return {"a": part, "note": "A is the 3x3 part of the CSS transform"}
    m, n = len(a), len(a[0])
    if (m, n) not in ((3, 4), (4, 4)) or not is_real(a):
        raise ValueError(f"--pose needs a real 3x4 or 4x4, not this {m}x{n}")
    if m == 4 and not _is_last_row(a[3]):
        raise ValueError(f"--pose needs the last row 0 0 0 1; {_TRANSPOSED}")
    if m == 3 and _is_last_row(a[2]):
        notes.append("read as a 3x4 pose, but its last row is 0 0 0 1; a 4x4 may have lost a row")
    translation = [row[3] for row in a[:3]]
    return {"a": part, "note": "A is the 3x3 part of the pose", "translation": translation}


def _flat_notes(m: int, n: int) -> list[str]:
    """Return a note if the one row or column, or each row, may be a flat matrix."""
    alone = min(m, n) == 1
    shape = _FLAT_SHAPES.get(m * n if alone else n)
    if not shape or m == n:
        return []
    remedy = f"add --shape {shape} and --order row or --order column"
    remedy += ", and --pose for a pose" * (shape != "3x3")
    case = f"for a {shape}," if alone else f"if each row is a {shape}, pass one row at a time and"
    return [f"read as {m}x{n}; {case} {remedy}"]


def _pose_notes(a: Rows) -> list[str]:
    """Return a note if A looks like a pose."""
    m, n = len(a), len(a[0])
    if (m, n) not in ((3, 4), (4, 4)) or not is_real(a):
        return []
    note = f"read as a {m}x{n} matrix; if it is a pose, add --pose to take its 3x3 part"
    if m == 3:
        pairs = combinations([normalized(column) for column in zip(*a)][:3], 2)
        return [note] * all(any(x) and any(y) and abs(dot(x, y)) < _NEARLY_SQUARE for x, y in pairs)
    if _is_last_row(a[3]):
        return [note]
    return [f"{note}, and {_TRANSPOSED}"] if _is_last_row([row[3] for row in a]) else []


def _is_last_row(row: Sequence[complex]) -> bool:
    return all(abs(x - y) <= ROUNDED for x, y in zip(row, (0, 0, 0, 1)))
