"""Reading exports, telling whose a file is, and filling marks in. ``csv`` is the second opinion."""

import csv
import io
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from made_up_class import PLATFORMS, Person, as_csv, gradebook, members, worksheet, write_class
from payakorn.course.platforms import Matcher, choose_column, fill_in, read_roster, senders_of
from payakorn.course.platforms.table import number, read_table
from payakorn.errors import DataError

WORK = {"set_2_1_a.ipynb": b""}
PEOPLE = [Person(1, WORK), Person(2, WORK, late=True), Person(3, WORK, mark="7.00"), Person(4)]


def roster_of(tmp_path, text, encoding="utf-8"):
    (tmp_path / "export.csv").write_bytes(text.encode(encoding))
    return read_roster(tmp_path / "export.csv")


def filled(roster, shares, wanted=None, **options):
    shares = dict(zip(roster.students, shares, strict=False))
    return fill_in(roster, choose_column(roster, wanted), shares, **options)


@pytest.mark.parametrize("platform", PLATFORMS)
def test_each_file_of_a_download_finds_its_student(tmp_path, platform):
    roster = read_roster(write_class(tmp_path, platform, PEOPLE)[1])
    paths = list(members(platform, PEOPLE))
    keys = [person.id(platform) if platform == "canvas" else person.email for person in PEOPLE]
    assert list(roster.by_key()) == keys
    assert [Matcher(roster).owner(path) for path in paths] == roster.students[:3]
    late = [
        s.late for s in (senders_of(paths).values() if platform == "canvas" else roster.students)
    ]
    assert late[:3] == [False, True, False] and not any(late[3:])
    assert Matcher(roster).known_as(" 66000003") == roster.students[2]


@pytest.mark.parametrize("platform", ["moodle", "canvas"])
def test_a_download_can_be_matched_with_a_plain_list_by_name(tmp_path, platform):
    roster = roster_of(tmp_path, as_csv([["id", "name"], *([p.number, p.name] for p in PEOPLE)]))
    assert [Matcher(roster).owner(path).id for path in members(platform, PEOPLE)] == ["1", "2", "3"]


@pytest.mark.parametrize(
    ("path", "owner"),
    [
        ("6601.ipynb", "6601"),
        ("section 1/set3_6601 (1).ipynb", "6601"),
        ("66011.ipynb", None),
        ("6601 and 6602.ipynb", None),
        ("6602.zip/6601.ipynb", "6602"),
        ("set 3.ipynb", None),
        ("3/set.ipynb", "3"),
        ("นักศึกษา_002.ipynb", "6602"),
        (unicodedata.normalize("NFD", "001 ÉTUDIANT/a"), "6601"),
        ("Étudiant 001 bis.py", "3"),
    ],
)
def test_a_plain_file_is_matched_by_an_id_or_a_name_or_not_at_all(tmp_path, path, owner):
    roster = roster_of(
        tmp_path, "รหัสนักศึกษา,Name\n6601,Étudiant 001\n6602,นักศึกษา 002\n3,Étudiant 001 bis"
    )
    assert getattr(Matcher(roster).owner(path), "id", None) == owner


def test_a_student_cannot_name_a_file_into_anothers_hands():
    moodle = "Student 001_11_assignsubmission_file"
    assert {s.id for s in senders_of([f"{moodle}/b_22_33_c", f"{moodle}_b_22_33_c"]).values()} == {
        "11"
    }
    assert [s.id for s in senders_of([f"a_22_33_{moodle}_b"]).values()] == ["22"]


def test_names_that_only_look_like_canvases_have_no_sender():
    assert senders_of(f"set_3_{6600 + n}_final.ipynb" for n in range(9)) == {}
    assert senders_of(["a.ipynb", "b.ipynb", "hw_2026_09_c.ipynb"]) == {}


def test_such_a_name_is_matched_by_the_id_in_it(tmp_path):
    roster = roster_of(tmp_path, as_csv(gradebook(PEOPLE, ["Set (1)"])))
    owners = Matcher(roster).owners(f"set_3_{person.registry_id}_a.ipynb" for person in PEOPLE)
    assert list(owners.values()) == roster.students


def test_a_file_that_could_be_anothers_is_nobodys(tmp_path):
    def owners(export, *starts):
        paths = [f"{start}_assignsubmission_file/a" for start in starts]
        found = Matcher(roster_of(tmp_path, export)).owners(paths).values()
        return [student and student.id for student in found]

    namesakes = "Student 001_1", "Student 001_2", "Student 002_3"
    assert owners("id,name\n7,Student 001\n8,Student 002", *namesakes) == [None, None, "8"]
    assert owners(as_csv(worksheet(PEOPLE)), "Student 002_10001", "Renamed_10003") == [
        None,
        "10003",
    ]


@pytest.mark.parametrize(
    ("headings", "cells", "name", "key", "identities"),
    [
        ("", "", "Participant 7", "participant 7", ()),
        ("Full name,", "Student 001 - 2,", "Student 001 - 2", "participant 7", ()),
        ("Full name,ID number,", "Student 001,6601,", "Student 001", "6601", ("6601",)),
    ],
)
def test_a_worksheet_with_few_columns(tmp_path, headings, cells, name, key, identities):
    text = f"Identifier,{headings}Grade,Maximum Grade\nParticipant 7,{cells},10"
    student = roster_of(tmp_path, text).by_key()[key]
    assert (student.name, student.identities, student.late) == (name, identities, False)


def test_a_moodle_groups_number_is_not_taken_for_a_students(tmp_path):
    rows = worksheet(PEOPLE)
    for row in rows:
        row.insert(5, "Group" if row is rows[0] else "Team A")
    matcher = Matcher(roster_of(tmp_path, as_csv(rows)))
    assert matcher.owner("Team A_10001_assignsubmission_file/a.ipynb") is None


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp874"])
@pytest.mark.parametrize("rows", [worksheet, lambda people: gradebook(people, ["Set (1)"])])
@pytest.mark.parametrize(
    "dialect",
    [
        {},
        {"delimiter": ";", "lineterminator": "\r\n"},
        {"delimiter": "\t", "quoting": csv.QUOTE_ALL},
    ],
)
def test_the_upload_is_the_export_that_would_have_held_those_marks(
    tmp_path, encoding, rows, dialect
):
    roster = roster_of(tmp_path, as_csv(rows(PEOPLE), **dialect), encoding)
    marks = ["66.67", "0.00", "7.00", ""]
    after = [Person(p.number, p.files, p.late, m) for p, m in zip(PEOPLE, marks, strict=True)]
    upload = filled(roster, [2 / 3, 0, 1])
    assert upload.content == as_csv(rows(after), **dialect).encode(encoding)
    assert [student.name.count("นักศึกษา") for student in upload.kept] == [1]


@pytest.mark.parametrize(
    ("headings", "participant", "on_time", "late", "extended"),
    [
        (
            "ID,Vollständiger Name,E-Mail-Adresse,Status,Bewertung,Bestwertung,"
            "Bewertung kann geändert werden,Zuletzt geändert (Abgabe),Zuletzt geändert (Bewertung)",
            "Teilnehmer/in",
            "Abgegeben - Bewertet",
            "Abgegeben - 1 Tag später",
            "Abgegeben - Verlängert bis Montag, 7. September 2026, 09:05",
        ),
        (
            "ตัวระบุ,ชื่อเต็ม,อีเมล,การส่ง,คะแนน,คะแนนเต็ม,แก้ได้,ส่งเมื่อ,ตรวจเมื่อ",
            "ผู้เข้าร่วม ",
            "ส่งแล้ว",
            "ส่งแล้ว -  - ช้า 5 นาที",
            "ส่งแล้ว - ถึง 7 กันยายน 2569",
        ),
    ],
)
def test_a_worksheet_in_another_language(tmp_path, headings, participant, on_time, late, extended):
    def text(*marks):
        rows = [
            [f"{participant}{n}", f"Student {n}", f"S{n}@example.edu", status, mark, "1.000,00"]
            for n, (status, mark) in enumerate(zip([on_time, late, extended], marks, strict=True))
        ]
        return as_csv([headings.split(","), *([*row, "Ja", "-", "-"] for row in rows)])

    roster = roster_of(tmp_path, text("5,00", "", ""))
    seen = [(student.id, student.key, student.late) for student in roster.students]
    assert seen == [(f"{n}", f"s{n}@example.edu", n == 1) for n in range(3)]
    upload = filled(roster, [0.5, 0.0125], overwrite=True)
    assert upload.content.decode() == text("500,00", "12,50", "")


def test_an_excused_student_is_never_given_a_mark(tmp_path):
    text = as_csv(gradebook([Person(1, mark="EX"), Person(2, mark="N/A")], ["Set (1)"]))
    upload = filled(roster_of(tmp_path, text), [1, 1], overwrite=True)
    assert upload.content.decode() == text and len(upload.exempt) == 2


def test_a_column_is_chosen_by_title_id_or_the_sets_name(tmp_path):
    titles = ["Set 1 (71)", "Set 1 resit (72)", "Set 11 (73)", "3. Moving averages (74)"]
    roster = roster_of(tmp_path, as_csv(gradebook(PEOPLE, titles)))
    assert [choose_column(roster, w).title for w in ("set 1", "72", titles[2])] == titles[:3]
    assert choose_column(roster, hint="03-moving-averages").title == titles[3]
    for wanted in (None, "Set", "Final Score", ""):
        with pytest.raises(DataError, match=r'--column one of these: "Set 1 \(71\)", '):
            choose_column(roster, wanted, hint="04-smoothing")


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("id,name\r\n1,A\r\n2\r\n", "id,name,mark\r\n1,A,2.50\r\n2,,\r\n"),
        ("Class of 2026\nid;คะแนน;x\n1;;\n2;;", "Class of 2026\nid;คะแนน;x\n1;2,50;\n2;;"),
        ("6601\n6602\n", "6601,2.50\n6602,\n"),
    ],
)
def test_a_plain_list_gets_the_marks_unscaled(tmp_path, before, after):
    assert filled(roster_of(tmp_path, before), [0.25], out_of=10).content.decode() == after


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "lists no students"),
        ("id,name\n", "lists no students"),
        ("month,sales\n1,2\n", "lists no students"),
        ("PK\x03\x04", "is a workbook"),
        ("id,name\n1,A\n\n1,B", "line 4, repeats the id 1 of line 2"),
        ("id,name\n1,A\n,B", "line 3, has no student's id"),
        ("id,name\n6.60105E+11,A", "which a spreadsheet has cut short"),
        ("id,name\n1,A\n1.0,B", "repeats the id 1 "),
        ("id,email\n1,a@x\n2,A@x", "a@x stands for more than one"),
        ("id,email\n1,a@x\n2,b@x\n3,", "has no e-mail address"),
        ("Identifier,Email,Status,Grade,Scale\nParticipant 1,a@x,,,Good", "gives no maximum"),
    ],
)
def test_a_useless_export_is_refused_with_its_cause(tmp_path, text, words):
    with pytest.raises(DataError, match=words):
        roster = roster_of(tmp_path, text)
        roster.by_key()
        choose_column(roster)


def test_numbers_are_read_in_any_language():
    cells = ["7,5", "100.00", "1,000.00", "1.000,00", "1 000,5", "10.000", "1000", "EX", "1e3"]
    assert list(map(number, cells)) == [7.5, 100, 1000, 1000, 1000.5, 10, 1000, None, None]


@given(
    st.lists(st.lists(st.text('aก ,;"\n\r', max_size=5), min_size=2, max_size=2), max_size=5),
    st.sampled_from(",;\t"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_filling_a_column_changes_no_other_cell(tmp_path_factory, cells, delimiter, quoting):
    rows = [["id", "a", "b"], *([str(n), *row] for n, row in enumerate(cells))]
    path = tmp_path_factory.getbasetemp() / "any.csv"
    dialect = {"delimiter": delimiter, "quoting": quoting, "lineterminator": "\r\n"}
    path.write_bytes(as_csv(rows, **dialect).encode())
    after = read_table(path).with_column(1, dict.fromkeys(range(len(rows)), "1,5")).decode()
    read = csv.reader(io.StringIO(after, newline=""), delimiter=delimiter)
    assert list(read) == [[row[0], "1,5", row[2]] for row in rows]
