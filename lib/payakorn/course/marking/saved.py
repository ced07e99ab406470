"""The result of each notebook that has been run, so that no later run need run it again.

A result is filed under a digest of all that could change it. The files are no stored format: one
that cannot be read is simply made again.
"""

import base64
import hashlib
import json
import sys
from contextlib import suppress
from dataclasses import asdict
from importlib.metadata import distributions
from pathlib import Path

import payakorn
from payakorn.course.marking.marker import Mark, Result
from payakorn.course.marking.session import Limits
from payakorn.course.marking.submission import LARGEST_MB
from payakorn.files import replace_file


class Saved:
    """A folder of results, seen through one autograder, one pair of limits and one installation."""

    def __init__(self, folder: Path, archive: Path, limits: Limits) -> None:
        self._folder = folder
        # Installing a package that a notebook imports can change its marks.
        installed = sorted(f"{package.name} {package.version}" for package in distributions())
        settings = (float(limits.seconds), float(limits.megabytes), sys.version, installed)
        self._setting = hashlib.sha256(repr(settings).encode())
        for path in [archive, *sorted(Path(payakorn.__file__).parent.rglob("*.py"))]:
            self._setting.update(path.read_bytes())

    def digest(self, path: Path) -> str:
        """Name the result of a file. Its suffix counts, as that decides how it is read."""
        digest = self._setting.copy()
        digest.update(ascii(path.suffix.lower()).encode())
        with suppress(OSError), path.open("rb") as file:
            digest.update(b"read" + file.read(LARGEST_MB * 10**6 + 1))
        return digest.hexdigest()[:32]

    def get(self, digest: str) -> Result | None:
        try:
            fields = json.loads((self._folder / f"{digest}.json").read_bytes())
            fields["marks"] = {name: Mark(**mark) for name, mark in fields["marks"].items()}
            fields["figures"] = [base64.b64decode(figure) for figure in fields["figures"]]
            for by_cell in ("stopped_cells", "errors"):
                fields[by_cell] = {int(cell): what for cell, what in fields[by_cell].items()}
            return Result(**fields)
        except (OSError, ValueError, KeyError, TypeError, AttributeError):
            return None

    def put(self, digest: str, result: Result) -> None:
        self._folder.mkdir(exist_ok=True)
        figures = [base64.b64encode(figure).decode() for figure in result.figures]
        text = json.dumps(asdict(result) | {"figures": figures})
        replace_file(self._folder / f"{digest}.json", text.encode())

    def keep_only(self, digests: set[str]) -> None:
        """Delete our other results, and nothing else that may be in the folder."""
        for path in self._folder.glob("[0-9a-f]" * 32 + ".json"):
            if path.stem not in digests:
                path.unlink()
