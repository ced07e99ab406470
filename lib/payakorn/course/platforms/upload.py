"""Filling marks into the instructor's own export."""

import re
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal

from payakorn.course.platforms.roster import PLAIN, Column, Roster, Student, headed, words
from payakorn.course.platforms.table import number
from payakorn.errors import DataError

MARK_HEADINGS = ("mark", "grade", "score", "คะแนน")
NEW_HEADING = "mark"
DECIMAL_COMMA = re.compile(r",\d{1,2}$|,0+$")
# Canvas writes these for a student who is excused, or was not given the assignment.
EXEMPT = ("EX", "N/A")


@dataclass(frozen=True)
class Upload:
    """The export with marks in it, and the students whose cell was left with something else."""

    content: bytes
    filled: list[Student]
    kept: list[Student]
    exempt: list[Student]


def choose_column(roster: Roster, wanted: str | None = None, hint: str = "") -> Column:
    """Return the column whose heading is, or holds, ``wanted``; else the only one it can be.

    That is an export's one assignment, or the one whose title has all the words of ``hint``. A
    plain list with no column for marks gets a new one.
    """
    columns = roster.columns
    if wanted is not None:
        exact = [c for c in columns if words(wanted) in (words(c.title), words(c.title)[:-1])]
        columns = exact or [c for c in columns if _holds(c.title, wanted)]
    elif roster.platform == PLAIN:
        at = headed([column.title for column in columns], *MARK_HEADINGS)
        return columns[at] if at is not None else Column(_width(roster), NEW_HEADING)
    elif len(columns) > 1:
        columns = [column for column in columns if _holds(column.title, hint)]
    if len(columns) != 1:
        raise DataError(_no_column(roster, wanted))
    if roster.platform != PLAIN and not number(columns[0].maximum):
        raise DataError(
            f"{roster.path} gives no maximum in points for {columns[0].title!r}, so the marks "
            f"cannot be scaled. Give the assignment one in {roster.platform}, and export it again."
        )
    return columns[0]


def fill_in(
    roster: Roster,
    column: Column,
    shares: dict[Student, float],
    out_of: float = 100,
    overwrite: bool = False,
) -> Upload:
    """Write each share, from 0 to 1, of the column's maximum, or of ``out_of`` if it has none.

    A different mark that is already there stays, unless ``overwrite`` is set.
    """
    maximum = number(column.maximum) or out_of
    comma = (
        DECIMAL_COMMA.search(column.maximum) if column.maximum else roster.table.delimiter == ";"
    )
    cells, filled, kept, exempt = {}, [], [], []
    if column.position >= _width(roster):
        cells = {student.row: "" for student in roster.students}
        cells |= {roster.heading_row: column.title} if roster.heading_row >= 0 else {}
    for student, share in shares.items():
        old, new = roster.table.cell(student.row, column.position), _rounded(share * maximum)
        # Moodle passes over a mark above the maximum without a word.
        new = new if float(new) <= maximum else f"{maximum:g}"
        if old.upper() in EXEMPT:
            exempt.append(student)
        elif number(old) == float(new):
            filled.append(student)
        elif old in ("", "-") or overwrite:
            cells[student.row] = new.replace(".", ",") if comma else new
            filled.append(student)
        else:
            kept.append(student)
    return Upload(roster.table.with_column(column.position, cells), filled, kept, exempt)


def _rounded(mark: float) -> str:
    return str(Decimal(f"{mark:.8f}").quantize(Decimal("0.01"), ROUND_HALF_UP))


def _width(roster: Roster) -> int:
    return max(map(len, roster.table.spans))


def _holds(title: str, wanted: str) -> bool:
    given, sought = ({word.lstrip("0") for word in words(text)} for text in (title, wanted))
    return bool(sought) and sought <= given


def _no_column(roster: Roster, wanted: str | None) -> str:
    if not roster.columns:
        return f"{roster.path} has no column for marks. Add the assignment, and export it again."
    problem = "has several assignments" if wanted is None else f"has no one column like {wanted!r}"
    titles = ", ".join(f'"{column.title}"' for column in roster.columns)
    return f"{roster.path} {problem}. Give --column one of these: {titles}."
