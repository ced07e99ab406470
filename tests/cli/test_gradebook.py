"""`payakorn gradebook`, against sums done by hand."""

import csv
import itertools
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from made_up_class import Person, as_csv, gradebook, worksheet
from payakorn.cli import main
from payakorn.course.term.labels import student_labels
from payakorn.course.term.totals import mean_of_best

HEAD = ["file", "score", "possible", "status", "q1"]
STUDENTS = "set,student,name,identities,file,score,possible,advice,advice_possible,late,status"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(name, rows, encoding="utf-8-sig", **dialect):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_bytes(as_csv(rows, **dialect).encode(encoding))


def bare(name, possible, scores, **how):
    """Write a grades file as release 1.0.0 did. A word in place of a score is a status."""
    rows = [
        [file, 0, possible, score, 0]
        if score == "corrupt"
        else [file, score, possible, "marked", 1]
        for file, score in scores.items()
    ]
    write(name, [HEAD, *rows], **how)


def marked(stem, work, possible, students):
    """Write what `grade --roster` leaves, given each student's id, name, address and score."""
    files = {id: f"{name}_{id}_assignsubmission_file/a.ipynb" for id, name, _, _ in students}
    bare(f"{stem}.csv", possible, {files[s[0]]: s[3] for s in students if s[3] is not None})
    rows = [
        [work, id, name, email, "", "", possible, "", "", "", "missing"]
        if score is None
        else [work, id, name, email, files[id], score, possible, "", 3, "", "marked"]
        for id, name, email, score in students
    ]
    write(f"{stem}-students.csv", [STUDENTS.split(","), *rows])


def term(*arguments):
    assert main(["gradebook", *arguments, "--out", "term.csv"]) == 0
    with open("term.csv", encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def column(rows, heading):
    return [row[heading] for row in rows]


def test_a_whole_term_agrees_with_a_hand_calculation(capsys):
    bare("set1.csv", 10, {"6601.ipynb": 10, "6602.ipynb": 0, "6603.ipynb": 5})
    bare("set2.csv", 8, {"6601.ipynb": 6, "6601 (1).ipynb": 4, "6603.ipynb": "corrupt"})
    bare("set10.csv", 12, {"6601_v2.ipynb": 3, "6602.ipynb": 9, "6603.ipynb": 8})
    own = [["id", "Mid-term/40", "project", "final/60", "set2"], [6601, 24, 80, 42, ""]]
    own += [[6602, "excused", "72,5", 30, ""], [6603, 10, "", "50%", "EX"]]
    write("own.csv", own)
    rows = term("set*.csv", "--best", "2", "--marks", "own.csv")
    assert [list(row.values())[2:-1] for row in rows] == [
        # (100 + 75) / 2, and 17.5 + 12 + 24 + 21.
        ["100.00", "75.00", "25.00", "87.50", "60.00", "80.00", "70.00", "74.50", "100"],
        # (75 + 0) / 2, and (7.5 + 21.75 + 15) / 0.8.
        ["0.00", "missing", "75.00", "37.50", "excused", "72.50", "50.00", "55.31", "80"],
        # The lower of two sets is dropped, and 13.33 + 5 + 0 + 15.
        ["50.00", "excused", "66.67", "66.67", "25.00", "missing", "50.00", "33.33", "100"],
    ]
    assert "No project mark, counted as 0: 6603." in capsys.readouterr().out


def test_a_part_not_yet_held_is_not_a_zero(capsys):
    bare("set1.csv", 10, {"ann.ipynb": 9, "bo.ipynb": "corrupt"})
    write("own.csv", [["name", "midterm", "final"], ["ann", 60, ""], ["bo", 50, "excused"]])
    rows = term("set1.csv", "--best", "11", "--marks", "own.csv")
    assert column(rows, "total") == ["75.00", "25.00"]
    assert column(rows, "weight") == ["40", "40"]
    assert (rows[0]["final"], rows[1]["set1"], rows[1]["notes"]) == (
        "",
        "unmarked",
        "set1: corrupt",
    )
    assert "left out of the totals: project, final." in capsys.readouterr().out
    rows = term("set1.csv", "--marks", "own.csv", "--weights", "sets=10 midterm=30 quiz=60")
    assert column(rows, "total") == ["67.50", "37.50"]


@given(
    st.lists(st.integers(0, 100) | st.sampled_from(["missing", "excused"]), min_size=1, max_size=7),
    st.integers(1, 8),
)
def test_the_best_sets_are_the_best_of_every_choice(grades, best):
    counted = [0 if grade == "missing" else grade for grade in grades if grade != "excused"]
    size = max(1, min(best, len(grades)) - grades.count("excused"))
    means = [Fraction(sum(some), size) for some in itertools.combinations(counted, size)]
    assert mean_of_best(grades, best) == (float(max(means)) if counted else "excused")


def test_moodle_s_numbers_change_and_two_students_share_a_name():
    one, other = ("Student 001", "a@example.edu"), ("Student 001", "b@example.edu")
    marked("set1", "01-time-series", 10, [(11, *one, 10), (12, *other, 2)])
    marked("set2", "02-judging-forecasts", 10, [(11, *other, None), (12, *one, 8)])
    marked("test", "midterm", 40, [(31, *other, 10), (32, *one, 30)])
    rows = term(".")
    assert [[row[h] for h in ("id", "set1", "set2", "midterm", "total")] for row in rows] == [
        ["a@example.edu", "100.00", "80.00", "75.00", "82.50"],
        ["b@example.edu", "20.00", "missing", "25.00", "17.50"],
    ]
    # An old file has only their name, so neither is given the other's mark.
    bare("set3.csv", 10, {f"Student 001_{n}_assignsubmission_file/a.ipynb": n for n in (1, 9)})
    rows = term("*.csv")
    assert column(rows, "set3") == ["unknown", "unknown", "10.00", "90.00"]
    assert column(rows, "total") == [""] * 4
    write("own.csv", [["email", "set3"], [one[1], 90], [other[1], 10]])
    assert column(term("*.csv", "--marks", "own.csv"), "total")[:2] == ["82.50", "17.50"]


@pytest.mark.parametrize("roster", [[], ["--roster", "export.csv"]])
@pytest.mark.parametrize(
    "saved",
    [{}, {"encoding": "cp874", "delimiter": ";"}, {"encoding": "utf-16", "delimiter": "\t"}],
)
def test_old_files_from_moodle_work_after_excel_has_saved_them(roster, saved):
    people = [Person(number) for number in (1, 2, 3)]
    write("export.csv", worksheet(people))
    for stem, ids, scores in ("a", (1, 2, 3), ("7,5", 5, 10)), ("b", (3, 1, 2), (2.5, 10, 0)):
        names = [
            f"{p.name}_1000{n}_assignsubmission_file_/x.ipynb"
            for p, n in zip(people, ids, strict=True)
        ]
        bare(f"{stem}.csv", 10, dict(zip(names, scores, strict=True)) | {"": ""}, **saved)
    rows = term("a.csv", "b.csv", *roster)
    assert column(rows, "name") == ["Student 001", "Student 002", "นักศึกษา 003"]
    assert column(rows, "total") == ["50.00", "75.00", "50.00"]


def test_canvas_goes_by_its_id_and_takes_the_totals_back(capsys):
    write("export.csv", gradebook([Person(1), Person(2)], ["Set (701)", "Total (702)"], 50))
    bare("a.csv", 10, {"001student_LATE_5001_77_x.ipynb": 9, "001student_5009_78_x.ipynb": 1})
    bare("b.csv", 10, {"newname_5001_99_x.ipynb": 6})
    write("own.csv", [["student id", "project"], ["66000001", 50]])
    rows = term("?.csv", "--roster", "export.csv", "--marks", "own.csv", "--upload", "up.csv")
    assert column(rows, "total") == ["60.00", "0.00", "2.00"]
    assert '2 students under "Total (702)".' in capsys.readouterr().out
    assert column(rows, "notes") == ["a: late", "", "not on the roster"]
    with open("up.csv", encoding="utf-8-sig") as file:
        assert column(csv.DictReader(file), "Total (702)")[2:4] == ["30.00", "0.00"]


def test_an_upload_says_what_it_replaces_and_refuses_another_class(capsys):
    write("export.csv", gradebook([Person(1, mark="7.00"), Person(2)], ["Set (701)"]))
    bare("a.csv", 10, {"001student_5001_77_x.ipynb": 9})
    bare("b.csv", 10, {"009student_5009_78_x.ipynb": 9})
    options = ["--roster", "export.csv", "--upload", "up.csv"]
    assert main(["gradebook", "b.csv", *options]) == 2 and not Path("up.csv").exists()
    term("a.csv", *options)
    assert '"Set (701)", in place of other marks for 1 of them' in capsys.readouterr().out


def test_namesakes_with_no_addresses_can_be_given_their_marks():
    for stem, scores in ("a", {11: 1, 12: 2}), ("b", {12: 4, 11: 3}), ("c", {21: 5, 22: 6}):
        files = {f"Student 001_{n}_assignsubmission_file/x": score for n, score in scores.items()}
        bare(f"{stem}.csv", 10, files)
    assert column(term("a.csv", "b.csv"), "total") == ["20.00", "30.00"]
    rows = term("a.csv", "c.csv")
    assert column(rows, "c") == ["unknown", "unknown", "50.00", "60.00"]
    write("own.csv", [["id", "c"], [rows[0]["id"], 60], [rows[1]["id"], 50]])
    assert column(term("a.csv", "c.csv", "--marks", "own.csv"), "total")[:2] == ["35.00", "35.00"]


def test_a_grades_file_alone_keeps_its_flags(capsys):
    rows = [
        ["6601.ipynb", 9, 10, "marked; paper of Student 002"],
        ["6602.ipynb", 10, 10, "marked; copy of the solutions"],
        ["6603.ipynb", 10, 10, "marked; copy of the solutions"],
        ["6603 (1).ipynb", 4, 10, "marked"],
    ]
    write("a.csv", [HEAD, *rows])
    write("a-advice.csv", [["student", "set", "question", "mark", "possible"]])
    assert [(row["a"], row["notes"]) for row in term("a.csv")] == [
        ("unmarked", "a: paper of Student 002"),
        ("100.00", "a: copy of the solutions"),
        ("100.00", "a: copy of the solutions, best of 2 files"),
    ]
    assert "a-advice.csv is not counted" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("files", "labels"),
    [
        ("6601.zip/work/a 6602.ZIP/work/a 6603.ipynb", "6601 6602 6603"),
        ("all/x/set3/a all/y/set3/a all/y/set3/b", "x y y"),
        ("a/6601.py a/6602.py b/6603.py b/6604.py", "6601 6602 6603 6604"),
        ("a/p a/q a/r b/s b/t b/u", "p q r s t u"),
        ("6601/6601a 6601/6601b 6601/6601c 6602/p 6602/q 6602/r", "6601 6601 6601 6602 6602 6602"),
        ("6601/a.ipynb", "6601"),
    ],
)
def test_a_plain_folders_students_are_told_apart_at_any_depth(files, labels):
    assert list(student_labels(files.split()).values()) == labels.split()


def test_saved_advice_counts_and_a_corrected_score_does_too():
    people = [(n, f"Student 00{n}", f"s{n}@example.edu", 9) for n in (1, 2)]
    marked("set1", "01-time-series", 11, people)
    advice = [["student", "set", "question", "mark", "possible"]]
    advice += [[n, "01-time-series", "q11_advice", mark, 3] for n, mark in ((1, 1.5), (2, ""))]
    write("set1-advice.csv", advice)
    Path("set1.csv").write_bytes(Path("set1.csv").read_bytes().replace(b",9,", b",2,", 1))
    rows = term("*.csv")
    assert column(rows, "set1") == ["25.00", "81.82"]
    assert column(rows, "notes") == ["", "set1: advice not read yet"]


def test_two_sections_of_one_set_are_one_set():
    marked("early", "01-time-series", 10, [(1, "Student 001", "a@example.edu", 9)])
    marked("later", "01-time-series", 10, [(2, "Student 002", "b@example.edu", 4)])
    assert column(term("early.csv", "later.csv"), "total") == ["90.00", "40.00"]


def test_files_of_one_name_stay_apart_and_names_stay_text():
    bare("week1/grades.csv", 10, {"'=1+1/a.ipynb": 10, "bo/a.ipynb": 4, "bo/b.ipynb": 6})
    bare("week2/grades.csv", 10, {"all/=1+1.ipynb": 5, "all/bo.ipynb": 2})
    rows = term("week*/grades.csv", "week1/grades.csv")
    assert column(rows, "name") == ["'=1+1", "bo"]
    assert column(rows, "week1-grades") == ["100.00", "60.00"]
    assert column(rows, "total") == ["75.00", "40.00"]


@pytest.mark.parametrize(
    ("arguments", "other", "said"),
    [
        ("none*.csv", [], "There is no file none*.csv"),
        ("b.csv", [["id", "project"], [1, 2]], "b.csv is not a grades file"),
        ("b.csv", [HEAD, ["x.ipynb", "nine", 10, "marked"]], "score in row 2 of b.csv should be"),
        ("b.csv", [HEAD, ["x.ipynb", 11, 10, "marked"]], "11 out of 10"),
        ("b.csv", [HEAD, ["x.ipynb", "", 10, "not marked"]], "did not finish"),
        ("b.csv", [HEAD], "no rows"),
        ("a.csv --best 0", [], "--best must be 1 or more"),
        ("a.csv --weights sets=50,final=40", [], "add up to 90"),
        ("a.csv --weights sets", [], "must name each part once"),
        ("a.csv --weights final=100", [], "gives that no share"),
        ("a.csv --marks b.csv", [["id", "projet"], [1, 2]], "no column of marks"),
        ("a.csv --marks b.csv", [["id", "final/40"], [1, 41]], "line 2 of b.csv is 41"),
        ("a.csv --marks b.csv", [["id", "final"], [1, "nan"]], "should be a number"),
        ("a.csv --upload up.csv", [], "--roster"),
        ("a.csv --out a.csv", [], "would be lost"),
        ("a.csv --out a-advice.csv", [], "would be lost"),
        ("a.csv --marks b.csv --out b.csv", [["id", "final"], [1, 4]], "would be lost"),
    ],
)
def test_bad_input_is_named_and_nothing_is_lost(arguments, other, said, capsys):
    bare("a.csv", 10, {"6601.ipynb": 9})
    write("b.csv", other)
    write("term.csv", [["last week's"]])
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert main(["gradebook", *arguments.split()]) == 2
    assert said in capsys.readouterr().err
    assert {path: path.read_bytes() for path in Path().iterdir()} == before
