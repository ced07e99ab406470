"""The instructor's own marks: a class list, with a column for each thing that a person marked."""

import re
from pathlib import Path

from payakorn.course.platforms import Column, Roster, read_roster
from payakorn.course.platforms.roster import PLAIN, folded
from payakorn.course.spreadsheets import read_mark
from payakorn.course.term.records import EXCUSED, MISSING, Grade, Record, Sheet
from payakorn.errors import DataError

OUT_OF = re.compile(r"(.+?) */ *(\d+(?:\.\d+)?)")
WORDS = {"excused": EXCUSED, "ex": EXCUSED, "missing": MISSING, "absent": MISSING}


def read_by_hand(path: Path, known: dict[str, str]) -> tuple[list[Sheet], list[str]]:
    """Return a sheet for each column that is a known part or set, and the other headings.

    ``known`` gives the label for each ``plain_label``. A blank cell says nothing.
    """
    listed = read_roster(path)
    if listed.platform != PLAIN:
        raise DataError(f"{path} is a {listed.platform} export. --marks takes a table of your own.")
    sheets, ignored = [], []
    for column in listed.columns:
        scaled = OUT_OF.fullmatch(column.title)
        title, out_of = (scaled[1], float(scaled[2])) if scaled else (column.title, 100)
        if label := known.get(plain_label(title)):
            sheets.append(Sheet(path, label, records=_records(listed, column, out_of)))
        else:
            ignored.append(column.title)
    if not sheets:
        raise DataError(
            f"{path} has no column of marks. Head each with one of these, as in project or "
            f"midterm/40: {', '.join(dict.fromkeys(known.values()))}."
        )
    return sheets, ignored


def plain_label(label: str) -> str:
    """Make "Mid-term" and "midterm" the same."""
    return re.sub(r"[\s_-]", "", folded(label))


def _records(listed: Roster, column: Column, out_of: float) -> list[Record]:
    records = []
    for student in listed.students:
        place = f"{column.title} in line {listed.table.line(student.row)} of {listed.path}"
        if cell := listed.table.cell(student.row, column.position):
            # A list with a column of names alone gives each name as an id too.
            ids = () if student.identities == (folded(student.name),) else student.identities
            records.append(Record(student.name, ids, _grade(cell, out_of, place)))
    return records


def _grade(cell: str, out_of: float, place: str) -> Grade:
    if word := WORDS.get(folded(cell)):
        return word
    if cell.endswith("%"):
        cell, out_of = cell[:-1].strip(), 100
    try:
        mark = read_mark(cell, place) or 0
    except DataError as error:
        raise DataError(f"{error} It may also be excused, missing or blank.") from None
    if mark > out_of or not out_of:
        raise DataError(
            f"{place} is {mark:g}, but the column is out of {out_of:g}. For another maximum, "
            "head it like project/150."
        )
    return 100 * mark / out_of
