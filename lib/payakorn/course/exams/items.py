"""What a template returns: a question's text, and the parts that earn its marks."""

import math
import textwrap
from dataclasses import dataclass, field
from typing import Any

from payakorn.course.exams.figures import Figure
from payakorn.course.exams.numerals import fixed, steady

LETTERS = "abcdefgh"


@dataclass
class Number:
    """A part whose answer is a number, to be given to so many decimal ``places``.

    ``working`` is the right-hand side of a calculation in LaTeX, after any words in ``first``.
    ``slips`` maps the message that names a mistake to the value that the mistake gives.
    A count has ``places=None``, and must be exact.
    """

    ask: str
    value: float
    places: int | None
    unit: str
    working: str
    slips: dict[str, float]
    first: str = ""
    within: float = 0.0

    @property
    def answer(self) -> str:
        return self.written(self.value)

    def written(self, value: float) -> str:
        return fixed(value, self.places or 0)

    @property
    def accepted(self) -> tuple[float, float]:
        """The least and the greatest answer that pass, among those with the decimals asked for."""
        scale = 10 ** (self.places or 0)
        low, high = (steady(scale * (self.value + side * self.within)) for side in (-1, 1))
        return math.ceil(low) / scale, math.floor(high) / scale

    def is_far_from(self, value: float, other: float) -> bool:
        """Say whether no answer could pass for both of two values."""
        return steady(abs(value - other) - 2.5 * self.within) > 0


@dataclass
class Choice:
    """A part with one right option. ``options`` maps each to the sign by which it is known.

    That sign is the message for a student who chose it wrongly, so it must hold on any paper.
    Options that stand ``in_text`` have their letters already, and keep their order.
    """

    ask: str
    right: str
    options: dict[str, str]
    working: str = ""
    in_text: bool = False

    @property
    def lettered(self) -> dict[str, str]:
        return dict(zip(LETTERS, self.options, strict=False))

    @property
    def answer(self) -> str:
        return LETTERS[list(self.options).index(self.right)]


@dataclass
class Function:
    """A part that asks for a short function, which is tried on each of the ``cases``.

    The first case is the question's own example. ``slips`` maps a message to a piece of the
    body and its mistaken form. ``rubric`` has a line for each mark, for marking on paper.
    """

    ask: str
    name: str
    body: str
    cases: list[dict[str, Any]]
    slips: dict[str, tuple[str, str]]
    rubric: list[str]

    @property
    def call(self) -> str:
        return f"{self.name}({', '.join(self.cases[0])})"

    @property
    def example(self) -> str:
        return f"{self.name}({', '.join(map(repr, self.cases[0].values()))})"

    @property
    def answer(self) -> str:
        return f"def {self.call}:\n{textwrap.indent(self.body, '    ')}"

    def results(self, slip: tuple[str, str] = ("", "")) -> list[float]:
        """Run the model answer on each case, perhaps with one slip in it."""
        names: dict[str, Any] = {}
        exec(self.answer.replace(*slip), names)
        return [steady(names[self.name](**case)) for case in self.cases]


Part = Number | Choice | Function


@dataclass
class Item:
    """One question with its numbers drawn. ``text`` is blocks of Markdown, and perhaps a figure."""

    text: list[str | Figure]
    parts: list[Part]
    template: str = field(default="", init=False)
