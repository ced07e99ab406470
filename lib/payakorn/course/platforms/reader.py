"""Telling which kind of export a file is, and refusing one that cannot tell students apart."""

import re
from pathlib import Path

from payakorn.course.platforms.canvas import read_gradebook
from payakorn.course.platforms.moodle import read_worksheet
from payakorn.course.platforms.plain import read_list
from payakorn.course.platforms.roster import Roster, folded
from payakorn.course.platforms.table import Table, read_table
from payakorn.errors import DataError

MOST_TITLE_ROWS = 10
SHORTENED = re.compile(r"\d[.,]\d+E\+\d+")


def read_roster(path: Path | str) -> Roster:
    """Read a Moodle grading worksheet, a Canvas gradebook export or a plain class list."""
    path = Path(path)
    table = read_table(path)
    top = _heading_row(table)
    if len(table.spans) > top:
        for read in (read_gradebook, read_worksheet, read_list):
            if (roster := read(path, table, top)) and roster.students:
                _check_ids(roster)
                return roster
    raise DataError(
        f"{path} lists no students. Give Moodle's grading worksheet, Canvas's gradebook export, "
        "or a CSV file with a row for each student and the headings id and name."
    )


def _heading_row(table: Table) -> int:
    """Pass over any title, which fills one cell of its row."""
    rows = range(min(len(table.spans), MOST_TITLE_ROWS))
    return next((row for row in rows if sum(map(bool, table.row(row))) > 1), 0)


def _check_ids(roster: Roster) -> None:
    rows: dict[str, int] = {}
    for student in roster.students:
        first = rows.setdefault(folded(student.id), student.row)
        shortened = SHORTENED.fullmatch(student.id)
        if student.id and first == student.row and not shortened:
            continue
        where = f"{roster.path}, line {roster.table.line(student.row)}"
        if not student.id:
            raise DataError(f"{where}, has no student's id. Fill it in, or delete the line.")
        if shortened:
            raise DataError(
                f"{where}, has the id {student.id}, which a spreadsheet has cut short. Use the "
                "file as it was exported, or save that column as text."
            )
        raise DataError(
            f"{where}, repeats the id {student.id} of line {roster.table.line(first)}. "
            "Each student needs one line, and an id that nobody else has."
        )
