"""Answers that fail only because they are printed with too few digits."""

from __future__ import annotations

import statistics

from vectors import entries

from grading.outcomes import Outcome
from grading.requests import precision_of

_NEEDED = {"float64": 17, "float32": 9}
# Rounding each number by half a unit gives a measured error of up to about this many units.
_GROWTH = 10


def digits_fault(outcomes: list[Outcome]) -> str | None:
    """Describe the way of printing, or the precision, that explains most of the failures."""
    measured = [o for o in outcomes if o.errors]
    failures = [o for o in outcomes if o.is_wrong]
    if not measured:
        return None
    precision = precision_of(measured[0].case)
    advice = f"Print {_NEEDED[precision]} significant digits, as %.{_NEEDED[precision]}g does."
    words = [word.lower() for o in measured for word in (o.answer or "").split()]
    places = {0 if "e" in word else len(word.partition(".")[2]) for word in words}
    if len(places) == 1 and (decimals := places.pop()):
        units = [10.0**-decimals / (min(1.0, _largest_entry(o)) or 1.0) for o in failures]
        if _explain_most(failures, units):
            return f"The numbers have too few digits: {decimals} decimal places. {advice}"
    sizes = [_error(o) for o in failures if o.errors]
    is_common = precision == "float64" and 2 * len(sizes) > len(measured)
    if is_common and 1e-9 < statistics.median(sizes) < 1e-5:
        return (
            "These errors are the size of single precision's. If the port works in float, pass "
            "--precision float32. If it works in double, it prints too few digits. " + advice
        )
    digits = max(
        len(word.partition("e")[0].replace(".", "").lstrip("+-0").rstrip("0")) for word in words
    )
    if digits < _NEEDED[precision] and _explain_most(
        failures, [10.0 ** (1 - digits)] * len(failures)
    ):
        return f"The numbers have too few digits: at most {digits}. {advice}"
    return None


def _largest_entry(outcome: Outcome) -> float:
    return float(max(map(abs, entries(outcome.case))))


def _error(outcome: Outcome) -> float:
    """Return the largest of the errors that no condition number magnifies."""
    names = "backward", "orthogonality", "symmetry", "length", outcome.case["op"]
    return max(outcome.errors.get(name, 0.0) for name in names)


def _explain_most(failures: list[Outcome], units: list[float]) -> bool:
    explained = sum(bool(o.errors) and _error(o) <= _GROWTH * x for o, x in zip(failures, units))
    return 2 * explained > len(failures)
