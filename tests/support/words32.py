"""The viper source on CPython, where any value that leaves a signed 32-bit word raises."""

import ast
import re
from pathlib import Path
from types import SimpleNamespace

import polar3lite

FOLDER = Path(polar3lite.__file__).parent / "realtime"
SOURCES = {path.name: path.read_text("utf-8") for path in sorted(FOLDER.glob("_viper*.py"))}
# The files as one, without their imports of each other.
SOURCE = re.sub(r"from \._viper.*", "", "".join(SOURCES.values()))


def word(x):
    if not -(2**31) <= x < 2**31:
        raise OverflowError(f"{x} leaves 32 bits")
    return x


class Checked(ast.NodeTransformer):
    def visit_BinOp(self, node):
        return ast.Call(ast.Name("word", ast.Load()), [self.generic_visit(node)], [])

    def visit_AugAssign(self, node):
        old = ast.parse(ast.unparse(node.target), mode="eval").body
        return ast.Assign([node.target], self.visit(ast.BinOp(old, node.op, node.value)))


def ptr32(x):
    """Return an array as words, signed as a board reads them."""
    return memoryview(x).cast("B").cast("i")


def viper(function):
    """Convert the arguments that are declared as pointers."""
    kinds = list(function.__annotations__.values())
    return lambda *args: function(*[ptr32(x) if k is ptr32 else x for k, x in zip(kinds, args)])


def load(source=SOURCE):
    tree = ast.parse(source)
    for node in tree.body:
        if isinstance(node, ast.FunctionDef) and node.decorator_list:
            Checked().visit(node)
    names = {
        "word": word,
        "const": word,
        "ptr32": ptr32,
        "micropython": SimpleNamespace(viper=viper),
    }
    exec(compile(ast.fix_missing_locations(tree), "viper", "exec"), names)
    return SimpleNamespace(**names)
