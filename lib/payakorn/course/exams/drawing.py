"""Drawing a template until its numbers make a fair question."""

import itertools
import math
from collections.abc import Callable, Container

from payakorn.course.exams.items import Choice, Item, Number
from payakorn.course.exams.numerals import WORKING_PLACES, rounded, steady
from payakorn.course.exams.stream import Stream

MOST_ATTEMPTS = 1000
# In units of the last place asked for. Cutting a number short passes, and missing by one does not.
LEAST_ROOM, MOST_ROOM = 0.95, 6


class Unsuitable(Exception):
    """These numbers would make a poor question, so others are drawn."""


class Draw(Stream):
    """What a template is given: a stream, and a way to follow a student's rounding."""

    def __init__(self, key: bytes, *labels: str | int, rounds: Container[int] = ()) -> None:
        super().__init__(key, *labels)
        self._rounds = rounds
        self.carried = 0

    def carry(self, value: float, places: int = WORKING_PLACES) -> float:
        """Mark a result that a student may round to ``places`` before going on with it."""
        self.carried += 1
        return rounded(value, places) if self.carried - 1 in self._rounds else value


Template = Callable[[Draw], Item]


def need(*conditions: bool) -> None:
    """Have the numbers drawn again unless all of these hold."""
    if not all(conditions):
        raise Unsuitable


def draw_item(template: Template, key: bytes, *labels: str | int) -> Item:
    """Return the first fair question that a template gives for this key and these labels."""
    for attempt in range(MOST_ATTEMPTS):
        try:
            return _attempt(template, key, (*labels, template.__name__, attempt))
        except Unsuitable:
            continue
    raise RuntimeError(f"The template {template.__name__} gave no fair question.")


def _attempt(template: Template, key: bytes, labels: tuple[str | int, ...]) -> Item:
    draw = Draw(key, *labels)
    item = template(draw)
    item.template = template.__name__
    # The same numbers again, with one result rounded each time, show how far rounding can reach.
    by_hand = [template(Draw(key, *labels, rounds=[step])) for step in range(draw.carried)]
    for part, *others in zip(item.parts, *(each.parts for each in by_hand), strict=True):
        if isinstance(part, Number):
            _set_tolerance(part, [other.value for other in others])
            _keep_distinct_slips(part)
        elif isinstance(part, Choice):
            need(all(other.right == part.right for other in others))
            if not part.in_text:
                part.options = dict(draw.shuffled(part.options.items()))
    return item


def _set_tolerance(part: Number, by_hand: list[float]) -> None:
    if part.places is None:
        need(all(value == part.value for value in by_hand))
        part.within = 0.01
        return
    scale = 10**part.places
    drift = scale * math.fsum(abs(value - part.value) for value in by_hand)
    room = LEAST_ROOM + math.ceil(round(10 * drift, 4)) / 10
    # An answer near zero, or a wide tolerance, could be met by luck.
    need(room <= MOST_ROOM, steady(scale * abs(part.value) - 15 * room) > 0)
    part.value, part.within = steady(part.value), steady(room / scale)


def _keep_distinct_slips(part: Number) -> None:
    """Have every mistake fail. One that looks like an earlier mistake cannot be named."""
    need(all(part.is_far_from(slip, part.value) for slip in part.slips.values()))
    for (_, first), (message, second) in itertools.combinations(list(part.slips.items()), 2):
        if not part.is_far_from(first, second):
            part.slips.pop(message, None)
