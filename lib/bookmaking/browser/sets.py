"""What the script of an exercise page is told about its set."""

import ast
import hashlib
import json
from typing import Any

from nbformat import NotebookNode

from bookmaking.browser.values import option_lists, spec_of
from payakorn.course.checks.grader import NOTEBOOK_FORMAT, pack
from payakorn.course.sets.advice import BLANK_ANSWER
from payakorn.course.sets.master import (
    Master,
    Question,
    alt_text,
    assigned,
    hides_code,
    shown,
)


def set_data(master: Master) -> str:
    """Return the MyST that gives a set's script its questions. It holds nothing of a solution."""
    opening = {"name": "opening", "number": 0, "names": [], **_given(master.opening)}
    return page_data(
        {
            "name": master.name,
            "format": NOTEBOOK_FORMAT,
            "edition": _digest(*map(edition, master.questions), json.dumps(opening)),
            "tests": pack({question.name: question.public_test for question in master.questions}),
            "blankAdvice": BLANK_ANSWER,
            "opening": opening,
            "questions": [_question(question) for question in master.questions],
        }
    )


def edition(question: Question) -> str:
    """Return a digest that changes when a question's code or answer does, but not its wording."""
    given = [shown(cell) for cell in question.given if is_editable(cell)]
    return _digest(question.starter, question.public_test, *given)


def is_editable(cell: NotebookNode) -> bool:
    """Say whether a given cell is code that the page shows."""
    return cell.cell_type == "code" and not hides_code(cell)


def lettered_lists(question: Question) -> dict[str, str]:
    """Return each list of options that is one field's alone, by field, in the order of the text."""
    lists = option_lists(question)
    text = "\n".join(cell.source for cell in question.given)
    own = [name for name in lists if list(lists.values()).count(lists[name]) == 1]
    return {name: lists[name] for name in sorted(own, key=lambda name: text.index(lists[name]))}


def _question(question: Question) -> dict[str, Any]:
    spec = spec_of(question)
    for field in spec["fields"] if spec else []:
        for option in field.get("options", []):
            del option["text"]
    return {
        "name": question.name,
        "number": question.number,
        "edition": edition(question),
        "rewrittenAfter": max(question.earlier, default=0),
        "open": question.is_open,
        "starter": question.starter,
        "names": sorted(assigned([question.starter])),
        "spec": spec,
        "lists": {name: at for at, name in enumerate(lettered_lists(question))} if spec else {},
        "python": is_calculated(question),
        **_given(question.given),
    }


def _given(cells: list[NotebookNode]) -> dict[str, Any]:
    code = [cell for cell in cells if is_editable(cell)]
    return {
        "given": [{"source": shown(cell), "alt": alt_text(cell)} for cell in code],
        "provides": sorted(assigned([cell.source for cell in code])),
    }


def is_calculated(question: Question) -> bool:
    """Say whether the solution does any working, so that Python is worth offering."""
    nodes = ast.walk(ast.parse(question.worked))
    return any(isinstance(node, ast.Call | ast.BinOp | ast.Subscript) for node in nodes)


def _digest(*texts: str) -> str:
    return hashlib.sha256(json.dumps(texts).encode()).hexdigest()[:8]


def page_data(value: Any) -> str:
    """Return the MyST that puts a value in a page, for its script to read."""
    text = json.dumps(value, separators=(",", ":")).replace("<", r"\u003c")
    return f'```{{raw}} html\n<script type="application/json" id="pk-data">{text}</script>\n```'
