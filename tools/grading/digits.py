"""Answers whose digits are too few to meet the limits."""

from __future__ import annotations

from oracle.contract import FORMATS
from vectors import entries

from grading.outcomes import Outcome
from grading.requests import precision_of

_NEEDED = {"float64": 17, "float32": 9}
# Rounding each number by half a unit gives a measured error of up to about this many units.
_GROWTH = 3


def digits_fault(outcomes: list[Outcome]) -> str | None:
    """Describe a shortage of digits that all answers have, and that is as large as most errors."""
    failures = [o for o in outcomes if o.is_wrong]
    words = {word.lower() for o in outcomes if o.errors for word in (o.answer or "").split()}
    if len(words) < 20:  # A few numbers can all be short by chance.
        return None
    precision = precision_of(failures[0].case)
    advice = f"Print {_NEEDED[precision]} significant digits, as %.{_NEEDED[precision]}g does."
    places = {0 if "e" in word else len(word.partition(".")[2]) for word in words}
    if len(places) == 1 and (decimals := places.pop()):
        sizes = [min(1.0, max(map(abs, entries(o.case)))) or 1.0 for o in failures]
        if _explain_most(failures, [10.0**-decimals / size for size in sizes]):
            return f"The numbers have too few digits: {decimals} decimal places. {advice}"
    digits = max(len(word.partition("e")[0].replace(".", "").strip("+-0")) for word in words)
    units = [10.0 ** (1 - digits)] * len(failures)
    if digits < _NEEDED[precision] and _explain_most(failures, units):
        return f"The numbers have too few digits: at most {digits}. {advice}"
    numbers = [x for x in map(float, words) if 1e-30 < abs(x) < 1e30]
    are_short = digits <= 9 or numbers == FORMATS["float32"].rounded(numbers)
    if precision == "float64" and are_short and _explain_most(failures, [1e-6] * len(failures)):
        return (
            "The numbers have no more digits than single precision has. If the port computes in "
            f"float, pass --precision float32. Otherwise, check how it prints. {advice}"
        )
    return None


def _explain_most(failures: list[Outcome], units: list[float]) -> bool:
    explained = 0
    for outcome, unit in zip(failures, units):
        # No condition number magnifies these errors.
        names = "backward", "orthogonality", "symmetry", "length", outcome.case["op"]
        error = max(outcome.errors.get(name, 0.0) for name in names)
        explained += bool(outcome.errors) and error <= _GROWTH * unit
    return 2 * explained > len(failures)
