"""A paper's words in Markdown, which the notebook, the printed page and the book all share."""

import base64
import re
from collections.abc import Callable

from payakorn.course.exams.blueprint import write_chapters
from payakorn.course.exams.figures import Figure
from payakorn.course.exams.items import Choice, Function, Number, Part
from payakorn.course.exams.papers import Box, Exam, Question

PLACES = ["the nearest whole number", "one decimal place"]
PLACES += [f"{count} decimal places" for count in ("two", "three", "four")]
LONGEST_INLINE = 36
RULES = (
    "Answer every question. In your working, keep at least four decimal places and at least four "
    "significant figures. Round each answer as it asks. You may use your rounded answer to one "
    "part in a later part. The notation is the book's: an error is the actual value minus the "
    "forecast, and a logarithm is natural."
)


def summary(exam: Exam) -> str:
    """Say what an exam covers and how long it is."""
    return (
        f"{'Chapters' if len(exam.chapters) > 1 else 'Chapter'} {write_chapters(exam.chapters)}. "
        f"{len(exam.slots)} questions, {exam.marks} marks, {exam.minutes} minutes."
    )


def embedded(figure: Figure) -> str:
    """Give a figure as an image that needs no other file."""
    return f"![{figure.alt}](data:image/png;base64,{base64.b64encode(figure.png).decode()})"


def given(question: Question, image: Callable[[Figure], str] = embedded) -> str:
    """Return what comes before a question's parts."""
    blocks = question.item.text
    return "\n\n".join(image(each) if isinstance(each, Figure) else tidy(each) for each in blocks)


def prompt(box: Box) -> str:
    """Return what a part asks, with its form, its marks and any options."""
    part = box.part
    marks = f"*[{box.marks}\N{NO-BREAK SPACE}mark{'s' * (box.marks > 1)}]*"
    text = tidy(f"**({box.letter})** {part.ask} {_form(part)}") + f" {marks}"
    if isinstance(part, Choice) and not part.in_text:
        options = [f"- **{key.upper()}.** {tidy(each)}" for key, each in part.lettered.items()]
        return "\n".join([text, "", *options])
    return text


def _form(part: Part) -> str:
    if isinstance(part, Function):
        return "Use plain Python or NumPy, but no forecasting library, and do not round."
    if isinstance(part, Choice):
        return ""
    precision = "exactly" if part.places is None else f"to {PLACES[part.places]}"
    return f"Answer {precision}{f', in {part.unit}' * bool(part.unit)}."


def solution(question: Question) -> str:
    """Return the worked solution, with the paper's own numbers."""
    return "\n\n".join(f"**({box.letter})** {_worked(box.part)}" for box in question.boxes)


def _worked(part: Part) -> str:
    if isinstance(part, Function):
        return f"One way to write it:\n\n```python\n{part.answer}\n```"
    if isinstance(part, Choice):
        return tidy(f"**{part.answer.upper()}.** {part.options[part.right]} {part.working}")
    mistakes = [f"- If you got ${value}$: {message}" for value, message in slips(part).items()]
    return "\n".join([_calculation(part), "", *mistakes])


def _calculation(part: Number) -> str:
    """Give a long calculation a line of its own, where a narrow page can scroll or shrink it."""
    maths = " = ".join(filter(None, [tidy(part.working), part.answer]))
    unit = part.unit.replace("thousands of", "thousand")
    if len(maths) <= LONGEST_INLINE:
        return tidy(f"{part.first} ${maths}$ {unit}") + "."
    unit = unit and rf"\text{{ {unit}}}"
    return f"{tidy(part.first) or 'The working is'}\n\n$$\n{maths}{unit} .\n$$"


def slips(part: Number) -> dict[str, str]:
    """Map each named mistake's answer, as it would be written, to its message."""
    return {part.written(value): tidy(message) for message, value in part.slips.items()}


def tidy(block: str) -> str:
    """Join the lines of a paragraph. Tables, lists and code keep theirs."""
    return block if block.startswith(("|", "```", "- ")) else " ".join(block.split())


def literal(text: str) -> str:
    """Escape someone's name, so that Markdown leaves it as text."""
    safe = r"[^\w\s\u0300-\U0010ffff]|_"
    return re.sub(safe, lambda mark: f"&#{ord(mark[0])};", " ".join(text.split()))
