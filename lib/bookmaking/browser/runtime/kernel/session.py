"""Running cells, one after another, on one set of variables."""

import ast
import builtins
import json
import random
import sys
import warnings
from collections.abc import Callable
from types import ModuleType
from typing import Any, NoReturn

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from . import figures, ipython, outputs, tracebacks

SPARE_MEMORY = 32 * 2**20


class Kernel:
    """Answers the page's requests. It takes over the interpreter's streams and ``__main__``.

    ``send`` is given a line of JSON for each ``{"output": ...}``, and then ``{"reply": ...}``.
    """

    def __init__(self, send: Callable[[str], object]) -> None:
        self._send = send
        self._outlet = outputs.Outlet(lambda output: self._tell({"output": output}))
        self._sources = tracebacks.Sources()
        # Pickling, dataclasses and the checks all expect a notebook's variables to be __main__'s.
        sys.modules["__main__"] = ModuleType("__main__")
        self.notebook = vars(sys.modules["__main__"])
        vars(builtins).update(display=self.display, input=_no_input, breakpoint=_no_input)
        warnings.showwarning = _show_warning
        # tqdm wants a thread, and does well without.
        warnings.filterwarnings("ignore", "tqdm:disabling monitor")
        # As in a notebook. Otherwise pandas would fit its tables to a terminal.
        pd.set_option("display.max_columns", 20)
        figures.install(self.display)
        ipython.install(self.display)

    def reseed(self) -> None:
        """Every copy of a saved interpreter would otherwise draw the same random numbers."""
        random.seed()
        np.random.seed()  # noqa: NPY002

    def handle(self, line: str) -> None:
        """Run ``{"code", "name"}`` as a cell, or ``{"code", "given"}`` for its value."""
        request = json.loads(line)
        sys.stdout, sys.stderr = self._outlet.stdout, self._outlet.stderr
        self._outlet.begin()
        # Touching the filters makes Python forget which warnings it has already given.
        with warnings.catch_warnings():
            pass
        reply: dict[str, Any] = {}
        work = self._call if "given" in request else self._run
        ran = self._attempt(lambda: reply.update(work(request)))
        drew = self._attempt(figures.show_all)
        self._tell({"reply": {"ok": ran and drew, **reply}})

    def display(self, *things: object, kind: str = "display_data") -> None:
        """Show each object in its richest form."""
        for thing in things:
            describe: Any = figures.describe if isinstance(thing, Figure) else outputs.describe
            self._outlet.show(lambda: describe(thing), kind)  # noqa: B023

    def _run(self, request: dict[str, Any]) -> dict[str, Any]:
        code = ipython.without_settings(request["code"])
        value = _execute(code, self._sources.add(code, request["name"]), self.notebook)
        if value is not None and not ipython.is_silenced(code):
            self.display(value, kind="execute_result")
        return {}

    def _call(self, request: dict[str, Any]) -> dict[str, Any]:
        scratch = {"__name__": "__page__", "notebook": self.notebook, **request["given"]}
        text = json.dumps(_execute(request["code"], "<page>", scratch), default=_listed)
        # JSON has no NaN or infinity.
        return {"value": json.loads(text, parse_constant=lambda _: None)}

    def _attempt(self, work: Callable[[], object]) -> bool:
        try:
            work()
        except BaseException as error:  # Not even exit() may end the interpreter.
            if isinstance(error, MemoryError):
                # If the variables fill the memory this fails too, and the page starts afresh.
                bytearray(SPARE_MEMORY)
            self._outlet.flush()
            self._outlet.send(self._sources.report(error))
            return False
        self._outlet.flush()
        return True

    def _tell(self, message: dict[str, Any]) -> None:
        self._send(json.dumps(message) + "\n")


def _execute(code: str, file: str, variables: dict[str, Any]) -> object:
    """Run code, and return the value of its last statement if that is an expression."""
    try:
        tree = ast.parse(code, file)
    except SyntaxError as error:
        ipython.explain(error)
        raise
    last = tree.body[-1] if tree.body else None
    if not isinstance(last, ast.Expr):
        exec(compile(tree, file, "exec"), variables)
        return None
    tree.body.pop()
    exec(compile(tree, file, "exec"), variables)
    return eval(compile(ast.Expression(last.value), file, "eval"), variables)


def _listed(value: Any) -> Any:
    if not hasattr(value, "tolist"):
        raise TypeError(f"A {type(value).__name__} cannot be sent to the page.")
    return value.tolist()


def _no_input(*_: object) -> NoReturn:
    raise RuntimeError(
        "Python in the page cannot wait for you to type. Put the value in the code instead."
    )


def _show_warning(message: Warning | str, category: type[Warning], *_: Any, **__: Any) -> None:
    print(f"{category.__name__}: {message}", file=sys.stderr)
