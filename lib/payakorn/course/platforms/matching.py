"""Finding the student on a roster whom a file belongs to. A doubt gives nobody, never a guess."""

from collections import Counter
from collections.abc import Iterable
from pathlib import PurePosixPath

from payakorn.course.platforms.roster import MOODLE, PLAIN, Roster, Student, folded, words
from payakorn.course.platforms.senders import Sender, sender_of, senders_of

# A shorter id must be a whole name, or student 3 would own every "set 3.ipynb".
SHORTEST_ID = 4


class Matcher:
    """Looks students up by a file's path, or by any identifier that the roster gives them."""

    def __init__(self, roster: Roster | list[Student]) -> None:
        self._students = roster.students if isinstance(roster, Roster) else roster
        self._platform = roster.platform if isinstance(roster, Roster) else PLAIN
        groups = roster.groups if isinstance(roster, Roster) else frozenset()
        self._by_id = {student.id: student for student in self._students}
        self._names = [(student, words(student.name)) for student in self._students]
        self._ids = [
            (student, words(form))
            for student in self._students
            for identity in student.identities
            for form in {identity, identity.partition("@")[0]}
        ]
        self._groups = {"".join(words(group)) for group in groups}

    def known_as(self, identity: str) -> Student | None:
        """Return the one student who has this stable identifier."""
        students, identity = self._students, folded(identity)
        keyed = [student for student in students if student.key == identity]
        return _only(keyed or [student for student in students if identity in student.identities])

    def owners(self, paths: Iterable[str]) -> dict[str, Student | None]:
        """Find the owner of each file in one download."""
        paths = list(paths)
        senders = senders_of(paths)
        found = {p: self.owner(p) if p in senders else self._named_by_hand(p) for p in paths}
        # Two senders are two students, even if the roster has only one of their name.
        claims = Counter(student for student, _ in {(found[p], s.id) for p, s in senders.items()})
        return found | {path: None for path in senders if claims[found[path]] > 1}

    def owner(self, path: str) -> Student | None:
        """Go by the platform's id in the path, or else by a student's id or name written in it."""
        sender = sender_of(path)
        if sender and sender.platform == self._platform:
            return self._by_number(sender)
        if sender and (named := self._called(sender.name)):
            return _only(named)
        if sender and sender.platform == MOODLE:
            return _only(self._written_in(sender.name))
        return self._in_path(path)

    def _by_number(self, sender: Sender) -> Student | None:
        student = self._by_id.get(sender.id)
        if student is None or sender.platform != MOODLE:
            return student
        # The number of a group, or of someone on another site, may well be a student's too.
        is_group = sender.name and "".join(words(sender.name)) in self._groups
        is_another = not same_name(sender.name, student.name) and self._called(sender.name)
        return None if is_group or is_another else student

    def _named_by_hand(self, path: str) -> Student | None:
        """Take what only looks like a Canvas id for one if the name beside it agrees."""
        sender = sender_of(path)
        student = self._by_id.get(sender.id) if sender else None
        if sender and student and same_name(sender.name, student.name):
            return student
        return self._in_path(path) or (_only(self._called(sender.name)) if sender else None)

    def _called(self, name: str) -> list[Student]:
        return [student for student in self._students if same_name(name, student.name)]

    def _in_path(self, path: str) -> Student | None:
        file = PurePosixPath(path)
        for part in (*file.parent.parts, file.stem, file.name):
            if found := self._written_in(part.removesuffix(".zip")):
                return _only(found)
        return None

    def _written_in(self, text: str) -> list[Student]:
        written = words(text)
        spaced = f" {' '.join(written)} "
        if by_id := [
            student
            for student, id in self._ids
            if id == written or (len("".join(id)) >= SHORTEST_ID and f" {' '.join(id)} " in spaced)
        ]:
            return by_id
        named = [(s, set(name)) for s, name in self._names if name and set(name) <= set(written)]
        # One student's whole name may be part of another's.
        return [student for student, name in named if not any(name < other for _, other in named)]


def same_name(one: str, other: str) -> bool:
    """Compare names, either of which may be as Canvas writes it: run together, surname first."""
    first, second = sorted((words(one), words(other)), key=len)
    return any("".join(first) == "".join(second[at:] + second[:at]) for at in range(len(second)))


def _only(students: list[Student]) -> Student | None:
    return students[0] if len(set(students)) == 1 else None
