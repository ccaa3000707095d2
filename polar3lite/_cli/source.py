"""From the command's argument to text: the argument itself, a file or standard input."""

import json
import os
import re
import sys

from .interpret import CSS

# Room for the largest matrix, in complex numbers with every digit.
MAX_BYTES = 64 << 20

_PATH = re.compile(
    r"""[^\n\r\[{=]* \.[A-Za-z]{2}\w{0,9}                   # 1.csv
    | (?! \W?\.?\d | \S*\( | .*:\  | >>>\  ) [^\n\r\[{=;,]+  # data/first, but not 1 2 or R: 1 2
    """,
    re.VERBOSE,
)


def read_text(argument: str) -> str:
    """Return the text that the argument names or is."""
    if argument == "-":
        if sys.stdin is None:
            raise ValueError("standard input is closed")
        text = decode(sys.stdin.buffer.read(MAX_BYTES + 1))
        if not text.strip():
            raise ValueError("standard input is empty: pass a matrix, or the name of a file")
        return text
    if not (os.path.exists(argument) or (_PATH.fullmatch(argument) and not CSS.match(argument))):
        return argument
    try:
        with open(argument, "rb") as file:
            return decode(file.read(MAX_BYTES + 1))
    except OSError as error:
        raise ValueError(f"cannot read {argument[:200]!r}: {error.strerror}") from None


def decode(data: bytes) -> str:
    """Return the text of a file. A title in a Windows code page is garbled, which does no harm."""
    if len(data) > MAX_BYTES:
        raise ValueError(f"the input exceeds the size limit of {MAX_BYTES >> 20} MiB")
    text = data.decode(json.detect_encoding(data), "replace")
    if "\0" in text:
        raise ValueError("line 1: this is binary data, not text; save the matrix as CSV")
    return text
