"""Write the course pack to _build/course. Build the book first: the slides use its figures."""

import argparse
import sys
from pathlib import Path

from bookmaking.pack.build import build_pack
from payakorn.cli.output import escape_output
from payakorn.errors import DataError


def main(argv: list[str] | None = None) -> int:
    """Run ``python -m bookmaking.pack``, and return its exit status."""
    escape_output()
    parser = argparse.ArgumentParser(prog="python -m bookmaking.pack", description=__doc__)
    parser.add_argument("--root", type=Path, default=Path(), help="the book's folder")
    root = parser.parse_args(argv).root
    if not (root / "course" / "slides").is_dir():
        parser.error(f"{root.resolve()} has no course/slides. Run this in the book's folder.")
    try:
        pack = build_pack(root)
    except (DataError, OSError) as error:
        print(f"The course pack was not built. {error}", file=sys.stderr)
        return 2
    print(f"The course pack is ready. Open {pack / 'index.html'}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
