"""Writing a class's papers into a new folder, whole or not at all."""

import hashlib
import tempfile
import unicodedata
import zipfile
from pathlib import Path

from tqdm import tqdm

from payakorn.course.exams.autograder import write_exam_autograder
from payakorn.course.exams.notebooks import notebook_text
from payakorn.course.exams.papers import Exam, Paper
from payakorn.course.exams.printing import key_body, page, paper_body
from payakorn.course.platforms.roster import MOODLE, Roster, Student
from payakorn.course.spreadsheets import write_rows
from payakorn.errors import DataError

# In bytes, of which a Thai letter takes three. A path on Windows may be only 260 letters long.
LONGEST_PART = 60


def write_exam(exam: Exam, roster: Roster, out: Path) -> None:
    """Write every file of an exam."""
    students = roster.by_key()
    if not students:
        raise DataError(f"There are no students in {roster.path}.")
    if out.exists() and (not out.is_dir() or any(out.iterdir())):
        raise DataError(
            f"{out} is already there, and has been left alone. Name a new folder: the same secret "
            "gives each student the same paper again."
        )
    out = out.resolve()
    out.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".payakorn-", dir=out.parent) as scratch:
        papers = [exam.paper(key, student.name) for key, student in students.items()]
        _write_files(papers, Path(scratch))
        if roster.platform == MOODLE:
            _zip_for_moodle(papers, students, Path(scratch))
        out.mkdir(exist_ok=True)
        for path in Path(scratch).iterdir():
            path.rename(out / path.name)


def _write_files(papers: list[Paper], folder: Path) -> None:
    def write(name: str, text: str) -> None:
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(text.encode())

    title, bodies = papers[0].exam.title, []
    for paper in tqdm(papers, desc="Writing", unit="paper", disable=None):
        stem = file_stem(paper)
        bodies.append(paper_body(paper))
        write(f"student/{stem}.ipynb", notebook_text(paper, solutions=False))
        write(f"solutions/{stem}.ipynb", notebook_text(paper, solutions=True))
        write(f"print/{stem}.html", page(f"{title}: {paper.owner}", bodies[-1:]))
    write("print-all.html", page(f"{title}: every paper", bodies))
    write("answer-key.html", page(f"{title}: answer key", list(map(key_body, papers))))
    write_exam_autograder(folder / "autograder.zip", papers)
    write_rows(folder / "marks.csv", _mark_sheet(papers))


def _zip_for_moodle(papers: list[Paper], students: dict[str, Student], folder: Path) -> None:
    """Name each notebook as a feedback file, which Moodle shows to its own student alone."""
    (folder / "handout").mkdir()
    with zipfile.ZipFile(folder / "handout" / "moodle.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for paper in papers:
            sender = f"{_safe(paper.name)}_{students[paper.identifier].id}_assignsubmission_file"
            notebook = folder / "student" / f"{file_stem(paper)}.ipynb"
            archive.write(notebook, f"{sender}_{paper.exam.kind}.ipynb")


def _mark_sheet(papers: list[Paper]) -> list[list[str]]:
    """Give a table in which to enter the marks of an exam that was sat on paper."""
    exam = papers[0].exam
    rows = [[paper.identifier, paper.name, ""] for paper in papers]
    return [["id", "name", f"{exam.kind}/{exam.marks}"], *rows]


def file_stem(paper: Paper) -> str:
    """Name a student's files, safely on any system, and whoever else is in the class."""
    stem = _safe(paper.identifier)
    if stem != paper.identifier:
        stem += "-" + hashlib.sha256(paper.identifier.encode()).hexdigest()[:8]
    return "_".join(filter(None, [paper.exam.kind, stem, _safe(paper.name)]))


def _safe(text: str) -> str:
    kept = (c if unicodedata.category(c)[0] in "LMN" or c in "@.-" else " " for c in text)
    short = "-".join("".join(kept).split()).encode()[:LONGEST_PART]
    return short.decode(errors="ignore").strip(".-")
