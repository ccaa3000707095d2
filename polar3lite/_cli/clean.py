"""The first step: from text to numbered lines, with spaces in place of comments and markup."""

import re
from collections import deque
from collections.abc import Iterator

from .._data import MAX_ENTRIES
from . import table
from .cells import NUMBER, UNSIGNED, WORD, Lines, ReadError, blanked, check_size, quoted

_TO_ASCII = str.maketrans(
    {
        **dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\uff0d", "-"),
        **dict.fromkeys("\u00a0\u2002\u2003\u2007\u2009\u202f\u3000", " "),
        **dict.fromkeys("\ufeff\u200b\u200e\u200f\x1a"),
        **dict.fromkeys("\u2026\u22ee\u22ef\u22f1", "..."),
    }
)
_THOUSANDS = re.compile(r"(?<![\d.,])\d{1,3}[\u00a0\u2009\u202f]\d{3}(?!\d)")
# The sign in "50 %" starts no comment, and nor does the star in "data/*.csv".
_COMMENT = re.compile(
    r"(?<![^\W\d]{2})/\*(?!\.[a-z]|/).*?(?:\*/|(?P<open>$))"
    r"|(?:^\s*|(?<=[\s,;\]]))(?:(?P<hash>#)|//|[%!] *[^\W\d]).*|^\s*(?:[%!]|```).*"
)
# A "#" starts a cell if it stands right beside a delimiter, or if it has no word in lower case.
_HASH_CELL = re.compile(
    r"(?<=[\d.][,;\t])#[^\s\d,;]|#(?![-+.]?\d)[^\s,;]*(?:[,;\t!?]|(?<=[^\s#])/)"
    r"|(?<![^\s,;])(?:###+|#(?![-+.]?\d)[^\sa-z#]+)(?!\S)"
)
# Python's "(1+2j)" and MATLAB's "1 + 2i" are one cell each.
_IN_PARENTHESES = re.compile(rf"(?<!\w)\(([-+]?{UNSIGNED}[-+]{UNSIGNED}j)\)")
_SPACED_SIGN = re.compile(rf"(?<=[\d.]) +([-+]) +(?=(?:{UNSIGNED})?[ijIJ]\b)")
_RULE = re.compile(r"(?=.*-)(?=.*\|)[-|:+ \t]+")
_PROMPT = r"(?:>>>?(?= |$)|(?:In |Out)\[\d+\]:)(?: *[^\W\d]\w* *$)?"
_PREFIX = re.compile(rf"\s*(?:{_PROMPT}|\[\d+,\](?=\s+\S)|\[,1\][][,\d\s]*$)")  # R's names, too.
_LINE_END = re.compile(r"\n|\r(?!\n)")
_PLAINLY_EMPTY = re.compile(r"# |%|//|[\s,;]*$")
_CHUNK = 1 << 20
_ANY_COMMENT = re.compile(r"(?:[#%!]|/[/*]).*")
_OTHER_SEPARATOR = re.compile(r"[;\t]|\d +[-+\d]")
_ENTRY = re.compile(r"(?<![\w.,+-])(?<![-+] )[-+]?\.?\d")


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """Yield each line with its number. A list of them all could take 20 times the text's size."""
    start, number = 0, 1
    while start < len(text):
        end = found.end() if (found := _LINE_END.search(text, start + _CHUNK)) else len(text)
        lines = text[start:end].splitlines()
        yield from enumerate(lines, number)
        start, number = end, number + len(lines)


def normalized(line: str) -> str:
    """Return the line with ASCII signs, and each complex number in one piece. No text is lost."""
    if not line.isascii() or "\x1a" in line:
        line = line.translate(_TO_ASCII)
    if any(letter in line for letter in "ijIJ"):
        line = _SPACED_SIGN.sub(r"\1", _IN_PARENTHESES.sub(r"\1", line))
    return line


def clean_lines(text: str) -> Lines:
    """Return the lines that hold more than comments, prompts and delimiters."""
    lines: Lines = []
    opened = 0  # The line on which the present block comment began.
    for number, given in numbered_lines(text):
        if not opened and _PLAINLY_EMPTY.match(given):  # This only saves time.
            continue
        line = whole = "/* " * bool(opened) + normalized(given)
        for last in deque(_COMMENT.finditer(whole), 1):  # No other comment reaches the line's end.
            line = _COMMENT.sub(lambda x: " " * len(x[0]), whole)[3 * bool(opened) :]
            opened = (opened or number) * (last["open"] is not None)
            if last["hash"] and _HASH_CELL.match(whole, last.start("hash")):
                _refuse_if_row(number, whole, lines[-1][1] if lines else "")
        if prefix := _PREFIX.match(line):
            line = blanked(line, prefix.end())
        if line.strip(' \t,;"'):
            if (found := _THOUSANDS.search(given)) and not WORD.search(given):
                raise ReadError(number, f"{quoted(found[0])} may be one number or two")
            lines.append((number, line))
            check_size(number, len(lines) // 3)  # Indented JSON can spend three lines on an entry.
    if opened:
        raise ReadError(opened, "this comment is never closed")
    return lines


def _refuse_if_row(number: int, line: str, above: str) -> None:
    """Raise if each cell of a line is a number or starts with "#", apart from a label."""
    first, *rest = cells = [x for x in re.split(r"^[^#]*[:=(]|[][{})\s,;|]", line) if x.strip("!?")]
    is_row = all(x[0] == "#" or NUMBER.fullmatch(x) for x in cells[len(cells) > 2 :])
    if is_row and (rest or "/" in first or NUMBER.fullmatch(above.strip()) and first.strip("#")):
        error = next(x for x in cells if x[0] == "#")
        raise ReadError(number, f"{quoted(error)} is not a number, but a spreadsheet's error")


def without_bars(lines: Lines, notes: list[str]) -> Lines:
    """Turn a Markdown table into one with tabs."""
    if not (lines and "|" in lines[-1][1]):
        return lines
    rows: Lines = []
    for number, line in lines:
        if _RULE.fullmatch(line):
            if rows and table.is_numeric(rows[-1][1]) and rows[-1][1].split("\t")[0].strip():
                notes.append("the header was read as the first row, since it holds numbers")
        elif line.strip('| \t,;"'):
            inner = re.sub(r"^\s*\||\|\s*$", lambda bar: " " * len(bar[0]), line.replace("\t", " "))
            rows.append((number, inner.replace("|", "\t")))
    return rows


def check_count(text: str, entry_a_line: bool) -> None:
    """Raise if a lower bound on the count of entries exceeds the limit, before any slow step."""
    cells = lines = 0
    for start in range(0, len(text), _CHUNK):
        chunk = _ANY_COMMENT.sub("", text[start : start + _CHUNK].replace("\r", "\n"))
        if "." in chunk or not _OTHER_SEPARATOR.search(chunk):  # Then no comma marks decimals.
            chunk = chunk.replace(",", " ")
        rows = list(filter(None, map(len, map(_ENTRY.findall, chunk.split("\n")))))
        cells, lines = cells + sum(rows), lines + len(rows)
        # The first cell of each line may be a label, and 5% is left for titles and headers.
        least = lines if entry_a_line else max(lines, cells - lines)
        if least > 1.05 * MAX_ENTRIES:
            check_size(text.count("\n", 0, start + _CHUNK) + 1, least)
