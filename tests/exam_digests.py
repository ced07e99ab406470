"""Fingerprints of the exam papers. Run this file to freeze those of a bank that is not released.

    python tests/exam_digests.py 2

A fingerprint covers what a student is given and what earns the marks. A worked solution, a
mistake's message and the drawing of a plot may still be improved.
"""

import hashlib
import json
import sys
from functools import cache
from pathlib import Path

from payakorn.course.exams import wording
from payakorn.course.exams.bank import BANKS
from payakorn.course.exams.drawing import draw_item
from payakorn.course.exams.items import Function, Number
from payakorn.course.exams.papers import Exam, Question

FOLDER = Path(__file__).parent / "course" / "frozen"
DRAWS = 200
SECRET = "กุญแจ 5f0c1e7a93b8d246"
STUDENTS = ["s017@example.edu", "5017", "นักศึกษา 017"]


def templates(bank):
    """Map each template's name to the template and its slot."""
    slots = BANKS[bank]["final"].ranking
    return {template.__name__: (template, slot) for slot in slots for template in slot.templates}


@cache
def drawn(bank, name):
    template, slot = templates(bank)[name]
    return [Question(1, slot, draw_item(template, b"key", seed)) for seed in range(DRAWS)]


def digest(questions):
    facts = []
    for question in questions:
        facts += [question.heading, wording.given(question, _plotted)]
        for box in question.boxes:
            part = box.part
            facts += [wording.prompt(box), box.variable]
            if isinstance(part, Function):
                facts += [part.cases, [f"{value:.5f}" for value in part.results()]]
            else:
                facts += [part.answer, part.within if isinstance(part, Number) else None]
    return hashlib.sha256(json.dumps(facts).encode()).hexdigest()[:16]


def _plotted(figure):
    return json.dumps([[panel.values, panel.band, panel.limits] for panel in figure.panels])


def paper_digests(bank):
    """Follow whole papers from the secret, through the choice of slots and of templates."""
    exams = [
        Exam(kind, SECRET, chapters, bank)
        for kind in BANKS[bank]
        for chapters in [(), (2, 3, 4), (*range(1, 10), *range(14, 20))]
    ]
    return {
        exam.name: digest(question for who in STUDENTS for question in exam.paper(who).questions)
        for exam in exams
    }


def frozen(bank):
    return json.loads((FOLDER / f"exam-bank-{bank}.json").read_text())


if __name__ == "__main__":
    bank = int(sys.argv[1])
    digests = {
        "papers": paper_digests(bank),
        "templates": {name: digest(drawn(bank, name)) for name in templates(bank)},
    }
    (FOLDER / f"exam-bank-{bank}.json").write_text(json.dumps(digests, indent=1) + "\n")
