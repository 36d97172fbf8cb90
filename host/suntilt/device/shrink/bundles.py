"""Joins modules that load together into one."""

import ast
import builtins
from collections.abc import Iterator, Sequence
from typing import Any

from suntilt.errors import SuntiltError

Trees = dict[str, ast.Module]  # By dotted name.


def import_by_name(trees: Trees) -> None:
    """Turns `from package import module` and `module.name` into `from package.module import name`."""
    for tree in trees.values():
        for statement in [each for each in tree.body if isinstance(each, ast.ImportFrom)]:
            for alias in list(statement.names):
                module = f"{statement.module}.{alias.name}"
                if module in trees and (names := _unqualify(tree, alias.asname or alias.name)):
                    statement.names.remove(alias)
                    by_name = ast.ImportFrom(module, [ast.alias(name) for name in names], 0)
                    tree.body.insert(tree.body.index(statement), by_name)
            if not statement.names:
                tree.body.remove(statement)


def _unqualify(tree: ast.Module, module: str) -> list[str]:
    """Drops `module.` from every name, and returns them. Does nothing if that could change the meaning."""
    uses = [n for n in ast.walk(tree) if isinstance(n, ast.Attribute) and ast.unparse(n.value) == module]
    names, others = sorted({use.attr for use in uses}), list(_names_in(tree))
    only_read = all(isinstance(use.ctx, ast.Load) for use in uses)
    if not only_read or others.count(module) != len(uses) + 1 or set(names) & set(others):
        return []

    class Unqualify(ast.NodeTransformer):
        def visit_Attribute(self, node: ast.Attribute) -> Any:
            return ast.Name(node.attr, ast.Load()) if node in uses else self.generic_visit(node)

    Unqualify().visit(tree)
    return names


def _names_in(tree: ast.AST) -> Iterator[str]:
    for node in ast.walk(tree):
        match node:
            case ast.Name(name) | ast.arg(name) | ast.FunctionDef(name) | ast.ClassDef(name):
                yield name
            case ast.alias(name, new_name):
                yield new_name or name


def plan_bundles(trees: Trees, bundles: Sequence[Sequence[str]]) -> dict[str, list[str]]:
    """The modules of each file that is to be built, in the order in which they load.

    A bundle takes its modules and all that they import as they load, unless an earlier bundle has them. It
    goes by its first module's name. So a module that is imported from outside, or by a name that is worked
    out at run time, must come first in a bundle or stay out of them all.
    """
    members: dict[str, list[str]] = {}
    left = dict(trees)

    def take(module: str, home: str) -> None:
        for statement in left.pop(module).body:
            if isinstance(statement, ast.ImportFrom) and statement.module in left:
                take(statement.module, home)
        members.setdefault(home, []).append(module)

    for modules in bundles:
        for module in modules:
            if module not in left:
                raise _cannot_join(f"{module} is missing, or an earlier bundle has taken it")
            take(module, modules[0])
    return members | {module: [module] for module in left}


def join(trees: Trees, members: dict[str, list[str]]) -> Trees:
    """One module for each bundle, with every import changed to match."""
    homes = {module: home for home, modules in members.items() for module in modules}
    joined = {}
    for home, modules in members.items():
        parts = [_Redirect(homes, home).visit(trees[module]) for module in modules]
        if len(parts) > 1:
            _refuse_clashes(dict(zip(modules, parts, strict=True)))
        joined[home] = ast.Module([statement for part in parts for statement in part.body], [])
    return joined


class _Redirect(ast.NodeTransformer):
    def __init__(self, homes: dict[str, str], own: str) -> None:
        self._homes, self._own = homes, own

    def visit_alias(self, node: ast.alias) -> ast.alias:
        self._refuse_if_hidden(node.name)
        return node

    def visit_ImportFrom(self, node: ast.ImportFrom) -> Any:
        for each in node.names:
            self._refuse_if_hidden(f"{node.module}.{each.name}")
        node.module = self._homes.get(node.module or "", node.module)
        if node.module != self._own:
            return node
        renamed = [each for each in node.names if each.asname]
        return [ast.parse(f"{each.asname} = {each.name}").body[0] for each in renamed] or ast.Pass()

    def _refuse_if_hidden(self, module: str) -> None:
        if self._homes.get(module, module) != module:
            raise _cannot_join(f"{self._own} imports {module} as a whole")


def _refuse_clashes(parts: Trees) -> None:
    """Within a bundle, each global name must mean one thing."""
    meanings = dict.fromkeys(vars(builtins), "builtins")
    for module, tree in parts.items():
        for name, origin in _globals(tree, module):
            if meanings.setdefault(name, origin) != origin:
                raise _cannot_join(f"`{name}` means one thing in {meanings[name]}, and another in {origin}")


def _globals(scope: ast.AST, module: str) -> Iterator[tuple[str, str]]:
    """Each name that a module binds, with the module that defines it."""
    for node in ast.iter_child_nodes(scope):
        match node:
            case ast.Import(aliases):
                yield from ((each.asname or each.name, each.name) for each in aliases)
            case ast.ImportFrom(origin, aliases):
                yield from ((each.asname or each.name, f"{origin}.{each.name}") for each in aliases)
            case ast.FunctionDef(name) | ast.ClassDef(name) | ast.Name(name, ast.Store()):
                yield name, module
            case ast.comprehension():
                pass
            case _:
                yield from _globals(node, module)


def _cannot_join(reason: str) -> SuntiltError:
    return SuntiltError(f"The firmware cannot be bundled: {reason}. Reinstall suntilt, or correct that.")
