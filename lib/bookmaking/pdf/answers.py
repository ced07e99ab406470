"""Moving hints and solutions to the back of the printed book, where nothing can be folded."""

from dataclasses import dataclass
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.transforms.post_transforms import SphinxPostTransform

from bookmaking.book.downloads import EXERCISE_PAGES
from bookmaking.book.samples import SAMPLE_PAGES
from bookmaking.pdf.latex import Latex, text

# The chapter that takes a folded box, by its title. Hints stand apart, so that one can be read
# without a glimpse of the solution.
CHAPTERS = {"Hint": "Hints", "Solution": "Solutions"}


@dataclass(frozen=True)
class Answer:
    """A box, the question that it stood under, and the page of that question's set."""

    box: nodes.Element
    question: nodes.Element
    page: nodes.Element

    @property
    def kind(self) -> str:
        """The title of the box."""
        return self.box[0].astext()

    @property
    def question_label(self) -> str:
        """LaTeX's name for the place of the question."""
        return f"question:{self.page['docname']}:{self.question['ids'][0]}"

    @property
    def label(self) -> str:
        """LaTeX's name for the place of the box, once it is at the back."""
        return f"{self.question_label}:{nodes.make_id(self.kind)}"


class AnswersAtTheBack(SphinxPostTransform):
    """Leave page numbers under each question, and gather its boxes in the last chapters."""

    # After the boxes are unfolded and the chapters are put in order.
    default_priority = 820
    formats = ("latex",)

    def run(self, **kwargs: Any) -> None:
        answers = [
            Answer(box, box.parent, page)
            for page in self.document.findall(addnodes.start_of_file)
            if page["docname"].startswith((EXERCISE_PAGES, SAMPLE_PAGES))
            for box in page.findall(nodes.admonition)
            if box[0].astext() in CHAPTERS
        ]
        for group in _grouped(answers, "question"):
            _leave_page_numbers(group)
        if answers:
            self.document += [Latex(r"\bookpart{Answers}"), Latex(r"\unnumbered")]
        for title in dict.fromkeys(CHAPTERS.values()):
            if chosen := [answer for answer in answers if CHAPTERS[answer.kind] == title]:
                sets = map(_set, _grouped(chosen, "page"))
                self.document += nodes.section("", nodes.title("", title), *sets)


def _grouped(answers: list[Answer], by: str) -> list[list[Answer]]:
    groups: dict[nodes.Element, list[Answer]] = {}
    for answer in answers:
        groups.setdefault(getattr(answer, by), []).append(answer)
    return list(groups.values())


def _leave_page_numbers(answers: list[Answer]) -> None:
    question = answers[0].question
    question.insert(1, Latex(rf"\place{{{answers[0].question_label}}}"))
    pages = " ".join(rf"\onpage{{{answer.kind}}}{{{answer.label}}}" for answer in answers)
    for answer in answers:
        question.remove(answer.box)
    question += Latex(rf"\answersat{{{pages}}}")


def _set(answers: list[Answer]) -> nodes.Element:
    """Return one set's section. It names the set's file, to which links inside it are relative."""
    page = answers[0].page
    title = page.next_node(nodes.title).astext()
    running_head = text(f"{CHAPTERS[answers[0].kind]} for {title}")
    section = nodes.section("", nodes.title("", title), Latex(rf"\markboth{{{running_head}}}{{}}"))
    for answer in answers:
        heading = text(answer.question[0].astext())
        section += Latex(rf"\answer{{{heading}}}{{{answer.label}}}{{{answer.question_label}}}")
        section += answer.box.children[1:]
    return addnodes.start_of_file("", section, docname=page["docname"])
