"""Reading one grades file, with whatever ``payakorn grade`` and its page left beside it.

Release 1.0.0 left nothing beside it, and then the files' names are all that identifies a student.
"""

from collections import Counter
from dataclasses import replace
from pathlib import Path

from payakorn.course.marking.marker import SOLUTIONS
from payakorn.course.marking.outputs import Outputs
from payakorn.course.marking.students import StudentRow, read_students
from payakorn.course.marking.works import is_anothers
from payakorn.course.platforms import Sender, sender_of, senders_of
from payakorn.course.platforms.roster import CANVAS, MOODLE, folded, participant
from payakorn.course.review.advice import Advice, advice_files, advice_total, if_begun, read_advice
from payakorn.course.spreadsheets import read_mark, read_rows
from payakorn.course.term.labels import NUMBER, student_labels
from payakorn.course.term.records import ADVICE_UNREAD, MISSING, UNMARKED, Record, Sheet, better
from payakorn.errors import DataError

# A file's score, the score possible, and its status.
Score = tuple[float | None, float, str]


def read_sheet(path: Path) -> Sheet:
    """Return a percentage for each student, with the advice if marks for that have been saved."""
    scores, beside = _read_scores(path), Outputs(path).students
    students = read_students(beside) if beside.exists() else []
    if not students:
        files = [_scored(Record(file, (), file=file), *score) for file, score in scores.items()]
        notices = [
            f"{advice} is not counted, because {beside} is not there. Run payakorn grade again."
            for advice in advice_files(path)
        ]
        return Sheet(path, path.stem, records=_best_files(files), notices=notices)
    if any(row.file not in scores for row in students if row.file):
        raise DataError(
            f"{path} and {beside} name different files: a spreadsheet may have changed one. "
            "Run payakorn grade again, or delete the second."
        )
    advice = if_begun(read_advice(path, students[0].set))
    counts_advice = bool(advice) or any(row.advice is not None for row in students)
    # A worksheet without names gives no way to tell who it was that handed in nothing.
    known = [row for row in students if row.file or not _is_nameless(row)]
    records = [_student(row, scores, advice if counts_advice else None) for row in known]
    # Where the marker could not tell whose a file was, it called the student by the file's name.
    unnamed = [record for record in records if record.name == record.file]
    named = [record for record in records if record.name != record.file]
    return Sheet(path, path.stem, students[0].set, named + _best_files(unnamed))


def _is_nameless(row: StudentRow) -> bool:
    return not row.identities and folded(row.name) == participant(row.student)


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
        is_mark = is_mark and not is_anothers(row["status"].split("; "))
        scores[row["file"]] = (score if is_mark else None, possible, row["status"])
    if not scores:
        raise DataError(f"{path} has no rows of marks.")
    return scores


def _scored(record: Record, score: float | None, possible: float, status: str) -> Record:
    if score is None:
        return replace(record, grade=UNMARKED, notes=(status.removeprefix("marked; "),))
    notes = tuple(flag for flag in ("late", SOLUTIONS) if flag in status.split("; "))
    return replace(record, grade=100 * score / possible, notes=notes)


def _student(row: StudentRow, scores: dict[str, Score], advice: Advice | None) -> Record:
    """Take the score from the grades file itself, in which the instructor may have changed it."""
    sender = sender_of(row.file)
    # Only a worksheet can list someone who has no lasting id.
    is_moodle = sender.platform == MOODLE if sender else not (row.file or row.identities)
    number = participant(sender.id if sender else row.student) * is_moodle
    record = Record(row.name, row.identities, MISSING, row.file, number=number)
    if not row.file:
        return record
    score, possible, status = scores[row.file]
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
    labels = student_labels([record.file for record in files if record.file not in senders])
    numbers = Counter(n for label in set(labels.values()) for n in set(NUMBER.findall(label)))
    sent: dict[str, list[Record]] = {}
    for record in files:
        if sender := senders.get(record.file):
            key, record = sender.id, _sent_by(sender, record)
        else:
            label = labels[record.file]
            own = tuple(number for number in NUMBER.findall(label) if numbers[number] == 1)
            key, record = label.casefold(), replace(record, name=label, ids=own[:1])
        sent.setdefault(key, []).append(record)
    best = []
    for records in sent.values():
        record = max(records, key=_merit)
        # Only the files' names say that these are one student's, so that must be seen.
        if len(records) > 1 and record.file not in senders:
            record = replace(record, notes=(*record.notes, f"best of {len(records)} files"))
        best.append(record)
    return best


def _merit(record: Record) -> tuple[tuple[float, bool], bool]:
    """As in marking, a flag costs nothing: it only settles a tie."""
    return better(record.grade), SOLUTIONS not in record.notes


def _sent_by(sender: Sender, record: Record) -> Record:
    ids = (sender.id,) if sender.platform == CANVAS else ()
    notes = tuple(dict.fromkeys(("late",) * sender.late + record.notes))
    number = participant(sender.id) if sender.platform == MOODLE else ""
    return replace(record, name=sender.name or sender.id, ids=ids, notes=notes, number=number)
