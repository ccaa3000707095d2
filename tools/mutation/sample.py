"""A large sample of requests, and a judge of their answers that owes nothing to the vectors."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import islice, product
from typing import Any

import numpy as np
from grading import hard

from mutation.subjects import Answer, Request

SIZES = {"polar": 18, "rotation": 9, "quaternion": 4}
# In eps, as multiples of which `excess` counts errors.
_STRICT = {"backward": 8, "orthogonality": 12, "rotation": 16, "length": 4}


def requests(precision: str, count: int, seed: int) -> list[Request]:
    """Return `polar` of so many hard matrices, and the nearest rotation of a quarter of them.

    The last requests are not finite, and must be refused.
    """
    found: list[Request] = []
    for k, a in enumerate(islice(hard.matrices(precision, seed), count)):
        found.append(("polar", tuple(a)))
        if k % 4 == 0:
            found.append(("quaternion" if k % 8 else "rotation", tuple(a)))
    for k, bad in product(range(9), (math.nan, math.inf, -math.inf)):
        found.append(("polar", (*a[:k], bad, *a[k + 1 :])))
    return found


def excess(asked: Sequence[Request], answers: Sequence[Answer], precision: str) -> Any:
    """Return, for each answer, its worst error over the default limit and over the strict one."""
    eps = hard.FORMATS[precision].eps
    ratios = np.full((len(asked), 2), np.inf)
    for op, size in SIZES.items():
        picked = [
            k
            for k, (request, answer) in enumerate(zip(asked, answers))
            if request[0] == op
            and len(answer or ()) == size
            and all(map(math.isfinite, answer or ()))
        ]
        if picked:
            a = np.array([asked[k][1] for k in picked], np.longdouble).reshape(-1, 3, 3)
            errors = _errors(op, a, np.array([answers[k] for k in picked], np.longdouble))
            ratios[picked, 0] = np.max(list(errors.values()), axis=0) / (128 * eps)
            ratios[picked, 1] = (
                np.max([x / _STRICT[name] for name, x in errors.items()], axis=0) / eps
            )
    for k, ((_, flat), answer) in enumerate(zip(asked, answers)):
        if not all(map(math.isfinite, flat)):
            ratios[k] = 0 if answer is None else np.inf
    return np.nan_to_num(ratios, nan=np.inf, posinf=np.inf)


def _errors(op: str, a: Any, x: Any) -> dict[str, Any]:
    """Return the errors in extended precision, by the name of their strict limit."""
    size = _norm(a)[:, None, None]
    size[size == 0] = 1
    a = a / size
    if op == "polar":
        q, h = x[:, :9].reshape(-1, 3, 3), x[:, 9:].reshape(-1, 3, 3) / size
        backward = np.maximum(_norm(a - q @ h), -_least_eigenvalue(h))
        return {"backward": backward, "orthogonality": _norm(q.mT @ q - np.eye(3))}
    errors = {}
    if op == "quaternion":
        length2 = (x * x).sum(axis=1)
        errors["length"] = np.where(x[:, 0] < 0, np.inf, abs(length2 - 1) / 2)
        w, v = x[:, 0, None, None], x[:, 1:, None]
        skew = np.cross(np.eye(3), x[:, None, 1:])
        r = (w * w - v.mT @ v) * np.eye(3) + 2 * v @ v.mT + 2 * w * skew
        r /= length2[:, None, None]
    else:
        r = x.reshape(-1, 3, 3)
        mirror = np.linalg.det(r.astype(float).clip(-2, 2)) <= 0
        errors["orthogonality"] = np.where(mirror, np.inf, _norm(r.mT @ r - np.eye(3)))
    # R is the nearest just if S = RᵀA is symmetric, and no two of its eigenvalues sum below zero.
    s = r.mT @ a
    sums = np.trace(s, axis1=1, axis2=2)[:, None, None] * np.eye(3) - (s + s.mT) / 2
    return {**errors, "rotation": np.maximum(_norm(s - s.mT) / 2, -2 * _least_eigenvalue(sums))}


def _norm(a: Any) -> Any:
    return np.sqrt((a * a).sum(axis=(1, 2)))


def _least_eigenvalue(h: Any) -> Any:
    """The Rayleigh quotient of a double-precision eigenvector is good to far below eps."""
    u = np.linalg.eigh(np.nan_to_num(h.astype(float)).clip(-9, 9))[1][:, :, :1].astype(h.dtype)
    return (u.mT @ h @ u)[:, 0, 0]
