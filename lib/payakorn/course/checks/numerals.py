"""Numbers as people type them.

A comma may part two numbers, group the thousands of one, or mark its decimals. Each way that makes
sense of the whole text gives a reading, and the count that the question asks for usually leaves
only one. The book's pages use these patterns too, so they keep to what JavaScript can read.
"""

import math
import re
from collections.abc import Iterator

from payakorn.course.checks import words

NUMBER = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?"
PER_CENT = r"\s*(?:%|per ?cent\b)"
FILLER = rf"\b(?:{'|'.join(words.BEFORE)}) |[$£€฿]"
# A space that a phone puts after a sign, or that a hand puts around the stroke of a fraction.
LOOSE_SPACE = r"(?<=^-) |(?<=[,;] -) | (?=/)|(?<=/) "
# A dash that stands evenly between two numbers is that of a range, and not a minus sign.
BETWEEN = r"[,;&()\[\]]|\b(?:and|to)\b|^±|(?<=[\d%])(?:-| - )(?=\d)"
GROUPED_BY_COMMAS = r"(?<![\d.])[1-9]\d{0,2}(?:,\d{3})+(?!\d)"
GROUPED_BY_SPACES = r"(?<![\d.,])[1-9]\d{0,2}(?: \d{3})+(?!\d)"
DECIMAL_COMMA = r"(?<![\d.])(?<!\d,)(?:[1-9]\d{0,2}(?:\.\d{3})+|\d+),\d+(?![.,]?\d)"


def readings(text: str) -> Iterator[list[float]]:
    """Yield the numbers that a tidy text may stand for, the likeliest first."""
    text = re.sub(PER_CENT, "%", re.sub(LOOSE_SPACE, "", re.sub(FILLER, "", text)))
    for version in _versions(text):
        parts = re.sub(BETWEEN, " ", version).split()
        found = [_number(part.removesuffix("%")) for part in parts]
        numbers = [number for number in found if number is not None]
        if not parts or len(numbers) < len(parts):
            continue
        marked = [part.endswith("%") for part in parts]
        # "0.12%" must not pass for the fraction 0.12.
        if not any(marked) or any(abs(number) >= 1 for number in numbers):
            yield numbers
        if any(marked):
            yield [n / 100 if mark else n for n, mark in zip(numbers, marked, strict=True)]


def _versions(text: str) -> Iterator[str]:
    yield re.sub(GROUPED_BY_COMMAS, lambda found: found[0].replace(",", ""), text)
    yield text
    for each in (text, re.sub(GROUPED_BY_SPACES, lambda found: found[0].replace(" ", ""), text)):
        pointed = re.sub(DECIMAL_COMMA, lambda f: f[0].replace(".", "").replace(",", "."), each)
        # Nobody marks decimals with a comma, and parts numbers with a bare one too.
        if not re.search(r"\d,\d", pointed):
            yield pointed


def _number(text: str) -> float | None:
    if text in words.COUNTS:
        return words.COUNTS.index(text)
    if ratio := re.fullmatch(rf"({NUMBER})/({NUMBER})", text):
        return float(ratio[1]) / float(ratio[2]) if float(ratio[2]) else math.nan
    return float(text) if re.fullmatch(rf"{NUMBER}|nan", text) else None
