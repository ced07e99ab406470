"""Reading an autograder: otter's zip, with a manifest of ours that lists its questions."""

import json
import zipfile
import zlib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from payakorn.errors import DataError

AUTOGRADER_FORMAT = 2
MANIFEST = "payakorn.json"
# Not .ipynb, so that nothing which searches the unpacked zip takes them for a submission.
HANDOUT, SOLVED = "handout.json", "solutions.json"


@dataclass(frozen=True)
class Test:
    """One question: the names that its answer sets, and otter's test file for it."""

    name: str
    title: str
    points: float
    variables: list[str]
    source: str


@dataclass(frozen=True)
class Manual:
    """The words that go with the open task ``question``. A person marks them, by the rubric."""

    name: str
    question: str
    points: float
    rubric: list[str]


@dataclass(frozen=True)
class Autograder:
    """The tests of the exercise set ``name``. What is ``manual`` counts in no score.

    A set's zip may hold its two notebooks. An exam's has ``papers``: each student's name, by the
    identifier that their paper was drawn from.
    """

    name: str
    tests: list[Test]
    manual: list[Manual] = field(default_factory=list)
    notebook_format: int = 1
    handout: dict[str, Any] | None = None
    solutions: dict[str, Any] | None = None
    papers: dict[str, str] = field(default_factory=dict)

    @property
    def possible(self) -> float:
        return sum(test.points for test in self.tests)


def read_autograder(path: Path) -> Autograder:
    """Read an autograder, or say why the file is not one."""
    way_out = "Name a zip from the course pack's folder autograders, or an exam's, first."
    if not path.is_file():
        raise DataError(f"There is no file {path}. {way_out}")
    try:
        with zipfile.ZipFile(path) as archive:
            manifest = json.loads(archive.read(MANIFEST))
            if manifest["format"] > AUTOGRADER_FORMAT:
                raise DataError(
                    f"{path} has format {manifest['format']}, and this payakorn reads formats up "
                    f"to {AUTOGRADER_FORMAT}. Install the latest payakorn."
                )
            tests = [
                Test(**entry, source=archive.read(f"tests/{entry['name']}.py").decode())
                for entry in manifest["questions"]
            ]
            manual = [Manual(**entry) for entry in manifest.get("manual", [])]
            written_for = int(manifest.get("notebook_format", 1))
            handout, solutions = (
                json.loads(archive.read(name)) if name in archive.namelist() else None
                for name in (HANDOUT, SOLVED)
            )
            papers = dict(manifest.get("papers", {}))
            name = manifest["name"]
            return Autograder(name, tests, manual, written_for, handout, solutions, papers)
    except DataError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, TypeError, ValueError):
        raise DataError(f"{path} is damaged, or is not a Payakorn autograder. {way_out}") from None
