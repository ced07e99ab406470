"""A CSV file that remembers where each cell lies, so that some can change and no other byte does.

The ``csv`` module forgets a file's quoting and line ends, and so cannot write it back as it was.
"""

import codecs
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from payakorn.errors import DataError
from payakorn.reading.grid.decoding import detect_encoding

LARGEST_MB = 20
DELIMITERS = ",;\t|"
SAMPLE_ROWS = 50
WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
# These codecs leave the byte-order mark in the text, so that it is written back.
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
NUMBER = re.compile(r"(-?\d+(?:[ ,.'\xa0\u202f]\d{3})*?)(?:[.,](\d+))?")

Span = tuple[int, int]


@dataclass(frozen=True)
class Table:
    """A file's text, and the span in it of each cell of each row that is not blank."""

    text: str
    encoding: str
    delimiter: str
    spans: list[list[Span]]

    def cell(self, row: int, column: int | None) -> str:
        """Return a cell without its quotes or padding, or "" if the row has no such cell."""
        if column is None or column >= len(self.spans[row]):
            return ""
        return _unquoted(self.text[slice(*self.spans[row][column])])

    def row(self, row: int) -> list[str]:
        return [self.cell(row, column) for column in range(len(self.spans[row]))]

    def line(self, row: int) -> int:
        """Return the number of the line that a row starts on, for a message."""
        return len(f"{self.text[: self.spans[row][0][0]]}.".splitlines())

    def with_column(self, column: int, values: dict[int, str]) -> bytes:
        """Return the file with new values in some rows of one column, quoted as the old were."""
        pieces, done = [], 0
        for row, value in sorted(values.items()):
            spans = self.spans[row]
            lacking = max(column + 1 - len(spans), 0)
            start, end = (spans[-1][1],) * 2 if lacking else spans[column]
            if self.text[start:end].startswith('"') or self.delimiter in value:
                value = f'"{value}"'
            pieces += [self.text[done:start], self.delimiter * lacking, value]
            done = end
        return "".join([*pieces, self.text[done:]]).encode(self.encoding, "surrogateescape")


def read_table(path: Path) -> Table:
    """Read a CSV file in any usual encoding, with any usual delimiter."""
    if not path.is_file():
        raise DataError(f"There is no file {path}.")
    if path.stat().st_size > LARGEST_MB * 1e6:
        raise DataError(f"{path} is over {LARGEST_MB} MB, which is too large for a class list.")
    content = path.read_bytes()
    if content.startswith(WORKBOOKS):
        raise DataError(f"{path} is a workbook or a zip. Export the class list as a CSV file.")
    try:
        marked = (codec for mark, codec in MARKS.items() if content.startswith(mark))
        encoding = next(marked, None) or detect_encoding(content)
        text = content.decode(encoding, "surrogateescape")
    except (DataError, UnicodeError):
        raise DataError(f"{path} is in an unknown encoding. Save it as CSV in UTF-8.") from None
    delimiter = max(DELIMITERS, key=lambda mark: _regularity(text, mark))
    return Table(text, encoding, delimiter, list(_rows(text, delimiter)))


def number(cell: str) -> float | None:
    """Read a number as a platform writes it in any language: 1,000.00, 1.000,00 or 7,5."""
    if found := NUMBER.fullmatch(cell):
        return float(f"{re.sub(r'[^0-9-]', '', found[1]) or 0}.{found[2] or 0}")
    return None


def _rows(text: str, delimiter: str) -> Iterator[list[Span]]:
    cell = re.compile(rf'(?: *"(?:[^"]|"")*+")?[^{delimiter}\r\n]*')
    at, row = int(text.startswith("\ufeff")), []
    while found := cell.match(text, at):
        row.append(found.span())
        at = found.end() + 1
        if text[at - 1 : at] != delimiter:
            if any(_unquoted(text[start:end]) for start, end in row):
                yield row
            row = []
        if at > len(text):
            return


def _regularity(text: str, delimiter: str) -> tuple[int, int]:
    """Count the first rows that a delimiter cuts into the same number of cells, and those cells."""
    widths = Counter(len(row) for row in islice(_rows(text, delimiter), SAMPLE_ROWS))
    return max(((rows, width) for width, rows in widths.items() if width > 1), default=(0, 0))


def _unquoted(raw: str) -> str:
    raw = raw.strip()
    if len(raw) > 1 and raw[0] == raw[-1] == '"':
        raw = raw[1:-1].replace('""', '"').strip()
    # This is how an export stops Excel from dropping leading zeros or running a formula.
    return raw[2:-1] if raw.startswith('="') and raw.endswith('"') else raw
