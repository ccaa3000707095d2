"""Faults of protocol: a port's numbers may be right, but they do not arrive as the grader asks."""

from __future__ import annotations

import re

from judge import answer_size, faults

from grading.layout import layout_fault
from grading.outcomes import Outcome, numbers_of
from grading.requests import Case, request

# So many answers are examined where each costs several judgements.
_SAMPLE = 200
# An answer that is out of step belongs to a request at most this far away.
_MAX_SHIFT = 4
# A shift is tried on this many answers.
_WINDOW = 40
_DECIMAL_COMMA = re.compile(r"\d,\d")
_PUNCTUATION = re.compile(r"[][(){},;]")


def protocol_fault(outcomes: list[Outcome], missing: int) -> str | None:
    """Describe the first fault of protocol. A second line gives the request that met it.

    `missing` counts the answers that a log lacks.
    """
    if fault := _fault_of_format(outcomes):
        return fault
    shortage = f"The log lacks {missing} of its {len(outcomes)} answers. " * bool(missing)
    failures = [(k, outcome) for k, outcome in enumerate(outcomes) if outcome.is_wrong]
    for count, (k, outcome) in enumerate(failures):
        broken = outcome.answer is None or _is_malformed(outcome)
        if (broken or count < _SAMPLE) and (fault := _fault_at(outcomes, k, bool(missing))):
            return f"{shortage}{fault}\n{request(outcome.case)}"
    return layout_fault(outcomes)


def _fault_at(outcomes: list[Outcome], k: int, is_short: bool) -> str | None:
    """Describe what broke the exchange at this failure, if anything did."""
    outcome = outcomes[k]
    name = outcome.case["id"]
    if outcome.answer is None:
        advice = " A line was lost, or --requests had other options." * is_short
        return f"On {name}: {outcome.reasons[0]}.{advice}"
    offset = _offset(outcomes, k)
    if offset > 0:
        return f"The answers are out of step from {name} on. A line was lost there, or just before."
    if offset < 0 and not _is_malformed(outcome):
        return f"The answers are out of step from {name} on. The port printed a line too many."
    if not _is_malformed(outcome):
        return None
    quoted = repr(outcome.answer[:100])
    if is_short and not any(o.is_wrong for o in outcomes[k + 1 :]):
        return f"Where the answer to {name} belongs, it has {quoted}."
    if any(_fits(outcome.case, later.answer) for later in outcomes[k + 1 : k + 1 + _MAX_SHIFT]):
        return (
            f"The port printed {quoted} before its answer to {name}, so the answers are out of "
            "step from there on. Print one line for each request, and all else to standard error."
        )
    shown = f" The line is {quoted}." * (quoted not in outcome.reasons[0])
    return (
        f"On {name} the port {outcome.reasons[0]}.{shown} "
        "Any line that is no answer puts the later answers out of step."
    )


def _is_malformed(outcome: Outcome) -> bool:
    """Tell whether a line came that is not of an answer's form."""
    line = outcome.answer
    if line is None or line in ("skip", "error"):
        return False
    any_count = outcome.case["result"] == "refused"
    return not (
        _are_numbers(line) and (any_count or len(line.split()) == answer_size(outcome.case))
    )


def _fits(case: Case, line: str | None) -> bool:
    """Tell whether a line is a right answer to the case."""
    try:
        return line is not None and not faults(case, numbers_of(line), "default")
    except ValueError:
        return False


def _offset(outcomes: list[Outcome], k: int) -> int:
    """Return the shift of the answers from k on that mends most of their failures, or else 0."""
    later = range(k, min(k + _WINDOW, len(outcomes)))
    failures = sum(outcomes[j].is_wrong for j in later)
    # Neighbouring cases are often alike, so a few wrong answers can fit them by chance.
    if failures < 3 or 4 * failures < len(later):
        return 0
    passed = sum(outcomes[j].verdict == "passed" for j in later)
    for offset in sorted(filter(None, range(-_MAX_SHIFT, _MAX_SHIFT + 1)), key=abs):
        pairs = [
            (outcomes[j + offset], outcomes[j]) for j in later if 0 <= j + offset < len(outcomes)
        ]
        fitting = [o for asked, o in pairs if o.answer != "skip" and _fits(asked.case, o.answer)]
        mended = sum(o.is_wrong for o in fitting)
        if 2 * mended > failures and len(fitting) > passed:
            return offset
    return 0


def _fault_of_format(outcomes: list[Outcome]) -> str | None:
    """Describe a way of printing that most of the malformed answers share."""
    lines = [o for o in outcomes if o.answer not in (None, "skip", "error")][:_SAMPLE]
    malformed = [o for o in lines if _is_malformed(o)]
    for advice, has_it, least in [
        ("The numbers have decimal commas. Print them in the C locale.", _has_decimal_commas, 0.0),
        ("The numbers must have only spaces between them.", _has_punctuation, 0.75),
        ("Each line has a prefix. Print the answers with no logger.", _has_prefix, 0.75),
    ]:
        found = [o.answer or "" for o in malformed if has_it(o.case, o.answer or "")]
        if 2 * len(found) > len(malformed) and len(found) > least * len(lines):
            return f"{advice} One line starts {found[0][:60]!r}."
    return None


def _are_numbers(line: str) -> bool:
    try:
        return bool(numbers_of(line))
    except ValueError:
        return False


def _has_decimal_commas(_: Case, line: str) -> bool:
    return bool(_DECIMAL_COMMA.search(line)) and _are_numbers(line.replace(",", "."))


def _has_punctuation(_: Case, line: str) -> bool:
    return bool(_PUNCTUATION.search(line)) and _are_numbers(_PUNCTUATION.sub(" ", line))


def _has_prefix(case: Case, line: str) -> bool:
    words = re.split(r"[\s:=>|\]]+", line)
    tail = " ".join(words[-answer_size(case) :])
    if _are_numbers(line):  # The prefix could be a time or a counter.
        return _fits(case, tail)
    return len(words) > 1 and (words[-1] in ("skip", "error") or _are_numbers(tail))
