"""The plan that every paper of an exam follows: a slot for each question."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from payakorn.course.exams.drawing import Template
from payakorn.errors import DataError

HAND, READ, CODE, FLAW = "by hand", "plots and output", "short code", "find the flaw"


@dataclass(frozen=True)
class Slot:
    """A topic and a kind of question, the marks of its parts, and the templates that can fill it.

    The chapter and the kind are its name in the random stream.
    """

    chapter: int
    kind: str
    topic: str
    marks: tuple[int, ...]
    templates: tuple[Template, ...]


@dataclass(frozen=True)
class Plan:
    """An exam's usual chapters and length, and every slot of the bank, the most wanted first."""

    title: str
    chapters: range
    questions: int
    ranking: list[Slot]

    def slots(self, chapters: Collection[int]) -> list[Slot]:
        """Take each chapter's first slot, and then more while there is room, in chapter order."""
        known = {slot.chapter for slot in self.ranking}
        if unknown := set(chapters) - known:
            raise DataError(
                f"There are no questions on chapter {min(unknown)}. "
                f"Choose from {write_chapters(known)}."
            )
        ranked = [slot for slot in self.ranking if slot.chapter in chapters]
        firsts = list({slot.chapter: slot for slot in reversed(ranked)}.values())
        more = [slot for slot in ranked if slot not in firsts]
        chosen = firsts + more[: max(self.questions - len(firsts), 0)]
        return sorted(chosen, key=lambda slot: slot.chapter)


def read_chapters(text: str) -> tuple[int, ...]:
    """Read a list such as ``1-9,14,16``."""
    chapters: set[int] = set()
    for piece in text.split(","):
        run = re.fullmatch(r"\s*(\d{1,3})\s*(?:(?:-|–|to)\s*(\d{1,3})\s*)?", piece)
        if not run or int(run[1]) > int(run[2] or run[1]):
            raise DataError(f"--chapters must be a list like 1-9,14,16, but it is {text!r}.")
        chapters.update(range(int(run[1]), int(run[2] or run[1]) + 1))
    return tuple(sorted(chapters))


def write_chapters(chapters: Collection[int]) -> str:
    """Write chapters as a person would: ``1 to 9, 14, 16``."""
    starts = sorted(chapter for chapter in chapters if chapter - 1 not in chapters)
    ends = sorted(chapter for chapter in chapters if chapter + 1 not in chapters)
    runs = zip(starts, ends, strict=True)
    return ", ".join(f"{start} to {end}" if start < end else str(start) for start, end in runs)
