"""What students are told: a text for each file, and a zip of them that Moodle takes back.

It never holds a right answer, a hidden test, or a flag that is meant for the instructor.
"""

import hashlib
import io
import re
import zipfile
from dataclasses import replace
from pathlib import Path

from payakorn.course.marking.autograder import Autograder, Manual
from payakorn.course.marking.gradebook import FOR_A_PERSON
from payakorn.course.marking.marker import Result
from payakorn.course.marking.works import Work, is_anothers
from payakorn.course.platforms import sender_of
from payakorn.course.review.advice import Entered
from payakorn.files import replace_file

# On Windows, a name with one of these leads elsewhere or nowhere.
UNSAFE = re.compile(
    r'[<>:"|?*\\\x00-\x1f]|[. ]/|^/|(?:^|/)(?:con|prn|aux|nul|com\d|lpt\d)[./]', re.IGNORECASE
)
DEEPEST_FOLDER = 20


def feedback_text(
    name: str, autograder: Autograder, result: Result, advice: dict[str, Entered] | None = None
) -> str:
    """Give one file's marks and messages, with what a person has said of its advice."""
    total = f"{result.score:g} out of {autograder.possible:g}"
    is_waiting = result.outcome in FOR_A_PERSON or is_anothers(result.flags)
    blocks = [
        f"File: {name}\nExercises: {autograder.name}\nStatus: {replace(result, flags=[]).status}\n"
        f"Score: {'none yet' if is_waiting else total}"
    ]
    for test in autograder.tests:
        if mark := result.marks.get(test.name):
            score, message = f"{mark.score:g} out of {test.points:g}", _indented(mark.message)
            blocks.append(f"{test.name}. {test.title} ({score})\n{message}")
        elif test.name in result.absent:
            blocks.append(f"{test.name}. {test.title}\n    This question is not in your edition.")
    asked = [manual for manual in autograder.manual if manual.question in result.marks]
    blocks += [_advice(manual, (advice or {}).get(manual.name)) for manual in asked]
    return "\n\n".join([*blocks, *result.notes]) + "\n"


def write_feedback(folder: Path, name: str, text: str) -> None:
    """Write ``name``.txt in the folder, or under a plainer name if a disk cannot take that one."""
    content = text.encode("utf-8", "backslashreplace")
    if not UNSAFE.search(f"{name}.txt") and name.count("/") < DEEPEST_FOLDER:
        try:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / f"{name}.txt").write_bytes(content)
            return
        except (OSError, UnicodeError):
            pass
    digest = hashlib.sha256(ascii(name).encode()).hexdigest()[:8]
    start = re.sub(r"[^\w\u0e00-\u0e7f-]", "_", name[:50])
    (folder / f"{start}-{digest}.txt").write_bytes(content)


def write_moodle_zip(path: Path, works: list[Work], texts: dict[str, str]) -> bool:
    """Zip each student's feedback under the name that Moodle gave their work, if it gave any."""
    members = {}
    for work in works:
        if (sender := sender_of(work.file)) and sender.prefix:
            others = "".join(f"    {name}\n" for name in work.results if name != work.file)
            also = others and f"\nYour best file counts. You also sent:\n{others}"
            members[f"{sender.prefix}feedback.txt"] = texts[work.file] + also
    if members:
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, text in members.items():
                archive.writestr(
                    name.encode("utf-8", "replace").decode(), text.encode("utf-8", "replace")
                )
        replace_file(path, buffer.getvalue())
    return bool(members)


def _advice(manual: Manual, entered: Entered | None) -> str:
    if entered is None or entered.mark is None:
        return (
            f"Your advice in {manual.question} is for a person to read, and is not in this score."
        )
    mark = f"{entered.mark:g} out of {manual.points:g}, as well as the score above"
    return f"Your advice in {manual.question} ({mark})\n{_indented(entered.comment)}".rstrip()


def _indented(text: str) -> str:
    return "\n".join(f"    {line}" for line in text.splitlines())
