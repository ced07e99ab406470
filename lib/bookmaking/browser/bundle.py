"""Bundling the scripts of ``js/``, with the packages that they import, into the site.

They become classic scripts, because a browser refuses modules in a page opened from disk.
"""

import json
import re
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.util import logging

from bookmaking.browser import tools

SOURCE = tools.HERE / "js"
STATIC = "browser"
BUILD = """
const options = JSON.parse(require("fs").readFileSync(0, "utf8"));
console.log(JSON.stringify(Object.keys(require("esbuild").buildSync(options).metafile.inputs)));
"""


def entry_points() -> dict[str, Path]:
    """Return the scripts that pages load, by name: each folder's ``main.js``, and the worker."""
    mains = {path.parent.name: path for path in sorted(SOURCE.glob("*/main.js"))}
    return mains | {path.stem: path for path in SOURCE.glob("*/worker.js")}


def bundle(entries: dict[str, Path], out: Path) -> set[str]:
    """Write ``NAME.js``, and ``NAME.css`` if it imports styles. Return the packages used."""
    options = {
        "entryPoints": {name: str(path) for name, path in entries.items()},
        "outdir": str(out.resolve()),
        "nodePaths": [str(tools.PACKAGES)],
        "bundle": True,
        "minify": True,
        "metafile": True,
        "target": "es2020",
        "logLevel": "silent",
    }
    inputs = tools.node("--eval", BUILD, stdin=json.dumps(options))
    return set(re.findall(r"node_modules/((?:@[^/]+/)?[^/]+)/", inputs))


def licences(packages: set[str]) -> str:
    """Return the notices that must go wherever these packages' code goes."""
    notices = []
    for name in sorted(packages):
        files = [p for p in (tools.PACKAGES / name).iterdir() if p.name.upper().startswith("LICEN")]
        notices += [f"{name}\n\n{path.read_text(encoding='utf-8')}" for path in sorted(files)]
    return f"\n{'-' * 80}\n".join(notices)


def wanted(app: Sphinx) -> bool:
    """Say whether this build's pages get controls."""
    return app.builder.format == "html" and tools.ready()


def write_scripts(app: Sphinx) -> None:
    """Bundle before any page is written, since a page names each script by its checksum."""
    if wanted(app):
        out = Path(app.outdir, "_static", STATIC)
        packages = bundle(entry_points(), out)
        (out / "licences.txt").write_text(licences(packages), encoding="utf-8")
    elif app.builder.format == "html":
        logging.getLogger(__name__).info(
            f"This book will have no Check or Run buttons. To add them, first run: {tools.SET_UP}"
        )


def load(app: Sphinx, name: str) -> None:
    """Have the page being written load a script and its styles. For ``html-page-context``."""
    app.add_js_file(f"{STATIC}/{name}.js", loading_method="defer")
    if Path(app.outdir, "_static", STATIC, f"{name}.css").is_file():
        app.add_css_file(f"{STATIC}/{name}.css")
