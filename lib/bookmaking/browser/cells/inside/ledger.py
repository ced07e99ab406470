"""The record of a chapter's names: which cell made each, and which of them share a value."""

import ast
from dataclasses import dataclass, field, replace

from .syntax import Body, body_of, called, gathers, shared

# Random generators and iterators move on each time that they are used.
MOVING = {"Random", "RandomState", "default_rng", "enumerate", "filter", "iter", "map", "zip"}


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

    def part(self) -> "Value":
        """Return what is known of one of its items."""
        return Value(self.marks | self.holds, set(self.holds), list(self.bodies))


class Ledger:
    """It is told of each read, binding and change, in the order in which they would happen."""

    def __init__(self) -> None:
        self.values: dict[str, Value] = {}
        self.makers: dict[str, int] = {}
        self.chapter: list[Use] = []
        self.branches = 0  # How many enclose the code in hand.

    def begin_cell(self) -> None:
        self.number, self.use = len(self.chapter), Use()
        self.chapter.append(self.use)
        self.bound: set[str] = set()  # The names that this cell is sure to have bound by now.
        self.local: set[str] = set()  # Those of the comprehension in hand.

    def end_cell(self) -> Use:
        # What the cell may or may not have bound must be there already, in case it did not.
        for name in self.use.writes - self.bound:
            self.take(name)
        self.makers |= dict.fromkeys(self.use.writes, self.number)
        return self.use

    def take(self, name: str) -> None:
        """Note where this cell gets a name from, unless it has bound the name itself."""
        value = self.values.get(name, Value())
        if value.imports and name not in self.bound:
            self.use.imports |= value.imports
            return
        # Now that the name matters, it passes through each cell that changed its value.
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

    def read(self, name: str, within: frozenset[str] = frozenset()) -> None:
        """Read a name, and with a function the names that it would look up at this moment."""
        if name not in self.values or name in within or (name in self.local and not within):
            return
        self.take(name)
        if self.values[name].moves:
            self.change(name)
        for body in self.values[name].bodies:
            for other in body.reads:
                self.read(other, within | {name})
            for other in body.changes:
                self.change(other, deeply=True)
            for other in body.binds:
                self.take(other)
                self.values.setdefault(other, Value()).imports = frozenset()
                self.use.writes.add(other)

    def change(self, name: str, deeply: bool = False) -> None:
        """Change a value in place, under every name that it has."""
        value = self.values.get(name)
        if value is None or value.module:
            return
        marks = value.marks | value.holds if deeply else value.marks
        for other in self.values.values():
            if marks & (other.marks | other.holds):
                other.changers.append(self.number)
        self.take(name)

    def bind(self, name: str, value: Value) -> None:
        """Give a name a value. After a branch, it may have either that or its old one."""
        value = replace(value, changers=[])
        if self.branches and (old := self.values.get(name)):
            self.use.imports |= old.imports
            value.marks, value.holds = value.marks | old.marks, value.holds | old.holds
            value.bodies, value.changers = value.bodies + old.bodies, old.changers
        self.values[name] = value
        self.bound.add(name)
        self.use.writes.add(name)

    def known(self, node: ast.AST) -> list[Value]:
        """Return the named values that an expression hands on."""
        return [self.values[n] for n in shared(node) if n in self.values and n not in self.local]

    def value_of(self, node: ast.expr) -> Value:
        """Say what an expression's result shares with the values that have names."""
        value = Value(bodies=self.bodies_in(node))
        sources = [known for known in self.known(node) if not known.module]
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

    def bodies_in(self, node: ast.AST) -> list[Body]:
        """Return the functions that an expression's result may have kept."""
        match node:
            case ast.Lambda():
                return [body_of(node)]
            case ast.Name(name) if name in self.values:
                return list(self.values[name].bodies)
            case ast.Call(function, arguments, keywords):
                made = [body for body in self.bodies_in(function) if body.makes_functions]
                return made + [b for part in [*arguments, *keywords] for b in self.bodies_in(part)]
        return [body for part in ast.iter_child_nodes(node) for body in self.bodies_in(part)]

    def keep(self, container: ast.expr, value: Value) -> None:
        """Put a value inside a container, under every name that the container has."""
        marks = {mark for known in self.known(container) for mark in known.marks}
        for known in self.values.values():
            if marks & (known.marks | known.holds) and not known.module:
                known.holds = known.holds | value.marks | value.holds
                known.bodies = known.bodies + [b for b in value.bodies if b not in known.bodies]
