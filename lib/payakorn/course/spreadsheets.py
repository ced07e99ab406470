"""Tables of marks as CSV, which a spreadsheet may open, and may have saved again in its own way."""

import csv
import io
import re
from collections.abc import Iterable
from pathlib import Path

from payakorn.errors import DataError
from payakorn.files import replace_file
from payakorn.reading.account import Account
from payakorn.reading.grid.decoding import decode

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n")
NUMBER = re.compile(r"\d{1,9}([.,]\d*)?|[.,]\d+")


def as_text(cell: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    return f"'{cell}" if cell.lstrip(" ").startswith(FORMULA_STARTS) else cell


def write_rows(path: Path, rows: Iterable[list[str]]) -> None:
    """Write a table whole or not at all, with every cell safe to open."""
    text = io.StringIO()
    csv.writer(text).writerows([as_text(cell) for cell in row] for row in rows)
    # Without the byte-order mark, Excel reads Thai in the wrong encoding.
    replace_file(path, text.getvalue().encode("utf-8-sig", "backslashreplace"))


def read_rows(path: Path) -> tuple[list[str], dict[int, list[str]]]:
    """Return a table's headings, and its other rows by their number, each of the same length."""
    content = path.read_bytes()
    try:
        text = re.sub(r"\Asep=.\r?\n", "", decode(content, None, Account()))
        separator = max(",;\t", key=text.lstrip().partition("\n")[0].count)
        lines = list(csv.reader(io.StringIO(text, newline=""), delimiter=separator))
    except (DataError, csv.Error):
        raise DataError(f"{path} cannot be read as CSV. Save it as CSV UTF-8.") from None
    rows = {n: list(map(_bare, row)) for n, row in enumerate(lines, 1) if "".join(row).strip()}
    if not rows:
        raise DataError(f"{path} is empty.")
    headings = rows.pop(min(rows))
    while not headings[-1]:
        headings.pop()
    for number, row in rows.items():
        if any(row[len(headings) :]):
            raise DataError(f"Row {number} of {path} has more cells than there are headings.")
    width = len(headings)
    return headings, {n: (row + [""] * width)[:width] for n, row in rows.items()}


def _bare(cell: str) -> str:
    """Undo ``as_text``."""
    return (cell[1:] if as_text(cell[1:]) == cell else cell).strip()


def read_mark(cell: str, place: str) -> float | None:
    """Return a mark, with either decimal sign, or None for a blank. ``place`` is for the error."""
    if cell and not NUMBER.fullmatch(cell):
        raise DataError(f"{place} should be a number, 0 or more, but it is {cell[:40]!r}.")
    return float(cell.replace(",", ".")) if cell else None
