"""Python in the page: starting, stopping, recovering, and drawing what it shows."""

import json

import pytest
from numpy.testing import assert_allclose
from playwright.sync_api import expect

import payakorn as pk
from bookmaking.browser import bundle

pytestmark = [pytest.mark.site, pytest.mark.xdist_group("python")]
expect.set_options(timeout=30_000)

# A page that has the book's styles and MathJax, and no Python of its own.
PLAIN = "chapters/notation.html"
BENCH = """
import { python } from "FOLDER/client.js";
import { pythonNote, withProgress } from "FOLDER/controls.js";
import { showOutput, showOutputs } from "FOLDER/outputs.js";

const article = document.querySelector(".bd-article");
article.innerHTML = "<button id=run>Run</button><div id=host></div><div id=box></div>";
const onOutput = (output) => showOutput(box, output);
const run = (code) => withProgress(host, () => python.run(code, { onOutput }));
Object.assign(window, { python, run, showOutputs, note: () => article.prepend(pythonNote()) });
"""
CACHE = "await caches.open((await caches.keys())[0])"
CACHED = f"async () => (await ({CACHE}).keys()).map((request) => request.url)"
LIBRARY = "**/python/library-*"


@pytest.fixture(scope="module")
def scripts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bench")
    source = folder / "source.js"
    source.write_text(BENCH.replace("FOLDER", (bundle.SOURCE / "python").as_posix()))
    bundle.bundle({"bench": source}, folder)
    return folder


@pytest.fixture(scope="module")
def load(python_tab, site, scripts):
    page, _ = python_tab
    page.route("**/bench.js", lambda route: route.fulfill(path=scripts / "bench.js"))

    def load(address=PLAIN):
        page.goto(site + address)
        page.add_style_tag(path=scripts / "bench.css")
        page.add_script_tag(url=f"{site}_static/browser/bench.js")

    load()
    return load


@pytest.fixture
def page(python_tab, load):
    """The tests share one running Python, unless they load the page again."""
    page, mishaps = python_tab
    mishaps.clear()
    page.evaluate("box.replaceChildren()")
    yield page
    assert mishaps == []


def run(page, code):
    return page.evaluate("(code) => run(code)", code)


def value(page, code):
    result = page.evaluate("(code) => python.call(code)", code)
    assert result["ok"], result["outputs"]
    return result["value"]


def show(page, kind, source):
    output = {"output_type": "display_data", "data": {kind: source}, "metadata": {}}
    page.evaluate("(output) => showOutputs(box, [output])", output)
    expect(page.locator("#box [aria-busy]")).to_have_count(0)
    return page.locator("#box")


def forget_library(page):
    [address] = [url for url in page.evaluate(CACHED) if "/library-" in url]
    page.evaluate(f"async (url) => ({CACHE}).delete(url)", address)


def test_the_library_gives_the_same_forecasts_as_it_does_here(page, airline):
    models = ["pk.Winters()", "pk.ARIMA((0, 1, 1), (0, 1, 1))", "pk.Adjusted(pk.Drift())"]
    for model in models:
        code = f"import payakorn as pk\n{model}.fit(pk.datasets.load('airline')).forecast(3).values"
        here = eval(model, {"pk": pk}).fit(airline).forecast(3)
        assert_allclose(value(page, code), here, rtol=1e-5)


def test_what_the_book_uses_works_without_threads_and_without_a_warning(page):
    code = """
import holidays, pandas as pd, payakorn as pk, statsmodels.api, statsmodels.formula.api as smf
from payakorn.cli import main
y = pk.datasets.load("airline")
for name in pk.datasets.borrowed.READERS:
    pk.datasets.load(name)
assert len(pk.evaluate([pk.Naive()], {"a": y, "b": y}, horizon=3)) == 2
assert len(pk.grid_search(pk.Holt(), y, 0.1))
assert "Songkran" in holidays.Thailand(years=2024, language="en_US")["2024-04-13"]
smf.ols("b ~ a", pd.DataFrame({"a": [1, 2, 4], "b": [2, 3, 9]})).fit()
pd.DataFrame({"month": y.index.astype(str), "sales": y.values}).to_excel("a.xlsx", index=False)
assert pk.read_series("a.xlsx").sum() == y.sum()
y.to_frame().style.to_html()
"""
    outputs = run(page, code)["outputs"]
    assert [output["output_type"] for output in outputs] == ["execute_result"], outputs


def test_tables_equations_figures_and_sliders_are_drawn_and_fit_a_phone(page):
    code = """
import matplotlib.pyplot as plt, numpy as np, pandas as pd, payakorn as pk
display(pd.DataFrame(np.eye(18)), pk.ARIMA((1, 0, 0)).fit(pk.datasets.load("lynx")))
display(pk.plots.slider(lambda k: plt.plot([0, k]), [1, 2], "k", "A line"))
plt.title("มะม่วง");
"""
    assert run(page, code)["ok"]
    box = page.locator("#box")
    expect(box.locator("mjx-container")).to_be_visible()
    expect(box.get_by_role("img", name="มะม่วง")).to_be_visible()
    assert box.locator("tbody tr").count() == 18 and not box.locator("pre").count()
    expect(box.locator(".pk-slider img:visible")).to_have_attribute("alt", "A line (k = 2)")
    box.get_by_role("slider").press("ArrowLeft")
    expect(box.locator(".pk-slider img:visible")).to_have_attribute("alt", "A line (k = 1)")
    page.set_viewport_size({"width": 360, "height": 700})
    expect(box.locator(".pk-markup:has(table)")).to_have_attribute("tabindex", "0")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_printed_text_stays_text(page):
    text = "<img src=x onerror=alert(1)> $$x$$"
    run(page, f"print({text!r})\nraise ValueError({text!r})")
    assert page.locator("#box > pre").count() == page.locator("#box *").count() == 2
    assert all(text in shown for shown in page.locator("#box > pre").all_inner_texts())


@pytest.mark.parametrize("kind", ["text/html", "text/markdown"])
def test_markup_can_run_nothing_fetch_nothing_and_pass_for_no_control(page, kind):
    lost = "/book/lost"  # Asking for it would fail the test.
    source = f"""<b id="a" class="pk-button" role="status" onclick="b()">kept</b>
<script>window.ran = 1</script><img src="{lost}" onerror="window.ran = 1"><img srcset="{lost} 1x">
<style>b {{ background: url({lost}) }}</style><i style="background: url({lost})">i</i>
<a href="javascript:b()">a</a><iframe src="{lost}"></iframe><link rel="stylesheet" href="{lost}">
<svg onload="window.ran = 1"><image href="{lost}"/></svg><video poster="{lost}"></video>
<table background="{lost}"></table><form action="{lost}"><input type="image" src="{lost}"></form>

![picture]({lost}) [link]({lost})"""
    box = show(page, kind, source)
    expect(box.locator("b")).to_have_text("kept")
    inside = box.locator(".pk-markup *").evaluate_all(
        "(all) => all.flatMap((one) => [one.localName, ...one.getAttributeNames()])"
    )
    assert set(inside) <= {"b", "i", "p", "table", "br"}
    assert page.evaluate("window.ran") is None


@pytest.mark.parametrize(
    "tex",
    [r"\href{/book/lost}{x}", r"\style{color: red}{x}", r"\require{html}", r"\def\alpha{b}"],
)
def test_an_equation_that_would_do_more_than_show_is_left_as_text(page, tex):
    box = show(page, "text/latex", f"$${tex}$$")
    assert box.locator("code").inner_text() == tex and not box.locator("mjx-container").count()


def test_markdown_keeps_its_equations_and_its_prices(page):
    box = show(page, "text/markdown", r"**Both** $a_1 * b_1 * c$ cost $5 or $6, not `$x$`.")
    assert box.locator("mjx-container").count() == box.locator("strong").count() == 1
    assert "cost $5 or $6, not $x$." in box.inner_text()


@pytest.mark.parametrize("endless", ["while True: pass", "np.einsum(*BIG)"])
def test_stop_ends_a_loop_and_what_waits_behind_it_but_keeps_files(page, endless):
    page.evaluate("python.writeFile('ยอด.csv', 'a,b')")
    generation = page.evaluate("python.generation")
    setting = "import numpy as np\nBIG = ['i,j,k->', *[np.ones(10**5)] * 3]\nprint('begun')"
    page.locator("#run").focus()
    page.evaluate(
        "(code) => { window.runs = Promise.all([run(code), python.run('waiting = 1')]) }",
        f"{setting}\n{endless}",
    )
    page.locator("#box", has_text="begun").wait_for()
    page.get_by_role("button", name="Stop").press("Enter")
    assert [result["stopped"] for result in page.evaluate("runs")] == [True, True]
    expect(page.locator("#run")).to_be_focused()
    assert page.evaluate("python.generation") > generation
    code = "open('out', 'w').write(open('ยอด.csv').read())\n{'BIG', 'waiting'} & set(notebook) or 0"
    assert value(page, code) == 0
    assert page.evaluate("async () => [...(await python.readFile('out'))]") == list(b"a,b")
    assert page.evaluate("python.readFile('absent')") is None


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("a = []\nwhile True: a.append(bytes(10**7))", "ran out of memory"),
        ("import os\nos._exit(1)", "stopped unexpectedly"),
    ],
)
def test_a_crash_is_explained_and_the_next_run_works(page, code, words):
    generation = page.evaluate("python.generation")
    assert words in run(page, code)["outputs"][-1]["evalue"]
    assert page.evaluate("python.generation") > generation
    assert value(page, "1 + 1") == 2


def test_recursion_deeper_than_the_browsers_stack_is_an_ordinary_error(page):
    code = "import sys\nsys.setrecursionlimit(10**6)\ndef f(_): max([0], key=f)\nf(0)"
    assert run(page, code)["outputs"][-1]["ename"] == "RecursionError"


def test_another_page_downloads_nothing_drops_old_files_and_draws_new_numbers(page, load):
    draw = "import random, numpy\n[random.random(), numpy.random.rand()]"
    page.evaluate("python.reset()")
    first = value(page, draw)
    kept = page.evaluate(CACHED)
    page.evaluate(f"async () => ({CACHE}).put('old.bin', new Response('old'))")
    load()
    page.evaluate("note(); window.phases = []; python.watch(({ phase }) => phases.push(phase)); 0")
    expect(page.locator(".pk-python-note")).to_contain_text("already downloaded")
    assert not set(first) & set(value(page, draw))
    assert set(page.evaluate("phases")) == {"starting", "running", "idle"}
    assert page.evaluate(CACHED) == kept and any("/memory-" in url for url in kept)


def test_a_failed_download_is_explained_and_a_damaged_one_is_fetched_again(page, load):
    value(page, "1")
    forget_library(page)
    load()
    page.evaluate("note(); window.seen = []; python.watch((progress) => seen.push(progress)); 0")
    expect(page.locator(".pk-python-note")).to_contain_text("downloads 1 MB")
    page.route(LIBRARY, lambda route: route.abort())
    assert "Check the connection" in run(page, "1")["outputs"][0]["evalue"]
    page.unroute(LIBRARY)

    def damage(route):
        body = bytearray(route.fetch().body())
        body[len(body) // 2] ^= 1
        route.fulfill(body=bytes(body))

    page.route(LIBRARY, damage, times=1)
    assert value(page, "import payakorn.report\n2") == 2
    assert any(step.get("total") for step in page.evaluate("seen"))
    expect(page.locator(".pk-python-note")).to_contain_text("already downloaded")


def test_an_old_browser_and_a_page_from_disk_say_what_to_do(browser, site, scripts):
    with browser.new_context() as context:
        page = context.new_page()
        (scripts / "page.html").write_text("<p class=bd-article></p><script src=bench.js></script>")
        page.goto((scripts / "page.html").as_uri())
        assert "python -m http.server" in json.dumps(run(page, "1"))

        page.route("**/old/*", lambda r: r.fulfill(path=scripts / r.request.url.split("/")[-1]))
        page.goto(f"{site}old/page.html")
        assert page.evaluate("python.unavailable()") is None
        page.evaluate("WebAssembly.validate = () => false; note()")
        expect(page.locator(".pk-python-note")).to_contain_text("download the notebook")
