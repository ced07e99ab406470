"""A class as an export lists it, whichever platform wrote that."""

import re
import unicodedata
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from payakorn.course.platforms.table import Table
from payakorn.errors import DataError

MOODLE, CANVAS, PLAIN = "Moodle", "Canvas", "plain"
EMAIL = re.compile(r"[^@\s]+@[^@\s]+")


@dataclass(frozen=True)
class Student:
    """One row of an export.

    ``id`` is what the platform puts in a file's name; Moodle's differs in each assignment.
    ``key`` is the same in every export of the course: Canvas's ID, or else the e-mail address,
    or else a list's id or a worksheet's ID number. A worksheet with neither has only its
    ``participant``. Exam papers are drawn from the key, so that rule can never change.
    ``identities`` holds whatever is stable, such as an address and a registry's number.
    """

    id: str
    key: str
    name: str
    identities: tuple[str, ...]
    row: int
    late: bool = False
    draft: bool = False


@dataclass(frozen=True)
class Column:
    """A column that can take marks. ``maximum`` is as the export writes it, or "" if unstated."""

    position: int
    title: str
    maximum: str = ""


@dataclass(frozen=True)
class Roster:
    """The students of an export, the columns that can take marks, and the file itself."""

    path: Path
    platform: str
    students: list[Student]
    columns: list[Column]
    table: Table
    heading_row: int
    groups: frozenset[str] = frozenset()

    def by_key(self) -> dict[str, Student]:
        """Return the students by their stable identifiers, or refuse if any lacks its own."""
        counts = Counter(student.key for student in self.students)
        for student in self.students:
            where = f"{self.path}, line {self.table.line(student.row)}"
            if not student.key:
                raise DataError(
                    f"{where}: {student.name} has no e-mail address, though the others have. "
                    "Fill it in, or delete that column."
                )
            if counts[student.key] > 1:
                raise DataError(f"{where}: {student.key} stands for more than one student.")
        return {student.key: student for student in self.students}


def participant(id: str) -> str:
    """Return Moodle's number as an identifier. It holds in one assignment alone."""
    return f"participant {id}"


def folded(text: str) -> str:
    """Return an identifier in the one form in which identifiers are compared."""
    return unicodedata.normalize("NFC", text).strip().casefold()


def plain_id(cell: str) -> str:
    """Undo what a program does to an id when it takes it for a number: 6601.0 is 6601."""
    return re.sub(r"^(\d+)\.0+$", r"\1", cell)


def identities(*cells: str) -> tuple[str, ...]:
    """Fold some cells, and drop those that are blank or repeated."""
    return tuple(dict.fromkeys(folded(cell) for cell in cells if cell))


def words(text: str) -> list[str]:
    """Cut a name or a heading into words. A Thai vowel or tone mark is part of its word."""
    text = unicodedata.normalize("NFKC", text).casefold()
    return "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in text).split()


def headed(headings: list[str], *names: str) -> int | None:
    """Find the column with the first of these headings, whatever its case and punctuation."""
    plain = ["".join(words(heading)) for heading in headings]
    wanted = ("".join(words(name)) for name in names)
    return next((plain.index(name) for name in wanted if name in plain), None)


def email_column(table: Table, rows: range, columns: range) -> int | None:
    """Find the first column that mostly holds e-mail addresses, whatever its heading."""
    for column in columns:
        if 2 * sum(bool(EMAIL.fullmatch(table.cell(row, column))) for row in rows) > len(rows):
            return column
    return None
