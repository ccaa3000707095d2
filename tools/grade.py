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
from itertools import chain
from pathlib import Path

from grading import generated, offline, report, spectra
from grading.diagnosis import likeliest_cause
from grading.outcomes import Examiner, Outcome, with_skips_checked
from grading.port import Port
from grading.requests import GROUPS, RANDOM_SETS, Case, request, stored
from vectors import index


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(usage="%(prog)s [options] -- COMMAND...", description=__doc__)
    add = parser.add_argument
    add("--precision", choices=index()["precisions"], default="float64")
    add(
        "--method",
        choices=index()["methods"],
        metavar="NAME",
        help="grade a port of this method, on the polar cases within its reach",
    )
    add("--strict", action="store_true", help="hold the port to polar3lite's own contract")
    # This was short for --strict before there was a --seed.
    add("--s", dest="strict", action="store_true", help=argparse.SUPPRESS)
    add(
        "--only", default="", metavar="TEXT", help="run the ids with this text, and show them whole"
    )
    add("--exclude", action="append", default=[], metavar="TEXT", help="leave out such ids")
    add(
        "--require",
        action="append",
        default=[],
        metavar="SET,...",
        help="or 3x3, reference or all: a skip fails",
    )
    add(
        "--random",
        type=int,
        default=0,
        metavar="N",
        help="add N generated hard 3x3s, or with --method, matrices of several orders",
    )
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
        for case in chain(stored(args.precision, args.method), _generated(args))
        if args.only in case["id"] and not any(text in case["id"] for text in args.exclude)
    ]
    if not cases:
        left = " that is not excluded" * bool(args.exclude)
        raise ValueError(f"no {args.precision} case{left} has {args.only!r} in its id")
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
    known = [*GROUPS, *index()["sets"], *RANDOM_SETS.values()]
    known += index()["larger_sets"] if args.method else []
    for name in args.require:
        if name not in known:
            raise ValueError(f"--require: there is no set {name!r}. Choose from {', '.join(known)}")


def _grade(args: argparse.Namespace, level: str) -> tuple[list[Outcome], int]:
    """Return how each case did, and the count of answers that a log lacks."""
    cases = _chosen(args)
    if args.answers:
        log = offline.Transcript(args.answers, list(map(request, cases)))
        examiner = Examiner(log.ask, False, level, args.require, args.json, False)
        return list(examiner.grade(cases)), log.missing
    port = Port(args.command, min(args.timeout, 1e6), show_stderr=bool(args.only))
    try:
        # A simpler matrix might be beyond a method's reach.
        examiner = Examiner(port.ask, True, level, args.require, args.json, not args.method)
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
    cause = likeliest_cause(outcomes, missing, args.method)
    if args.json:
        report.print_json(outcomes, args.precision, level, cause)
    else:
        report.print_text(outcomes, args.precision, cause, detailed=bool(args.only))
    return 0 if report.has_passed(outcomes) else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (KeyboardInterrupt, BrokenPipeError):
        sys.exit(1)
