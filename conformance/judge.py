"""Judge one answer to one case. The grader and the runner both use this, on any runtime."""

from math import frexp, isfinite, ldexp

from fixed_point import (
    ONE,
    distance,
    fixed,
    identity,
    is_definite,
    is_mirror,
    matrix,
    multiply,
    norm,
    real,
    symmetric_part,
    transpose,
)
from vectors import ITERATES, entries

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fixed_point import Fixed
    from vectors import Case

    Errors = dict[str, float]

_STAGE_SIZES = {"B": 16, "det_B": 1, "det_A": 1, "lambda1": 1, "v": 4}


def faults(case: "Case", answer: "list[float] | None", level: str) -> "list[str]":
    """Return what is wrong with the numbers of an answer, or with None, which is a refusal."""
    return verdict(case, answer, level)[0]


def verdict(
    case: "Case", answer: "list[float] | None", level: str, precise: bool = False
) -> "tuple[list[str], Errors]":
    """Return those faults, and each check's error, if the answer has any.

    `definiteness` is rounded up: to its limit or, if `precise`, by less than a factor of two.
    """
    if case["result"] == "refused":
        return [] if answer is None else ["answered input that must be refused"], {}
    if answer is None:
        return ["refused valid input"], {}
    if len(answer) != answer_size(case):
        return ["answered %d numbers, not %d" % (len(answer), answer_size(case))], {}
    if not all(map(isfinite, answer)):
        return ["answered NaN or infinity"], {}
    limits = case["tolerance"][level]
    measured = _measure(case, answer, limits, precise)
    errors = {name: measured[name] for name in limits}
    return [
        "%s error %s, limit %.3g" % (name, printed(errors[name]), limits[name])
        for name in sorted(limits)
        if not errors[name] <= limits[name]
    ], errors


def printed(error: float) -> str:
    """Return an error as text. The measure of a huge error stops short of its true size."""
    return "more than 1e+05" if error > 1e5 else "%.3g" % error


def answer_size(case: "Case") -> int:
    """Return the count of numbers that answer a case."""
    op, m, n = case["op"], case["rows"], case["cols"]
    if op.startswith("polar"):
        return int(m * n + (m * m if "left" in op else n * n)) * (2 if "complex" in op else 1)
    return 4 if op == "quaternion" else _STAGE_SIZES.get(op, m * n)


def _measure(case: "Case", answer: "list[float]", limits: "Errors", precise: bool) -> "Errors":
    op, m, n, expected = case["op"], case["rows"], case["cols"], case["expected"]
    if op in _STAGE_SIZES or op in ITERATES:
        return {op: _forward(answer, expected[op], op == "v")}
    flat, paired = entries(case), "complex" in op
    exponent = frexp(max(map(abs, flat)))[1]
    a = matrix(flat, m, paired, exponent)
    size = norm(a) or 1.0

    if op == "quaternion":
        errors = _as_rotation(a, _rotation_of(answer), expected, size, limits)
        errors["length"] = abs(real(sum([fixed(x) ** 2 for x in answer]) // ONE - ONE)) / 2
        errors["sign"] = -answer[0]
    elif op == "rotation":
        errors = _as_rotation(a, matrix(answer, m), expected, size, limits)
    else:
        q = matrix(answer[: len(flat)], m, paired)
        order = m if "left" in op else n
        if op == "orthogonal":
            h = symmetric_part(multiply(transpose(q), a))
        else:
            h = matrix(answer[len(flat) :], order, paired, exponent)
        least = limits["definiteness"] / (4096 if precise else 1)
        errors = {
            "backward": distance(a, multiply(h, q) if "left" in op else multiply(q, h)) / size,
            "orthogonality": _orthogonality(q) / (2**0.5 if paired else 1.0),
            "symmetry": _asymmetry(h) / size,
            "definiteness": _indefiniteness(symmetric_part(h), size, least),
        }
        if op != "orthogonal" and not _is_hermitian(answer[len(flat) :], order, paired):
            # A difference between tiny entries is below the last unit of the long integers.
            errors["symmetry"] = max(errors["symmetry"], 1e-30)
        if "h" in expected:
            errors["h"] = distance(h, matrix(expected["h"], order, paired, exponent)) / size
    if "q" in expected:
        errors["q"] = _forward(answer, expected["q"], op == "quaternion")
    return errors


def _forward(answer: "list[float]", expected: "list[float]", either_sign: bool) -> float:
    x, y = matrix(answer[: len(expected)], 1), matrix(expected, 1)
    error = distance(x, y)
    return min(error, distance(x, [[-entry for entry in y[0]]])) if either_sign else error


def _orthogonality(q: "Fixed") -> float:
    q = q if len(q) >= len(q[0]) else transpose(q)
    return distance(multiply(transpose(q), q), identity(len(q[0])))


def _is_hermitian(flat: "list[float]", n: int, paired: bool) -> bool:
    signs = (1, -1) if paired else (1,)  # Of the real part, and of the imaginary part.
    size = len(signs)
    return all(
        flat[size * (i * n + j) + k] == sign * flat[size * (j * n + i) + k]
        for k, sign in enumerate(signs)
        for i in range(n)
        for j in range(i + 1)
    )


def _asymmetry(h: "Fixed") -> float:
    # A negated entry can be cut to a different last unit, which is no fault of the answer's.
    return norm([[x - y if abs(x - y) > 2 else 0 for x, y in zip(*p)] for p in zip(h, zip(*h))]) / 2


def _indefiniteness(h: "Fixed", size: float, limit: float) -> float:
    """Return the first of limit, 2·limit, 4·limit and so on that is at least −λmin(H) / size."""
    if is_definite(h, fixed(limit * size)):
        return limit
    low, high = 0, 21 - frexp(limit)[1]  # Bisect the count of doublings, up to about 1e6.
    while high - low > 1:
        middle = (low + high) // 2
        if is_definite(h, fixed(ldexp(limit, middle) * size)):
            high = middle
        else:
            low = middle
    return ldexp(limit, max(high, 1))


def _as_rotation(
    a: "Fixed", r: "Fixed", expected: "Case", size: float, limits: "Errors"
) -> "Errors":
    """The nearest rotation makes RᵀA symmetric, with the largest trace that a rotation can."""
    s = multiply(transpose(r), a)
    trace = sum([row[i] for i, row in enumerate(s)])
    if "trace" in expected:
        shortfall = expected["trace"] - real(trace) / size
    else:
        # A half turn would add to the trace if two eigenvalues of S had a negative sum. Those
        # sums are the eigenvalues of trace · I − S.
        sums = [[-x for x in row] for row in symmetric_part(s)]
        for i, row in enumerate(sums):
            row[i] += trace
        shortfall = 2.0 * _indefiniteness(sums, size, limits["optimality"] / 2.0)
    return {
        "orthogonality": _orthogonality(r),
        "determinant": 2.0 if is_mirror(r) else 0.0,
        "symmetry": _asymmetry(s) / size,
        "optimality": shortfall,
    }


def _rotation_of(quaternion: "list[float]") -> "Fixed":
    w, x, y, z = map(fixed, quaternion)
    length2 = w * w + x * x + y * y + z * z or 1
    rows = (
        (w * w + x * x - y * y - z * z, 2 * (x * y - w * z), 2 * (x * z + w * y)),
        (2 * (x * y + w * z), w * w - x * x + y * y - z * z, 2 * (y * z - w * x)),
        (2 * (x * z - w * y), 2 * (y * z + w * x), w * w - x * x - y * y + z * z),
    )
    return [[entry * ONE // length2 for entry in row] for row in rows]
