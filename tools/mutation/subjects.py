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
from runtimes.commands import ROOT
from vectorgen.cases import STAGES

from mutation.mutants import Mutant

Request = tuple[str, tuple[float, ...]]
# An answer is numbers, or None for a refusal. A crash or a hang gives no numbers at all.
Answer = list[float] | None

_LIBRARY = ROOT / "polar3lite"
_MATH = "acos", "atan", "atan2", "cos", "ldexp", "log", "sin", "sqrt"


class Source(NamedTuple):
    """The files of a subject, the functions of theirs that it takes, and its shortcut."""

    files: list[Path]
    left_out: tuple[str, ...]
    shortcut: str  # What takes it out: the guide lets a port do without exact axes.


SOURCES = {
    "reference": Source(
        [_LIBRARY / "reference.py"],
        (),
        "def _orthogonal_factor(A, v, eta): return _form_Q(v, eta)",
    ),
    "tuned": Source(
        [
            _LIBRARY / f"{name}.py"
            for name in (
                *("_precision", "_input", "_quaternion/algebra", "_quaternion/algorithm"),
                *("_quaternion/factors", "_api"),
            )
        ],
        ("SingularMatrixError", "ConvergenceError", "explain", "from_flat", "to_flat"),
        "def _unmixed(a): return None",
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


class _Singles(ast.NodeTransformer):
    """Make each float constant a NumPy single, whose arithmetic then stays in single precision."""

    def __init__(self) -> None:
        self.constants: dict[str, Any] = {}

    def visit_Constant(self, node: ast.Constant) -> ast.expr:
        if type(node.value) is not float:
            return node
        self.constants[f"<{node.value}>"] = np.float32(node.value)
        return ast.copy_location(ast.Name(f"<{node.value}>", ast.Load()), node)


class Subject:
    """One source in one precision, with its shortcut or without."""

    def __init__(self, source: Source, precision: str, shortcut: bool) -> None:
        self.statements = statements(source)
        self.number: Any = np.float32 if precision == "float32" else float
        self.singles = _Singles()
        self.codes = [self._compiled(node) for node in statements(source)]
        self.last = [] if shortcut else [compile(source.shortcut, "shortcut", "exec")]

    def _compiled(self, node: ast.stmt) -> CodeType:
        if self.number is not float:
            node = self.singles.visit(node)
        return compile(ast.Module([node], []), "subject", "exec")

    def port(self, mutant: Mutant | None = None) -> Callable[[Request], Answer]:
        """Return the function that answers a request, with this fault planted."""
        codes = list(self.codes)
        if mutant:
            changed = mutant.applied_to(self.statements[mutant.statement])
            codes[mutant.statement] = self._compiled(changed)
        names = {**vars(math), **self.singles.constants, "float": self.number}
        if self.number is not float:
            names.update({name: _in_single(getattr(math, name)) for name in _MATH})

        def load() -> Answer:
            for code in codes + self.last:
                exec(code, names)
            return [0.0]

        if not _guarded(load):
            return lambda request: []
        return lambda request: _guarded(lambda: self._answer(names, *request))

    def _answer(self, names: dict[str, Any], op: str, flat: tuple[float, ...]) -> Answer:
        x = list(map(self.number, flat))
        a = x[:3], x[3:6], x[6:]
        if op in STAGES:
            return _flattened(names["stages"](a)[op])
        if op == "orthogonal":
            return _flattened(names["polar"](a)[0])
        return _flattened(names[op if op == "polar" else f"nearest_{op}"](a))


def _in_single(function: Callable[..., float]) -> Callable[..., Any]:
    return lambda *args: np.float32(function(*args))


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
    """Make a hang raise, and let single precision overflow in silence, as C's does."""

    def interrupt(*_: object) -> None:
        raise TimeoutError

    signal.signal(signal.SIGVTALRM, interrupt)
    np.seterr(all="ignore")
