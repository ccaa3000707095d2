"""Answers whose numbers are right, but in another order or convention."""

from __future__ import annotations

from collections.abc import Callable

from judge import faults
from vectors import is_real_3x3

from grading.outcomes import Outcome, numbers_of

Numbers = list[float]

# Each repair is tried on this many failures of an OP.
_SAMPLE = 40


def _transposed(m: Numbers) -> Numbers:
    return m[0::3] + m[1::3] + m[2::3]


def _product(a: Numbers, b: Numbers) -> Numbers:
    return [sum(x * y for x, y in zip(a[i : i + 3], b[j::3])) for i in (0, 3, 6) for j in range(3)]


def _swapped(answer: Numbers) -> Numbers:
    return answer[9:] + answer[:9]


def _with_q_transposed(answer: Numbers) -> Numbers:
    return _transposed(answer[:9]) + answer[9:]


def _with_right_h(answer: Numbers) -> Numbers:
    q, h = answer[:9], answer[9:]
    return q + _product(_transposed(q), _product(h, q))


# For a 3×3: the OP, the fault, and the repair that would undo it.
_FAULTS: list[tuple[str, str, Callable[[Numbers], Numbers]]] = [
    ("polar", "Q is transposed", _with_q_transposed),
    ("polar", "Q and H are swapped", _swapped),
    ("polar", "H comes first, and Q is transposed", lambda x: _with_q_transposed(_swapped(x))),
    ("polar", "H is that of A = HQ, and not of A = QH", _with_right_h),
    ("polar", "The factors are those of A'", lambda x: _with_right_h(_with_q_transposed(x))),
    ("rotation", "The rotation is transposed", _transposed),
    ("quaternion", "The quaternion is x y z w, and not w x y z", lambda x: x[3:] + x[:3]),
    ("quaternion", "The quaternion is the conjugate", lambda x: [x[0], -x[1], -x[2], -x[3]]),
]


def layout_fault(outcomes: list[Outcome]) -> str | None:
    """Describe a fault whose repair makes most failures of an OP pass, if many of them fail."""
    for op, fault, repair in _FAULTS:
        measured = [o for o in outcomes if o.errors and o.case["op"] == op and is_real_3x3(o.case)]
        failures = [o for o in measured if o.is_wrong]
        sample = failures[:_SAMPLE]
        mended = sum(_is_mended(o, repair) for o in sample)
        if 4 * len(failures) >= len(measured) and 4 * mended > 3 * len(sample):
            return f"{fault}. Undoing that repairs {mended} of {len(sample)} failures of {op}."
    return None


def _is_mended(outcome: Outcome, repair: Callable[[Numbers], Numbers]) -> bool:
    answer = numbers_of(outcome.answer or "") or []
    was_wrong = faults(outcome.case, answer, "default")
    return bool(was_wrong) and not faults(outcome.case, repair(answer), "default")
