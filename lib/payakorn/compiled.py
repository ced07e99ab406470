"""Compiling hot loops with numba, and running the same loops bearably where numba is absent."""

import ast
import gc
import hashlib
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache, partial
from importlib.util import resolve_name
from pathlib import Path
from typing import Any, TypeVar, cast

import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])
# Parsing only these statements, and not whole files, keeps the library quick to import.
IMPORT = re.compile(rb"^ *(from [\w.]+ import (?:\([^)]*\)|.+)|import .+)", re.MULTILINE)

try:
    from numba import njit

    COMPILING = True
except Exception:  # A numba that does not suit this NumPy or this system fails in many ways.
    COMPILING = False

# ``for k in lanes(n)`` is a loop whose turns do not depend on one another. Compiled, it counts to
# n. Otherwise it has one turn, in which ``k`` selects every element, so NumPy does the looping.
lanes: Callable[[int], Iterable[Any]] = range if COMPILING else lambda count: [slice(count)]


def compiled(function: Function) -> Function:
    """Compile ``function`` at its first call, and keep the machine code on disk if possible.

    Division by zero gives infinity, with no warning. Without that test in every division, the
    compiler can work on several candidates at once.
    """
    if not COMPILING:
        return np.errstate(all="ignore")(function)
    jit: Any = partial(njit, function, error_model="numpy", nogil=True, no_cfunc_wrapper=True)
    name = function.__qualname__
    try:
        # numba watches only the function's own file, but builds in what it uses from others.
        # It files the machine code under the function's name, so the name can stand for them all.
        function.__qualname__ = f"{name}_{_digest(function.__module__)}"
        machine = jit(cache=True)
    except (OSError, RuntimeError):  # There is no source to read, or no folder to write in.
        machine = jit()
    finally:
        function.__qualname__ = name
    if machine is not function:  # With NUMBA_DISABLE_JIT set, it is.
        machine.compile = _collecting_no_garbage()(machine.compile)
    return machine


@contextmanager
def _collecting_no_garbage() -> Iterator[None]:
    """The compiler makes so many objects that sweeping them would take a tenth of its time."""
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_collecting:
            gc.enable()


def inlined(function: Function) -> Function:
    """Have compiled callers take in a function's body, which saves compiling it and then them."""
    if not COMPILING:
        return np.errstate(all="ignore")(function)
    return cast(Function, njit(function, error_model="numpy", inline="always"))


def compiled_or(
    substitute: Callable[..., Any], how: Callable[[Any], Any] = compiled
) -> Callable[[Function], Function]:
    """Compile a function, or where that cannot be done, use a quicker one with the same result."""
    return how if COMPILING else lambda _: cast(Any, substitute)


@cache
def _digest(module: str) -> str:
    """Digest the source of a module and of all that it imports from its package, at any remove."""
    found, waiting = set(), [module]
    while waiting:
        if (name := waiting.pop()) not in found:
            found.add(name)
            waiting += _imports(name)
    return hashlib.sha256(b"".join(map(_source, sorted(found)))).hexdigest()[:12]


def _source(module: str) -> bytes:
    return Path(sys.modules[module].__file__ or "").read_bytes()


@cache
def _imports(module: str) -> list[str]:
    """List the modules of its own package that a module has imported."""
    package = module.partition(".")[0]
    names: list[str] = []
    for statement in IMPORT.findall(_source(module)):
        with suppress(SyntaxError):  # A line of a docstring can begin like an import.
            names += _imported_names(ast.parse(statement), sys.modules[module].__package__)
    return [name for name in names if name in sys.modules and name.partition(".")[0] == package]


def _imported_names(tree: ast.AST, package: str | None) -> Iterator[str]:
    for node in ast.iter_child_nodes(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            origin = resolve_name("." * node.level + (node.module or ""), package)
            for alias in node.names:
                submodule = f"{origin}.{alias.name}"
                yield submodule if submodule in sys.modules else origin
