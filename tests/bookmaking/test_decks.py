"""The built decks, opened from their files in headless Chromium."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from bookmaking.slides.deck import deck_html
from bookmaking.slides.lecture import lecture_paths, read_lecture

ROOT = Path(__file__).parents[2]
NAMES = [path.stem for path in lecture_paths(ROOT)]
pytestmark = [pytest.mark.site, pytest.mark.xdist_group("decks")]

FAULTS = r"""() => [...document.querySelectorAll(".frame")].flatMap((frame, i) => {
  const box = (element) => element.getBoundingClientRect();
  const all = (selector) => [...frame.querySelectorAll(selector)];
  const room = box(frame.querySelector(".body") ?? frame);
  const outside = (b) => b.bottom > room.bottom + 1 || b.top < room.top - 1
    || b.right > room.right + 1 || b.left < room.left - 1;
  // An equation is set at 41 px, a chapter's figure has letters of 19 px, and a slider's 16 px.
  const shrunk = (svg) => box(svg).width < 0.75 * svg.width.baseVal.value;
  const letters = (img) => (img.closest(".pk-slider") ? 16 : 19)
    * Math.min(box(img).width / img.naturalWidth, box(img).height / img.naturalHeight);
  const squeezed = (img) => img.checkVisibility() && letters(img) < 18;
  const small = (element) => element.checkVisibility()
    && parseFloat(getComputedStyle(element).fontSize) < 26;
  const slide = frame.parentElement.cloneNode(true);
  const misread = slide.querySelector('[data-mjx-error], [fill="red"]');
  slide.querySelectorAll('[lang="th"]').forEach((element) => element.remove());
  const unmarked = /\p{Script=Thai}/u.test(slide.textContent);
  slide.querySelectorAll("code, mjx-container").forEach((element) => element.remove());
  return Object.entries({
    "overflows": all(".body > :not(hr), .body mjx-container > svg, .title > *")
      .map(box).some(outside),
    "has a line of code that wraps": all("pre code").some(
      (code) => new Set([...code.getClientRects()].filter((b) => b.width > 0)
        .map((b) => Math.round(b.top))).size > code.textContent.trimEnd().split("\n").length),
    "has a figure too small for a hall": all("img").some(squeezed),
    "has text too small for a hall": all(".body :is(p, li, td, th, code)").some(small),
    "has a broken figure": all("img").some((img) => !img.naturalWidth || !img.alt),
    "has an equation too wide to read": all(".displayed mjx-container > svg").some(shrunk),
    "has raw or wrong TeX or MyST": misread || /\\[a-zA-Z([]|\$|\{\w+\}/.test(slide.textContent),
    "has Thai that is not marked": unmarked,
  }).filter(([, found]) => found).map(([fault]) => `slide ${i + 1} ${fault}`);
})"""


@pytest.fixture
def show(browser):
    """Open a deck. Afterwards, check that it raised no error and asked for no other file."""
    page = browser.new_page(viewport={"width": 1280, "height": 720}, offline=True, has_touch=True)
    page.set_default_timeout(180_000)
    errors, requests = [], set()
    page.on("pageerror", lambda error: errors.append(error))
    page.on("request", lambda request: requests.add(request.url.partition("#")[0]))

    def open_deck(name, place="", folder=ROOT / "_build/course/slides"):
        page.goto((folder / f"{name}.html").as_uri() + place)
        page.wait_for_selector(".reveal.ready")
        return page

    yield open_deck
    page.close()
    assert errors == []
    assert len([url for url in requests if not url.startswith("data:")]) == 1


def faults(page):
    # In print, every slide is laid out at once, just as it is on the screen.
    page.emulate_media(media="print")
    page.evaluate("document.body.offsetHeight, document.fonts.ready.then(() => null)")
    return page.evaluate(FAULTS)


@pytest.mark.parametrize("name", NAMES)
def test_every_slide_fits_and_its_maths_is_set(show, name):
    page = show(name)
    assert faults(page) == []
    assert page.locator(".maths > mjx-container").count() == page.locator(".maths").count()


def test_planted_faults_are_found(show):
    page = show("03-moving-averages")
    bodies = ["<p>line</p>" * 12, r"<p>$\alpha$</p>", f"<pre><code>{'x ' * 60}</code></pre>"]
    bodies += ["<p>ข้าว</p>", '<table><tr><td style="font-size: 20px">1</td></tr></table>']
    picture = page.locator("img").first.evaluate("(img) => img.outerHTML")
    bodies.append(f"<p>{picture}</p>" + "<p>line</p>" * 3)
    plant = "(b) => b.forEach((html, i) => document.querySelectorAll('.body')[i].innerHTML = html)"
    page.evaluate(plant, bodies)
    assert faults(page) == [
        "slide 2 overflows",
        "slide 3 has raw or wrong TeX or MyST",
        "slide 4 has a line of code that wraps",
        "slide 5 has Thai that is not marked",
        "slide 6 has text too small for a hall",
        "slide 7 has a figure too small for a hall",
    ]


def swipe_left(page):
    session = page.context.new_cdp_session(page)
    for kind, places in [("Start", [900]), ("Move", [800]), ("Move", [500]), ("End", [])]:
        points = [{"x": x, "y": 400} for x in places]
        session.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})


@pytest.fixture
def show_text(show, tmp_path):
    """Build and open a deck whose slides have these bodies."""

    def open_text(bodies, place):
        path = tmp_path / "01-sample.md"
        path.write_text("\n---\n## Point\n".join(["# Title", *bodies]))
        path.with_suffix(".html").write_text(deck_html(read_lecture(path, {})), encoding="utf-8")
        return show(path.stem, place, tmp_path)

    return open_text


def test_an_answer_comes_in_steps_and_prints_whole(show_text):
    lines = r"$$\begin{aligned} x &= 1 \\ &= 2 \end{aligned}$$"
    answer = f"Steps:\n- c\n- d\n\n| h |\n|---|\n| e |\n| f |\n\n{lines}"
    page = show_text([f"Ask\n. . .\na\n\nb\n{answer}", "Next"], "#/2")
    count = """() => [...document.querySelectorAll(".body")[0]
      .querySelectorAll('p, li, td, [data-mml-node="mtr"]')]
      .filter((piece) => getComputedStyle(piece).visibility === "visible").length"""
    page.emulate_media(media="print")
    page.wait_for_function(f"({count})() === 9")
    page.emulate_media(media="screen")
    for shown in [1, 3, 4, 5, 6, 7, 8, 9]:
        page.wait_for_function(f"({count})() === {shown}")
        expect(page.locator("section.present footer")).to_contain_text("2 / 3")
        page.keyboard.press("ArrowRight")
    expect(page.locator("section.present footer")).to_contain_text("3 / 3")


def test_the_speakers_window_opens_on_the_same_slide_with_its_plan(show_text):
    page = show_text(["a\nNotes (2 min): First", "b\nNotes (3 min): Second"], "#/3")
    with page.expect_popup() as opened:
        page.keyboard.press("s")
    speaker = opened.value
    footer = speaker.frame_locator("#current-slide iframe").locator(".ready section.present footer")
    expect(footer).to_contain_text("3 / 3", timeout=120_000)
    notes = speaker.locator(".speaker-controls-notes")
    expect(notes).to_contain_text("3 min, from minute 2 of 5", timeout=120_000)
    expect(page.locator("section.present footer")).to_contain_text("3 / 3")
    speaker.close()


def test_a_slider_moves_its_picture_and_gives_the_keys_back(show):
    page = show("03-moving-averages")
    page.evaluate("Reveal.slide(Reveal.getIndices(document.querySelector('section:has(input)')).h)")
    slide = page.locator("section.present")
    place = slide.locator("footer").text_content()
    slide.locator("input").click(position={"x": 475, "y": 20})
    expect(slide.locator("img:visible")).to_have_attribute("data-value", "24")
    expect(slide.locator("footer")).to_have_text(place)
    page.keyboard.press("PageDown")
    expect(slide.locator("footer")).not_to_have_text(place)


def test_keys_clicks_and_swipes_move_and_the_address_follows(show_text):
    page = show_text(["Words"] * 7, "#/5")
    for move, number in [
        (lambda: None, 5),
        (lambda: page.keyboard.press("ArrowRight"), 6),
        (lambda: page.mouse.click(900, 690), 7),
        (lambda: page.mouse.click(20, 690), 6),
        (lambda: swipe_left(page), 7),
    ]:
        move()
        expect(page.locator("section.present footer")).to_contain_text(f"{number} / ")
    expect(page).to_have_url(re.compile("#/7$"))


def test_notes_show_on_a_key_and_printing_gives_a_page_a_slide(show):
    page = show("03-moving-averages", "#/2")
    notes = page.locator(".speaker-notes")
    expect(notes).to_be_hidden()
    page.keyboard.press("n")
    expect(notes).to_be_visible()
    expect(notes).to_have_text(page.locator("section.present .notes").text_content())
    frame = page.locator("section.present .frame").bounding_box()
    assert frame["x"] + frame["width"] <= notes.bounding_box()["x"] + 1
    pdf = page.pdf(prefer_css_page_size=True)
    assert (
        re.findall(rb"/MediaBox \[(.*?)\]", pdf)
        == [b"0 0 960 540"] * page.locator(".frame").count()
    )
