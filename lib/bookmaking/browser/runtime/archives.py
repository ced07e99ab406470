"""The form in which files travel to the browser."""

import hashlib
import io
import tempfile
import zipfile
from collections.abc import Mapping
from pathlib import Path
from typing import TypedDict

from bookmaking.browser import tools
from payakorn.files import replace_file

Files = Mapping[str, bytes]
# Zstandard makes the download a quarter smaller than gzip does, and Node has it.
COMPRESS = """
const [fs, zlib, [source, target]] = [require("fs"), require("zlib"), process.argv.slice(1)];
const { ZSTD_c_compressionLevel, ZSTD_c_windowLog, ZSTD_c_checksumFlag } = zlib.constants;
const params = { [ZSTD_c_compressionLevel]: 12, [ZSTD_c_windowLog]: 24, [ZSTD_c_checksumFlag]: 1 };
fs.writeFileSync(target, zlib.zstdCompressSync(fs.readFileSync(source), { params }));
"""


class Part(TypedDict):
    """One download, with its size as sent and as used."""

    file: str
    size: int
    inflated: int


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:12]


def archive(files: Files) -> bytes:
    """Zip files without compressing them: one whole stream packs far tighter."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as zipped:
        for name in sorted(files):
            # A bare ZipInfo has a fixed date, so the same files give the same bytes.
            zipped.writestr(zipfile.ZipInfo(name), files[name])
    return buffer.getvalue()


def write_part(folder: Path, name: str, content: bytes) -> Part:
    """Compress ``content`` into a file whose name changes whenever the content does."""
    # A host that knew the suffix might declare the compression, and have the browser undo it.
    path = folder / f"{name}-{digest(content)}.bin"
    if not path.is_file():
        replace_file(path, _compressed(content))
    return Part(file=path.name, size=path.stat().st_size, inflated=len(content))


def _compressed(content: bytes) -> bytes:
    with tempfile.TemporaryDirectory() as scratch:
        source, target = Path(scratch, "source"), Path(scratch, "target")
        source.write_bytes(content)
        tools.node("--eval", COMPRESS, source, target)
        return target.read_bytes()


def keep_only(folder: Path, names: set[str]) -> None:
    for path in folder.iterdir():
        if path.name not in names:
            path.unlink()
