"""The files of the conformance vectors, byte for byte the same each time."""

from __future__ import annotations

import json
import math
import struct
from collections.abc import Callable
from pathlib import Path
from typing import Any

from oracle.contract import GRAM_REACH, REACH, STRICT_FACTORS, Format, default
from oracle.exact import Exact, matrix, mp
from oracle.iterates import METHODS

from vectorgen import edges, exposing, kernels, larger, stepwise
from vectorgen.answers import solve
from vectorgen.cases import EXACT_FORMATS, SETS, Case
from vectorgen.flags import FLAGS

FOLDER = Path(__file__).resolve().parents[2] / "conformance" / "v1"
HEADER = {"format": "polar3lite-conformance", "version": 1}
NAMES = [*SETS, exposing.SET, *kernels.SETS]
LARGER = {**larger.SETS, **kernels.LARGER_SETS}


def _methods() -> dict[str, Any]:
    """Return each method's reach: its shapes, and the least σₙ / σ₁ in each precision."""

    def reach(shapes: str, least: Callable[[Any], Any]) -> dict[str, Any]:
        sigma = {name: _short(least(f.eps), 3) for name, f in EXACT_FORMATS.items()}
        return {"shapes": shapes, "least_sigma": sigma}

    groups = {
        "auto svd cod": reach("any", lambda eps: 0),
        "quaternion quaternion_reference quaternion_eig": reach("real 3x3", lambda eps: 0),
        " ".join(METHODS): reach("any", lambda eps: REACH * eps),
        "newton_gram": reach("any", lambda eps: GRAM_REACH),
    }
    methods = {name: dict(group) for names, group in groups.items() for name in names.split()}
    methods["gander"]["any_rank"] = True
    for name, factor in STRICT_FACTORS.items():
        methods[name]["strict_factor"] = factor
    return methods


def files() -> dict[str, str]:
    """Return the text of each generated file, by its path in FOLDER."""
    index = {**HEADER, "precisions": list(EXACT_FORMATS), "sets": NAMES, "flags": FLAGS}
    index.update(larger_sets=list(LARGER), methods=_methods())
    index["iterate_sets"] = dict(zip(METHODS, stepwise.SETS))
    texts = {"index.json": json.dumps(index, indent=2) + "\n"}
    chosen: dict[str, Any] = {**SETS, **kernels.SETS, **LARGER, **stepwise.SETS}
    for f in EXACT_FORMATS.values():
        for name in *NAMES, *LARGER, *stepwise.SETS:
            head = json.dumps({**HEADER, "precision": f.name, "set": name})[:-1]
            cases = [*(chosen[name](f) if name in chosen else []), *exposing.cases(name, f)]
            cases += edges.cases(name, f)
            lines = [json.dumps(record(case, name, f), allow_nan=False) for case in cases]
            texts[f"{f.name}/{name}.json"] = f'{head}, "cases": [\n' + ",\n".join(lines) + "\n]}\n"
    return texts


def record(case: Case, set_name: str, f: Format) -> dict[str, Any]:
    """Return a case as it is stored, with the answer for its rounded input."""
    a, paired = matrix(case.a), "complex" in case.op
    bits = [struct.pack(">" + f.code, x) for x in _numbers(a, paired)]
    flat = [struct.unpack(">" + f.code, x)[0] for x in bits]
    stored = {
        "id": f"{f.name}/{set_name}/{case.name}",
        "comment": case.comment,
        "flags": case.flags.split(),
        "op": case.op,
        "rows": a.rows,
        "cols": a.cols,
        "a": [x if math.isfinite(x) else repr(x) for x in flat],
        "bits": [x.hex() for x in bits],
    }
    if set_name == "refused":
        return {**stored, "result": "refused"}

    values = [complex(*pair) for pair in zip(flat[::2], flat[1::2])] if paired else flat
    exact = Exact([values[k : k + a.cols] for k in range(0, len(values), a.cols)])
    unique, expected, checks = solve(case.op, exact, f, case.flags, set_name)
    digits = 17 if f.name == "float64" else 10
    return {
        **stored,
        "result": "unique" if unique else "not_unique",
        "sigma": [_short(s / (exact.sigma[0] or 1), 3) for s in exact.sigma],
        "expected": {
            name: _short(value, digits)
            if name == "trace"
            else [_short(x, digits) for x in _numbers(value, paired)]
            for name, value in expected.items()
        },
        "tolerance": {
            "default": {
                k: _limit(default(a.rows, a.cols) * w * f.eps) for k, (_, w) in checks.items()
            },
            "strict": {k: _limit(count * w * f.eps) for k, (count, w) in checks.items()},
        },
    }


def _numbers(a: Any, paired: bool) -> list[float]:
    return [float(part) for x in a for part in ((mp.re(x), mp.im(x)) if paired else (x,))]


def _short(x: Any, digits: int) -> float:
    return float(f"{float(x):.{digits}g}")


def _limit(x: Any) -> float:
    return _short(x, 4)


def write() -> None:
    for name, text in files().items():
        (FOLDER / name).parent.mkdir(exist_ok=True)
        (FOLDER / name).write_bytes(text.encode())
