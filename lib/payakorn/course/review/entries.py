"""What the class page is told about each student."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from payakorn.course.marking.marker import Mark


@dataclass(frozen=True)
class Entry:
    """One student, and the file that counts. ``file`` is empty if nothing was handed in.

    ``key`` is unique, and the same in every run. ``score`` is None if nothing could be marked.
    ``notebook`` reads the file's JSON, and ``figures`` are PNGs that the open task drew.
    """

    key: str
    name: str
    file: str = ""
    status: str = "missing"
    score: float | None = None
    late: bool = False
    marks: dict[str, Mark] = field(default_factory=dict)
    notebook: Callable[[], Any] = dict
    figures: list[bytes] = field(default_factory=list)
