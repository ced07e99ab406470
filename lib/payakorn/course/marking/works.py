"""From files to students: whose each file is, and which of a student's files counts."""

from collections import Counter
from dataclasses import dataclass, field, replace

from payakorn.course.marking.autograder import Autograder
from payakorn.course.marking.marker import MARKED, SOLUTIONS, Result
from payakorn.course.platforms import Matcher, Roster, Sender, Student, sender_of, senders_of
from payakorn.course.platforms.matching import same_name
from payakorn.course.platforms.roster import CANVAS, MOODLE, folded, participant

MISSING, NOBODY, SHARED_PAPER = "missing", "matches nobody", "paper handed in twice"
ANOTHERS_PAPER = "paper of "
# A PDF or a data file beside a notebook is usual, but one of these may be the finished work.
SPOILT = ("corrupt", "too large", "unreadable", "encrypted", "damaged")


@dataclass
class Work:
    """One student's files. ``key`` is the platform's id for them, or else the file's name."""

    key: str
    name: str
    identities: tuple[str, ...] = ()
    late: bool = False
    student: Student | None = None
    results: dict[str, Result] = field(default_factory=dict)

    @property
    def file(self) -> str:
        """The best file. Another's paper never counts, and a copy of the solutions costs nothing.

        Of two with one score, the student's own comes first, and then the one with more text,
        whose advice was finished.
        """

        def merit(name: str) -> tuple[bool, float, bool, bool, int]:
            result = self.results[name]
            own = SOLUTIONS not in result.flags
            return _counts(result), result.score, own, name.lower().endswith(".ipynb"), result.prose

        return max(reversed(self.results), key=merit, default="")

    @property
    def best(self) -> Result:
        return self.results[self.file] if self.results else Result(MISSING)

    @property
    def score(self) -> float | None:
        """None if nothing was handed in, or nothing that can be given a mark without a look."""
        return self.best.score if _counts(self.best) else None

    @property
    def passed_over(self) -> list[str]:
        """Describe the other files that might, if a person looked, change the mark."""
        said = []
        for result in (result for name, result in self.results.items() if name != self.file):
            if SOLUTIONS in result.flags and SOLUTIONS not in self.best.flags:
                said.append(SOLUTIONS)
            elif result.outcome in SPOILT or (result.outcome != MARKED and self.score == 0):
                said.append(result.outcome)
        return [f"another file: {what}" for what in dict.fromkeys(said)]

    def flagged(self) -> dict[str, Result]:
        """Return the results as the grades file shows them, with what the platform says."""
        said = ["late"] * self.late + ["draft"] * bool(self.student and self.student.draft)
        return {name: replace(r, flags=[*said, *r.flags]) for name, r in self.results.items()}


def gather(results: dict[str, Result], autograder: Autograder, roster: Roster | None) -> list[Work]:
    """Sort the files by student: first the roster's, in its order, and then any others."""
    students = roster.students if roster else _sitters(autograder)
    listed = {s: Work(s.id, s.name, s.identities, student=s) for s in students}
    others: dict[str, Work] = {}
    matcher, senders = Matcher(roster or students), senders_of(results)
    owners = matcher.owners(results)
    for name, result in results.items():
        sender, student = senders.get(name), owners[name]
        if not student and not sender and result.paper:
            student = matcher.known_as(result.paper)
        if student and (roster or not sender):
            work, flags = listed[student], []
            if sender and sender.name and folded(student.name) == participant(student.id):
                work.name = sender.name
        else:
            work = _unlisted(name, sender, beside_roster=bool(roster))
            work, flags = others.setdefault(work.key, work), [NOBODY] * bool(roster)
        flags += _doubts(result, work, sender, autograder)
        work.results[name] = replace(result, flags=[*result.flags, *flags])
        work.late |= any(who and who.late for who in (sender_of(name), student))
    works = [work for work in (*listed.values(), *others.values()) if roster or work.results]
    _flag_shared_papers(works)
    return works


def _sitters(autograder: Autograder) -> list[Student]:
    """An exam's autograder knows the class, which serves for a plain folder without a roster."""
    return [Student(key, key, name, (key,), row=0) for key, name in autograder.papers.items()]


def _unlisted(name: str, sender: Sender | None, beside_roster: bool) -> Work:
    if sender is None:
        return Work(name, name)
    # A roster's ids are of one platform, and this one may be of another.
    key = f"{sender.name}_{sender.id}" if beside_roster else sender.id
    return Work(key, sender.name or sender.id, (sender.id,) * (sender.platform == CANVAS))


def _doubts(result: Result, work: Work, sender: Sender | None, autograder: Autograder) -> list[str]:
    """Check an exam paper by identifier, if the papers were drawn from that kind, or by name."""
    if not autograder.papers or result.outcome != MARKED:
        return []
    if not result.paper:
        return [f"{ANOTHERS_PAPER}nobody in this exam"]
    owner = autograder.papers[result.paper]
    known = {*work.identities, work.student.key} if work.student else set(work.identities)
    known |= {participant(sender.id)} if sender and sender.platform == MOODLE else set()
    if known & autograder.papers.keys():
        is_own = result.paper in known
    else:
        # A file that matches nobody has no sender's name to compare.
        is_own = same_name(work.name, owner) or work.name == work.key
    return [] if is_own else [ANOTHERS_PAPER + owner]


def _flag_shared_papers(works: list[Work]) -> None:
    senders = Counter(paper for work in works for paper in {r.paper for r in work.results.values()})
    for work in works:
        for result in work.results.values():
            if result.paper and senders[result.paper] > 1 and _counts(result):
                result.flags.append(SHARED_PAPER)


def is_anothers(flags: list[str]) -> bool:
    """Say whether these flags, or parts of a status, are those of someone else's exam paper."""
    return any(flag.startswith(ANOTHERS_PAPER) for flag in flags)


def _counts(result: Result) -> bool:
    return result.outcome == MARKED and not is_anothers(result.flags)
