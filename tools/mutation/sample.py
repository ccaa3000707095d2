"""A large sample of requests, and a judge of their answers that owes nothing to the vectors."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import islice, product
from typing import Any

import numpy as np
from oracle import contract, hard
from oracle.contract import FORMATS
from oracle.errors import least_eigenvalue, residual, scaled_as

from mutation.subjects import Answer, Request

SIZES = {"polar": 18, "rotation": 9, "quaternion": 4}
# In eps, as multiples of which `excess` counts errors.
_STRICT = {**contract.POLAR, "rotation": contract.ROTATION, "length": contract.QUATERNION_LENGTH}


def requests(precision: str, count: int, seed: int) -> list[Request]:
    """Return `polar` of so many hard matrices, and the nearest rotation of a quarter of them.

    The last requests are not finite, and must be refused.
    """
    found: list[Request] = []
    for k, a in enumerate(islice(hard.matrices(FORMATS[precision], seed), count)):
        found.append(("polar", tuple(a)))
        if k % 4 == 0:
            found.append(("quaternion" if k % 8 else "rotation", tuple(a)))
    for k, bad in product(range(9), (math.nan, math.inf, -math.inf)):
        found.append(("polar", (*a[:k], bad, *a[k + 1 :])))
    return found


def excess(asked: Sequence[Request], answers: Sequence[Answer], precision: str) -> Any:
    """Return, for each answer, its worst error over the default limit and over the strict one."""
    f = FORMATS[precision]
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
            a = np.array([asked[k][1] for k in picked]).reshape(-1, 3, 3)
            errors = _errors(op, a, np.array([answers[k] for k in picked]))
            if op == "polar":
                underflow = [f.underflow(size) for size in abs(a).max(axis=(1, 2))]
                errors["backward"] /= underflow
                errors["definiteness"] /= underflow
            ratios[picked, 0] = np.max(list(errors.values()), axis=0) / (contract.DEFAULT * f.eps)
            ratios[picked, 1] = (
                np.max([x / _STRICT[name] for name, x in errors.items()], axis=0) / f.eps
            )
    for k, ((_, flat), answer) in enumerate(zip(asked, answers)):
        if not all(map(math.isfinite, flat)):
            ratios[k] = 0 if answer is None else np.inf
    return np.nan_to_num(ratios, nan=np.inf, posinf=np.inf)


def _errors(op: str, a: Any, x: Any) -> dict[str, Any]:
    """Return the errors, by the name of their strict limit."""
    raw, a = a, scaled_as(a, a)
    size = _norm(a)
    size[size == 0] = 1
    if op == "polar":
        q, h = x[:, :9].reshape(-1, 3, 3), scaled_as(raw, x[:, 9:].reshape(-1, 3, 3))
        return {
            "backward": _norm(residual(a, q, h)) / size,
            "orthogonality": _norm(residual(np.eye(3), q.mT, q)),
            "definiteness": -least_eigenvalue(h) / size,
        }
    errors = {}
    if op == "quaternion":
        shortfall = residual(1, x[:, None, :], x[:, :, None])[:, 0, 0]
        errors["length"] = np.where(x[:, 0] < 0, np.inf, abs(shortfall) / 2)
        # Each entry of R is a quadratic form in the quaternion.
        forms = (_ROTATION_FORMS @ x[:, None, :, None])[..., 0]
        r = -residual(0, forms, x[:, :, None]).reshape(-1, 3, 3)
    else:
        r = x.reshape(-1, 3, 3)
        mirror = np.linalg.det(r.clip(-2, 2)) <= 0
        errors["orthogonality"] = np.where(mirror, np.inf, _norm(residual(np.eye(3), r.mT, r)))
    # R is the nearest just if S = RᵀA is symmetric, and no two of its eigenvalues sum below zero.
    s = -residual(0, r.mT, a)
    sums = np.trace(s, axis1=1, axis2=2)[:, None, None] * np.eye(3) - (s + s.mT) / 2
    worst = np.maximum(_norm(s - s.mT) / 2, -2 * least_eigenvalue(sums))
    return {**errors, "rotation": worst / size}


def _rotation_form(i: int, j: int) -> Any:
    """Return the F for which entry (i, j) of a unit quaternion q's rotation is qᵀFq."""
    form = np.zeros((4, 4))
    form[0, 0] = i == j
    form[1:, 1:] = -np.eye(3) * (i == j)
    form[1 + i, 1 + j] += 1
    form[1 + j, 1 + i] += 1
    form[0, 1:] = form[1:, 0] = np.cross(np.eye(3)[j], np.eye(3)[i])
    return form


_ROTATION_FORMS = np.array([_rotation_form(i, j) for i in range(3) for j in range(3)])


def _norm(a: Any) -> Any:
    return np.sqrt((a * a).sum(axis=(1, 2)))
