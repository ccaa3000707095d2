"""What a port's failures have in common. Each sentence is counted from the results."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterator
from fractions import Fraction

from judge import printed
from vectors import entries, is_real_3x3

from grading.outcomes import Outcome, has_passed
from grading.requests import Case, is_extreme, is_random, request

Trait = tuple[str, Callable[[Case], bool]]


def share(outcomes: list[Outcome], has: Callable[[Case], bool]) -> tuple[int, int]:
    """Return how many of the cases with a property failed, and how many there are."""
    chosen = [o.is_wrong for o in outcomes if has(o.case)]
    return sum(chosen), len(chosen)


def in_common(outcomes: list[Outcome]) -> list[str]:
    """Return the count of failures, what they share, and how many are at extreme scales."""
    tried = [o for o in outcomes if o.was_tried]
    total = sum(o.is_wrong for o in tried)
    lines = [f"{total} of {len(tried)} cases fail."]
    # A generated case does not list its singular values.
    stored = [o for o in tried if not is_random(o.case)]
    pool = stored if any(o.is_wrong for o in stored) else tried
    scope = "Among the stored cases, " if sum(o.is_wrong for o in pool) < total else ""
    usual = [o for o in pool if not is_extreme(o.case)]
    failed, count = share(pool, _is_ordinary)
    if found := _only(pool):
        lines[0] += f" {scope}{'only' if scope else 'Only'} {found}."
    elif found := _only(usual):
        lines[0] += f" {scope}{'apart' if scope else 'Apart'} from extreme scales, only {found}."
    if 2 * failed > count:
        lines[0] += f" Most ordinary matrices fail, {failed} of {count}."
    failed, count = share(tried, is_extreme)
    if failed:
        lines.append(f"At extreme scales {failed} of {count} fail, and elsewhere {total - failed}.")
    if has_passed([o for o in outcomes if not is_extreme(o.case)]):
        lines[-1] += " `--exclude extreme` leaves those scales out."
    if has_passed([o for o in outcomes if "subnormal" not in o.case["id"]]):
        lines.append("If the target flushes subnormal numbers to zero, use `--exclude subnormal`.")
    return lines


def _only(pool: list[Outcome]) -> str:
    """Name properties that all failures have. Each must rule out a quarter of the cases left."""
    failures = [o.case for o in pool if o.is_wrong]
    traits = [t for t in _traits(failures) if all(map(t[1], failures))] if failures else []
    names = []
    while traits and len(pool) > len(failures):
        name, has = min(traits, key=lambda trait: share(pool, trait[1])[1])
        narrower = [o for o in pool if has(o.case)]
        if 4 * len(narrower) > 3 * len(pool):
            break
        pool = narrower
        names.append(name)
    return f"{', and '.join(names)}: {len(failures)} of {len(pool)} such cases" if names else ""


def _traits(failures: list[Case]) -> Iterator[Trait]:
    ops = sorted({case["op"] for case in failures})
    yield "on the left side", lambda case: "left" in case["op"]
    yield "on complex input", lambda case: "complex" in case["op"]
    yield "on input that must be refused", lambda case: case["result"] == "refused"
    yield "beyond the method's reach", lambda case: "beyond_reach" in case
    yield "at extreme scales", is_extreme
    yield "with subnormal numbers", lambda case: "subnormal" in case["id"]
    yield "where A is not square", lambda case: case["rows"] != case["cols"]
    yield "where A is wide", lambda case: case["rows"] < case["cols"]
    yield "where A is tall", lambda case: case["rows"] > case["cols"]
    yield "where A has an entry that is zero", lambda case: 0.0 in entries(case)
    yield "where det A <= 0", _lacks_positive_determinant
    yield "where sigma_n/sigma_1 > 0.9", lambda case: case.get("sigma", [0])[-1] > 0.9
    if len(ops) <= 2 and "polar_" not in str(ops):
        yield f"for the OP {' or '.join(ops)}", lambda case: case["op"] in ops
    order = min(max(case["rows"], case["cols"]) for case in failures)
    yield f"from order {order} up", lambda case: max(case["rows"], case["cols"]) >= order
    yield _below("n", lambda case: case.get("sigma", [1])[-1], failures)
    yield _below("2", lambda case: [*case.get("sigma", [1]), 1][1], failures)


def _below(index: str, ratio: Callable[[Case], float], failures: list[Case]) -> Trait:
    power = min(math.floor(math.log10(max(1e-61, *map(ratio, failures)))) + 1, -1)
    return f"where sigma_{index}/sigma_1 < 1e{power}", lambda case: ratio(case) < 10.0**power


def _lacks_positive_determinant(case: Case) -> bool:
    """This is exact. The judge's `is_mirror` rounds, so it can be wrong for a singular A."""
    if not is_real_3x3(case) or case["result"] == "refused":
        return False
    a, b, c, d, e, f, g, h, i = map(Fraction, entries(case))
    return a * (e * i - f * h) + b * (f * g - d * i) + c * (d * h - e * g) <= 0


def _is_ordinary(case: Case) -> bool:
    return "polar" in case["op"] and case.get("sigma", [0])[-1] >= 0.01 and not is_extreme(case)


def how_they_fail(failures: list[Outcome]) -> list[str]:
    """Return a line for each check that fails and each other reason, and the simplest request."""
    sizes: dict[str, list[float]] = {}
    others: Counter[str] = Counter()
    for o in failures:
        for reason in o.reasons:
            if (check := reason.split()[0]) in o.errors:
                sizes.setdefault(check, []).append(o.errors[check])
            else:
                others[reason] += 1
    lines = [
        f"  {len(x):5} exceed the limit on the {check} error, "
        f"from {printed(min(x))} to {printed(max(x))}"
        for check, x in sorted(sizes.items(), key=lambda item: -len(item[1]))
    ]
    lines += [f"  {count:5} {reason}" for reason, count in others.most_common(4)]
    if len(others) > 4:
        lines.append("  --json shows further reasons.")
    cases = [o.simplest or o.case for o in failures]
    simplest = min(cases, key=lambda case: (is_extreme(case), len(request(case))))
    return [*lines, f"The simplest request that fails is {simplest['id']}:", request(simplest)]
