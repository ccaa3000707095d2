"""What the grader prints."""

from __future__ import annotations

import json
import sys
import textwrap
import time
from collections import Counter
from collections.abc import Iterable, Iterator

from oracle.contract import FORMATS
from vectors import ITERATES

from grading.outcomes import SELECTIVE_SKIP, Outcome, answered, has_passed
from grading.requests import is_random, is_required, request, set_of

VERDICTS = "passed", "failed", "skipped", "not run"
# These measure a port's own rounding. The other checks follow a condition number.
_PLAIN_CHECKS = "backward", "orthogonality"
# If --only selects at most this many cases, it also shows those that pass.
_FEW = 30
# The numbers of failures that are shown and of skips that are named keep a report within 80 lines.
_SHOWN = 6
_NAMED = 8
_WIDTH = 100
_REQUIRED = "that --require asks for"
_SELECTIVE = "of an OP and a shape that it answers"


def with_progress(outcomes: Iterable[Outcome], total: int) -> Iterator[Outcome]:
    """Pass the outcomes on, and count them on a terminal."""
    shown, failed, line = 0.0, 0, ""
    for count, outcome in enumerate(outcomes, 1):
        if outcome.verdict == "failed":
            failed += 1
        if sys.stderr.isatty() and time.monotonic() > shown + 0.1:
            shown, line = time.monotonic(), f"{count} of {total} graded, {failed} failed"
            print(f"\r{line}", end="", file=sys.stderr, flush=True)
        yield outcome
    if line:
        print(f"\r{' ' * len(line)}\r", end="", file=sys.stderr, flush=True)


def print_text(
    outcomes: list[Outcome], precision: str, opening: list[str], detailed: bool, scope: str
) -> None:
    """Print the diagnosis, the cases if `detailed`, a table by set, and the verdict."""
    failures = [outcome for outcome in outcomes if outcome.verdict == "failed"]
    wrong = [outcome for outcome in failures if outcome.is_wrong]
    for line in opening:
        print(line)
    shown = [o for o in wrong if not is_random(o.case) or o.simplest]
    if detailed:
        shown = outcomes if len(outcomes) <= _FEW else shown
    elif len(opening) > 1:
        shown = shown[:: len(shown) // _SHOWN + 1]
    else:  # After a fault of protocol, the errors of single cases would mislead.
        shown = []
    for outcome in shown:
        _print_case(outcome, detailed)
    if len(wrong) > len(shown) > 0:
        print(f"{len(wrong) - len(shown)} more cases failed. --only TEXT and --json show them.")
    skips = [outcome for outcome in failures if not outcome.is_wrong]
    _print_skips([o for o in skips if o.reasons == [SELECTIVE_SKIP]], _SELECTIVE)
    _print_skips([o for o in skips if o.reasons != [SELECTIVE_SKIP]], _REQUIRED)

    table = _table(outcomes)
    total = table["total"] = Counter(outcome.verdict for outcome in outcomes)
    columns = VERDICTS if total["not run"] else VERDICTS[:3]
    if shown or failures:
        print()
    print(f"{'set':18}", *(f"{x:>8}" for x in columns))
    for name, counts in table.items():
        print(f"{name:18}", *(f"{counts[column]:8}" for column in columns))
    print()

    passed = has_passed(outcomes)
    if passed and (worst := _worst(outcomes, precision)):
        print("worst errors:", ", ".join(f"{name} {x:.1f} eps" for name, x in worst.items()))
    word = "PASS" if passed else "FAIL" if failures else "FAIL, since nothing was answered"
    parts = [", ".join(f"{total[column]} {column}" for column in columns)]
    if passed:
        parts.append(f"proved: {proved(outcomes)}{scope}")
    if untried := _untried(outcomes):
        parts.append(f"not tried: {', '.join(untried)}")
    print(f"{word}: " + "; ".join(parts))


def proved(outcomes: list[Outcome]) -> str:
    """Name the OPs and the shapes that a port answered, as in "polar, for a real 3×3"."""
    kinds = answered(outcomes)
    groups: dict[str, list[str]] = {}
    for op in dict.fromkeys(o.case["op"] for o in outcomes):
        shapes = sorted((m, n) for other, m, n in kinds if other == op)
        field = "complex" if "complex" in op else "real"
        if len(shapes) > 3:
            order = max(map(max, shapes))
            groups.setdefault(f"{len(shapes)} {field} shapes up to order {order}", []).append(op)
        elif shapes:
            sizes = " or ".join(f"{m}×{n}" for m, n in shapes)
            groups.setdefault(f"a {field} {sizes}", []).append(op)
    text = "; ".join(f"{', '.join(ops)}, for {shapes}" for shapes, ops in groups.items())
    asked = {o.case["op"] for o in outcomes}.intersection(ITERATES)
    if skipped := sorted(asked - {op for op, _, _ in kinds}):
        text += f"; Q is right, but the method is not confirmed without {' and '.join(skipped)}"
    return text or "only that bad input is refused"


def print_json(
    outcomes: list[Outcome], precision: str, level: str, opening: list[str], scope: str
) -> None:
    """Print one object, with each case's verdict and errors."""
    cases = [
        {"id": o.case["id"], "verdict": o.verdict, "errors": o.errors, "reasons": o.reasons}
        | ({"simplest": request(o.simplest)} if o.simplest else {})
        for o in outcomes
    ]
    summary = {
        "verdict": "PASS" if has_passed(outcomes) else "FAIL",
        "proved": proved(outcomes) + scope if has_passed(outcomes) else None,
        "cause": "\n".join(opening) or None,
        "precision": precision,
        "level": level,
        "eps": FORMATS[precision].eps,
        "worst_in_eps": _worst(outcomes, precision),
        "not_tried": _untried(outcomes),
    }
    print(json.dumps({**summary, "cases": cases}))


def _print_skips(skips: list[Outcome], which: str) -> None:
    if not skips:
        return
    names = ", ".join(outcome.case["id"] for outcome in skips[:_NAMED])
    if len(skips) > _NAMED:
        names += f", and {len(skips) - _NAMED} more"
    text = f"FAIL: the port skipped {len(skips)} of the cases {which}: {names}."
    if which == _REQUIRED and not any(
        is_required(outcome.case, ["reference"]) for outcome in skips
    ):
        text += " A port of reference.py need not answer these, so use --require reference."
    print(textwrap.fill(text, _WIDTH, break_on_hyphens=False))


def _print_case(outcome: Outcome, detailed: bool) -> None:
    case = outcome.case
    lines = ["; ".join(outcome.reasons)] if outcome.reasons else []
    if detailed:
        lines += [f"request:  {request(case)}", f"answer:   {(outcome.answer or 'none')[:2000]}"]
        for name, value in case.get("expected", {"error": []}).items():
            numbers = value if isinstance(value, list) else [value]
            lines.append(" ".join(["expected:", name, *map(str, numbers)]))
    word = "FAIL" if outcome.verdict == "failed" else outcome.verdict
    flags = f" [{' '.join(case['flags'])}]" if case["flags"] else ""
    print(f"{word} {case['id']}{flags}", *lines, sep="\n     ")
    if outcome.simplest and request(outcome.simplest) != request(case):
        print("     reduced to:", request(outcome.simplest), sep="\n")
    elif outcome.simplest and not detailed and len(request(case)) <= _WIDTH:
        print("     request:", request(case), sep="\n")


def _table(outcomes: list[Outcome]) -> dict[str, Counter[str]]:
    table: dict[str, Counter[str]] = {}
    for outcome in outcomes:
        table.setdefault(set_of(outcome.case), Counter())[outcome.verdict] += 1
    return table


def _untried(outcomes: list[Outcome]) -> list[str]:
    """Return the sets of which the port skipped every case, or was never asked one."""
    tried = {set_of(o.case) for o in outcomes if o.was_tried}
    return [name for name in _table(outcomes) if name not in tried]


def _worst(outcomes: list[Outcome], precision: str) -> dict[str, float]:
    """Return the worst errors in eps, leaving out subnormal numbers and what is beyond reach."""
    eps = FORMATS[precision].eps
    worst: dict[str, float] = {}
    for outcome in outcomes:
        if "subnormal" in outcome.case["id"] or "beyond_reach" in outcome.case:
            continue
        for name in _PLAIN_CHECKS:
            if name in outcome.errors:
                worst[name] = max(worst.get(name, 0.0), outcome.errors[name] / eps)
    return worst
