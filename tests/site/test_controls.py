"""Search, the menu, sliders, folds and downloads, worked as a reader works them."""

from pathlib import Path
from urllib.parse import quote

import nbformat
import pytest
from playwright.sync_api import expect

from bookmaking.book.repository import Repository
from payakorn.course.installing import install_code

ROOT = Path(__file__).parents[2]
WIDTHS = {"desktop": 1280, "phone": 360}
pytestmark = [pytest.mark.site, pytest.mark.xdist_group("controls")]
expect.set_options(timeout=30_000)


@pytest.fixture(params=WIDTHS)
def reader(request, page):
    page.set_viewport_size({"width": WIDTHS[request.param], "height": 800})
    return page


def downloaded(page, link):
    with page.expect_download() as started:
        link.click()
    return started.value.suggested_filename, nbformat.read(started.value.path(), 4)


def test_the_menu_leads_to_the_index_and_search_to_a_chapter(site, reader):
    reader.goto(site)
    reader.wait_for_url("**/welcome.html")
    if reader.viewport_size["width"] == WIDTHS["phone"]:
        reader.locator(".bd-header-article .primary-toggle").click()
    menu = reader.locator(".bd-sidebar-primary:visible")
    expect(menu.locator(".logo__title")).to_have_text("Payakorn")
    menu.get_by_role("link", name="Index", exact=True).click()
    reader.wait_for_url("**/genindex.html")
    expect(reader.locator(".genindextable a", has_text="seasonal index").first).to_be_visible()

    reader.locator(".search-button__button:visible").last.click()
    reader.keyboard.type("Pegels family")
    reader.keyboard.press("Enter")
    expect(reader.locator('ul.search a[href*="chapters/10-pegels.html"]').first).to_be_visible()
    expect(reader.locator(".search-summary")).to_contain_text("Search finished")


def search(site, page, query):
    """Return the names of the pages that a search finds."""
    page.goto(f"{site}search.html?q={quote(query)}")
    expect(page.locator("#search-results h2")).to_have_text("Search Results")
    links = page.locator("ul.search > li > a").evaluate_all("links => links.map(a => a.pathname)")
    return {Path(link).stem for link in links}


@pytest.mark.parametrize(
    ("query", "pages"),
    [
        pytest.param("ค่าเฉลี่ยเคลื่อนที่", {"glossary"}, id="a term"),
        pytest.param("เคลื่อนที่กึ่ง", {"glossary"}, id="the middle of a phrase"),
        pytest.param("พยากรณ์", {"welcome", "glossary"}, id="alone here and in a phrase there"),
        pytest.param("ไซ", {"glossary"}, id="two letters"),
        pytest.param("ตัวแบบARIMA", {"glossary"}, id="with English"),
        pytest.param("ค่าน\u0e4d\u0e49\u0e32หนัก", {"glossary"}, id="copied from a PDF"),
    ],
)
def test_search_finds_thai(site, page, query, pages):
    assert search(site, page, query) >= pages


def test_search_does_not_find_thai_from_its_scattered_letters(site, page):
    assert search(site, page, "ที่เคลื่อนเฉลี่ยค่า") == set()


def test_a_thai_result_is_marked_and_leads_to_its_place_in_the_glossary(site, page):
    assert search(site, page, "รบกวนขาว") == {"glossary"}
    expect(page.locator('ul.search [lang="th"] .highlighted')).to_have_text("รบกวนขาว")
    page.locator("ul.search > li > a").click()
    expect(page.locator('dd [lang="th"] .highlighted')).to_be_in_viewport()


def test_a_chapter_slides_unfolds_and_downloads(site, reader):
    reader.goto(site + "chapters/03-moving-averages.html")
    slider = reader.locator(".pk-slider").first
    for key, frame in [("Home", 0), ("ArrowRight", 1), ("End", -1)]:
        slider.locator("input").press(key)
        expect(slider.locator("img").nth(frame)).to_be_visible()
        expect(slider.locator("img:visible")).to_have_count(1)

    fold = reader.locator("details.hide").first
    expect(fold.locator("pre")).to_be_hidden()
    fold.locator("summary").click()
    expect(fold.locator("pre")).to_be_visible()

    reader.get_by_label("Download this page").click()
    name, notebook = downloaded(reader, reader.locator(".btn-download-source-button"))
    assert name == "03-moving-averages.ipynb"
    assert notebook.cells[0].source.startswith("From the book")
    assert notebook.cells[1].source == install_code(Repository.at(ROOT).site or site)


def test_an_exercise_page_folds_its_solutions_and_gives_a_notebook_without_them(site, reader):
    reader.goto(site + "exercises/pages/03-moving-averages.html")
    expect(reader.locator("details[open].sd-dropdown")).to_have_count(0)
    fold = reader.locator("details", has=reader.locator("summary", has_text="Solution")).first
    explanation = fold.locator(".sd-summary-content p").first
    expect(explanation).to_be_hidden()
    fold.locator("summary").click()
    expect(explanation).to_be_visible()

    name, notebook = downloaded(reader, reader.get_by_role("link", name="download the notebook"))
    text = "\n".join(cell.source for cell in notebook.cells)
    assert name == "03-moving-averages.ipynb"
    assert 'grader.check("q1")' in text
    assert '_install(book="http' in text
    assert "**Solution.**" not in text
