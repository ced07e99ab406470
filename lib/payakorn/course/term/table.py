"""The term's table: a row for each student, with every figure as a percentage."""

from decimal import ROUND_HALF_UP, Decimal

from payakorn.course.platforms import Roster, Upload, choose_column, fill_in
from payakorn.course.term.joining import Term
from payakorn.course.term.people import Person
from payakorn.course.term.records import MISSING, Grade

FIRST, LAST = ["id", "name"], ["total", "weight", "notes"]


def is_term_table(headings: list[str]) -> bool:
    """Say whether these are the headings of a table that was written here."""
    return headings[: len(FIRST)] == FIRST and headings[-len(LAST) :] == LAST


def term_rows(term: Term) -> list[list[str]]:
    """Return the headings and the rows. A part that has not been held is blank."""
    return [[*FIRST, *term.sets, *term.weights, *LAST], *(_row(p, term) for p in term.people)]


def term_upload(term: Term, roster: Roster, column: str | None) -> Upload:
    """Fill the totals into the roster. They move all term, so each replaces the one before."""
    totals = {person.listed: term.total(person)[0] for person in term.people if person.listed}
    shares = {student: total / 100 for student, total in totals.items() if total is not None}
    return fill_in(roster, choose_column(roster, column, hint="total"), shares, overwrite=True)


def _row(person: Person, term: Term) -> list[str]:
    # A file of doubtful ownership has its own row, and lacks nothing.
    absent, parts = ("", person.grades) if person.doubtful else (MISSING, term.parts(person))
    total, weight = term.total(person)
    grades = [person.grades.get(label, absent) for label in term.sets]
    grades += [parts.get(part, person.grades.get(part, "")) for part in term.weights]
    notes = ["not on the roster"] * (term.has_roster and not person.listed and not person.doubtful)
    notes += [f"{label}: {', '.join(said)}" for label, said in person.notes.items() if said]
    key = person.ids[0] if person.ids else ""
    return [key, person.name, *map(_cell, [*grades, total]), f"{weight:g}", "; ".join(notes)]


def _cell(grade: Grade | None) -> str:
    if grade is None or isinstance(grade, str):
        return grade or ""
    # A half goes up, as it does by hand and in the upload.
    return str(Decimal(f"{grade:.8f}").quantize(Decimal("0.01"), ROUND_HALF_UP))
