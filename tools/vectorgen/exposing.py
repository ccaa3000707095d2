"""The cases that `tools/mutate.py --add` found, each the simplest to expose some planted fault.

exposing.txt has a line for each: its precision, its flags, its OP and its nine entries. Lines
may be added, but never changed or removed, since a case's id comes from its line.
"""

from __future__ import annotations

import zlib
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from oracle.contract import Format

from vectorgen.cases import Case, set_of_op

PATH = Path(__file__).with_suffix(".txt")
SET = "faults"


def line_of(precision: str, flags: str, op: str, a: list[float]) -> str:
    """Return a line of the file, with as few digits as give the same floats."""
    most = 9 if precision == "float32" else 17
    words = [min(f"{x:.6g}", f"{x:.{most}g}", repr(x), key=_cost(x, precision)) for x in a]
    return " ".join([precision, flags.replace(" ", ","), op, *words])


def _cost(x: float, precision: str) -> Callable[[str], tuple[bool, int]]:
    return lambda word: (float(np.dtype(precision).type(word)) != x, len(word))


def read(line: str) -> tuple[str, str, Case]:
    """Return a line's precision, its set and its case."""
    precision, flags, op, *words = line.split()
    a = [[float(word) for word in words[k : k + 3]] for k in (0, 3, 6)]
    name = f"{zlib.crc32(' '.join([op, *words]).encode()):08x}"
    least = np.finfo(precision).smallest_normal
    if any(0 < abs(float(word)) < least for word in words):
        name += "-subnormal"
    where = SET if op == "polar" else set_of_op(op)
    return precision, where, Case(name, "Found by mutation.", flags.replace(",", " "), a, op)


def cases(name: str, f: Format) -> Iterator[Case]:
    """Yield those of one set."""
    for precision, where, case in map(read, PATH.read_text().splitlines()):
        if (precision, where) == (f.name, name):
            yield case
