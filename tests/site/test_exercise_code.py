"""Running and checking code on an exercise page, and marking what it downloads."""

import csv
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import expect

from bookmaking.browser.student import (
    PATIENCE_MS,
    fill_in,
    panel,
    press,
    verdict,
    work_set,
    write_code,
)
from payakorn.course.sets.build import build_set
from payakorn.course.sets.master import read_master

SET = "03-moving-averages"
MASTER = Path(__file__).parents[2] / "exercises" / f"{SET}.ipynb"
RUN = "Run and check"
pytestmark = [pytest.mark.site, pytest.mark.xdist_group("python")]
expect.set_options(timeout=120_000)


@pytest.fixture
def student(python_page, site):
    python_page.goto(f"{site}exercises/pages/{SET}.html")
    return python_page


def states(page):
    return page.locator(".pk-mark").evaluate_all("marks => marks.map(mark => mark.dataset.state)")


def marks_of(folder, tmp_path):
    """Mark the one notebook in a folder with the real command, and return its row of grades."""
    build_set(MASTER, tmp_path / "pack")
    autograder, out = tmp_path / "pack" / "autograders" / f"{SET}.zip", tmp_path / "grades.csv"
    command = [sys.executable, "-m", "payakorn", "grade", autograder, folder, "--out", out]
    subprocess.run(command, check=True)
    (row,) = csv.DictReader(out.read_text(encoding="utf-8-sig").splitlines())
    return row


def test_a_whole_set_is_worked_marked_the_same_and_loaded_back(student, typed_answers, tmp_path):
    master = read_master(MASTER)
    typed = {name: typed_answers(SET)[name] for name in ("q1", "q2", "q3", "q4", "q5")}
    answers = list(work_set(student, master, typed))
    assert [answer.message for answer in answers] == ["Correct."] * 11
    expect(panel(student, "q11").get_by_role("img")).to_be_visible()

    solution = student.locator("details", has=student.locator(".pk-solution"))
    solution.locator("summary").click()
    solution.get_by_role("button", name="Run").click()
    expect(solution.locator("img")).to_be_visible(timeout=PATIENCE_MS)

    # One wrong value, one wrong function, broken working beside a right value, and a mixture.
    fill_in(student, "q5", {"adjusted_rise": "11.1"})
    assert not press(student, "q5", "Check").passed
    write_code(student, "q7", "def seasonal_indices(ratios, m, first):\n    return np.ones(m)")
    assert not press(student, "q7", RUN).passed
    write_code(student, "q3", "print(1 +")
    write_code(student, "q9", master.questions[8].worked.replace('flaw = "c"', "flaw = ..."))
    fill_in(student, "q9", {"flaw": "c"})
    assert press(student, "q9", "Check").passed
    shown = ["wrong" if number in (5, 7) else "right" for number in range(1, 12)]
    student.reload()
    assert states(student) == shown

    file = tmp_path / "handed in" / "Student 017.ipynb"
    with student.expect_download() as got:
        student.get_by_role("button", name="Download my work").click()
    got.value.save_as(file)
    notebook = nbformat.read(file, 4)
    nbformat.validate(notebook)
    assert master.open_task.advice.model in [cell.source for cell in notebook.cells]
    row = marks_of(file.parent, tmp_path)
    assert [float(row[f"q{n}"]) for n in range(1, 12)] == [state == "right" for state in shown]

    stored = "Object.fromEntries(Object.entries(localStorage).filter(([k]) => /:q\\d+$/.test(k)))"
    before = student.evaluate(stored)
    student.evaluate("localStorage.clear()")
    student.reload()
    assert set(states(student)) == {"blank"}
    student.get_by_label("Notebook to load").set_input_files(file)
    expect(student.locator("#your-work")).to_contain_text("9 of 11 right")
    assert states(student) == shown
    assert student.evaluate(stored).keys() == before.keys()
    expect(student.get_by_label("Python for question 3")).to_have_value("print(1 +")
    expect(student.get_by_label("Python for question 11")).to_have_value(master.open_task.worked)


def test_runs_stand_alone_and_stop_keeps_the_text(student):
    master = read_master(MASTER)
    right = master.questions[5].worked
    write_code(student, "q6", right)
    assert press(student, "q6", RUN).passed
    write_code(student, "q6", "print('<b>nothing</b>')")
    assert "not answered yet" in press(student, "q6", RUN).message
    expect(panel(student, "q6").locator(".pk-shown")).to_have_text("<b>nothing</b>")

    write_code(student, "q6", "def centred_average(y, m):\n    print('called')")
    press(student, "q6", RUN)
    expect(panel(student, "q6").locator(".pk-shown")).to_contain_text("called")
    write_code(student, "q6", f"{right}\n1 / 0")
    assert "Correct. The code stopped with ZeroDivisionError" in press(student, "q6", RUN).message
    write_code(student, "q8", "print(6 * 7)")
    assert "not answered yet" in press(student, "q8", "Check").message
    expect(panel(student, "q8").locator(".pk-shown")).to_have_text("42")

    # An earlier answer may be used, as in a notebook, but not spoilt.
    write_code(student, "q6", right)
    write_code(student, "q8", "orders = 1\nbelt_fall = centred_average(drivers.to_numpy(), 3)[1]")
    assert "also sets orders, which belongs to question 1" in press(student, "q8", RUN).message
    assert states(student)[7] == "wrong"
    write_code(student, "q6", "")
    assert states(student)[7] == "started"
    panel(student, "q6").get_by_role("button", name="Add the starter code").click()
    expect(student.get_by_label("Python for question 6")).to_contain_text("def centred_average")

    section = student.locator("section", has=student.locator("> #pk-q9"))
    section.get_by_role("button", name="Edit", exact=True).click()
    section.locator(".cm-content").press("ControlOrMeta+End")
    student.keyboard.insert_text("\nlen(residents)")
    student.keyboard.press("Shift+Enter")
    expect(section.locator(".pk-shown").first).to_contain_text("84", timeout=PATIENCE_MS)

    loop = "print('going', flush=True)\nwhile True: pass"
    write_code(student, "q7", loop)
    student.keyboard.press("Shift+Enter")
    expect(panel(student, "q7").locator(".pk-shown")).to_have_text("going", timeout=PATIENCE_MS)
    panel(student, "q7").get_by_role("button", name="Stop").click()
    expect(verdict(student, "q7")).to_contain_text("Stopped.")
    write_code(student, "q6", right)
    assert press(student, "q6", RUN).passed
    student.reload()
    expect(student.get_by_label("Python for question 7")).to_have_value(loop)
