"""Which cases are put to a port, and the line that asks for each."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from vectors import ITERATES, cases, entries, index, sets_of, within_reach

Case = dict[str, Any]

RANDOM = "random"
# The sets of generated cases, by their OP.
RANDOM_SETS = {"polar": RANDOM, "rotation": "random_rotation", "quaternion": "random_quaternion"}
GROUPS = "3x3", "reference", "all", "iterates"
# What the four functions of reference.py answer, for a real 3×3.
_REFERENCE_OPS = "polar", "rotation", "quaternion", "B", "det_B", "det_A", "lambda1", "v"


def request(case: Case) -> str:
    """Return a case's line. Its decimals read back exactly as a float and as a double."""
    return " ".join(map(str, [case["op"], case["rows"], case["cols"], *entries(case)]))


def set_of(case: Case) -> str:
    return str(case["id"].split("/")[1])


def precision_of(case: Case) -> str:
    return str(case["id"].split("/")[0])


def stored(precision: str, method: str | None = None) -> Iterator[Case]:
    """Yield the cases of the ordinary sets, or all those that are within a method's reach."""
    listed = index()
    for name in sets_of(listed, method):
        for case in cases(precision, name):
            if not method or within_reach(case, listed["methods"][method]):
                yield case


def is_random(case: Case) -> bool:
    return set_of(case) in RANDOM_SETS.values()


def is_required(case: Case, names: list[str]) -> bool:
    """Tell whether one of these sets or groups has the case."""
    holders = {"iterates" if case["op"] in ITERATES else "all", set_of(case)}
    if case["rows"] == case["cols"] == 3 and case["op"] in _REFERENCE_OPS:
        holders.add("reference")
        if case["op"] == "polar":
            holders.add("3x3")
        elif is_random(case):
            holders.add(case["op"])
    return not holders.isdisjoint(names)
