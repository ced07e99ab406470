"""The notebooks made from a master: the student's copy, and the worked solutions."""

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from payakorn.course.checks.grader import NOTEBOOK_FORMAT, pack
from payakorn.course.installing import FOLDED, install_code
from payakorn.course.sets.advice import BLANK_ANSWER, MODEL
from payakorn.course.sets.master import Master, Question, shown

KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}

# Otter's export, for marking by hand, keeps what is between these: an open task's plots and words.
BEGIN_MANUAL, END_MANUAL = "<!-- BEGIN QUESTION -->", "<!-- END QUESTION -->"

HOW_TO = """\
**How to use this notebook.** Run the cells in order. Replace each `...` with your answer, run \
that cell, then run the `grader.check` cell under it. Keep the names of the variables and \
functions as they are given. You may add cells of your own. When the notebook is marked, your \
functions are also tried on other inputs."""

SET_UP = """\
{install}

# This sets up the checks. You need not read or change it.
from payakorn.course.checks import Grader

grader = Grader("{name}", version={version}, tests="{tests}")"""

CLOSING = """\
## Before you finish

Restart the kernel and run all the cells, so that no answer leans on a cell you have since \
changed. Then save the notebook."""


def notebook_text(master: Master, solutions: bool, book: str = "") -> str:
    """Return the student's copy of a set, or the copy with solutions, as a file's text.

    ``book`` is the address of the site from which it may install the library.
    """
    tests = pack({question.name: question.public_test for question in master.questions})
    set_up = SET_UP.format(
        install=install_code(book), name=master.name, version=NOTEBOOK_FORMAT, tests=tests
    )
    introduction, *opening = master.opening
    heading = master.heading + (" (solutions)" if solutions else "")
    cells = [
        new_markdown_cell(f"# {heading}\n\n{introduction.source}\n\n{HOW_TO}"),
        new_code_cell(set_up, metadata=FOLDED | {"deletable": False}),
        *map(_bare, opening),
        *(cell for question in master.questions for cell in _cells(question, solutions)),
        new_markdown_cell(f"{END_MANUAL}\n\n{CLOSING}" if master.open_task else CLOSING),
        new_code_cell("grader.check_all()"),
    ]
    return written(cells, master.name)


def written(cells: list[NotebookNode], name: str, **more: object) -> str:
    """Return the text of a notebook for the autograder ``name``, with any ``more`` metadata."""
    for position, cell in enumerate(cells):
        cell.id = f"cell-{position}"
    metadata = {
        "kernelspec": KERNEL,
        "language_info": {"name": "python"},
        "otter": {"assignment_name": name},
        **more,
    }
    notebook = nbformat.v4.new_notebook(cells=cells, metadata=nbformat.from_dict(metadata))
    return nbformat.v4.writes(notebook) + "\n"


def _cells(question: Question, solutions: bool) -> list[NotebookNode]:
    heading = f"## Question {question.number}. {question.title}"
    hint = f"<details><summary>Hint</summary>\n\n{question.hint}\n\n</details>"
    cells = [
        new_markdown_cell(f"{BEGIN_MANUAL}\n\n{heading}" if question.is_open else heading),
        *map(_bare, question.given),
        *([new_markdown_cell(question.rules)] if question.is_open else []),
        new_markdown_cell(hint),
        new_code_cell(question.worked if solutions else question.starter),
        new_code_cell(f'grader.check("{question.name}")'),
    ]
    if solutions:
        cells.append(new_markdown_cell(f"**Solution.** {question.explanation}"))
    return cells + (_advice(question, solutions) if question.is_open else [])


def _advice(question: Question, solutions: bool) -> list[NotebookNode]:
    answer = f"{MODEL} {question.advice.model}" if solutions else BLANK_ANSWER
    return [
        new_markdown_cell(question.advice.prompt),
        new_markdown_cell(answer, metadata={"tags": ["otter_answer_cell"]}),
    ]


def _bare(cell: NotebookNode) -> NotebookNode:
    """Copy a cell's source alone, so that no output or metadata of the master goes with it."""
    return (new_code_cell if cell.cell_type == "code" else new_markdown_cell)(shown(cell))
