"""A chapter as its page runs it: the cells, what each needs, and how long each was seen to take."""

import ast
import hashlib
import json
from dataclasses import dataclass
from pathlib import Path

import nbformat

from bookmaking.browser.cells.inside.needs import needs, parse, uses
from payakorn.files import replace_file

TIMES = "browser-times.json"
RENEW = "make browser-times"
# A page warns of a cell that takes this many seconds, together with the cells that it needs.
SLOW = 10

# CPU seconds, or a text such as ">40" for a cell that was stopped.
Time = float | str


@dataclass(frozen=True)
class Cell:
    """A code cell. ``index`` is its place in the notebook, and ``needs`` are places in the list."""

    index: int
    source: str
    needs: list[int]
    # It changes with the code of the cell or of its needs, but not with comments or layout.
    key: str
    time: Time | None


def read_cells(notebook: Path) -> list[Cell]:
    """Return the code cells, as far as the last one that the page shows."""
    code = [(i, c) for i, c in enumerate(nbformat.read(notebook, 4).cells) if c.cell_type == "code"]
    while code and "remove-cell" in code[-1][1].metadata.get("tags", []):
        code.pop()
    trees = [_tree(cell.source) for _, cell in code]
    chapter, times = uses(trees), _stored(notebook).get(notebook.stem, {})
    cells = []
    for number, (index, cell) in enumerate(code):
        needed = needs(chapter, number)
        key = _key([trees[each] for each in [*needed, number]])
        cells.append(Cell(index, cell.source, needed, key, times.get(key)))
    return cells


def untimed(cells: list[Cell], cap: float = 0) -> list[int]:
    """Return the cells that lack a time, and might get one if each were given ``cap`` seconds."""
    beyond = {
        n for n, c in enumerate(cells) if isinstance(c.time, str) and float(c.time[1:]) >= cap
    }
    return [
        number
        for number, cell in enumerate(cells)
        if not isinstance(cell.time, int | float) and beyond.isdisjoint([*cell.needs, number])
    ]


def store_times(notebook: Path, measured: dict[int, Time]) -> None:
    """Keep new times for some of a chapter's cells, and drop those of code that has gone."""
    cells = enumerate(read_cells(notebook))
    times = {cell.key: measured.get(number, cell.time) for number, cell in cells}
    stored = _stored(notebook) | {notebook.stem: {k: t for k, t in times.items() if t is not None}}
    lines = ",\n".join(f'"{name}": {json.dumps(stored[name])}' for name in sorted(stored))
    replace_file(notebook.with_name(TIMES), f"{{\n{lines}\n}}\n".encode())


def _stored(notebook: Path) -> dict[str, dict[str, Time]]:
    path = notebook.with_name(TIMES)
    return json.loads(path.read_text(encoding="utf-8")) if path.is_file() else {}


def _tree(source: str) -> ast.Module:
    """IPython's own syntax does not run on a page, and the build must not stop at it."""
    try:
        return parse(source)
    except SyntaxError:
        return parse("")


def _key(trees: list[ast.Module]) -> str:
    # Every cell needs the imports, and one more of those makes no cell slower.
    lines = [
        s for tree in trees for s in tree.body if not isinstance(s, ast.Import | ast.ImportFrom)
    ]
    # Words and constants are the same in every version of Python, as a tree's dump is not.
    words = [
        [
            type(node).__name__,
            *(v for _, v in ast.iter_fields(node) if isinstance(v, str | int | float)),
        ]
        for line in lines
        for node in ast.walk(line)
    ]
    return hashlib.sha256(json.dumps(words).encode()).hexdigest()[:8]
