"""Working out whose each row is. A doubt is reported, and never settled by a guess.

An id that holds in every assignment comes first: an e-mail address, a registry's number or
Canvas's ID. Moodle's participant number is not one, so it counts only with the same name. A name
alone is used only if one student has it.
"""

from collections import Counter
from dataclasses import dataclass, field

from payakorn.course.platforms import Matcher, Roster, Student, senders_of
from payakorn.course.platforms.roster import MOODLE, folded, participant, words
from payakorn.course.term.records import Grade, Record, Sheet


@dataclass(eq=False)
class Person:
    """A row of the gradebook. One who is ``doubtful`` is a file that several students could own."""

    name: str
    ids: list[str]
    listed: Student | None = None
    doubtful: bool = False
    numbers: list[str] = field(default_factory=list)
    grades: dict[str, Grade] = field(default_factory=dict)
    notes: dict[str, tuple[str, ...]] = field(default_factory=dict)


@dataclass(frozen=True)
class Placing:
    """A record, its owner, and the students who might really own it if that one is doubtful."""

    record: Record
    owner: Person
    rivals: list[Person] = field(default_factory=list)


class Register:
    """Everyone met so far, beginning with the roster if there is one."""

    def __init__(self, roster: Roster | None, sheets: list[Sheet]) -> None:
        self._matcher = Matcher(roster) if roster else None
        # A worksheet with no names takes them from the files of its own assignment.
        names = {r.number: r.name for sheet in sheets for r in sheet.records if r.number}
        self._listed: dict[Student, Person] = {}
        for each in roster.students if roster else []:
            numbers = [participant(each.id)] if roster and roster.platform == MOODLE else []
            name = names.get(folded(each.name), each.name)
            self._listed[each] = Person(name, list(each.identities), each, numbers=numbers)
        self.people = list(self._listed.values())

    def place(self, sheet: Sheet) -> list[Placing]:
        """Find or add the owner of each record."""
        records, before = sheet.records, [p for p in self.people if not p.doubtful]
        owners = [_by_id(record, before) for record in records]
        # If some ids are known and others are not, those others are new students.
        ids_agree = any(owner and r.ids for r, owner in zip(records, owners, strict=True))
        in_roster = self._by_roster(records)
        owners = [
            owner or listed or _by_number(record, before)
            for record, owner, listed in zip(records, owners, in_roster, strict=True)
        ]
        free = [person for person in before if person not in owners]
        counts = Counter(
            _run(r.name) for r, owner in zip(records, owners, strict=True) if not owner
        )
        placings = []
        for record, owner in zip(records, owners, strict=True):
            able = [p for p in free if not (ids_agree and record.ids and p.ids)]
            named = [owner] if owner else _by_name(record.name, able)
            placings.append(
                self._settle(record, named, not owner and counts[_run(record.name)] > 1)
            )
        return placings

    def _settle(self, record: Record, named: list[Person], shared: bool) -> Placing:
        numbers = [record.number] if record.number else []
        if len(named) == 1 and not shared:
            named[0].ids += [each for each in record.ids if each not in named[0].ids]
            named[0].numbers += numbers
            return Placing(record, named[0])
        self.people.append(Person(record.name, list(record.ids), None, bool(named), numbers))
        return Placing(record, self.people[-1], named)

    def _by_roster(self, records: list[Record]) -> list[Person | None]:
        """Look in each file's name for a student on the roster."""
        if not self._matcher:
            return [None] * len(records)
        senders = senders_of(record.file for record in records if record.file)
        owners = self._matcher.owners(record.file for record in records if record.file)
        found = [owners.get(record.file) for record in records]
        sent = [
            (senders[r.file], s)
            for r, s in zip(records, found, strict=True)
            if s and r.file in senders
        ]
        # A Moodle worksheet's numbers mean nothing in another assignment.
        if any(
            sender.platform == MOODLE
            and sender.id == student.id
            and _run(sender.name) != _run(self._listed[student].name)
            for sender, student in sent
        ):
            return [None] * len(records)
        return [self._listed[each] if each else None for each in found]


def _by_id(record: Record, people: list[Person]) -> Person | None:
    for identity in record.ids or [folded(record.name)]:
        # One student's Canvas ID may be another's number in the registry.
        found = [person for person in people if person.ids[:1] == [identity]]
        found = found or [person for person in people if identity in person.ids + person.numbers]
        if len(found) == 1:
            return found[0]
    return None


def _by_number(record: Record, people: list[Person]) -> Person | None:
    found = [p for p in people if record.number in p.numbers and _run(p.name) == _run(record.name)]
    # Two with lasting ids that differ are two students, whatever their number.
    return found[0] if len(found) == 1 and not (record.ids and found[0].ids) else None


def _by_name(name: str, people: list[Person]) -> list[Person]:
    """Match a name exactly, or else with its last word first, as Canvas writes it."""
    if not (run := _run(name)):
        return []
    return [person for person in people if _run(person.name) == run] or [
        person
        for person in people
        if run in _turns(person.name) or _run(person.name) in _turns(name)
    ]


def _run(name: str) -> str:
    return "".join(words(name))


def _turns(name: str) -> list[str]:
    parts = words(name)
    return ["".join(parts[at:] + parts[:at]) for at in range(len(parts))]
