"""The first step: from text to numbered lines, without comments and without markup."""

import re
from collections.abc import Iterator

from .._data import MAX_ENTRIES
from . import market, table
from .cells import UNSIGNED, WORD, Lines, ReadError, check_size, filled, quoted

_TO_ASCII = str.maketrans(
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
_RULE = re.compile(r"(?=.*-)(?=.*\|)[-|:+ \t]+")
# Python's prompt, and the names that R gives to rows and to columns.
_PREFIX = re.compile(r"\s*(?:>>>(?: |$)|\[\d+,\](?=\s+\S))")
_R_HEADING = re.compile(r"\[,\d+\]")
_CHUNK = 1 << 20
# The count here includes numbers in titles and headers. This leaves them room.
_ALLOWANCE = MAX_ENTRIES // 20
_ANY_COMMENT = re.compile(r"(?:[#%!]|//).*")
_ANY_SPACED_SIGN = re.compile(r" [-+] ")
_OTHER_SEPARATOR = re.compile(r"[;\t]|\d +[-+\d]")
_SEPARATORS = str.maketrans(dict.fromkeys('[](){};|"\r', " "))


def clean_lines(text: str) -> Iterator[tuple[int, str]]:
    """Yield the lines that are not blank, each with its number."""
    count = 0
    if "*/" in text:
        text = _C_COMMENT.sub(lambda found: " " + "\n" * found[0].count("\n"), text)
    check_count(text, entry_a_line=market.banner(text) is not None)
    for number, line in enumerate(text.splitlines(), 1):
        if comment := _COMMENT.search(line):
            line = line[: comment.start()]
        if prefix := _PREFIX.match(line):
            line = line[prefix.end() :]
        if not line.isascii() or "\x1a" in line:
            if (found := _THOUSANDS.search(line)) and not WORD.search(line):
                raise ReadError(number, f"{quoted(found[0])} may be one number or two")
            line = line.translate(_TO_ASCII)
        if line.strip(" "):
            count += 1
            check_size(number, count // 3)  # Indented JSON can spend three lines on an entry.
            if any(letter in line for letter in "ijIJ"):
                line = _SPACED_SIGN.sub(r"\1", _IN_PARENTHESES.sub(r"\1", line))
            yield number, _R_HEADING.sub(lambda x: "x" * len(x[0]), line) if "[," in line else line


def without_bars(lines: Lines, notes: list[str]) -> Lines:
    """Turn a Markdown table into one with tabs."""
    if not any("|" in line for _, line in filled(lines)[-1:]):
        return lines
    rows: Lines = []
    for number, line in lines:
        if not _RULE.fullmatch(line):
            cells = line.strip().removeprefix("|").removesuffix("|").split("|")
            rows.append((number, "\t".join(map(str.strip, cells))))
        elif rows and table.is_numeric(rows[-1][1]) and rows[-1][1][:1].strip():
            notes.append("the header was read as the first row, since it holds numbers")
    return rows


def check_count(text: str, entry_a_line: bool) -> None:
    """Raise if a lower bound on the count of entries exceeds the limit, before any slow step."""
    cells = lines = start = 0
    while start < len(text) > MAX_ENTRIES:
        end = text.find("\n", start + _CHUNK, start + 2 * _CHUNK) + 1 or start + _CHUNK
        chunk = text[start:end].replace("\r", "\n")
        if any(mark in chunk for mark in ("#", "%", "!", "//")):
            chunk = _ANY_COMMENT.sub("", chunk)
        if "." in chunk or not _OTHER_SEPARATOR.search(chunk):  # Then no comma marks decimals.
            chunk = chunk.replace(",", " ")
        chunk = _ANY_SPACED_SIGN.sub("+", chunk).translate(_SEPARATORS).replace(" ,", " ")
        rows = [count for count in map(len, map(str.split, chunk.split("\n"))) if count]
        cells += sum(rows)
        lines += len(rows)
        start = end
        # The first cell of each line may be a label.
        least = lines if entry_a_line else max(lines, cells - lines)
        if least > MAX_ENTRIES + _ALLOWANCE:
            check_size(text.count("\n", 0, end - 1) + 1, least)
