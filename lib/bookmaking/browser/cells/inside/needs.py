"""Which earlier cells a cell needs, worked out from the code.

A cell takes each name that it reads from the last cell above it that bound the name or changed its
value. Where the code leaves a doubt, as an ``if`` does, the cell needs both.
"""

import ast
import copy
import importlib
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress

from .ledger import Ledger, Use, Value
from .syntax import CHANGING, Definition, body_of, called, changed, gathers, queried, shared

# Styles, options and files are followed as if they were variables, under names that none can have.
SETTINGS, FILE = "<settings>", "<file>"
SETTING = {"chdir", "filterwarnings", "rc", "seed", "set_option", "set_printoptions", "seterr"}
SETTING |= {"simplefilter", "use", "use_style"}
WRITING = re.compile(r"mkdir|open|save\w*|to_(csv|excel|json|pickle)|write_(text|bytes)")
ONLY_SHOWING = re.compile(r"plot|hist|info|to_\w+")
SEEING_EVERYTHING = {"eval", "exec", "globals", "locals"}


def parse(source: str) -> ast.Module:
    """Parse a cell. The browser's Python passes over ``%matplotlib``, and so does this."""
    return ast.parse(re.sub(r"(?m)^%matplotlib.*", "", source))


def uses(cells: Iterable[ast.Module]) -> list[Use]:
    """Follow a chapter's cells from the top."""
    follower = Follower()
    return [follower.follow(cell) for cell in cells]


def needs(chapter: Sequence[Use], cell: int) -> list[int]:
    """Return the cells that must be run before one, in order."""
    found = {cell}
    for earlier in range(cell, -1, -1):
        if earlier in found:
            found.update(chapter[earlier].reads.values())
    return sorted(found - {cell})


class Follower(Ledger, ast.NodeVisitor):
    """Visits code in the order in which Python runs it."""

    def follow(self, cell: ast.Module) -> Use:
        """Take in the next cell."""
        self.last_line = cell.body[-1:]
        self.begin_cell()
        self.take(SETTINGS)
        self.visit(cell)
        return self.end_cell()

    def _assign(self, target: ast.expr, value: Value) -> None:
        match target:
            case ast.Name(name):
                self.bind(name, value)
            case ast.Tuple(parts) | ast.List(parts):
                for part in parts:
                    self._assign(part, value.part())
            case ast.Starred(part):
                self._assign(part, value)
            case _:
                self.visit(target)
                self.keep(target, value)

    def _perhaps(self, *branches: Sequence[ast.AST]) -> None:
        """Visit branches of which one is run. A name is bound for sure only if all bind it."""
        before, after = self.bound, []
        self.branches += 1
        for branch in branches:
            self.bound = set(before)
            for node in branch:
                self.visit(node)
            after.append(self.bound)
        self.branches -= 1
        self.bound = set.intersection(*after)

    def generic_visit(self, node: ast.AST) -> None:
        super().generic_visit(node)
        self._apply_changes(node)

    def _apply_changes(self, node: ast.AST) -> None:
        for target in changed(node):
            for name in set(shared(target)) - self.local:
                self.change(name, deeply=not isinstance(target, ast.Name))
            if any(known.module for known in self.known(target)) and _is_setting(node):
                self.use.writes.add(SETTINGS)

    def visit_Name(self, node: ast.Name) -> None:
        if isinstance(node.ctx, ast.Store):
            self.bind(node.id, Value())
            return
        for name in list(self.values) if node.id in SEEING_EVERYTHING else [node.id]:
            self.read(name)
        if isinstance(node.ctx, ast.Del):
            self.bind(node.id, Value())

    def visit_Constant(self, node: ast.Constant) -> None:
        for name in self.makers if isinstance(node.value, str) else []:
            if name.startswith(FILE) and name.removeprefix(FILE) in str(node.value):
                self.take(name)

    def visit_Expr(self, node: ast.Expr) -> None:
        self.generic_visit(node)
        match node.value:
            case ast.Call(function) as call if called(call) in SETTING:
                if any(known.module for known in self.known(function)):
                    self.use.writes.add(SETTINGS)
            case ast.Call(ast.Attribute(container, method), arguments) if method in CHANGING:
                for argument in arguments:
                    self.keep(container, self.value_of(argument))
            case ast.Call(ast.Attribute(ast.Name(name), method)) if node not in self.last_line:
                # A method whose result is thrown away was called for its effect.
                is_older = name in self.use.reads and name not in self.bound
                if is_older and not ONLY_SHOWING.fullmatch(method):
                    self.change(name)

    def visit_Call(self, node: ast.Call) -> None:
        self.generic_visit(node)
        for name in queried(node):
            self.read(name)
        for body in self.bodies_in(node.func):
            for given in body.changed_arguments(node):
                for name in set(shared(given)) - self.local:
                    self.change(name, deeply=True)
        if WRITING.fullmatch(called(node)):
            self._write_file(node)

    def _write_file(self, call: ast.Call) -> None:
        """A file goes by the name that the call spells out, or else by the path's variable."""
        by_path = isinstance(call.func, ast.Attribute) and re.match("write_|mkdir", called(call))
        for path in [getattr(call.func, "value", call.func)] if by_path else call.args[:1]:
            for part in ast.walk(path):
                if isinstance(part, ast.Constant) and isinstance(part.value, str):
                    self.use.writes.add(FILE + part.value)
            if isinstance(path, ast.Name):
                self.change(path.id)

    def visit_Assign(self, node: ast.Assign) -> None:
        self.visit(node.value)
        match node.targets, node.value:
            case [ast.Tuple(targets)], ast.Tuple(parts) if len(targets) == len(parts):
                pairs = list(zip(targets, map(self.value_of, parts), strict=True))
            case _:
                value = self.value_of(node.value)
                pairs = [(target, value) for target in node.targets]
        for target, value in pairs:
            self._assign(target, value)

    def visit_AnnAssign(self, node: ast.AnnAssign | ast.NamedExpr) -> None:
        if node.value:
            self.visit(ast.Assign([node.target], node.value))

    def visit_NamedExpr(self, node: ast.NamedExpr) -> None:
        self.visit_AnnAssign(node)

    def visit_AugAssign(self, node: ast.AugAssign) -> None:
        self.visit(node.value)
        if isinstance(node.target, ast.Name):
            self.read(node.target.id)
            self._apply_changes(node)
        else:
            self.visit(node.target)
            for name in shared(node.target):
                self.change(name, deeply=True)
        if gathers(node.value):
            self.keep(node.target, self.value_of(node.value))

    def visit_Import(self, node: ast.Import | ast.ImportFrom) -> None:
        for alias in node.names:
            names = [alias.asname or alias.name.partition(".")[0]]
            alone = copy.copy(node)
            alone.names = [alias]
            for name in _starred(getattr(node, "module", "")) if alias.name == "*" else names:
                # `import a.b` adds to what an earlier `import a.c` gave.
                earlier = self.values.get(name, Value()).imports if "." in alias.name else set()
                lines = frozenset([] if self.branches else [ast.unparse(alone), *earlier])
                self.bind(name, Value(module=True, imports=lines))

    def visit_ImportFrom(self, node: ast.ImportFrom) -> None:
        self.visit_Import(node)

    def _define(self, node: Definition) -> None:
        """A body waits for a call, but defaults, decorators and a class's own lines do not."""
        body = body_of(node)
        for name in body.reads if isinstance(node, ast.ClassDef | ast.Lambda) else []:
            self.read(name)
        for part in [*getattr(node, "decorator_list", []), *getattr(node, "bases", [])]:
            self.visit(part)
        for part in filter(None, [getattr(node, "args", None), getattr(node, "returns", None)]):
            self.visit(part)
        if not isinstance(node, ast.Lambda):
            self.bind(node.name, Value(bodies=[body]))

    visit_FunctionDef = visit_AsyncFunctionDef = visit_ClassDef = visit_Lambda = _define

    def visit_For(self, node: ast.For) -> None:
        # A loop is taken to run at least once, or each would need the last to use its variable.
        self.visit(node.iter)
        self._assign(node.target, self.value_of(node.iter).part())
        for statement in node.body:
            self.visit(statement)
        self._perhaps(node.orelse, [])

    def visit_If(self, node: ast.If | ast.While) -> None:
        self.visit(node.test)
        self._perhaps(node.body, node.orelse)

    def visit_While(self, node: ast.While) -> None:
        self.visit_If(node)

    def visit_Try(self, node: ast.Try) -> None:
        self._perhaps(node.body + node.orelse, *([handler] for handler in node.handlers))
        self._perhaps(node.finalbody)

    def visit_ExceptHandler(self, node: ast.ExceptHandler) -> None:
        if node.name:
            self.bind(node.name, Value())
        self.generic_visit(node)

    def visit_Match(self, node: ast.Match) -> None:
        self.visit(node.subject)
        self._perhaps([], *([case] for case in node.cases))

    def _comprehend(
        self, node: ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp
    ) -> None:
        outer = self.local
        for loop in node.generators:
            self.visit(loop.iter)
            self.local = self.local | set(shared(loop.target))
            for condition in loop.ifs:
                self.visit(condition)
        for part in [node.key, node.value] if isinstance(node, ast.DictComp) else [node.elt]:
            self.visit(part)
        self.local = outer

    visit_ListComp = visit_SetComp = visit_DictComp = visit_GeneratorExp = _comprehend


def _is_setting(node: ast.AST) -> bool:
    """Say whether a change to part of a module lasts, as ``plt.rcParams.update(...)`` does."""
    call = node.value if isinstance(node, ast.Expr) else node
    return not isinstance(call, ast.Call) or called(call) in CHANGING


def _starred(module: str) -> list[str]:
    with suppress(ImportError, ValueError, AttributeError):
        names = vars(importlib.import_module(module))
        return names.get("__all__", [name for name in names if not name.startswith("_")])
    return []
