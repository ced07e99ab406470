"""The grades file: a row for each file, in the format that docs/marking.md promises."""

from collections.abc import Mapping
from pathlib import Path

from payakorn.course.marking.autograder import Autograder
from payakorn.course.marking.marker import Result
from payakorn.course.spreadsheets import write_rows

# These files may hold good work that only a person can read, so their score is blank and not 0.
FOR_A_PERSON = ("not a notebook", "too large", "unreadable", "encrypted", "damaged")


def write_grades(path: Path, autograder: Autograder, results: Mapping[str, Result | None]) -> None:
    """Write a row for each file. The old table is replaced whole, or not at all."""
    headings = ["file", "score", "possible", "status", *(test.name for test in autograder.tests)]
    write_rows(path, [headings, *(_row(*item, autograder) for item in results.items())])


def _row(name: str, result: Result | None, autograder: Autograder) -> list[str]:
    possible = f"{autograder.possible:g}"
    if result is None or result.outcome in FOR_A_PERSON:
        status = result.status if result else "not marked"
        return [name, "", possible, status, *[""] * len(autograder.tests)]
    scores = {test.name: "0" for test in autograder.tests} | dict.fromkeys(result.absent, "")
    scores |= {question: f"{mark.score:g}" for question, mark in result.marks.items()}
    return [name, f"{result.score:g}", possible, result.status, *scores.values()]
