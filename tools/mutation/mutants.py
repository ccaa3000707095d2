"""Single mechanical faults: an operator, an index, a comparison, a constant or a statement."""

from __future__ import annotations

import ast
import copy
import re
from collections.abc import Iterator
from itertools import chain, product
from typing import Any, NamedTuple

_OPERATORS: dict[type, list[type]] = {
    ast.Add: [ast.Sub],
    ast.Sub: [ast.Add],
    ast.Mult: [ast.Div],
    ast.Div: [ast.Mult],
    ast.And: [ast.Or],
    ast.Or: [ast.And],
    ast.Lt: [ast.Gt, ast.LtE],
    ast.LtE: [ast.Gt, ast.Lt],
    ast.Gt: [ast.Lt, ast.GtE],
    ast.GtE: [ast.Lt, ast.Gt],
    ast.Eq: [ast.NotEq],
    ast.NotEq: [ast.Eq],
}
_CALLS = {"max": "min", "min": "max", "cos": "sin", "sin": "cos"}


class Mutant(NamedTuple):
    """A fault in one top-level statement: its node at this place of `ast.walk` is replaced."""

    statement: int
    place: int
    replacement: ast.AST
    line: int
    summary: str

    def applied_to(self, original: ast.stmt) -> ast.stmt:
        tree = copy.deepcopy(original)
        target, replacement = list(ast.walk(tree))[self.place], copy.deepcopy(self.replacement)

        class Replace(ast.NodeTransformer):
            def visit(self, node: ast.AST) -> Any:
                return replacement if node is target else self.generic_visit(node)

        changed: ast.stmt = ast.fix_missing_locations(Replace().visit(tree))
        return changed


def mutants(statements: list[ast.stmt]) -> Iterator[Mutant]:
    """Yield every single fault."""
    for k, top in enumerate(statements):
        nodes = list(ast.walk(top))
        names = {node.id for node in nodes if isinstance(node, ast.Name)}
        lines = {
            part: node.lineno
            for node in nodes
            if isinstance(node, ast.stmt)
            for part in ast.walk(node)
        }
        for place, node in enumerate(nodes):
            changes = chain(_changes(node, names), _omissions(node, nodes))
            for new in changes if node is not top else ():
                summary = " -> ".join(ast.unparse(x).split("\n")[0][:50] for x in (node, new))
                yield Mutant(k, place, new, lines[node], summary)


def _changes(node: ast.AST, names: set[str]) -> Iterator[ast.AST]:
    if isinstance(node, (ast.BinOp, ast.AugAssign, ast.BoolOp)):
        for other in _OPERATORS.get(type(node.op), []):
            yield _with(node, op=other())
    if isinstance(node, ast.BoolOp):
        for k in range(len(node.values)):
            rest = node.values[:k] + node.values[k + 1 :]
            yield _with(node, values=rest) if rest[1:] else rest[0]
    elif isinstance(node, ast.Compare):
        for k, op in enumerate(node.ops):
            for other in _OPERATORS.get(type(op), []):
                yield _with(node, ops=[*node.ops[:k], other(), *node.ops[k + 1 :]])
    elif isinstance(node, ast.UnaryOp):
        yield node.operand
    elif isinstance(node, ast.Constant) and type(node.value) is int:
        yield from (ast.Constant(node.value + step) for step in (1, -1))
        if node.value > 4:
            yield ast.Constant(node.value // 4)
    elif isinstance(node, ast.Constant) and type(node.value) is float:
        others = [0.0, node.value * 2, node.value * 1000] if node.value else [1.0]
        yield from map(ast.Constant, others)
    elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load):
        yield from _other_names(node.id, names)
    elif isinstance(node, ast.Call) and ast.unparse(node.func) in ("abs", "sqrt"):
        yield node.args[0]
    elif isinstance(node, ast.If):
        yield from (_with(node, test=ast.Constant(value)) for value in (True, False))
    if isinstance(node, (ast.Assign, ast.AugAssign, ast.Break, ast.Raise)) or (
        isinstance(node, ast.Expr) and isinstance(node.value, ast.Call)
    ):
        yield ast.Pass()


def _omissions(node: ast.AST, nodes: list[ast.AST]) -> Iterator[ast.AST]:
    """Yield a search loop's test without one of its comparisons, as an unrolled port can be."""
    if not (isinstance(node, ast.If) and isinstance(node.test, ast.Compare)):
        return
    loops = [x for x in nodes if isinstance(x, ast.For) and node in ast.walk(x)]
    if loops and isinstance(node.test.ops[0], ast.Gt):
        indices = ", ".join(ast.unparse(loop.target) for loop in loops)
        for values in product(range(4), repeat=len(loops)):
            test = f"[{indices}] != {list(values)} and {ast.unparse(node.test)}"
            yield _with(node, test=ast.parse(test, mode="eval").body)


def _other_names(name: str, names: set[str]) -> Iterator[ast.AST]:
    """Yield the slips that a name allows: a12 for a21, d3 for d2, i for j, or the double eps."""
    if name.endswith("EPS"):
        yield ast.Constant(2.0**-26 if "ROOT" in name else 2.0**-52)
    kind = r"[ijk]" if name in "ijk" else re.sub(r"\d", r"\\d", name)
    alike = sorted(other for other in names if re.fullmatch(kind, other))
    other = _CALLS.get(name) or alike[alike.index(name) - 1]
    if other != name:
        yield ast.Name(other, ast.Load())


def _with(node: ast.AST, **fields: Any) -> ast.AST:
    changed = copy.copy(node)
    vars(changed).update(fields)
    return changed
