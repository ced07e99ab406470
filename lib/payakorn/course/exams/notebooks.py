"""A paper as a notebook: the student's copy, and the worked solution."""

import json

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from payakorn.course.exams import form, wording
from payakorn.course.exams.items import Choice, Function
from payakorn.course.exams.papers import Box, Paper, Question
from payakorn.course.installing import FOLDED, install_code
from payakorn.course.sets.copies import written

HOW_TO = """\
Run the first two cells. Then replace each `...` with a number without its unit, a letter in \
quotation marks or the body of a function, and keep the names as they are. You may add cells for \
your working. The last cell tells you whether anything is missing, but not whether an answer is \
right."""

OWNER = """\
# This line says whose paper this is. If you change it, your answers cannot be marked.
paper = {identifier}

import numpy as np"""

CLOSING = """\
## Before you finish

Restart the kernel and run all the cells. Read what the next cell prints, then save the notebook \
and hand it in."""

FORM_CHECK = """\
from payakorn.course.exams import check_form

check_form(globals(), {answers})"""


def notebook_text(paper: Paper, solutions: bool) -> str:
    """Return a student's copy, or the copy with solutions, as a file's text."""
    exam = paper.exam
    opening = [
        f"# {exam.title}{' (solutions)' * solutions}",
        f"This paper is for **{wording.literal(paper.owner)}**. {wording.summary(exam)}",
        wording.RULES,
        HOW_TO,
    ]
    answers = dict(_form(box) for question in paper.questions for box in question.boxes)
    cells = [
        new_markdown_cell("\n\n".join(opening)),
        new_code_cell(install_code(), metadata=FOLDED | {"deletable": False}),
        new_code_cell(
            OWNER.format(identifier=repr(paper.identifier)),
            metadata={"deletable": False, "editable": False},
        ),
        *(cell for question in paper.questions for cell in _cells(question, solutions)),
        new_markdown_cell(CLOSING),
        new_code_cell(FORM_CHECK.format(answers=json.dumps(answers)), metadata=FOLDED),
    ]
    return written(cells, exam.name, payakorn={"paper": paper.identifier})


def _cells(question: Question, solutions: bool) -> list[NotebookNode]:
    cells = [new_markdown_cell(f"## {question.heading}\n\n{wording.given(question)}")]
    for box in question.boxes:
        cells += [new_markdown_cell(wording.prompt(box)), new_code_cell(_answer(box, solutions))]
    if solutions:
        cells.append(new_markdown_cell(f"**Solution.**\n\n{wording.solution(question)}"))
    return cells


def _answer(box: Box, solutions: bool) -> str:
    part = box.part
    if isinstance(part, Function):
        return part.answer if solutions else f"def {part.call}:\n    ..."
    if isinstance(part, Choice):
        return f'{box.variable} = "{part.answer.upper()}"' if solutions else f"{box.variable} = ..."
    return f"{box.variable} = {part.answer if solutions else '...'}"


def _form(box: Box) -> tuple[str, str]:
    part = box.part
    if isinstance(part, Function):
        return part.example, form.NUMBER
    letters = "".join(part.lettered).upper() if isinstance(part, Choice) else ""
    return box.variable, form.LETTERS + letters if letters else form.NUMBER
