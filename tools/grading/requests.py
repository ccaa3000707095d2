"""Which cases are put to a port, and the line that asks for each."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from oracle.contract import FORMATS, default
from vectors import ITERATES, cases, entries, index, sets_of, within_reach

Case = dict[str, Any]
Kind = tuple[str, int, int]  # An OP, and the counts of rows and of columns.

RANDOM, RANDOM_SHAPES = "random", "random_shapes"
# The sets of generated cases, by their OP.
RANDOM_SETS = {"polar": RANDOM, "rotation": "random_rotation", "quaternion": "random_quaternion"}
GROUPS = "3x3", "reference", "all", "iterates"
# What the four functions of reference.py answer, for a real 3×3.
_REFERENCE_OPS = "polar", "rotation", "quaternion", "B", "det_B", "det_A", "lambda1", "v"


class Reach(NamedTuple):
    """What a method must do, from its entry in the index. With no method, it is everything."""

    method: str | None = None
    shapes: str = "any"
    least_sigma: float = 0.0
    any_rank: bool = False
    strict_factor: float = 1.0


EVERYTHING = Reach()


def reach_of(method: str | None, precision: str) -> Reach:
    if not method:
        return EVERYTHING
    entry = index()["methods"][method]
    return Reach(
        method,
        entry["shapes"],
        entry["least_sigma"][precision],
        entry.get("any_rank", False),
        entry.get("strict_factor", 1.0),
    )


def request(case: Case) -> str:
    """Return a case's line. Its decimals read back exactly as a float and as a double."""
    return " ".join(map(str, [case["op"], case["rows"], case["cols"], *entries(case)]))


def kind_of(case: Case) -> Kind:
    return case["op"], case["rows"], case["cols"]


def set_of(case: Case) -> str:
    return str(case["id"].split("/")[1])


def precision_of(case: Case) -> str:
    return str(case["id"].split("/")[0])


def stored(precision: str, reach: Reach = EVERYTHING) -> Iterator[Case]:
    """Yield the cases of the ordinary sets, or those for a method."""
    every_rank = {"shapes": reach.shapes, "least_sigma": {precision: 0}}
    for name in sets_of(index(), reach.method):
        for case in cases(precision, name):
            if not reach.method or case["op"] in ITERATES:
                yield case
            elif within_reach(case, every_rank):
                is_within = case.get("sigma", [1.0])[-1] >= reach.least_sigma
                yield with_strict_factor(case, reach) if is_within else beyond_reach(case, reach)


def beyond_reach(case: Case, reach: Reach) -> Case:
    """An answer need only be right to within √eps, and most methods may refuse."""
    loose = with_tolerance(case, FORMATS[precision_of(case)].eps ** 0.5)
    return {**loose, "beyond_reach": True, "may_refuse": not reach.any_rank}


def with_strict_factor(case: Case, reach: Reach) -> Case:
    if case["result"] == "refused":
        return case
    loose, strict = case["tolerance"]["default"], case["tolerance"]["strict"]
    limits = {name: min(reach.strict_factor * x, loose[name]) for name, x in strict.items()}
    return {**case, "tolerance": {"default": loose, "strict": limits}}


def with_tolerance(case: Case, tolerance: float) -> Case:
    """Return the case with all its limits scaled, so that the plain ones equal the tolerance."""
    if case["result"] == "refused" or "beyond_reach" in case:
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
    return set_of(case) in (*RANDOM_SETS.values(), RANDOM_SHAPES)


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
