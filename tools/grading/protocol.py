"""Faults of protocol: a port's numbers may be right, but they do not arrive as the grader asks."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cache

from judge import answer_size, faults

from grading.layout import layout_fault
from grading.outcomes import Outcome, numbers_of
from grading.requests import Case

# Only this many answers are examined, since each must be judged several times.
_SAMPLE = 200
# An answer that is out of step belongs to a request at most this far away.
_MAX_SHIFT = 4
# A shift is tried on this many answers.
_WINDOW = 40
# A larger case takes too long to judge so often.
_MOST_NUMBERS = 72
_DECIMAL_COMMA = re.compile(r"\d,\d")
_PUNCTUATION = re.compile(r"[][(){},;]")


def protocol_fault(outcomes: list[Outcome], missing: int) -> str | None:
    """Describe a fault that spoils the exchange. `missing` counts the answers that a log lacks."""
    if fault := _fault_of_format(outcomes):
        return fault
    shortage = f"The log lacks {missing} of its {len(outcomes)} answers. " if missing else ""
    # Each window of answers overlaps the next, so the same answer is judged many times.
    fits = cache(lambda asked, answered: _fits(outcomes[asked].case, outcomes[answered].answer))
    failures = [(k, outcome) for k, outcome in enumerate(outcomes) if outcome.is_wrong]
    for count, (k, outcome) in enumerate(failures):
        name, quoted = outcome.case["id"], repr((outcome.answer or "")[:100])
        offset = _offset(outcomes, k, fits) if count < _SAMPLE else 0
        if offset > 0:
            return f"{shortage}The answers are out of step from {name} on: a line was lost."
        later = range(k + 1, min(k + 1 + _MAX_SHIFT, len(outcomes)))
        if _is_malformed(outcome) and offset and any(fits(k, j) for j in later):
            return (
                f"The port printed {quoted} before its answer to {name}, so the answers are out of "
                "step from there on. Print one line for each request, and logs to standard error."
            )
        if offset:
            return f"The answers are out of step from {name} on: the port printed a line too many."
    if shortage and len(failures) <= missing + 1:
        return f"{shortage}On {failures[0][1].case['id']}: {failures[0][1].reasons[0]}."
    return layout_fault(outcomes)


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
    if len(case["bits"]) > _MOST_NUMBERS:
        return False
    try:
        return line is not None and not faults(case, numbers_of(line), "default")
    except ValueError:
        return False


def _offset(outcomes: list[Outcome], k: int, fits: Callable[[int, int], bool]) -> int:
    """Return the shift of the answers from k on that mends most of their failures, or else 0."""
    later = range(k, min(k + _WINDOW, len(outcomes)))
    failures = sum(outcomes[j].is_wrong for j in later)
    # Neighbouring cases are often alike, so a few wrong answers can fit them by chance.
    if failures < 3 or 4 * failures < len(later):
        return 0
    passed = sum(outcomes[j].verdict == "passed" for j in later)
    for offset in sorted(filter(None, range(-_MAX_SHIFT, _MAX_SHIFT + 1)), key=abs):
        fitting = [
            outcomes[j] for j in later if 0 <= j + offset < len(outcomes) and fits(j + offset, j)
        ]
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
