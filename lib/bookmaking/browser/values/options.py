"""Finding the options of a choice, in the question's own text or in a `# OPTIONS` comment."""

import itertools
import re
import string
from dataclasses import dataclass

from bookmaking.browser.values.steps import Answer
from payakorn.course.checks import forms, seals
from payakorn.course.sets.master import Question
from payakorn.errors import DataError

DECLARED = re.compile(r"^ *# OPTIONS (\w+):(.*)", re.MULTILINE)
# An item that begins **a.** or **a**: or (a) or `"a"`:, with any indented lines that follow it.
ITEM = r"""^- (?:\*\*|\(|`")([a-zA-Z])(?:[.:)]\*\*|\*\*[.:]?|\)|"`:) (.*(?:\n +\S.*)*)"""
LETTERED = re.compile(rf"(?:{ITEM}\n?){{2,}}", re.MULTILINE)
QUOTED = re.compile(r'`"([^"`]+)"`')
# Every subset of the tick boxes is tried, to see that one of them is right.
MOST_TICK_BOXES = 12


@dataclass(frozen=True)
class Options:
    """Each option's text by its value, and the Markdown list that gave them, if one did."""

    texts: dict[str, str]
    markdown: str = ""


def options_of(question: Question, answers: list[Answer]) -> dict[str, Options]:
    """Return the options of each answer that is a choice."""
    text = "\n\n".join(cell.source for cell in question.given if cell.cell_type == "markdown")
    found = _declared(question, answers)
    found |= _lettered(text, [answer for answer in answers if answer.name not in found])
    for answer in answers:
        offered = _bare(["True", "False"]) if answer.reads == seals.TRUTH else _quoted(text)
        if answer.name not in found and _can_be_right(answer, offered):
            found[answer.name] = offered
    return found


def _bare(values: list[str]) -> Options:
    return Options(dict.fromkeys(values, ""))


def _declared(question: Question, answers: list[Answer]) -> dict[str, Options]:
    found = {}
    for name, listed in DECLARED.findall(question.check):
        found[name] = _bare([value.strip() for value in listed.split(",") if value.strip()])
        if not any(each.name == name and _can_be_right(each, found[name]) for each in answers):
            raise DataError(
                f"{question.name} ({question.title}): `# OPTIONS {name}:` must name one of the "
                "question's blanks, and list the right answer among two or more options."
            )
    return found


def _lettered(text: str, answers: list[Answer]) -> dict[str, Options]:
    """Give one list to every answer made of letters, or else a list to each, in order."""
    lists = [
        Options(
            {key: " ".join(said.split()) for key, said in re.findall(ITEM, each[0], re.MULTILINE)},
            each[0].strip(),
        )
        for each in LETTERED.finditer(text)
    ]
    letters = _bare(list(string.ascii_lowercase[:MOST_TICK_BOXES]))
    wanting = [answer for answer in answers if lists and _can_be_right(answer, letters)]
    lists = lists * len(wanting) if len(lists) == 1 else lists
    if len(lists) != len(wanting):
        return {}
    pairs = zip(wanting, lists, strict=True)
    return {answer.name: offered for answer, offered in pairs if _can_be_right(answer, offered)}


def _quoted(text: str) -> Options:
    """Return the words in quotation marks, if just one paragraph offers several."""
    groups = [_bare(QUOTED.findall(paragraph)) for paragraph in text.split("\n\n")]
    several = [group for group in groups if len(group.texts) > 1]
    return several[0] if len(several) == 1 else _bare([])


def _can_be_right(answer: Answer, offered: Options) -> bool:
    values = list(offered.texts)
    if len(values) < 2:
        return False
    if answer.reads == seals.CHOICES:
        sizes = range(1, len(values) + 1) if len(values) <= MOST_TICK_BOXES else []
        return any(
            answer.is_(set(each)) for n in sizes for each in itertools.combinations(values, n)
        )
    if answer.reads == seals.NUMBERS:
        return any(answer.is_(each) for v in values for each in forms.readings(v, seals.NUMBERS))
    return any(map(answer.is_, values))
