"""The figures, sliders and equations of the chapters, as the book's build executed them."""

import re
from contextlib import suppress
from dataclasses import dataclass
from html import escape
from pathlib import Path

import nbformat
from jupyter_cache import get_cache
from nbformat import NotebookNode

from bookmaking.outputs import needs_workbook
from bookmaking.slides.markup import displayed
from payakorn.errors import DataError

EQUATION = re.compile(r"\$\$(.+?)\$\$(?: *\((eq-[\w-]+)\))?", re.DOTALL)
# In a chapter, an equation is part of a sentence. On a slide it stands alone.
PUNCTUATION = re.compile(r"(?<!\\)(?<!\\right)[.,;](?=\s*(?:$|\\\\|\\end\{))")
ROLE = re.compile(r"\{[a-z:]+\}`([^`<]*?) ?(?:<[^`]*>)?`")


@dataclass(frozen=True)
class Exhibit:
    """A figure, a slider or an equation in HTML, and a figure's caption in Markdown."""

    html: str
    caption: str = ""


def exhibits(root: Path) -> dict[str, Exhibit]:
    """Return what each ``fig-``, ``eq-`` and ``slider-`` name stands for in the book."""
    found: dict[str, Exhibit] = {}
    for path in sorted(root.glob("chapters/*.ipynb")):
        cells = _executed(path, root).cells
        found |= _sliders(cells, path.stem)
        for cell in cells:
            found |= _equations(cell) if cell.cell_type == "markdown" else _figure(cell)
    return found


def _executed(path: Path, root: Path) -> NotebookNode:
    """Return a chapter with its pictures.

    They come from the book's cache. The copy in ``_build/jupyter_execute`` will not do, because
    it has none whenever the build did not need to run the chapter.
    """
    chapter = nbformat.read(path, as_version=4)
    if needs_workbook(path):
        return chapter
    # Each build of the book removes every cache but that of the current library.
    for folder in root.glob("_build/.jupyter_cache/*/"):
        with suppress(KeyError):
            return get_cache(folder).merge_match_into_notebook(chapter)[1]
    raise DataError(
        f"The built book lacks chapters/{path.name} as it now stands. "
        "Check that _toc.yml lists it, and run `make book`."
    )


def _equations(cell: NotebookNode) -> dict[str, Exhibit]:
    found = EQUATION.findall(cell.source)
    return {
        name: Exhibit(displayed(PUNCTUATION.sub("", tex).strip())) for tex, name in found if name
    }


def _sliders(cells: list[NotebookNode], chapter: str) -> dict[str, Exhibit]:
    """Name chapter 3's sliders ``slider-03-1``, ``slider-03-2`` and so on."""
    outputs = (output for cell in cells for output in cell.get("outputs", []))
    pages = (output.get("data", {}).get("text/html", "") for output in outputs)
    sliders = (page for page in pages if page.startswith('<div class="pk-slider">'))
    number = chapter.removeprefix("case-").partition("-")[0]
    # A slider stands in a paragraph, which a div would close.
    return {
        f"slider-{number}-{count}": Exhibit(re.sub(r"(</?)div\b", r"\1span", slider))
        for count, slider in enumerate(sliders, 1)
    }


def _figure(cell: NotebookNode) -> dict[str, Exhibit]:
    options = cell.metadata.get("mystnb", {})
    name = options.get("figure", {}).get("name")
    alt = escape(options.get("image", {}).get("alt", ""))
    for output in cell.get("outputs", []):
        if name and (picture := output.get("data", {}).get("image/png")):
            source = "data:image/png;base64," + picture.replace("\n", "")
            caption = ROLE.sub(r"\1", options["figure"].get("caption", ""))
            return {name: Exhibit(f'<img src="{source}" alt="{alt}">', caption)}
    return {}
