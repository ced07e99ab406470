"""What a piece of code does to the values that it names, as far as its text can tell."""

import ast
import re
import symtable
from collections.abc import Iterator
from dataclasses import dataclass, field

Definition = ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef | ast.Lambda

# Methods that change their object even though their result is used.
TAKING = {"pop", "popitem", "popleft", "setdefault"}
# A list's `append` changes it and an index's does not, so these count only as whole statements.
CHANGING = {"add", "append", "clear", "discard", "extend", "fill", "insert", "remove", "reverse"}
CHANGING |= {"sort", "update"}
CHANGING_THE_FIRST_ARGUMENT = {"copyto", "delattr", "fill_diagonal", "next", "setattr", "shuffle"}
# Calls whose result is, or holds, what they were given, and no copy of it.
SHARING_METHODS = {"get", "items", "ravel", "reshape", "values"}
GATHERING = {"dict", "enumerate", "list", "reversed", "sorted", "tuple", "zip"}


def called(call: ast.Call) -> str:
    """Return the last word of a function's name: ``show`` for ``plt.show()``."""
    return getattr(call.func, "attr", None) or getattr(call.func, "id", "")


def shared(node: ast.AST) -> Iterator[str]:
    """Give the names whose values, or parts of them, an expression hands on without a copy."""
    match node:
        case ast.Name(name):
            yield name
        case ast.Attribute(value) | ast.Subscript(value) | ast.Starred(value):
            yield from shared(value)
        case ast.List(parts) | ast.Tuple(parts) | ast.Dict(_, parts) | ast.BoolOp(_, parts):
            for part in parts:
                yield from shared(part)
        case ast.IfExp(_, one, other):
            yield from (*shared(one), *shared(other))
        case ast.Call(ast.Attribute(value, method)) if method in SHARING_METHODS:
            yield from shared(value)
        case ast.Call(_, arguments) if called(node) in {*GATHERING, "asarray"}:
            for argument in arguments:
                yield from shared(argument)


def gathers(node: ast.AST) -> bool:
    """Say whether an expression makes a new container, which only holds what it shares."""
    if isinstance(node, ast.Call):
        return called(node) in GATHERING
    return isinstance(node, ast.List | ast.Tuple | ast.Dict)


def changed(node: ast.AST) -> Iterator[ast.expr]:
    """Give the expressions whose values this one node changes in place."""
    match node:
        case ast.Subscript(value) | ast.Attribute(value) if not isinstance(node.ctx, ast.Load):
            yield value
        case ast.AugAssign(ast.Name() as target):
            yield target
        case ast.Expr(ast.Call(ast.Attribute(value, method))) if method in CHANGING:
            yield value
        case ast.Call(function, arguments, keywords):
            named = {keyword.arg: keyword.value for keyword in keywords}
            if isinstance(function, ast.Attribute) and (
                function.attr in TAKING or "inplace" in named
            ):
                yield function.value
            if called(node) in CHANGING_THE_FIRST_ARGUMENT:
                yield from arguments[:1]
            if "out" in named:
                yield named["out"]


@dataclass
class Body:
    """What a function or class does when it is called, which may be many cells later."""

    reads: set[str] = field(default_factory=set)
    binds: set[str] = field(default_factory=set)
    changes: set[str] = field(default_factory=set)
    parameters: list[str] = field(default_factory=list)
    changed_parameters: set[str] = field(default_factory=set)
    makes_functions: bool = False

    def changed_arguments(self, call: ast.Call) -> list[ast.expr]:
        """Return those of a call's arguments that would be changed in place."""
        named = {keyword.arg: keyword.value for keyword in call.keywords}
        if self.changed_parameters - set(self.parameters) or None in named:
            return [call.func, *call.args, *named.values()] if self.changed_parameters else []
        named |= zip(self.parameters, call.args, strict=False)
        return [value for name, value in named.items() if name in self.changed_parameters]


def body_of(definition: Definition) -> Body:
    """Find the global names that a definition uses, and whether it changes what it is given."""
    body = Body()
    for scope in _scopes(symtable.symtable(ast.unparse(definition), "cell", "exec")):
        for symbol in scope.get_symbols():
            if symbol.is_global() and symbol.is_referenced():
                body.reads.add(symbol.get_name())
            if symbol.is_declared_global() and symbol.is_assigned():
                body.binds.add(symbol.get_name())
    inner = list(ast.walk(definition))[1:]
    body.reads |= {name for node in inner for name in queried(node)}
    touched = _touched(inner)
    body.changes = touched & (body.reads | body.binds)
    body.changed_parameters = touched & {node.arg for node in inner if isinstance(node, ast.arg)}
    if not isinstance(definition, ast.ClassDef):
        body.parameters = [p.arg for p in definition.args.posonlyargs + definition.args.args]
    body.makes_functions = any(isinstance(node, Definition) for node in inner)
    return body


def queried(node: ast.AST) -> list[str]:
    """Return the variables that pandas will look up for ``query("model == @name")``."""
    if isinstance(node, ast.Call) and called(node) in ("query", "eval") and node.args:
        return re.findall(r"@(\w+)", ast.unparse(node.args[0]))
    return []


def _scopes(table: symtable.SymbolTable) -> Iterator[symtable.SymbolTable]:
    for child in table.get_children():
        yield child
        yield from _scopes(child)


def _touched(nodes: list[ast.AST]) -> set[str]:
    """Return the names that a function changes in place, directly or through a second name."""
    touched = {name for node in nodes for value in changed(node) for name in shared(value)}
    for node in reversed(nodes):
        match node:
            case ast.Assign(value=value) if gathers(value):
                pass
            case ast.Assign([target, *_], value) | ast.For(target, value):
                if isinstance(target, ast.Name | ast.Tuple) and touched & set(shared(target)):
                    touched |= set(shared(value))
    return touched
