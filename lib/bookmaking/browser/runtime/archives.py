"""The form in which files travel to the browser."""

import gzip
import hashlib
import io
import zipfile
from collections.abc import Mapping
from pathlib import Path
from typing import TypedDict

from payakorn.files import replace_file

Files = Mapping[str, bytes]


class Part(TypedDict):
    """One download. A host may inflate it on the way, so the page must know both its sizes."""

    file: str
    size: int
    inflated: int


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:12]


def archive(files: Files) -> bytes:
    """Zip files without compressing them: the browser inflates one whole stream far quicker."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as zipped:
        for name in sorted(files):
            # A bare ZipInfo has a fixed date, so the same files give the same bytes.
            zipped.writestr(zipfile.ZipInfo(name), files[name])
    return buffer.getvalue()


def write_part(folder: Path, name: str, content: bytes) -> Part:
    """Compress ``content`` into a file whose name changes whenever the content does."""
    stem, suffix = name.split(".")
    path = folder / f"{stem}-{digest(content)}.{suffix}.gz"
    if not path.is_file():
        replace_file(path, gzip.compress(content, compresslevel=7, mtime=0))
    return Part(file=path.name, size=path.stat().st_size, inflated=len(content))


def keep_only(folder: Path, names: set[str]) -> None:
    for path in folder.iterdir():
        if path.name not in names:
            path.unlink()
