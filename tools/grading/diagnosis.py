"""Find the one most likely cause of a port's failures."""

from __future__ import annotations

from typing import NamedTuple

from vectors import index

from grading.digits import digits_fault
from grading.outcomes import Outcome
from grading.protocol import protocol_fault
from grading.requests import set_of

_SUBNORMAL = (
    "Only cases with subnormal numbers fail. If the target flushes those to zero, use "
    "--exclude subnormal. If it does not, look at how the port rescales A and H."
)
_NO_METHOD = " If the port is an iteration, which need not take singular matrices, use --method."
_LOPSIDED = "H is not exactly symmetric, as --strict wants. Compute one triangle, and mirror it."
_UNFLAGGED = "No flag matches these failures. Follow the simplest request below through the port."
# A flag's rate of failure is taken as if so many more of its cases had passed. Otherwise a rare
# flag would come first by chance.
_PRIOR_CASES = 8
# The advice of all other flags is about the 3×3 method.
_ITERATION_FLAGS = {"UnstableInverse", "MissingScaling", "StopsEarly", "StartingPoint"}
_GENERAL_FLAGS = {
    *("Conjugate", "Shape", "LeftSide", "RankDeficient"),
    *("NormOverflow", "NormUnderflow", "NotFinite", "NoAnswer"),
}


class Cause(NamedTuple):
    """What to fix, and the failures that show it. A fault of protocol has none worth reading."""

    text: str
    evidence: list[Outcome] = []


def likeliest_cause(outcomes: list[Outcome], missing: int, method: str | None) -> Cause | None:
    """Return a fault of protocol, or else the first stage that fails, or else the best flag."""
    failures = [outcome for outcome in outcomes if outcome.is_wrong]
    if not failures:
        return None
    if fault := protocol_fault(outcomes, missing) or digits_fault(outcomes):
        return Cause(fault)
    if all(map(_is_only_lopsided, failures)):
        return Cause(_LOPSIDED, failures)
    if all("subnormal" in outcome.case["id"] for outcome in failures):
        return Cause(_SUBNORMAL, failures)
    outcomes = [outcome for outcome in outcomes if "subnormal" not in outcome.case["id"]]
    failures = [outcome for outcome in outcomes if outcome.is_wrong]
    if method and index()["methods"][method]["shapes"] == "any":
        flag = _iteration_flag(outcomes) or _best_flag(outcomes, _GENERAL_FLAGS)
        if flag or method != "auto":
            return _flagged(flag, outcomes) if flag else Cause(_UNFLAGGED, failures)
    if _has_double_constants(outcomes):
        return _flagged("DoubleConstants", outcomes)
    if stage := _first_stage(failures):
        return stage
    flag = _best_flag(outcomes, set(index()["flags"]))
    # Advice on hard cases is of no use to a port that fails most of the ordinary ones.
    ordinary = [o for o in outcomes if o.was_tried and o.case["flags"] == ["Basic"]]
    if 2 * sum(o.is_wrong for o in ordinary) > len(ordinary):
        flag = "Basic"
    cause = _flagged(flag, outcomes) if flag else Cause(_UNFLAGGED, failures)
    if not method and _share(outcomes, "RankDeficient") > 0.25:
        return cause._replace(text=cause.text + _NO_METHOD)
    return cause


def _is_only_lopsided(outcome: Outcome) -> bool:
    if len(outcome.reasons) > 1 or not outcome.reasons[0].startswith("symmetry"):
        return False
    is_small = outcome.errors["symmetry"] <= outcome.case["tolerance"]["default"]["symmetry"]
    return bool(is_small) and "polar" in outcome.case["op"]


def _first_stage(failures: list[Outcome]) -> Cause | None:
    stage = min((set_of(o.case) for o in failures if "Stage" in o.case["flags"]), default=None)
    if stage is None:
        return None
    hint = " Also check the accuracy of cos." * stage.endswith("lambda1")
    return Cause(
        f"The first stage that fails is {stage}. Mend it first, since all that follows depends on "
        f"it.{hint} `python3 -m polar3lite --explain MATRIX` prints the right stages for any "
        "matrix.",
        [outcome for outcome in failures if set_of(outcome.case) == stage],
    )


def _has_double_constants(outcomes: list[Outcome]) -> bool:
    """Such a port fails where σ₂ is just below √eps, and passes most other cases near rank one."""
    made_for_it = [o for o in outcomes if o.case["flags"] == ["DoubleConstants"]]
    others = [o for o in outcomes if o.case["flags"] != ["DoubleConstants"]]
    share_of_others = max(_share(others, x) for x in ("DoubleConstants", "RankDeficient", "Basic"))
    return _share(made_for_it, "DoubleConstants") >= 0.25 and share_of_others < 0.2


def _iteration_flag(outcomes: list[Outcome]) -> str | None:
    """Tell the faults of an iteration apart, by which cases fail and by how."""
    failures = [o for o in outcomes if o.is_wrong]
    if all("complex" in o.case["op"] for o in failures) and _share(outcomes, "Conjugate") > 0.15:
        return "Conjugate"
    if _share(outcomes, "StartingPoint") >= 0.5 > 2 * _share(outcomes, "StopsEarly"):
        return "StartingPoint"
    # The other faults leave a Q that is orthogonal but wrong, or one that is far from orthogonal.
    unfinished = [
        o for o in failures if "orthogonality" in str(o.reasons) and o.errors["orthogonality"] < 1
    ]
    if 2 * len(unfinished) > len(failures):
        return "StopsEarly"
    return _best_flag(outcomes, _ITERATION_FLAGS)


def _counts(outcomes: list[Outcome], flag: str) -> tuple[int, int]:
    """Return how many cases with the flag failed, and how many were tried."""
    tried = [o for o in outcomes if o.was_tried and flag in o.case["flags"]]
    return sum(o.is_wrong for o in tried), len(tried)


def _share(outcomes: list[Outcome], flag: str) -> float:
    failed, tried = _counts(outcomes, flag)
    return failed / (tried or 1)


def _best_flag(outcomes: list[Outcome], flags: set[str]) -> str | None:
    """Return the flag that has a high rate of failure, and also accounts for many failures."""

    def merit(flag: str) -> float:
        failed, tried = _counts(outcomes, flag)
        return failed / (tried + _PRIOR_CASES) * failed

    best = max(sorted(flags), key=merit)
    return best if merit(best) else None


def _flagged(flag: str, outcomes: list[Outcome]) -> Cause:
    failed, tried = _counts(outcomes, flag)
    failures = [o for o in outcomes if o.is_wrong]
    count = f" {failed} of {tried} failed." * bool(failed)
    return Cause(
        f"{flag}:{count} {index()['flags'][flag]}",
        [o for o in failures if flag in o.case["flags"]] or failures,
    )
