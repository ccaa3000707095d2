"""What the command computes, and how it prints that. The output is ASCII."""

import json
import math
from argparse import Namespace
from collections.abc import Sequence
from typing import Any

from .._api import explain, nearest_quaternion, nearest_rotation
from .._core.precision import EPS
from .._dense.algebra import balanced
from .._dense.elimination import determinant_is_positive
from .._dense.jacobi import singular_system

Result = dict[str, Any]


def compute(given: Result, args: Namespace) -> Result:
    """Return what `explain` does, with what was given, the side, and what else was asked for."""
    a, result = given["a"], {"a": given["a"], "side": args.side}
    if args.rotation:
        result["rotation"] = nearest_rotation(a)
        if len(a) == 3:
            result["quaternion"] = nearest_quaternion(a)
    result.update(explain(a, args.side, method=args.method))
    if args.explain and result["method"] == "quaternion" and len(a) == len(a[0]) == 3:
        # The tuned method skips most stages, so these come from the reference.
        result["stages"] = explain(a, method="quaternion_reference")["stages"]
    return result | given


def rotation_notes(result: Result) -> list[str]:
    """Return a note if A is a reflection, and one if its nearest rotation is poorly determined."""
    sigma = singular_system(balanced(result["a"])[0])[0]
    is_reflection = sigma[-1] > 4 * EPS * sigma[0] and not determinant_is_positive(result["q"])
    notes = ["A is a reflection, so an axis may be flipped in its source"] if is_reflection else []
    gap = sigma[len(sigma) - 2] + (-sigma[-1] if is_reflection else sigma[-1])
    if len(sigma) > 1 and gap <= max(0.05 * sigma[-2], 1e-6 * sigma[0]):
        change = f"a relative change of {max(gap / (sigma[0] or 1), EPS):.0e} in A"
        notes.append(f"the nearest rotation is poorly determined: {change} can flip two axes")
    return notes


def as_json(result: Result) -> str:
    """Return strict JSON, with [re, im] for a complex number and null for an infinite condition."""
    condition = result["condition"] if math.isfinite(result["condition"]) else None
    return json.dumps({**result, "condition": condition}, default=lambda z: [z.real, z.imag])


def as_text(result: Result, detailed: bool) -> str:
    """Return the matrices, and then their errors."""
    product = "QH" if result["side"] == "right" else "HQ"
    q = result["q"]
    star = "'" if isinstance(q[0][0], float) else "*"
    gram = f"Q{star}Q" if len(q) >= len(q[0]) else f"QQ{star}"
    blocks = [_matrix(name.upper(), result[name]) for name in "aqh"]
    if "note" in result:
        blocks.insert(0, result["note"] + ".")
    facts = {
        f"backward error ||A - {product}|| / ||A||": f"{result['backward_error']:.1e}",
        f"orthogonality error ||{gram} - I||": f"{result['orthogonality_error']:.1e}",
        "condition number of Q": f"{result['condition']:.3g}",
    }
    if detailed:
        facts.update({name: result[name] for name in ("method", "branch", "iterations")})
    blocks.append(_facts(facts))
    if "translation" in result:
        blocks.append(_matrix("translation", [result["translation"]]))
    if "rotation" in result:
        blocks.append(_matrix("nearest rotation", result["rotation"]))
    if "quaternion" in result:
        blocks.append(_matrix("quaternion (w, x, y, z)", [result["quaternion"]]))
    stages = dict(result.get("stages", {})) if detailed else {}
    if "X1" in stages:
        blocks += [_matrix(name, rows, 17) for name, rows in stages.items()]
    elif stages:
        b = _matrix("stages of quaternion_reference, for A / ||A||\nB", stages.pop("B"), 17)
        blocks.append(f"{b}\n{_facts(stages)}")
    return "\n\n".join(blocks)


def _matrix(name: str, rows: Sequence[Sequence[complex]], digits: int = 8) -> str:
    cells = [[f"{x + 0:.{digits}g}" for x in row] for row in rows]
    width = 2 + max(len(cell) for row in cells for cell in row)
    return "\n".join([f"{name} =", *("".join(cell.rjust(width) for cell in row) for row in cells)])


def _facts(facts: dict[str, Any]) -> str:
    width = max(map(len, facts))
    return "\n".join(f"{name:{width}}  {value}" for name, value in facts.items())
