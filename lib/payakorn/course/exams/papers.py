"""An exam, and the paper that it draws for a student."""

import math
from dataclasses import dataclass
from functools import cached_property

from payakorn.course.exams.bank import BANKS
from payakorn.course.exams.blueprint import Slot
from payakorn.course.exams.drawing import draw_item
from payakorn.course.exams.items import LETTERS, Function, Item, Part
from payakorn.course.exams.secret import key_of
from payakorn.course.exams.stream import Stream
from payakorn.errors import DataError

MINUTES_PER_MARK = 1.5


@dataclass(frozen=True)
class Box:
    """A part as it stands on a paper, with its letter, its marks and its variable or function."""

    part: Part
    letter: str
    marks: int
    variable: str


@dataclass(frozen=True)
class Question:
    """A slot, filled for one student."""

    number: int
    slot: Slot
    item: Item

    @property
    def name(self) -> str:
        return f"q{self.number}"

    @property
    def heading(self) -> str:
        return f"Question {self.number}. {self.slot.topic}"

    @property
    def boxes(self) -> list[Box]:
        parts = zip(self.item.parts, self.slot.marks, strict=True)
        return [
            Box(
                part, letter, marks, part.name if isinstance(part, Function) else self.name + letter
            )
            for letter, (part, marks) in zip(LETTERS, parts, strict=False)
        ]


class Exam:
    """One sitting: a ``"midterm"`` or a ``"final"``, from one secret and one bank."""

    def __init__(
        self, kind: str, secret: str, chapters: tuple[int, ...] = (), bank: int = 1
    ) -> None:
        if bank not in BANKS:
            raise DataError(
                f"There is no bank {bank}. The latest in this payakorn is {max(BANKS)}."
            )
        plan = BANKS[bank][kind]
        self.kind, self.bank, self.title = kind, bank, plan.title
        self.chapters = chapters or tuple(plan.chapters)
        self.slots = plan.slots(self.chapters)
        self.marks = sum(sum(slot.marks) for slot in self.slots)
        self.minutes = 5 * math.ceil(MINUTES_PER_MARK * self.marks / 5)
        self._key = key_of(secret)

    @cached_property
    def name(self) -> str:
        """The kind and a tag, so that one sitting's autograder refuses another's papers."""
        tag = Stream(self._key, self.bank, self.kind, *self.chapters).word() % 16**6
        return f"{self.kind}-{tag:06x}"

    def paper(self, identifier: str, name: str = "") -> "Paper":
        """Draw a student's paper. It depends on nobody else, and not on the student's name."""
        questions = []
        for number, slot in enumerate(self.slots, start=1):
            labels = (self.bank, self.kind, identifier, slot.chapter, slot.kind)
            template = Stream(self._key, *labels).pick(slot.templates)
            questions.append(Question(number, slot, draw_item(template, self._key, *labels)))
        return Paper(self, identifier, name, questions)


@dataclass(frozen=True)
class Paper:
    """One student's questions."""

    exam: Exam
    identifier: str
    name: str
    questions: list[Question]

    @property
    def owner(self) -> str:
        named = self.name and self.name.casefold() != self.identifier
        return f"{self.name} ({self.identifier})" if named else self.identifier
