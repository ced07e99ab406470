"""Finding the grades files that a command names. Windows leaves wildcards to the program."""

import glob
import re
from pathlib import Path

from payakorn.course.platforms import read_roster
from payakorn.course.platforms.roster import PLAIN
from payakorn.course.spreadsheets import read_rows
from payakorn.course.term.table import is_term_table
from payakorn.errors import DataError

GRADES_HEADINGS = ["file", "score", "possible", "status"]
COMPANION = re.compile(r"(.+?)(-students|-advice.*|\.partial)\.csv")


def find_grades(names: list[str], others: list[Path]) -> list[Path]:
    """Expand wildcards and folders, and pass over the other files of a term that they catch."""
    paths = {path.resolve(): path for name in names for path in _expand(name)}
    skipped = {path.resolve() for path in others}
    found = [
        path
        for whole, path in paths.items()
        if not _is_companion(path, list(paths)) and _is_wanted(path, whole in skipped)
    ]
    if not found:
        raise DataError(f"No grades file is among {', '.join(names)}. Name the --out of grade.")
    return found


def check_targets(targets: list[Path], sources: list[Path]) -> None:
    """Refuse to write over anything that holds marks which could not be made again."""
    taken = [path.resolve() for path in sources]
    for path in targets:
        if path.suffix.lower() != ".csv" or path.is_dir() or not path.parent.is_dir():
            raise DataError(f"{path} should be a .csv file in a folder that exists.")
        companion = COMPANION.fullmatch(path.name)
        grades = path.with_name(f"{companion[1]}.csv") if companion else path
        if path.resolve() in taken or is_grades_file(grades):
            raise DataError(f"{path} has another use, and would be lost. Choose another name.")
        taken.append(path.resolve())


def _expand(name: str) -> list[Path]:
    path = Path(name).expanduser()
    if path.is_file():
        return [path]
    pattern = f"{glob.escape(str(path))}/*.csv" if path.is_dir() else str(path)
    found = [Path(each) for each in sorted(glob.glob(pattern), key=_natural)]
    if not (files := [each for each in found if each.is_file()]):
        raise DataError(f"There is no file {pattern}.")
    return files


def _natural(name: str) -> str:
    """Sort set 2 before set 10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(9), name)


def _is_companion(path: Path, named: list[Path]) -> bool:
    found = COMPANION.fullmatch(path.name)
    if not found or path.with_name(f"{found[1]}.csv").resolve() not in named:
        return False
    return found[2] == ".partial" or not is_grades_file(path)


def is_grades_file(path: Path) -> bool:
    """Say whether a file has the columns that ``payakorn grade`` has always written."""
    try:
        headings = set(read_rows(path)[0])
    except (DataError, OSError):
        return False
    # The students file has them too.
    return set(GRADES_HEADINGS) <= headings and "identities" not in headings


def _is_wanted(path: Path, has_other_use: bool) -> bool:
    if is_grades_file(path):
        return True
    if has_other_use or is_term_table(read_rows(path)[0]) or _is_export(path):
        return False
    raise DataError(
        f"{path} is not a grades file, which begins {','.join(GRADES_HEADINGS)}. "
        "Give marks of your own with --marks, and a class list with --roster."
    )


def _is_export(path: Path) -> bool:
    try:
        return read_roster(path).platform != PLAIN
    except DataError:
        return False
