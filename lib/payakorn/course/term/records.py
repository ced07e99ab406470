"""Marks as the gradebook holds them, whichever file they came from."""

from dataclasses import dataclass, field
from pathlib import Path

# Work that is missing or unmarked counts as 0. Excused work is left out. Where two students share
# a name and a file could be either's, both marks are unknown, and neither has a total.
MISSING, UNMARKED, EXCUSED, UNKNOWN = "missing", "unmarked", "excused", "unknown"
ADVICE_UNREAD = "advice not read yet"

# A percentage, or one of those four words.
Grade = float | str


@dataclass(frozen=True)
class Record:
    """One student's row in one file.

    ``ids`` are the same in every assignment, and ``number`` is Moodle's, which is not.
    """

    name: str
    ids: tuple[str, ...]
    grade: Grade = MISSING
    file: str = ""
    notes: tuple[str, ...] = ()
    number: str = ""


@dataclass
class Sheet:
    """The marks for one piece of work. ``work`` is its autograder's name, if that is known."""

    path: Path
    label: str
    work: str = ""
    records: list[Record] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)


def better(grade: Grade) -> tuple[float, bool]:
    """Order grades for ``max``: any mark, then work that could not be marked, then none."""
    return (-1, grade != MISSING) if isinstance(grade, str) else (grade, True)
