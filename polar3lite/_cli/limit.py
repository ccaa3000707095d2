"""Refuse a text with too many numbers, before any slow reading of it starts."""

import re

from .._data import MAX_ENTRIES
from .cells import check_size

_CHUNK = 1 << 20
# The count here includes numbers in titles and headers. This leaves them room.
_ALLOWANCE = MAX_ENTRIES // 20
_COMMENT = re.compile(r"(?:[#%!]|//).*")
_SPACED_SIGN = re.compile(r" [-+] ")
_OTHER_SEPARATOR = re.compile(r"[;\t]|\d +[-+\d]")
_SEPARATORS = str.maketrans(dict.fromkeys('[](){};|"\r', " "))


def check_count(text: str, entry_a_line: bool) -> None:
    """Raise if a lower bound on the count of entries exceeds the limit."""
    cells = lines = start = 0
    while start < len(text) > MAX_ENTRIES:
        end = text.find("\n", start + _CHUNK, start + 2 * _CHUNK) + 1 or start + _CHUNK
        chunk = text[start:end].replace("\r", "\n")
        if any(mark in chunk for mark in ("#", "%", "!", "//")):
            chunk = _COMMENT.sub("", chunk)
        if "." in chunk or not _OTHER_SEPARATOR.search(chunk):  # Then no comma marks decimals.
            chunk = chunk.replace(",", " ")
        chunk = _SPACED_SIGN.sub("+", chunk).translate(_SEPARATORS).replace(" ,", " ")
        rows = [count for count in map(len, map(str.split, chunk.split("\n"))) if count]
        cells += sum(rows)
        lines += len(rows)
        start = end
        # The first cell of each line may be a label.
        least = lines if entry_a_line else max(lines, cells - lines)
        if least > MAX_ENTRIES + _ALLOWANCE:
            check_size(text.count("\n", 0, end - 1) + 1, least)
