"""What can truly be said of a wrong answer that is none of a question's listed mistakes.

The right answer is sealed, so each slip is found by undoing it and trying the seal again.
"""

import difflib
import itertools
import math
import re
import string
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from payakorn.course.checks import forms, numerals, seals, words

TOO_LARGE = "is 100 times too large. Have you given per cent, where a fraction is wanted?"
TOO_SMALL = "is 100 times too small. Have you given a fraction, where per cent is wanted?"
SIGN = "has the right size but the wrong sign."
ONE_SIGN = "has the right sizes, but one of its numbers has the wrong sign."
ORDER = "holds the right values in the wrong order. The question says which comes first."
INVERSE = "is one divided by the right answer. Is a ratio upside down?"
CLOSE = (
    "is close. If you rounded on the way, keep more decimals, and give as many as are asked for."
)
SPELLING = "is nearly a right answer. Check its spelling."
NOT_YET = "is not right yet. Open the hint if you are stuck."
PER_CENT_SIGN = "should be written without a % sign. Give the plain number, and check again."
COUNT = "should hold {wanted}, but it holds {held}."
COUNT_IN_DOUBT = (
    "should hold {wanted}, and its commas can be read in more than one way. Put a space between "
    "numbers, and no comma inside one."
)
COMMA_IN_DOUBT = (
    "is not right yet, whether a comma marks thousands or decimals. Write thousands with no "
    "comma, and decimals with a point."
)
MISPLACED_NAN = "does not have its missing values (NaN) in the right places."
NOT_FINITE = "holds NaN or infinity. Find the step where that first appears."
SHOULD_BE = {
    seals.NUMBERS: "should be a number, or a list of numbers, with no units.",
    seals.WORDS: "is not right yet. Use the question's words or letters, in quotation marks.",
    seals.TRUTH: "should be True or False.",
}
# Every order of up to this many values is tried.
MOST_SHUFFLED = 6


@dataclass(frozen=True)
class Target:
    """A sealed right answer."""

    sealed: str
    within: float
    expression: str

    def is_(self, reading: list[Any]) -> bool:
        """Say whether a reading is the right answer."""
        return seals.matches(reading, self.sealed, self.within, self.expression)

    def near(self, numbers: list[float], reaches: list[float]) -> list[float] | None:
        """Return the right answer, roughly, if each number is within its reach of it."""
        return seals.search(numbers, reaches, self.sealed, self.within, self.expression)


def explain(value: Any, readings: list[list[Any]], right: Target, synonyms: forms.Rows) -> str:
    """Return the rest of a sentence that begins with the answer's name."""
    kind = right.sealed.partition(":")[0]
    if kind != seals.CHOICES and forms.is_unordered(value):
        return "is a set, which has no order. Give one value, or a list in square brackets."
    if not readings:
        return SHOULD_BE[kind]
    if kind == seals.NUMBERS:
        typed = [forms.tidy(item) for item in forms.flatten(value) if isinstance(item, str)]
        return _of_readings(readings, right, "; ".join(typed))
    readings = [reading for reading in readings if len(reading) <= forms.MOST_WORDS]
    if kind != seals.CHOICES and _is_shuffled(readings, right):
        return ORDER
    if kind == seals.TRUTH:
        return NOT_YET
    if any(map(right.is_, _retyped(readings, synonyms))):
        return SPELLING
    has_text = any(isinstance(item, str) for item in forms.flatten(value))
    return NOT_YET if has_text or kind == seals.CHOICES else SHOULD_BE[kind]


def _of_readings(readings: list[list[float]], right: Target, typed: str) -> str:
    count = len(right.sealed.split(":")[1])
    fitting = [reading for reading in readings if len(reading) == count]
    in_doubt = re.search(numerals.GROUPED_BY_COMMAS, typed)
    if not fitting:
        wanted = "one number" if count == 1 else f"{count} numbers"
        return (COUNT_IN_DOUBT if in_doubt else COUNT).format(wanted=wanted, held=len(readings[0]))
    # Below 1%, only the fraction has been tried, and the question may want per cent.
    if re.search(numerals.PER_CENT, typed) and all(abs(n) < 0.01 for n in fitting[0]):
        return PER_CENT_SIGN
    first, *others = (_of_numbers(numbers, right) for numbers in fitting)
    # A less likely reading is on another scale by our doing, and not by the student's.
    said = [first, *(each for each in others if each not in (TOO_LARGE, TOO_SMALL))]
    otherwise = COMMA_IN_DOUBT if in_doubt and others else NOT_YET
    return next((each for each in said if each != NOT_YET), otherwise)


def _of_numbers(numbers: list[float], right: Target) -> str:
    shifts = right.sealed.split(":")[1]
    if [not math.isfinite(n) for n in numbers] != [shift == seals.MISSING for shift in shifts]:
        return MISPLACED_NAN if seals.MISSING in shifts else NOT_FINITE
    for message, undone in _slips(numbers, right.within):
        if right.is_(undone):
            return message
    if _is_shuffled([numbers], right):
        return ORDER
    if _is_close(numbers, right):
        return CLOSE
    # A fraction, once rounded, is too coarse for a hundred times it to match.
    reaches = [0 if n % 1 == 0 else 100 * _last_place(n) for n in numbers]
    return TOO_SMALL if right.near([100 * n for n in numbers], reaches) else NOT_YET


def _slips(numbers: list[float], within: float) -> Iterator[tuple[str, list[float]]]:
    yield SIGN, [-n for n in numbers]
    yield TOO_SMALL, [100 * n for n in numbers]
    shrunk = [(TOO_LARGE, [n / 100 for n in numbers])]
    shrunk += [(INVERSE, [1 / n for n in numbers])] if all(numbers) else []
    for message, undone in shrunk:
        # Anything small enough would match a right answer of about zero.
        if any(abs(n) > 2 * within for n in undone):
            yield message, undone
    for place in range(len(numbers) if len(numbers) <= 50 else 0):
        yield ONE_SIGN, [-n if i == place else n for i, n in enumerate(numbers)]


def _is_shuffled(readings: list[list[Any]], right: Target) -> bool:
    orders = (order for reading in readings for order in _orders(reading))
    return any(map(right.is_, itertools.islice(orders, 3 * forms.MOST_READINGS)))


def _orders(items: list[Any]) -> Iterator[list[Any]]:
    if len(items) <= MOST_SHUFFLED:
        yield from map(list, itertools.permutations(items))
    else:
        yield items[::-1]
        yield from (items[turn:] + items[:turn] for turn in range(1, min(len(items), 24)))


def _is_close(numbers: list[float], right: Target) -> bool:
    """Say whether rounding could explain the miss. It cannot, if the answer is a whole number."""
    within = right.within
    reaches = [max(2 * within, min(6 * within, abs(n) / 50), _last_place(n)) for n in numbers]
    found = right.near(numbers, reaches)
    return found is not None and not right.is_([round(n, 0) for n in found])


def _last_place(number: float) -> float:
    """Return the most that rounding can have moved a number, unless that is much of its size."""
    half = next((0.5 / 10**places for places in range(7) if round(number, places) == number), 0)
    return half if half <= abs(number) / 5 else 0


def _retyped(readings: list[list[str]], synonyms: forms.Rows) -> Iterator[list[str]]:
    """Change one word at a time, to a known word that is like it or by one slip of the hand."""
    known = [word for row in [*synonyms, *words.SYNONYMS] for word in row]
    for reading in readings[:8]:
        for word in {word for word in reading[:12] if 4 <= len(word) <= 30}:
            typed = forms.tidy(word)
            if typed in known:
                continue
            alike = difflib.get_close_matches(typed, known, 1, 0.85)
            meant = [each for like in alike for each in forms.spellings(like, synonyms)]
            for other in [*meant, *_edits(typed)]:
                yield [other if each == word else each for each in reading]


def _edits(word: str) -> Iterator[str]:
    """Spare the first letter and any digit: "sarima" and "ar2" are other answers, not slips."""
    for cut in range(1, len(word) + 1):
        head, tail = word[:cut], word[cut:]
        yield from (head + letter + tail for letter in string.ascii_lowercase)
        if tail[:1].isalpha():
            yield from (head + letter + tail[1:] for letter in ["", *string.ascii_lowercase])
            yield head + tail[1:2] + tail[0] + tail[2:]
