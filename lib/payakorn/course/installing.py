"""The code with which every notebook that we hand out installs the library if it is missing.

It never asks a package index for ``payakorn``, since whoever took that name there could answer.
"""

import json

import payakorn

WHEEL = f"payakorn-{payakorn.__version__}-py3-none-any.whl"
# A site holds one wheel, and this file names it, so a notebook outlives the site's next release.
WHEEL_FOLDER, WHEEL_INDEX = "wheel", "current.txt"
# Jupyter folds a cell by the first of these, and Colab by the second and the cell's title line.
FOLDED = {"jupyter": {"source_hidden": True}, "cellView": "form"}

# chapters/_static/book.js fills in an empty ``book=""`` as a notebook is downloaded.
INSTALL = """\
# @title Run this cell first. It installs the book's library if that is missing.
def _install(book={book}, wheel="{wheel}"):
    import importlib.util
    import subprocess
    import sys
    from pathlib import Path
    from urllib.request import urlopen

    if getattr(importlib.util.find_spec("payakorn"), "origin", None):
        return
    source = next((str(p) for p in (Path(wheel), Path("..", wheel)) if p.is_file()), None)
    if book and not source:
        try:
            with urlopen(book + "{folder}/{index}", timeout=30) as index:
                source = book + "{folder}/" + index.read().decode().strip()
        except OSError as error:
            print(f"The book at {{book}} could not be reached: {{error}}")
    where = f"{{wheel}}, from your instructor or the book's page 'How to use this book'"
    if not source and "google.colab" in sys.modules:
        print(f"Choose the file {{where}}.")
        for name, content in importlib.import_module("google.colab.files").upload().items():
            if name.startswith("payakorn") and name.endswith(".whl"):
                Path(source := wheel).write_bytes(content)
    if not source:
        raise ImportError(f"Get the file {{where}}. Put it beside this notebook, and run again.")
    print("Installing the library. This can take a minute.")
    pip = [sys.executable, "-m", "pip", "install", "--quiet", source]
    done = subprocess.run(pip, capture_output=True, text=True, errors="replace")
    if done.returncode:
        raise ImportError(f"pip could not install {{source}}:\\n{{done.stderr[-2000:]}}")
    sys.modules.pop("payakorn", None)
    importlib.invalidate_caches()
    if not getattr(importlib.util.find_spec("payakorn"), "origin", None):
        raise ImportError("The library is installed. Restart the kernel, and run this cell again.")


_install()"""


def install_code(book: str = "") -> str:
    """Return the code. ``book`` is the address of the book's site, if it has one."""
    address = json.dumps(book and book.rstrip("/") + "/")
    return INSTALL.format(book=address, wheel=WHEEL, folder=WHEEL_FOLDER, index=WHEEL_INDEX)
