"""The book's sample exams, drawn from a public secret as any student's paper would be."""

import os
from pathlib import Path

from payakorn.course.exams import wording
from payakorn.course.exams.papers import Exam
from payakorn.course.exams.secret import PUBLIC

SAMPLE_PAGES = "chapters/sample-"
READER = "reader"


def shows_solutions() -> bool:
    """Say whether this build is to show worked solutions, of exercises and of exams."""
    return os.environ.get("PAYAKORN_SOLUTIONS") != "no"


def sample_paper(chapters: Path, kind: str) -> str:
    """Write a paper in MyST, with each solution folded under its question."""
    exam = Exam(kind, PUBLIC)
    blocks = [f"**{wording.summary(exam)}** {wording.RULES}"]
    for question in exam.paper(READER).questions:
        blocks += [f"## {question.heading}", wording.given(question)]
        blocks += map(wording.prompt, question.boxes)
        if shows_solutions():
            blocks.append(f"`````{{dropdown}} Solution\n\n{wording.solution(question)}\n`````")
    return "\n\n".join(blocks)
