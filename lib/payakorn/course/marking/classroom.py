"""A whole run of ``payakorn grade``: check the inputs, mark the files, and write every output."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from payakorn.course.marking.archives import Handed
from payakorn.course.marking.autograder import Autograder, read_autograder
from payakorn.course.marking.collecting import collect
from payakorn.course.marking.feedback import feedback_text, write_feedback, write_moodle_zip
from payakorn.course.marking.gradebook import write_grades
from payakorn.course.marking.outputs import Outputs
from payakorn.course.marking.running import mark_files
from payakorn.course.marking.saved import Saved
from payakorn.course.marking.session import Limits
from payakorn.course.marking.students import read_students, student_row, write_students
from payakorn.course.marking.submission import read_notebook
from payakorn.course.marking.summary import about_class, about_upload
from payakorn.course.marking.works import Work, gather
from payakorn.course.platforms import (
    Column,
    Matcher,
    Roster,
    choose_column,
    fill_in,
    read_roster,
    senders_of,
)
from payakorn.course.platforms.roster import MOODLE
from payakorn.course.review.advice import Advice, if_begun, read_advice
from payakorn.course.review.entries import Entry
from payakorn.course.review.page import write_class_page
from payakorn.errors import DataError
from payakorn.files import replace_file


@dataclass(frozen=True)
class Request:
    """The command's arguments."""

    archive: Path
    source: Path
    outputs: Outputs
    limits: Limits
    jobs: int | None = None
    roster: Path | None = None
    column: str | None = None
    overwrite: bool = False
    fresh: bool = False


def mark_class(request: Request) -> list[str]:
    """Do all that is asked, and return what to tell the instructor. Bad input changes no file."""
    outputs, autograder = request.outputs, read_autograder(request.archive)
    inputs = [request.archive, request.source, *filter(None, [request.roster])]
    outputs.check(inputs)
    roster = read_roster(request.roster) if request.roster else None
    column = (
        choose_column(roster, request.column, autograder.name)
        if roster and outputs.upload
        else None
    )
    read_advice(outputs.grades, autograder.name)
    with tempfile.TemporaryDirectory(prefix="payakorn-", ignore_cleanup_errors=True) as scratch:
        files = collect(request.source, Path(scratch), ours=[*inputs, *outputs.files()])
        if roster:
            _check_roster(roster, list(files), autograder)
        saved = Saved(outputs.saved, request.archive, request.limits)
        if request.fresh:
            saved.keep_only(set())
        outputs.feedback.mkdir(exist_ok=True)
        results, reused = mark_files(
            files, autograder, request.limits, request.jobs, saved, outputs
        )
        works = gather(results, autograder, roster)
        _write_grades(outputs, autograder, works, order=list(files))
        # It was read above only to find a fault early. More may have been saved since.
        advice = if_begun(read_advice(outputs.grades, autograder.name))
        with _writing():
            lines = about_class(works, autograder, advice, reused)
            lines += _about_another_set(outputs, autograder)
            lines += _write_the_rest(outputs, autograder, works, advice)
            if roster and column:
                lines += _write_upload(request, roster, column, autograder, works, advice)
            write_class_page(outputs.grades, autograder, [_entry(work, files) for work in works])
    return [*lines, f"Open {outputs.page} to see the class."]


def _check_roster(roster: Roster, names: list[str], autograder: Autograder) -> None:
    matcher = Matcher(roster)
    if any(matcher.owners(names).values()):
        return
    if not senders_of(names) and any(map(matcher.known_as, autograder.papers)):
        return
    advice = "Each file's name, or its folder's, must hold a student's id or whole name."
    if senders_of(names):
        advice = "Use the export of the same course."
        if roster.platform == MOODLE:
            advice = "Moodle numbers students afresh in each assignment: use this one's worksheet."
    raise DataError(f"No file belongs to anyone in {roster.path}. {advice}")


def _write_grades(
    outputs: Outputs, autograder: Autograder, works: list[Work], order: list[str]
) -> None:
    results = {name: result for work in works for name, result in work.flagged().items()}
    write_grades(outputs.partial, autograder, {name: results[name] for name in order})
    try:
        outputs.partial.replace(outputs.grades)
    except OSError as error:
        raise DataError(
            f"{outputs.grades} could not be replaced ({error.strerror}); it may be open in another "
            f"program. All the new marks are in {outputs.partial}."
        ) from None


@contextmanager
def _writing() -> Iterator[None]:
    try:
        yield
    except PermissionError as error:
        raise DataError(
            f"{error.filename2 or error.filename} could not be written; it may be open in another "
            "program. Run the same command again: no notebook will need marking twice."
        ) from None


def _about_another_set(outputs: Outputs, autograder: Autograder) -> list[str]:
    """Last week's command is easily run again with last week's --out still in it."""
    with suppress(DataError, OSError):
        for name in {row.set for row in read_students(outputs.students)} - {autograder.name}:
            return [
                f"{outputs.grades} held the marks of {name}, which these have replaced. To keep "
                "both, mark each with its own --out."
            ]
    return []


def _write_the_rest(
    outputs: Outputs, autograder: Autograder, works: list[Work], advice: Advice
) -> list[str]:
    write_students(outputs.students, [student_row(work, autograder, advice) for work in works])
    texts = {}
    for work in works:
        entered = {work.file: advice.get(work.key)}
        for name, result in work.results.items():
            texts[name] = feedback_text(name, autograder, result, entered.get(name))
            write_feedback(outputs.feedback, name, texts[name])
    lines = [
        f"The marks are in {outputs.grades}, and the feedback in {outputs.feedback}.",
        f"{outputs.students} has a row for each student.",
    ]
    if write_moodle_zip(outputs.feedback_zip, works, texts):
        lines.append(f"Moodle takes {outputs.feedback_zip} as feedback files, after the marks.")
    return lines


def _write_upload(
    request: Request,
    roster: Roster,
    column: Column,
    autograder: Autograder,
    works: list[Work],
    advice: Advice,
) -> list[str]:
    """Once any advice has been marked it counts for all, so a student whose is unread must wait."""
    out_of = autograder.possible + bool(advice) * sum(manual.points for manual in autograder.manual)
    shares, unread = {}, []
    for work in works:
        if work.student and work.score is not None:
            more = student_row(work, autograder, advice).advice if advice else 0
            if more is None:
                unread.append(work.student)
            else:
                shares[work.student] = (work.score + more) / out_of
    upload = fill_in(roster, column, shares, out_of, request.overwrite)
    assert request.outputs.upload
    replace_file(request.outputs.upload, upload.content)
    return about_upload(request.outputs.upload, upload, column, out_of, unread)


def _entry(work: Work, files: dict[str, Handed]) -> Entry:
    best, path = work.best, files.get(work.file)
    return Entry(
        key=work.key,
        name=work.name,
        file=work.file,
        status="; ".join([best.status, *work.passed_over]),
        score=work.score,
        late=work.late,
        marks=best.marks,
        notebook=partial(read_notebook, path) if best.marks and isinstance(path, Path) else dict,
        figures=best.figures,
    )
