"""From the command's argument to text: the argument itself, a file or standard input."""

import codecs
import os
import re
import sys

from .interpret import CSS

# Room for the largest matrix, in complex numbers with every digit.
MAX_BYTES = 64 << 20

_UTF_32 = codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE
_UTF_16 = codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE
_COLOUR = re.compile(r"\x1b\[[0-9;]*m")  # What a terminal leaves in a log.
# One line that holds no opening bracket and ends in an extension, or starts as no matrix can.
_PATH = re.compile(r"[^\n\r\[{=]*\.[A-Za-z]{2}\w*|(?!\W?\.?\d|\S*\(|.*: |>>> )[^\n\r\[{=;,]+")


def read_text(argument: str) -> str:
    """Return the text that the argument names or is."""
    if argument == "-":
        if sys.stdin is None:
            raise ValueError("standard input is closed")
        return decode(sys.stdin.buffer.read(MAX_BYTES + 1))
    if not (os.path.exists(argument) or (_PATH.fullmatch(argument) and not CSS.match(argument))):
        return argument
    try:
        with open(argument, "rb") as file:
            return decode(file.read(MAX_BYTES + 1))
    except OSError as error:
        raise ValueError(f"cannot read {argument[:200]!r}: {error.strerror}") from None


def decode(data: bytes) -> str:
    """Return the text of a file in UTF-8, UTF-16, UTF-32 or a Windows code page."""
    if len(data) > MAX_BYTES:
        raise ValueError(f"the input exceeds the size limit of {MAX_BYTES >> 20} MiB")
    encoding = "utf-32" if data[:4] in _UTF_32 else "utf-16" if data[:2] in _UTF_16 else "utf-8"
    if encoding == "utf-8" and 4 * data.count(0) > len(data):
        # UTF-16 with no mark: the high byte of every digit is zero.
        encoding = "utf-16-be" if data[::2].count(0) > data[1::2].count(0) else "utf-16-le"
    try:
        text = data.decode("utf-8-sig" if encoding == "utf-8" else encoding)
    except UnicodeDecodeError:
        # The code pages agree on digits, dashes and spaces, so a wrong one only garbles a title.
        fallback = "cp1252" if encoding == "utf-8" else encoding
        text = data.removeprefix(codecs.BOM_UTF8).decode(fallback, "replace")
    if "\0" in text:
        raise ValueError("line 1: this is binary data, not text; save the matrix as CSV")
    text = text.removeprefix("\ufeff")
    return _COLOUR.sub("", text) if "\x1b" in text else text
