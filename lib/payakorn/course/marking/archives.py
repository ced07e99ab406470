"""Unpacking a zip that nobody has checked, with any zips inside it.

No name in a zip is used as a path: members are stored under numbers. Sizes are taken from the
headers, and ``zipfile`` stops at the size that a header states, so one that lies only damages its
own member.
"""

import io
import itertools
import re
import shutil
import unicodedata
import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from payakorn.course.marking.autograder import MANIFEST
from payakorn.course.marking.submission import LARGEST_MB, SUFFIXES, Unmarkable, too_large

MOST_FILES, MOST_MB = 20_000, 2000
MOST_INNER_FILES, MOST_INNER_MB = 2000, 250
DEEPEST = 3
ZIP_START = b"PK"
LARGEST_INDEX = 16 * 10**6
LITTER = ("__MACOSX", "__pycache__", "Thumbs.db", "desktop.ini")
# Python unpacks the other methods without any limit on what one read may give.
METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
ENCRYPTED, UTF8_NAME = 0x1, 0x800
DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, NotImplementedError, OverflowError)
THAI_BYTES = re.compile(rb"[\xa1-\xda\xe0-\xed]{3}")

# A file, or the reason why there is none.
Handed = Path | Unmarkable


class PastLimit(Exception):
    """An archive is too big or too deep. The arguments are its ``Allowance`` and a phrase."""


@dataclass
class Allowance:
    """How much may be unpacked. What a student's zip takes also counts against the ``whole``."""

    most_files: int = MOST_FILES
    most_mb: int = MOST_MB
    whole: "Allowance | None" = None
    files: int = 0
    size: int = 0

    def take(self, files: int, size: int) -> None:
        self.files, self.size = self.files + files, self.size + size
        if self.files > self.most_files:
            raise PastLimit(self, f"holds more than {self.most_files:,} files")
        if self.size > self.most_mb * 1e6:
            raise PastLimit(self, f"unpacks to more than {self.most_mb:,} MB")
        if self.whole:
            self.whole.take(files, size)


class Unpacker:
    """Unpacks into one scratch folder, within one allowance.

    A ``survey`` unpacks only the zips. It meets any limit without first writing gigabytes.
    """

    def __init__(self, scratch: Path, survey: bool = False) -> None:
        self._scratch, self._survey, self._numbers = scratch, survey, itertools.count()
        self._whole = Allowance()

    def download(self, path: Path) -> dict[str, Handed]:
        """Unpack the class's zip. Raise ``PastLimit`` or ``Unmarkable`` if it cannot be."""
        return self._unpack(path, self._whole, depth=1)

    def expand(self, name: str, path: Path) -> dict[str, Handed]:
        """Give one file of a folder as it is or, if it is a zip, as the files in it."""
        return self._expand(name, path, self._whole, depth=0)

    def _expand(self, name: str, path: Path, outer: Allowance, depth: int) -> dict[str, Handed]:
        if not _is_zip(name, path):
            return {name: path}
        own = Allowance(MOST_INNER_FILES, MOST_INNER_MB, outer) if outer is self._whole else outer
        try:
            inside = self._unpack(path, own, depth + 1)
        except Unmarkable as refusal:
            return {name: refusal}
        except PastLimit as limit:
            if limit.args[0] is outer:
                raise
            return {name: Unmarkable("too large", f"The zip {limit.args[1]}. Send the notebook.")}
        files = {f"{name}/{inner}": file for inner, file in inside.items()}
        return files or {name: Unmarkable("empty", "The zip has nothing in it.")}

    def _unpack(self, path: Path, allowance: Allowance, depth: int) -> dict[str, Handed]:
        if depth > DEEPEST:
            raise PastLimit(allowance, f"has zips inside zips, more than {DEEPEST} deep")
        files: dict[str, Handed] = {}
        with _Wary(path, allowance) as file, _open(file) as archive:
            members = [member for member in archive.infolist() if not member.filename.endswith("/")]
            allowance.take(len(members), sum(member.file_size for member in members))
            if MANIFEST in archive.namelist():
                raise Unmarkable("not a notebook", "This zip is an autograder.")
            taken: dict[str, int] = {}
            for member in members:
                if (name := _name(member)) and not is_litter(name):
                    name = _unique(name, taken)
                    try:
                        stored = self._store(archive, member, name)
                    except Unmarkable as refusal:
                        files[name] = refusal
                    else:
                        files |= self._expand(name, stored, allowance, depth)
        return files

    def _store(self, archive: zipfile.ZipFile, member: zipfile.ZipInfo, name: str) -> Path:
        suffix = PurePosixPath(name).suffix.lower()
        if member.flag_bits & ENCRYPTED:
            raise Unmarkable("encrypted", "The file needs a password. Send it without one.")
        if member.compress_type not in METHODS:
            raise Unmarkable("unreadable", "The zip uses an unusual method. Send the notebook.")
        if member.file_size > LARGEST_MB * 1e6 and suffix != ".zip":
            raise too_large()
        path = self._scratch / f"{next(self._numbers)}{suffix if suffix in SUFFIXES else '.other'}"
        try:
            with archive.open(member) as packed:
                start = packed.read(len(ZIP_START))
                if start == ZIP_START or not self._survey:
                    with path.open("wb") as unpacked:
                        unpacked.write(start)
                        shutil.copyfileobj(packed, unpacked)
        except DAMAGE:
            path.unlink(missing_ok=True)
            raise Unmarkable("damaged", "The file is damaged in its zip. Send it again.") from None
        return path


def is_litter(name: str) -> bool:
    """Pick out hidden files, and what an operating system leaves in folders."""
    return any(part.startswith(".") or part in LITTER for part in name.split("/"))


class _Wary(io.FileIO):
    """``zipfile`` reads a zip's whole index at once, and would then list millions of files."""

    def __init__(self, path: Path, allowance: Allowance) -> None:
        super().__init__(path)
        self._allowance = allowance

    def read(self, size: int | None = -1, /) -> bytes:
        if size and size > LARGEST_INDEX * self._allowance.most_files / MOST_FILES:
            limit = self._allowance.most_files
            raise PastLimit(self._allowance, f"has an index too long for {limit:,} files")
        return super().read(size)

    def seek(self, offset: int, whence: int = 0, /) -> int:
        try:
            return super().seek(offset, whence)
        except OSError:
            if whence:  # This is how zipfile finds that a file is short.
                raise
            raise zipfile.BadZipFile("A header points outside the file.") from None


def _open(file: _Wary) -> zipfile.ZipFile:
    try:
        return zipfile.ZipFile(file)
    except DAMAGE:
        raise Unmarkable("damaged", "The zip is damaged or cut short. Send it again.") from None


def _is_zip(name: str, path: Path) -> bool:
    """Go by the content, but leave a document that is a zip inside, as Word's are."""
    suffix = PurePosixPath(name).suffix.lower()
    try:
        with path.open("rb") as file:
            return suffix in (".zip", ".ipynb", "") and file.read(len(ZIP_START)) == ZIP_START
    except OSError:
        return False


def _name(member: zipfile.ZipInfo) -> str:
    """Return a member's name in Unicode, with nothing in it that leads out of a folder."""
    name = member.filename if member.flag_bits & UTF8_NAME else _decoded(member.filename)
    name = re.sub(r"[\x00-\x1f]", " ", unicodedata.normalize("NFC", name))
    *folders, file = re.split(r"[/\\]", name)
    return file and "/".join(part for part in (*folders, file) if part.strip(". "))


def _decoded(name: str) -> str:
    """A zip from a Mac or from Thai Windows does not say how its names are encoded."""
    try:
        raw = name.encode("cp437")
        if len(raw.decode("utf-8", "ignore").encode()) == len(raw):
            return raw.decode("utf-8")
        return raw.decode("cp874") if THAI_BYTES.search(raw) else name
    except UnicodeError:
        return name


def _unique(name: str, taken: dict[str, int]) -> str:
    """Number a name that is repeated, if only in other capitals, so that no file hides another."""
    key, path = name.casefold(), PurePosixPath(name)
    while name.casefold() in taken:
        taken[key] += 1
        name = str(path.with_name(f"{path.stem} ({taken[key]}){path.suffix}"))
    taken[name.casefold()] = 1
    return name
