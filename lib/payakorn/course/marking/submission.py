"""Reading a submission: its cells, or the reason why it cannot be marked."""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from payakorn.course.marking.autograder import Autograder
from payakorn.course.marking.scripts import as_cells, paragraphs

LARGEST_MB = 50
MOST_CELLS = 2000
# Any file may hold a notebook's JSON. Only these are also tried as a script.
SUFFIXES = (".ipynb", ".py", ".txt", "")
STATEMENT = re.compile(r"^(?:import \w|from [\w.]+ import |def \w+\(|\w+(?:, *\w+)* *= )", re.M)
HEADING = re.compile(r"^## Question (\d+)\.", re.M)
CHECK = re.compile(r"""grader\.check\(["']q(\d+)""")
SOLUTIONS_TITLE = re.compile(r"^(?:# )+Exercises \d+: .* \(solutions\)$", re.M)

Notebook = dict[str, Any]


class Unmarkable(Exception):
    """A file that cannot be marked. Its arguments are a status and a sentence for the student."""


@dataclass(frozen=True)
class Cell:
    """A code cell, numbered from 1, and the questions that it seems to answer."""

    number: int
    source: str
    questions: tuple[str, ...]


def too_large() -> Unmarkable:
    """Give the refusal of a file that is over the limit."""
    return Unmarkable(
        "too large", f"The file is over {LARGEST_MB} MB. Clear its outputs and save it."
    )


def read_notebook(path: Path) -> Notebook:
    """Read a notebook or a script, whatever its name, with each cell's source as one string."""
    text, suffix = _read_text(path), path.suffix.lower()
    is_script = suffix == ".py" or (suffix in SUFFIXES and STATEMENT.search(text))
    if is_script and not text.startswith(("{", "<", "%PDF")):
        parts = paragraphs(text)
        _check_length(parts)
        return {"cells": as_cells(parts)}
    try:
        notebook = json.loads(text)
        _check_length(notebook["cells"])
        cells = [
            cell | {"cell_type": cell["cell_type"], "source": "".join(cell["source"])}
            for cell in notebook["cells"]
        ]
    except (ValueError, RecursionError, KeyError, TypeError):
        if suffix == ".ipynb":
            advice = "The file is damaged. Save the notebook and send it again."
            raise Unmarkable("corrupt", advice) from None
        advice = "Send the notebook itself: the file that ends in .ipynb."
        raise Unmarkable("not a notebook", advice) from None
    return notebook | {"cells": cells}


def code_cells(notebook: Notebook, autograder: Autograder) -> list[Cell]:
    """Return a notebook's code cells. Its outputs, and any tests that it holds, are not read."""
    texts = [cell["source"] for cell in notebook["cells"]]
    nearest = _nearest(texts)
    code = [at for at, cell in enumerate(notebook["cells"]) if cell["cell_type"] == "code"]
    cells = [
        Cell(number, texts[at], _answered(texts[at], autograder) or nearest[at])
        for number, at in enumerate(code, start=1)
    ]
    if not any(cell.source.strip() for cell in cells):
        raise Unmarkable("empty", "The notebook has no code in it.")
    if not check_set(notebook, autograder.name) and not _answered(_code(notebook), autograder):
        raise Unmarkable("wrong set", f"This notebook answers nothing in {autograder.name}.")
    return cells


def check_set(notebook: Notebook, wanted: str) -> bool:
    """Refuse another set's notebook, and say whether this one names its set at all."""
    try:
        name = notebook["metadata"]["otter"]["assignment_name"]
    except (KeyError, TypeError):
        # Some editors drop metadata, so the code counts as well.
        named = re.search(r"""\bGrader\(\s*["'](.+?)["']""", _code(notebook))
        name = named and named[1]
    if name and name != wanted:
        raise Unmarkable("wrong set", f"This is {str(name)[:80]}, not {wanted}.")
    return bool(name)


def is_the_solutions(notebook: Notebook, autograder: Autograder) -> bool:
    """Know the solutions file, of any edition, by its title, or else by having all their code."""
    if not autograder.solutions or not autograder.handout:
        return False
    if any(SOLUTIONS_TITLE.search(cell["source"]) for cell in notebook["cells"]):
        return True
    answers = _sources(autograder.solutions) - _sources(autograder.handout)
    code = "".join(_code(notebook).split())
    return bool(answers) and all("".join(answer.split()) in code for answer in answers)


def _sources(notebook: Notebook) -> set[str]:
    return {"".join(cell["source"]) for cell in notebook["cells"] if cell["cell_type"] == "code"}


def _code(notebook: Notebook) -> str:
    return "\n".join(cell["source"] for cell in notebook["cells"] if cell["cell_type"] == "code")


def _read_text(path: Path) -> str:
    try:
        if path.stat().st_size > LARGEST_MB * 1e6:
            raise too_large()
        content = path.read_bytes()
    except OSError as error:
        raise Unmarkable("unreadable", f"The file could not be read: {error.strerror}.") from None
    # Text in a Windows code page loses only the letters of its comments and strings.
    text = content.decode(json.detect_encoding(content), "replace").strip()
    if not text:
        raise Unmarkable("empty", "The file has nothing in it.")
    return text


def _check_length(cells: list[Any]) -> None:
    if len(cells) > MOST_CELLS:
        raise Unmarkable("too large", f"The notebook has more than {MOST_CELLS} cells.")


def _answered(source: str, autograder: Autograder) -> tuple[str, ...]:
    return tuple(
        test.name
        for test in autograder.tests
        if any(
            re.search(rf"^[ \t]*(def +{name}\b|(\w+, *)*{name}(, *\w+)* *=(?!=))", source, re.M)
            for name in test.variables
        )
    )


def _nearest(texts: list[str]) -> list[tuple[str, ...]]:
    """For each cell, find the question whose heading is above it, or else whose check is below."""
    above: list[list[str]] = [[]]
    below: list[list[str]] = [[]]
    for text, from_end in zip(texts, reversed(texts), strict=True):
        above.append(HEADING.findall(text)[-1:] or above[-1])
        below.append(CHECK.findall(from_end)[:1] or below[-1])
    pairs = zip(above, reversed(below), strict=True)
    return [tuple(f"q{number}" for number in heading or check) for heading, check in pairs]
