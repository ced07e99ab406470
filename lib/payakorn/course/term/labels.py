"""Naming the students of a plain folder, when its files' paths are all that there is to go by."""

import re
from pathlib import PurePosixPath

SECOND_COPY = re.compile(r" ?\(\d{1,2}\)$")
# Four digits or more, unless they are a year, Western or Buddhist.
NUMBER = re.compile(r"(?<!\d)(?!(?:20|25)\d\d(?!\d))\d{4,}")


def student_labels(files: list[str]) -> dict[str, str]:
    """Call a student by their outermost folder, zip or file, inside any that a class shares."""
    paths = {file: _parts(file) for file in files}
    while shared := _shared_folders(list(paths.values())):
        paths = {
            file: parts[1:] if len(parts) > 1 and parts[0] in shared else parts
            for file, parts in paths.items()
        }
    return {file: parts[0] for file, parts in paths.items()}


def _parts(file: str) -> list[str]:
    path = PurePosixPath(file)
    folders = [re.sub(r"(?i)\.zip$", "", folder) for folder in path.parent.parts]
    return [SECOND_COPY.sub("", part) for part in (*folders, path.stem)]


def _shared_folders(paths: list[list[str]]) -> set[str]:
    """Pick out the outermost folders that hold several students' work, as a section's does."""
    inside: dict[str, set[str]] = {}
    for parts in paths:
        if len(parts) > 1:
            inside.setdefault(parts[0], set()).add(parts[1])
    if len(paths) > 1 and len(inside) == 1 and all(len(parts) > 1 for parts in paths):
        return set(inside)
    entries = sum(map(len, inside.values()))
    are_full = entries > 2 * len(inside) and len(set().union(*inside.values())) > entries / 2
    shared = set()
    for folder, names in inside.items():
        numbers = {tuple(NUMBER.findall(name)) for name in names} - {()}
        if len(numbers) > 1 or (are_full and not NUMBER.search(folder)):
            shared.add(folder)
    return shared
