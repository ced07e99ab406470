"""A plain class list: a column of ids, of e-mail addresses or of names, and any others."""

import re
from pathlib import Path

from payakorn.course.platforms.roster import (
    EMAIL,
    PLAIN,
    Column,
    Roster,
    Student,
    email_column,
    folded,
    headed,
    identities,
    plain_id,
)
from payakorn.course.platforms.table import Table

IDS = (
    *("student id", "student number", "student no", "id number", "รหัสนักศึกษา", "รหัสนิสิต"),
    *("รหัสประจำตัว", "id", "identifier", "รหัส", "username", "login"),
)
NAMES = ("name", "full name", "student name", "student", "ชื่อ-นามสกุล", "ชื่อ-สกุล")
FIRST_NAMES = ("first name", "given name", "ชื่อ")
LAST_NAMES = ("last name", "surname", "family name", "นามสกุล")


def read_list(path: Path, table: Table, top: int) -> Roster | None:
    """Read a list whose headings are in row ``top``, or return None if it names nobody."""
    headings, rows = table.row(top), range(top + 1, len(table.spans))
    identifier, whole = headed(headings, *IDS), headed(headings, *NAMES)
    names = [whole]
    if whole is None:
        names = [headed(headings, *FIRST_NAMES), headed(headings, *LAST_NAMES)]
    if identifier is None and top == 0 and len(headings) < 3 and re.search(r"[\d@]", headings[0]):
        # There are no headings: each line has an id, and perhaps a name.
        top, rows, identifier, names = -1, range(len(table.spans)), 0, [1]
    email = email_column(table, rows, range(len(headings)))
    if all(at is None for at in (identifier, email, *names)):
        return None
    students = []
    for row in rows:
        name = " ".join(filter(None, (table.cell(row, at) for at in names)))
        given, address = plain_id(table.cell(row, identifier)), table.cell(row, email)
        address = address if EMAIL.fullmatch(address) else ""
        key = address if email is not None else given if identifier is not None else name
        known = identities(key, given)
        students.append(Student(given or key, folded(key), name or given or key, known, row))
    taken = (identifier, email, *names)
    columns = [Column(at, title) for at, title in enumerate(headings) if title and at not in taken]
    return Roster(path, PLAIN, students, columns if top >= 0 else [], table, top)
