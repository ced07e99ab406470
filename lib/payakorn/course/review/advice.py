"""Reading the marks that a person entered on the class page. No command writes these files."""

import glob
import re
from dataclasses import dataclass, field
from pathlib import Path

from payakorn.course.spreadsheets import read_mark, read_rows
from payakorn.errors import DataError

COLUMNS = ["student", "name", "set", "question", "mark", "possible"]
COLUMNS += ["ticks", "comment", "entered", "work"]
NEEDED = ["student", "set", "question", "mark", "possible"]


@dataclass(frozen=True)
class Entered:
    """One student's mark for one piece of advice. It is None if it is not given, or withdrawn.

    ``ticks`` are the lines of the rubric that were met, from 1. ``entered`` is the time in UTC,
    and ``work`` is a digest of what the marker read.
    """

    mark: float | None
    possible: float
    comment: str = ""
    ticks: tuple[int, ...] = ()
    entered: str = ""
    work: str = ""
    source: Path | None = field(default=None, compare=False)


# By student, and then by the name of the manual question.
Advice = dict[str, dict[str, Entered]]


def advice_path(grades: Path) -> Path:
    """Return the name under which the page of a grades file saves its marks."""
    return grades.with_name(f"{grades.stem}-advice.csv")


def advice_files(grades: Path) -> list[Path]:
    """List the saved marks. A browser names a second download ``grades-advice (1).csv``."""
    return sorted(grades.parent.glob(f"{glob.escape(advice_path(grades).stem)}*.csv"))


def read_advice(grades: Path, name: str | None = None) -> Advice:
    """Join the marks saved beside a grades file, for the set ``name``. The latest entry counts."""
    found: dict[tuple[str, str], list[Entered]] = {}
    for path in advice_files(grades):
        for student, question, entered in _read_file(path, name):
            found.setdefault((student, question), []).append(entered)
    advice: Advice = {}
    for (student, question), entries in found.items():
        advice.setdefault(student, {})[question] = _latest(student, entries)
    return advice


def _latest(student: str, entries: list[Entered]) -> Entered:
    latest = max(entries, key=lambda entry: entry.entered)
    for other in entries:
        if other.entered == latest.entered and other.mark != latest.mark:
            raise DataError(
                f"{latest.source} and {other.source} give {student} different marks, and neither "
                "is the later. Delete the row that is wrong."
            )
    return latest


def _read_file(path: Path, name: str | None) -> list[tuple[str, str, Entered]]:
    headings, rows = read_rows(path)
    if lacking := [column for column in NEEDED if column not in headings]:
        raise DataError(f"{path} has no column {lacking[0]!r}. Save it again from the class page.")
    found = []
    for number, cells in rows.items():
        row = dict.fromkeys(COLUMNS, "") | dict(zip(headings, cells, strict=True))
        if name is not None and row["set"] != name:
            raise DataError(
                f"{path} holds marks for {row['set']}, not {name}. Give each set its own --out."
            )
        found.append((row["student"], row["question"], _entered(row, path, number)))
    return found


def _entered(row: dict[str, str], path: Path, number: int) -> Entered:
    place = f"in row {number} of {path}"
    mark = read_mark(row["mark"], f"The mark {place}")
    possible = read_mark(row["possible"], f"The possible mark {place}") or 0
    if mark is not None and mark > possible:
        raise DataError(f"The mark {place} is {mark:g}, but only {possible:g} are possible.")
    ticks = tuple(map(int, re.findall(r"\d{1,3}", row["ticks"])))
    return Entered(mark, possible, row["comment"], ticks, row["entered"], row["work"], path)


def if_begun(advice: Advice) -> Advice:
    """Give nothing for a file that was saved before any mark had been entered."""
    marks = (each.mark for entered in advice.values() for each in entered.values())
    return advice if any(mark is not None for mark in marks) else {}


def advice_total(entered: dict[str, Entered], questions: list[str]) -> float | None:
    """Add up one student's marks for these manual questions, or give None while any is unread."""
    marks = [entered[name].mark if name in entered else None for name in questions]
    return None if None in marks else sum(filter(None, marks))
