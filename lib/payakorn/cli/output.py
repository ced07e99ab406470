"""Writing a command's results: a file whole or not at all, and a stream that may have closed."""

import io
import os
import sys
from pathlib import Path
from typing import TextIO

from payakorn.errors import DataError
from payakorn.files import replace_file


def check_target(name: str, source: str) -> Path:
    """Return where a report is to go, or refuse the place before any work is done."""
    path, source = Path(os.path.realpath(os.path.expanduser(name))), os.path.expanduser(source)
    if os.path.exists(path) and os.path.exists(source) and path.samefile(source):
        problem = "it is the file being read"
    elif os.path.exists(path) and not path.is_file() or name.endswith(("/", os.sep)):
        problem = "it is a folder or a device, not a file"
    elif not os.path.isdir(path.parent):
        problem = "its folder does not exist"
    elif not all(_is_writable(p) for p in (path, path.parent) if os.path.exists(p)):
        problem = "it is read-only, or its folder is"
    else:
        return path
    raise DataError(_cannot_write(name, problem))


def _is_writable(path: Path) -> bool:
    # The files of Python in a browser have no permissions, and `access` denies them all.
    return sys.platform == "wasi" or os.access(path, os.W_OK)


def write_report(path: Path, page: str) -> None:
    """Write the report, or say why not and leave the old one as it was."""
    try:
        replace_file(path, page.encode("utf-8", "replace"))
    except OSError as error:
        raise DataError(_cannot_write(str(path), error.strerror or str(error))) from None


def _cannot_write(name: str, problem: str) -> str:
    return f"Cannot write the report to {name!r}: {problem}. Give --report another name."


def escape_output() -> None:
    """Have ``print`` escape what the console cannot show, such as Thai on a Western one."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def send(lines: list[str], stream: TextIO | None) -> None:
    """Print lines, with escapes for what the console cannot show. A closed pipe is no error."""
    if stream is None:
        return
    encoding = stream.encoding or "utf-8"
    text = "".join(f"{line}\n" for line in lines)
    try:
        stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
        stream.flush()
    except OSError as error:
        # Python flushes again as it exits, and would complain. Give it somewhere to flush to.
        with open(os.devnull, "w") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())
        if not isinstance(error, BrokenPipeError):
            raise DataError(f"Cannot write the output: {error.strerror}.") from None
