"""Find the one most likely cause of a port's failures."""

from __future__ import annotations

import statistics
from collections import Counter
from typing import NamedTuple

from vectors import index

from grading.outcomes import Outcome
from grading.protocol import protocol_fault
from grading.requests import precision_of, set_of

_SINGLE = (
    "These errors are the size of single precision's. If the port works in float, pass "
    "--precision float32. If it works in double, have it print 17 significant digits."
)
_LOPSIDED = "H is not exactly symmetric, as --strict wants. Compute one triangle, and mirror it."
_UNFLAGGED = "Only generated cases fail. Follow the simplest request below through the port."
# A flag's rate of failure is taken as if so many more of its cases had passed. Otherwise a rare
# flag would come first by chance.
_PRIOR_CASES = 8


class Cause(NamedTuple):
    """What to fix, and the failures that show it. A fault of protocol has none worth reading."""

    text: str
    evidence: list[Outcome] = []


def likeliest_cause(outcomes: list[Outcome], missing: int) -> Cause | None:
    """Return a fault of protocol, or else the first stage that fails, or else the best flag."""
    failures = [outcome for outcome in outcomes if outcome.is_wrong]
    if not failures:
        return None
    if fault := protocol_fault(outcomes, missing):
        return Cause(fault)
    if _looks_single(outcomes):
        return Cause(_SINGLE)
    if all(map(_is_only_lopsided, failures)):
        return Cause(_LOPSIDED, failures)
    return _first_stage(failures) or _best_flag(outcomes) or Cause(_UNFLAGGED, failures)


def _looks_single(outcomes: list[Outcome]) -> bool:
    """Tell whether most answers fail, and typically by about a single-precision rounding error."""
    measured = [o for o in outcomes if o.errors and precision_of(o.case) == "float64"]
    sizes = [
        max(
            o.errors.get(name, 0.0)
            for name in ("backward", "orthogonality", "symmetry", o.case["op"])
        )
        for o in measured
        if o.is_wrong
    ]
    return 2 * len(sizes) > len(measured) and 1e-9 < statistics.median(sizes) < 1e-5


def _is_only_lopsided(outcome: Outcome) -> bool:
    if len(outcome.reasons) > 1 or not outcome.reasons[0].startswith("symmetry"):
        return False
    is_small = outcome.errors["symmetry"] <= outcome.case["tolerance"]["default"]["symmetry"]
    return bool(is_small) and "polar" in outcome.case["op"]


def _first_stage(failures: list[Outcome]) -> Cause | None:
    stage = min((set_of(o.case) for o in failures if "Stage" in o.case["flags"]), default=None)
    if stage is None:
        return None
    return Cause(
        f"The first stage that fails is {stage}. Mend it first, since all that follows depends on "
        "it. `python3 -m polar3lite --explain MATRIX` prints the right stages for any matrix.",
        [outcome for outcome in failures if set_of(outcome.case) == stage],
    )


def _best_flag(outcomes: list[Outcome]) -> Cause | None:
    tried = Counter(flag for o in outcomes if o.was_tried for flag in o.case["flags"])
    failed = Counter(flag for o in outcomes if o.is_wrong for flag in o.case["flags"])
    if not failed:
        return None
    # The best flag has a high rate of failure, and also accounts for many of the failures.
    flag = max(failed, key=lambda flag: failed[flag] / (tried[flag] + _PRIOR_CASES) * failed[flag])
    # Advice on hard cases is of no use to a port that fails most of the plainest ones.
    plainest = [o for o in outcomes if o.was_tried and o.case["flags"] == ["Basic"]]
    if 2 * sum(o.is_wrong for o in plainest) > len(plainest):
        flag = "Basic"
    return Cause(
        f"{flag}: {failed[flag]} of {tried[flag]} failed. {index()['flags'][flag]}",
        [o for o in outcomes if o.is_wrong and flag in o.case["flags"]],
    )
