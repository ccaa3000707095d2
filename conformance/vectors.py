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
ITERATES = "X1", "X2"


def index() -> "dict[str, Any]":
    """Return the index, which lists the sets and explains the flags."""
    # The index of an older release lacks these keys.
    listed: dict[str, Any] = {"larger_sets": [], "iterate_sets": {}, "methods": {}}
    with open(FOLDER + "index.json") as file:
        # json.load would ask for one byte at a time, which is slow over a serial line.
        listed.update(json.loads(file.read()))
    return listed


def sets_of(listed: "dict[str, Any]", method: "str | None") -> "list[str]":
    """Return the sets that are put to a method, or to a port that names none."""
    names: list[str] = listed["sets"]
    if method in listed["methods"] and listed["methods"][method]["shapes"] == "any":
        names = names + listed["larger_sets"]
    return names + [listed["iterate_sets"][method]] if method in listed["iterate_sets"] else names


def lines(precision: str, name: str) -> "Iterator[str]":
    """Yield the line of each case in one set, or "" for a line that does not fit in the heap."""
    with open("%s%s/%s.json" % (FOLDER, precision, name)) as file:
        while True:
            line = ""
            try:
                line = file.readline()
                if not line:
                    return
                if not line.startswith('{"id"'):
                    continue
                line = line.rstrip(",\r\n")
            except MemoryError:
                # Reading may have stopped within the line. Its rest is passed over in small pieces.
                while not line.endswith("\n"):
                    line = file.readline(256) or "\n"
                line = ""
            yield line


def cases(precision: str, name: str) -> "Iterator[Case]":
    """Yield the cases of one set."""
    return map(json.loads, lines(precision, name))


def is_real_3x3(case: "Case") -> bool:
    return case["rows"] == case["cols"] == 3 and "complex" not in case["op"]


def within_reach(case: "Case", reach: "dict[str, Any]") -> bool:
    """Tell whether a method must handle a case. `reach` is its entry in the index's `methods`."""
    if case["op"] in ITERATES:
        return True
    if not case["op"].startswith("polar") or (reach["shapes"] != "any" and not is_real_3x3(case)):
        return False
    least = reach["least_sigma"][case["id"].split("/")[0]]
    return bool(case.get("sigma", [1.0])[-1] >= least)


def entries(case: "Case") -> "list[float]":
    """Return the input from its bit patterns, which no parser can round."""
    bits = case["bits"]
    layout = ">%d%s" % (len(bits), "f" if len(bits[0]) == 8 else "d")
    return list(struct.unpack(layout, unhexlify("".join(bits))))
