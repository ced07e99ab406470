"""The class page, as an instructor uses it: read the open tasks, enter marks, and upload them."""

import base64
import csv
import io
import json
from dataclasses import replace

import pytest
from PIL import Image

from made_up_class import Person, write_class
from payakorn.cli import main
from payakorn.course.marking.autograder import Autograder, Manual
from payakorn.course.marking.autograder import Test as Question
from payakorn.course.marking.marker import Mark
from payakorn.course.review.advice import read_advice
from payakorn.course.review.entries import Entry
from payakorn.course.review.page import write_class_page
from payakorn.course.sets.advice import BLANK_ANSWER
from payakorn.errors import DataError
from submissions import FROZEN, code

ATTACK = '=</script></pre><img src="https://example.org/x" onerror="window.hit=1">'
HEAD = "student,set,question,mark,possible,entered\n"


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def notebook(mean, advice):
    """Answer the first question of the small set, and plot for its open task."""
    answered = json.loads((FROZEN / "student-2.json").read_bytes())
    for cell in answered["cells"]:
        source = "".join(cell["source"]).replace(BLANK_ANSWER, advice)
        source = source.replace("outlook = ...", "plt.plot([1, 3, 2])\nplt.show()")
        cell["source"] = source.replace("small_mean = ...", f"small_mean = {mean}")
    return answered


@pytest.fixture
def tab(browser):
    page, mishaps = browser.new_page(), []
    page.on("request", lambda asked: asked.url.startswith("http") and mishaps.append(asked.url))
    page.on("pageerror", lambda error: mishaps.append(error.message))
    page.context.set_offline(True)
    yield page
    assert mishaps == []
    assert page.evaluate("window.hit") is None
    page.close()


def press(page, keys):
    page.locator("#reader").scroll_into_view_if_needed()
    for key in keys.split():
        page.keyboard.press(key)


def save(page, path):
    with page.expect_download() as download:
        press(page, "s")
    assert download.value.suggested_filename == "grades-advice.csv"
    download.value.save_as(path)


def test_marks_go_from_the_keyboard_to_the_upload_and_the_gradebook(tab, tmp_path):
    people = [
        Person(1, {"a.ipynb": notebook(5.67, "Be ready in January.")}),
        Person(2, {"a.ipynb": notebook(4, ATTACK)}, late=True),
        Person(3, {"a.ipynb": notebook(4, BLANK_ANSWER)}),
        Person(4),
    ]
    download, export = write_class(tmp_path, "moodle", people, maximum=60)
    out, upload = tmp_path / "grades.csv", tmp_path / "upload.csv"
    command = ["grade", FROZEN / "autograder-2.zip", download, "--out", out, "--jobs", "1"]
    command = list(map(str, [*command, "--roster", export, "--upload", upload]))
    assert main(command) == 0
    tab.goto(out.with_suffix(".html").as_uri())
    attention = tab.locator("#part-1 tbody").inner_text()
    assert "Student 004\tNothing handed in" in attention and "Student 002\tLate" in attention
    assert "This is the median.\t2" in tab.locator("#part-4").inner_text()
    assert tab.locator("article:visible blockquote").inner_text() == "Be ready in January."

    press(tab, "a c")
    tab.keyboard.type('=ดีมาก, "as" 1 asked')
    press(tab, "Enter ArrowRight 1 2 1")
    assert tab.locator("article:visible blockquote").inner_text() == ATTACK
    tab.reload()
    assert tab.locator("#progress").inner_text() == "2 of 3 marked, 2 not yet saved"
    save(tab, tmp_path / "grades-advice.csv")
    saved = (tmp_path / "grades-advice.csv").read_bytes()
    assert rows_of(tmp_path / "grades-advice.csv")[0]["comment"].startswith("'=ดีมาก")
    assert main(command) == 0
    # Four questions and two marks of advice, out of 60. The third student's is still unread.
    assert [row["Grade"] for row in rows_of(upload)] == ["30.00", "10.00", "", ""]
    (feedback,) = tmp_path.glob("grades-feedback/Student 001*/*.txt")
    assert '=ดีมาก, "as" 1 asked' in feedback.read_text(encoding="utf-8")

    # In another browser the page knows the saved marks, and a second download joins the first.
    tab.evaluate("localStorage.clear()")
    tab.reload()
    tab.get_by_role("button", name="Give 0 to the 1 with no advice").click()
    press(tab, "ArrowLeft 1")
    save(tab, tmp_path / "grades-advice (1).csv")
    assert main(["gradebook", str(out), "--out", str(tmp_path / "term.csv")]) == 0
    marks = [row["grades"] for row in rows_of(tmp_path / "term.csv")]
    assert marks == ["50.00", "33.33", "0.00", "missing"]
    assert (tmp_path / "grades-advice.csv").read_bytes() == saved


def test_whatever_a_student_wrote_stays_text(tab, tmp_path):
    picture = io.BytesIO()
    Image.new("RGB", (3000, 30), "red").save(picture, "PNG")
    outputs = [
        {"data": {"image/png": base64.b64encode(picture.getvalue() + ATTACK.encode()).decode()}},
        {"data": {"image/png": ATTACK, "text/html": ATTACK}},
        {"data": {"image/svg+xml": ATTACK, "text/plain": [ATTACK, 3]}},
        *(None, {"data": 7}, {"text": {"a": 1}}),
    ]
    words = {"source": f"{ATTACK}\ud800", "metadata": {"tags": ["otter_answer_cell"]}}
    cells = [code(f"outlook = '{ATTACK}'") | {"outputs": outputs}, words, 5, {"source": None}]
    test = Question("q1", "Open task", 1, ["outlook"], "")
    autograder = Autograder("set", [test], [Manual("q1_advice", "q1", 1, ["Clear."])])
    marks = {"q1": Mark(0, ATTACK)}
    entry = Entry(
        ATTACK, ATTACK, ATTACK, f"marked; {ATTACK}", 0, True, marks, lambda: {"cells": cells}
    )
    write_class_page(tmp_path / "grades.csv", autograder, [entry])
    tab.goto((tmp_path / "grades.html").as_uri())
    assert tab.evaluate("[...document.images].map(image => image.naturalWidth)") == [900]
    assert tab.locator("article").text_content().count(ATTACK) == 6
    press(tab, "1")
    save(tab, tmp_path / "grades-advice.csv")
    assert rows_of(tmp_path / "grades-advice.csv")[0]["name"] == f"'{ATTACK}"
    assert read_advice(tmp_path / "grades.csv", "set")[ATTACK]["q1_advice"].mark == 1

    # Under another id the mark follows the work, and with no work it stays in the file.
    for changed, marks in ({}, {"new": "1"}), ({"notebook": dict}, {"new": "", ATTACK: "1"}):
        write_class_page(
            tmp_path / "grades.csv", autograder, [replace(entry, key="new", **changed)]
        )
        tab.reload()
        save(tab, tmp_path / "again.csv")
        assert {
            r["student"].lstrip("'"): r["mark"] for r in rows_of(tmp_path / "again.csv")
        } == marks

    # A mark for work that has since been replaced is kept, but is offered for reading again.
    words["source"] = "Second thoughts."
    write_class_page(tmp_path / "grades.csv", autograder, [entry])
    tab.reload()
    assert tab.locator("#mark").inner_text() == "1 of 1, given before the work was changed"
    assert tab.locator("#progress").inner_text() == "0 of 1 marked"


def test_two_markers_files_are_joined(tmp_path):
    first = "a,s,q,1,3,2026-09-07T09:00:00.000Z\nb,s,q,,3,\n"
    (tmp_path / "g-advice.csv").write_text(HEAD + first)
    second = f"{HEAD}a,s,q,,3,\nb,s,q,2.5,3,2026-09-07T08:00:00.000Z\n"
    (tmp_path / "g-advice-2.csv").write_text(second.replace(",", ";").replace("2.5", "2,5"))
    advice = read_advice(tmp_path / "g.csv", "s")
    assert {student: marks["q"].mark for student, marks in advice.items()} == {"a": 1, "b": 2.5}


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (HEAD + "a,s,q,4,3,", "only 3 are possible"),
        (HEAD + "a,s,q,-1,3,", "mark in row 2 of .* should be a number"),
        (HEAD + "a,other,q,1,3,", "holds marks for other, not s"),
        (HEAD + "a,s,q,1,3,\na,s,q,2,3,", "neither is the later"),
        ("student,mark\na,1", "no column 'set'"),
        ("", "is empty"),
    ],
)
def test_a_bad_file_of_marks_is_refused(text, said, tmp_path):
    (tmp_path / "g-advice.csv").write_text(text)
    with pytest.raises(DataError, match=said):
        read_advice(tmp_path / "g.csv", "s")
