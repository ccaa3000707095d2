"""A matrix in brackets: JSON, C, the printouts of Python, NumPy and PyTorch, and MATLAB's."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from .cells import UNSIGNED, Lines, ReadError, Row, check_size, quoted, to_number

_MAX_DEPTH = 8
_WRAPPED = "this may end a row or wrap a flat list; put each row in brackets, or use --order"
_CLOSERS = {"[": "]", "(": ")", "{": "}"}

_CALL = r"(?:\w+\.)?(?:[aA]rray|[mM]atrix|[tT]ensor|(?:float|u?int|complex)\d+)\("
# What opens a matrix, unlike a title such as "[mm]".
START = rf"\s*(?:{_CALL}|\[[^\]]*$|[\[({{]\s*(?:$|[-+.\d\[\]({{]|[ij][ ,]|{_CALL}))"
_KEYWORDS = "dtype=", "shape=", "size=", "device=", "grad_fn=", "requires_grad="
_KEYWORD = rf"(?:{'|'.join(_KEYWORDS)})(?:\([\d, ]*\)|[\w.:'\"<>]+)"
# NumPy pads a complex number inside, as in "1. +2.j".
_PADDED = rf"[-+]?(?=\d*\.){UNSIGNED} +[-+]{UNSIGNED}j\b"
_TOKEN = re.compile(rf"{_CALL}|{_KEYWORD}|{_PADDED}|[\[\](){{}},;]|[^\s\[\](){{}},;]+")


@dataclass
class _Group:
    """What a pair of brackets holds: items, and the separators that stood before each."""

    line: int
    opener: str
    items: list[_Group | str] = field(default_factory=list)
    before: list[str] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)


def bracketed_rows(lines: Lines, flat: bool) -> list[Row]:
    """Return the rows that these lines hold. If `flat`, a line may end anywhere."""
    whole = _tree(lines)
    first, *others = whole.items
    if isinstance(first, _Group) and not others:
        whole = first
    elif not all(whole.before[1:]):
        raise ReadError(whole.lines[whole.before.index("", 1)], "there is text after the matrix")
    elif isinstance(first, _Group) and any(isinstance(row, _Group) for row in first.items):
        raise ReadError(whole.lines[1], "there is text after the matrix")
    if not whole.items:
        raise ReadError(whole.line, "the matrix is empty")
    if all(isinstance(item, str) for item in whole.items):
        return list(_matlab_rows(whole, flat))
    return list(map(_nested_row, whole.items, whole.lines))


def _tokens(lines: Lines) -> Iterator[tuple[int, str]]:
    # In MATLAB, which uses semicolons, "..." at the end of a line continues it.
    matlab = any(";" in line for _, line in lines)
    for number, line in lines:
        line = line.rstrip()
        continued = matlab and line.endswith("...")
        for token in _TOKEN.finditer(line[:-3] if continued else line):
            yield number, token[0]
        if not continued:
            yield number, "\n"


def _tree(lines: Lines) -> _Group:
    stack = [_Group(lines[0][0], "")]
    separators, entries = "", 0
    for line, token in _tokens(lines):
        group = stack[-1]
        if token in ",;\n":
            if token == "," and (separators.strip() or not group.items):
                to_number("", line)
            separators = token if token in separators else separators + token
        elif token in ")]}":
            if token != _CLOSERS.get(group.opener[-1:]):
                raise ReadError(line, f"{token!r} matches no opening bracket")
            stack.pop()
            if len(group.opener) > 1 and len(group.items) == 1:  # As in array(...).
                stack[-1].items[-1] = group.items[0]
            separators = ""
        elif token.startswith(_KEYWORDS):
            separators = ""
        else:
            item: _Group | str = token
            if token[-1] in _CLOSERS:
                item = _Group(line, token)
                stack.append(item)
                if len(stack) > _MAX_DEPTH:
                    raise ReadError(line, "the brackets are nested too deeply for a matrix")
            else:
                entries += 1
            group.items.append(item)
            group.before.append(separators)
            group.lines.append(line)
            separators = ""
            rows = len(stack[-2].items) if len(stack) > 2 and item is token else 0
            check_size(line, max(entries, len(group.items)), min(rows, len(group.items)))
    if len(stack) > 1:
        raise ReadError(stack[-1].line, f"{stack[-1].opener!r} is never closed")
    return stack[0]


def _matlab_rows(group: _Group, flat: bool) -> Iterator[Row]:
    """Yield the rows of MATLAB's form, which semicolons or line ends divide."""
    starts = [k for k, s in enumerate(group.before) if k == 0 or ";" in s or "\n" in s]
    for start, end in zip(starts, [*starts[1:], len(group.items)]):
        if "," in group.before[start] and ";" not in group.before[start] and not flat:
            raise ReadError(group.lines[start - 1], _WRAPPED)
        yield _row(group, start, end)


def _nested_row(item: _Group | str, line: int) -> Row:
    if isinstance(item, str):
        to_number(item, line)
        raise ReadError(line, f"{quoted(item)} is outside the brackets of any row")
    if ";" in "".join(item.before[1:]):
        raise ReadError(line, "a semicolon splits a row that has its own brackets")
    return _row(item, 0, len(item.items))


def _row(group: _Group, start: int, end: int) -> Row:
    cells = []
    for item, line in zip(group.items[start:end], group.lines[start:end]):
        if not isinstance(item, str):
            raise ReadError(line, "the brackets are nested too deeply for a matrix")
        cells.append(item[:-1] + "1j" if item.lstrip("+-") in ("i", "j") else item)
    line = group.lines[start] if cells else group.line
    if len({"," in s for s in group.before[start + 1 : end]}) > 1:
        for cell in cells:
            to_number(cell, line)
        raise ReadError(
            line, "a row is split by both commas and spaces; use one, and decimal points"
        )
    return Row(line, cells, group.lines[start:end])
