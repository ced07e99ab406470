"""Building the course pack from a small book, and what the real one holds."""

import re
import shutil
from pathlib import Path

import nbformat
import pytest
from jupyter_cache import get_cache
from jupyter_cache.base import CacheBundleIn
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from bookmaking.book import stored
from bookmaking.book.repository import Repository
from bookmaking.pack.__main__ import main
from bookmaking.slides.lecture import lecture_paths
from payakorn.course.installing import WHEEL
from payakorn.course.sets.copies import notebook_text
from payakorn.course.sets.master import master_paths, read_master

ROOT = Path(__file__).parents[2]
PACK = ROOT / "_build" / "course"
PROSE = (
    "$$ a = 1 $$\n\nThen\n\n$$\n"
    + r"b < 2.5, \\ \left| c \right. \\ d\, \\ e ."
    + "\n$$ (eq-second)"
)
CAPTION = "As in {doc}`Chapter 2 <02-next>`."
FIGURE = {
    "mystnb": {
        "figure": {"name": "fig-line", "caption": CAPTION},
        "image": {"alt": 'A "rising" line'},
    }
}


def write_chapter(book, code="draw()"):
    cells = [new_markdown_cell(PROSE), new_code_cell(code, metadata=FIGURE)]
    (book / "chapters").mkdir(exist_ok=True)
    nbformat.write(new_notebook(cells=cells), book / "chapters/01-small.ipynb")


@pytest.fixture
def book(tmp_path):
    write_chapter(tmp_path)
    shutil.copy(ROOT / "_config.yml", tmp_path)
    picture = new_output("display_data", {"image/png": "UElDVFVSRQ==\n"})
    executed = new_notebook(
        cells=[new_code_cell("draw()", metadata=FIGURE, execution_count=1, outputs=[picture])]
    )
    cache = get_cache(tmp_path / "_build/.jupyter_cache/library")
    cache.cache_notebook_bundle(CacheBundleIn(executed, "01-small.ipynb"))
    (tmp_path / "course/slides").mkdir(parents=True)
    slides = "# Small\n---\n## A\n![](fig-line)\n---\n## B\n![](eq-second)"
    (tmp_path / "course/slides/01-small.md").write_text(slides)
    (tmp_path / "course/syllabus.md").write_text("# Plan\n\nFrom $5 to $9 <each>.")
    (tmp_path / "course/project.md").write_text("# โครงงาน", encoding="utf-8")
    return tmp_path


def build(book):
    return main(["--root", str(book)])


def text(path):
    return path.read_text(encoding="utf-8")


def table_rows(name):
    lines = text(ROOT / "course" / name).splitlines()
    return [line.strip("| ").split(" | ") for line in lines if line.startswith("| ")]


def test_slides_show_what_the_book_executed(book):
    assert build(book) == 0
    deck = text(book / "_build/course/slides/01-small.html")
    assert '<img src="data:image/png;base64,UElDVFVSRQ==" alt="A &quot;rising&quot; line">' in deck
    assert "<em>The figure:</em> As in Chapter 2.</p>" in deck
    assert r"\[b &lt; 2.5 \\ \left| c \right. \\ d\, \\ e\]" in deck


def test_the_index_lists_a_case_study_after_the_chapters_with_its_minutes(book):
    case = "# Case study: tea\nNotes (2 min): a\n---\n## A\nNotes (3 min): b"
    (book / "course/slides/case-tea.md").write_text(case)
    assert build(book) == 0
    index = text(book / "_build/course/index.html")
    assert re.search(r"1\. Small.*3 slides</a></td>.*>Case study: tea<.*</a>, 5 min", index, re.S)
    assert 'class="chapter"' not in text(book / "_build/course/slides/case-tea.html")


def test_handouts_come_as_pages_and_as_markdown(book):
    build(book)
    assert "<p>From $5 to $9 &lt;each&gt;.</p>" in text(book / "_build/course/syllabus.html")
    assert "<title>โครงงาน</title>" in text(book / "_build/course/project.html")
    assert text(book / "_build/course/project.md").endswith("\n# โครงงาน")


def test_stale_files_go_and_an_instructors_own_stay(book):
    build(book)
    own = [book / "_build/course/grades.csv", book / "_build/mine.txt", book / "course/mine.md"]
    for path in own:
        path.write_text("mine")
    (book / "course/slides/01-small.md").rename(book / "course/slides/01-renamed.md")
    assert build(book) == 0
    assert [path.name for path in book.glob("_build/course/slides/*")] == ["01-renamed.html"]
    assert [text(path) for path in own] == ["mine"] * 3
    assert list(book.glob("_build/.course-*")) == []


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda b: (b / "course/slides/02-x.md").write_text("# X\n![](fig-x)"), "named fig-x"),
        (lambda b: write_chapter(b, code="edited()"), "run `make book`"),
        (lambda b: shutil.rmtree(b / "_build/.jupyter_cache"), "run `make book`"),
        (lambda b: (b / "course/project.md").unlink(), "project.md"),
        (lambda b: (b / "course/project.md").write_bytes("# ไทย".encode("cp874")), "as UTF-8"),
    ],
)
def test_a_failed_build_says_why_and_keeps_the_last_pack(book, capsys, damage, message):
    build(book)
    before = {path: path.read_bytes() for path in book.glob("_build/course/**/*.*")}
    damage(book)
    assert build(book) == 2
    assert message in capsys.readouterr().err
    assert {path: path.read_bytes() for path in book.glob("_build/course/**/*.*")} == before


def routes():
    weeks = [row for row in table_rows("syllabus.md") if row[0].isdigit()]
    return weeks[:14], weeks[:9] + weeks[14:]


def test_the_syllabus_reads_every_chapter_and_sets_every_exercise():
    weeks = [week for route in routes() for week in route]
    readings, work = (" ".join(week[column] for week in weeks) for column in (1, 3))
    for path in ROOT.glob("chapters/[0-9c]*.ipynb"):
        title = re.search(r"^# (.+)$", stored.prose(path), re.MULTILINE)[1]
        number = path.stem[:2]
        assert (f"Chapter {int(number)}, {title}" if number.isdigit() else title) in readings
    sets = {int(path.stem[:2]) for path in master_paths(ROOT)}
    assert set(map(int, re.findall(r"Exercises (\d+)", work))) == sets


@pytest.mark.parametrize("route", routes(), ids="AB")
def test_each_route_fills_fourteen_weeks_and_its_labs_and_marks_the_sets_it_says(route):
    assert [int(week[0]) for week in route] == list(range(1, 15))
    assert {sum(map(int, re.findall(r"(\d+) min", week[4]))) for week in route} == {120}
    marked = sum(week[3].startswith("Exercises") for week in route)
    assert f"your best {marked - 2} of the {marked} " in text(ROOT / "course/syllabus.md")
    for week, task in [(10, "proposal"), (13, "draft"), (14, "talk")]:
        assert task in " ".join(route[week - 1])
        assert any(row[0] == str(week) and task in row[1] for row in table_rows("project.md"))


def test_marks_add_up_to_a_hundred():
    assert sum(int(row[1][:-1]) for row in table_rows("syllabus.md") if row[1][-1] == "%") == 100
    assert sum(int(row[1]) for row in table_rows("project.md") if row[1].isdigit()) == 100


@pytest.mark.site
def test_the_index_links_every_file_of_the_built_pack():
    wanted = {f"{name}.{kind}" for name in ("syllabus", "project") for kind in ("html", "md")}
    wanted.add(WHEEL)
    wanted |= {f"slides/{path.stem}.html" for path in lecture_paths(ROOT)}
    for name in (path.stem for path in master_paths(ROOT)):
        wanted |= {f"student/{name}.ipynb", f"solutions/{name}.ipynb", f"autograders/{name}.zip"}
    assert set(re.findall(r'<a href="(.+?)"', text(PACK / "index.html"))) == wanted
    assert [name for name in wanted if not (PACK / name).is_file()] == []


@pytest.mark.site
def test_the_built_pack_hands_out_the_students_copy():
    path = master_paths(ROOT)[0]
    copy = notebook_text(read_master(path), False, Repository.at(ROOT).site)
    assert text(PACK / "student" / path.name) == copy
