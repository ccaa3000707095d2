"""Grade a port of polar3lite on the conformance vectors. See conformance/README.md.

The exit status is 0 for PASS, 1 for FAIL, and 2 for a wrong call.
"""

from __future__ import annotations

import argparse
import io
import math
import sys
from functools import partial
from pathlib import Path

from grading import offline, report
from grading.diagnosis import diagnosis
from grading.outcomes import Examiner, Outcome, answered, has_passed, with_skips_checked
from grading.plan import Plan
from grading.port import Port
from grading.requests import GROUPS, reach_of, request
from oracle.contract import FORMATS

import vectors  # isort: skip (`grading` puts it on the path.)

_RANDOM = 1000


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(usage="%(prog)s [options] -- COMMAND...", description=__doc__)
    add = parser.add_argument
    add("--precision", choices=FORMATS, default="float64")
    add("--method", metavar="NAME", help="grade a port of this method of docs/methods.md")
    add("--tolerance", type=float, metavar="X", help="accept errors up to X")
    add("--strict", action="store_true", help="hold the port to polar3lite's own limits")
    add("--only", default="", metavar="TEXT", help="run the ids with this text, and show each")
    many = partial(add, action="append", default=[])
    many("--exclude", metavar="TEXT", help="leave out the ids with this text, or `extreme` scales")
    many("--require", metavar="SET,...", help=f"or {', '.join(GROUPS)}: a skip there fails")
    add("--random", type=int, metavar="N", help="generated matrices (default 1000, or 0 for files)")
    add("--seed", type=int, default=1, metavar="S", help="the seed of those (default 1)")
    add("--timeout", type=float, default=10, metavar="S", help="seconds for an answer (default 10)")
    add("--json", action="store_true", help="print each case's verdict and errors, as JSON")
    add("--requests", type=Path, metavar="FILE", help="write the requests, as C if FILE ends in .h")
    add("--answers", type=Path, metavar="FILE", help="grade these lines, in place of a COMMAND")
    add("--vectors", type=Path, metavar="DIR", help="use this copy of conformance/v1")
    add("command", nargs="*", metavar="COMMAND", help="the port, and its arguments")
    return parser


def _check(args: argparse.Namespace) -> None:
    """Raise ValueError for a wrong call."""
    if len([x for x in (args.command, args.requests, args.answers) if x]) != 1:
        raise ValueError("give one of: a COMMAND, --requests FILE, or --answers FILE")
    if not 0 < args.timeout < math.inf:
        raise ValueError("--timeout must be a positive number of seconds")
    if args.random is None:
        args.random = _RANDOM if args.command else 0
    if args.random < 0:
        raise ValueError("--random must not be negative")
    args.require = [name.strip() for names in args.require for name in names.split(",")]
    if args.tolerance is not None and (args.strict or not 0 < args.tolerance < 1):
        raise ValueError("--tolerance must be between 0 and 1, and cannot go with --strict")
    if args.vectors:
        vectors.FOLDER = f"{args.vectors}/"
    listed = vectors.index()
    if (listed.get("format"), listed.get("version")) != ("polar3lite-conformance", 1):
        raise ValueError(f"{vectors.FOLDER}index.json is not an index of version 1 of the vectors")
    methods = listed["methods"]
    if args.method and not methods:
        raise ValueError("these vectors are too old for --method: use the newest conformance/v1")
    if args.method and args.method not in methods:
        raise ValueError(f"--method: choose from {', '.join(methods)}")


def _grade(args: argparse.Namespace, plan: Plan, level: str) -> tuple[list[Outcome], int]:
    """Return how each case did, and the count of answers that a log lacks."""
    rules = level, args.require, args.json, plan.reach, args.tolerance
    if args.answers:
        cases = plan.all_cases()
        log = offline.Transcript(args.answers, list(map(request, cases)))
        return list(Examiner(log.ask, False, *rules).grade(cases)), log.missing
    port = Port(args.command, min(args.timeout, 1e6), show_stderr=bool(args.only))
    examiner = Examiner(port.ask, True, *rules)
    try:
        outcomes = list(report.with_progress(examiner.grade(plan.first), len(plan.first)))
        if not any(outcome.verdict == "not run" for outcome in outcomes):
            cases = plan.later(answered(outcomes))
            outcomes += report.with_progress(examiner.grade(cases), len(cases))
        return outcomes, 0
    finally:
        port.close()


def main() -> int:
    parser = _parser()
    args = parser.parse_args()
    level = "strict" if args.strict else "default"
    try:
        _check(args)
        reach = reach_of(args.method, args.precision)
        plan = Plan(args.precision, reach, args.random, args.seed, args.only, args.exclude)
        plan.check(args.require)
        if args.requests:
            requests = list(map(request, plan.all_cases()))
            offline.write_requests(args.requests, requests)
            print(f"Wrote {len(requests)} requests. Give --answers the same options.")
            return 0
        outcomes, missing = _grade(args, plan, level)
    except ValueError as error:
        parser.error(str(error))
    except OSError as error:
        name = str(error.filename or args.command[0])
        verb = "start" if [name] == args.command[:1] else "open"
        parser.error(f"cannot {verb} {name!r}: {error.strerror}")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # A port's garbage is quoted.
    outcomes = with_skips_checked(outcomes)
    scope = ", in the cases that the options select" if args.only or args.exclude else ""
    opening = diagnosis(outcomes, missing, args.method)
    if args.json:
        report.print_json(outcomes, args.precision, level, opening, scope)
    else:
        report.print_text(outcomes, args.precision, opening, bool(args.only), scope)
    return 0 if has_passed(outcomes) else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (KeyboardInterrupt, BrokenPipeError):
        sys.exit(1)
