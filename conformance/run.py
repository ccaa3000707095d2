"""Check polar3lite on the vectors of this interpreter's precision, on any runtime.

    python3 conformance/run.py [all | METHOD ...]
    mpremote mount . run conformance/run.py

With no argument it checks the default method on every case, or on every real 3×3 where only
the core is installed. It checks the installed library if there is one, or else this clone's.
"""

import gc
import json
import sys
from math import ldexp

# Under `mpremote run` a script has no path of its own, and starts in the mounted folder. Some
# ports never set __file__.
PATH = globals().get("__file__") or (sys.argv or [""])[0]
HERE = (PATH[: -len("run.py")] or "./") if PATH.endswith("run.py") else "conformance/"

# The current folder may be the clone, so it goes last. A board then needs its own root named.
_BOARD = ["/", "/flash"] if sys.implementation.name != "cpython" else []
_CURRENT = [place for place in sys.path if place in ("", ".")]
sys.path[:] = [place for place in sys.path if place not in _CURRENT] + _BOARD
sys.path.extend([HERE[:-1] or "/", HERE + ".."] + _CURRENT)

# The largest file is compiled first, while a small heap is still in one piece.
__import__("polar3lite.reference")

from judge import faults  # noqa: E402
from vectors import ITERATES, entries, index, is_real_3x3, lines, sets_of, within_reach  # noqa: E402

import polar3lite  # noqa: E402
from polar3lite._core.precision import EPS  # noqa: E402

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence
    from typing import Any

    from vectors import Case

PRECISION = "float64" if EPS < 1e-10 else "float32"
# An RP2040 flushes subnormal numbers to zero. The ids of the cases that need them say so.
_LEAST_NORMAL = ldexp(1.0, -1022 if PRECISION == "float64" else -126)
FLUSHES = _LEAST_NORMAL / 2 * 2 != _LEAST_NORMAL

_INDEX = index()
REACH = _INDEX["methods"]
del _INDEX["flags"]  # Their text would take 6 KB of a board's heap.
# MicroPython in WebAssembly frees no memory until a script ends.
_NEVER_COLLECTS = sys.platform == "webassembly"
_UNDER_CONTRACT = "auto", "quaternion", "quaternion_reference"

try:
    _HAS_COMPLEX = bool(complex)
except NameError:
    _HAS_COMPLEX = False


def answer(op: str, cols: int, flat: "list[Any]", method: "Any" = "auto") -> "list[float] | None":
    """Return polar3lite's numbers for a request, or None if it refuses the input."""
    if "complex" in op:
        flat = [complex(flat[k], flat[k + 1]) for k in range(0, len(flat), 2)]
    a = [flat[k : k + cols] for k in range(0, len(flat), cols)]
    result: Any
    try:
        if op.startswith("polar"):
            result = polar3lite.polar(a, "left" if "left" in op else "right", method=method)
        elif op == "orthogonal":
            result = flat[:]
            polar3lite.reorthogonalize(result)
        elif op == "rotation":
            result = polar3lite.nearest_rotation(a)
        elif op == "quaternion":
            result = polar3lite.nearest_quaternion(a)
        else:
            method = method if op in ITERATES else "quaternion_reference"
            result = polar3lite.explain(a, method=method)["stages"]
            result = result[op]
    except (ValueError, OverflowError, polar3lite.ConvergenceError):
        return None
    return _flattened(result)


def _flattened(x: "Any") -> "list[float]":
    if isinstance(x, (tuple, list)):
        return [number for item in x for number in _flattened(item)]
    return [x] if isinstance(x, float) else [x.real, x.imag]


def _applies(case: "Case", method: str) -> bool:
    if "complex" in case["op"] and not _HAS_COMPLEX or FLUSHES and "subnormal" in case["id"]:
        return False
    return method == "auto" or within_reach(case, REACH[method])


def _faults_of(line: str, method: str) -> "list[str] | None":
    """Return a line for the case if it fails, or None if it does not apply."""
    case = json.loads(line)
    if not _applies(case, method):
        return None
    try:
        numbers = answer(case["op"], case["cols"], entries(case), method)
    except ImportError:
        if is_real_3x3(case) and method in _UNDER_CONTRACT:
            raise
        return None  # The board has the 3×3 core alone.
    # Floats of 30 bits cannot hold float32 input, so they are not held to float32's contract.
    level = "strict" if method in _UNDER_CONTRACT and EPS < 2e-7 else "default"
    found = faults(case, numbers, level)
    return ["%s: %s" % (case["id"], "; ".join(found))] if found else []


def results(
    method: str = "auto", too_large: "list[str] | None" = None
) -> "Iterator[tuple[str, int, list[str]]]":
    """Yield each set's name, the count of cases that were run, and a line for each that failed.

    For each larger case that the heap cannot hold, its set is added to `too_large`, if given.
    """
    for name in sets_of(_INDEX, method):
        count, failures, is_larger = 0, [], name.startswith("larger")
        for line in lines(PRECISION, name):
            if _BOARD:
                gc.collect()  # What loads now is then placed low, and the free heap stays whole.
            try:
                if not line or (is_larger and _NEVER_COLLECTS):
                    raise MemoryError
                found = _faults_of(line, method)
            except MemoryError:
                if too_large is None or not is_larger:
                    raise
                too_large.append(name)
                continue
            if found is not None:
                count += 1
                failures += found
        yield name, count, failures


def _library_checked() -> str:
    path: Any = polar3lite.__path__
    folder = path if isinstance(path, str) else path[0]
    try:
        open(folder[: -len("polar3lite")] + "conformance/run.py").close()
    except OSError:
        return "the installed polar3lite, in " + folder
    return "the clone's source, in " + folder


def main(methods: "Sequence[str]") -> int:
    if not REACH and list(methods) not in ([], ["auto"]):
        print("These vectors are too old for a named method: use the newest conformance/v1.")
        return 2
    methods = sorted(REACH) if list(methods) == ["all"] else methods or ["auto"]
    if not all(method in REACH or method == "auto" for method in methods):
        print("usage: run.py [all | METHOD ...], with methods from", ", ".join(sorted(REACH)))
        return 2
    status = 0
    for method in methods:
        total = failed = 0
        left_out: list[str] = []
        for _, count, failures in results(method, left_out):
            total += count
            failed += len(failures)
            for line in failures:
                print("FAIL", line)
        print("%-20s %d of %d %s cases pass" % (method, total - failed, total, PRECISION))
        if left_out:
            print("%d larger cases were left out, since the heap cannot hold them." % len(left_out))
        if failed or not total:
            status = 1
    if FLUSHES:
        print("This processor flushes subnormal numbers to zero, so their cases were left out.")
    print("That was", _library_checked())
    return status


if __name__ == "__main__" and (status := main(sys.argv[1:])):
    sys.exit(status)
