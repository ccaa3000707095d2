"""Measure the vectors: plant single faults in our 3×3 code, and count the wrong ones they catch.

A mutant is wrong at a level if its answer to any of a large sample of hard matrices exceeds that
level's limits. The exit status is 1 if the vectors let a wrong one through.
"""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterator
from functools import partial
from itertools import product
from multiprocessing import get_context

from grading.requests import Case
from mutation import search, subjects
from mutation.mutants import Mutant, mutants
from mutation.trial import LEVELS, Bench, Result, Setting, bench
from vectorgen import exposing, files

# The functions of the reference's steps 2 to 4, which the stage sets are there to check.
_STAGED = "_det_", "_algorithm_3_", "_LDL", "_back_", "_inverse_", "_subspace_"
_CHECKS = *LEVELS, "stage"


def _try(setting: Setting, mutant: Mutant) -> Result:
    return bench(setting).run(mutant)


def _run(setting: Setting, planted: list[Mutant]) -> dict[Mutant, Result]:
    bench(setting)  # The workers inherit it.
    with get_context("fork").Pool() as pool:
        return dict(zip(planted, pool.map(partial(_try, setting), planted, chunksize=4)))


def _missed(ours: Bench, mutant: Mutant, result: Result, check: str) -> bool:
    if check == "stage":
        return _is_staged(ours, mutant, result) and not result.by_a_stage
    return bool(result.wrong[check]) and not result.caught[check]


def _lines_to_add(ours: Bench, trials: list[tuple[Mutant, Result]]) -> Iterator[str]:
    """Yield a line for each mutant that got through, unless an earlier line catches it."""
    cases: list[Case] = []
    for level, (mutant, result) in product(_CHECKS, trials):
        if not _missed(ours, mutant, result, level):
            continue
        port, staged = ours.subject.port(mutant), level == "stage"
        earlier = (case for case in cases if staged == ("Stage" in case["flags"]))
        if any(search.is_caught(port, case, "default" if staged else level) for case in earlier):
            continue
        if staged:
            line = search.stage_line(ours, mutant)
        else:
            line = search.exposing_line(ours, mutant, result.wrong[level], level)
        if line:
            cases.append(search.case_of(line))
            yield line


def _is_staged(ours: Bench, mutant: Mutant, result: Result) -> bool:
    name = search.name_of(ours, mutant)
    return ours.has_stages and bool(result.wrong["default"]) and name.startswith(_STAGED)


def measure(setting: Setting, every: int, add: bool) -> bool:
    """Print one row, and the mutants that got through. Return whether there were none."""
    ours, source = bench(setting), subjects.SOURCES[setting.source]
    planted = list(mutants(ours.subject.statements))[::every]
    results = _run(setting, planted)
    if add:
        known = exposing.PATH.read_text().splitlines()
        lines = dict.fromkeys([*known, *_lines_to_add(ours, list(results.items()))])
        exposing.PATH.write_text("".join(f"{line}\n" for line in lines))
        files.write()
        bench.cache_clear()
        # More cases can only catch more, so the others need no second trial.
        again = [m for m, r in results.items() if any(_missed(ours, m, r, x) for x in _CHECKS)]
        results.update(_run(setting, again))
    trials = results.items()

    def score(verdicts: list[bool]) -> str:
        return f"{sum(verdicts):5} of {len(verdicts):<5}" if verdicts else " " * 14

    scores = [score([r.caught[level] for _, r in trials if r.wrong[level]]) for level in LEVELS]
    scores.append(score([r.by_a_stage for m, r in trials if _is_staged(ours, m, r)]))
    name = setting.source + ("" if setting.shortcut else ", no exact axes")
    print(f"{name:25} {setting.precision} {len(trials):7}", *scores, flush=True)
    through = [
        (mutant, level)
        for mutant, result in trials
        for level in LEVELS
        if _missed(ours, mutant, result, level)
    ]
    for mutant, level in through:
        print(
            f"    {level}: {subjects.place_of(source, mutant.line)}: {mutant.summary}", flush=True
        )
    bench.cache_clear()
    return not through


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--source", choices=subjects.SOURCES, help="this one alone")
    add("--precision", choices=["float64", "float32"], help="this one alone")
    add("--sample", type=int, default=4000, metavar="N", help="matrices (default 4000)")
    add("--seed", type=int, default=1, metavar="S")
    add("--every", type=int, default=1, metavar="K", help="try only every Kth mutant")
    add("--add", action="store_true", help="add cases for those that get through")
    args = parser.parse_args()
    subjects.prepare()
    print(f"{'caught, of the wrong':33} mutants {'default':^14} {'strict':^14} {'by a stage':^14}")
    clean = [
        measure(Setting(source, precision, shortcut, args.sample, args.seed), args.every, args.add)
        for source, precision, shortcut in product(
            subjects.SOURCES, ["float64", "float32"], [False, True]
        )
        if args.source in (None, source) and args.precision in (None, precision)
    ]
    return 0 if all(clean) else 1


if __name__ == "__main__":
    sys.exit(main())
