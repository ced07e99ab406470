"""The students file: a row for each student, which ``payakorn gradebook`` joins across sets."""

from dataclasses import astuple, dataclass, fields
from pathlib import Path

from payakorn.course.marking.autograder import Autograder
from payakorn.course.marking.works import Work
from payakorn.course.review.advice import Advice, advice_total
from payakorn.course.spreadsheets import read_mark, read_rows, write_rows
from payakorn.errors import DataError

BETWEEN_IDENTITIES = " | "


@dataclass(frozen=True)
class StudentRow:
    """A row of the students file, whose headings are these names."""

    set: str
    student: str
    name: str
    identities: tuple[str, ...]
    file: str
    score: float | None
    possible: float
    advice: float | None
    advice_possible: float
    late: bool
    status: str


def student_row(work: Work, autograder: Autograder, advice: Advice) -> StudentRow:
    """Join a student's marks. Advice that their edition never asked for earns 0."""
    asked = [manual.name for manual in autograder.manual if manual.question in work.best.marks]
    is_read = bool(advice) and work.score is not None
    return StudentRow(
        set=autograder.name,
        student=work.key,
        name=work.name,
        identities=work.identities,
        file=work.file,
        score=work.score,
        possible=autograder.possible,
        advice=advice_total(advice.get(work.key, {}), asked) if is_read else None,
        advice_possible=sum(manual.points for manual in autograder.manual),
        late=work.late,
        status=work.best.status,
    )


def write_students(path: Path, rows: list[StudentRow]) -> None:
    """Write the students file."""
    headings = [column.name for column in fields(StudentRow)]
    write_rows(path, [headings, *([_text(cell) for cell in astuple(row)] for row in rows)])


def read_students(path: Path) -> list[StudentRow]:
    """Read a students file, even after a spreadsheet has saved it."""
    headings, rows = read_rows(path)
    if lacking := [column.name for column in fields(StudentRow) if column.name not in headings]:
        raise DataError(f"{path} has no column {lacking[0]!r}. Run payakorn grade again.")
    return [
        _read_row(dict(zip(headings, cells, strict=True)), f"in row {number} of {path}")
        for number, cells in rows.items()
    ]


def _read_row(row: dict[str, str], place: str) -> StudentRow:
    def mark(column: str) -> float | None:
        return read_mark(row[column], f"The {column} {place}")

    return StudentRow(
        set=row["set"],
        student=row["student"],
        name=row["name"],
        identities=tuple(filter(None, row["identities"].split(BETWEEN_IDENTITIES))),
        file=row["file"],
        score=mark("score"),
        possible=mark("possible") or 0,
        advice=mark("advice"),
        advice_possible=mark("advice_possible") or 0,
        late=bool(row["late"]),
        status=row["status"],
    )


def _text(cell: str | tuple[str, ...] | bool | float | None) -> str:
    if isinstance(cell, tuple):
        return BETWEEN_IDENTITIES.join(cell)
    if isinstance(cell, bool):
        return "late" * cell
    return cell if isinstance(cell, str) else "" if cell is None else f"{cell:g}"
