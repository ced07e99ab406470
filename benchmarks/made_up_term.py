"""A made-up class's work for one term, and the marks that each student is made to earn."""

import ast
import json
import random
import re
import sys
import zipfile
from dataclasses import dataclass, field
from pathlib import Path

from payakorn.course.sets.advice import BLANK_ANSWER
from payakorn.course.sets.master import Master, Question

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "tests"))

from made_up_class import Person  # noqa: E402
from own_answers import ADVICE, ANSWERS, SET  # noqa: E402

# What goes wrong, for whom. It repeats every 40 students, and moves on by one with each assignment.
MISHAPS = {0: "missing", 1: "late", 2: "two files", 3: "corrupt", 4: "crash", 8: "late", 9: "pdf"}
# One student, in each set.
ENDLESS = 12
STOPPERS = {"crash": "import os\nos.abort()", "loop": "while True:\n    pass"}


class Namesake(Person):
    """A student with the same name as the first."""

    name = Person(1).name


@dataclass
class Assignment:
    """One piece of work. ``earned`` is by student's number, and None if nothing is markable."""

    name: str
    autograder: Path
    possible: float
    people: list[Person] = field(default_factory=list)
    earned: dict[int, float | None] = field(default_factory=dict)
    advice: dict[int, int] = field(default_factory=dict)
    advice_possible: int = 0

    def percentage(self, number: int) -> float | None:
        """Return what a student should be given, with the advice."""
        if (score := self.earned[number]) is None:
            return None
        return 100 * (score + self.advice.get(number, 0)) / (self.possible + self.advice_possible)


def enrol(size: int) -> list[Person]:
    """Return a class that has handed nothing in yet."""
    return [(Namesake if number == 2 else Person)(number) for number in range(1, size + 1)]


def do_set(master: Master, pack: Path, size: int, week: int) -> Assignment:
    """Answer each question rightly, with one of its named mistakes, or not at all."""
    archive = pack / "autograders" / f"{master.name}.zip"
    work = Assignment(f"set{week}", archive, len(master.questions), enrol(size))
    work.advice_possible = len(master.questions[-1].advice.criteria)
    blank = (pack / "student" / f"{master.name}.ipynb").read_text(encoding="utf-8")
    for person in work.people:
        chance = random.Random(f"{week} {person.number}")
        answers = [_answer(master, q, _skill(person), chance) for q in master.questions]
        mishap = "loop" if person.number == ENDLESS else MISHAPS.get((person.number - week) % 40)
        if mishap in STOPPERS:
            answers[4] = (STOPPERS[mishap], 0)
        notebook = _filled(json.loads(blank), master, [code for code, _ in answers], chance)
        _hand_in(work, person, notebook, sum(mark for _, mark in answers), mishap)
        if mishap == "two files":
            person.files["blank.ipynb"] = json.loads(blank)
        work.advice[person.number] = chance.randint(0, work.advice_possible)
    return work


def _skill(person: Person) -> float:
    return random.Random(person.number).uniform(0.45, 1)


def _answer(
    master: Master, question: Question, skill: float, chance: random.Random
) -> tuple[str, int]:
    own = ANSWERS.get(question.name) if master.name == SET else None
    mistakes = [each.code for each in question.attempts if each.kind == "MISTAKE"]
    right = ast.unparse(ast.parse(question.worked))
    if chance.random() < skill:
        return chance.choice(own or [right]), 1
    if mistakes and chance.random() < 0.7:
        return f"{right}\n{chance.choice(mistakes[:3])}", 0
    return question.starter, 0


def _filled(notebook: dict, master: Master, answers: list[str], chance: random.Random) -> dict:
    written = {q.starter: code for q, code in zip(master.questions, answers, strict=True)}
    written[BLANK_ANSWER] = chance.choice(ADVICE)
    for cell in notebook["cells"]:
        cell["source"] = written.get("".join(cell["source"]), cell["source"])
    return notebook


def _hand_in(
    work: Assignment, who: Person, notebook: dict, score: float, mishap: str | None
) -> None:
    unmarkable = {
        "missing": {},
        "corrupt": {"work.ipynb": json.dumps(notebook).encode()[:500]},
        "pdf": {"work.pdf": b"%PDF-1.4"},
    }
    who.files, who.late = unmarkable.get(mishap, {"work.ipynb": notebook}), mishap == "late"
    work.earned[who.number] = None if mishap in unmarkable else score


def sit_exam(folder: Path, keys: dict[int, str]) -> Assignment:
    """Take each question from the student's own worked solution, or leave it blank."""
    with zipfile.ZipFile(folder / "autograder.zip") as archive:
        points = [each["points"] for each in json.loads(archive.read("payakorn.json"))["questions"]]
    work = Assignment("midterm", folder / "autograder.zip", sum(points), enrol(len(keys)))
    blanks, solutions = _papers(folder / "student"), _papers(folder / "solutions")
    for person in work.people:
        chance, key = random.Random(f"exam {person.number}"), keys[person.number]
        right = [chance.random() < _skill(person) for _ in points]
        blank, solved = _by_question(blanks[key]), _by_question(solutions[key])
        chosen = [(solved if ok else blank)[n] for n, ok in enumerate([False, *right])]
        notebook = blanks[key] | {"cells": [cell for cells in chosen for cell in cells]}
        score = sum(marks for marks, ok in zip(points, right, strict=True) if ok)
        _hand_in(work, person, notebook, score, "missing" if person.number % 40 == 6 else None)
    return work


def _papers(folder: Path) -> dict[str, dict]:
    notebooks = [json.loads(path.read_bytes()) for path in folder.glob("*.ipynb")]
    return {notebook["metadata"]["payakorn"]["paper"]: notebook for notebook in notebooks}


def _by_question(notebook: dict) -> list[list[dict]]:
    """Cut a notebook at each question's heading. The first piece is what comes before them."""
    pieces: list[list[dict]] = [[]]
    for cell in notebook["cells"]:
        if re.match(r"## Question \d", "".join(cell["source"])):
            pieces.append([])
        pieces[-1].append(cell)
    return pieces
