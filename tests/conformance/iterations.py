"""Ports of three iterations, with the fault that the second argument names. None uses polar3lite.

python iterations.py {newton,qdwh,schulz} FAULT [float32]
"""

import sys

import numpy as np
import scipy.linalg

METHOD, FAULT, PRECISION = (
    [*sys.argv[1:], "float64"][:3] if __name__ == "__main__" else ["", "", "f8"]
)
EPS = float(np.finfo(PRECISION).eps)
TOLERANCE = EPS**0.25 if FAULT == "loose_tolerance" else EPS**0.5 / 10
MAX_STEPS = {"few_steps": 3}.get(FAULT, 200)


def adjoint(x):
    return x.T if FAULT == "no_conjugate" else x.conj().T


def inverse(x):
    if FAULT == "partial_pivoting":
        return scipy.linalg.lu_solve(scipy.linalg.lu_factor(x), np.eye(len(x), dtype=x.dtype))
    q, r, order = scipy.linalg.qr(x, pivoting=True)
    return scipy.linalg.solve_triangular(r, q.conj().T)[np.argsort(order)]


def newton_steps(x):
    while True:
        y = inverse(x)
        gamma = 1 if FAULT == "no_scaling" else (np.linalg.norm(y) / np.linalg.norm(x)) ** 0.5
        x = (gamma * x + adjoint(y) / gamma) / 2
        yield x, True


def qdwh_steps(x):
    n = len(x)
    x = x / np.linalg.norm(x)
    low = min(1.0, 0.9 / float(np.linalg.norm(inverse(x))))
    while True:
        d = (4 * (1 - low**2) / low**4) ** (1 / 3)
        a = (1 + d) ** 0.5 + (2 - d + 2 * (2 - low**2) / (low**2 * (1 + d) ** 0.5)) ** 0.5
        b = (a - 1) ** 2 / 4
        c = a + b - 1
        stacked = np.vstack([c**0.5 * x, np.eye(n, dtype=x.dtype)])
        q = scipy.linalg.qr(stacked, mode="economic", pivoting=True)[0]
        x = b / c * x + (a - b / c) / c**0.5 * q[:n] @ adjoint(q[n:])
        low = min(1.0, low * (a + b * low**2) / (1 + c * low**2))
        yield x, low > 1 - TOLERANCE


def schulz_steps(x):
    if FAULT != "no_prescaling":
        x = x / np.linalg.norm(x)
    while True:
        excess = adjoint(x) @ x - np.eye(len(x), dtype=x.dtype)
        x = x - x @ excess / 2
        yield x, np.linalg.norm(excess) < 0.1


def unitary_factor(a):
    if a.shape[0] < a.shape[1]:
        return unitary_factor(a.conj().T).conj().T
    if a.shape[0] > a.shape[1]:
        q, r = np.linalg.qr(a)
        return q @ unitary_factor(r)
    old = a
    for count, (x, is_near) in enumerate(globals()[f"{METHOD}_steps"](a), 1):
        if count == MAX_STEPS or (is_near and np.linalg.norm(x - old) < TOLERANCE):
            break
        old = x
    return x


def answer(op, m, n, words):
    parts = np.array(words, PRECISION)
    if not np.isfinite(parts).all():
        return "error"
    # Only extreme sizes are rescaled, so that the faults of scaling show.
    e = np.frexp(abs(parts).max())[1]
    e *= abs(e) > 22
    a = np.ldexp(parts, -e).view(np.result_type(PRECISION, 1j if "complex" in op else 1))
    a = a.reshape(m, n)
    if FAULT == "skips_hard_cases" and np.linalg.cond(a) > 1000:
        return "skip"
    q = unitary_factor(a)
    h = a @ adjoint(q) if "left" in op else adjoint(q) @ a
    limit, size = EPS**0.5 / 2, np.linalg.norm(a)
    gram = q.conj().T @ q if m >= n else q @ q.conj().T
    hermitian = (h + h.conj().T) / 2
    residual = a - (hermitian @ q if "left" in op else q @ hermitian)
    is_orthogonal = np.linalg.norm(gram - np.eye(min(m, n))) <= limit
    if not (is_orthogonal and np.linalg.norm(residual) <= limit * size):
        return "error"
    if np.linalg.eigvalsh(hermitian)[0] < -limit * size:
        return "error"
    q, h = (x.ravel().view(PRECISION) for x in (q, (h + adjoint(h)) / 2))
    numbers = np.concatenate([q, np.ldexp(h, e)])
    return " ".join(map(repr, numbers.tolist())) if np.isfinite(numbers).all() else "error"


if __name__ == "__main__":
    np.seterr(all="ignore")
    for line in sys.stdin:
        op, rows, columns, *words = line.split()
        try:
            skipped = FAULT == "real_squares_only" and (op != "polar" or rows != columns)
            skipped = skipped or op in ("X1", "X2")
            print("skip" if skipped else answer(op, int(rows), int(columns), words), flush=True)
        except (ValueError, ArithmeticError):
            print("error", flush=True)
