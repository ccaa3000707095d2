"""Text without its comments and prompts, and the test of whether a line is only a title."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from .cells import UNSIGNED, ReadError, complaint, quoted

# Indented JSON spends three lines on each entry of a single column.
MAX_LINES = 5_000_000

_TO_ASCII = str.maketrans(
    {
        **dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\uff0d", "-"),
        **dict.fromkeys("\u00a0\u2002\u2003\u2007\u2009\u202f\u3000", " "),
        **dict.fromkeys("\ufeff\u200b\u200e\u200f"),
        **dict.fromkeys("\u2026\u22ee\u22ef\u22f1", "..."),
    }
)
_THOUSANDS = re.compile(r"(?<![\d.,])\d{1,3}[\u00a0\u2009\u202f]\d{3}(?!\d)")
_CONTROL = re.compile(r"\x1b\[[0-9;]{0,40}m|\x1a")  # A terminal's colours, and DOS's end of file.
_ERROR_CELL = r"(?:[^\s,;]{1,12}\ ?[!?]|[^\s\#,;a-z]/[^\s,;a-z]|N[A-Z])(?![^\s,;|\]])"
_COMMENT = re.compile(
    rf"""(?<![^\W\d]{{2}}) /\* (?s:.*?) (?: \*/ | (?P<unclosed>\Z) )  # /* a */, but no data/*.csv
    | ^[ \t]* (?: [%!] | ``` | \#+[ \t]*$ ) .*                        # % a whole line
    | (?<![^\s,;\]]) (?: // | [%!]\ ?[^\W\d] ) .*                     # 1 2 // a, but not 50 %
    | (?<![^\s,;\]]) \#                                               # 1 2 # a
      (?! {_ERROR_CELL} | \#\#+\ ?(?:[,;\t]|$) ) .*                   # But not #N/A or ####
    | ^[ \t]* (?: >>>?(?=\ |$) | (?:In\ |Out)\[\d+\]: ) \ ?           # >>> or Out[3]:
    """,
    re.VERBOSE | re.MULTILINE,
)
_IN_PARENTHESES = re.compile(
    rf"""(?<!\w) \( \ * ([-+]?{UNSIGNED})            # (1+2j), or (  1.0+  -2.0j)
    (?: \+\ *(?=-) | (?=[-+]) ) ([-+]) \ * ({UNSIGNED}j) \)""",
    re.VERBOSE,
)
_SPACED_SIGN = re.compile(rf"(?<=[\d.]) +([-+]) +(?=(?:{UNSIGNED})?[ijIJ]\b)")  # 1 + 2i
_R_LABEL = re.compile(r"(?<!\S)\[(?:(\d+),|,(\d+))\](?!\S)")  # [1,] or [,1]
_FILLED_LINE = re.compile(r'^[ \t,;"]*[^\s,;"].*', re.MULTILINE)

WORD = re.compile(r"[^\W\d_]{3}")
NO_VALUE = re.compile(
    r"""[\[({<]* (?: [-?.] | \.\.\. | \#.* | n/?a | none | null | nil | missing   # [null or #N/A
                   | [-+]? (?: na[nt](?:\(\w*\))? | inf(?:inity)? )               # -nan(ind)
    ) [\])}>]*""",
    re.VERBOSE | re.IGNORECASE,
)
DATE_OR_TIME = re.compile(r"\d{1,4}([-/])\d\d?\1\d{1,4}|\d\d?\.\d\d?\.\d{4}|\d\d?:\d\d|\d{4}-\d\d$")
_LIKE_A_NUMBER = re.compile(
    r"""(?! \W*\d+[x\u00d7]\d+\W*$ )               # But not a size, such as 3x3
    (?: \W*\d | \W*[OolI][.,]\d                    # 4x or O.5
      | -?(?:\w+\.)? (?: (?:sqrt|sin|cos|tan|exp|log)\( | pi\b | \u03c0 | \u221a )  # sqrt(2)
    )""",
    re.VERBOSE,
)
_SIZE = re.compile(
    r"""\[\d+\] | (?<=\w)<[^<>]{0,40}>          # m[3] or Matrix<T, 3, 3>
    | [(\[] \d+\ ?[,x\u00d7]\ ?\d+ [)\]]        # (3, 3)
    | (?<!\d) \d+\ [x\u00d7]\ \d+               # 3 x 3
    """,
    re.VERBOSE,
)


class Line(NamedTuple):
    number: int
    text: str


def with_plain_ends(text: str) -> str:
    """Return the text with one kind of line end. Refuse too many lines."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if text.count("\n") > MAX_LINES:
        raise ValueError(f"the input exceeds the size limit of {MAX_LINES} lines")
    return _CONTROL.sub("", text).removeprefix("\ufeff")


def cleaned(text: str) -> tuple[str, bool]:
    """Return the text with no comment and each number in one piece, and whether it had comments."""

    def blank(comment: re.Match[str]) -> str:
        if comment["unclosed"] is not None:
            raise ReadError(line_at(text, comment.start()), "this comment is never closed")
        return "\n" * comment[0].count("\n") or " "

    comments = 0
    if any(mark in text for mark in "#%!/`>]"):  # Each such test only saves time.
        text, comments = _COMMENT.subn(blank, text)
    if not text.isascii():
        for line in filled_lines(text):
            if (found := _THOUSANDS.search(line.text)) and not WORD.search(line.text):
                raise ReadError(line.number, f"{quoted(found[0])} may be one number or two")
        text = text.translate(_TO_ASCII)
    if any(letter in text for letter in "ijIJ"):
        text = _SPACED_SIGN.sub(r"\1", _IN_PARENTHESES.sub(r"\1\2\3", text))
    if "[," in text or ",]" in text:
        text = _R_LABEL.sub(lambda label: f"__V{label[1] or label[2]}", text)  # Of equal length.
    return text, comments > 0


def line_at(text: str, place: int) -> int:
    return text.count("\n", 0, place) + 1


def filled_lines(text: str, number: int = 1) -> Iterator[Line]:
    """Yield each line that holds more than separators. The text starts on the line `number`."""
    place = 0
    for found in _FILLED_LINE.finditer(text):
        number += text.count("\n", place, found.start())
        place = found.start()
        yield Line(number, found[0])


def words_of(text: str) -> list[str]:
    return re.findall(r'[^\s,;"]+', text[:10000])


def is_like_a_number(cell: str) -> bool:
    """Tell whether a cell is a number, or may be a mistyped one or a formula."""
    if DATE_OR_TIME.match(cell) or not _LIKE_A_NUMBER.match(cell[:100]):
        return False
    return "(" in cell or not WORD.search(cell)


def can_be_data(text: str, width: int) -> bool:
    """Tell whether a line may be a row of this width, perhaps with a mistake in it."""
    words = words_of(_SIZE.sub("", text[:10000]))
    values = words_of(re.split("[:=]", text[:10000])[-1])
    if values and all(map(NO_VALUE.fullmatch, values)):
        return True
    count = run = longest = 0
    for word in words:
        if is_like_a_number(word):
            count += 1
            run += 1
        else:
            run = 0
        longest = max(longest, run)
    if not count:
        return False
    if 2 * count > len(words) or not re.search(r"[^\W\d_]", text):
        return True
    return longest >= width > 1 or (len(words) == width and 2 * count == width)


def check_titles(lines: list[Line], width: int) -> None:
    """Refuse a line beside a matrix in brackets, unless it is only a title."""
    for line in lines:
        if can_be_data(line.text, width) and not re.search(r"\w: *[^\s,;]+ *$", line.text[-200:]):
            cause = f"{quoted(line.text.strip())} may be data outside the brackets"
            raise ReadError(line.number, f"{cause}; if it is a title, start it with #")


def nothing_found(lines: list[Line]) -> ReadError:
    """Return the error for a text in which no line is a row."""
    for line in lines:
        for word in words_of(line.text):
            if re.search(r"\d", word):
                return ReadError(line.number, f"there is no row of numbers; {complaint(word)}")
    return ReadError(lines[0].number if lines else 1, "the input holds no numbers")
