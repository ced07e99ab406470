"""What ``payakorn grade`` prints: the counts, and everyone who needs the instructor's attention."""

import re
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from payakorn.course.marking.autograder import Autograder
from payakorn.course.marking.marker import SOLUTIONS, Result
from payakorn.course.marking.works import NOBODY, SHARED_PAPER, Work
from payakorn.course.platforms import Column, Student, Upload
from payakorn.course.review.advice import Advice

MOST_NAMED = 10


def about_class(
    works: list[Work], autograder: Autograder, advice: Advice, reused: int
) -> list[str]:
    """Count the files, and name the students who need a look."""
    results = [result for work in works for result in work.results.values()]
    counts = Counter(result.outcome for result in results).most_common()
    lines = [f"Files: {', '.join(f'{count} {outcome}' for outcome, count in counts)}."]
    for age, count in Counter(result.edition for result in results if result.edition).items():
        edition = "an earlier edition" if age == "earlier" else "a later edition"
        lines.append(f"Of these, {count} came from {edition} of the set: see the status column.")
    if reused:
        lines.append(f"An earlier run had marked {reused} of them. --fresh marks them all again.")
    lines += _attention(works)
    if not advice:
        lines += [
            f"The advice in {manual.question} is for you to read, for up to {manual.points:g} "
            "marks more. No score includes it."
            for manual in autograder.manual
        ]
    elif strays := sorted(advice.keys() - {work.key for work in works}):
        lines += _named("Advice was marked for someone who is not in this run", strays)
    return lines


def _attention(works: list[Work]) -> list[str]:
    files = [(name, result) for work in works for name, result in work.results.items()]
    unscored = [work for work in works if work.results and work.score is None]
    counts = Counter(work.name for work in works)

    def who(work: Work, *why: str) -> str:
        about = [f"id {work.key}"] * (counts[work.name] > 1) + list(why)
        return f"{work.name} ({', '.join(about)})" if about else work.name

    return [
        *_named("Nothing handed in", (who(work) for work in works if not work.results)),
        *_named("Late", (who(work) for work in works if work.late)),
        *_named("No mark until you look", (who(work, work.best.status) for work in unscored)),
        *_named("Handed in the solutions", (who(w) for w in works if SOLUTIONS in w.best.flags)),
        *_named(
            "Someone else sent this exam paper too",
            (who(work) for work in works if SHARED_PAPER in work.best.flags),
        ),
        *_named(
            "Look at what else they sent",
            (who(work, *work.passed_over) for work in works if work.passed_over),
        ),
        *_named(
            "Stopped by a limit or a crash, which --fresh tries again",
            (who(work) for work in works if _was_stopped(work.best)),
        ),
        *_named("Files that match nobody", (name for name, r in files if NOBODY in r.flags)),
    ]


def _was_stopped(result: Result) -> bool:
    return bool(result.stopped_cells) or any(mark.stopped for mark in result.marks.values())


def about_upload(
    path: Path, upload: Upload, column: Column, out_of: float, unread: list[Student]
) -> list[str]:
    """Say what went into the upload, and whose cell was left as it was."""
    scale = f"scaled from {out_of:g} to {column.maximum}" if column.maximum else f"of {out_of:g}"
    count = f"{len(upload.filled)} mark{'s' * (len(upload.filled) != 1)}"
    left = {
        "Left as they were, as their advice has no mark yet": unread,
        "Left with the mark that they had, which --overwrite replaces": upload.kept,
        "Left as excused": upload.exempt,
    }
    lines = [f'{path} is your export with {count} under "{column.title}", {scale}.']
    for why, students in left.items():
        lines += _named(why, (student.name for student in students))
    return lines


def _named(what: str, names: Iterable[str]) -> list[str]:
    # A name from a file could otherwise steer the terminal.
    listed = [re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", name[:150]) for name in names]
    more = f"; and {len(listed) - MOST_NAMED} more" * (len(listed) > MOST_NAMED)
    return [f"{what} ({len(listed)}): {'; '.join(listed[:MOST_NAMED])}{more}."] if listed else []
