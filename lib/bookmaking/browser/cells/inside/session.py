"""Running a chapter's cells in any order, with the results that a run from the top would give.

What each cell leaves behind is kept apart. A cell starts with only the values that it reads, and
with copies of those that it changes, so running it twice or undoing an edit leaves no trace.
"""

import ast
import copy
import sys
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from .needs import FILE, SETTINGS, Use, needs, parse, uses


@dataclass
class Run:
    """One run of a cell: its code, the values that it was given, and those that it left."""

    source: str
    given: dict[str, Any]
    left: dict[str, Any]


class Session:
    """Call ``plan``, and then run each cell of the plan between ``enter`` and ``leave``."""

    def __init__(self, book: list[str], namespace: dict[str, Any]) -> None:
        self.book, self.sources, self.namespace = book, book, namespace
        self.empty = dict(namespace)
        self.uses: list[Use] = []
        self.runs: dict[int, Run] = {}

    def plan(self, sources: list[str], cell: int) -> list[int]:
        """Return the cells to run now, which end with this one. ``sources`` has any edits."""
        if sources != self.sources or not self.uses:
            self.uses = uses(map(_parse, sources, self.book))
            self.sources = sources
        steps: list[int] = []
        for need in needs(self.uses, cell):
            if set(self.uses[need].reads.values()) & set(steps) or not self._is_current(need):
                steps.append(need)
        return [*steps, cell]

    def needs(self) -> list[list[int]]:
        """Return every cell's needs, as of the last plan."""
        return [needs(self.uses, cell) for cell in range(len(self.uses))]

    def enter(self, cell: int) -> None:
        """Fill the namespace for a cell."""
        self.runs.pop(cell, None)
        values = {name: value for name, value in self._given(cell).items() if name.isidentifier()}
        # A reader's code may change a value in a way that its text does not show.
        edited = self.sources[cell] != self.book[cell]
        copied: dict[int, Any] = {}
        for name in values.keys() if edited else values.keys() & self.uses[cell].changes:
            with suppress(Exception):  # A module or an open file cannot be copied.
                attempt = dict(copied)
                values[name] = copy.deepcopy(values[name], attempt)
                copied = attempt
        self.namespace.clear()
        self.namespace.update(self.empty | values)

    def leave(self, cell: int) -> None:
        """Keep what a cell left, once it has run without an error."""
        left = {}
        for name in self.uses[cell].writes:
            if name == SETTINGS:
                # The same object each time, so that the same settings put nothing out of date.
                left[name] = sys.intern(self.sources[cell])
            elif name.startswith(FILE):
                left[name] = object()
            elif name in self.namespace:
                left[name] = self.namespace[name]
        self.runs[cell] = Run(self.sources[cell], self._given(cell), left)

    def _given(self, cell: int) -> dict[str, Any]:
        left = {name: self.runs[maker].left for name, maker in self.uses[cell].reads.items()}
        return {name: values[name] for name, values in left.items() if name in values}

    def _is_current(self, cell: int) -> bool:
        run = self.runs.get(cell)
        if run is None or run.source != self.sources[cell]:
            return False
        now = self._given(cell)
        return now.keys() == run.given.keys() and all(now[n] is run.given[n] for n in now)


def _parse(source: str, original: str) -> ast.Module:
    """A cell that cannot be parsed stays needed, so that its error is the one that is shown."""
    try:
        compile(tree := parse(source), "cell", "exec")
    except (SyntaxError, ValueError, RecursionError):
        return parse(original)
    return tree
