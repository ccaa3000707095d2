"""The code that is mutated, made to run as a port would in either precision."""

from __future__ import annotations

import ast
import math
import signal
from collections.abc import Callable
from pathlib import Path
from types import CodeType
from typing import Any, NamedTuple

import numpy as np
from runtimes import rounding
from runtimes.commands import ROOT
from vectorgen.cases import STAGES

from mutation.mutants import Mutant

Request = tuple[str, tuple[float, ...]]
# An answer is numbers, or None for a refusal. A crash or a hang gives no numbers at all.
Answer = list[float] | None

_LIBRARY = ROOT / "polar3lite"
_CORE = "precision", "__init__", "algorithm", "factors"


class Source(NamedTuple):
    """The files of a subject, the functions of theirs that it takes, and its shortcut."""

    files: list[Path]
    left_out: tuple[str, ...]
    shortcut: str  # Text that turns off the shortcut for exact axes, which a port may leave out.


SOURCES = {
    "reference": Source(
        [_LIBRARY / "reference.py"],
        (),
        "def _orthogonal_factor(A, v, eta): return _form_Q(v, eta)",
    ),
    "tuned": Source(
        [
            *(_LIBRARY / "_core" / f"{name}.py" for name in _CORE),
            _LIBRARY / "_api.py",
        ],
        ("_checked", "explain", "iterates", "from_flat", "to_flat", "reorthogonalize"),
        "def with_isolated_entry(a): return None",
    ),
}


def statements(source: Source) -> list[ast.stmt]:
    """Return the definitions in the files, numbered as if they were one, less their types."""
    found: list[ast.stmt] = []
    for k, path in enumerate(source.files):
        for node in ast.increment_lineno(ast.parse(path.read_bytes()), 1000 * k).body:
            wanted = ast.FunctionDef, ast.ClassDef, ast.Assign, ast.AnnAssign, ast.While
            if isinstance(node, wanted) and getattr(node, "name", "") not in source.left_out:
                found.append(node)
    return found


def place_of(source: Source, line: int) -> str:
    """Return the file and the line that `statements` gave this number."""
    return f"{source.files[line // 1000].name}:{line % 1000}"


class Subject:
    """One source in one precision, with its shortcut or without."""

    def __init__(self, source: Source, precision: str, shortcut: bool) -> None:
        self.statements = statements(source)
        self.single = precision == "float32"
        self.codes = [self._compiled(node) for node in statements(source)]
        self.last = [] if shortcut else [compile(source.shortcut, "shortcut", "exec")]

    def _compiled(self, node: ast.stmt) -> CodeType:
        if self.single:
            node = ast.fix_missing_locations(rounding.Rewriter().visit(node))
        return compile(ast.Module([node], []), "subject", "exec")

    def port(self, mutant: Mutant | None = None) -> Callable[[Request], Answer]:
        """Return the function that answers a request, with this fault planted."""
        codes = list(self.codes)
        if mutant:
            changed = mutant.applied_to(self.statements[mutant.statement])
            codes[mutant.statement] = self._compiled(changed)
        names = {**vars(math), **(rounding.arithmetic(rounding.float32) if self.single else {})}

        def load() -> Answer:
            for code in codes + self.last:
                exec(code, names)
            return [0.0]

        if not _guarded(load):
            return lambda request: []
        return lambda request: _guarded(lambda: self._answer(names, *request))

    def _answer(self, names: dict[str, Any], op: str, flat: tuple[float, ...]) -> Answer:
        x = list(flat)
        a = x[:3], x[3:6], x[6:]
        if op in STAGES:
            return _flattened(names["stages"](a)[op])
        if op == "orthogonal":
            return _flattened(names["polar"](a)[0])
        return _flattened(names[op if op == "polar" else f"nearest_{op}"](a))


def _flattened(x: Any) -> list[float]:
    if isinstance(x, (tuple, list)):
        return [number for item in x for number in _flattened(item)]
    return [float(x)]


def _guarded(job: Callable[[], Answer]) -> Answer:
    signal.setitimer(signal.ITIMER_VIRTUAL, 0.5)
    try:
        return job()
    except (ValueError, OverflowError):
        return None
    except Exception:
        return []
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


def prepare() -> None:
    """Make a hang raise, and let NumPy judge a wild answer in silence."""

    def interrupt(*_: object) -> None:
        raise TimeoutError

    signal.signal(signal.SIGVTALRM, interrupt)
    np.seterr(all="ignore")
