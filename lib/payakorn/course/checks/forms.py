"""The forms that an answer may take.

A seal recognises one spelling of an answer. So an answer is rewritten here in every way that
keeps its meaning, and each such *reading* is tried against the seal. No rule looks at the right
answer, which is why a public check, a hidden test and an old key all read alike.

`flatten` alone knows Python's types. The rest works on a flat list of plain values, by the
tables in words.py. The book's pages read text by a copy of these rules in JavaScript, and a test
keeps the two in step.
"""

import datetime
import itertools
import re
import unicodedata
from collections.abc import Iterator, KeysView, Mapping, Sequence, ValuesView
from typing import Any

import numpy as np
import pandas as pd

from payakorn.course.checks import numerals, seals, words

Rows = Sequence[Sequence[str]]

MOST_READINGS = 2000
# More words than this are a pasted paragraph, which would take long to try in every spelling.
MOST_WORDS = 50
SEPARATOR = r"[,;&+/\n]|\band\b|\bthen\b|\bwith\b|\bplus\b"
DASH = "[\u2010-\u2015\u2212]"
# Accents, quotation marks, and the invisible characters that come with pasted or Thai text.
IGNORED = "[\u0300-\u036f\"'`\u2018-\u201e\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufeff]"
AROUND = rf"^(?:{'|'.join(words.BEFORE)}):? \(?| (?:{'|'.join(words.AFTER)})$"
PHRASES = sorted({word for row in words.SYNONYMS for word in row if " " in word}, reverse=True)
WORD_OR_PHRASE = rf"(?:{'|'.join(PHRASES)})(?!\S)|\S+"
MONTH = "|".join(f"{name}|{name[:3]}" for name in words.MONTHS)
DATES = [
    r"(?P<year>\d{4})[-/ m](?P<month>\d\d?)(?:[-/ ](?P<day>\d\d?)(?:[ t]00:00(?::00)?)?)?",
    r"(?P<month>\d\d?)[-/](?P<year>\d{4})",
    rf"(?:(?P<day>\d\d?) )?(?P<month>{MONTH})[-,. ]+(?P<year>\d{{4}})",
    rf"(?P<month>{MONTH}) (?P<day>\d\d?),? (?P<year>\d{{4}})",
    rf"(?P<year>\d{{4}})[-, ]+(?P<month>{MONTH})",
    r"(?P<year>\d{4})[-: ]?q(?P<quarter>[1-4])",
    r"q(?P<quarter>[1-4])[-,/ ]+(?P<year>\d{4})",
]


def readings(
    value: Any, kind: str, labels: Sequence[str] = (), synonyms: Rows = ()
) -> list[list[Any]]:
    """List the ways to read an answer as that kind, the most literal first."""
    found: Iterator[list[Any]]
    if kind == seals.CHOICES:
        found = _as_choices(flatten(_ticked(value)), synonyms)
    elif is_unordered(value):
        found = _as_phrase([tidy(item) for item in flatten(value)], synonyms)
        found = found if kind == seals.WORDS else iter([])
    elif kind == seals.NUMBERS:
        found = _as_numbers(flatten(value, labels))
    elif kind == seals.TRUTH:
        found = _as_truths(flatten(value, labels))
    else:
        found = _as_words(flatten(value, labels), synonyms)
    return [
        list(each) for each in dict.fromkeys(map(tuple, itertools.islice(found, MOST_READINGS)))
    ]


def plain(right: Any) -> Any:
    """Return an author's value in a form that can be sealed: a dict's values are its answer."""
    return list(right.values()) if isinstance(right, Mapping) else right


def is_unordered(value: Any) -> bool:
    """Say whether an answer is a set, whose order is an accident of the run."""
    return isinstance(value, set | frozenset) and len(value) > 1


def flatten(value: Any, labels: Sequence[str] = ()) -> list[Any]:
    """Return the plain values in an answer. Where they have labels, those decide the order."""
    if isinstance(value, pd.DataFrame) and 1 in value.shape:
        value = value.iloc[:, 0] if value.shape[1] == 1 else value.iloc[0]
    if isinstance(value, Mapping):
        value = _by_label(value, labels)
    elif isinstance(value, pd.Series) and _is_labelled(value.index, labels):
        value = _by_label(dict(zip(value.index, value, strict=True)), labels)
    if isinstance(value, np.ndarray | pd.Series | pd.DataFrame | pd.Index):
        array = np.asarray(value)
        value = array.ravel().tolist() if array.dtype.kind in "fiub" else list(array.ravel())
    if isinstance(value, str | bytes):
        return [value]
    if isinstance(
        value, Sequence | set | frozenset | KeysView | ValuesView | pd.api.extensions.ExtensionArray
    ):
        return [item for part in value for item in flatten(part)]
    if isinstance(value, np.datetime64):
        return [str(value) if len(str(value)) <= 10 else str(pd.Timestamp(value))]
    if isinstance(value, pd.Period | datetime.date):
        return [str(value)]
    return [None if value is pd.NA else value.item() if isinstance(value, np.generic) else value]


def tidy(item: Any) -> str:
    """Write a plain value as text, with nothing left of its case, accents or surroundings."""
    if isinstance(item, float) and item.is_integer():
        item = int(item)
    text = unicodedata.normalize("NFKD", str(item).casefold())
    text = re.sub(DASH, "-", re.sub(IGNORED, "", text))
    text = re.sub(r"(?![0-9])\d", lambda digit: str(int(digit[0])), text)
    return " ".join(text.replace("\n", ", ").split()).lstrip("([{ ").rstrip(".,)]} ")


def spellings(word: str, synonyms: Rows = ()) -> list[str]:
    """List the ways in which a key might spell a tidy word."""
    if dates := _dates(word):
        return [word, *dates]
    bare = re.sub(AROUND, "", word)
    spaced = re.sub(r"(?<=[a-z])[-_ (]+(?=[a-z\d])", " ", bare)
    found = [word, bare, *(spaced.replace(" ", gap) for gap in (" ", "", "_", "-"))]
    found.append(re.sub(r"^([a-z]+) ?(?=\d)", r"\1(", spaced).replace(", ", ","))
    for row in [*synonyms, *words.SYNONYMS]:
        if {_squeezed(word), _squeezed(bare)} & set(map(_squeezed, row)):
            found += row[:2]
    return list(dict.fromkeys(found))


def _squeezed(word: str) -> str:
    return re.sub(r"(?<=\w)[-_ ()]+", "", word.casefold())


def _is_labelled(index: pd.Index, labels: Sequence[str]) -> bool:
    """Tell labels from the row numbers that a Series has whether or not they mean anything."""
    if isinstance(index, pd.RangeIndex) or not index.is_unique:
        return False
    return index.inferred_type == "string" or sorted(map(tidy, index)) == sorted(map(tidy, labels))


def _by_label(answer: Mapping[Any, Any], labels: Sequence[str]) -> list[Any]:
    """Put the values in the order of their labels, or leave them as written if that is unknown."""
    keys, values = list(answer), list(answer.values())
    names = [tidy(key) for key in keys]
    letters = [tidy(each) for each in values if isinstance(each, str) and each.isupper()]
    # As in {"lynx": "A", "noise": "B"}, where the values are the labels.
    inverted = len(letters) == len(values) > 1 and not any(map(_is_letter, names))
    if inverted and all(map(_is_letter, letters)) and (places := _usual_places(letters)):
        return [keys[places.index(place)] for place in sorted(places)]
    # Labels that all match come first, then a usual order, and only then a partial match.
    named = _places_among(names, labels)
    whole = sorted(map(_squeezed, names)) == sorted(_squeezed(tidy(label)) for label in labels)
    if places := named if whole else _usual_places(names) or named:
        return [values[places.index(place)] for place in sorted(places)]
    return values


def _is_letter(word: str) -> bool:
    return bool(re.fullmatch("(panel |row )?[a-z]", word))


def _places_among(names: list[str], labels: Sequence[str]) -> list[int]:
    """Give each known label its place, and share out the other places in the order written."""
    wanted = [_squeezed(tidy(label)) for label in labels]
    known = [
        next((wanted.index(s) for s in map(_squeezed, spellings(name)) if s in wanted), None)
        for name in names
    ]
    free = [place for place in range(len(wanted)) if place not in known]
    if len(names) != len(wanted) or len(free) != known.count(None) or len(free) == len(wanted):
        return []
    if free and any(name.isdigit() for name in names):
        return []  # Counting from 0 is not a disagreement with labels that count from 1.
    return [free.pop(0) if place is None else place for place in known]


def _usual_places(names: list[str]) -> list[int]:
    """Place labels such as A, B, C or Q1, Q2 or lower, upper."""
    if len(set(names)) < len(names):
        return []
    for order in words.ORDERS:
        if set(names) <= set(order):
            return [order.index(name) for name in names]
    ends = [re.fullmatch(r"(\D*)(\d+)|(|.*[ _])([a-z])", name) for name in names]
    parts = [(end[1], int(end[2])) if end[2] else (end[3], ord(end[4]) - 96) for end in ends if end]
    places = [place for _, place in parts]
    if len(parts) < len(names) or len({stem for stem, _ in parts}) != 1 or min(places) > 1:
        return []
    return places if sorted(places) == list(range(min(places), min(places) + len(places))) else []


def _ticked(value: Any) -> Any:
    """Read {"a": True, "b": False} as the choice of a."""
    if isinstance(value, Mapping | pd.Series):
        ticks = flatten([tick for _, tick in value.items()])
        if len(ticks) == len(value) and all(isinstance(tick, bool) for tick in ticks):
            return [key for key, tick in value.items() if tick]
    return value


def _as_numbers(items: list[Any]) -> Iterator[list[float]]:
    if not any(isinstance(item, str) for item in items):
        if (numbers := seals.read(items, seals.NUMBERS)) is not None:
            yield numbers
        return
    yield from numerals.readings("; ".join("nan" if item is None else tidy(item) for item in items))


def _as_truths(items: list[Any]) -> Iterator[list[bool]]:
    for parts in _splits(items):
        if parts and all(part in words.TRUTHS for part in parts):
            yield [words.TRUTHS[part] for part in parts]


def _as_words(items: list[Any], synonyms: Rows) -> Iterator[list[str]]:
    if all(isinstance(item, str) for item in items):
        yield items
    for parts in _splits(items):
        yield from _respelt(parts, synonyms)
    for parts in itertools.islice(_splits(items), 3):
        yield from _as_phrase(parts, synonyms)


def _as_phrase(parts: list[str], synonyms: Rows) -> Iterator[list[str]]:
    """Read several words as one answer, such as "trend and season", whose order means nothing."""
    if 2 <= len(parts) <= 3:
        for spelt in _respelt(parts, synonyms):
            yield from ([" and ".join(order)] for order in itertools.permutations(spelt))


def _as_choices(items: list[Any], synonyms: Rows) -> Iterator[list[str]]:
    yield seals.read(items[0] if len(items) == 1 else items, seals.CHOICES) or []
    for parts in _splits(items):
        yield from _respelt(parts, synonyms)
        if parts == ["none"]:
            yield []


def _splits(items: list[Any]) -> Iterator[list[str]]:
    """Take text whole, then cut at commas and the like, at spaces too, and into its letters."""
    whole = [tidy(item) for item in items]
    yield whole
    for cut in (SEPARATOR, rf"{SEPARATOR}|\s"):
        yield [tidy(part) for text in whole for part in re.split(cut, text) if tidy(part)]
    # As in "drift seasonal naive mean", where one of the spaces parts nothing.
    yield [part for text in whole for part in re.findall(WORD_OR_PHRASE, text)]
    # A word is not a run of letters: "add" is not the choice of a and d.
    is_word = any(text in row for text in whole for row in words.SYNONYMS)
    if len(whole) == 1 and re.fullmatch("[a-z]{2,8}", whole[0]) and not is_word:
        yield list(whole[0])


def _respelt(parts: list[str], synonyms: Rows) -> Iterator[list[str]]:
    distinct = list(dict.fromkeys(parts))
    ways = itertools.product(*(spellings(part, synonyms) for part in distinct))
    for way in itertools.islice(ways, MOST_READINGS // 4 if len(distinct) <= MOST_WORDS else 1):
        spelt = dict(zip(distinct, way, strict=True))
        yield [spelt[part] for part in parts]


def _dates(word: str) -> list[str]:
    """Write a date as pandas writes each period that it may stand for."""
    found = next(filter(None, (re.fullmatch(form, word) for form in DATES)), None)
    if not found:
        return []
    part = found.groupdict()
    year, name = part["year"], part.get("month")
    if not name:
        return [f"{year}q{part['quarter']}"]
    month = int(name) if name.isdigit() else [m[:3] for m in words.MONTHS].index(name[:3]) + 1
    if not part.get("day"):
        return [f"{year}-{month:02}"]
    day = int(part["day"])
    # A timestamp stands for the month, quarter or year that it opens.
    periods = {f"{year}-{month:02}": 1, f"{year}q{(month + 2) // 3}": 3, year: 12}
    opened = [
        period for period, months in periods.items() if day == 1 and (month - 1) % months == 0
    ]
    return [f"{year}-{month:02}-{day:02}", *opened]
