"""The Sphinx extension that ``_config.yml`` loads, so that ``jupyter-book build .`` is enough."""

import hashlib
import shutil
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment

import payakorn
from bookmaking.book import answering
from bookmaking.book.buttons import add_buttons, tell_theme
from bookmaking.book.downloads import publish_wheel, write_notebooks
from bookmaking.book.exercises import write_pages
from bookmaking.book.generated import fill_markers
from bookmaking.book.glossary import IndexTerms
from bookmaking.book.imports import ImportsLast
from bookmaking.book.languages import EnglishAndThai, mark_pages
from bookmaking.book.repository import Repository
from bookmaking.book.samples import shows_solutions
from bookmaking.browser import bundle, tools
from bookmaking.browser.cells import page as cells
from bookmaking.browser.runtime.publishing import write_runtime


def library_digest(library: Path) -> str:
    """Return a fingerprint of every source and data file of the library."""
    digest = hashlib.sha256()
    for path in sorted(library.rglob("*")):
        if path.is_file() and "__pycache__" not in path.parts:
            digest.update(path.relative_to(library).as_posix().encode() + path.read_bytes())
    return digest.hexdigest()[:16]


def choose_cache(app: Sphinx, config: Config) -> None:
    """Keep executed notebooks under the library's fingerprint.

    The cache notices a changed cell but not a changed library. A new folder is a changed setting,
    which makes Sphinx read, and so run, every notebook again.
    """
    caches = Path(app.outdir).parent / ".jupyter_cache"
    current = caches / library_digest(Path(payakorn.__file__).parent)
    for stale in set(caches.glob("*/")) - {current}:
        shutil.rmtree(stale)
    config.nb_execution_cache_path = str(current)
    # A change to these tools has the pages read again, but no notebook need be run for it.
    config.bookmaking_digest = library_digest(Path(__file__).parents[1]) + str(tools.ready())


def write_exercise_pages(app: Sphinx, config: Config) -> None:
    """Turn each exercise master into a page and a student copy."""
    solutions = shows_solutions()
    write_pages(Path(app.srcdir), solutions, Repository.of(config).site)
    # Sphinx never deletes an old page, and its search index keeps the words that it once had.
    if not solutions and (Path(app.outdir) / "searchindex.js").is_file():
        shutil.rmtree(app.outdir)
        Path(app.outdir).mkdir()


def keep_quotes(app: Sphinx, domain: str, kind: str, description: nodes.Element) -> None:
    """Leave a docstring's quotation marks straight, so that a reader can copy a value."""
    description["support_smartquotes"] = False
    # That also stops Sphinx from making a dash of the two hyphens after an argument's name.
    for text in list(description.findall(nodes.Text)):
        if isinstance(text.parent, nodes.paragraph) and " -- " in text:
            text.parent.replace(text, nodes.Text(text.replace(" -- ", " – ")))


def rewrite_bibliography(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """Have the bibliography written at each build, or it misses a chapter's new citations."""
    return [key.docname for key in env.domaindata["cite"]["bibliographies"]]


def setup(app: Sphinx) -> dict[str, bool]:
    """Connect to Sphinx. The pages must exist before the table of contents is checked."""
    app.add_config_value("bookmaking_digest", "", "env")
    # A sample exam's source is the same with and without solutions, so Sphinx must be told.
    app.add_config_value("bookmaking_solutions", shows_solutions(), "env")
    app.connect("config-inited", choose_cache)
    app.connect("config-inited", write_exercise_pages, priority=400)
    app.connect("config-inited", tell_theme)
    app.connect("builder-inited", bundle.write_scripts)
    app.connect("builder-inited", write_runtime)
    app.connect("html-page-context", add_buttons, priority=600)
    app.connect("build-finished", write_notebooks)
    app.connect("build-finished", publish_wheel)
    app.connect("build-finished", mark_pages)
    app.connect("source-read", fill_markers)
    app.connect("object-description-transform", keep_quotes)
    app.connect("env-updated", rewrite_bibliography)
    cells.connect(app)
    answering.connect(app)
    app.add_transform(IndexTerms)
    app.add_transform(ImportsLast)
    app.add_search_language(EnglishAndThai)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
