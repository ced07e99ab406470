"""Reading one grades file, with whatever ``payakorn grade`` and its page left beside it.

Release 1.0.0 left nothing beside it, and then the files' names are all that identifies a student.
"""

import re
from collections import Counter
from dataclasses import replace
from pathlib import Path, PurePosixPath

from payakorn.course.marking.outputs import Outputs
from payakorn.course.marking.students import StudentRow, read_students
from payakorn.course.platforms import Sender, senders_of
from payakorn.course.platforms.roster import CANVAS
from payakorn.course.review.advice import Advice, advice_total, read_advice
from payakorn.course.spreadsheets import read_mark, read_rows
from payakorn.course.term.records import ADVICE_UNREAD, MISSING, UNMARKED, Record, Sheet, better
from payakorn.errors import DataError

SECOND_COPY = re.compile(r" ?\(\d{1,2}\)$")
# Four digits or more, unless they are a year, Western or Buddhist.
NUMBER = re.compile(r"(?<!\d)(?!(?:20|25)\d\d(?!\d))\d{4,}")

# A file's score, the score possible, and its status.
Score = tuple[float | None, float, str]


def read_sheet(path: Path) -> Sheet:
    """Return a percentage for each student, with the advice if marks for that have been saved."""
    scores, beside = _read_scores(path), Outputs(path).students
    students = read_students(beside) if beside.exists() else []
    if not students:
        files = [_scored(Record(file, (), file=file), *score) for file, score in scores.items()]
        return Sheet(path, path.stem, records=_best_files(files))
    if any(row.file not in scores for row in students if row.file):
        raise DataError(
            f"{path} and {beside} name different files: a spreadsheet may have changed one. "
            "Run payakorn grade again, or delete the second."
        )
    advice = read_advice(path, students[0].set)
    counts_advice = bool(advice) or any(row.advice is not None for row in students)
    records = [_student(row, scores, advice if counts_advice else None) for row in students]
    # Where the marker could not tell whose a file was, it called the student by the file's name.
    unnamed = [record for record in records if record.name == record.file]
    named = [record for record in records if record.name != record.file]
    return Sheet(path, path.stem, students[0].set, named + _best_files(unnamed))


def _read_scores(path: Path) -> dict[str, Score]:
    headings, rows = read_rows(path)
    scores: dict[str, Score] = {}
    for number, cells in rows.items():
        row, place = dict(zip(headings, cells, strict=True)), f"in row {number} of {path}"
        if not row["file"]:  # Such as a row of averages, added in a spreadsheet.
            continue
        score = read_mark(row["score"], f"The score {place}")
        possible = read_mark(row["possible"], f"The possible score {place}")
        if not possible or (score or 0) > possible:
            raise DataError(f"The score {place} is {row['score']} out of {row['possible'] or 0}.")
        if row["status"] == "not marked" and score is None:
            raise DataError(f"The run that wrote {path} did not finish. Run payakorn grade again.")
        if row["file"] in scores:
            raise DataError(
                f"{row['file']} comes a second time {place}. If a spreadsheet has lost letters "
                "from the names, run payakorn grade again."
            )
        # A file that could not be run has a 0, unless a person has since given it a mark.
        is_mark = score or row["status"].startswith("marked")
        scores[row["file"]] = (score if is_mark else None, possible, row["status"])
    if not scores:
        raise DataError(f"{path} has no rows of marks.")
    return scores


def _scored(record: Record, score: float | None, possible: float, status: str) -> Record:
    if score is None:
        return replace(record, grade=UNMARKED, notes=(status,))
    late = ("late",) * ("late" in status.split("; "))
    return replace(record, grade=100 * score / possible, notes=late)


def _student(row: StudentRow, scores: dict[str, Score], advice: Advice | None) -> Record:
    """Take the score from the grades file itself, in which the instructor may have changed it."""
    record = Record(row.name, row.identities, MISSING, row.file)
    if not row.file:
        return record
    score, possible, status = scores[row.file]
    if row.score is None and status.startswith("marked"):  # Such as another student's paper.
        score = None
    if score is None or advice is None:
        return _scored(record, score, possible, status)
    entered = advice.get(row.student)
    mark = advice_total(entered, list(entered)) if entered else row.advice
    if mark is None:
        record = _scored(record, score, possible, status)
        return replace(record, notes=(*record.notes, ADVICE_UNREAD))
    return _scored(record, score + mark, possible + row.advice_possible, status)


def _best_files(files: list[Record]) -> list[Record]:
    """Name each file's student, and keep their best. A platform's id tells namesakes apart."""
    senders = senders_of(record.file for record in files)
    labels = _labels([record.file for record in files if record.file not in senders])
    numbers = Counter(n for label in set(labels.values()) for n in set(NUMBER.findall(label)))
    best: dict[str, Record] = {}
    for record in files:
        if sender := senders.get(record.file):
            key, record = sender.id, _sent_by(sender, record)
        else:
            label = labels[record.file]
            own = tuple(number for number in NUMBER.findall(label) if numbers[number] == 1)
            key, record = label.casefold(), replace(record, name=label, ids=own[:1])
        if key not in best or better(record.grade) > better(best[key].grade):
            best[key] = record
    return list(best.values())


def _sent_by(sender: Sender, record: Record) -> Record:
    ids = (sender.id,) if sender.platform == CANVAS else ()
    notes = tuple(dict.fromkeys(("late",) * sender.late + record.notes))
    return replace(record, name=sender.name or sender.id, ids=ids, notes=notes)


def _labels(files: list[str]) -> dict[str, str]:
    """Call a student by their folder, unless the folders are shared and the files' names differ."""
    paths = {file: PurePosixPath(file) for file in files}
    stems = {file: SECOND_COPY.sub("", path.stem) for file, path in paths.items()}
    folders = {file: path.parent.name for file, path in paths.items()}
    sizes = Counter(folders.values())
    if len(files) > 1 and len(sizes) == 1:
        return stems
    sizes.pop("", None)
    are_classes = sizes.total() > 2 * len(sizes) and len(set(stems.values())) > len(files) / 2
    return {file: stems[file] if are_classes else folders[file] or stems[file] for file in files}
