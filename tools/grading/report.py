"""What the grader prints."""

from __future__ import annotations

import json
import statistics
import sys
import textwrap
import time
from collections import Counter
from collections.abc import Iterable, Iterator

from oracle.contract import DEFAULT, FORMATS
from vectors import index

from grading.outcomes import Outcome
from grading.requests import RANDOM, request, set_of

VERDICTS = "passed", "failed", "skipped", "not run"
# These measure a port's own rounding. The other checks follow a condition number.
_PLAIN_CHECKS = "backward", "orthogonality"
# Of up to so many cases, --only shows those that pass as well.
_FEW = 30
_SINGLE = (
    "These errors are the size of single precision's. If the port works in float, pass "
    "--precision float32.\nIf it works in double, have it print 17 significant digits."
)


def with_progress(outcomes: Iterable[Outcome], total: int) -> Iterator[Outcome]:
    """Pass the outcomes on, and count them on a terminal."""
    if not (sys.stderr and sys.stderr.isatty()):
        yield from outcomes
        return
    shown, failed, line = 0.0, 0, ""
    for count, outcome in enumerate(outcomes, 1):
        failed += outcome.verdict == "failed"
        if time.monotonic() > shown + 0.1:
            shown, line = time.monotonic(), f"{count} of {total} graded, {failed} failed"
            print(f"\r{line}", end="", file=sys.stderr, flush=True)
        yield outcome
    print("\r" + " " * len(line), end="\r", file=sys.stderr, flush=True)


def has_passed(outcomes: list[Outcome]) -> bool:
    verdicts = {outcome.verdict for outcome in outcomes}
    return "passed" in verdicts and "failed" not in verdicts


def print_text(outcomes: list[Outcome], precision: str, detailed: bool) -> None:
    """Print the failures and their flags, a table by set, and the verdict."""
    failures = [outcome for outcome in outcomes if outcome.verdict == "failed"]
    single = precision == "float64" and _looks_single(outcomes)
    if detailed and len(outcomes) <= _FEW:
        for outcome in outcomes:
            _print_case(outcome, detailed)
    elif detailed or not single:
        _print_failures(failures, detailed)
    if single:
        print(_SINGLE)
    else:
        _print_flags(outcomes)

    table = _table(outcomes)
    total = table["total"] = Counter(outcome.verdict for outcome in outcomes)
    columns = VERDICTS if total["not run"] else VERDICTS[:3]
    print("\n" * bool(failures or detailed) + f"{'set':16}", *(f"{x:>8}" for x in columns))
    for name, counts in table.items():
        print(f"{name:16}", *(f"{counts[column]:8}" for column in columns))
    print()

    passed = has_passed(outcomes)
    if passed and (worst := _worst(outcomes, precision)):
        print("worst errors:", ", ".join(f"{name} {x:.1f} eps" for name, x in worst.items()))
    word = "PASS" if passed else "FAIL" if failures else "FAIL, since nothing was answered"
    untried = _untried(outcomes)
    print(
        f"{word}: "
        + ", ".join(f"{total[column]} {column}" for column in columns)
        + f"; not tried: {', '.join(untried)}" * bool(untried)
    )


def print_json(outcomes: list[Outcome], precision: str, level: str) -> None:
    """Print one object, with each case's verdict and errors."""
    cases = [
        {"id": o.case["id"], "verdict": o.verdict, "errors": o.errors, "reasons": o.reasons}
        | ({"simplest": request(o.simplest)} if o.simplest else {})
        for o in outcomes
    ]
    summary = {
        "verdict": "PASS" if has_passed(outcomes) else "FAIL",
        "precision": precision,
        "level": level,
        "eps": FORMATS[precision].eps,
        "worst_in_eps": _worst(outcomes, precision),
        "not_tried": _untried(outcomes),
    }
    print(json.dumps({**summary, "cases": cases}))


def _print_failures(failures: list[Outcome], detailed: bool) -> None:
    skips = Counter(set_of(o.case) for o in failures if o.answer == "skip")
    for name, count in skips.items():
        print(f"FAIL {name}: skipped {count} of its cases, which --require forbids")
    unshown = 0
    for outcome in failures:
        if set_of(outcome.case) == RANDOM and not outcome.simplest:
            unshown += outcome.answer != "skip"
        elif outcome.answer != "skip":
            _print_case(outcome, detailed)
    if unshown:
        print(f"{unshown} more random cases failed")


def _print_case(outcome: Outcome, detailed: bool) -> None:
    case, lines = outcome.case, list(outcome.reasons)
    if detailed:
        lines += [f"request:  {request(case)}", f"answer:   {(outcome.answer or 'none')[:2000]}"]
        for name, value in case.get("expected", {"error": []}).items():
            numbers = value if isinstance(value, list) else [value]
            lines.append(" ".join(["expected:", name, *map(str, numbers)]))
    word = "FAIL" if outcome.verdict == "failed" else outcome.verdict
    flags = f" [{' '.join(case['flags'])}]" * bool(case["flags"])
    print(f"{word} {case['id']}{flags}", *lines, sep="\n     ")
    if outcome.simplest:
        print(
            "     the simplest request that was found to fail:", request(outcome.simplest), sep="\n"
        )


def _print_flags(outcomes: list[Outcome]) -> None:
    """The flag whose cases fail at the highest rate is the likeliest cause, so it goes first."""
    answered = [o for o in outcomes if o.verdict in VERDICTS[:2] and o.answer != "skip"]
    tried = Counter(flag for o in answered for flag in o.case["flags"])
    failed = Counter(flag for o in answered if o.verdict == "failed" for flag in o.case["flags"])
    explanations = index()["flags"]
    for flag in sorted(failed, key=lambda flag: (-failed[flag] / tried[flag], -failed[flag])):
        print(f"\n{flag}: {failed[flag]} of {tried[flag]} failed")
        print(textwrap.indent(textwrap.fill(explanations[flag], 90), "     "))


def _table(outcomes: list[Outcome]) -> dict[str, Counter[str]]:
    table: dict[str, Counter[str]] = {}
    for outcome in outcomes:
        table.setdefault(set_of(outcome.case), Counter())[outcome.verdict] += 1
    return table


def _untried(outcomes: list[Outcome]) -> list[str]:
    """Return the sets of which the port skipped every case, or was never asked one."""
    tried = {set_of(o.case) for o in outcomes if o.verdict in VERDICTS[:2] and o.answer != "skip"}
    return [name for name in _table(outcomes) if name not in tried]


def _worst(outcomes: list[Outcome], precision: str) -> dict[str, float]:
    """Return the worst errors in eps, leaving out the cases whose H underflows."""
    eps = FORMATS[precision].eps
    worst: dict[str, float] = {}
    for outcome in outcomes:
        for name in _PLAIN_CHECKS:
            if (
                name in outcome.errors
                and outcome.case["tolerance"]["default"][name] < (DEFAULT + 1) * eps
            ):
                worst[name] = max(worst.get(name, 0.0), outcome.errors[name] / eps)
    return worst


def _looks_single(outcomes: list[Outcome]) -> bool:
    """Tell whether most answers fail, and typically by about a single-precision rounding error."""
    measured = [o for o in outcomes if o.errors]
    sizes = [
        max(o.errors.get(name, 0.0) for name in (*_PLAIN_CHECKS, "symmetry", o.case["op"]))
        for o in measured
        if o.verdict == "failed"
    ]
    return 2 * len(sizes) > len(measured) and 1e-9 < statistics.median(sizes) < 1e-5
