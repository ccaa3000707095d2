"""Put cases to a port, and judge what it answers."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from judge import verdict
from oracle.hard import Flat
from vectors import entries

from grading import generated
from grading.port import Crash, Hang
from grading.requests import (
    Case,
    Kind,
    Reach,
    is_random,
    is_required,
    kind_of,
    precision_of,
    request,
    with_tolerance,
)

# The grader stops after this many hangs or crashes, since each costs a wait or a restart.
PATIENCE = {Hang: 3, Crash: 25}
# This many random failures are simplified and shown. More would only repeat them.
SHRUNK = 5
# A matrix with more numbers than this would take too long to simplify.
_MOST_SHRUNK = 36
SELECTIVE_SKIP = "skipped a case, although it answers others of that OP and shape"


class Outcome(NamedTuple):
    case: Case
    verdict: str
    reasons: list[str] = []
    errors: dict[str, float] = {}
    answer: str | None = None
    simplest: Case | None = None  # For a random failure: a simpler case that fails too.

    @property
    def is_wrong(self) -> bool:
        """Tell whether the case failed, and not merely by a skip."""
        return self.verdict == "failed" and self.answer != "skip"

    @property
    def was_tried(self) -> bool:
        return self.verdict == "passed" or self.is_wrong


def numbers_of(line: str) -> list[float] | None:
    """Return an answer's numbers, or None for a refusal. Other text raises ValueError."""
    return None if line == "error" else [float(word) for word in line.split()]


def answered(outcomes: list[Outcome]) -> set[Kind]:
    """Return each OP and shape for which the port gave numbers.

    A port may look for a NaN before it looks at the shape, so a refusal does not count.
    """
    return {kind_of(o.case) for o in outcomes if o.answer not in (None, "skip", "error")}


def with_skips_checked(outcomes: list[Outcome]) -> list[Outcome]:
    """Fail each skip of an OP and a shape that the port answers in another case."""
    kinds = answered(outcomes)
    return [
        o._replace(verdict="failed", reasons=[SELECTIVE_SKIP])
        if o.verdict == "skipped" and kind_of(o.case) in kinds
        else o
        for o in outcomes
    ]


def has_passed(outcomes: list[Outcome]) -> bool:
    """A port must give some numbers, unless every case that was chosen is one to refuse."""
    if any(o.verdict in ("failed", "not run") for o in outcomes):
        return False
    only_refusals = all(o.case["result"] == "refused" for o in outcomes)
    return bool(answered(outcomes)) or (only_refusals and any(o.was_tried for o in outcomes))


class Examiner(NamedTuple):
    """`ask` returns a request's answer. A `live` port can be restarted after a crash."""

    ask: Callable[[str], str]
    live: bool
    level: str
    required: list[str]
    precise: bool
    reach: Reach
    tolerance: float | None = None

    def grade(self, chosen: Iterable[Case]) -> Iterator[Outcome]:
        """Put each case to the port, and yield how it did."""
        mishaps: Counter[type[Exception]] = Counter()
        alive, shrunk = True, 0
        for number, case in enumerate(chosen):
            if not alive:
                yield Outcome(case, "not run")
                continue
            hung = False
            try:
                outcome = self._judge(case)
            except (Crash, Hang) as mishap:
                kind, hung = type(mishap), isinstance(mishap, Hang)
                mishaps[kind] += 1
                # A port that cannot answer the first, plain case is not worth a restart.
                alive = self.live and number > 0 and mishaps[kind] < PATIENCE[kind]
                outcome = Outcome(case, "failed", [str(mishap)])
            if outcome.is_wrong and is_random(case) and shrunk < SHRUNK:
                shrunk += 1
                can_shrink = self.live and not hung and len(case["bits"]) <= _MOST_SHRUNK
                simplest = self._shrink(case) if can_shrink else case
                outcome = outcome._replace(simplest=simplest)
            yield outcome

    def _judge(self, case: Case) -> Outcome:
        case = with_tolerance(case, self.tolerance) if self.tolerance else case
        line = self.ask(request(case))
        if line == "skip":
            if is_required(case, self.required):
                return Outcome(case, "failed", ["skipped a case that is required"], {}, line)
            return Outcome(case, "skipped", answer=line)
        try:
            answer = numbers_of(line)
        except ValueError:
            reason = f"answered {line[:100]!r}, which is not numbers, 'error' or 'skip'"
            return Outcome(case, "failed", [reason], {}, line)
        if answer is None and case.get("may_refuse"):
            return Outcome(case, "passed", answer=line)
        reasons, errors = verdict(case, answer, self.level, self.precise)
        return Outcome(case, "failed" if reasons else "passed", reasons, errors, line)

    def _shrink(self, case: Case) -> Case:
        hung = False

        def variant(a: Flat) -> Case:
            made = generated.case_of(kind_of(case), a, precision_of(case), "simplest", self.reach)
            return generated.judged_by_reach(made, self.reach)

        def fails(a: Flat) -> bool:
            nonlocal hung
            try:
                return not hung and self._judge(variant(a)).is_wrong
            except Crash:
                return True
            except Hang:
                hung = True
                return False

        simpler = generated.shrunk(entries(case), precision_of(case), fails)
        return case if simpler == entries(case) else variant(simpler)
