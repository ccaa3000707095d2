"""What can be said of a port's failures: the facts, and a cause only where the results prove it."""

from __future__ import annotations

from vectors import index

from grading.digits import digits_fault
from grading.facts import how_they_fail, in_common, share
from grading.outcomes import Outcome
from grading.protocol import protocol_fault
from grading.requests import is_random, set_of

# Which ports each flag's advice suits. The other flags are never quoted.
_FOR_ANY_PORT = "Conjugate LeftSide NormOverflow NormUnderflow NotFinite NoAnswer RankDeficient"
_FOR_THE_3X3 = "ArccosDomain DeterminantSign HalfTurn MirrorRotation NearRankOne NewtonFallback"
_FOR_A_METHOD = {"UnstableInverse": ("newton", "hybrid"), "StartingPoint": ("bjorck_bowie",)}


def diagnosis(outcomes: list[Outcome], missing: int, method: str | None) -> list[str]:
    """Return the lines that open a report. `missing` counts the answers that a log lacks."""
    tried = [o for o in outcomes if o.was_tried]
    failures = [o for o in tried if o.is_wrong]
    if not failures:
        return []
    if fault := protocol_fault(outcomes, missing) or digits_fault(outcomes):
        return [f"Cause: {fault}"]  # The errors of such answers say nothing about the algorithm.
    lines = in_common(outcomes) + how_they_fail(failures)
    if all(map(_is_only_asymmetric, failures)):
        return [*lines, "Cause: H is not exactly symmetric, as --strict requires."]
    return lines + (_first_wrong_step(failures, method) or _advice(tried, method))


def _is_only_asymmetric(outcome: Outcome) -> bool:
    if len(outcome.reasons) > 1 or not outcome.reasons[0].startswith("symmetry"):
        return False
    is_small = outcome.errors["symmetry"] <= outcome.case["tolerance"]["default"]["symmetry"]
    return bool(is_small) and "polar" in outcome.case["op"]


def _first_wrong_step(failures: list[Outcome], method: str | None) -> list[str]:
    for flag, options in ("Stage", ""), ("Iterate", f"--method {method} "):
        if wrong := [o.case for o in failures if flag in o.case["flags"]]:
            first = min(wrong, key=lambda case: (set_of(case), case["op"]))
            name = first["op"] if options else set_of(first)
            return [
                f"The first {flag.lower()} that fails is {name}, as in {first['id']}. "
                f"`python3 -m polar3lite {options}--explain MATRIX` prints the right values."
            ]
    return []


def _advice(tried: list[Outcome], method: str | None) -> list[str]:
    """Quote a flag that suits this port, if its cases and the failures are mostly the same."""
    flags = _FOR_ANY_PORT.split() + [f for f, names in _FOR_A_METHOD.items() if method in names]
    has_stages = any("Stage" in o.case["flags"] for o in tried)  # So it is the 3×3 method.
    if has_stages or method in ("quaternion", "quaternion_reference"):
        flags += _FOR_THE_3X3.split()
    stored = [o for o in tried if not is_random(o.case)]
    total, lines = sum(o.is_wrong for o in stored), []
    for flag in flags:
        failed, count = share(stored, lambda case: flag in case["flags"])  # noqa: B023
        if 2 * failed > max(count, total) and 2 * (total - failed) < len(stored) - count:
            lines.append(
                f"{failed} of the {count} cases with the flag {flag} fail. It describes those "
                f"cases, and does not prove a cause: {index()['flags'][flag]}"
            )
    return lines
