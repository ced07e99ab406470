"""Marking one submission.

Its cells run in order, and then each question's tests. If a step loops or crashes, the process is
killed and the notebook is run again without that step. Nothing relies on the student's code
agreeing to stop, and a mark is given only when otter reports a pass.
"""

import base64
import re
import threading
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from payakorn.course.marking.autograder import Autograder
from payakorn.course.marking.editions import Edition, edition_of
from payakorn.course.marking.session import Limits, Session, Stopped, start
from payakorn.course.marking.submission import (
    Cell,
    Unmarkable,
    code_cells,
    is_the_solutions,
    read_notebook,
)

MARKED, SOLUTIONS = "marked", "copy of the solutions"
MOST_STOPPED_CELLS = 30
IMPORT_LINE = re.compile(r"^(?:import [\w., ]+|from [\w.]+ import [\w, *]+)(?= *(?:#|$))", re.M)


@dataclass(frozen=True)
class Mark:
    """A question's score, the message for the student, and how it was stopped, if it was."""

    score: float
    message: str
    stopped: str = ""


@dataclass
class Result:
    """What became of one file. A stopped cell is listed until a question takes the blame.

    ``absent`` lists the questions that its edition never had, which have no mark. ``errors``
    names what each cell raised, ``flags`` are for the instructor's eyes, ``figures`` are the open
    task's as PNG, ``paper`` says whose exam paper this is, and ``prose`` is the length of its text.
    """

    outcome: str = MARKED
    marks: dict[str, Mark] = field(default_factory=dict)
    stopped_cells: dict[int, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    edition: str = ""
    absent: list[str] = field(default_factory=list)
    errors: dict[int, str] = field(default_factory=dict)
    flags: list[str] = field(default_factory=list)
    figures: list[bytes] = field(default_factory=list)
    paper: str = ""
    prose: int = 0

    @property
    def score(self) -> float:
        return sum(mark.score for mark in self.marks.values())

    @property
    def status(self) -> str:
        without = f" without {', '.join(self.absent)}" if self.absent else ""
        events = [f"{self.edition} edition{without}"] if self.edition else []
        events += [f"{name} {mark.stopped}" for name, mark in self.marks.items() if mark.stopped]
        events += [f"cell {number} {how}" for number, how in self.stopped_cells.items()]
        if len(self.errors) > 1:
            events.append(f"cells {', '.join(map(str, self.errors))} raised errors")
        else:
            events += [f"cell {number} raised {error}" for number, error in self.errors.items()]
        return "; ".join([self.outcome, *events, *self.flags])


def refused(refusal: Unmarkable) -> Result:
    """Give the result of a file that could not be run."""
    return Result(refusal.args[0], notes=[refusal.args[1]])


def mark(path: Path, autograder: Autograder, limits: Limits, cancel: threading.Event) -> Result:
    """Mark the notebook at ``path``, which is only read."""
    try:
        notebook = read_notebook(path)
        cells = code_cells(notebook, autograder)
    except Unmarkable as refusal:
        return refused(refusal)
    result, remaining = Result(flags=[SOLUTIONS] * is_the_solutions(notebook, autograder)), cells[:]
    result.prose = sum(len(c["source"]) for c in notebook["cells"] if c["cell_type"] == "markdown")
    open_tasks = {manual.question for manual in autograder.manual}
    while len(result.marks) < len(autograder.tests):
        with start(limits, cancel) as session:
            if _run_cells(session, remaining, open_tasks, result):
                _run_tests(session, autograder, result)
    _allow_for(edition_of("\n".join(cell.source for cell in cells), autograder), result)
    for number, how in list(result.stopped_cells.items()):
        _blame(cells[number - 1], how, result)
    return result


def _allow_for(edition: Edition, result: Result) -> None:
    """Call no question failed that the student was never asked. One that was added still counts."""
    result.edition = edition.age
    result.absent = [name for name in edition.lacks if not result.marks[name].score]
    for name in result.absent:
        del result.marks[name]


def _run_cells(session: Session, cells: list[Cell], open_tasks: set[str], result: Result) -> bool:
    """Run the cells and return True; or take the one that is stopped out of the list."""
    result.notes, result.errors = [], {}
    for position, cell in enumerate(cells):
        try:
            kind = "open cell" if open_tasks.intersection(cell.questions) else "cell"
            if error := session.run(kind, cell.source).get("error"):
                result.errors[cell.number] = error.partition(":")[0][:40]
                result.notes.append(f"Code cell {cell.number} raised {error}")
        except Stopped as stop:
            # Other answers may rely on the cell's imports, so try those alone before giving up.
            first_time = cell.number not in result.stopped_cells
            imports = "\n".join(IMPORT_LINE.findall(cell.source)) if first_time else ""
            cells[position : position + 1] = [replace(cell, source=imports)] if imports else []
            result.stopped_cells.setdefault(cell.number, str(stop))
            if len(result.stopped_cells) >= MOST_STOPPED_CELLS:
                del cells[position:]
            return False
    return True


def _run_tests(session: Session, autograder: Autograder, result: Result) -> None:
    """Run the tests that have no mark yet, until one is stopped."""
    for test in autograder.tests[len(result.marks) :]:
        try:
            reply = session.run("test", test.source)
        except Stopped as stop:
            result.marks[test.name] = Mark(0, f"Your answer {stop} when it was tested.", str(stop))
            return
        result.marks[test.name] = Mark(reply.get("score", 0), reply.get("message", ""))
        if reply.get("paper") in autograder.papers:
            result.paper = reply["paper"]
    # The figures come last, so that one which cannot be drawn costs no mark.
    with suppress(Stopped):
        result.figures = list(map(base64.b64decode, session.run("figures").get("figures", [])))


def _blame(cell: Cell, how: str, result: Result) -> None:
    """Say that a cell was left out, under each of its questions that then failed."""
    note = f"Code cell {cell.number} {how}, so it was left out."
    result.notes.append(note)
    for name in cell.questions:
        if name in result.marks and not result.marks[name].score:
            result.marks[name] = Mark(0, note, how)
            result.stopped_cells.pop(cell.number, None)
