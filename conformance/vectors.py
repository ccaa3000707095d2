"""Read the vectors a case at a time, on any runtime."""

import json
import struct
import sys
from binascii import unhexlify

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    Case = dict[str, Any]


def _folder() -> str:
    """Find v1/, beside this file. A port that sets no __file__ found this file on its path."""
    path = globals().get("__file__")
    for place in [path[: -len("vectors.py")]] if path else sys.path:
        folder = (place or ".").rstrip("/") + "/v1/"
        try:
            open(folder + "index.json").close()
            return folder
        except OSError:
            pass
    raise OSError("the vectors are not in v1/, beside vectors.py")


FOLDER = _folder()


def index() -> "dict[str, Any]":
    """Return the index, which lists the sets and explains the flags."""
    with open(FOLDER + "index.json") as file:
        # json.load would ask for one byte at a time, which is slow over a serial line.
        return json.loads(file.read())  # type: ignore[no-any-return]


def cases(precision: str, name: str) -> "Iterator[Case]":
    """Yield the cases of one set. Each has a line of its own."""
    with open("%s%s/%s.json" % (FOLDER, precision, name)) as file:
        for line in file:
            if line.startswith('{"id"'):
                yield json.loads(line.rstrip(",\r\n"))


def entries(case: "Case") -> "list[float]":
    """Return the input from its bit patterns, which no parser can round."""
    bits = case["bits"]
    layout = ">%d%s" % (len(bits), "f" if len(bits[0]) == 8 else "d")
    return list(struct.unpack(layout, unhexlify("".join(bits))))
