"""What copying and guessing earn in an exam, and how long a class's papers take to write.

python benchmarks/exams.py
"""

import tempfile
import time
from collections import Counter, defaultdict
from pathlib import Path

from payakorn.course.exams.folder import write_exam
from payakorn.course.exams.items import Number
from payakorn.course.exams.papers import Box, Exam, Paper
from payakorn.course.platforms import read_roster

SECRET, CLASS, SAMPLE = "a secret for measuring", 120, 500


def boxes(paper: Paper) -> list[Box]:
    return [box for question in paper.questions for box in question.boxes]


def share(paper: Paper, answers: list[str]) -> float:
    """Mark a paper on which these answers are written, box by box."""
    earned = 0
    for box, answer in zip(boxes(paper), answers, strict=True):
        if isinstance(box.part, Number) and answer[-1].isdigit() and "def" not in answer:
            earned += box.marks * (abs(float(answer) - box.part.value) <= box.part.within)
        else:
            earned += box.marks * (answer == box.part.answer)
    return earned / paper.exam.marks


def copying(papers: list[Paper]) -> list[float]:
    """Each student copies every answer from the next, who has them all right."""
    pairs = zip(papers, papers[1:] + papers[:1], strict=True)
    return [share(own, [box.part.answer for box in boxes(other)]) for own, other in pairs]


def guessing(papers: list[Paper], studied: list[Paper]) -> list[float]:
    """Each student knows the template, and gives its commonest answer on some other papers."""

    def places(paper: Paper) -> list[tuple[str, str]]:
        return [(q.item.template, box.letter) for q in paper.questions for box in q.boxes]

    seen: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for paper in studied:
        for place, box in zip(places(paper), boxes(paper), strict=True):
            seen[place][box.part.answer] += 1
    return [share(p, [seen[place].most_common(1)[0][0] for place in places(p)]) for p in papers]


def seconds_to_write(exam: Exam) -> float:
    with tempfile.TemporaryDirectory() as scratch:
        roster = Path(scratch, "class.csv")
        roster.write_text("id,name\n" + "".join(f"{k},Student {k:03}\n" for k in range(CLASS)))
        start = time.process_time()
        write_exam(exam, read_roster(roster), Path(scratch, "out"))
        return time.process_time() - start


if __name__ == "__main__":
    for kind in ("midterm", "final"):
        exam = Exam(kind, SECRET)
        papers = [exam.paper(str(number)) for number in range(2 * SAMPLE)]
        sat, studied = papers[:SAMPLE], papers[SAMPLE:]
        for way, shares in [("copying", copying(sat)), ("guessing", guessing(sat, studied))]:
            print(f"{kind}, {way}: mean {sum(shares) / SAMPLE:.1%}, most {max(shares):.1%}")
        print(f"{kind}, {CLASS} papers: {seconds_to_write(exam):.0f} CPU seconds")
