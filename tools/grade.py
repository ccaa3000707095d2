"""Grade a port of polar3lite on the conformance vectors. See conformance/README.md.

The exit status is 0 if every case that was answered passes, 1 if one fails or none was
answered, and 2 for a wrong call.
"""

from __future__ import annotations

import argparse
import io
import math
import sys
from collections.abc import Iterable
from functools import partial
from itertools import chain
from pathlib import Path

from grading import generated, offline, report, spectra
from grading.diagnosis import diagnosis
from grading.outcomes import Examiner, Outcome, with_skips_checked
from grading.port import Port
from grading.requests import GROUPS, Case, is_extreme, is_required, request, set_of, stored
from vectors import index


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(usage="%(prog)s [options] -- COMMAND...", description=__doc__)
    add = parser.add_argument
    add("--precision", choices=index()["precisions"], default="float64")
    add("--method", metavar="NAME", help="grade a port of this method of docs/methods.md")
    add("--tolerance", type=float, metavar="X", help="accept errors up to X")
    add("--strict", action="store_true", help="hold the port to polar3lite's own contract")
    # These were short for --strict and --timeout, before there were a --seed and a --tolerance.
    add("--s", dest="strict", action="store_true", help=argparse.SUPPRESS)
    add("--t", dest="timeout", type=float, default=10, help=argparse.SUPPRESS)
    add("--only", default="", metavar="TEXT", help="run the ids with this text, and show each")
    many = partial(add, action="append", default=[])
    many("--exclude", metavar="TEXT", help="leave out the ids with this text, or `extreme` scales")
    many("--require", metavar="SET,...", help=f"or {', '.join(GROUPS)}: a skip there fails")
    add("--random", type=int, default=0, metavar="N", help="add N generated matrices")
    add("--seed", type=int, default=1, metavar="S", help="the seed of those (default 1)")
    add("--timeout", type=float, default=10, metavar="S", help="seconds for an answer (default 10)")
    add("--json", action="store_true", help="print each case's verdict and errors, as JSON")
    add("--requests", type=Path, metavar="FILE", help="write the requests, as C if FILE ends in .h")
    add("--answers", type=Path, metavar="FILE", help="grade these lines, in place of a COMMAND")
    add("command", nargs="*", metavar="COMMAND", help="the port, and its arguments")
    return parser


def _generated(args: argparse.Namespace) -> Iterable[Case]:
    hard = generated.cases(args.precision, args.random, args.seed)
    if not args.method:
        return hard
    reach = index()["methods"][args.method]
    if reach["shapes"] != "any":
        return (case for case in hard if case["op"] == "polar")
    least = reach["least_sigma"][args.precision]
    return spectra.cases(args.precision, least, args.random, args.seed)


def _chosen(args: argparse.Namespace) -> list[Case]:
    """Return the stored and the generated cases that the options ask for."""
    cases = [
        case
        for case in chain(stored(args.precision, args.method, args.strict), _generated(args))
        if args.only in case["id"]
        and not any(text in case["id"] for text in args.exclude)
        and not ("extreme" in args.exclude and is_extreme(case))
    ]
    if not cases:
        left = " that is not excluded" * bool(args.exclude)
        raise ValueError(f"no {args.precision} case{left} has {args.only!r} in its id")
    for name in args.require:
        if not any(is_required(case, [name]) for case in cases):
            groups = [x for x in GROUPS if any(is_required(case, [x]) for case in cases)]
            known = ", ".join([*groups, *dict.fromkeys(map(set_of, cases))])
            raise ValueError(f"--require {name} selects no case. These options give {known}")
    return cases


def _check(args: argparse.Namespace) -> None:
    """Raise ValueError for a wrong call."""
    if sum(map(bool, (args.command, args.requests, args.answers))) != 1:
        raise ValueError("give one of: a COMMAND, --requests FILE, or --answers FILE")
    if not 0 < args.timeout < math.inf:
        raise ValueError("--timeout must be a positive number of seconds")
    if args.random < 0:
        raise ValueError("--random must not be negative")
    args.require = [name.strip() for names in args.require for name in names.split(",")]
    if args.tolerance is not None and (args.strict or not 0 < args.tolerance < 1):
        raise ValueError("--tolerance must be between 0 and 1, and cannot go with --strict")
    methods = index()["methods"]
    if args.method and not methods:
        raise ValueError("these vectors are too old for --method: use the newest conformance/v1")
    if args.method and args.method not in methods:
        raise ValueError(f"--method: choose from {', '.join(methods)}")


def _grade(args: argparse.Namespace, level: str) -> tuple[list[Outcome], int]:
    """Return how each case did, and the count of answers that a log lacks."""
    cases = _chosen(args)
    if args.answers:
        log = offline.Transcript(args.answers, list(map(request, cases)))
        examiner = Examiner(log.ask, False, level, args.require, args.json, False, args.tolerance)
        return list(examiner.grade(cases)), log.missing
    port = Port(args.command, min(args.timeout, 1e6), show_stderr=bool(args.only))
    try:
        # A simpler matrix might be beyond a method's reach.
        shrinks = not args.method
        examiner = Examiner(port.ask, True, level, args.require, args.json, shrinks, args.tolerance)
        return list(report.with_progress(examiner.grade(cases), len(cases))), 0
    finally:
        port.stop(grace=1)


def main() -> int:
    parser = _parser()
    args = parser.parse_args()
    level = "strict" if args.strict else "default"
    try:
        _check(args)
        if args.requests:
            requests = list(map(request, _chosen(args)))
            offline.write_requests(args.requests, requests)
            print(f"Wrote {len(requests)} requests. Give --answers the same options.")
            return 0
        outcomes, missing = _grade(args, level)
    except ValueError as error:
        parser.error(str(error))
    except OSError as error:
        what = f"start {args.command[0]!r}" if args.command else f"open {str(error.filename)!r}"
        parser.error(f"cannot {what}: {error.strerror}")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # A port's garbage is quoted.
    if args.method:
        outcomes = with_skips_checked(outcomes)
    opening = diagnosis(outcomes, missing, args.method)
    if args.json:
        report.print_json(outcomes, args.precision, level, opening)
    else:
        report.print_text(outcomes, args.precision, opening, detailed=bool(args.only))
    return 0 if report.has_passed(outcomes) else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (KeyboardInterrupt, BrokenPipeError):
        sys.exit(1)
