"""Grade a port of polar3lite on the conformance vectors. See conformance/README.md.

The exit status is 0 if every case that was answered passes, 1 if one fails or none was
answered, and 2 for a wrong call.
"""

from __future__ import annotations

import argparse
import io
import math
import sys
import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from grading.port import Crash, Hang, Port
from judge import faults
from vectors import cases, entries, index

VERDICTS = "passed", "failed", "skipped", "not run"
# After so many, the rest are not run: each costs a wait, or a start of the port.
PATIENCE = {Hang: 3, Crash: 25}


class Outcome(NamedTuple):
    case: dict[str, Any]
    verdict: str
    reasons: list[str]


def request(case: dict[str, Any]) -> str:
    """Return a case's line. Its decimals read back exactly as a float and as a double."""
    return " ".join(map(str, [case["op"], case["rows"], case["cols"], *entries(case)]))


def grade(port: Port, chosen: Iterable[dict[str, Any]], level: str) -> Iterator[Outcome]:
    """Put each case to the port, and yield how it did."""
    mishaps: Counter[type[Exception]] = Counter()
    alive = True
    for number, case in enumerate(chosen):
        if not alive:
            yield Outcome(case, "not run", [])
            continue
        try:
            yield _judge(case, port.ask(request(case)), level)
        except (Crash, Hang) as mishap:
            kind = type(mishap)
            mishaps[kind] += 1
            # A port that cannot answer the first, plain case is not worth a restart.
            alive = number > 0 and mishaps[kind] < PATIENCE[kind]
            yield Outcome(case, "failed", [str(mishap)])


def _judge(case: dict[str, Any], line: str, level: str) -> Outcome:
    if line == "skip":
        return Outcome(case, "skipped", [])
    try:
        answer = None if line == "error" else [float(word) for word in line.split()]
    except ValueError:
        reasons = [f"answered {line[:60]!r}, which is not numbers, 'error' or 'skip'"]
    else:
        reasons = faults(case, answer, level)
    return Outcome(case, "failed" if reasons else "passed", reasons)


def report(outcomes: list[Outcome]) -> bool:
    """Print the failures, their flags and a table by set. Return whether the port passed."""
    failures = [outcome for outcome in outcomes if outcome.verdict == "failed"]
    for case, _, reasons in failures:
        print(f"FAIL {case['id']} [{' '.join(case['flags'])}]", *reasons, sep="\n     ")
    flags = Counter(flag for failure in failures for flag in failure.case["flags"])
    explanations = index()["flags"]
    for flag, count in flags.most_common():
        out_of = sum(flag in o.case["flags"] for o in outcomes if o.verdict in VERDICTS[:2])
        print(f"\n{flag}: {count} of {out_of} failed")
        print(textwrap.indent(textwrap.fill(explanations[flag], 90), "     "))

    table: dict[str, Counter[str]] = {}
    for case, verdict, _ in outcomes:
        table.setdefault(case["id"].split("/")[1], Counter())[verdict] += 1
    total = table["total"] = Counter(outcome.verdict for outcome in outcomes)
    columns = VERDICTS if total["not run"] else VERDICTS[:3]
    print("\n" * bool(failures) + f"{'set':16}", *(f"{column:>8}" for column in columns))
    for name, counts in table.items():
        print(f"{name:16}", *(f"{counts[column]:8}" for column in columns))

    passed = total["passed"] > 0 and not failures
    word = "PASS" if passed else "FAIL" if failures else "FAIL, since nothing was answered"
    print(f"\n{word}: " + ", ".join(f"{total[column]} {column}" for column in columns))
    return passed


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(usage="%(prog)s [options] -- COMMAND...", description=__doc__)
    add = parser.add_argument
    add("--precision", choices=index()["precisions"], default="float64")
    add("--strict", action="store_true", help="hold the port to polar3lite's own contract")
    add("--only", default="", metavar="TEXT", help="run the ids with this text, and show stderr")
    add("--timeout", type=float, default=10, metavar="S", help="seconds for an answer (default 10)")
    add("command", nargs="+", metavar="COMMAND", help="the port, and its arguments")
    return parser


def main() -> int:
    parser = _parser()
    args = parser.parse_args()
    if not 0 < args.timeout < math.inf:
        parser.error("--timeout must be a positive number of seconds")
    every = (case for name in index()["sets"] for case in cases(args.precision, name))
    chosen = [case for case in every if args.only in case["id"]]
    if not chosen:
        parser.error(f"no {args.precision} case has {args.only!r} in its id")

    port = Port(args.command, min(args.timeout, 1e6), show_stderr=bool(args.only))
    try:
        outcomes = list(grade(port, chosen, "strict" if args.strict else "default"))
    except OSError as error:
        parser.error(f"cannot start {args.command[0]!r}: {error.strerror}")
    finally:
        port.stop(grace=1)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # A port's garbage is quoted.
    return 0 if report(outcomes) else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (KeyboardInterrupt, BrokenPipeError):
        sys.exit(1)
