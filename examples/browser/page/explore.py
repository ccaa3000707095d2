"""The polar decomposition of one matrix, and how nine iterations reach it."""

from __future__ import annotations

from collections.abc import Sequence
from math import hypot
from typing import Any

from polar3lite import ConvergenceError, SingularMatrixError, explain, iterates
from polar3lite.applications import svd

Matrix = Sequence[Sequence[complex]]

NEWTONS = "newton", "frobenius", "hybrid", "newton_gram"
METHODS = *NEWTONS, "qdwh", "halley", "gander", "pade", "bjorck_bowie"


def explore(a: Matrix) -> dict[str, Any]:
    """Return what `explain` does, with the singular values and the course of each iteration."""
    found = {"a": a, **explain(a), "sigma": svd(a)[1]}
    if len(a) == len(a[0]) == 3 and found["method"] == "quaternion":
        found["stages"] = explain(a, method="quaternion_reference")["stages"]
    found["methods"] = [course(a, method) for method in METHODS]
    return found


def course(a: Matrix, method: str) -> dict[str, Any]:
    """Return a method's iterates and their losses; and its backward error, or why it failed."""
    found: dict[str, Any] = {"name": method, "iterates": []}
    try:
        found["iterates"] = iterates(a, method)
        found["backward_error"] = explain(a, method=method)["backward_error"]
    except (SingularMatrixError, ConvergenceError) as error:
        found["failure"] = str(error)
    found["losses"] = [loss_of_orthogonality(x) for x in found["iterates"]]
    return found


def loss_of_orthogonality(x: Matrix) -> float:
    """Return ‖XᴴX − I‖, or ‖XXᴴ − I‖ if X is wide."""
    vectors = x if len(x) < len(x[0]) else list(zip(*x))
    sizes = []
    for i, u in enumerate(vectors):
        for j, v in enumerate(vectors):
            product = sum(p.conjugate() * q for p, q in zip(u, v))
            sizes.append(abs(product - 1 if i == j else product))
    return hypot(*sizes)
