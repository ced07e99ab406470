"""The term's table: a row for each student, with every figure as a percentage."""

from decimal import ROUND_HALF_UP, Decimal

from payakorn.course.platforms import Roster, choose_column, fill_in
from payakorn.course.term.joining import Term
from payakorn.course.term.people import Person
from payakorn.course.term.records import MISSING, Grade
from payakorn.errors import DataError

FIRST, LAST = ["id", "name"], ["total", "weight", "notes"]


def is_term_table(headings: list[str]) -> bool:
    """Say whether these are the headings of a table that was written here."""
    return headings[: len(FIRST)] == FIRST and headings[-len(LAST) :] == LAST


def term_rows(term: Term) -> list[list[str]]:
    """Return the headings and the rows. A part that has not been held is blank."""
    return [[*FIRST, *term.sets, *term.weights, *LAST], *(_row(p, term) for p in term.people)]


def term_upload(term: Term, roster: Roster, wanted: str | None) -> tuple[bytes, str]:
    """Fill the totals into the roster, in place of last week's, and say what was done."""
    if not any(person.listed and person.grades for person in term.people):
        raise DataError(
            f"No mark belongs to anyone in {roster.path}, so every total would be 0. "
            "Use the export of the same course, with the students' names in it."
        )
    totals = {person.listed: term.total(person)[0] for person in term.people if person.listed}
    shares = {student: total / 100 for student, total in totals.items() if total is not None}
    column = choose_column(roster, wanted, hint="total")
    upload = fill_in(roster, column, shares, overwrite=True)
    said = f'has the totals of {len(upload.filled)} students under "{column.title}"'
    if replaced := len(fill_in(roster, column, shares).kept):
        said += f", in place of other marks for {replaced} of them"
    return upload.content, said


def _row(person: Person, term: Term) -> list[str]:
    # A file of doubtful ownership has its own row, and lacks nothing.
    absent, parts = ("", person.grades) if person.doubtful else (MISSING, term.parts(person))
    total, weight = term.total(person)
    grades = [person.grades.get(label, absent) for label in term.sets]
    grades += [parts.get(part, person.grades.get(part, "")) for part in term.weights]
    notes = ["not on the roster"] * (term.has_roster and not person.listed and not person.doubtful)
    notes += [f"{label}: {', '.join(said)}" for label, said in person.notes.items() if said]
    key = [*person.ids, *([] if person.doubtful else person.numbers), ""][0]
    return [key, person.name, *map(_cell, [*grades, total]), f"{weight:g}", "; ".join(notes)]


def _cell(grade: Grade | None) -> str:
    if grade is None or isinstance(grade, str):
        return grade or ""
    # A half goes up, as it does by hand and in the upload.
    return str(Decimal(f"{grade:.8f}").quantize(Decimal("0.01"), ROUND_HALF_UP))
