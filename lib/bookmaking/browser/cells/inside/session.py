"""Running a chapter's cells in any order, with the results that a run from the top would give.

What each cell leaves behind is kept apart, and a cell starts with only the values that it reads.
One that has since been changed in place is made again, so running a cell twice or undoing an edit
leaves no trace.
"""

import ast
import sys
from dataclasses import dataclass
from typing import Any

from .fingerprints import Fingerprints
from .ledger import Use
from .needs import FILE, SETTINGS, needs, parse, uses


@dataclass
class Run:
    """One run of a cell: its code, the values that it was given, and those that it left."""

    source: str
    use: Use
    given: dict[str, Any]
    left: dict[str, Any]
    fingerprints: dict[str, int]


class Session:
    """Call ``plan``, and then run each cell of the plan between ``enter`` and ``leave``."""

    def __init__(self, book: list[str], namespace: dict[str, Any]) -> None:
        self.book, self.sources, self.namespace = book, book, namespace
        self.empty = dict(namespace)
        self.uses: list[Use] = []
        self.runs: dict[int, Run] = {}
        self.fingerprints = Fingerprints()

    def plan(self, sources: list[str], cell: int) -> list[int]:
        """Return the cells to run now, which end with this one. ``sources`` has any edits."""
        if sources != self.sources or not self.uses:
            self.uses = uses(map(_parse, sources, self.book))
            self.sources = sources
        needed = needs(self.uses, cell)
        steps = {cell} | {need for need in needed if not self._is_current(need)}
        while more := self._also(steps, [*needed, cell]) - steps:
            steps |= more
        return sorted(steps)

    def needs(self) -> list[list[int]]:
        """Return every cell's needs, as of the last plan."""
        return [needs(self.uses, cell) for cell in range(len(self.uses))]

    def enter(self, cell: int) -> None:
        """Fill the namespace for a cell."""
        self.runs.pop(cell, None)
        values = {name: value for name, value in self._given(cell).items() if name.isidentifier()}
        for name in values.keys() & self.uses[cell].changes:
            self.fingerprints.touch(values[name])
        self.namespace.clear()
        self.namespace.update(self.empty)
        for line in sorted(self.uses[cell].imports):
            exec(line, self.namespace)
        self.namespace.update(values)

    def leave(self, cell: int) -> None:
        """Keep what a cell left, once it has run without an error."""
        left: dict[str, Any] = {}
        for name in self.uses[cell].writes:
            if name == SETTINGS:
                # The same object each time, so that the same settings put nothing out of date.
                left[name] = sys.intern(self.sources[cell])
            elif name.startswith(FILE):
                left[name] = object()
            elif name in self.namespace:
                left[name] = self.namespace[name]
        prints = {name: self.fingerprints.of(value) for name, value in left.items()}
        self.runs[cell] = Run(self.sources[cell], self.uses[cell], self._given(cell), left, prints)

    def _also(self, steps: set[int], among: list[int]) -> set[int]:
        """Return the cells that take from these steps, or have a spoilt value to give to one."""
        found = set()
        for cell in among:
            for name, maker in self.uses[cell].reads.items():
                if maker in steps:
                    found.add(cell)
                elif cell in steps and self._is_spoilt(self.runs[maker], name):
                    found.add(maker)
        return found

    def _is_spoilt(self, run: Run, name: str) -> bool:
        return name in run.left and self.fingerprints.of(run.left[name]) != run.fingerprints[name]

    def _given(self, cell: int) -> dict[str, Any]:
        makers = self.uses[cell].reads.items()
        left = {name: self.runs[maker].left for name, maker in makers if maker in self.runs}
        return {name: values[name] for name, values in left.items() if name in values}

    def _is_current(self, cell: int) -> bool:
        run = self.runs.get(cell)
        if run is None or run.source != self.sources[cell]:
            return False
        if run.use != self.uses[cell]:  # An edit elsewhere has altered what it takes or gives.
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
