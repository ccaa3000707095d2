"""Which cases are put to a port, and the line that asks for each."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from vectors import cases, entries, index

Case = dict[str, Any]

RANDOM = "random"
GROUPS = "3x3", "all"


def request(case: Case) -> str:
    """Return a case's line. Its decimals read back exactly as a float and as a double."""
    return " ".join(map(str, [case["op"], case["rows"], case["cols"], *entries(case)]))


def set_of(case: Case) -> str:
    return str(case["id"].split("/")[1])


def stored(precision: str) -> Iterator[Case]:
    """Yield every case of the vectors."""
    for name in index()["sets"]:
        yield from cases(precision, name)


def is_required(case: Case, names: list[str]) -> bool:
    """Tell whether one of these sets or groups has the case. 3x3 is `polar` of any real 3×3."""
    plain = case["op"] == "polar" and case["rows"] == case["cols"] == 3
    return "all" in names or set_of(case) in names or ("3x3" in names and plain)
