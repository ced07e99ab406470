"""What is left of an answer when names, comments, layout and the order of its lines are ignored.

A shape is a set of short runs of syntax, or of letters. Two answers are alike if they share most
of their runs.
"""

import ast
import re
import warnings
from collections.abc import Iterator

CODE_RUN, LETTER_RUN = 4, 12
# Runs of letters overlap more than runs of syntax, so each counts for less.
LETTERS_TO_A_RUN = 2
MAGIC = re.compile(r"^[ \t]*[%!].*", re.MULTILINE)
SILENT = (ast.Load, ast.Store, ast.Expr, ast.arguments)

Shape = frozenset[tuple[str, ...] | str]


def code_shape(cells: list[str]) -> Shape:
    """Return the runs in each statement. All the variables have one name, and so do all strings."""
    nodes = [node for cell in cells for node in ast.walk(_parse(cell))]
    runs: set[tuple[str, ...]] = set()
    own = {node.name for node in nodes if isinstance(node, ast.FunctionDef)}
    own |= {node.arg for node in nodes if isinstance(node, ast.arg)}
    own |= {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
    for node in nodes:
        if isinstance(node, ast.stmt) and not _is_padding(node):
            words = ["", *_words(node, own), ""]
            runs.update(zip(*(words[start:] for start in range(CODE_RUN)), strict=False))
    return frozenset(runs)


def words_shape(text: str) -> Shape:
    """Return runs of letters and not of words, because Thai has no spaces between its words."""
    letters = re.sub(r"[\s.,;:*_]", "", text.casefold())
    return frozenset(letters[at : at + LETTER_RUN] for at in range(len(letters) - LETTER_RUN + 1))


def _parse(cell: str) -> ast.Module:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for source in (cell, MAGIC.sub("", cell)):
            try:
                return ast.parse(source)
            except (SyntaxError, ValueError, RecursionError, MemoryError):
                continue
    return ast.Module([], [])


def _is_padding(statement: ast.stmt) -> bool:
    """Pick out imports, docstrings and printing, which are easy to add and to take away."""
    match statement:
        case ast.Import() | ast.ImportFrom() | ast.Expr(ast.Constant() | ast.Name()):
            return True
        case ast.Expr(ast.Call(ast.Name("print" | "display"))):
            return True
    return False


def _words(statement: ast.stmt, own: set[str]) -> Iterator[str]:
    """Spell out a statement, apart from the statements inside it."""
    waiting: list[ast.AST] = [statement]
    while waiting:
        node = waiting.pop()
        if not isinstance(node, SILENT):
            yield _word(node, own)
        if not _is_data(node):
            inside = [c for c in ast.iter_child_nodes(node) if not isinstance(c, ast.stmt)]
            waiting += reversed(inside)


def _word(node: ast.AST, own: set[str]) -> str:
    match node:
        case ast.Name(name) if name not in own:
            return name
        case ast.Attribute(attr=name) | ast.keyword(arg=str(name)):
            return f".{name}"
        case ast.Constant(int(number) | float(number)) if abs(number) < 1e300:
            return f"{number:g}"
    return type(node).__name__


def _is_data(node: ast.AST) -> bool:
    """Pick out a list of plain values, which the question gave or which is the right answer."""
    return isinstance(node, ast.List | ast.Tuple) and all(
        isinstance(item, ast.Constant | ast.UnaryOp) for item in node.elts
    )
