"""Which earlier cells a cell needs, worked out from the code.

A cell takes each name that it reads from the last cell above it that bound the name or changed its
value. Where the code leaves a doubt, the cell is given one need too many and not one too few.
"""

import ast
import copy
import importlib
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from .syntax import CHANGING, Body, Definition, body_of, called, changed, gathers, queried, shared

# Styles, options and files are followed as if they were variables, under names that none can have.
SETTINGS, FILE = "<settings>", "<file>"
SETTING = {"chdir", "filterwarnings", "rc", "seed", "set_option", "set_printoptions", "seterr"}
SETTING |= {"simplefilter", "use", "use_style"}
WRITING = re.compile(r"mkdir|open|save\w*|to_(csv|excel|json|pickle)|write_(text|bytes)")
# Random generators and iterators move on each time that they are used.
MOVING = {"Random", "RandomState", "default_rng", "enumerate", "filter", "iter", "map", "zip"}
ONLY_SHOWING = re.compile(r"plot|hist|info|to_\w+")
SEEING_EVERYTHING = {"eval", "exec", "globals", "locals"}


@dataclass
class Use:
    """What one cell does with names. ``reads`` gives the cell that each comes from.

    ``imports`` are lines of other cells. They can be run alone, so those cells are not needed.
    """

    reads: dict[str, int] = field(default_factory=dict)
    writes: set[str] = field(default_factory=set)
    changes: set[str] = field(default_factory=set)
    imports: set[str] = field(default_factory=set)


@dataclass
class Value:
    """What is known of a name's value. Two names that share a mark share an object."""

    marks: set[object] = field(default_factory=lambda: {object()})
    holds: set[object] = field(default_factory=set)
    bodies: list[Body] = field(default_factory=list)
    # The cells that have changed it under another name. They matter only if this one is read.
    changers: list[int] = field(default_factory=list)
    imports: frozenset[str] = frozenset()
    module: bool = False
    moves: bool = False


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


class Follower(ast.NodeVisitor):
    """Visits code in the order in which Python runs it."""

    def __init__(self) -> None:
        self.values: dict[str, Value] = {}
        self.makers: dict[str, int] = {}
        self.chapter: list[Use] = []
        self.branches = 0  # How many enclose the code that is being visited.

    def follow(self, cell: ast.Module) -> Use:
        """Take in the next cell."""
        self.number, self.use, self.last_line = len(self.chapter), Use(), cell.body[-1:]
        self.chapter.append(self.use)
        self.bound: set[str] = set()  # The names that this cell is sure to have bound by now.
        self.local: set[str] = set()  # Those of the comprehension that is being visited.
        self._take(SETTINGS)
        self.visit(cell)
        for name in self.use.writes - self.bound:
            self._take(name)
        self.makers |= dict.fromkeys(self.use.writes, self.number)
        return self.use

    def _take(self, name: str) -> None:
        value = self.values.get(name, Value())
        if value.imports and name not in self.bound:
            self.use.imports |= value.imports
            return
        while value.changers:
            use = self.chapter[changer := value.changers.pop(0)]
            if self.makers.get(name, changer) < changer and name not in use.writes:
                use.reads[name] = self.makers[name]
            use.writes.add(name)
            use.changes.add(name)
            if changer < self.number:
                self.makers[name] = max(changer, self.makers.get(name, changer))
        if name in self.makers and name not in self.bound:
            self.use.reads[name] = self.makers[name]

    def _read(self, name: str, within: frozenset[str] = frozenset()) -> None:
        """Read a name, and with a function the names that it would look up at this moment."""
        if name not in self.values or name in within or (name in self.local and not within):
            return
        self._take(name)
        if self.values[name].moves:
            self._change(name)
        for body in self.values[name].bodies:
            for other in body.reads:
                self._read(other, within | {name})
            for other in body.changes:
                self._change(other, deeply=True)
            for other in body.binds:
                self._take(other)
                self.values.setdefault(other, Value()).imports = frozenset()
                self.use.writes.add(other)

    def _change(self, name: str, deeply: bool = False) -> None:
        """Change a value in place, under every name that it has."""
        value = self.values.get(name)
        if value is None or value.module:
            return
        marks = value.marks | value.holds if deeply else value.marks
        for other in self.values.values():
            if marks & (other.marks | other.holds):
                other.changers.append(self.number)
        self._take(name)

    def _bind(self, name: str, value: Value) -> None:
        value = replace(value, changers=[])
        if self.branches and (old := self.values.get(name)):
            self.use.imports |= old.imports
            value.marks, value.holds = value.marks | old.marks, value.holds | old.holds
            value.bodies, value.changers = value.bodies + old.bodies, old.changers
        self.values[name] = value
        self.bound.add(name)
        self.use.writes.add(name)

    def _known(self, node: ast.AST) -> list[Value]:
        return [self.values[n] for n in shared(node) if n in self.values and n not in self.local]

    def _value(self, node: ast.expr) -> Value:
        """Say what an expression's result shares with the values that have names."""
        value = Value(bodies=self._bodies(node))
        sources = [known for known in self._known(node) if not known.module]
        marks = {mark for known in sources for mark in known.marks}
        value.holds = {mark for known in sources for mark in known.holds}
        if isinstance(node, ast.Name):
            value.marks |= marks
        elif gathers(node):
            value.holds |= marks
        else:
            value.marks |= marks | value.holds
        value.moves = isinstance(node, ast.GeneratorExp) or any(known.moves for known in sources)
        value.moves |= isinstance(node, ast.Call) and called(node) in MOVING
        return value

    def _bodies(self, node: ast.AST) -> list[Body]:
        """Return the functions that an expression's result may have kept."""
        match node:
            case ast.Lambda():
                return [body_of(node)]
            case ast.Name(name) if name in self.values:
                return list(self.values[name].bodies)
            case ast.Call(function, arguments, keywords):
                made = [body for body in self._bodies(function) if body.makes_functions]
                return made + [b for part in [*arguments, *keywords] for b in self._bodies(part)]
        return [body for part in ast.iter_child_nodes(node) for body in self._bodies(part)]

    def _assign(self, target: ast.expr, value: Value) -> None:
        match target:
            case ast.Name(name):
                self._bind(name, value)
            case ast.Tuple(parts) | ast.List(parts):
                for part in parts:
                    self._assign(part, _part_of(value))
            case ast.Starred(part):
                self._assign(part, value)
            case _:
                self.visit(target)
                self._keep(target, value)

    def _keep(self, container: ast.expr, value: Value) -> None:
        marks = {mark for known in self._known(container) for mark in known.marks}
        for known in self.values.values():
            if marks & (known.marks | known.holds) and not known.module:
                known.holds = known.holds | value.marks | value.holds
                known.bodies = known.bodies + [b for b in value.bodies if b not in known.bodies]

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
                self._change(name, deeply=not isinstance(target, ast.Name))
            if any(known.module for known in self._known(target)) and _is_setting(node):
                self.use.writes.add(SETTINGS)

    def visit_Name(self, node: ast.Name) -> None:
        if isinstance(node.ctx, ast.Store):
            self._bind(node.id, Value())
            return
        for name in list(self.values) if node.id in SEEING_EVERYTHING else [node.id]:
            self._read(name)
        if isinstance(node.ctx, ast.Del):
            self._bind(node.id, Value())

    def visit_Constant(self, node: ast.Constant) -> None:
        for name in self.makers if isinstance(node.value, str) else []:
            if name.startswith(FILE) and name.removeprefix(FILE) in str(node.value):
                self._take(name)

    def visit_Expr(self, node: ast.Expr) -> None:
        self.generic_visit(node)
        match node.value:
            case ast.Call(function) as call if called(call) in SETTING:
                if any(known.module for known in self._known(function)):
                    self.use.writes.add(SETTINGS)
            case ast.Call(ast.Attribute(container, method), arguments) if method in CHANGING:
                for argument in arguments:
                    self._keep(container, self._value(argument))
            case ast.Call(ast.Attribute(ast.Name(name), method)) if node not in self.last_line:
                # A method whose result is thrown away was called for its effect.
                if name in self.use.reads.keys() - self.bound and not ONLY_SHOWING.fullmatch(
                    method
                ):
                    self._change(name)

    def visit_Call(self, node: ast.Call) -> None:
        self.generic_visit(node)
        for name in queried(node):
            self._read(name)
        for body in self._bodies(node.func):
            for given in body.changed_arguments(node):
                for name in set(shared(given)) - self.local:
                    self._change(name, deeply=True)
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
                self._change(path.id)

    def visit_Assign(self, node: ast.Assign) -> None:
        self.visit(node.value)
        match node.targets, node.value:
            case [ast.Tuple(targets)], ast.Tuple(parts) if len(targets) == len(parts):
                pairs = list(zip(targets, map(self._value, parts), strict=True))
            case _:
                value = self._value(node.value)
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
            self._read(node.target.id)
            self._apply_changes(node)
        else:
            self.visit(node.target)
            for name in shared(node.target):
                self._change(name, deeply=True)
        if gathers(node.value):
            self._keep(node.target, self._value(node.value))

    def visit_Import(self, node: ast.Import | ast.ImportFrom) -> None:
        for alias in node.names:
            names = [alias.asname or alias.name.partition(".")[0]]
            alone = copy.copy(node)
            alone.names = [alias]
            for name in _starred(getattr(node, "module", "")) if alias.name == "*" else names:
                # `import a.b` adds to what an earlier `import a.c` gave.
                earlier = self.values.get(name, Value()).imports if "." in alias.name else set()
                lines = frozenset([] if self.branches else [ast.unparse(alone), *earlier])
                self._bind(name, Value(module=True, imports=lines))

    def visit_ImportFrom(self, node: ast.ImportFrom) -> None:
        self.visit_Import(node)

    def _define(self, node: Definition) -> None:
        """A body waits for a call, but defaults, decorators and a class's own lines do not."""
        body = body_of(node)
        for name in body.reads if isinstance(node, ast.ClassDef | ast.Lambda) else []:
            self._read(name)
        for part in [*getattr(node, "decorator_list", []), *getattr(node, "bases", [])]:
            self.visit(part)
        for part in filter(None, [getattr(node, "args", None), getattr(node, "returns", None)]):
            self.visit(part)
        if not isinstance(node, ast.Lambda):
            self._bind(node.name, Value(bodies=[body]))

    visit_FunctionDef = visit_AsyncFunctionDef = visit_ClassDef = visit_Lambda = _define

    def visit_For(self, node: ast.For) -> None:
        # A loop is taken to run at least once, or each would need the last to use its variable.
        self.visit(node.iter)
        self._assign(node.target, _part_of(self._value(node.iter)))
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
            self._bind(node.name, Value())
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


def _part_of(value: Value) -> Value:
    return Value(value.marks | value.holds, set(value.holds), list(value.bodies))


def _is_setting(node: ast.AST) -> bool:
    """Say whether a change to part of a module lasts, as ``plt.rcParams.update(...)`` does."""
    call = node.value if isinstance(node, ast.Expr) else node
    return not isinstance(call, ast.Call) or called(call) in CHANGING


def _starred(module: str) -> list[str]:
    with suppress(ImportError, ValueError, AttributeError):
        names = vars(importlib.import_module(module))
        return names.get("__all__", [name for name in names if not name.startswith("_")])
    return []
