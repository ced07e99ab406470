"""Making IPython fit to mark in, under ``payakorn grade`` and under otter alike.

A notebook was written on another machine. Where a line fails only because this one lacks a module,
a file or a keyboard, the rest of its cell still runs, as it did for the student. After any other
error the cell ends, as it also did for the student.
"""

import ast
import builtins
import contextlib
import copy
from collections.abc import Iterator
from typing import Any

from IPython.core.error import StdinNotImplementedError, UsageError

from payakorn.course import checks, pictures
from payakorn.course.checks.grader import NOTEBOOK_FORMAT

SKIPPED_MAGICS = ("pip", "conda", "mamba", "micromamba", "uv", "matplotlib")
LACKS = (ImportError, OSError, EOFError, StdinNotImplementedError, UsageError)
GUARD = "__payakorn_guard__"
IMPORTS = (ast.Import, ast.ImportFrom)


def nothing(*args: Any, **kwargs: Any) -> None:
    """Stand in for whatever a submission has no need of while it is marked."""


class IdleGrader:
    """A notebook's own checks earn nothing, and would run a looping answer once more each."""

    check = check_all = nothing

    def __init__(self, *args: Any, version: int = NOTEBOOK_FORMAT, **kwargs: Any) -> None:
        self.version = version


class Guard(ast.NodeTransformer):
    """Puts each statement of a cell in a ``with`` block, and lists the errors that it passes."""

    def __init__(self) -> None:
        self.passed: list[Exception] = []
        self._lost: set[str] = set()

    def visit_Module(self, cell: ast.Module) -> ast.Module:
        body = [part for statement in cell.body for part in _one_import_each(statement)]
        last_import = max((at for at, s in enumerate(body) if isinstance(s, IMPORTS)), default=-1)
        cell.body = [_guarded(statement, at <= last_import) for at, statement in enumerate(body)]
        if body and isinstance(body[-1], ast.Expr):  # Its value is the cell's, as in x = %time f()
            cell.body[-1] = body[-1]
        return cell

    @contextlib.contextmanager
    def __call__(self, sets: list[str], among_imports: bool) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            follows = isinstance(error, NameError) and error.name in self._lost
            if not (among_imports or follows or isinstance(error, LACKS)):
                raise
            self._lost.update(sets)
            self.passed.append(error)


def prepare(shell: Any) -> Guard:
    """Turn off shell commands, installing, the notebook's own checks and its packed pictures."""
    shell.system = shell.getoutput = shell.ask_exit = nothing
    for magic in SKIPPED_MAGICS:
        shell.register_magic_function(nothing, "line", magic)
    checks.Grader = IdleGrader  # type: ignore[misc, assignment]
    pictures.draw_picture = nothing
    guard = Guard()
    setattr(builtins, GUARD, guard)
    shell.ast_transformers.append(guard)
    return guard


def _one_import_each(statement: ast.stmt) -> list[ast.stmt]:
    """``import seaborn, numpy`` must give NumPy even where there is no seaborn."""
    if not isinstance(statement, IMPORTS):
        return [statement]
    parts: list[ast.stmt] = []
    for name in statement.names:
        part = copy.copy(statement)
        part.names = [name]
        parts.append(part)
    return parts


def _guarded(statement: ast.stmt, among_imports: bool) -> ast.stmt:
    if isinstance(statement, ast.ImportFrom) and statement.module == "__future__":
        return statement
    call = ast.parse(f"{GUARD}({_names_set(statement)}, {among_imports})", mode="eval").body
    for node in ast.walk(call):
        ast.copy_location(node, statement)
    return ast.copy_location(ast.With([ast.withitem(call)], [statement]), statement)


def _names_set(statement: ast.stmt) -> list[str]:
    return [
        node.id if isinstance(node, ast.Name) else node.asname or node.name.partition(".")[0]
        for node in ast.walk(statement)
        if isinstance(node, ast.alias)
        or (isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store))
    ]
