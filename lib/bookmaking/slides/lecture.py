"""Reading ``course/slides/NAME.md``. ``docs/writing-chapters.md`` describes the format."""

import difflib
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path
from typing import Any

from markdown_it.token import Token

from bookmaking.slides import markup
from bookmaking.slides.code import drawn
from bookmaking.slides.exhibits import Exhibit
from payakorn.errors import DataError

BREAK = re.compile(r"^--- *$")
NOTES = re.compile(r"^Notes(?: \((?P<minutes>[^)]*)\))?:")
# deck.js turns what follows each of these marks into steps.
PAUSES = {". . .": "pause", "Steps:": "steps"}
PAUSE = re.compile(r"^(\. \. \.|Steps:) *$")
KINDS = {"Vote": "question vote", "In pairs": "question", "Break": "break"}


@dataclass(frozen=True)
class Slide:
    """One slide's parts, in HTML, and the minutes planned for it, which are 0 without a plan."""

    heading: str
    body: str
    notes: str
    minutes: int = 0

    @property
    def kind(self) -> str:
        """The slide's classes in ``deck.css``, which depend on how its heading starts."""
        if self.heading.startswith("Question"):
            return "question"
        return KINDS.get(self.heading.partition(":")[0], "")


@dataclass(frozen=True)
class Lecture:
    """The slides of a chapter or a case study. The first is the title slide."""

    name: str
    title: str
    slides: list[Slide]

    @property
    def chapter(self) -> int | None:
        """The chapter's number, with which its name starts. A case study has none."""
        start = self.name.partition("-")[0]
        return int(start) if start.isdigit() else None

    @property
    def label(self) -> str:
        """The title as the book's contents give it."""
        return self.title if self.chapter is None else f"{self.chapter}. {self.title}"

    @property
    def minutes(self) -> int:
        """The planned length, with the break."""
        return sum(slide.minutes for slide in self.slides)

    @property
    def starts(self) -> list[int]:
        """The minute of the lecture at which each slide is due."""
        return list(accumulate((slide.minutes for slide in self.slides[:-1]), initial=0))


def lecture_paths(root: Path) -> list[Path]:
    """List the slide files of the checkout at ``root``: the chapters', then the case studies'."""
    folder = root / "course" / "slides"
    return sorted([*folder.glob("[0-9][0-9]-*.md"), *folder.glob("case-*.md")])


def read_lecture(path: Path, exhibits: Mapping[str, Exhibit]) -> Lecture:
    """Read a slide file, taking each ``![](name)`` from ``exhibits``."""
    texts = [text for text in _split(markup.read(path), BREAK)[0] if text]
    slides = []
    for number, text in enumerate(texts or [""], 1):
        try:
            slides.append(_slide(text, "# " if number == 1 else "## ", exhibits))
        except DataError as error:
            raise DataError(f"course/slides/{path.name}, slide {number}: {error}") from None
    return Lecture(path.stem, texts[0].splitlines()[0].removeprefix("# "), slides)


def _split(text: str, mark: re.Pattern[str]) -> tuple[list[str], list[re.Match[str]]]:
    """Cut at each mark that starts a line outside a block of code. Return the marks too."""
    parts: list[list[str]] = [[]]
    marks = []
    in_code = False
    for line in text.splitlines():
        in_code ^= line.startswith("```")
        if not in_code and (found := mark.match(line)):
            marks.append(found)
            parts.append([line[found.end() :]])
        else:
            parts[-1].append(line)
    return ["\n".join(lines).strip() for lines in parts], marks


def _slide(text: str, level: str, exhibits: Mapping[str, Exhibit]) -> Slide:
    (shown, *notes), marks = _split(text, NOTES)
    heading, _, body = shown.partition("\n")
    if not heading.startswith(level):
        raise DataError(f'start it with a heading, as in "{level}Its point".')
    markdown = markup.parser()
    markdown.add_render_rule("image", _exhibit)
    markdown.add_render_rule("fence", _block)
    # Rendering the body adds its figures' captions to the notes.
    env = {"exhibits": exhibits, "notes": notes}
    (first, *later), pauses = _split(body, PAUSE)
    html = markdown.render(first, env)
    for pause, part in zip(pauses, later, strict=True):
        html += f'<hr class="{PAUSES[pause[1]]}">\n{markdown.render(part, env)}'
    return Slide(
        markdown.renderInline(heading.removeprefix(level), env),
        html,
        markdown.render("\n\n".join(notes), env),
        sum(_minutes(mark["minutes"]) for mark in marks),
    )


def _minutes(planned: str | None) -> int:
    if planned is None:
        return 0
    if not (found := re.fullmatch(r"([0-9]+) min", planned)):
        raise DataError(f'give whole minutes, as in "Notes (3 min):", and not "{planned}".')
    return int(found[1])


def _block(renderer: Any, tokens: Sequence[Token], at: int, options: Any, env: Any) -> str:
    kind = tokens[at].info.strip()
    if kind == "check":
        return ""
    if kind == "figure":
        return drawn(tokens[at].content)
    return str(renderer.fence(tokens, at, options, env))


def _exhibit(renderer: Any, tokens: Sequence[Token], at: int, options: Any, env: Any) -> str:
    name = str(tokens[at].attrs["src"])
    if name not in env["exhibits"]:
        near = difflib.get_close_matches(name, env["exhibits"], n=1)
        advice = f"Did you mean {near[0]}?" if near else "Use a chapter's fig- or eq- label."
        raise DataError(f"the book has no figure or equation named {name}. {advice}")
    exhibit = env["exhibits"][name]
    if exhibit.caption:
        env["notes"].append(f"*The figure:* {exhibit.caption}")
    return exhibit.html
