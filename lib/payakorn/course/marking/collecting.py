"""Listing what was handed in, from a folder or from a platform's zip."""

import tempfile
from pathlib import Path

from payakorn.course.marking.archives import Handed, PastLimit, Unpacker, is_litter
from payakorn.course.marking.outputs import is_by_product
from payakorn.course.marking.submission import Unmarkable, read_notebook
from payakorn.course.platforms import senders_of
from payakorn.errors import DataError


def collect(source: Path, scratch: Path, ours: list[Path]) -> dict[str, Handed]:
    """Return each file by its name, apart from ``ours``. Zips are unpacked into ``scratch``."""
    try:
        with tempfile.TemporaryDirectory(dir=scratch) as inner_zips:
            _files(source, Unpacker(Path(inner_zips), survey=True), ours)
        files = _files(source, Unpacker(scratch), ours)
    except PastLimit as limit:
        raise DataError(
            f"{source} {limit.args[1]}, so nothing was marked. Download the class in parts, or "
            "unpack it yourself and name the folder."
        ) from None
    except Unmarkable as refusal:
        if refusal.args[0] == "damaged":
            raise DataError(f"{source} is damaged, or is not a zip. Download it again.") from None
        raise DataError(f"{source} is an autograder. Name the submissions after it.") from None
    _check_for_work(source, files)
    return files


def _files(source: Path, unpacker: Unpacker, ours: list[Path]) -> dict[str, Handed]:
    if source.is_dir():
        return _in_folder(source, unpacker, ours)
    if not source.is_file():
        raise DataError(f"{source} is not a folder or a zip. Check its name.")
    if source.suffix.lower() in (".ipynb", ".py"):
        return {source.name: source}
    return dict(sorted(unpacker.download(source).items()))


def _in_folder(folder: Path, unpacker: Unpacker, ours: list[Path]) -> dict[str, Handed]:
    skipped = {path.resolve() for path in ours}
    files: dict[str, Handed] = {}
    for path in sorted(folder.rglob("*")):
        name = path.relative_to(folder).as_posix()
        passed_over = is_litter(name) or is_by_product(name) or path.resolve() in skipped
        if path.is_file() and not passed_over:
            files |= unpacker.expand(name, path)
    return files


def _check_for_work(source: Path, files: dict[str, Handed]) -> None:
    """Refuse the wrong folder before it replaces last week's marks with a table of nothing."""
    if senders_of(files) or any(".ipynb" in name.lower() for name in files):
        return
    reason = ""
    for name, file in files.items():
        if isinstance(file, Unmarkable):
            reason = reason or f" {name}: {file.args[1]}"
        elif _has_code(file):
            return
    raise DataError(f"There is no notebook in {source}.{reason}")


def _has_code(path: Path) -> bool:
    try:
        return bool(read_notebook(path))
    except Unmarkable:
        return False
