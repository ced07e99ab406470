"""The part of the class page in which the open tasks are read and marked. See reader.js."""

import base64
import hashlib
import json
from dataclasses import dataclass

from payakorn.course.marking.autograder import Manual
from payakorn.course.review.advice import Advice, Entered
from payakorn.course.review.entries import Entry
from payakorn.course.review.pictures import small_picture
from payakorn.course.review.work import Answer
from payakorn.report.markup import Html, paragraph, tag

MOST_PICTURES, MOST_PRINTED = 4, 3000
KEYS = {
    "1 2 3": "tick a line",
    "A": "all lines",
    "0": "no marks",
    "→ ←": "next, back",
    "N": "next unread",
    "Del": "unmark",
    "C": "comment",
    "S": "save",
}


@dataclass(frozen=True)
class Reading:
    """One student's open task, and the mark that a saved file already gives it."""

    entry: Entry
    manual: Manual
    answer: Answer
    entered: Entered | None


def reader(
    readings: list[Reading], advice: Advice, models: dict[str, str], name: str, file: str
) -> list[Html]:
    """Write the work, a student at a time, beside the rubric. ``models`` are the model answers."""
    manuals = {reading.manual.name: reading.manual for reading in readings}
    # Those who wrote no advice come last, where they can be dealt with together.
    ordered = sorted(readings, key=lambda each: (each.manual.name, not each.answer.words))
    side = tag(
        "aside",
        *(_rubric(manual, models.get(manual.question, "")) for manual in manuals.values()),
        tag("p", id="mark", role="status"),
        tag("label", "Comment for the student", tag("textarea", id="comment", rows="2")),
        tag(
            "p",
            *(tag("span", tag("kbd", key), f" {does}") for key, does in KEYS.items()),
            id="keys",
        ),
    )
    desk = tag("div", tag("div", *map(_work, ordered), id="works"), side, class_="desk")
    how = (
        f"What you enter is kept in this browser. Save writes it to {file}: put that file beside "
        "this page and run the same payakorn grade command again, to bring the marks into the "
        "upload and the feedback."
    )
    strays = _strays(readings, advice)
    kept = (
        f"Saved marks under an id that this run does not have: {len(strays)}. Each is offered to "
        "the student with the same work, if there is one, and otherwise stays in the file."
    )
    settings = {"data-set": name, "data-file": file, "data-strays": json.dumps(strays)}
    return [
        paragraph(how, kept * bool(strays), kind="note"),
        tag("noscript", "Entering marks needs JavaScript."),
        tag("div", _toolbar(), desk, id="reader", tabindex="-1", **settings),
    ]


def _toolbar() -> Html:
    return tag(
        "div",
        _button("back", "Back"),
        tag("select", id="who", **{"aria-label": "Student"}),
        _button("next", "Next"),
        tag("span", id="progress", role="status"),
        _button("zeros", ""),
        _button("save", "Save the marks"),
        class_="toolbar",
    )


def _button(name: str, label: str) -> Html:
    return tag("button", label, id=name, type="button")


def _rubric(manual: Manual, model: str) -> Html:
    lines = [
        tag("label", tag("input", type="checkbox"), tag("kbd", str(number)), tag("span", line))
        for number, line in enumerate(manual.rubric, 1)
    ]
    example = tag("details", tag("summary", "Model answer"), tag("p", model)) if model else ""
    legend = tag("legend", f"Rubric for {manual.question}")
    return tag("fieldset", legend, *lines, example, name_=manual.name)


def _work(reading: Reading) -> Html:
    entry, answer = reading.entry, reading.answer
    mark = entry.marks.get(reading.manual.question)
    passed = bool(mark and mark.score)
    verdict = "Forecast passed" if passed else "Forecast failed"
    printed = tag("pre", answer.printed[:MOST_PRINTED])
    return tag(
        "article",
        tag("span", verdict, class_=f"result {'pass' if passed else 'fail'}"),
        tag("h3", tag("bdi", entry.name)),
        tag("p", tag("bdi", entry.file), class_="note"),
        tag("blockquote", answer.words) if answer.words else paragraph("No advice was written."),
        *(_pictures(reading) or [paragraph("No plot.", kind="note")]),
        *(tag("pre", cell) for cell in answer.code),
        tag("details", tag("summary", "What it printed"), printed) if answer.printed else "",
        paragraph(f"The check said: {mark.message}" if mark and not passed else "", kind="note"),
        **{"data-task": json.dumps(_task(reading))},
    )


def _pictures(reading: Reading) -> list[Html]:
    """Show the plots that the student saved, or else those that the code drew when marked."""
    drawn = [base64.b64encode(figure).decode() for figure in reading.entry.figures]
    chosen = (reading.answer.pictures or drawn)[:MOST_PICTURES]
    addresses = filter(None, map(small_picture, chosen))
    return [tag("img", src=address, alt="A plot by the student") for address in addresses]


def _task(reading: Reading) -> dict[str, object]:
    answer, entered = reading.answer, reading.entered
    digest = hashlib.sha256(json.dumps([answer.code, answer.words]).encode()).hexdigest()
    return {
        "student": reading.entry.key,
        "name": reading.entry.name,
        "question": reading.manual.name,
        "possible": reading.manual.points,
        # The letter stops a spreadsheet from taking the digest for a number.
        "work": f"w{digest[:10]}",
        "blank": not answer.words,
        "saved": entered and _saved(entered),
    }


def _saved(entered: Entered) -> dict[str, object]:
    return {
        name: getattr(entered, name) for name in ("mark", "ticks", "comment", "entered", "work")
    }


def _strays(readings: list[Reading], advice: Advice) -> list[dict[str, object]]:
    """Find saved marks with no work here. A student's id changes if a roster is added, say."""
    here = {(reading.entry.key, reading.manual.name) for reading in readings}
    return [
        {"student": student, "question": question, "possible": each.possible, "entry": _saved(each)}
        for student, questions in advice.items()
        for question, each in questions.items()
        if (student, question) not in here and each.mark is not None
    ]
