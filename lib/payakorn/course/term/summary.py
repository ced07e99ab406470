"""What the gradebook says of its work, so that no zero or gap passes unnoticed."""

from payakorn.course.term.joining import Term
from payakorn.course.term.people import Person
from payakorn.course.term.records import ADVICE_UNREAD, MISSING, UNMARKED
from payakorn.course.term.totals import SETS

MOST_NAMED = 8


def summary(term: Term) -> list[str]:
    """Say what the totals rest on, and name the students whose rows need a look."""
    people = [person for person in term.people if not person.doubtful]
    counted = ", ".join(f"{part} {term.weights[part]:g}" for part in term.held)
    lines = [f"Students: {len(people)}. The totals are weighted: {counted}."]
    if term.sets:
        best = min(term.best or len(term.sets), len(term.sets))
        lines.append(f"Sets: the best {best} of {len(term.sets)} count ({', '.join(term.sets)}).")
    if waiting := [part for part in term.weights if part not in term.held]:
        lines.append(f"Not yet held, and left out of the totals: {', '.join(waiting)}.")
    lists = {
        f"No {part} mark, counted as 0": [p for p in people if term.parts(p)[part] == MISSING]
        for part in term.held
        if part != SETS
    } | {
        "Work that could not be marked, counted as 0 until you give a mark with --marks": [
            p for p in people if UNMARKED in p.grades.values()
        ],
        "Advice not read yet, so that set is without it": [
            p for p in people if any(ADVICE_UNREAD in notes for notes in p.notes.values())
        ],
        "Not on the roster": [p for p in people if term.has_roster and not p.listed],
        "A shared name, and so no total. Give --marks their marks, by their ids in the table": [
            p for p in people if term.total(p)[0] is None and term.total(p)[1]
        ],
    }
    return lines + [_named(what, who) for what, who in lists.items() if who] + term.notices


def _named(what: str, people: list[Person]) -> str:
    more = f"; and {len(people) - MOST_NAMED} more" if len(people) > MOST_NAMED else ""
    return f"{what}: {'; '.join(person.name for person in people[:MOST_NAMED])}{more}."
