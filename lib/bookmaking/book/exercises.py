"""The book's page for each exercise set, and the student's copy that it offers for download."""

import json
from pathlib import Path

from nbformat import NotebookNode

from bookmaking.browser.sets import is_editable, lettered_lists, set_data
from payakorn.course.sets.advice import MODEL
from payakorn.course.sets.copies import KERNEL, notebook_text
from payakorn.course.sets.master import (
    Master,
    Question,
    alt_text,
    hides_code,
    master_paths,
    read_master,
    shown,
)

RUNNABLE = {
    "jupytext": {"text_representation": {"extension": ".md", "format_name": "myst"}},
    "kernelspec": KERNEL,
}
# The page's script opens this paragraph with how to answer there, which only then is true.
LEAD = """\
The questions go with [Chapter {chapter}](/chapters/{name}). To work in Jupyter or Colab, \
{{download}}`download the notebook <student/{name}.ipynb>`, which checks each answer as you go."""


def write_pages(root: Path, solutions: bool, book: str = "") -> None:
    """Write ``exercises/pages/NAME.md`` and ``exercises/pages/student/NAME.ipynb`` for each set.

    A file is touched only if its text changes. No notebook is run. ``book`` is the site's
    address, from which a student's copy installs the library.
    """
    folder = Path(root) / "exercises" / "pages"
    wanted = {}
    for master in map(read_master, master_paths(root)):
        wanted[folder / f"{master.name}.md"] = page_text(master, solutions)
        wanted[folder / "student" / f"{master.name}.ipynb"] = notebook_text(master, False, book)
    for path in {*folder.glob("*.md"), *folder.glob("student/*.ipynb")} - set(wanted):
        path.unlink()
    for path, text in wanted.items():
        if not path.is_file() or path.read_text(encoding="utf-8") != text:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, encoding="utf-8")


def page_text(master: Master, solutions: bool) -> str:
    """Return a set's page in MyST. The book runs it only if a given cell draws a figure."""
    given = master.opening + [cell for question in master.questions for cell in question.given]
    run = any(map(alt_text, given))
    front = "".join(f"{key}: {json.dumps(value)}\n" for key, value in RUNNABLE.items())
    introduction, *opening = master.opening
    blocks = [
        f"---\n{front}---" if run else "",
        f"(exercises-{master.name})=\n# {master.heading}",
        introduction.source,
        _marked("lead", LEAD.format(chapter=master.chapter, name=master.name)),
        set_data(master),
        *(_given(cell, run) for cell in opening),
    ]
    for question in master.questions:
        blocks += _question(question, run, solutions)
    return "\n\n".join(filter(None, blocks)) + "\n"


def _question(question: Question, run: bool, solutions: bool) -> list[str]:
    blocks = [
        f"## Question {question.number}. {question.title}",
        *(_mark_options(_given(cell, run), question) for cell in question.given),
        question.rules,
        _marked("starter", _fenced("python", question.starter)),
        _advice(question) if question.is_open else "",
        _folded("Hint", question.hint),
    ]
    if solutions:
        code = _fenced("python", question.worked)
        parts = [_marked("solution", code) if question.is_open else code]
        parts += [_printed(question.solution)]
        parts += [question.explanation, f"{MODEL} {question.advice.model}" * question.is_open]
        blocks.append(_folded("Solution", "\n\n".join(filter(None, parts))))
    return blocks


def _mark_options(text: str, question: Question) -> str:
    for options in lettered_lists(question).values():
        text = text.replace(options, "\n" + _marked("lettered", options))
    return text


def _advice(question: Question) -> str:
    rubric = question.advice.rubric
    return question.advice.prompt.replace(rubric, _marked("rubric", rubric))


def _given(cell: NotebookNode, run: bool) -> str:
    if cell.cell_type != "code":
        return cell.source
    return _marked("given", _code(cell, run)) if is_editable(cell) else _code(cell, run)


def _code(cell: NotebookNode, run: bool) -> str:
    if not run:
        return f"{_fenced('python', shown(cell))}\n\n{_printed(cell)}".strip()
    options = ""
    if alt := alt_text(cell):
        tags = "tags: [remove-input]\n" if hides_code(cell) else ""
        options = f"---\nmystnb: {json.dumps({'image': {'alt': alt}})}\n{tags}---\n"
    return _fenced("{code-cell} ipython3", options + shown(cell))


def _printed(cell: NotebookNode) -> str:
    """Show the text that a cell printed when the master was last run."""
    texts = [
        output.get("text") or output.get("data", {}).get("text/plain", "")
        for output in cell.outputs
    ]
    text = "\n".join(text.rstrip() for text in texts if not text.startswith("<"))
    return _fenced("text", text) if text else ""


def _marked(role: str, block: str) -> str:
    """Give a block the class by which the page's script finds it. Nothing shows, even in print."""
    return f"```{{rst-class}} pk-{role}\n```\n\n{block}"


def _fenced(language: str, text: str) -> str:
    return f"```{language}\n{text}\n```"


def _folded(title: str, text: str) -> str:
    return f"`````{{dropdown}} {title}\n\n{text}\n`````"
