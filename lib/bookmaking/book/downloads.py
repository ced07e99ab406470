"""The notebooks that a reader takes away: by the download button, or to Binder or Colab."""

import shutil
from contextlib import suppress
from pathlib import Path

import nbformat
from jupyter_cache import get_cache
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell
from sphinx.application import Sphinx

from bookmaking.book.plain import Plain
from bookmaking.book.repository import Repository
from bookmaking.wheel import write_wheel
from payakorn.course.installing import FOLDED, WHEEL_FOLDER, WHEEL_INDEX, install_code
from payakorn.course.sets.copies import notebook_text
from payakorn.course.sets.master import read_master

EXERCISE_PAGES = "exercises/pages/"
CREDIT = (
    "From the book *Payakorn: Classical Forecasting in Python*, which also has the glossary and "
    "the bibliography. Text and figures under CC BY 4.0. Code under the MIT licence."
)


def notebook_name(app: Sphinx, docname: str) -> str | None:
    """Return the path of a page's notebook among the published ones, if it has a notebook."""
    if docname.startswith(EXERCISE_PAGES):
        return f"exercises/{docname.removeprefix(EXERCISE_PAGES)}.ipynb"
    return f"{docname}.ipynb" if str(app.env.doc2path(docname)).endswith(".ipynb") else None


def chapter(app: Sphinx, docname: str, repository: Repository) -> NotebookNode:
    """Return a chapter as it was run, in plain Markdown and without its hidden checks."""
    notebook = nbformat.read(app.env.doc2path(docname), 4)
    # A stored chapter lacks its pictures. A case study has them, and is not in the cache.
    with suppress(KeyError):
        cache = get_cache(app.config.nb_execution_cache_path)
        _, notebook = cache.merge_match_into_notebook(notebook)
    plain = Plain(app, docname)
    cells = [new for cell in notebook.cells for new in _readable(cell, plain)]
    install = new_code_cell(install_code(repository.site), metadata=FOLDED)
    notebook.cells = [new_markdown_cell(CREDIT), install, *cells]
    notebook.nbformat_minor = 5
    for position, cell in enumerate(notebook.cells):
        cell["id"] = f"cell-{position}"
    return notebook


def exercises(app: Sphinx, docname: str, repository: Repository) -> NotebookNode:
    """Return the student's copy of an exercise set."""
    master = read_master(Path(app.srcdir, "exercises", f"{Path(docname).name}.ipynb"))
    return nbformat.reads(notebook_text(master, False, repository.site), 4)


def _readable(cell: NotebookNode, plain: Plain) -> list[NotebookNode]:
    tags = cell.metadata.get("tags", [])
    if "remove-cell" in tags:
        return []
    if cell.cell_type == "markdown":
        return [new_markdown_cell(plain.markdown(cell.source))]
    figure = cell.metadata.get("mystnb", {}).get("figure", {})
    folded = {"hide-input", "remove-input"} & set(tags)
    cell.metadata = {"jupyter": {"source_hidden": True}} if folded else {}
    if "caption" not in figure:
        return [cell]
    number = f"**{plain.reference('numref', figure['name'])}.** " if "name" in figure else ""
    return [cell, new_markdown_cell(number + plain.markdown(figure["caption"]))]


def write_notebooks(app: Sphinx, failure: Exception | None) -> None:
    """Put the notebooks in the site and, for a book on GitHub, in ``_build/notebooks`` too."""
    if failure or app.builder.format != "html":
        return
    repository = Repository.of(app.config)
    branch = Path(app.outdir).parent / "notebooks"
    shutil.rmtree(branch, ignore_errors=True)
    files = {}
    for docname in app.env.found_docs:
        if name := notebook_name(app, docname):
            make = exercises if docname.startswith(EXERCISE_PAGES) else chapter
            files[name] = nbformat.writes(make(app, docname, repository)) + "\n"
    _write(Path(app.outdir) / "_sources", files)
    if repository.on_github:
        binder = {
            ".binder/requirements.txt": repository.requirement() + "\n",
            ".binder/runtime.txt": "python-3.11\n",
        }
        _write(branch, files | binder)


def publish_wheel(app: Sphinx, failure: Exception | None) -> None:
    """Put the library in the site, for those notebooks to install."""
    if failure or app.builder.format != "html":
        return
    folder = Path(app.outdir, WHEEL_FOLDER)
    shutil.rmtree(folder, ignore_errors=True)
    _write(folder, {WHEEL_INDEX: write_wheel(folder).name + "\n"})


def _write(folder: Path, files: dict[str, str]) -> None:
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
