"""Copy the exercises into my-work/ and open JupyterLab there. Your work is never overwritten."""

import argparse
import importlib.util
import subprocess
import sys
from pathlib import Path

from payakorn.cli.output import escape_output


def copy_sets(root: Path) -> list[Path]:
    """Give ``root/my-work`` a student's copy of each set that it lacks, and list the new files."""
    from payakorn.course.sets.copies import notebook_text
    from payakorn.course.sets.master import master_paths, read_master

    folder = root / "my-work"
    folder.mkdir(exist_ok=True)
    new = []
    for path in master_paths(root):
        copy = folder / path.name
        if not copy.exists():
            text = notebook_text(read_master(path), solutions=False)
            with copy.open("x", encoding="utf-8") as file:
                file.write(text)
            new.append(copy)
    return new


def main(argv: list[str] | None = None) -> int:
    """Run ``python -m payakorn.course.lab``, and return its exit status."""
    escape_output()
    parser = argparse.ArgumentParser(prog="python -m payakorn.course.lab", description=__doc__)
    parser.add_argument("--root", type=Path, default=Path(), help="the book's folder")
    parser.add_argument("--copy-only", action="store_true", help="do not start JupyterLab")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    args = parser.parse_args(argv)
    if not any(args.root.glob("exercises/*.ipynb")):
        parser.error(f"{args.root.resolve()} has no exercises. Run this in the book's folder.")
    # nbformat comes with JupyterLab.
    needed = "nbformat" if args.copy_only else "jupyterlab"
    if importlib.util.find_spec(needed) is None:
        parser.error(f"{needed} is not installed. Run: pip install {needed}")
    folder = args.root / "my-work"
    try:
        new = copy_sets(args.root)
    except OSError as error:
        parser.error(f"The notebooks could not be copied into {folder}: {error}")
    print(f"New notebooks in {folder}: {len(new)}. Any already there were left as they are.")
    if args.copy_only:
        return 0
    command = [sys.executable, "-m", "jupyterlab", *["--no-browser"] * args.no_browser]
    with subprocess.Popen(command, cwd=folder) as lab:
        while True:
            try:
                return lab.wait()
            except KeyboardInterrupt:
                # JupyterLab gets the same Ctrl-C, and asks before it shuts down.
                continue


if __name__ == "__main__":
    sys.exit(main())
