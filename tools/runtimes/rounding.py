"""Run a script, and polar3lite's unmodified source, in a board's floating point.

    python3 tools/runtimes/rounding.py float32 examples/attitude.py

Every float constant, operation and call result is rounded as the source is compiled. As on
MicroPython, overflow gives infinity and complex arithmetic follows the schoolbook formulae.
"""

from __future__ import annotations

import ast
import math
import sys
from array import array
from collections.abc import Callable, Iterable, Sequence
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

ROOT = Path(__file__).resolve().parents[2]

_cell = array("f", [0.0])
_bits = memoryview(_cell).cast("B").cast("I")


def float32(x: float) -> float:
    """Round to IEEE single precision."""
    _cell[0] = x
    return _cell[0]


def float30(x: float) -> float:
    """Round as an ESP8266 does: to single precision, and then drop two bits."""
    _cell[0] = x
    _bits[0] &= 0xFFFFFFFC
    return _cell[0]


def float30_refilled(x: float) -> float:
    """Round as float30, but refill the two bits from their neighbours, as newer firmware does."""
    _cell[0] = float30(x)
    _bits[0] |= _bits[0] >> 2 & 3
    return _cell[0]


FORMATS = {f.__name__: f for f in (float32, float30, float30_refilled)}
_OPERATORS = ast.Add, ast.Sub, ast.Mult, ast.Div, ast.Pow, ast.Mod, ast.FloorDiv


def arithmetic(narrow: Callable[[float], float]) -> dict[str, Any]:
    """Return the globals through which rewritten code does its arithmetic."""

    def rounded(x: Any) -> Any:
        if type(x) is float:
            return narrow(x)
        return complex(narrow(x.real), narrow(x.imag)) if type(x) is complex else x

    def norm2(z: complex) -> float:
        return narrow(narrow(z.real * z.real) + narrow(z.imag * z.imag))

    def multiply(x: Any, y: Any) -> Any:
        if type(z := x * y) is float:
            return narrow(z)
        if type(x) is complex and type(y) is complex:
            return rounded(rounded(x.real * y) + rounded(complex(0.0, x.imag) * y))
        return rounded(z)

    def divide(x: Any, y: Any) -> Any:
        if type(y) is complex and y.real and y.imag:
            return multiply(x, rounded(y.conjugate() / norm2(y)))
        return rounded(x / y)

    def absolute(x: Any) -> Any:
        return narrow(math.sqrt(norm2(x))) if type(x) is complex else abs(x)

    def total(items: Iterable[Any], start: Any = 0) -> Any:
        for x in items:
            start = rounded(start + x)
        return start

    return {
        "_rounded_": rounded,
        "_Mult_": multiply,
        "_Div_": divide,
        "abs": absolute,
        "sum": total,
    }


class Rewriter(ast.NodeTransformer):
    """Route constants, operators and calls through the functions of `arithmetic`."""

    @staticmethod
    def call(name: str, *args: ast.expr) -> ast.expr:
        return ast.copy_location(ast.Call(ast.Name(name, ast.Load()), list(args), []), args[0])

    def visit_Constant(self, node: ast.Constant) -> ast.expr:
        return self.call("_rounded_", node) if isinstance(node.value, (float, complex)) else node

    def visit_Call(self, node: ast.Call) -> ast.expr:
        self.generic_visit(node)
        return self.call("_rounded_", node)

    def visit_BinOp(self, node: ast.BinOp) -> ast.expr:
        self.generic_visit(node)
        if isinstance(node.op, (ast.Mult, ast.Div)):
            return self.call(f"_{type(node.op).__name__}_", node.left, node.right)
        return self.call("_rounded_", node) if isinstance(node.op, _OPERATORS) else node

    def visit_AugAssign(self, node: ast.AugAssign) -> ast.stmt:
        if not isinstance(node.op, _OPERATORS):
            return node
        old = ast.parse(ast.unparse(node.target), mode="eval").body
        for part in ast.walk(old):
            ast.copy_location(part, node)
        new = self.visit(ast.copy_location(ast.BinOp(old, node.op, node.value), node))
        return ast.copy_location(ast.Assign([node.target], new), node)


def compile_rounded(path: str) -> CodeType:
    """Compile a source file with its arithmetic rewritten."""
    tree = Rewriter().visit(ast.parse(Path(path).read_bytes(), path))
    return compile(ast.fix_missing_locations(tree), path, "exec", dont_inherit=True)


def install(names: dict[str, Any]) -> None:
    """Have later imports of polar3lite use this arithmetic."""

    class Loader(SourceFileLoader):
        def exec_module(self, module: ModuleType) -> None:
            vars(module).update(names)
            exec(compile_rounded(self.path), vars(module))

    class Finder:
        @staticmethod
        def find_spec(
            name: str, path: Sequence[str] | None, target: ModuleType | None = None
        ) -> ModuleSpec | None:
            if name.partition(".")[0] != "polar3lite":
                return None
            spec = PathFinder.find_spec(name, path or [str(ROOT)])
            if spec and spec.origin:
                spec.loader = Loader(name, spec.origin)
            return spec

    sys.meta_path.insert(0, Finder)


def main() -> None:
    if len(sys.argv) < 3 or sys.argv[1] not in FORMATS:
        sys.exit(f"usage: rounding.py {{{','.join(FORMATS)}}} SCRIPT [ARGUMENT ...]")
    names = arithmetic(FORMATS[sys.argv[1]])
    install(names)
    del sys.argv[:2]
    sys.path[0] = str(Path(sys.argv[0]).parent)
    exec(compile_rounded(sys.argv[0]), {"__name__": "__main__", "__file__": sys.argv[0], **names})


if __name__ == "__main__":
    main()
