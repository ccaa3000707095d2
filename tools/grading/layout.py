"""Answers whose numbers are right, but in another order or convention."""

from __future__ import annotations

from collections.abc import Callable

from judge import faults

from grading.outcomes import Outcome, numbers_of

Numbers = list[float]

# So many failures of an OP are tried with each repair.
_SAMPLE = 40


def _transposed(m: Numbers) -> Numbers:
    return m[0::3] + m[1::3] + m[2::3]


def _product(a: Numbers, b: Numbers) -> Numbers:
    return [sum(x * y for x, y in zip(a[i : i + 3], b[j::3])) for i in (0, 3, 6) for j in range(3)]


def _with_right_h(answer: Numbers) -> Numbers:
    q, h = answer[:9], answer[9:]
    return q + _product(_transposed(q), _product(h, q))


# For a 3×3: the OP, the fault, and the repair that would undo it.
_FAULTS: list[tuple[str, str, Callable[[Numbers], Numbers]]] = [
    ("polar", "Q is transposed. Print it by rows.", lambda x: _transposed(x[:9]) + x[9:]),
    ("polar", "Q and H are swapped. Print Q first.", lambda x: x[9:] + x[:9]),
    (
        "polar",
        "Q and H are swapped, and Q is transposed. Print Q first, by rows.",
        lambda x: _transposed(x[9:]) + x[:9],
    ),
    (
        "polar",
        "H is that of A = HQ, and not of A = QH. Does the port read and print by columns?",
        _with_right_h,
    ),
    (
        "polar",
        "These are the factors of the transposed A. Read the request by rows.",
        lambda x: _with_right_h(_transposed(x[:9]) + x[9:]),
    ),
    ("rotation", "The rotation is transposed. Read and print by rows.", _transposed),
    ("quaternion", "The quaternion is x y z w. Print w first.", lambda x: x[3:] + x[:3]),
    (
        "quaternion",
        "The quaternion is the conjugate, which is that of the transposed rotation. Negate x y z.",
        lambda x: x[:1] + [-part for part in x[1:]],
    ),
]


def layout_fault(outcomes: list[Outcome]) -> str | None:
    """Describe a fault whose repair makes most failures of an OP pass, if many of them fail."""
    for op, fault, repair in _FAULTS:
        measured = [
            o
            for o in outcomes
            if o.errors and o.case["op"] == op and o.case["rows"] == o.case["cols"] == 3
        ]
        failures = [o for o in measured if o.is_wrong]
        sample = failures[:_SAMPLE]
        mended = sum(_is_mended(o, repair) for o in sample)
        if 4 * len(failures) >= len(measured) and 4 * mended > 3 * len(sample):
            return fault
    return None


def _is_mended(outcome: Outcome, repair: Callable[[Numbers], Numbers]) -> bool:
    answer = numbers_of(outcome.answer or "") or []
    was_wrong = faults(outcome.case, answer, "default")
    return bool(was_wrong) and not faults(outcome.case, repair(answer), "default")
