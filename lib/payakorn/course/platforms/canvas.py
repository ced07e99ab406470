"""Canvas's gradebook export, whose own headings are English in every language."""

import re
from pathlib import Path

from payakorn.course.platforms.roster import (
    CANVAS,
    Column,
    Roster,
    Student,
    headed,
    identities,
    plain_id,
)
from payakorn.course.platforms.table import Table, number

ASSIGNMENT = re.compile(r".*\(\d+\)", re.DOTALL)
OTHER_IDS = ("SIS User ID", "SIS Login ID", "Integration ID")
# The account behind a teacher's "Student View".
TEST_STUDENT = ("Student, Test", "Test Student")


def read_gradebook(path: Path, table: Table, top: int) -> Roster | None:
    """Read an export whose headings are in row ``top``, or return None if it is not one."""
    headings, rows = table.row(top), range(top + 1, len(table.spans))
    names = [at for name in ("Student", "LastName", "FirstName") for at in _at(headings, name)]
    identifier = headed(headings, "ID")
    points = next((row for row in rows if "Points Possible" in table.row(row)), None)
    titled = [at for at, heading in enumerate(headings) if ASSIGNMENT.fullmatch(heading)]
    if not names or identifier is None or not (points or titled):
        return None
    ids = [identifier, *(at for name in OTHER_IDS for at in _at(headings, name))]
    students = []
    for row in rows:
        name = ", ".join(filter(None, (table.cell(row, at) for at in names)))
        key = plain_id(table.cell(row, identifier))
        # The row that says which assignments are posted by hand has neither.
        if (name or key) and row != points and name not in TEST_STUDENT:
            known = identities(*(plain_id(table.cell(row, at)) for at in ids))
            students.append(Student(key, key, name, known, row))
    columns = [Column(at, headings[at], table.cell(points, at) if points else "") for at in titled]
    # A total may end in a year in brackets too, but it has "(read only)" for its points.
    columns = [c for c in columns if not c.maximum or number(c.maximum) is not None]
    return Roster(path, CANVAS, students, columns, table, top)


def _at(headings: list[str], name: str) -> list[int]:
    found = headed(headings, name)
    return [] if found is None else [found]
