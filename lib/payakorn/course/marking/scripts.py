"""Cutting a Python script into cells, so that an error or a loop costs one answer and not all."""

import ast
import re
import warnings

# Jupyter and VS Code leave these where a notebook's cells began.
CELL_MARK = re.compile(r"^(?=# ?%%|# In\[[ \d]*\]:)", re.MULTILINE)
# A blank line, where the next code after any comments is not indented and starts a statement.
PARAGRAPH = re.compile(
    r"\n[ \t]*\n(?=\S)(?=(?:#.*\n|[ \t]*\n){0,50}+\S)"
    r"(?!(?:#.*\n){0,50}(?:else|elif|except|finally)\b)"
)
UNFINISHED = re.compile("never closed|unterminated triple|expected an indented block")
MOST_PARAGRAPHS, LONGEST_PARSED = 60, 100_000


def paragraphs(script: str) -> list[str]:
    """Cut at the marks of cells, and at each blank line before an unindented one."""
    script = script.replace("\r\n", "\n").replace("\r", "\n")
    parts = (part for cell in CELL_MARK.split(script) for part in PARAGRAPH.split(cell))
    return [part for part in parts if part.strip()]


def as_cells(parts: list[str]) -> list[dict[str, str]]:
    """Make a cell of each paragraph, joining those that are one statement between them."""
    cells, at = [], 0
    while at < len(parts):
        ends = range(at + 1, min(at + MOST_PARAGRAPHS, len(parts)) + 1)
        end = next((e for e in ends if not _is_unfinished("\n\n".join(parts[at:e]))), at + 1)
        end = end if end == at + 1 or _parsed("\n\n".join(parts[at:end])) else at + 1
        cells.append(_cell("\n\n".join(parts[at:end])))
        at = end
    return cells


def _cell(source: str) -> dict[str, str]:
    """Colab exports a Markdown cell as a string, and the others export it as comments."""
    match _parsed(source):
        case ast.Module(body=[]):
            text = re.sub(r"^# ?(%%.*|In\[.*)?", "", source, flags=re.MULTILINE)
        case ast.Module(body=[ast.Expr(value=ast.Constant(value=str(text)))]):
            pass
        case _:
            return {"cell_type": "code", "source": source}
    return {"cell_type": "markdown", "source": text.strip()}


def _parsed(source: str) -> ast.Module | None:
    try:
        return _parse(source)
    except SyntaxError:
        return None


def _is_unfinished(source: str) -> bool:
    try:
        _parse(source)
    except SyntaxError as error:
        return bool(UNFINISHED.search(error.msg))
    return False


def _parse(source: str) -> ast.Module | None:
    """This runs outside the limits of time and memory, so it gives up on anything huge."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(source) if len(source) <= LONGEST_PARSED else None
    except (ValueError, RecursionError, MemoryError):
        return None
