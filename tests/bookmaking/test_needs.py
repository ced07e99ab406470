"""Cells run in any order, after their needs alone, against plain Python run from the top."""

import ast
import contextlib
import io
import random
from pathlib import Path

import nbformat
import pytest
from IPython.lib.pretty import pretty

from bookmaking.browser.cells.chapter import read_cells, store_times, untimed
from bookmaking.browser.cells.inside.needs import needs, parse, uses
from bookmaking.browser.cells.inside.session import Session

CHAPTERS = Path(__file__).parents[2] / "chapters"


def execute(source, namespace):
    """Return what a cell prints and shows, or the name of its error."""
    *lines, last = ast.parse(source).body
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        exec(compile(ast.Module(lines, []), "cell", "exec"), namespace)
        if not isinstance(last, ast.Expr):
            exec(compile(ast.Module([last], []), "cell", "exec"), namespace)
        elif (value := eval(ast.unparse(last), namespace)) is not None:
            print(pretty(value))
    return printed.getvalue()


def from_the_top(sources):
    namespace = {}
    return [execute(source, namespace) for source in sources]


def press_run(session, sources, cell):
    """Do as the page does, and return the cells that ran and the last one's output."""
    steps = session.plan(list(sources), cell)
    for step in steps:
        session.enter(step)
        shown = execute(sources[step], session.namespace)
        session.leave(step)
    return steps, shown


# Each is a chapter, and the cells that its last cell needs.
CASES = {
    "only what is read": (["a = 1", "b = 2", "c = a + 1", "c"], [0, 2]),
    "the latest definition": (["a = 1", "a = 2", "a"], [1]),
    "a definition from the last": (["a = 1", "a = a + 1", "a"], [0, 1]),
    "its own definition first": (["a = 1", "a = 2\na"], []),
    "an item": (["a = {}", "a['k'] = 1", "b = 2", "a"], [0, 1]),
    "a method": (["a = []", "a.append(1)", "len(a)", "a"], [0, 1]),
    "a method whose result is used": (["a = [1, 2]", "b = a.pop()", "a"], [0, 1]),
    "an operator": (["a = [1]", "a += [2]", "a"], [0, 1]),
    "another name": (["a = []", "b = a", "b.append(1)", "a"], [0, 1, 2]),
    "a part": (["a = {'k': []}", "for b in a.values():\n b.append(1)", "a"], [0, 1]),
    "a container": (["a = []", "b = [a]", "a.append(1)", "b"], [0, 1, 2]),
    "a copy": (["a = []", "b = list(a)\nb.append(1)", "a"], [0]),
    "a global, as it is at the call": (["a = 1", "def f(): return a", "a = 2", "f()"], [1, 2]),
    "through two functions": (
        ["def f(): return g()", "def g(): return a", "a = 3", "f()"],
        [0, 1, 2],
    ),
    "a kept function": (["a = 1", "d = {'f': lambda: a}", "a = 2", "d['f']()"], [0, 1, 2]),
    "a default": (["a = 1", "def f(x=a): return x", "a = 2", "f()"], [0, 1]),
    "a local": (["a = 1", "def f():\n a = 2\n return a", "f()"], [1]),
    "a changed global": (["a = []", "def f(): a.append(1)", "f()", "a"], [0, 1, 2]),
    "a bound global": (["a = 0", "def f():\n global a\n a = 1", "f()", "a"], [0, 1, 2]),
    "a changed argument": (
        ["a, b = [], []", "def f(x, y): x += y + [1]", "f(a, b)", "a"],
        [0, 1, 2],
    ),
    "an unchanged argument": (["a, b = [], []", "def f(x, y): x += y", "f(a, b)", "b"], [0]),
    "a class": (
        ["class C:\n n = 0\n def up(self): self.n += k", "k = 2\nc = C()", "c.up()", "c.n"],
        [0, 1, 2],
    ),
    "a comprehension's variable": (["a = 1", "[a for a in range(2)]"], []),
    "a loop's variable": (["a = 1", "for a in range(2): print(a)"], []),
    "a branch": (["a = 1", "if False: a = 2", "a"], [0, 1]),
    "both branches": (["a = 1", "if False: a = 2\nelse: a = 3", "a"], [1]),
    "a deletion": (["a = {1: 2}", "del a[1]", "a"], [0, 1]),
    "a generator": (["import random\nr = random.Random(0)", "r.random()", "r.random()"], [0, 1]),
    "a star": (["from math import *", "a = 1", "floor(pi)"], []),
    "an import, without its cell": (["import os.path\nslow = 1", "os.path.sep"], []),
    "an import that is replaced": (["from math import pi", "pi = 3", "pi"], [1]),
    "a query": (
        ["import pandas as pd", "k = 1", "len(pd.DataFrame({'x': [1]}).query('x == @k'))"],
        [1],
    ),
    "a setting": (["import random", "random.seed(1)", "a = 1", "random.random()"], [1]),
    "a file": (
        [
            "from pathlib import Path",
            "_ = Path('a.txt').write_text('A')",
            "_ = Path('b.txt').write_text('B')",
            "Path('a.txt').read_text()",
        ],
        [1],
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_a_cell_runs_what_it_needs_and_no_more(case, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    sources, needed = CASES[case]
    steps, shown = press_run(Session(sources, {}), sources, len(sources) - 1)
    assert steps[:-1] == needed
    assert shown == from_the_top(sources)[-1]


def test_a_style_is_needed_by_every_later_cell():
    cells = ["import matplotlib.pyplot as plt", "plt.rcParams['font.size'] = 9", "plt.show()", "1"]
    assert needs(uses(map(parse, cells)), 3) == [1]


LINES = [
    "{a} = [{n}]",
    "{a} = {b}",
    "{a} = {b} + {c}",
    "{a} = list({b})",
    "{a} += [{n}]",
    "{a}.append({n})",
    "{a}[0] = {n}",
    "{a}, {b} = {b}, {a}",
    "box = {{'k': {a}}}",
    "box['k'] = {a}",
    "box['k'].append({n})",
    "{a} = box['k']",
    "def f(): return {a} + [{n}]",
    "f = lambda: list({a})",
    "{a} = f()",
    "def g(x): x.append(len({a}))",
    "g({a})",
    "if len({a}) % 2: {b} = [{n}]",
    "for each in [{a}, {b}]: each.append({n})",
]
OPENING = "p, q, r, s = [1], [2], [3], [4]\nbox = {'k': [0]}\ndef f(): return [0]\ndef g(x): pass"


def made_up_cell(draw):
    lines = []
    for line in [*draw.choices(LINES, k=draw.randint(1, 2)), "print({a})"]:
        a, b, c = draw.sample("pqrs", 3)
        lines.append(line.format(a=a, b=b, c=c, n=draw.randrange(100)))
    return "\n".join(lines)


@pytest.mark.parametrize("seed", range(60))
def test_any_order_of_runs_and_edits_gives_what_a_run_from_the_top_gives(seed):
    draw = random.Random(seed)
    book = [OPENING, *(made_up_cell(draw) for _ in range(7))]
    sources, session = list(book), Session(book, {})
    for _ in range(12):
        cell = draw.randrange(1, len(book))
        sources[cell] = draw.choice([made_up_cell(draw), book[cell], *[sources[cell]] * 2])
        cell = draw.randrange(1, len(book))
        assert press_run(session, sources, cell)[1] == from_the_top(sources)[cell], (sources, cell)


def test_what_has_been_run_is_not_run_again_until_it_is_out_of_date():
    book = ["import math\nm = math", "a = [m.pi]", "b = a * 2", "len(b)"]
    session = Session(book, {})
    assert press_run(session, book, 3)[0] == [0, 1, 2, 3]
    assert press_run(session, book, 0)[0] == [0]
    assert press_run(session, book, 3)[0] == [3]
    assert press_run(session, book, 1)[0] == [1]
    assert press_run(session, book, 3)[0] == [2, 3]
    assert press_run(session, [*book[:2], "b = a * 3", book[3]], 3) == ([2, 3], "3\n")


def test_an_edit_that_changes_a_value_out_of_sight_is_undone_with_the_edit():
    book = ["a = [1]", "len(a)"]
    session = Session(book, {})
    assert press_run(session, [book[0], "list.append(a, 2)\nlen(a)"], 1)[1] == "2\n"
    assert press_run(session, book, 1) == ([0, 1], "1\n")


def test_a_needed_cell_with_a_slip_in_it_stays_needed():
    book = ["a = 1", "a = 2", "a"]
    assert Session(book, {}).plan(["a = 1", "a = (2", "a"], 2) == [1, 2]


@pytest.mark.parametrize(
    ("name", "holding"),
    [
        ("01-time-series", 'swing["ratio"]'),
        ("05-exponential-smoothing", 'rivals["damped"]'),
        ("14-your-own-data", '"branches.csv", "--list"'),
        ("14-your-own-data", "implied = "),
        ("15-transformations", 'spoilt["2012-03"]'),
    ],
)
def test_a_cell_of_the_book_prints_what_is_stored_after_its_needs_alone(name, holding, monkeypatch):
    monkeypatch.setattr("payakorn.plots.use_style", lambda: None)
    cells = read_cells(CHAPTERS / f"{name}.ipynb")
    sources = [cell.source for cell in cells]
    number = next(n for n, source in enumerate(sources) if holding in source)
    outputs = nbformat.read(CHAPTERS / f"{name}.ipynb", 4).cells[cells[number].index].outputs
    stored = "".join(output.get("text") or output.data["text/plain"] + "\n" for output in outputs)
    steps, shown = press_run(Session(sources, {}), sources, number)
    assert shown.split() == stored.split() != []
    assert len(steps) < number


def write_chapter(path, *sources):
    nbformat.write(
        nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, sources))), path
    )
    return read_cells(path)


def test_an_edit_to_a_chapter_drops_only_the_times_that_it_could_change(tmp_path):
    path = tmp_path / "chapter.ipynb"
    write_chapter(path, "import os", "n = 1", "os.slow(n)", "os.other()")
    store_times(path, {0: 0.1, 1: 0.2, 2: 30.0, 3: 4.0})
    cells = write_chapter(
        path, "import os, re", "n=1  # one", "os.slow(n)", "new = 0", "os.other()"
    )
    assert [cell.time for cell in cells] == [0.1, 0.2, 30.0, None, 4.0]
    assert untimed(write_chapter(path, "import os", "n = 9", "os.slow(n)", "os.other()")) == [1, 2]
    store_times(path, {1: ">60"})
    assert untimed(read_cells(path), cap=60) == []
    assert untimed(read_cells(path), cap=61) == [1, 2]
