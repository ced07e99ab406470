"""Moodle's offline grading worksheet.

Its headings are in the teacher's language, but its columns always come in one order: identifier,
name, the site's identity fields, status, perhaps group and marker, grade, maximum grade, and at
least two more. So where a heading is not the English one, the column is found by what it holds.
"""

import re
from pathlib import Path
from statistics import mode

from payakorn.course.platforms.roster import (
    MOODLE,
    Column,
    Roster,
    Student,
    email_column,
    folded,
    headed,
    identities,
    participant,
)
from payakorn.course.platforms.table import Table, number

PARTICIPANT = re.compile(r"(\D+)(\d+)")
STATUS_PARTS = re.compile(r"\s[-–—]\s")
# Lateness is a length of time, such as "2 days 3 hours late". An extension gives a date.
DATE = re.compile(r"\d{4}|\d:\d\d")


def read_worksheet(path: Path, table: Table, top: int) -> Roster | None:
    """Read a worksheet whose headings are in row ``top``, or return None if it is not one."""
    headings, rows = table.row(top), range(top + 1, len(table.spans))
    identifier = headed(headings, "Identifier") or 0
    found = [PARTICIPANT.fullmatch(table.cell(row, identifier)) for row in rows]
    participants = [match for match in found if match]
    grade = _grade_column(table, headings, rows)
    if grade is None or len({match[1] for match in participants}) != 1:
        return None
    status = _status_column(table, headings, rows, grade)
    name = headed(headings, "Full name") or (1 if status > 1 else None)
    email = email_column(table, rows, range(len(headings)))
    # A field that two students share, such as a department, identifies nobody.
    fields = [at for at in range((name or 0) + 1, status) if _distinct(table, rows, at)]
    key = headed(headings, "ID number") if email is None else email
    ids = [match[2] if match else "" for match in found]
    students = [
        Student(
            id=id,
            key=folded(table.cell(row, key)) or participant(id) * (email is None),
            name=table.cell(row, name) or participant(id).capitalize(),
            identities=identities(*(table.cell(row, at) for at in (email, *fields))),
            row=row,
            late=_is_late(table.cell(row, status)),
            draft=table.cell(row, status).startswith("Draft"),
        )
        for row, id in zip(rows, ids, strict=True)
    ]
    maximum = mode(table.cell(row, headed(headings, "Maximum Grade") or grade + 1) for row in rows)
    groups = frozenset(table.cell(row, at) for row in rows for at in range(status + 1, grade))
    columns = [Column(grade, headings[grade], maximum)]
    return Roster(path, MOODLE, students, columns, table, top, groups)


def _grade_column(table: Table, headings: list[str], rows: range) -> int | None:
    if headed(headings, "Identifier") is not None and (grade := headed(headings, "Grade")):
        return grade
    for at in reversed(range(2, len(headings) - 3)):
        grades, maxima, after = ({table.cell(row, at + k) for row in rows} for k in range(3))
        if (
            len(maxima) == 1
            and number(maxima.pop())
            and all(not cell or number(cell) is not None for cell in grades)
            and all(cell and number(cell) is None for cell in after)
        ):
            return at
    return None


def _status_column(table: Table, headings: list[str], rows: range, grade: int) -> int:
    """Give the grade's own column if there is no status, since the identity fields end there."""
    named = headed(headings, "Status", "สถานะ", "Estado", "Statut")
    if not named and headed(headings, "Identifier") is not None and headed(headings, "Grade"):
        return grade
    in_parts = (
        at
        for at in range(max(grade - 3, 1), grade)
        if any(STATUS_PARTS.search(table.cell(row, at)) for row in rows)
    )
    return named or max(in_parts, default=grade - 1)


def _distinct(table: Table, rows: range, column: int) -> bool:
    cells = [cell for row in rows if (cell := table.cell(row, column))]
    return len(set(cells)) == len(cells)


def _is_late(status: str) -> bool:
    return any(
        re.search(r"\d|\b[Ll]ate$", part) and not DATE.search(part) and "overdue" not in part
        for part in STATUS_PARTS.split(status)[1:]
    )
