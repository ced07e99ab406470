"""The class page: one file that works offline, and that loads nothing whatever a student wrote."""

import base64
import hashlib
from collections import Counter
from dataclasses import replace
from pathlib import Path

import payakorn
from payakorn.course.marking.autograder import Autograder
from payakorn.course.marking.outputs import Outputs
from payakorn.course.review import overview
from payakorn.course.review.advice import Advice, advice_path, read_advice
from payakorn.course.review.alike import alike
from payakorn.course.review.entries import Entry
from payakorn.course.review.likeness import Work, find_likenesses
from payakorn.course.review.reader import Reading, reader
from payakorn.course.review.shapes import code_shape
from payakorn.course.review.work import read_handout, read_work
from payakorn.files import replace_file
from payakorn.report.markup import Html, document, tag

POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{}'"


def write_class_page(grades: Path, autograder: Autograder, entries: list[Entry]) -> None:
    """Write the page beside the grades file, with any marks that were saved from it before."""
    entries = _told_apart(entries)
    sections = {
        "Who needs attention": overview.attention(entries),
        "The marks": overview.spread(entries, autograder),
        "The hardest questions": overview.hardest(entries, autograder),
        "The commonest mistakes": overview.mistakes(entries, autograder),
        **_reading(grades, autograder, entries),
    }
    page = _page(autograder.name, overview.cards(entries, autograder), sections)
    replace_file(Outputs(grades).page, page.encode("utf-8", "replace"))


def _told_apart(entries: list[Entry]) -> list[Entry]:
    counts = Counter(entry.name for entry in entries)
    return [replace(e, name=f"{e.name} ({e.key})") if counts[e.name] > 1 else e for e in entries]


def _reading(grades: Path, autograder: Autograder, entries: list[Entry]) -> dict[str, list[Html]]:
    """Write the sections that come from the notebooks themselves."""
    handout, marked = read_handout(autograder.handout), [e for e in entries if e.marks]
    works = {entry.key: read_work(entry.notebook(), autograder, handout) for entry in marked}
    solutions = read_work(autograder.solutions, autograder, handout) if autograder.solutions else {}
    sections = {}
    # Each student has a different examination paper, so there is nothing to compare.
    if not autograder.papers:
        given = code_shape(list(handout.cells) if handout else [])
        found = find_likenesses(works, solutions, given)
        sections["Work that is alike"] = alike(
            found, {e.key: e.name for e in marked}, works, solutions
        )
    advice = read_advice(grades, autograder.name)
    if readings := _readings(advice, autograder, marked, works):
        models = {question: answer.words for question, answer in solutions.items()}
        file = advice_path(grades).name
        sections["The open task"] = reader(readings, advice, models, autograder.name, file)
    return sections


def _readings(
    advice: Advice, autograder: Autograder, entries: list[Entry], works: dict[str, Work]
) -> list[Reading]:
    return [
        Reading(e, manual, works[e.key][manual.question], advice.get(e.key, {}).get(manual.name))
        for manual in autograder.manual
        for e in entries
        if manual.question in e.marks
    ]


def _page(name: str, cards: Html, sections: dict[str, list[Html]]) -> str:
    links = [tag("a", title, href=f"#part-{n}") for n, title in enumerate(sections, 1)]
    about = "For the instructor alone: this page holds marks, students' work and answers."
    main = tag(
        "main",
        tag("header", tag("p", about, class_="note"), tag("h1", name), cards, tag("nav", *links)),
        *(
            tag("section", tag("h2", title), *blocks, id=f"part-{n}")
            for n, (title, blocks) in enumerate(sections.items(), 1)
        ),
        tag("footer", f"Made by Payakorn {payakorn.__version__}.", class_="note"),
    )
    script = _beside("reader.js")
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = tag("meta", content=POLICY.format(digest), **{"http-equiv": "Content-Security-Policy"})
    head = [policy, tag("style", _beside("page.css"))]
    return document(f"The class: {name}", [main, tag("script", script)], head)


def _beside(name: str) -> Html:
    return Html(Path(__file__).with_name(name).read_text(encoding="utf-8"))
