"""The last step: compare the text as it was given with the places of the cells that were read."""

import re
from itertools import groupby

from .brackets import CALL
from .cells import Cell, quoted
from .clean import normalized, numbered_lines

_PADDING = ' \t,;|"[](){}\ufeff\u200b\u200e\u200f\x1a'
_WORD = r"[^\W\d][\w.]*"
# A name before the matrix, as in `float m[3][3] =`, `{"R":` or `svd(`.
_NAME = rf'^[\s{{"]*(?:(?:{_WORD} +){{0,3}}{_WORD}(?:\[\w*\])* *=|{_WORD}"? *:)? *(?:{_WORD}\()?'
_UNMENTIONED = re.compile(f"{_NAME}|{CALL}"), re.compile(CALL)  # Before the matrix, and later.


def account_for(text: str, cells: list[Cell], m: int, n: int) -> list[str]:
    """Return one note if the text has more than the cells, separators, brackets and a name."""
    by_line = {number: list(group) for number, group in groupby(cells, lambda cell: cell.line)}
    first, previous, labels = min(by_line), 0, 0
    whole: list[list[int]] = []  # Each range of lines that has no cell.
    others = {}  # What is left of a line that has cells.
    for number, line in numbered_lines(text):
        if row := by_line.get(number):
            line, previous, ends = normalized(line), number, [cell.start for cell in row[1:]]
            label = _UNMENTIONED[number > first].sub("", line[: row[0].start]).strip(_PADDING)
            labels += bool(label) or number == first
            rest = " ".join(line[x.end : end] for x, end in zip(row, [*ends, len(line)]))
            if (rest := _UNMENTIONED[1].sub("", rest).strip(_PADDING)) or label:
                others[number] = label, rest
        elif _UNMENTIONED[number > first].sub("", line).strip(_PADDING).strip():
            start = whole.pop()[0] if whole and whole[-1][1] > previous else number
            whole.append([start, number])

    has_column = labels == len(by_line) == m > 1
    texts = {k: text for k, x in others.items() if (text := " ".join(x[has_column:]).strip())}
    parts = [_named(whole)] * bool(whole) + ["column 1"] * has_column
    if texts:
        what = quoted(*texts.values()) if len(texts) == 1 else "other text"
        parts.append(f"{what} on {_named([[k, k] for k in texts])}")
    read = f"read {m}x{n} from {_named([[first, previous]])}"
    return [f"{read}; left out {', and '.join(parts)}"] if parts else []


def _named(ranges: list[list[int]]) -> str:
    """Return words such as "lines 1 and 2" or "lines 3 to 5, 8 and 9", for up to six ranges."""
    words: list[str] = []
    for first, last in ranges[:6]:
        words += [f"{first} to {last}"] if last > first + 1 else map(str, sorted({first, last}))
    words += [f"more up to {last}" for _, last in ranges[6:][-1:]]
    listed = " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
    return f"line {listed}" if listed.isdigit() else f"lines {listed}"
