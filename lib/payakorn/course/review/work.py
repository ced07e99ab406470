"""A notebook sorted by question, without what the handout already held.

A submission is any JSON at all, so nothing about its shape is taken on trust.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from payakorn.course.marking.autograder import Autograder
from payakorn.course.sets.advice import BLANK_ANSWER, MODEL

HEADING = re.compile(r"^## Question (\d+)\.", re.MULTILINE)
CHECK_ONLY = re.compile(r"\s*grader\.check\w*\([^()]*\)\s*")
EXPLANATION = "**Solution.**"
LONGEST = 20_000


@dataclass
class Answer:
    """A student's own cells under one question, and what they stored. Pictures are in base 64."""

    code: list[str] = field(default_factory=list)
    words: str = ""
    printed: str = ""
    pictures: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Handout:
    """The code cells, and the lines of text, that every student was given."""

    cells: frozenset[str]
    lines: frozenset[str]


def read_handout(notebook: Any) -> Handout | None:
    """Note what the student's copy holds. An old autograder does not include it."""
    if notebook is None:
        return None
    cells = [(cell.get("cell_type"), _text(cell.get("source"))) for cell in _cells(notebook)]
    words = "\n".join(source for kind, source in cells if kind != "code")
    code = frozenset(source.strip() for kind, source in cells if kind == "code")
    return Handout(code, frozenset(filter(None, map(str.strip, words.splitlines()))))


def read_work(notebook: Any, autograder: Autograder, handout: Handout | None) -> dict[str, Answer]:
    """Return the answer to each question. Without a handout, only answer cells are taken."""
    answers = {test.name: Answer() for test in autograder.tests}
    for question, cell, sets_answer in _placed(_cells(notebook), autograder):
        answer, source = answers[question], _text(cell.get("source"))
        is_own = source.strip() not in handout.cells if handout else sets_answer
        if cell.get("cell_type") != "code":
            _add_words(answer, cell, handout)
        elif is_own and source.strip() and not CHECK_ONLY.fullmatch(source):
            _add_code(answer, source, cell.get("outputs"))
    return answers


def _placed(cells: list[dict], autograder: Autograder) -> Iterator[tuple[str, dict, bool]]:
    """Give each cell to the heading above it, unless it answers a question that has no heading."""
    headings = [
        HEADING.findall(_text(cell.get("source"))) if cell.get("cell_type") != "code" else []
        for cell in cells
    ]
    headed = {f"q{number}" for found in headings for number in found}
    names, above = [test.name for test in autograder.tests], ""
    for cell, found in zip(cells, headings, strict=True):
        above = f"q{found[-1]}" if found else above
        answered = _answered(_text(cell.get("source")), autograder)
        above = next((name for name in answered if name not in headed), above)
        if above in names:
            yield above, cell, above in answered


def _answered(source: str, autograder: Autograder) -> list[str]:
    targets = re.findall(r"^(?:def +(\w+)|([\w, ]{1,200})=(?!=))", source, re.MULTILINE)
    names = set(re.findall(r"\w+", " ".join(map("".join, targets))))
    return [test.name for test in autograder.tests if names.intersection(test.variables)]


def _add_words(answer: Answer, cell: dict, handout: Handout | None) -> None:
    source, for_answer = _text(cell.get("source")), "otter_answer_cell" in str(cell.get("metadata"))
    if source.startswith(EXPLANATION) or not (handout or for_answer):
        return
    given = handout.lines if handout else frozenset()
    own = "\n".join(line for line in source.splitlines() if line.strip() not in given)
    own = own.replace(BLANK_ANSWER, "").replace(MODEL, "").strip()
    answer.words = f"{answer.words}\n\n{own}".strip()[:LONGEST]
    attached = cell.get("attachments")
    for bundle in attached.values() if isinstance(attached, dict) else ():
        answer.pictures += _pictures(bundle)


def _add_code(answer: Answer, source: str, outputs: Any) -> None:
    if sum(map(len, answer.code)) < LONGEST:
        answer.code.append(source.strip())
    for output in _dicts(outputs):
        bundle = output.get("data")
        pictures = _pictures(bundle)
        answer.pictures += pictures
        plain = bundle.get("text/plain") if isinstance(bundle, dict) and not pictures else ""
        if printed := _text(output.get("text") or plain).rstrip():
            answer.printed = f"{answer.printed}{printed}\n"[:LONGEST]


def _pictures(bundle: Any) -> list[str]:
    if not isinstance(bundle, dict):
        return []
    return [_text(bundle[kind], None) for kind in ("image/png", "image/jpeg") if kind in bundle][:1]


def _cells(notebook: Any) -> list[dict]:
    return _dicts(notebook.get("cells")) if isinstance(notebook, dict) else []


def _dicts(items: Any) -> list[dict]:
    return [item for item in items if isinstance(item, dict)] if isinstance(items, list) else []


def _text(source: Any, longest: int | None = LONGEST) -> str:
    lines = source if isinstance(source, list) else [source]
    return "".join(line for line in lines if isinstance(line, str))[:longest]
