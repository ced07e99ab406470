"""Gathering every file's marks into one term, with a row for each student."""

import re
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from payakorn.course.platforms import Roster
from payakorn.course.term.by_hand import plain_label, read_by_hand
from payakorn.course.term.people import Person, Placing, Register
from payakorn.course.term.records import MISSING, UNKNOWN, Grade, Sheet, better
from payakorn.course.term.totals import EXAMS, RESERVED, SETS, mean_of_best, weighted
from payakorn.errors import DataError


@dataclass
class Term:
    """Everyone's marks. ``sets`` are the sets' labels, and ``notices`` are for the instructor."""

    people: list[Person]
    weights: dict[str, float]
    best: int | None
    has_roster: bool
    sets: list[str] = field(default_factory=list)
    held: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)

    def parts(self, person: Person) -> dict[str, Grade]:
        """Return a student's grade in each part that has been held."""
        grades = {part: person.grades.get(part, MISSING) for part in self.held}
        if self.sets:
            each = [person.grades.get(label, MISSING) for label in self.sets]
            grades[SETS] = mean_of_best(each, self.best)
        return grades

    def total(self, person: Person) -> tuple[float | None, float]:
        """Return a student's total, if it is known, and the weight of the parts in it."""
        return (None, 0) if person.doubtful else weighted(self.parts(person), self.weights)


def join_term(
    sheets: list[Sheet],
    by_hand: list[Path],
    roster: Roster | None,
    weights: dict[str, float],
    best: int | None,
) -> Term:
    """Join the sheets, and then put the instructor's own marks in place of any others."""
    register = Register(roster, sheets)
    term = Term(register.people, weights, best, roster is not None)
    # Sheets with ids go first, so that those with names alone find everyone already there.
    order = sorted(sheets, key=lambda sheet: not any(record.ids for record in sheet.records))
    placed = {sheet.path: register.place(sheet) for sheet in order}
    known = _label(sheets, placed, term)
    for sheet in sheets:
        term.notices += sheet.notices
        for placing in placed[sheet.path]:
            _enter(placing, sheet.label, replace=False)
    for path in by_hand:
        own, ignored = read_by_hand(path, known)
        term.notices += [
            f"{path}: the column {title!r} is not a part or a set." for title in ignored
        ]
        for sheet in own:
            for placing in register.place(sheet):
                _enter(placing, sheet.label, replace=True)
    marked = {label for p in term.people for label, g in p.grades.items() if not isinstance(g, str)}
    term.held = [part for part in weights if part in marked or (part == SETS and term.sets)]
    return term


def _label(sheets: list[Sheet], placed: dict[Path, list[Placing]], term: Term) -> dict[str, str]:
    """Give each sheet its column, and return the column for each name that it may be called."""
    stems = Counter(plain_label(sheet.label) for sheet in sheets)
    known = {plain_label(part): part for part in term.weights if part != SETS}
    for position, sheet in enumerate(sheets):
        called, part = [sheet.label, sheet.work], _part(sheet, term.weights)
        twin = next((s for s in sheets[:position] if sheet.work and s.work == sheet.work), None)
        if part != SETS:
            sheet.label = part
        elif twin and not _owners(placed[twin.path]) & _owners(placed[sheet.path]):
            term.notices.append(
                f"{twin.path} and {sheet.path} are one set, for different students."
            )
            sheet.label = twin.label
        else:
            if twin:
                term.notices.append(
                    f"{twin.path} and {sheet.path} are both {sheet.work}. Each counts."
                )
            if stems[plain_label(sheet.label)] > 1 or sheet.label in (*RESERVED, SETS):
                sheet.label = _longer_label(sheet, term.sets)
            term.sets.append(sheet.label)
        known = {plain_label(name): sheet.label for name in called if name} | known
        known[plain_label(sheet.label)] = sheet.label
    return known


def _longer_label(sheet: Sheet, taken: list[str]) -> str:
    labels = [sheet.work, f"{sheet.path.resolve().parent.name}-{sheet.label}", str(sheet.path)]
    return next(label for label in labels if label and label not in taken)


def _part(sheet: Sheet, weights: dict[str, float]) -> str:
    """Tell an examination by its autograder, and any other part by its file's name."""
    named = [part for part in weights if plain_label(part) == plain_label(sheet.label)]
    exams = [exam for exam in EXAMS if re.match(exam, sheet.work)]
    part = [*named, *exams, SETS][0]
    if part not in weights:
        raise DataError(f"{sheet.path} holds marks for {part}, but --weights gives that no share.")
    return part


def _owners(placings: list[Placing]) -> set[Person]:
    return {placing.owner for placing in placings if placing.record.grade != MISSING}


def _enter(placing: Placing, label: str, replace: bool) -> None:
    record, owner = placing.record, placing.owner
    old = owner.grades.get(label)
    if replace or old is None or better(record.grade) > better(old):
        owner.grades[label], owner.notes[label] = record.grade, record.notes
    for rival in placing.rivals:
        if replace or rival.grades.get(label, MISSING) == MISSING:
            rival.grades[label] = UNKNOWN
            rival.notes[label] = ("marks came under this name, which two students share",)
    if placing.rivals:
        owner.notes[label] = (f"whose is {record.file or 'this'}?",)
