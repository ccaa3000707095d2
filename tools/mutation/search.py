"""For a wrong mutant that the vectors let through, find a simple case that catches it."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from grading.generated import shrunk
from grading.requests import Case
from judge import faults
from oracle.contract import DEFAULT, FORMATS
from oracle.hard import Flat
from vectorgen import exposing
from vectorgen.cases import EXACT_FORMATS
from vectorgen.files import record

from mutation import sample
from mutation.mutants import Mutant
from mutation.subjects import Request
from mutation.trial import LEVELS, Bench, Port, request_of

# The flag of a case, by a word in the name of the function whose fault it exposes.
_FLAGS = {
    "Pivoting": ("pivoting", "LDL", "factorize", "swap", "back_subst"),
    "TinyDeterminant": ("leibniz", "sign_is_sure"),
    "Refinement": ("3_2", "inverse", "near_rank"),
    "NearRankOne": ("subspace", "project", "shortest", "shifted_b"),
    "NewtonFallback": ("3_4",),
    "UnmixedAxis": ("isolated", "handedness", "plane", "_orthogonal_factor"),
    "MirrorRotation": ("rotation", "eigen", "turn", "weakest"),
    "QuaternionConvention": ("canonical",),
    "NormOverflow": ("scale", "exponent", "power_of_two", "read", "symmetric_factor"),
}


def name_of(bench: Bench, mutant: Mutant) -> str:
    """Return the name of the function or the class that has the fault."""
    return str(getattr(bench.subject.statements[mutant.statement], "name", ""))


def is_caught(port: Port, case: Case, level: str) -> bool:
    return bool(faults(case, port(request_of(case)), level))


def exposing_line(bench: Bench, mutant: Mutant, wrong: list[Request], level: str) -> str | None:
    """Return a line for exposing.txt, from requests that the mutant gets wrong."""
    port, name = bench.subject.port(mutant), name_of(bench, mutant)
    flag = next((flag for flag, words in _FLAGS.items() if any(w in name for w in words)), "Slip")

    def excess(op: str, a: Flat) -> float:
        request = op, tuple(a)
        return float(
            sample.excess([request], [port(request)], bench.precision)[0, LEVELS.index(level)]
        )

    # Another port's rounding differs, so a case should fail by a wide margin.
    for op, flat in sorted(wrong, key=lambda x: (-min(excess(x[0], [*x[1]]), 8), -x[1].count(0))):
        margin = max(1.0, min(excess(op, [*flat]), 8) * 0.8)
        simple = shrunk([*flat], bench.precision, lambda a: excess(op, a) > margin)  # noqa: B023
        for a in simple, [*flat]:
            line = exposing.line_of(bench.precision, flag, op, a)
            if _works(bench, port, case_of(line), level):
                return line
    return None


def stage_line(bench: Bench, mutant: Mutant) -> str | None:
    """Return a line whose stage shows the fault, if the sample has one."""
    port = bench.subject.port(mutant)
    for op, flags, flat in _stage_candidates(bench, mutant, port):

        def shows(a: Flat) -> bool:
            return _stage_excess(bench, port, op, a) > 2  # noqa: B023

        simple = shrunk([*flat], bench.precision, shows)
        line = exposing.line_of(bench.precision, flags, op, simple)
        if _works(bench, port, case_of(line), "default"):
            return line
    return None


def _stage_candidates(
    bench: Bench, mutant: Mutant, port: Port
) -> Iterator[tuple[str, str, tuple[float, ...]]]:
    for _, flat in bench.reaching(mutant, bench.sample)[:1500]:
        for op in "v", "det_A", "lambda1", "det_B":
            if _stage_excess(bench, port, op, [*flat]) > 2:
                yield op, "Stage " + ("TinyDeterminant" if op == "det_A" else "Pivoting"), flat
                break


def _stage_excess(bench: Bench, port: Port, op: str, a: Flat) -> float:
    """Estimate a stage's error over its default limit. It is 0 where the stage is open."""
    eps, largest = FORMATS[bench.precision].eps, max(map(abs, a))
    if not 1e-6 < largest < 1e6:
        return 0.0
    _, s2, s3 = np.linalg.svd(np.reshape(a, (3, 3)) / largest, compute_uv=False)
    if op == "v" and s3 < 1000 * eps:
        return 0.0
    ours, theirs = bench.sound((op, tuple(a))), port((op, tuple(a)))
    if not (ours and theirs and len(ours) == len(theirs)):
        return np.inf
    error = min(
        np.linalg.norm(np.subtract(ours, x))
        for x in (theirs, np.negative(theirs))[: 1 + (op == "v")]
    )
    weight = {"det_B": 2, "det_A": 2 * s2 + eps}.get(op) or 2 / max(s2, eps**0.5 * (op != "v"))
    return float(np.nan_to_num(error / (DEFAULT * eps * weight), nan=np.inf))


def case_of(line: str) -> Case:
    """Return a line's case as the vectors will hold it."""
    precision, where, case = exposing.read(line)
    return record(case, where, EXACT_FORMATS[precision])


def _works(bench: Bench, port: Port, case: Case, level: str) -> bool:
    return is_caught(port, case, level) and not is_caught(bench.sound, case, "strict")
