"""Answering values on the exercise pages, and keeping the work. No test here starts Python."""

import json
import re
import tarfile
from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import expect

from bookmaking.browser.student import fill_in, panel, press, verdict, write_code
from payakorn.course.sets.copies import notebook_text
from payakorn.course.sets.master import master_paths, read_master

ROOT = Path(__file__).parents[2]
SET = "03-moving-averages"
PAGE = f"exercises/pages/{SET}.html"
KEY = f"payakorn:/book/:{SET}:"
pytestmark = [pytest.mark.site, pytest.mark.xdist_group("exercises")]
expect.set_options(timeout=120_000)


@pytest.fixture(scope="module")
def master():
    return read_master(ROOT / "exercises" / f"{SET}.ipynb")


@pytest.fixture(scope="module")
def context(browser):
    context = browser.new_context(reduced_motion="reduce", viewport={"width": 900, "height": 700})
    context.set_default_timeout(120_000)
    # Setting the maths is most of the cost of a page, and test_pages.py looks at it.
    context.route("**/mathjax/**", lambda route: route.fulfill(body=""))
    return context


@pytest.fixture
def student(context, site):
    """A tab with nothing stored, whose test fails on an error in a script."""
    page, errors = context.new_page(), []
    page.on("pageerror", lambda error: "THEBE" in error.message or errors.append(error.message))
    page.goto(site + "_static/browser/licences.txt")
    page.evaluate("localStorage.clear()")
    yield page
    for tab in context.pages:
        tab.close()
    assert errors == []


def box(page, name):
    return page.get_by_label(name, exact=True)


def code_of(page, question):
    return panel(page, question).get_by_label("Python for question").input_value()


def load(page, text, name="work.ipynb"):
    """Give the page a file, and return the element that says what became of it."""
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Load a notebook").click()
    chooser.value.set_files({"name": name, "mimeType": "text/plain", "buffer": text.encode()})
    return page.locator("#your-work [role=status]")


def download(page):
    with page.expect_download() as got:
        page.get_by_role("button", name="Download my work").click()
    assert got.value.suggested_filename == f"{SET}.ipynb"
    return nbformat.read(got.value.path(), 4)


def edited(text, changes):
    """Return a notebook with some cells' sources replaced, as a student would in Jupyter."""
    notebook = nbformat.reads(text, 4)
    for old, new in changes.items():
        (cell,) = (cell for cell in notebook.cells if cell.source == old)
        cell.source = new
    return nbformat.writes(notebook)


@pytest.mark.parametrize("name", [path.stem for path in master_paths(ROOT)])
def test_every_value_is_answered_without_python(student, site, typed_answers, name):
    asked = []
    student.on("request", lambda request: asked.append(request.url))
    student.goto(f"{site}exercises/pages/{name}.html")
    answers = typed_answers(name)
    question, field = (
        student.locator(".pk-field [type=text]").first.get_attribute("id").split("-")[1:]
    )
    fill_in(student, question, answers[question] | {field: "98765"})
    wrong = press(student, question, "Check")
    assert not wrong.passed and field in wrong.message
    for question, typed in answers.items():
        fill_in(student, question, typed)
        assert press(student, question, "Check").message == "Correct.", question
    expect(student.locator("#your-work")).to_contain_text(f"{len(answers)} of ")
    assert all(url.startswith(site) for url in asked)
    ours = {url.partition("?")[0].removeprefix(site) for url in asked if "/browser/" in url}
    weight = sum((ROOT / "_build/html" / path).stat().st_size for path in ours)
    assert weight + len(student.locator("#pk-data").text_content()) < 100_000, ours


def test_the_keyboard_alone_answers_and_a_mistake_is_named(student, site, master):
    student.goto(site + PAGE)
    student.get_by_role("group", name="flaw", exact=True).get_by_role("radio").first.focus()
    student.keyboard.press("ArrowDown")
    student.keyboard.press("Tab")
    student.keyboard.type("3/4")
    for key in ("ArrowLeft", "Control+k", "Enter"):
        student.keyboard.press(key)
    named = next(a.words for a in master.questions[8].attempts if a.code == 'flaw = "b"')
    expect(verdict(student, "q9")).to_have_text(named)
    expect(box(student, "true_gap")).to_be_focused()
    assert student.url == site + PAGE


def test_answers_survive_a_reload_and_a_verdict_goes_stale(student, site):
    student.goto(site + PAGE)
    box(student, "orders").fill("๑๗ ๓ ๑๒")
    assert press(student, "q1", "Check").passed
    box(student, "gas_average").fill("<b>68")
    student.reload()
    expect(verdict(student, "q1")).to_have_text("Correct.")
    expect(box(student, "gas_average")).to_have_value("<b>68")
    box(student, "orders").fill("17 3")
    expect(verdict(student, "q1")).to_have_text("Changed since it was checked.")
    expect(student.locator("#your-work")).to_contain_text("0 of 11 right")


def test_a_whole_line_and_a_lettered_list_are_read_and_the_box_at_fault_is_marked(student, site):
    student.goto(f"{site}exercises/pages/02-judging-forecasts.html")
    for typed, passes in {
        "A naive, B drift, C mean, D seasonal naive": True,
        "a=naive b=drift c=mean d=snaive": True,
        "B naive, A drift, C mean, D seasonal naive": False,
        'line_names = ["naive", "drift", "mean", "seasonal naive"]': True,
    }.items():
        box(student, "line_names").fill(typed)
        assert press(student, "q1", "Check").passed == passes, typed
    fill_in(student, "q2", {"earnings_seasonal": "$14.67", "earnings_drift": "9.79"})
    assert "You divided" in press(student, "q2", "Check").message
    expect(student.locator("[aria-invalid=true]")).to_have_id("pk-q2-earnings_drift")
    box(student, "earnings_drift").fill("9.5")
    expect(student.locator("[aria-invalid=true]")).to_have_count(0)


def test_two_tabs_share_their_work_and_the_progress_page_follows(student, context, site):
    other, progress = context.new_page(), context.new_page()
    for tab, page in ((student, PAGE), (other, PAGE), (progress, "chapters/progress.html")):
        tab.goto(site + page)
    box(student, "gas_average").fill("1")
    expect(box(other, "gas_average")).to_have_value("1")
    box(other, "gas_ratio").fill("2")
    box(other, "orders").fill("17, 3, 12")
    press(other, "q1", "Check")
    expect(box(student, "gas_ratio")).to_have_value("2")
    expect(box(student, "gas_average")).to_have_value("1")
    expect(progress.locator(".pk-total")).to_have_text(re.compile(r"The whole book: 1 of \d{3} "))
    progress.get_by_role("link", name="Question 3: started").click()
    expect(progress.locator(":target")).to_contain_text("Question 3. Centre")


def test_stored_work_of_format_1_opens_though_its_question_has_changed(student, site):
    passed = {"passed": True, "message": "Correct.", "of": "0"}
    values = {"gas_average": "682.4", "gas_share": "41%"}
    old = {"format": 1, "edition": "0", "values": values, "verdict": passed, "state": "right"}
    stored = {
        KEY + "q3": json.dumps(old),
        KEY + "q1": json.dumps({"format": 2, "answer": "kept"}),
        KEY + "q4": "{damaged",
        KEY.replace("/book/", "/another/") + "q8": json.dumps(old | {"values": {"belt_fall": "1"}}),
    }
    student.evaluate("stored => Object.assign(localStorage, stored) && 0", stored)
    student.goto(site + PAGE)
    expect(box(student, "gas_average")).to_have_value("682.4")
    expect(verdict(student, "q3")).to_have_text(re.compile("has changed.*gas_share = 41%"))
    expect(box(student, "belt_fall")).to_have_value("")
    box(student, "orders").fill("3")
    expect(panel(student, "q1").get_by_role("alert")).to_contain_text("a newer edition")
    assert student.evaluate("key => localStorage[key]", KEY + "q1") == stored[KEY + "q1"]


FULL = """for (let size = 2 ** 22, n = 0; size >= 1; ) {
  try { localStorage[n++] = "x".repeat(size) } catch { size /= 2 } }"""
BLOCKED = """Object.defineProperty(window, "localStorage", {
  get() { throw new DOMException("", "SecurityError") } })"""


@pytest.mark.parametrize(("spoil", "words"), [(FULL, "is full"), (BLOCKED, "does not let")])
def test_work_that_cannot_be_stored_is_said_so_and_downloads(student, site, spoil, words):
    student.goto(site + PAGE)
    student.evaluate(f"() => {{ {spoil} }}")
    box(student, "orders").fill("17, 3, 12")
    assert press(student, "q1", "Check").passed
    expect(panel(student, "q1").get_by_role("alert")).to_contain_text(words)
    assert "orders = [17, 3, 12]" in [cell.source for cell in download(student).cells]


def test_a_page_on_disk_checks_values_downloads_and_says_why_it_runs_no_code(student, master):
    student.goto((ROOT / "_build/html" / PAGE).as_uri())
    blank = nbformat.reads(notebook_text(master, False), 4)
    assert [c.source for c in download(student).cells[2:]] == [c.source for c in blank.cells[2:]]
    box(student, "orders").fill("17, 3, 12")
    assert press(student, "q1", "Check").passed
    assert "opened from disk" in press(student, "q6", "Run and check").message


def test_a_notebook_written_in_jupyter_loads_and_overwrites_nothing_unasked(student, site, master):
    function = "def centred_average(y, m):\n    return y  # <img src=x>"
    working = "flaw = 'c'\nparts = pk.decompose(residents)\ntrue_gap = parts.indices.max()"
    given = 'drivers = pk.datasets.load("uk_drivers")'
    changes = {
        "orders = ...": "orders = [17, 3, 12]",
        "belt_fall = ...": "belt_fall = 5",
        master.questions[5].starter: function,
        master.questions[8].starter: working,
        given: f"{given}\ndrivers.head()",
        "_Type your answer here, replacing this text._": "## Question 1. Hire in July.",
    }
    text = edited(notebook_text(master, False), changes)
    student.goto(site + PAGE)
    fill_in(student, "q8", {"belt_fall": "7"})
    fill_in(student, "q5", {"july_adjusted": "8"})
    expect(load(student, text)).to_contain_text("different work for question 8.")
    expect(box(student, "orders")).to_have_value("")
    student.get_by_role("button", name="Keep this page's").click()
    expect(verdict(student, "q1")).to_have_text("Correct.")
    expect(box(student, "belt_fall")).to_have_value("7")
    assert code_of(student, "q6") == function
    assert code_of(student, "q9") == working.replace("'c'", "...")
    expect(student.get_by_role("radio", name="take the trend out")).to_be_checked()
    expect(box(student, "Your advice")).to_have_value("## Question 1. Hire in July.")

    load(student, text)
    student.get_by_role("button", name="Use the file's").click()
    expect(box(student, "belt_fall")).to_have_value("5")
    expect(box(student, "july_adjusted")).to_have_value("8")
    expect(box(student, "Given code of question 8")).to_have_value(changes[given])


def test_a_download_edited_elsewhere_loads_as_it_now_stands(student, site):
    student.goto(site + PAGE)
    fill_in(student, "q1", {"orders": "17 3 12"})
    fill_in(student, "q8", {"belt_fall": "5"})
    write_code(student, "q6", "def centred_average(y, m):\n    return y")
    working = "# Figure: the fall, by eye\ndrivers.plot()"
    write_code(student, "q8", working)
    notebook = download(student)
    nbformat.validate(notebook)
    assert f'_install(book="{site}"' in notebook.cells[1].source
    student.get_by_role("button", name="Start again").click()
    student.get_by_role("button", name="Clear my answers").click()
    assert not student.evaluate("Object.keys(localStorage).some(key => key.includes('payakorn'))")
    text = edited(nbformat.writes(notebook), {"belt_fall = 5": "belt_fall = 6"})
    expect(load(student, text)).to_contain_text("Loaded questions 1, 6 and 8.")
    expect(box(student, "orders")).to_have_value("17 3 12")
    expect(box(student, "belt_fall")).to_have_value("6")
    expect(student.get_by_label("Python for question 8")).to_contain_text("the fall, by eye")


def test_the_notebooks_of_release_1_load(student, site):
    with tarfile.open(ROOT / "tests/releases/1.0.0.tar.xz") as release:
        blank, solved = (
            release.extractfile(f"{folder}/{SET}.ipynb").read().decode()
            for folder in ("student", "solutions")
        )
    student.goto(site + PAGE)
    expect(load(student, blank)).to_contain_text("has no answers")
    expect(load(student, solved)).to_contain_text(
        "Loaded questions 1, 2, 3, 4, 5, 6, 7, 8, 9 and 10"
    )
    expect(verdict(student, "q2")).to_have_text("Correct.")
    expect(verdict(student, "q4")).to_contain_text("has changed")
    # That release showed the code of the first picture.
    assert "shuffled" not in student.evaluate("JSON.stringify(localStorage)")


def test_a_wrong_file_is_refused_by_name(student, site):
    other = notebook_text(read_master(ROOT / "exercises/06-winters.ipynb"), True)
    student.goto(site + PAGE)
    for name, text, words in [
        ("six.ipynb", other, "six.ipynb is the notebook of 06-winters"),
        ("cut.ipynb", other[:500], "cut.ipynb is damaged"),
        ("odd.ipynb", '{"cells": [null]}', "odd.ipynb is damaged"),
        ("<b>.csv", "a,b", "<b>.csv is not a notebook"),
        ("none.ipynb", "", "none.ipynb is empty"),
    ]:
        expect(load(student, text, name)).to_contain_text(f"Nothing was loaded: {words}")


def test_without_scripts_the_page_shows_each_starter(browser, site, master):
    page = browser.new_page(java_script_enabled=False)
    page.goto(site + PAGE)
    starters = [text.strip() for text in page.locator(".pk-starter").all_inner_texts()]
    assert starters == [question.starter for question in master.questions]
    assert "on this page" not in page.locator(".pk-lead").inner_text()
    page.close()
