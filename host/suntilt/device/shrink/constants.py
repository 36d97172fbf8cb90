"""Replaces each small constant by its value."""

import ast
from collections import Counter
from typing import Any

Constants = dict[str, dict[str, ast.expr]]  # By module, then by name.
_LONGEST_INLINED = 20  # Characters. A longer constant is better held once.


def find_constants(trees: dict[str, ast.Module]) -> Constants:
    return {name: _constants(tree) for name, tree in trees.items()}


def inline_constants(trees: dict[str, ast.Module], constants: Constants, kept: set[str]) -> None:
    """A constant that is `kept` also stays in its module, under its name."""
    for name, tree in trees.items():
        _InlineConstants(constants, name, kept).visit(tree)


def _bindings(statement: ast.stmt) -> list[tuple[str, ast.expr]]:
    """The names and values of `A = 1`, or of `A, B = 1, 2`."""
    match statement:
        case ast.Assign([ast.Name(name)], value):
            return [(name, value)]
        case ast.Assign([ast.Tuple(names)], ast.Tuple(values)) if all(isinstance(n, ast.Name) for n in names):
            return list(zip(map(ast.unparse, names), values, strict=True))
    return []


def _constants(tree: ast.Module) -> dict[str, ast.expr]:
    """The upper-case names that a module sets once, to a number or a short string."""
    stores = Counter(n.id for n in ast.walk(tree) if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store))
    return {
        name: value
        for statement in tree.body
        for name, value in _bindings(statement)
        if name.isupper() and stores[name] == 1 and _is_small_literal(value)
    }


def _is_small_literal(value: ast.expr) -> bool:
    if isinstance(value, ast.UnaryOp):
        return _is_small_literal(value.operand)
    return isinstance(value, ast.Constant) and len(repr(value.value)) <= _LONGEST_INLINED


class _InlineConstants(ast.NodeTransformer):
    def __init__(self, constants: Constants, module: str, kept: set[str]) -> None:
        self._all, self._values, self._kept = constants, dict(constants[module]), kept

    def visit_ImportFrom(self, node: ast.ImportFrom) -> ast.stmt:
        theirs = self._all.get(node.module or "", {})
        for each in node.names:
            if each.name in theirs:
                self._values[each.asname or each.name] = theirs[each.name]
        node.names = [each for each in node.names if each.name not in theirs or each.name in self._kept]
        return node if node.names else ast.Pass()

    def visit_Assign(self, node: ast.Assign) -> Any:
        bindings = _bindings(node)
        if not any(name in self._values for name, _ in bindings):
            return self.generic_visit(node)
        return [
            ast.Assign([ast.Name(name, ast.Store())], self.visit(value))
            for name, value in bindings
            if name not in self._values or name in self._kept
        ]

    def visit_Name(self, node: ast.Name) -> ast.expr:
        return self._values.get(node.id, node) if isinstance(node.ctx, ast.Load) else node
