"""Make exercises/NAME.ipynb from a draft NAME.py, or renew a master after editing it."""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

import jupytext
import nbformat

from payakorn.cli.output import escape_output
from payakorn.course.authoring.audit import faults
from payakorn.course.authoring.draft import complete
from payakorn.course.authoring.outputs import store_outputs
from payakorn.course.sets.master import parse, read_master
from payakorn.errors import DataError


def convert(source: Path, target: Path) -> list[str]:
    """Write the master and store its outputs; or list the faults and leave ``target`` alone."""
    notebook = complete(parse(source.stem, jupytext.read(source)))
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch) / target.name
        nbformat.write(notebook, path)
        settings = target.resolve().parents[1] / "pyproject.toml"
        found = _ruff("format", "--config", settings, path)
        found += _ruff("check", "--config", settings, "--output-format=concise", path)
        found += faults(read_master(path))
        if not found and (failure := store_outputs(path)):
            found = [failure]
        if not found:
            target.write_bytes(path.read_bytes())
    return found


def _ruff(*arguments: str | Path) -> list[str]:
    command = [sys.executable, "-m", "ruff", *arguments]
    done = subprocess.run(command, capture_output=True, text=True)
    return [f"ruff: {done.stdout}{done.stderr}"] if done.returncode else []


def main(argv: list[str] | None = None) -> int:
    """Run the command from the book's folder, and return its exit status."""
    escape_output()
    parser = argparse.ArgumentParser("python -m payakorn.course.authoring", description=__doc__)
    parser.add_argument("source", type=Path, help="a jupytext percent file, or a master notebook")
    source = parser.parse_args(argv).source
    target = Path("exercises") / f"{source.stem}.ipynb"
    if not target.parent.is_dir():
        parser.error("There is no exercises/ here. Run this in the book's folder.")
    try:
        found = convert(source, target)
    except (DataError, OSError) as error:
        found = [str(error)]
    print(*found, f"{target} was {'not ' * bool(found)}written.", sep="\n")
    return 2 if found else 0


if __name__ == "__main__":
    sys.exit(main())
