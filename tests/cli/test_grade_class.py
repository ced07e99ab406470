"""``payakorn grade`` from a platform's zip to its upload, and running it again."""

import csv
import io
import json
import os
import signal
import subprocess
import sys
import time
import zipfile
from pathlib import Path

import jupytext
import pytest
from otter.api import grade_submission
from otter.run import main as otter_run

from made_up_class import Person, as_csv, gradebook, worksheet, write_class, zipped
from payakorn.cli import main
from payakorn.course.checks.grader import Verdict
from payakorn.course.marking.marker import SOLUTIONS, Result
from payakorn.course.marking.students import read_students
from payakorn.course.marking.works import Work
from payakorn.course.sets.archive import write_autograder
from payakorn.course.sets.build import build_set
from submissions import AUTOGRADER, FROZEN, RIGHT, answered, code, read_grades, save

pytestmark = pytest.mark.xdist_group("grade")

ROOT = Path(__file__).parents[2]
WRONG = answered(q1="small_mean = 4")
SCRIPT = "\n\n".join(["import numpy as np", "x = (", "!pip install y", *RIGHT.values()]).encode()
# Each person, and the mark out of 100 that the upload should then hold.
CLASS = [
    (Person(1, {"a.ipynb": answered(), "b.ipynb": WRONG, "c.pdf": b"%PDF"}), "100.00"),
    (Person(2, {"งาน": WRONG}, late=True), "66.67"),
    (Person(3, {"a.zip": zipped({"in/a.py": SCRIPT, "__MACOSX/in/._a.py": b"x"})}), "100.00"),
    (Person(4), ""),
    (Person(5, {"link.html": b"<a href='https://example.edu'>"}), ""),
    (Person(6, {"a.ipynb": answered(q1="", q2="", q3="")}), "0.00"),
    (Person(7, {"a.ipynb": answered()}, mark="50.00"), "50.00"),
]
STRANGER = Person(8, {"a.ipynb": WRONG})


def grade(source, folder, *options, autograder=AUTOGRADER):
    arguments = [autograder, source, "--out", folder / "grades.csv", *options]
    assert main(["grade", *map(str, arguments)]) == 0
    return read_grades(folder / "grades.csv")


def moodles_reading(name):
    """Split a feedback file's name as ``assignfeedback_file_zip_importer`` does."""
    first, *rest = name.split("/")
    _, participant, kind, plugin, *end = first.split("_", 4)
    return participant, kind, plugin, "/".join([*end, *rest]).lstrip("/")


@pytest.mark.parametrize("platform", ["moodle", "moodle-3", "moodle-flat", "canvas"])
def test_a_class_goes_from_the_download_to_the_upload(tmp_path_factory, platform, capsys):
    # One folder serves all four, so that each notebook is run once.
    folder = tmp_path_factory.getbasetemp() / "platforms"
    people = [person for person, _ in CLASS]
    download = write_class(folder / "all", platform, [*people, STRANGER])[0]
    export, upload = write_class(folder, platform, people)[1], folder / "upload.csv"
    before = export.read_bytes()
    rows = grade(download, folder, "--roster", export, "--upload", upload)

    after = [Person(p.number, p.files, p.late, mark) for p, mark in CLASS]
    expected = gradebook(after, ["Set (701)"]) if platform == "canvas" else worksheet(after)
    assert upload.read_bytes().decode("utf-8-sig") == as_csv(expected)
    assert export.read_bytes() == before and len(rows) == 9
    assert [row["status"] for name, row in rows.items() if "งาน" in name] == ["marked; late"]
    students = read_students(folder / "grades-students.csv")
    assert [row.score for row in students] == [3, 2, 3, None, None, 0, 3, 2]
    assert [row.late for row in students] == [False, True, *[False] * 6]
    statuses = [students[at].status for at in (3, 4, 7)]
    assert statuses == ["missing", "not a notebook", "marked; matches nobody"]
    assert "s001@example.edu" in students[0].identities
    said = capsys.readouterr().out
    for words in ("Nothing handed in (1)", "match nobody (1)", "--overwrite replaces (1)"):
        assert words in said
    if platform != "canvas":
        with zipfile.ZipFile(folder / "grades-feedback.zip") as archive:
            texts = {moodles_reading(name): archive.read(name) for name in archive.namelist()}
        assert [key[0] for key in texts] == [f"1000{n}" for n in (1, 2, 3, 5, 6, 7, 8)]
        assert b"is the median" in texts["10002", "assignsubmission", "file", "feedback.txt"]


def test_a_worksheet_without_names_and_files_that_do_not_count(tmp_path, capsys):
    folder, blank = tmp_path / "marks", answered(q1="", q2="", q3="")
    people = [Person(1, {"a": WRONG, "b.ipynb": b"{"}), Person(2, {"a": blank, "b.pdf": b"%PDF"})]
    people += [Person(4, {"a": answered(q1="import os; os._exit(1)")}), Person(5)]
    for number in (1, 2):
        download, export = write_class(folder, "moodle", people, number)
        export.write_text(as_csv([row[0], *row[5:7]] for row in worksheet(people, number)))
        grade(download, folder, "--roster", export)
        for end in (".csv", "-students.csv"):
            (tmp_path / f"set{number}{end}").write_bytes((folder / f"grades{end}").read_bytes())
    said = capsys.readouterr().out
    assert "001 (another file: corrupt); Student 002 (another file: not a notebook)." in said
    assert "--fresh tries again (1): Student 004." in said
    for roster, more in ([], []), (["--roster", str(export)], [("Participant 20005", "0.00")]):
        assert main(["gradebook", str(tmp_path), "--out", str(folder / "term.csv"), *roster]) == 0
        with (folder / "term.csv").open(encoding="utf-8-sig") as file:
            totals = [(row["name"], row["total"]) for row in csv.DictReader(file)]
        assert totals == [
            ("Student 001", "66.67"),
            ("Student 002", "0.00"),
            ("Student 004", "66.67"),
            *more,
        ]
    grade(download, folder, autograder=other_set(tmp_path))
    assert "held the marks of 00-small, which these have replaced" in capsys.readouterr().out


def test_of_two_files_with_one_score_the_one_with_the_advice_counts(tmp_path):
    advice = {"cell_type": "markdown", "source": "Order more."}
    finished = WRONG | {"cells": [*WRONG["cells"], advice]}
    people = [Person(1, {"a (1).ipynb": finished, "a.ipynb": WRONG})]
    grade(write_class(tmp_path, "moodle", people)[0], tmp_path)
    assert read_students(tmp_path / "grades-students.csv")[0].file.endswith("a (1).ipynb")


def other_set(folder):
    question = {"name": "q1", "title": "Parts", "points": 3, "variables": ["x"]}
    manifest = {"name": "other", "questions": [question]}
    write_autograder(folder / "other.zip", {"q1": PARTS}, manifest, ROOT)
    return folder / "other.zip"


def test_a_plain_folder_with_no_extensions_on_a_western_console(tmp_path):
    save(tmp_path / "class" / "นักศึกษา 001", answered())
    (tmp_path / "list.csv").write_bytes("id,name\n1,นักศึกษา 001\n2,นักศึกษา 002".encode("cp874"))
    command = [sys.executable, "-m", "payakorn", "grade", AUTOGRADER, "class", "--out", "คะแนน.csv"]
    env = os.environ | {"PYTHONIOENCODING": "cp1252"}
    options = ["--roster", "list.csv", "--upload", "ส่ง.csv"]
    said = subprocess.check_output([*command, *options], cwd=tmp_path, env=env)
    assert rb"The marks are in \u0e04" in said
    assert (tmp_path / "ส่ง.csv").read_bytes().decode("cp874").split("\n")[1:] == [
        "1,นักศึกษา 001,3.00",
        "2,นักศึกษา 002,",
    ]


def test_any_command_can_print_thai_on_a_western_console(monkeypatch):
    console = io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True)
    monkeypatch.setattr(sys, "stdout", console)
    with pytest.raises(SystemExit):
        main(["--version"])
    print("ก")
    assert rb"\u0e01" in console.buffer.getvalue()


def counting(log, letter, more=""):
    return answered(q1=f"open({str(log)!r}, 'a').write({letter!r})\n{more}\n{RIGHT['q1']}")


def test_a_result_is_reused_only_while_nothing_has_changed(tmp_path):
    log, folder, other = tmp_path / "log", tmp_path / "class", tmp_path / "other.zip"

    def ran(*options, **settings):
        log.write_text("")
        rows = grade(folder, tmp_path, *options, **settings)
        assert {row["score"] for row in rows.values()} == {"3"}
        return log.read_text()

    save(folder / "a.ipynb", counting(log, "a"))
    assert (ran(), ran(), ran("--fresh")) == ("a", "", "a")
    stamp = (folder / "a.ipynb").stat().st_mtime_ns
    os.utime(save(folder / "a.ipynb", counting(log, "b")), ns=(stamp, stamp))
    assert ran() == "b"
    (saved,) = (tmp_path / "grades-saved").iterdir()
    saved.write_text('{"marks": ')
    assert ran() == "b"
    other.write_bytes(AUTOGRADER.read_bytes())
    with zipfile.ZipFile(other, "a") as archive:
        archive.writestr("note", "")
    assert (ran(autograder=other), ran("--timeout", "99", autograder=other)) == ("b", "b")


@pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")
def test_a_killed_run_carries_on_where_it_stopped(tmp_path):
    log, hold, out = tmp_path / "log", tmp_path / "hold", tmp_path / "grades.csv"
    wait = f"import os, time\nwhile os.path.exists({str(hold)!r}): time.sleep(0.1)"
    save(tmp_path / "class" / "a.ipynb", counting(log, "a"))
    save(tmp_path / "class" / "b.ipynb", counting(log, "b", wait))
    hold.touch()
    command = [sys.executable, "-m", "payakorn", "grade", AUTOGRADER, tmp_path / "class"]
    env, deadline = os.environ | {"TMPDIR": str(tmp_path)}, time.monotonic() + 300
    with subprocess.Popen([*command, "--out", out, "--jobs", "1"], env=env) as run:
        while not (out.exists() and log.read_text() == "ab") and time.monotonic() < deadline:
            time.sleep(0.05)
        run.send_signal(signal.SIGKILL)
    hold.unlink()
    assert [row["score"] for row in grade(tmp_path / "class", tmp_path).values()] == ["3", "3"]
    assert log.read_text() == "abb"


@pytest.fixture(scope="module")
def pack(tmp_path_factory):
    """Chapter 3's set as the course pack has it today."""
    folder = tmp_path_factory.mktemp("pack")
    build_set(ROOT / "exercises" / "03-moving-averages.ipynb", folder)
    solutions = json.loads((folder / "solutions" / "03-moving-averages.ipynb").read_bytes())
    return folder / "autograders" / "03-moving-averages.zip", solutions


def from_colab(solutions):
    cells = [cell for cell in solutions["cells"] if cell["cell_type"] == "code"]
    cells[1] = code(["from google.colab import files\n", *cells[1]["source"]])
    metadata = {"kernelspec": {"name": "absent", "display_name": "Absent"}}
    return {"nbformat": 4, "nbformat_minor": 0, "metadata": metadata, "cells": cells}


def test_the_solutions_are_flagged_in_any_form(pack, tmp_path):
    autograder, solutions = pack
    path = save(tmp_path / "class" / "untouched.ipynb", solutions)
    save(tmp_path / "class" / "colab.ipynb", from_colab(solutions))
    jupytext.write(jupytext.read(path), tmp_path / "class" / "script.py", fmt="py:percent")
    for name, row in grade(path.parent, tmp_path, autograder=autograder).items():
        error = "; cell 2 raised ModuleNotFoundError" * (name == "colab.ipynb")
        assert row["status"] == f"marked{error}; copy of the solutions"
        assert row["score"] == row["possible"]
        assert "solutions" not in (tmp_path / f"grades-feedback/{name}.txt").read_text("utf-8")


def test_otter_alone_gives_the_same_marks_and_shows_them(pack, tmp_path):
    autograder, solutions = pack
    path = save(tmp_path / "a.ipynb", from_colab(solutions))
    results = otter_run(str(path), autograder=str(autograder), output_dir=str(tmp_path))
    assert results.total == results.possible >= 10
    tests = json.loads((tmp_path / "results.json").read_bytes())["tests"]
    assert {test["visibility"] for test in tests if "score" in test} == {"after_published"}
    with pytest.raises(Exception, match="This is 00-small, not 03-moving-averages"):
        grade_submission(str(save(path, answered())), str(autograder), quiet=True)


def test_advice_marks_reach_the_upload_and_the_feedback(tmp_path, capsys):
    notebook = json.loads((FROZEN / "student-2.json").read_bytes())
    notebook["cells"].append(code("small_mean = 5.67"))
    people = [Person(n, {"a.ipynb": notebook}) for n in (1, 2)] + [Person(4, {"a": answered()})]
    download, export = write_class(tmp_path, "moodle", people, maximum=12)

    def uploaded():
        options = ["--roster", export, "--upload", tmp_path / "upload.csv"]
        grade(download, tmp_path, *options, autograder=FROZEN / "autograder-2.zip")
        with (tmp_path / "upload.csv").open(encoding="utf-8-sig") as file:
            return [row["Grade"] for row in csv.DictReader(file)]

    assert uploaded() == ["3.00", "3.00", "9.00"]
    assert "data:image/png" in (tmp_path / "grades.html").read_text("utf-8")
    advice = "student,set,question,mark,possible,comment\n10001,00-small,q4_advice,2,2,Clear."
    (tmp_path / "grades-advice.csv").write_text(advice.replace(",2,2,", ",,2,"))
    assert uploaded() == ["3.00", "3.00", "9.00"]
    (tmp_path / "grades-advice.csv").write_text(advice)
    assert uploaded() == ["6.00", "", "6.00"]
    said = capsys.readouterr().out
    assert "had marked 3" in said and "no mark yet (1): Student 002." in said
    with zipfile.ZipFile(tmp_path / "grades-feedback.zip") as archive:
        assert b"    Clear." in archive.read(archive.namelist()[0])


PARTS = """from otter.test_files import test_case
OK_FORMAT = False
name = "q1"
@test_case(points=2)
def a(env):
    from payakorn.course.checks import Check
    with Check(env):
        assert env["x"] > 0, "Part a is wrong."
@test_case(points=1)
def b(env):
    from payakorn.course.checks import Check
    with Check(env):
        assert env["x"] > 1, "Part b is wrong."
"""


def test_a_paper_drawn_without_an_address_is_not_a_namesakes(tmp_path):
    question = {"name": "q1", "title": "Parts", "points": 3, "variables": ["x"]}
    papers = {f"participant {n}": "Student 001" for n in (1, 2)}
    manifest = {"name": "midterm", "questions": [question], "papers": papers}
    write_autograder(tmp_path / "exam.zip", {"q1": PARTS}, manifest, ROOT)
    for n in (1, 2):
        path = tmp_path / "class" / f"Student 001_{n}_assignsubmission_file_a.ipynb"
        save(path, {"cells": [code("paper = 'participant 2'\nx = 2")]})
    grade(tmp_path / "class", tmp_path, autograder=tmp_path / "exam.zip")
    assert [row.score for row in read_students(tmp_path / "grades-students.csv")] == [None, 3]


def test_an_exam_paper_counts_only_for_its_own_student(tmp_path):
    people, autograder = [Person(n) for n in (17, 71, 4)], tmp_path / "exam.zip"
    question = {"name": "q1", "title": "Parts", "points": 3, "variables": ["x"]}
    papers = {person.email: person.name for person in people}
    manifest = {"name": "midterm", "questions": [question], "papers": papers}
    write_autograder(autograder, {"q1": PARTS}, manifest, ROOT)
    for person, owner, x in zip(people, [people[0], people[0], people[2]], [1, 1, 0], strict=True):
        person.files["a.ipynb"] = {"cells": [code(f"paper = {owner.email!r}\nx = {x}")]}
        save(tmp_path / "plain" / f"{person.name * x}.a.ipynb".lstrip("."), person.files["a.ipynb"])
    moodle, worksheet = write_class(tmp_path, "moodle", people)
    canvas = write_class(tmp_path, "canvas", people)[0]
    for source, *options in ([moodle, "--roster", worksheet], [canvas], [tmp_path / "plain"]):
        grade(source, tmp_path, *options, autograder=autograder)
        students = read_students(tmp_path / "grades-students.csv")
        assert {row.status: row.score for row in students} == {
            "marked; paper handed in twice": 2,
            "marked; paper of Student 017": None,
            "marked": 0,
        }
    feedback = (tmp_path / "grades-feedback" / "a.ipynb.txt").read_text()
    assert (
        "Score: none yet" in (tmp_path / "grades-feedback" / "Student 071.a.ipynb.txt").read_text()
    )
    assert students[2].name == "Student 004" and "Part a is wrong.\n    Part b" in feedback


@pytest.mark.parametrize(("own", "counts"), [(0, "copy.ipynb"), (1, "own.ipynb")])
def test_a_copy_of_the_solutions_is_named_and_costs_no_mark(own, counts):
    def result(score, *flags):
        return Result(marks={"q1": Verdict("q1", bool(score), score, "")}, flags=list(flags))

    work = Work("1", "", results={"own.ipynb": result(own), "copy.ipynb": result(1, SOLUTIONS)})
    assert (work.file, work.score) == (counts, 1)
    assert SOLUTIONS in " ".join([*work.best.flags, *work.passed_over])
