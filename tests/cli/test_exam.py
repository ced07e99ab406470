"""``payakorn exam``, from an export to the marks."""

import csv
import json
import re
import zipfile

import nbformat
import pytest

from made_up_class import Person, write_class
from payakorn.cli import main
from payakorn.course.exams import folder
from payakorn.course.platforms import sender_of

SECRET = "c1f07b6e22d94a358e0b"
PEOPLE = [Person(number) for number in (1, 2, 3)]
pytestmark = pytest.mark.xdist_group("exam")


def exam(roster, out, *more, key=SECRET):
    return main(
        ["exam", "midterm", "--roster", str(roster), "--key", key, "--out", str(out), *more]
    )


def files(path):
    return {file.name: file.read_bytes() for file in sorted(path.iterdir())}


def rows(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    scratch = tmp_path_factory.mktemp("exam")
    assert exam(write_class(scratch, "moodle", PEOPLE)[1], scratch / "midterm") == 0
    return scratch / "midterm"


@pytest.fixture
def roster(tmp_path):
    (tmp_path / "class.csv").write_text("id,name\n17,Student 017\n")
    return tmp_path / "class.csv"


def test_each_student_has_a_notebook_a_page_and_a_solution(out):
    for kind in ("student", "print", "solutions"):
        names = list(files(out / kind))
        assert all(who.email in name for who, name in zip(PEOPLE, names, strict=True))
    for path in out.glob("s*/*.ipynb"):
        nbformat.validate(nbformat.read(path, 4))
    assert [row["id"] for row in rows(out / "marks.csv")] == [who.email for who in PEOPLE]
    key = (out / "answer-key.html").read_text(encoding="utf-8")
    assert all(who.name in key for who in PEOPLE)


def test_moodles_handout_gives_each_participant_their_own(out):
    with zipfile.ZipFile(out / "handout" / "moodle.zip") as archive:
        given = {sender_of(name).id: archive.read(name) for name in archive.namelist()}
    notebooks = files(out / "student").values()
    assert given == dict(zip((who.id("moodle") for who in PEOPLE), notebooks, strict=True))


def test_no_file_holds_the_secret_and_no_students_file_an_answer(out):
    with zipfile.ZipFile(out / "autograder.zip") as archive:
        contents = [archive.read(name) for name in archive.namelist()]
    contents += [path.read_bytes() for path in out.rglob("*.*")]
    assert not any(SECRET.encode() in content for content in contents)
    for path in (out / "student").iterdir():
        cells = nbformat.read(path, 4).cells
        _, owner, *answers, form = (cell.source for cell in cells if cell.cell_type == "code")
        assert all(re.fullmatch(r"q\d+[a-c] = \.\.\.|def .*:\n    \.\.\.", a) for a in answers)
        assert set(re.findall(r'": "(.*?)"', form)) == {"number", "letters ABCD"}
        assert not any("Solution" in cell.source or "you got" in cell.source for cell in cells)


def test_another_export_and_a_late_enrolment_change_nobodys_paper(out, tmp_path):
    _, export = write_class(tmp_path, "moodle", [Person(9), PEOPLE[2]], assignment=2)
    assert exam(export, tmp_path / "again") == 0
    for kind in ("student", "print", "solutions"):
        assert len(files(tmp_path / "again" / kind).items() & files(out / kind).items()) == 1


def test_one_autograder_marks_everyone_and_flags_a_borrowed_paper(out, tmp_path):
    first, second, _ = map(json.loads, files(out / "solutions").values())
    blank = json.loads(list(files(out / "student").values())[1])
    spoiled = json.loads(json.dumps(second).replace("q2b = ", "q2b = 7 + "))
    people = [
        Person(1, {"mine.ipynb": first}),
        Person(2, {"blank.ipynb": blank, "mine.ipynb": spoiled}),
        Person(3, {"theirs.ipynb": first}),
    ]
    download, export = write_class(tmp_path, "moodle", people, assignment=2)
    arguments = [out / "autograder.zip", download, "--out", tmp_path / "g.csv", "--roster", export]
    assert main(["grade", *map(str, arguments), "--upload", str(tmp_path / "up.csv")]) == 0
    marks = {re.sub(r".*_(\d+)_.*/", r"\1 ", row["file"]): row for row in rows(tmp_path / "g.csv")}
    assert marks["20001 mine.ipynb"]["score"] == marks["20001 mine.ipynb"]["possible"] == "40"
    assert (marks["20002 mine.ipynb"]["score"], marks["20002 mine.ipynb"]["q2"]) == ("38", "3")
    assert (marks["20002 blank.ipynb"]["score"], marks["20002 blank.ipynb"]["status"]) == (
        "0",
        "marked",
    )
    assert "paper of Student 001" in marks["20003 theirs.ipynb"]["status"]
    assert [row["Grade"] and float(row["Grade"]) for row in rows(tmp_path / "up.csv")] == [
        100,
        95,
        "",
    ]


def test_papers_print_offline_on_eight_pages_each(out, browser):
    page, requests = browser.new_page(), []
    page.on("request", lambda request: requests.append(request.url))
    page.goto((out / "print-all.html").as_uri())
    assert [url for url in requests if not url.startswith("data:")] == [page.url]
    assert page.evaluate("[...document.images].map(i => i.naturalWidth > 0)") == [True] * 3
    assert page.locator("math").count() > 3 and "$" not in page.inner_text("body")
    assert len(re.findall(rb"/Type /Page\b", page.pdf(format="Letter"))) == 8 * len(PEOPLE)


def test_a_name_stays_text(tmp_path, roster):
    roster.write_text('id,name\n"../a\'b\\",=<img src=x> $x$ *y* [z](w)\n')
    assert exam(roster, tmp_path / "out", "--chapters", "12") == 0
    (notebook,) = (tmp_path / "out" / "student").iterdir()
    opening, _, owner, *_ = nbformat.read(notebook, 4).cells
    assert not re.search(r"<img|\$x|\*y|\[z", opening.source)
    names = {}
    exec(owner.source, names)
    assert names["paper"] == "../a'b\\"
    assert not any("<img" in page.read_text("utf-8") for page in tmp_path.rglob("*.html"))
    assert rows(tmp_path / "out" / "marks.csv")[0]["name"].startswith("'=")


def test_a_folder_with_anything_in_it_is_left_alone(out, roster, capsys):
    before = files(out / "student")
    assert exam(roster, out, key="another " + SECRET) == 2
    assert "already there" in capsys.readouterr().err and files(out / "student") == before


def test_an_interrupted_run_leaves_nothing(tmp_path, roster, monkeypatch):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr(folder, "write_exam_autograder", interrupt)
    assert exam(roster, tmp_path / "out", "--chapters", "12") == 130
    assert list(tmp_path.iterdir()) == [roster]


def test_a_weak_secret_draws_a_warning(tmp_path, roster, capsys):
    (tmp_path / "empty").mkdir()
    assert exam(roster, tmp_path / "empty", "--chapters", "12", key="2026") == 0
    assert "easy to guess" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("listed", "more", "words"),
    [
        ("17,A", ["--chapters", "6-1"], "a list like"),
        ("17,A", ["--chapters", ""], "a list like"),
        ("17,A", ["--chapters", "18-25"], "chapter 20"),
        ("17,A", ["--bank", "99"], "no bank 99"),
        ("17,A\n17,B", [], "17"),
        ("", [], "class.csv"),
    ],
)
def test_bad_input_is_named_and_writes_nothing(tmp_path, roster, capsys, listed, more, words):
    roster.write_text(f"id,name\n{listed}\n")
    assert exam(roster, tmp_path / "out", *more) == 2
    assert words in capsys.readouterr().err and not (tmp_path / "out").exists()
