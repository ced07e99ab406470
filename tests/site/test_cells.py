"""A chapter's cells, and chapter 14's form, used in Chromium as a reader uses them."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from bookmaking.browser.cells.chapter import read_cells
from bookmaking.browser.trial.chapters import ENDED, run_cell, run_cells, shown
from bookmaking.browser.trial.watch import Watch
from payakorn.cli import main

ROOT = Path(__file__).parents[2]
SLOW = re.compile("[Ss]low in a browser")
NAME = "07-stationarity"
CELLS = read_cells(ROOT / f"chapters/{NAME}.ipynb")
OWN_DATA = read_cells(ROOT / "chapters/14-your-own-data.ipynb")
pytestmark = [pytest.mark.site, pytest.mark.xdist_group("python")]
expect.set_options(timeout=120_000)


def cell_with(page, code):
    cell = next(c for c in OWN_DATA if code in c.source)
    return page.locator(f".pk-cell-{cell.index}")


def press(within, name):
    within.get_by_role("button", name=name, exact=True).press("Enter")


def ended(page, element):
    element.and_(page.locator(ENDED)).wait_for()
    return element.get_by_role("status").inner_text()


def run(page, cell):
    press(cell, "Run")
    return ended(page, cell)


def rewrite(page, cell, code):
    cell.evaluate("cell => cell.querySelectorAll('details').forEach(fold => fold.open = true)")
    if not cell.locator(".pk-editor").count():
        press(cell, "Edit")
    cell.get_by_role("textbox").focus()
    cell.locator(".cm-content").press("ControlOrMeta+a")
    page.keyboard.insert_text(code)


def test_a_whole_chapter_shows_what_the_book_shows(site, python_page):
    watch = Watch(python_page)
    watch.open(f"{site}chapters/{NAME}.html")
    outcomes = [outcome for _, outcome in run_cells(watch, CELLS, range(len(CELLS)))]
    assert [outcome for outcome in outcomes if outcome.verdict != "ok"] == []
    assert len(outcomes) == len(CELLS) == python_page.locator(".pk-fresh").count()
    drawn = python_page.locator("figure:has(.pk-fresh img[src^='data:']) .caption-number")
    assert drawn.count() == python_page.locator(".cell figure").count() > 0


def test_a_late_cell_runs_after_its_needs_alone(site, python_page):
    python_page.goto(f"{site}chapters/14-your-own-data.html")
    late = next(cell for cell in OWN_DATA if '"branches.csv", "--list"' in cell.source)
    assert run_cell(Watch(python_page), late).verdict == "ok"
    assert python_page.locator(".pk-fresh").count() == 1
    said = python_page.locator(f".pk-cell-{late.index}").get_by_role("status")
    expect(said).to_have_text(f"The cell has run, after {len(late.needs)} that it needs.")


def test_an_edit_is_kept_reaches_later_cells_and_can_be_taken_back(site, python_page):
    page = python_page
    page.goto(f"{site}chapters/14-your-own-data.html")
    first = cell_with(page, "Gas consumption")
    later = cell_with(page, "ledger = folder")
    last = cell_with(page, 'aggregate="sum"')
    stored, outdated = shown(last), last.get_by_text("from before your last change")
    expect(outdated).to_be_hidden()

    # `gas` comes from a cell that the book's code here does not need.
    sales = "f'Date,Baht\\n2024-01-01,{gas.iloc[0]}\\n2024-02-01,5\\n2024-02-03,6'"
    code = f"ledger = folder / 'l.csv'\nledger.write_text({sales})\nprint('<b>text</b>')"
    rewrite(page, later, code)
    page.reload()
    expect(later.get_by_role("textbox")).to_have_value(code)
    expect(outdated).to_be_visible()
    run(page, last)
    assert shown(last)[-2:] == ["2024-01 989.4", "2024-02 11.0"]
    assert shown(later) == ["<b>text</b>"]
    expect(outdated).to_be_hidden()

    rewrite(page, first, "gas = 1 / 0")
    assert "A cell that this one needs ended with an error" in run(page, last)
    assert "ZeroDivisionError" in shown(first)[-1]

    rewrite(page, first, "print('going')\nwhile True: pass")
    page.keyboard.press("Shift+Enter")
    expect(first.locator(".pk-fresh")).to_have_text("going")
    press(first, "Stop")
    assert ended(page, first) == "Stopped."
    expect(first.get_by_role("textbox")).to_contain_text("while True")

    for cell in (first, later):
        press(cell, "Back to the book")
    assert page.evaluate("Object.keys(localStorage).filter(key => key.includes(':cell:'))") == []
    run(page, last)
    assert shown(last) == stored
    press(later, "Bring back my edit")
    expect(later.get_by_role("textbox")).to_contain_text("gas.iloc[0]")


def test_looking_at_a_cell_leaves_another_tabs_edit_alone(site, page):
    page.goto(f"{site}chapters/14-your-own-data.html")
    cell = cell_with(page, "ledger = folder")
    rewrite(page, cell, "print(1)")
    stored = page.evaluate("({...localStorage})")
    press(cell, "Back to the book")
    page.evaluate("stored => Object.assign(localStorage, stored) && 0", stored)
    press(cell, "Edit")
    press(cell, "Back to the book")
    page.reload()
    expect(cell.get_by_role("textbox")).to_have_value("print(1)")
    press(cell, "Back to the book")


def test_a_readers_file_gives_the_commands_report(site, python_page, tmp_path, capsys):
    page, file = python_page, tmp_path / "ยอดขาย.csv"
    rows = [f"{year},{100 + year * year % 17},{year % 5}" for year in range(2550, 2560)]
    file.write_text("\n".join(["Year,<b>Sales</b>,Staff", *rows]), encoding="utf-8")
    flags = ["--column", "<b>Sales</b>", "--horizon", "3", "--method", "drift"]
    main(["forecast", str(file), *flags, "--report", str(tmp_path / "report.html")])

    page.goto(f"{site}chapters/14-your-own-data.html")
    sent = []
    page.context.on("request", lambda request: sent.append((request.method, request.post_data)))
    form = page.locator(".pk-own-file")
    form.get_by_label("Your file").set_input_files(file)
    form.get_by_label("Periods to forecast").fill("3")
    form.get_by_label("Method").select_option("drift")
    press(form, "Make the report")
    assert "Press the answers" in ended(page, form)
    press(form, '--column "<b>Sales</b>"')
    press(form, "Make the report")
    assert ended(page, form) == "The report is ready."

    assert form.locator("iframe").get_attribute("sandbox") == ""
    expect(form.frame_locator("iframe").locator("h1")).to_have_text("<b>Sales</b>")
    saved = {}
    for name in ("forecast", "report"):
        with page.expect_download() as started:
            form.get_by_role("link", name=f"Download the {name}").click()
        saved[name] = started.value.path().read_text(encoding="utf-8")
    ours, theirs = (text.split() for text in (saved["forecast"], capsys.readouterr().out))
    assert [line[:14] for line in ours] == [line[:14] for line in theirs]
    assert len(ours) == 4
    assert saved["report"].count("<h2>") == (tmp_path / "report.html").read_text("utf-8").count(
        "<h2>"
    )
    assert set(sent) <= {("GET", None)}


def test_a_page_that_is_only_read_is_light_and_fetches_no_python(site, page):
    fetched = []
    page.on("response", listen := fetched.append)
    page.goto(f"{site}chapters/14-your-own-data.html", wait_until="networkidle")
    page.remove_listener("response", listen)
    ours = {got.url.partition("?")[0]: got for got in fetched if "/_static/browser/" in got.url}
    assert {Path(url).name for url in ours} <= {"cells.js", "cells.css", "manifest.json"}
    described = page.locator("#pk-chapter").text_content()
    assert 0 < sum(len(got.body()) for got in ours.values()) + len(described) < 100_000
    expect(page.locator(".pk-python-note").first).to_contain_text(" MB")


def test_a_slow_cell_says_so_beforehand_and_a_quick_one_does_not(site, page):
    page.goto(f"{site}chapters/14-your-own-data.html")
    slow = cell_with(page, "trial = pk.backtest")
    expect(slow.get_by_role("button", name="Run")).to_have_accessible_description(SLOW)
    quick = cell_with(page, "Gas consumption")
    expect(quick.locator(".pk-cell-note")).not_to_contain_text(SLOW)


def test_a_case_study_asks_for_its_workbook_and_refuses_another_file(site, page, tmp_path):
    page.goto(f"{site}chapters/case-commodities.html")
    (tmp_path / "trade_m.xlsx").write_text("Something else")
    page.get_by_label("The trade workbook").set_input_files(tmp_path / "trade_m.xlsx")
    expect(page.locator(".pk-workbook").get_by_role("status")).to_contain_text("That is not")
    assert "needs the trade workbook" in run(
        page, page.locator("div.cell:has(> .cell_input)").first
    )
