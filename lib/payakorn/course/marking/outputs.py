"""Where a run's files go. All but the upload are named after the grades file."""

import re
from dataclasses import dataclass
from pathlib import Path

from payakorn.course.review.advice import advice_files
from payakorn.errors import DataError

BY_PRODUCT = re.compile(r"[^/]*-(feedback/.*\.txt|feedback\.zip|saved/\w+\.json|students\.csv)")


@dataclass(frozen=True)
class Outputs:
    """The grades file, the upload if there is one, and the files that go with them."""

    grades: Path
    upload: Path | None = None

    @property
    def partial(self) -> Path:
        return self.grades.with_suffix(".partial.csv")

    @property
    def page(self) -> Path:
        return self.grades.with_suffix(".html")

    @property
    def students(self) -> Path:
        return self._beside("-students.csv")

    @property
    def feedback(self) -> Path:
        return self._beside("-feedback")

    @property
    def feedback_zip(self) -> Path:
        return self._beside("-feedback.zip")

    @property
    def saved(self) -> Path:
        return self._beside("-saved")

    def files(self) -> list[Path]:
        """List the files that a run writes, or reads beside the grades file."""
        own = [self.grades, self.partial, self.page, self.students, self.feedback_zip]
        return [*own, *advice_files(self.grades), *filter(None, [self.upload])]

    def check(self, inputs: list[Path]) -> None:
        """Refuse, before any work is done, a name that would fail or would replace an input."""
        for flag, path in (("--out", self.grades), ("--upload", self.upload)):
            if path and (
                path.suffix.lower() != ".csv" or path.is_dir() or not path.parent.is_dir()
            ):
                raise DataError(
                    f"{flag} must be a .csv file in a folder that exists, but it is {path}."
                )
        files = self.files()
        for at, path in enumerate(files):
            if other := next((p for p in [*inputs, *files[:at]] if _is_same(p, path)), None):
                flag = "--upload" if path is self.upload else "--out"
                raise DataError(f"The run would write over {other}. Give {flag} another name.")

    def _beside(self, ending: str) -> Path:
        return self.grades.with_name(self.grades.stem + ending)


def is_by_product(name: str) -> bool:
    """Pick out what any earlier run left in the folder of submissions, whatever its --out."""
    return bool(BY_PRODUCT.fullmatch(name))


def _is_same(one: Path, other: Path) -> bool:
    if one.exists() and other.exists():
        return one.samefile(other)
    return str(one.resolve()).casefold() == str(other.resolve()).casefold()
