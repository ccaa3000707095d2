"""What a conformance case expects, and how closely. Everything is computed by mpmath."""

from __future__ import annotations

from typing import Any, NamedTuple

from oracle import contract
from oracle.contract import Format
from oracle.exact import Exact, mp
from oracle.iterates import iterates

from vectorgen.cases import ITERATES, STAGES
from vectorgen.inputs import chop

Checks = dict[str, tuple[int, Any]]

# A backward error within the default tolerance can flip a direction whose gap is below this.
_UNIQUE = 2 * contract.DEFAULT


class Answer(NamedTuple):
    """The expected values, and each check's limit as its strict count of eps and a weight."""

    unique: bool
    expected: dict[str, Any]
    checks: Checks


def solve(op: str, exact: Exact, f: Format, flags: str, set_name: str) -> Answer:
    """Return the answer to a valid request."""
    if op in ITERATES:
        return _iterate(op, exact, set_name.removeprefix("iterates_"))
    if op in STAGES:
        return _stage(op, exact, f, "TinyDeterminant" in flags)
    return (_rotation if op in ("rotation", "quaternion") else _polar)(op, exact, f)


def _polar(op: str, exact: Exact, f: Format) -> Answer:
    m, n, norm = exact.a.rows, exact.a.cols, exact.norm or 1
    unit = orthogonality = contract.general(m, n)
    if exact.real and m == n == 3:
        unit, orthogonality = contract.POLAR["backward"], contract.POLAR["orthogonality"]
    # The entries of a subnormal H cannot be closer than the spacing of the floats.
    underflow = 1 + mp.ldexp(1, f.least) / (f.eps * norm)
    expected = {}
    checks = {
        "backward": (unit, underflow),
        "orthogonality": (orthogonality, 1),
        "definiteness": (unit, underflow),
    }
    unique = exact.sigma[-1] > _UNIQUE * f.eps * norm
    if unique:
        expected["q"] = exact.q.apply(chop)
        checks["q"] = unit, exact.condition()
    if op != "orthogonal":
        h = exact.left_h if "left" in op else exact.h
        expected["h"] = (h / norm).apply(chop) * norm
        checks.update(h=(unit, 2 * underflow), symmetry=(0, underflow))
    return Answer(unique, expected, checks)


def _rotation(op: str, exact: Exact, f: Format) -> Answer:
    r, condition = exact.rotation()
    unit = contract.ROTATION if r.rows == 3 else contract.general(r.rows, r.rows)
    expected = {"trace": mp.fsum(x * y for x, y in zip(r, exact.a)) / (exact.norm or 1)}
    checks: Checks = {"symmetry": (unit, 1), "optimality": (unit, 1)}
    if op == "rotation":
        limit = contract.POLAR["orthogonality"] if r.rows == 3 else unit
        checks.update(orthogonality=(limit, 1), determinant=(0, 0))
    else:
        checks.update(length=(contract.QUATERNION_LENGTH, 1), sign=(0, 1))
    unique = condition < 1 / (_UNIQUE * f.eps)
    if unique:
        expected["q"] = r.apply(chop) if op == "rotation" else _dominant(r.T)[1]
        checks["q"] = unit, condition
    return Answer(unique, expected, checks)


def _stage(op: str, exact: Exact, f: Format, by_lu: bool) -> Answer:
    a = exact.a / exact.norm
    b, d = mp.det(_b_matrix(a)), mp.det(a)
    lambda1, v = _dominant(-a if d < 0 else a)
    # As a root of the quartic, λ₁ is as sensitive as Q until it is a double root. The closed
    # form also divides by 1 + 3b, until Newton's method takes over.
    sensitivity = min(exact.condition(), 1 / mp.sqrt(f.eps)) + 1 / max(1 + 3 * b, f.eps**0.25)
    # Near rank one det A must come from LU, which errs by a few eps times σ₂.
    sigma2 = exact.sigma[1] / exact.norm
    value, weight = {
        "B": (_b_matrix(a), 1),
        "det_B": (mp.matrix([b]), 2),
        "det_A": (mp.matrix([d]), 2 * sigma2 + f.eps if by_lu and sigma2 < 1e-3 else 1),
        "lambda1": (mp.matrix([lambda1]), sensitivity),
        "v": (v, exact.condition()),
    }[op]
    return Answer(True, {op: value.apply(chop)}, {op: (8, weight)})


def _iterate(op: str, exact: Exact, method: str) -> Answer:
    x = dict(zip(ITERATES, iterates(method, exact.a)))[op]
    # An inverse magnifies rounding errors by its condition number.
    condition = (exact.sigma[0] / exact.sigma[-1]) ** (2 if method == "newton_gram" else 1)
    return Answer(True, {op: x.apply(chop)}, {op: (8, condition * mp.mnorm(x, "f"))})


def _b_matrix(a: Any) -> Any:
    """Return the B of (2.5), from its definition as the quadratic form vᵀBv = trace(Q(v)ᵀA)."""
    trace = a[0, 0] + a[1, 1] + a[2, 2]
    b = mp.zeros(4)
    b[0, 0] = trace
    b[1:, 1:] = a + a.T - trace * mp.eye(3)
    for k in range(3):
        i, j = (k + 1) % 3, (k + 2) % 3
        b[0, k + 1] = b[k + 1, 0] = a[i, j] - a[j, i]
    return b


def _dominant(a: Any) -> tuple[Any, Any]:
    """Return B's largest eigenvalue, and its unit eigenvector with a positive leading entry."""
    values, vectors = mp.eigsy(_b_matrix(a))
    v = vectors[:, 3].apply(chop)
    return values[3], v * mp.sign(next(x for x in v if x))
