"""Write the whole book to _build/payakorn.pdf."""

import argparse
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from bookmaking.pdf import installed
from payakorn.cli.output import escape_output

NAME = "payakorn"
# A line that is a few points too long stays well inside the margin.
SLACK = 12.0


def write_latex(root: Path, out: Path) -> bool:
    """Write the book as LaTeX, from the notebooks that the HTML book ran, and say if it worked."""
    from jupyter_book.sphinx import build_sphinx

    status = build_sphinx(
        root,
        out,
        noconfig=True,
        path_config=root / "_config.yml",
        confoverrides={
            "external_toc_path": (root / "_toc.yml").as_posix(),
            "latex_individualpages": False,
        },
        # With shared doctrees, the HTML build would miss any change that this one saw first.
        doctreedir=out / ".doctrees",
        builder="latex",
        warningiserror=True,
        keep_going=True,
    )
    return status == 0


def typeset(out: Path) -> bool:
    """Run XeLaTeX until the page numbers settle, and say if it worked."""
    # The -g makes latexmk try again after a failure, and the settings are those of Sphinx.
    command = ["latexmk", "-g", "-pdfxe", "-silent", "-halt-on-error", NAME]
    settings = {"LATEXOPTS": "", "XINDYOPTS": "-L english -C utf8 -M sphinx.xdy -I xelatex"}
    return subprocess.run(command, cwd=out, env=os.environ | settings).returncode == 0


def flaws(log: str) -> list[str]:
    """List the characters that TeX's log says were not printed, and what ran off the page."""
    lost = re.findall(r"^Missing character: There is no (.+?) in font", log, re.MULTILINE)
    boxes = re.findall(r"^Overfull \\[hv]box \(([\d.]+)pt (too \w+)\)(.*)", log, re.MULTILINE)
    return [f"No font has the character {character}." for character in sorted(set(lost))] + [
        f"Something is {float(size):.0f}pt {how}{where.rstrip(' []')}."
        for size, how, where in boxes
        if float(size) > SLACK
    ]


def main(argv: list[str] | None = None) -> int:
    """Run ``python -m bookmaking.pdf``, and return its exit status."""
    escape_output()
    parser = argparse.ArgumentParser(prog="python -m bookmaking.pdf", description=__doc__)
    parser.add_argument("--root", type=Path, default=Path(), help="the book's folder")
    root = parser.parse_args(argv).root.resolve()
    if not (root / "_toc.yml").is_file():
        parser.error(f"{root} has no _toc.yml. Run this in the book's folder.")
    if status := installed.check():
        return status
    out, pdf = root / "_build" / "latex", root / "_build" / f"{NAME}.pdf"
    if not write_latex(root, out):
        print("The PDF was not built. Sphinx's messages are above.", file=sys.stderr)
        return 1
    log = out / f"{NAME}.log"
    if not typeset(out):
        print(f"The PDF was not built. See the lines that start with ! in {log}", file=sys.stderr)
        return 1
    shutil.copyfile(out / pdf.name, pdf)
    for flaw in flaws(log.read_text(encoding="utf-8", errors="replace")):
        print(f"Warning: {flaw} See {log}", file=sys.stderr)
    print(f"The PDF is ready: {pdf}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
