"""Titles, a name, and one matrix in brackets: JSON, C, Python, NumPy, PyTorch or MATLAB."""

import json
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from .cells import UNSIGNED, Found, ReadError, Rows, check_size, quoted, ragged, to_number
from .lines import check_titles, filled_lines, line_at

OPENING = re.compile(
    r"""[\[({] \s* (?:[\w.]{1,40}\()? [\[({] (?!\w*[\])}]\ *[=\[])  # [[ or [array([
    | [\[({] [ \t]*$                                                # { at the end of a line
    | (?<![\w\]]) \[ \s* [-+.\dij][^\s,;\]]* [\s,;]+ [-+.\dij]       # [1 2
    | (?:^|[:=]) [ \t]* (?:[\w.]{1,40}\()?                          # R = (1, 2) or array([1])
      (?! \(\d+,\ ?\d+\)\ *\n\s*[^\s(] | .{1,9}[x\u00d7]\ ?\d )     # But no size, such as (3, 3)
      [\[({] [ \t]* (?: \] | \w+\.\w+\(
                      | [-+]?\.?\d[^\s,;\])}]* (?: \ *[,;\]}] | \ +[-+.\d] | \ *$ ) )
    | \w\( (?: \ *[-+.\d]+f?\ *, ){3}                               # mat2(1, 0, 0,
    """,
    re.VERBOSE | re.MULTILINE,
)
_NAME = re.compile(
    r"""(?: .* (?: (?<![-+*/@^])= | :(?!:) (?<!::) | << | <- ) )?  # const float m[2][3] =
    (?: [\w ]* (?: \ | (?=\{) ) )? \s*                             # Mat3 m{ or The matrix is
    """,
    re.VERBOSE,
)
_CONSTRUCTOR = re.compile(
    r"""(?:\w+\.)* (?: (?:as)?array | (?:Float\d+)?Array | [mM]atrix | DataFrame  # np.array(
                     | tensor | (?:Float|Double)?Tensor | constant                # torch.tensor(
                     | (?:float|u?int|complex)\d+                                 # np.float64(
    ) \(""",
    re.VERBOSE,
)
# NumPy pads a complex number inside.
_PADDED = rf"[-+]?(?=\d*\.){UNSIGNED}\ +[-+]{UNSIGNED}j\b"
_TOKEN = r"""
    (?P<skip> (?:,\s{0,99})? (?:dtype|shape|size|device|grad_fn|requires_grad) =  # , dtype=float32
              (?: \([\d,\ ]*\) | [\w.:'"<>]+ ) )
    | [\[\](){},;\n]
    | [^\s\[\](){},;]+ \(?                                                    # 1.5 or array(
"""
_CLOSERS = {"[": "]", "(": ")", "{": "}"}
_WRAPPED = "this may end a row or wrap a flat list; put each row in brackets, or use --order"
_MIXED = "a row is split by both commas and spaces; use one, and decimal points"
_BY_COLUMNS = "GLM and GLSL list a matrix by columns; pass only the numbers, with --order column"

Token = tuple[str, int]  # Its text and its line.


def read_brackets(text: str, opening: re.Match[str], flat: bool) -> Found:
    """Read the matrix that begins on the line of `opening`. If `flat`, a line may end anywhere."""
    start = text.rfind("\n", 0, opening.start()) + 1
    first = line_at(text, start)
    bracket = opening.start() + min(opening[0].index(x) for x in "[({" if x in opening[0])
    head = text[start : bracket + 1][-300:]
    if re.search(r"\bd?mat[234]|glm::", head) and not flat:
        raise ReadError(first, _BY_COLUMNS)
    name = _NAME.match(head)
    assert name  # It may be empty.
    if re.search(r"(?i)\b(?:inv|inverse|transposed?)\b[^:=]*$", name[0]):
        raise ReadError(first, f"{quoted(name[0].strip())} is not evaluated; pass its result")
    start = bracket + 1 - len(head) + name.end()
    tokens = _tokens(text, start, first)
    a, last = _rows(tokens, flat)

    before = list(islice(filled_lines(text[: text.rfind("\n", 0, start) + 1]), 1000))
    rest = "".join(text.split("\n", last)[last:])
    after = list(islice(filled_lines(rest, last + 1), 1000))
    if second := OPENING.search(rest):
        cause = "there is text after the matrix: another matrix. Pass only one"
        raise ReadError(last + line_at(rest, second.start()), cause)
    check_titles(before + after, len(a[0]))
    return Found(a, first, last, bool(before or after))


def _tokens(text: str, start: int, line: int) -> Iterator[Token]:
    is_matlab = ";" in text.rstrip("; \n")
    pattern = _TOKEN if is_matlab else f"{_PADDED} | {_TOKEN}"
    is_continued = False  # In MATLAB, "..." at the end of a line continues it.
    for found in re.compile(pattern, re.VERBOSE).finditer(text + "\n", start):
        token = found[0]
        if token == "..." and is_matlab and not text[found.end() :][:80].split("\n")[0].strip():
            is_continued = True
        elif token == "\n" and is_continued:
            is_continued = False
        elif not found["skip"]:
            yield token.replace(" ", ""), line
        line += token.count("\n")


def _rows(tokens: Iterator[Token], flat: bool) -> tuple[Rows, int]:
    """Return the rows, and the line on which the last bracket closes."""
    rows: Rows = []
    lines: list[int] = []
    has_commas: set[bool] = set()
    row_depth = 0
    for count, ((cell, line), gap, depth) in enumerate(_entries(tokens), 1):
        if not cell:
            break
        x = to_number(cell[:-1] + "1j" if cell.lstrip("+-") in ("i", "j") else cell, line)
        row_depth = row_depth or depth
        if depth != row_depth or not depth:
            raise ReadError(line, f"{quoted(cell)} is not inside the brackets of one row")
        # In one pair of brackets, semicolons or line ends divide the rows, as in MATLAB.
        if "[" in gap or (depth == 1 and (";" in gap or "\n" in gap)):
            if gap >= {",", "\n"} and not (gap & {"[", ";"} or flat):
                raise ReadError(lines[-1], _WRAPPED)
            rows.append([])
            lines.append(line)
            has_commas = set()
        elif ";" in gap:
            raise ReadError(line, "a semicolon splits a row that has its own brackets")
        else:
            has_commas.add("," in gap)
            if len(has_commas) > 1:
                raise ReadError(line, _MIXED)
        rows[-1].append(x)
        check_size(line, count, 0 if flat else min(len(rows), len(rows[-1])))
    for row, number in zip(rows, lines):
        if len(row) != len(rows[0]) and not flat:
            raise ragged(number, len(row), len(rows[0]))
    return rows, line


def _entries(tokens: Iterator[Token]) -> Iterator[tuple[Token, set[str], int]]:
    """Yield each entry, the marks before it, and its depth. The last is empty, and ends the matrix.

    Any opening bracket is the mark "[". A constructor's parenthesis adds nothing to the depth.
    """
    stack: list[Token] = []
    gap: set[str] = set()
    previous, depth, deepest, last = "", 0, 0, 0
    for token, line in tokens:
        if token in ",;\n":
            if token == "," and previous[-1:] in ",;[({":
                raise ReadError(line, "a cell is empty")
            gap.add(token)
        elif last and not stack and not (token in _CLOSERS and gap and deepest == 1):
            if line > last:
                break
            raise ReadError(line, f"there is text after the matrix: {quoted(token)}")
        elif token in ")]}":
            opener = stack.pop()[0] if stack else ""
            if token != _CLOSERS.get(opener[-1:]):
                raise ReadError(line, f"{token!r} matches no opening bracket")
            if previous[-1] in _CLOSERS:
                raise ReadError(line, "a row is empty" if stack else "the matrix is empty")
            if opener in _CLOSERS:
                depth -= 1
            last = line
        elif token[-1] in _CLOSERS:
            if token in _CLOSERS:
                depth += 1
                gap.add("[")
            elif not _CONSTRUCTOR.fullmatch(token):
                raise ReadError(line, f"{quoted(token + '...)')} is not evaluated; pass its result")
            stack.append((token, line))
            if depth > 2 or len(stack) > 8:
                raise ReadError(line, "the brackets are nested too deeply for a matrix")
        elif not stack:
            raise ReadError(line, f"{quoted(token)} stands before the matrix; pass only the result")
        else:
            yield (token, line), gap, depth
            gap, deepest = set(), max(deepest, depth)
        if token != "\n":
            previous = token
    if stack:
        raise ReadError(stack[-1][1], f"{stack[-1][0]!r} is never closed")
    yield ("", last), gap, 0


def read_object(text: str, flat: bool) -> Found:
    """Read the one matrix in a JSON object or a Python dict. If `flat`, a flat list will do."""
    check_size(1, text.count(",") // 2)
    hooks: Any = dict.fromkeys(["parse_int", "parse_float", "parse_constant"], str)
    try:
        lists = list(_lists(json.loads(text, object_pairs_hook=tuple, **hooks), ""))
    except json.JSONDecodeError as error:
        raise ReadError(error.lineno, f"this is not valid JSON: {error.msg}") from None
    except RecursionError:
        raise ReadError(1, "the brackets are nested too deeply") from None
    found = [(key, x) for key, x in lists if isinstance(x[0], list)]
    if flat and not found:
        found = [(key, [x]) for key, x in lists]
    if len(found) != 1:
        keys = ", ".join(quoted(key) for key, _ in found[:5])
        none = "no list of rows; for a flat list, add --order"
        raise ReadError(1, f"the object holds {f'the matrices {keys}; pass one' if keys else none}")
    ((key, rows),) = found
    line = line_at(text, max(text.find(f'"{key}"'), 0))
    for row in rows:
        if not (isinstance(row, list) and row):
            raise ReadError(line, f"{quoted(key)} has a row that is not a list of numbers")
        if len(row) != len(rows[0]):
            raise ragged(line, len(row), len(rows[0]))
    a = [[to_number(x if isinstance(x, str) else json.dumps(x), line) for x in row] for row in rows]
    return Found(a, line, line, True)


def _lists(value: Any, key: str) -> Iterator[tuple[str, list[Any]]]:
    """Yield each list that holds no objects, with its key. An object is a tuple of pairs."""
    if isinstance(value, tuple):
        for name, inner in value:
            yield from _lists(inner, name)
    elif isinstance(value, list) and value and isinstance(value[0], tuple):
        for inner in value:
            yield from _lists(inner, key)
    elif isinstance(value, list) and value:
        yield key, value
