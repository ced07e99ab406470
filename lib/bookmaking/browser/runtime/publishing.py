"""Putting the interpreter, the library and the kernel in the site."""

import json
import shutil
from pathlib import Path

from sphinx.application import Sphinx

import payakorn
from bookmaking.browser import bundle, tools
from bookmaking.browser.runtime import archives, fetching

MANIFEST = "manifest.json"
# What the worker finds on its path, by the name that it imports.
PACKAGES = {
    "payakorn": Path(payakorn.__file__).parent,
    "page_kernel": Path(__file__).with_name("kernel"),
}
WORKER = tools.HERE / "js/python/worker.js"


def library() -> archives.Files:
    return {
        f"site/{name}/{path.relative_to(folder).as_posix()}": path.read_bytes()
        for name, folder in PACKAGES.items()
        for path in folder.rglob("*")
        if path.is_file() and "__pycache__" not in path.parts
    }


def publish(out: Path, fetched: Path = fetching.FOLDER) -> None:
    """Fill ``out`` with the downloads and the manifest that lists them, and with nothing older."""
    out.mkdir(parents=True, exist_ok=True)
    record = json.loads((fetched / fetching.RECORD).read_bytes())
    for name in [*record["notices"], *(part["file"] for part in record["parts"])]:
        _copy(fetched / name, out / name)
    own = archives.write_part(out, "library", archives.archive(library()))
    parts = [*record["parts"], own]
    # A browser keeps an image of Python's memory, which is good only for these very files.
    version = archives.digest(json.dumps(parts).encode() + WORKER.read_bytes())
    (out / MANIFEST).write_text(json.dumps({"version": version, "parts": parts}), encoding="utf-8")
    archives.keep_only(out, {MANIFEST, *record["notices"], *(part["file"] for part in parts)})


def _copy(source: Path, target: Path) -> None:
    if not target.is_file() or target.stat().st_size != source.stat().st_size:
        shutil.copyfile(source, target)


def write_runtime(app: Sphinx) -> None:
    """For ``builder-inited``."""
    if bundle.wanted(app):
        publish(Path(app.outdir, "_static", bundle.STATIC, "python"))
