"""The parts of the back matter that are written at each build, so that they cannot go stale.

A page asks for one with a line such as ``% generate: replication mango-paper``.
"""

import re
from collections.abc import Callable
from pathlib import Path

from sphinx.application import Sphinx

from bookmaking.book import glossary, replication
from bookmaking.book.answering import list_sets
from bookmaking.book.samples import sample_paper
from payakorn import datasets
from payakorn.course.installing import WHEEL, WHEEL_FOLDER

MARKER = re.compile(r"^% generate: (.+)$", re.MULTILINE)


def data_cards(chapters: Path) -> str:
    """Write a section for each data set."""
    return "\n\n".join(
        f"## `{card.name}`\n\n{card.title}, {card.span}.\n\n"
        f"- **Unit:** {card.unit}.\n- **Source:** {card.source}\n"
        f"- **Terms:** {card.terms}\n- **Known faults:** {card.faults}"
        for card in map(datasets.card, datasets.names())
    )


def wheel_link(chapters: Path) -> str:
    """Link to the library. Sphinx cannot, as the wheel is made after the pages."""
    return f'<p><a href="../{WHEEL_FOLDER}/{WHEEL}" download>Download {WHEEL}</a></p>'


WRITERS: dict[str, Callable[..., str]] = {
    "cards": data_cards,
    "exam": sample_paper,
    "glossary": glossary.entries,
    "replication": replication.table,
    "sets": list_sets,
    "tally": replication.tally,
    "wheel": wheel_link,
}


def fill_markers(app: Sphinx, docname: str, source: list[str]) -> None:
    """Replace a page's markers, and have the page read again when a chapter changes."""
    chapters = Path(app.srcdir) / "chapters"

    def write(marker: re.Match[str]) -> str:
        name, *arguments = marker[1].split()
        return WRITERS[name](chapters, *arguments)

    source[0], found = MARKER.subn(write, source[0])
    if found:
        for path in [*chapters.glob("*.ipynb"), chapters / "thai-terms.toml"]:
            app.env.note_dependency(str(path))
