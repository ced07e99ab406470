"""Joining the exercise pages and the progress page to their scripts."""

import json
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

from bookmaking.book.downloads import EXERCISE_PAGES
from bookmaking.browser import bundle
from bookmaking.browser.sets import edition, page_data
from payakorn.course.sets.master import master_paths, read_master

PROGRESS_PAGE = "chapters/progress"


def list_sets(chapters: Path) -> str:
    """Write the progress page's list of the sets, to which its script adds the marks."""
    masters = [read_master(path) for path in master_paths(chapters.parent)]
    links = "\n".join(f"- {{doc}}`/{EXERCISE_PAGES}{master.name}`" for master in masters)
    sets = [
        {
            "name": master.name,
            "questions": [{"name": q.name, "edition": edition(q)} for q in master.questions],
        }
        for master in masters
    ]
    return f"```{{rst-class}} pk-sets\n```\n\n{links}\n\n{page_data(sets)}"


def follow_masters(app: Sphinx, docname: str, source: list[str]) -> None:
    """Have the progress page read again when a set changes."""
    for path in master_paths(Path(app.srcdir)) if docname == PROGRESS_PAGE else []:
        app.env.note_dependency(str(path))


def add_script(app: Sphinx, pagename: str, *details: Any) -> None:
    """Have an exercise page, or the progress page, load its script."""
    if bundle.wanted(app) and pagename.startswith(EXERCISE_PAGES):
        bundle.load(app, "sets")
    elif bundle.wanted(app) and pagename == PROGRESS_PAGE:
        bundle.load(app, "progress")


def write_blank_notebooks(app: Sphinx, failure: Exception | None) -> None:
    """Copy each set's notebook into a script, which even a page opened from disk can load."""
    if not failure and bundle.wanted(app):
        for path in Path(app.outdir).glob("_sources/exercises/*.ipynb"):
            script = f"window.payakornNotebook = {json.dumps(json.loads(path.read_bytes()))};\n"
            path.with_suffix(".js").write_text(script, encoding="utf-8")


def connect(app: Sphinx) -> None:
    """Connect to Sphinx. The notebooks must be written before they are copied."""
    app.connect("source-read", follow_masters)
    app.connect("html-page-context", add_script)
    app.connect("build-finished", write_blank_notebooks, priority=600)
