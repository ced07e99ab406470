"""One autograder for a whole class. Each test looks up the answers of the paper that it is given.

The answers are stored, as seals, so marking never draws a paper and needs no secret.
"""

import json
from pathlib import Path
from typing import Any

from payakorn.course.checks.grader import OTTER_IMPORT
from payakorn.course.checks.misses import NOT_YET
from payakorn.course.checks.seals import seal
from payakorn.course.exams.items import Choice, Function, Number
from payakorn.course.exams.papers import Box, Paper, Question
from payakorn.course.exams.wording import tidy
from payakorn.course.sets.archive import write_autograder

FUNCTION_TOLERANCE = 1e-4
NO_PAPER = (
    "This notebook does not say whose paper it is. The cell near the top that sets `paper` must "
    "be as it was handed out."
)
TEST_FILE = """\
import json

{otter_import}

OK_FORMAT = False

name = "{name}"
PAPERS = json.loads({papers!r})


def mark(env, place):
    from payakorn.course.checks import Check

    with Check(env):
        assert str(env.get("paper")) in PAPERS, {no_paper!r}
    part = PAPERS[str(env["paper"])][place]
    try:
        with Check(env, part["key"]) as check:
            if part["own_work"]:
                check.own_work()
            for inputs in part["cases"]:
                check.answer(part["expression"], within=part["within"], **inputs)
    except AssertionError as miss:
        # An exam has no hints, and no second try.
        raise type(miss)(str(miss).replace({not_yet!r}, "is not right.")) from None
"""
TEST_CASE = """

@test_case(points={marks}, hidden=True)
def part_{letter}(env):
    mark(env, {place})
"""


def write_exam_autograder(archive: Path, papers: list[Paper]) -> None:
    """Write the zip that marks any of these papers, which are all of one exam."""
    tests, entries = {}, []
    for questions in zip(*(paper.questions for paper in papers), strict=True):
        first = questions[0]
        owners = (paper.identifier for paper in papers)
        tests[first.name] = test_file(dict(zip(owners, questions, strict=True)))
        entries.append(
            {
                "name": first.name,
                "title": first.slot.topic,
                "points": sum(first.slot.marks),
                "variables": sorted({box.variable for each in questions for box in each.boxes}),
            }
        )
    names = {paper.identifier: paper.name for paper in papers}
    manifest = {"name": papers[0].exam.name, "questions": entries, "manual": [], "papers": names}
    write_autograder(archive, tests, manifest)


def test_file(questions: dict[str, Question]) -> str:
    """Return otter's test file for one slot, from each student's question in it."""
    first = next(iter(questions.values()))
    papers = {owner: list(map(_stored, each.boxes)) for owner, each in questions.items()}
    head = TEST_FILE.format(
        otter_import=OTTER_IMPORT,
        name=first.name,
        papers=json.dumps(papers),
        no_paper=NO_PAPER,
        not_yet=NOT_YET,
    )
    return head + "".join(
        TEST_CASE.format(marks=box.marks, letter=box.letter, place=place)
        for place, box in enumerate(first.boxes)
    )


def _stored(box: Box) -> dict[str, Any]:
    part = box.part
    expression = part.call if isinstance(part, Function) else box.variable
    within = part.within if isinstance(part, Number) else FUNCTION_TOLERANCE
    key = [
        [
            (seal(value, within, expression), message and f"Part ({box.letter}): {tidy(message)}")
            for message, value in outcomes
        ]
        for outcomes in _outcomes(box)
    ]
    return {
        "expression": expression,
        "within": within,
        "cases": part.cases if isinstance(part, Function) else [{}],
        "own_work": isinstance(part, Function),
        "key": key,
    }


def _outcomes(box: Box) -> list[list[tuple[str, Any]]]:
    """For each case, list the right value with no message, and then each mistake with its own."""
    part = box.part
    if isinstance(part, Number):
        return [[("", part.value), *part.slips.items()]]
    if isinstance(part, Choice):
        wrong = [
            (f"It is not {letter.upper()}. {part.options[option]}", letter)
            for letter, option in part.lettered.items()
            if option != part.right
        ]
        return [[("", part.answer), *wrong]]
    results = [part.results(), *map(part.results, part.slips.values())]
    return [list(zip(["", *part.slips], case, strict=True)) for case in zip(*results, strict=True)]
