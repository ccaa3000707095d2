"""A matrix in brackets: JSON, C, the printouts of Python, NumPy and PyTorch, and MATLAB's."""

import re
from collections.abc import Iterator

from .cells import UNSIGNED, Cell, Lines, ReadError, Table, blanked, check_size, quoted, to_number

CALL = r"(?:\w+\.)?(?:[aA]rray|[mM]atrix|[tT]ensor|(?:float|u?int|complex)\d+)\("
# What opens a matrix, unlike a title such as "[mm]".
START = rf"\s*(?:{CALL}|\[[^\]]*$|[\[({{]\s*(?:$|[-+.\d\[\]({{]|[ij][ ,]|{CALL}))"
_KEYWORD = r",? *(?:dtype|shape|size|device|grad_fn|requires_grad)=(?:\([\d, ]*\)|[\w.:'\"<>]+)"
_TOKEN = rf"{CALL}|(?P<keyword>{_KEYWORD})|[\[\](){{}},;]|[^\s\[\](){{}},;]+"
# NumPy pads a complex number inside, as in "1. +2.j".
_PADDED = rf"[-+]?(?=\d*\.){UNSIGNED} +[-+]{UNSIGNED}j\b"
_CLOSERS = {"[": "]", "(": ")", "{": "}"}
_ROW = r"[\[({](?=\s*[-+.\d])[^][(){};]*[])}]"
_MATRIX = re.compile(rf"[\[({{]\s*(?:{_ROW}[\s,]*)+[])}}]|\[[-+.\d ][^][(){{}};]*;[^][(){{}}]*\]")
# A matrix that stands beside one of these is part of a formula, or of a longer list.
_JOINED_BEFORE = re.compile(r"(?:[-+*/@]\s*(?:[\w.]*\(\s*)*|\[\s*|(?:^|\n)[-+.\d, \t]+\n.*)\Z")
_JOINED_AFTER = re.compile(r"[ )]*[-+*/@^'.]|[\s,]*[\[({]?\s*[-+.\d]")
_WRAPPED = "this may end a row or wrap a flat list; put each row in brackets, or use --order"
_MIXED = "a row is split by both commas and spaces; use one, and decimal points"


def bracketed_rows(lines: Lines, flat: bool) -> Table:
    """Return the rows that these lines hold. If `flat`, a line may end anywhere."""
    rows: Table = []
    entries = list(_entries(lines))
    # In one pair of brackets, semicolons or line ends divide the rows, as in MATLAB.
    is_matlab = entries[0][2] == 1 and not any("[" in before for _, before, _ in entries[1:])
    for cell, before, depth in entries:
        if depth != entries[0][2]:
            to_number(cell.text, cell.line)
            raise ReadError(cell.line, f"{quoted(cell.text)} is not inside the brackets of one row")
        if "[" in before or (is_matlab and (";" in before or "\n" in before)):
            if "," in before and not ("[" in before or ";" in before or flat):
                raise ReadError(rows[-1][-1].line, _WRAPPED)
            rows.append([])
            has_commas = set()
        elif ";" in before:
            raise ReadError(cell.line, "a semicolon splits a row that has its own brackets")
        else:
            has_commas.add("," in before)
        if len(has_commas) > 1:
            for each in *rows[-1], cell:
                to_number(each.text, each.line)
            raise ReadError(cell.line, _MIXED)
        is_unit = cell.text.lstrip("+-") in ("i", "j")
        rows[-1].append(cell._replace(text=cell.text[:-1] + "1j") if is_unit else cell)
        check_size(cell.line, 0, min(len(rows), len(rows[-1])))
    return rows


def embedded(lines: Lines) -> Lines:
    """Return the one matrix inside other text, such as a call or a JSON object, or else nothing."""
    text = "\n".join(line for _, line in lines)
    if not (found := _MATRIX.search(text)):
        return []
    if second := _MATRIX.search(text, found.end()):
        number = lines[text.count("\n", 0, second.start())][0]
        raise ReadError(number, "there is text after the matrix: another matrix. Pass only one")
    before, after = text[: found.start()], text[found.end() :]
    is_balanced = sum(map(text.count, "[({")) == sum(map(text.count, "])}"))
    if not is_balanced or _JOINED_BEFORE.search(before[-200:]) or _JOINED_AFTER.match(after):
        return []
    inner = blanked(before + found[0], len(before))[before.rfind("\n") + 1 :].split("\n")
    return [(number, x) for (number, _), x in zip(lines[before.count("\n") :], inner)]


def _entries(lines: Lines) -> Iterator[tuple[Cell, str, int]]:
    """Yield each entry, what stands before it, with "[" for any opening bracket, and its depth."""
    stack: list[Cell] = []
    before, previous, count, deepest = "", "", 0, 0
    for cell in _tokens(lines):
        token, line = cell.text, cell.line
        depth = sum(opener.text in _CLOSERS for opener in stack)  # A call such as array( adds none.
        if token in ",;\n":
            if token == "," and previous[-1:] in ",;[({":
                to_number("", line)
            before += token * (token not in before)
        elif token in ")]}":
            if not stack or token != _CLOSERS[stack.pop().text[-1]]:
                raise ReadError(line, f"{token!r} matches no opening bracket")
            if previous[-1] in _CLOSERS:
                raise ReadError(line, "a row is empty" if stack else "the matrix is empty")
        elif count and not stack and (deepest > 1 or not (before and token[-1] in _CLOSERS)):
            raise ReadError(line, "there is text after the matrix")
        elif token[-1] in _CLOSERS:
            stack.append(cell)
            before += "[" * (token in _CLOSERS or not depth)
            if depth + (token in _CLOSERS) > 2 or len(stack) > 8:
                raise ReadError(line, "the brackets are nested too deeply for a matrix")
        else:
            yield cell, before, depth
            before, count, deepest = "", count + 1, max(deepest, depth)
            check_size(line, count)
        previous = previous if token == "\n" else token
    if stack:
        raise ReadError(stack[-1].line, f"{stack[-1].text!r} is never closed")


def _tokens(lines: Lines) -> Iterator[Cell]:
    text = "\n".join(line for _, line in lines)
    # NumPy pads only to align with a wider entry. Otherwise, "1. +2.j" without commas is two cells.
    is_padded = "," in text or (";" not in text and re.search(rf"[\d.][-+]{UNSIGNED}j", text))
    pattern, has_semicolons = re.compile(f"{_PADDED}|" * bool(is_padded) + _TOKEN), ";" in text
    for number, line in lines:
        # In MATLAB, "..." at the end of a line continues it.
        line = line.rstrip()
        continued = has_semicolons and line.endswith("...")
        for token in pattern.finditer(line[:-3] if continued else line):
            if not token["keyword"]:
                yield Cell(token[0], number, *token.span())
        if not continued:
            yield Cell("\n", number, 0, 0)
