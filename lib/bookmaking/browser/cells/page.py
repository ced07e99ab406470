"""Giving a chapter's page what its script needs. The script adds the controls, so that a page
without JavaScript reads as if there were none."""

import hashlib
import io
import json
import zipfile
from functools import cache
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util import logging

from bookmaking.browser import bundle
from bookmaking.browser.cells.chapter import RENEW, SLOW, TIMES, read_cells, untimed
from bookmaking.browser.cells.form import SECTION, form
from bookmaking.outputs import needs_workbook
from payakorn.datasets import workbook

PACKAGE = "payakorn_page"


def connect(app: Sphinx) -> None:
    """Register with Sphinx."""
    app.connect("builder-inited", write_package)
    app.connect("source-read", note_times)
    app.connect("doctree-resolved", number_cells)
    app.connect("html-page-context", describe_cells)


@cache
def package() -> bytes:
    """Return ``inside/`` as a zip that Python can import from."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for path in sorted(Path(__file__).with_name("inside").glob("*.py")):
            entry = zipfile.ZipInfo(f"{PACKAGE}/{path.name}")
            archive.writestr(entry, path.read_bytes(), zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def write_package(app: Sphinx) -> None:
    """Put it beside the scripts. A page fetches it at the first Run."""
    if bundle.wanted(app):
        folder = Path(app.outdir, "_static", bundle.STATIC)
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "cells.zip").write_bytes(package())


def note_times(app: Sphinx, docname: str, source: list[str]) -> None:
    """Have a chapter written again when the times change."""
    if (notebook := _notebook(app, docname)) and notebook.with_name(TIMES).is_file():
        app.env.note_dependency(str(notebook.with_name(TIMES)))


def number_cells(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """Mark each cell with its place in the notebook, which need not be its place on the page."""
    if bundle.wanted(app) and _notebook(app, docname):
        for node in _shown(doctree):
            node["classes"].append(f"pk-cell-{node['cell_index']}")


def describe_cells(
    app: Sphinx, pagename: str, template: str, context: dict[str, Any], doctree: Any
) -> None:
    """Load the script, and give it the page's description as JSON."""
    notebook = _notebook(app, pagename) if doctree and bundle.wanted(app) else None
    if notebook is None:
        return
    cells, shown = read_cells(notebook), {node["cell_index"] for node in _shown(doctree)}
    if missing := untimed(cells):
        logging.getLogger(__name__).info(
            f"{pagename}: {len(missing)} cells have not been timed in the browser since they "
            f"changed, and the page says so. To time them, run: {RENEW}"
        )
    page: dict[str, Any] = {
        "package": f"cells.zip?v={hashlib.sha256(package()).hexdigest()[:8]}",
        "slow": SLOW,
        # The script reads a cell's code from the page, if it is there.
        "cells": [
            {"index": cell.index, "needs": cell.needs, "time": cell.time}
            | ({} if cell.index in shown else {"source": cell.source})
            for cell in cells
        ],
    }
    if needs_workbook(notebook):
        page["workbook"] = {
            "name": workbook.FILE_NAME,
            "url": workbook.URL,
            "sha256": workbook.SHA256,
        }
    if any(SECTION in section["ids"] for section in doctree.findall(nodes.section)):
        page["form"] = form()
    text = json.dumps(page, separators=(",", ":")).replace("<", "\\u003c")
    app.add_js_file(None, body=text, type="application/json", id="pk-chapter")
    bundle.load(app, "cells")


def _notebook(app: Sphinx, docname: str) -> Path | None:
    path = Path(app.env.doc2path(docname))
    return path if docname.startswith("chapters/") and path.suffix == ".ipynb" else None


def _shown(doctree: nodes.document) -> list[nodes.Element]:
    """Return the cells whose code is on the page, folded or not."""
    return [
        node
        for node in doctree.findall(nodes.container)
        if node.get("nb_element") == "cell_code"
        and any(n.get("nb_element") == "cell_code_source" for n in node.findall(nodes.container))
    ]
