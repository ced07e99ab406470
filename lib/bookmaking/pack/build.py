"""Writing the course pack, ``_build/course``, from a checkout whose book has been built."""

import tempfile
from pathlib import Path

from bookmaking.book.repository import Repository
from bookmaking.slides import markup
from bookmaking.slides.deck import deck_html
from bookmaking.slides.exhibits import exhibits
from bookmaking.slides.lecture import Lecture, lecture_paths, read_lecture
from bookmaking.wheel import write_wheel
from payakorn.course.sets.build import build_sets

HERE = Path(__file__).parent
HANDOUTS = ("syllabus", "project")
COPY_NOTE = (
    "<!-- `make course` writes this file afresh. "
    "Edit a copy, or edit course/{name}.md in the book's folder. -->\n\n"
)


def build_pack(root: Path) -> Path:
    """Write the pack and return its folder. A build that fails leaves the last one as it was."""
    named = exhibits(root)
    lectures = [read_lecture(path, named) for path in lecture_paths(root)]
    pack = root / "_build" / "course"
    pack.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=pack.parent, prefix=".course-") as scratch:
        new, old = Path(scratch, "new"), Path(scratch, "old")
        old.mkdir()
        _write(root, lectures, new)
        # Folders are swapped whole, so nothing stale stays in them. Other names are not ours.
        for entry in list(new.iterdir()):
            if (pack / entry.name).exists():
                (pack / entry.name).rename(old / entry.name)
            entry.rename(pack / entry.name)
    return pack


def _write(root: Path, lectures: list[Lecture], out: Path) -> None:
    (out / "slides").mkdir(parents=True)
    build_sets(root, out, Repository.at(root).site)
    wheel = write_wheel(out).name
    sets = {path.stem for path in out.glob("student/*.ipynb")}
    files = {f"slides/{lecture.name}.html": deck_html(lecture) for lecture in lectures}
    files["index.html"] = markup.fill(
        HERE / "index.html", lectures=lectures, sets=sets, wheel=wheel
    )
    for name in HANDOUTS:
        text = markup.read(root / "course" / f"{name}.md")
        files[f"{name}.md"] = COPY_NOTE.format(name=name) + text
        files[f"{name}.html"] = _handout(text)
    for name, text in files.items():
        (out / name).write_text(text, encoding="utf-8")


def _handout(text: str) -> str:
    title = text.strip().partition("\n")[0].lstrip("# ")
    # These pages carry no MathJax, and a dollar sign in a syllabus is likely to be money.
    body = markup.parser().disable(["math_inline", "math_block"]).render(text)
    return markup.fill(HERE / "page.html", title=title, body=body)
