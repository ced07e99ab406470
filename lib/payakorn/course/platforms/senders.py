"""Who sent a file, as the name that a platform gave it tells."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

from payakorn.course.platforms.roster import CANVAS, MOODLE

# A folder, which ends in _ before Moodle 4.1, or the start of a file's name in a flat download.
MOODLE_NAME = re.compile(r"(.*?)_(\d+)_assignsubmission_[a-z]+")
CANVAS_NAME = re.compile(r"([^\s.]*?)(_LATE|_late)?_(\d+)_(?:\d+_.+|link\.html|text\.html)")
FEW_FILES = 3


@dataclass(frozen=True)
class Sender:
    """A student as a file's name gives them. Canvas runs their names together in small letters.

    ``prefix`` is what the name of a file of feedback must start with, for Moodle to take it.
    """

    platform: str
    id: str
    name: str
    late: bool = False
    prefix: str = ""


def sender_of(path: str) -> Sender | None:
    """Read a path with / between its parts. The outermost name counts: students choose the rest."""
    for part in unicodedata.normalize("NFC", path).split("/"):
        moodle, canvas = MOODLE_NAME.match(part), CANVAS_NAME.fullmatch(part)
        if moodle and not (canvas and canvas.end(3) < moodle.start(2) and _is_canvas(canvas)):
            is_folder = part.removesuffix("_") == moodle[0]
            prefix = f"{part}/" if is_folder else f"{moodle[0]}_"
            return Sender(MOODLE, moodle[2], moodle[1], prefix=prefix)
        if canvas and _is_canvas(canvas):
            return Sender(CANVAS, canvas[3], canvas[1], late=bool(canvas[2]))
    return None


def senders_of(paths: Iterable[str]) -> dict[str, Sender]:
    """Read a whole download's paths, leaving out those that only happen to look like Canvas's.

    ``set_3_6601_final.ipynb`` is such a name. In Canvas's own download most files have one,
    and they do not all begin alike.
    """
    found = {path: sender_of(path) for path in paths}
    senders = {path: sender for path, sender in found.items() if sender}
    # The files in one zip were sent as one.
    sent = {path.partition(".zip/")[0]: sender for path, sender in found.items()}
    canvas = [sender for sender in sent.values() if sender and sender.platform == CANVAS]
    alike = len({(sender.name, sender.id) for sender in canvas}) == 1 and len(canvas) > FEW_FILES
    if alike or 2 * len(canvas) <= len(sent):
        return {path: sender for path, sender in senders.items() if sender.platform != CANVAS}
    return senders


def _is_canvas(found: re.Match[str]) -> bool:
    return found[1] == found[1].lower()
