"""The arguments, and the exit status."""

import argparse
import os
import re
import sys
from collections.abc import Sequence

from .. import __version__
from .._solvers.dispatch import METHODS
from .interpret import interpret
from .report import as_json, as_text, compute, rotation_notes
from .source import read_text

_EXAMPLE = "[0.1 0.2 0.3; 0.1 -0.1 0; 0.3 0.2 0.1]"  # Higham and Noferini's (5.1)
_EPILOG = """examples:
  polar3lite '[[1,2,3],[4,5,6],[7,8,10]]'
  polar3lite --side left '[1 2i; 3 4]'
  polar3lite --rotation --json attitude.csv
  polar3lite --pose --rotation '[0 -1 0 5; 1 0 0 6; 0 0 1 7]'
  polar3lite --shape 3x3 --order column '0 3 0 -2 0 0 0 0 1'
  cat matrix.txt | polar3lite --method newton --explain

The exit status is 0, or 2 with a message if the input is refused."""


def main(argv: "Sequence[str] | None" = None) -> int:
    """Run the command, and return its exit status."""
    try:
        try:
            _run(sys.argv[1:] if argv is None else argv)
        finally:
            print(end="", flush=True)
    except BrokenPipeError:
        # The pipe was closed, as by `head`. This keeps Python from flushing again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (ValueError, ArithmeticError, OSError) as error:
        print(f"polar3lite: {str(error) or type(error).__name__}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0


def _run(argv: Sequence[str]) -> None:
    # The space keeps argparse from taking "-1,0;0,1" for an option.
    args = parser().parse_args([re.sub(r"^(?=-[\d.])", " ", word) for word in argv])
    notes: list[str] = []
    argument = "-" if args.matrix is None else args.matrix.lstrip(" ")
    if args.matrix is None and sys.stdin and sys.stdin.isatty():
        argument = _EXAMPLE
        notes.append("this is an example, matrix (5.1) of Higham and Noferini. See --help")
    result = compute(interpret(read_text(argument), args, notes), args)
    if args.rotation:
        notes += rotation_notes(result)
    for note in notes:
        print(f"polar3lite: note: {note}", file=sys.stderr)
    print(as_json(result) if args.json else as_text(result, args.explain))


def _shape(text: str) -> tuple[int, int]:
    found = re.fullmatch(r"\s*([1-9][0-9]{0,6})\s*[xX\u00d7,]\s*([1-9][0-9]{0,6})\s*", text)
    if not found:
        raise argparse.ArgumentTypeError("give the rows and the columns, as in 3x3")
    return int(found[1]), int(found[2])


def parser() -> argparse.ArgumentParser:
    made = argparse.ArgumentParser(
        prog="polar3lite",
        description="Print the polar decomposition A = QH of one matrix, and its errors.",
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = made.add_argument
    add(
        "matrix",
        nargs="?",
        help="the matrix, a file that holds it, or by default standard input: "
        "a table, JSON, a CSS transform, or as Python, NumPy, pandas, R, C or MATLAB writes it",
    )
    add("--order", choices=("row", "column"), help="read one flat list of numbers, in this order")
    add("--shape", type=_shape, metavar="MxN", help="the shape of that list, or of the rows")
    add("--side", choices=("right", "left"), default="right", help="left gives A = HQ")
    add("--method", choices=METHODS, default="auto", metavar="NAME", help=", ".join(METHODS))
    either = argparse.BooleanOptionalAction
    add("--header", action=either, help="whether the first row of a table is a header")
    add("--index", action=either, help="whether its first column holds labels")
    add("--pose", action=either, help="whether a 3x4 or 4x4 is a pose, whose 3x3 part is A")
    add("--rotation", action="store_true", help="add the nearest rotation and its quaternion")
    add("--explain", action="store_true", help="add the branch, iterations and stages")
    add("--json", action="store_true", help="print one JSON object, at full precision")
    add("--version", action="version", version=f"%(prog)s {__version__}")
    return made
