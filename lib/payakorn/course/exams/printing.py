"""Papers and their answer key as pages to print. A page needs no network and runs no script."""

import base64
from functools import cache, lru_cache
from html import escape
from importlib.resources import files
from typing import Any

from latex2mathml.converter import convert
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

from payakorn.course.exams import wording
from payakorn.course.exams.figures import Figure
from payakorn.course.exams.items import Choice, Function, Number
from payakorn.course.exams.papers import Box, Paper, Question

PAGE = """\
<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
{style}</style>
</head>
<body>
{body}
</body>
</html>
"""
ON_PAPER = "Write each answer in its box, and your working beside it. You will need a calculator."


def page(title: str, bodies: list[str]) -> str:
    """Return a whole file that holds some papers, or some keys."""
    style = files("payakorn.course.exams").joinpath("paper.css").read_text(encoding="utf-8")
    return PAGE.format(title=escape(title), style=style, body="\n".join(bodies))


def paper_body(paper: Paper) -> str:
    """Give a page to each question, and make their number even, for printing on both sides."""
    exam = paper.exam
    pages = [_question(question) for question in paper.questions]
    pages[0] = (
        f"<h1>{exam.title}</h1>\n<p class='owner'>{escape(paper.owner)}</p>\n"
        f"<p class='rules'>{wording.summary(exam)} {wording.RULES} {ON_PAPER}</p>\n{pages[0]}"
    )
    pages += ["<h2>Rough work</h2>"] * (len(pages) % 2)
    return "\n".join(
        f"<section class='sheet'>\n<header><span>{escape(paper.owner)}</span>"
        f"<span>{exam.name}, page {number} of {len(pages)}</span></header>\n{content}\n</section>"
        for number, content in enumerate(pages, start=1)
    )


def _question(question: Question) -> str:
    given = [
        _image(block) if isinstance(block, Figure) else _html(wording.tidy(block))
        for block in question.item.text
    ]
    return "\n".join([f"<h2>{escape(question.heading)}</h2>", *given, *map(_box, question.boxes)])


def _image(figure: Figure) -> str:
    source = f"data:image/png;base64,{base64.b64encode(figure.png).decode()}"
    return f'<img alt="{escape(figure.alt)}" src="{source}">'


def _box(box: Box) -> str:
    part, kind = box.part, type(box.part).__name__.lower()
    inside = f"<code>def {part.call}:</code>" if isinstance(part, Function) else f"({box.letter})"
    return (
        f"<div class='part {kind}'><div class='ask'>{_html(wording.prompt(box))}</div>"
        f"<div class='box'>{inside}</div></div>"
    )


def key_body(paper: Paper) -> str:
    """Give one student's answers, for a person who marks on paper."""
    rows = [
        f"<tr><th scope='row'>{question.number}({box.letter})</th><td>{box.marks}</td>"
        f"{_key_cells(box)}</tr>"
        for question in paper.questions
        for box in question.boxes
    ]
    headings = ["Part", "Marks", "Answer", "Accept", "Usual mistakes, or how to share the marks"]
    head = "".join(f"<th scope='col'>{heading}</th>" for heading in headings)
    return (
        f"<section class='key'><h2>Key to {paper.exam.name}: {escape(paper.owner)}</h2>\n"
        f"<table><thead><tr>{head}</tr></thead><tbody>{''.join(rows)}</tbody></table></section>"
    )


def _key_cells(box: Box) -> str:
    part = box.part
    if isinstance(part, Choice):
        return f"<td><b>{part.answer.upper()}</b></td><td></td><td></td>"
    if isinstance(part, Number):
        limits = dict.fromkeys(map(part.written, part.accepted))
        slips = [f"<b>{value}</b> {escape(words)}" for value, words in wording.slips(part).items()]
        return (
            f"<td><b>{part.answer}</b></td><td>{' to '.join(limits)}</td>"
            f"<td>{'<br>'.join(slips)}</td>"
        )
    rubric = "; ".join(map(escape, part.rubric))
    return (
        f"<td colspan='3'><pre>{escape(part.answer)}</pre>One mark each, for any code that "
        f"does it, whatever its slips of punctuation: {rubric}.</td>"
    )


@lru_cache(maxsize=4096)
def _html(markdown: str) -> str:
    return _parser().render(markdown)


@cache
def _parser() -> MarkdownIt:
    def maths(latex: str, options: dict[str, Any]) -> str:
        return convert(latex, display="block" if options["display_mode"] else "inline")

    parser = MarkdownIt("commonmark", {"html": False}).enable("table")
    return parser.use(dollarmath_plugin, renderer=maths)
