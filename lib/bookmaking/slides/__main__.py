"""Run the Python on the slides, and store what it prints. Name some files, or none for all."""

import argparse
import sys
from pathlib import Path

from bookmaking.outputs import needs_workbook
from bookmaking.slides import markup
from bookmaking.slides.code import with_outputs
from bookmaking.slides.lecture import lecture_paths
from payakorn.cli.output import escape_output
from payakorn.datasets import has_workbook
from payakorn.errors import DataError


def main(argv: list[str] | None = None) -> int:
    """Run ``python -m bookmaking.slides``, and return its exit status."""
    escape_output()
    parser = argparse.ArgumentParser(prog="python -m bookmaking.slides", description=__doc__)
    parser.add_argument("files", nargs="*", type=Path)
    paths = parser.parse_args(argv).files or lecture_paths(Path())
    if not paths:
        parser.error("there is no course/slides here. Run this in the book's folder.")
    failures = 0
    for path in paths:
        try:
            print(f"{path}: {_refresh(path)}")
        except (DataError, OSError) as error:
            print(f"{path}: left as it was, because {error}", file=sys.stderr)
            failures += 1
    return 1 if failures else 0


def _refresh(path: Path) -> str:
    old = markup.read(path)
    if needs_workbook(path) and not has_workbook():
        return "skipped, because it needs `payakorn data fetch`"
    new = with_outputs(old)
    if new == old:
        return "unchanged"
    path.write_text(new, encoding="utf-8", newline="\n")
    return "refreshed"


if __name__ == "__main__":
    sys.exit(main())
