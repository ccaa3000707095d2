"""Which cases are put to a port, and the line that asks for each."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

from oracle.contract import FORMATS, default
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


def stored(precision: str, method: str | None = None, strict: bool = False) -> Iterator[Case]:
    """Yield the cases of the ordinary sets, or those for a method.

    Beyond its reach, a method gets the zero matrix, and every other case too if `strict`. It may
    refuse those, but an answer must be right to within √eps.
    """
    listed = index()
    reach = listed["methods"].get(method)
    any_rank = {**(reach or {}), "least_sigma": {precision: 0}}
    for name in sets_of(listed, method):
        for case in cases(precision, name):
            if not reach or within_reach(case, reach):
                yield case
            elif within_reach(case, any_rank) and (strict or not any(entries(case))):
                yield {**with_tolerance(case, FORMATS[precision].eps ** 0.5), "may_refuse": True}


def with_tolerance(case: Case, tolerance: float) -> Case:
    """Return the case with all its limits scaled, so that the plain ones equal the tolerance."""
    if case["result"] == "refused" or "may_refuse" in case:
        return case
    factor = tolerance / (default(case["rows"], case["cols"]) * FORMATS[precision_of(case)].eps)
    limits = {name: factor * x for name, x in case["tolerance"]["default"].items()}
    if case.get("sigma", [1])[-1] < 4 * tolerance:  # Such an error can change the sign of det A.
        limits.pop("q", None)
    return {**case, "tolerance": {"default": limits, "strict": limits}}


def is_extreme(case: Case) -> bool:
    """Tell whether the case has subnormal numbers, or a size whose fourth power is out of range."""
    exponent = math.frexp(max(map(abs, entries(case))))[1]
    return "subnormal" in case["id"] or abs(exponent) > FORMATS[precision_of(case)].most // 4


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
