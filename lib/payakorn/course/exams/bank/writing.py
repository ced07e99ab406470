"""What the templates share: settings for a question, tables, made-up series and flawed reports."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from payakorn.course.exams.drawing import Draw
from payakorn.course.exams.items import LETTERS, Choice
from payakorn.course.exams.numerals import fixed, n, p, rounded, signed

QUARTERS = ["Q1", "Q2", "Q3", "Q4"]
ORDINALS = ["first", "second", "third", "fourth"]
MONTHS = ["January", "February", "March", "April", "May", "June", "July", "August", "September"]
MONTHS += ["October", "November", "December"]


@dataclass(frozen=True)
class Subject:
    """Something to forecast. ``what`` is a plural, such as "sales of a bakery"."""

    what: str
    unit: str

    def __str__(self) -> str:
        return f"{self.what} (in {self.unit})"


SUBJECTS = [
    Subject("sales of a bakery in Chiang Mai", "thousands of baht"),
    Subject("exports of a rice mill", "tonnes"),
    Subject("deliveries of a dairy", "thousands of litres"),
    Subject("takings of a ferry company", "thousands of baht"),
    Subject("shipments of a rubber cooperative", "tonnes"),
    Subject("sales of a fuel depot", "thousands of litres"),
    Subject("landings of fish at a small port", "tonnes"),
    Subject("orders of a tile factory", "thousands of tiles"),
]


def table(*rows: Sequence[object], places: int | None = None) -> str:
    """Write a Markdown table whose first row and first column are labels."""

    def cell(value: object) -> str:
        if isinstance(value, int | float):
            text = n(value) if places is None or isinstance(value, int) else fixed(value, places)
            return text.replace("-", "\N{MINUS SIGN}")
        return str(value)

    lines = ["| " + " | ".join(map(cell, row)) + " |" for row in rows]
    return "\n".join([lines[0], "|:--|" + "--:|" * (len(rows[0]) - 1), *lines[1:]])


def timed(
    unit: str, rows: Mapping[str, Sequence[object]], start: int = 1, places: int | None = None
) -> str:
    """Write some series across a table, under the numbers of their periods."""
    length = len(next(iter(rows.values())))
    heading = [unit, *range(start, start + length)]
    return table(heading, *([label, *values] for label, values in rows.items()), places=places)


def output(*lines: str) -> str:
    """Show what a program printed."""
    return "\n".join(["```text", *lines, "```"])


def added(values: Iterable[float]) -> str:
    """Write a sum, as in ``4 - 1 + 6``."""
    first, *rest = values
    return " ".join([n(first), *map(signed, rest)])


def squared(values: Iterable[float]) -> str:
    """Write a sum of squares."""
    return " + ".join(f"{p(value)}^2" for value in values)


def listed(values: Iterable[float]) -> str:
    """Write numbers in a sentence."""
    *most, last = (f"${n(value)}$" for value in values)
    return f"{', '.join(most)} and {last}"


# Python's own `sum` rounds floats differently before and after version 3.12.
def mean(values: Sequence[float]) -> float:
    return math.fsum(values) / len(values)


def sum_of_squares(values: Iterable[float]) -> float:
    return math.fsum(value * value for value in values)


def minus(first: Sequence[float], second: Sequence[float]) -> list[float]:
    """Subtract one list from another, as far as both go."""
    return [a - b for a, b in zip(first, second, strict=False)]


def series(
    draw: Draw, length: int, slope: float = 0, noise: float = 15, season: Sequence[float] = (1,)
) -> list[int]:
    """Make whole numbers of two or three digits about a line, with a season that multiplies."""
    start = draw.whole(150, 480)
    return [
        int(rounded((start + slope * t) * season[t % len(season)] + draw.noise(noise)))
        for t in range(length)
    ]


def indices(draw: Draw) -> list[float]:
    """Make four seasonal indices that average 1, none of them near it."""
    large, small = draw.decimal(0.18, 0.34), draw.decimal(0.06, 0.13)
    tilt = draw.decimal(0.01, 0.02) * draw.sign()
    swings = [large, -large + tilt, small, -small - tilt]
    return draw.shuffled(rounded(1 + swing, 2) for swing in swings)


def weight(draw: Draw, low: float = 0.1, high: float = 0.8) -> float:
    """Draw a weight. It is never a half, at which a weight and its complement look alike."""
    return draw.pick([k / 20 for k in range(round(20 * low), round(20 * high) + 1) if k != 10])


@dataclass(frozen=True)
class Step:
    """A step of an analysis, told soundly and with a flaw, and the rule that tells them apart."""

    sound: str
    flawed: str
    rule: str


def report(draw: Draw, steps: list[Step]) -> tuple[str, Choice]:
    """Tell an analysis with one flawed step, and ask which it is."""
    lettered = dict(zip(LETTERS.upper(), steps, strict=False))
    wrong = draw.pick(list(lettered))
    lines = [
        f"- **{letter}.** {step.flawed if letter == wrong else step.sound}"
        for letter, step in lettered.items()
    ]
    choice = Choice(
        "Exactly one of the analyst's steps is unsound. Give its letter.",
        wrong,
        {letter: step.rule for letter, step in lettered.items()},
        f'A sound step would read: "{lettered[wrong].sound}"',
        in_text=True,
    )
    return "\n".join(lines), choice
