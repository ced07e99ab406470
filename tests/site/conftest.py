"""Headless Chromium, and the built book served on loopback."""

import re
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest

SITE = Path(__file__).parents[2] / "_build/html"
# sphinx-thebe declares this twice on every page, to no effect.
HARMLESS = "THEBE_JS_URL"


class Handler(SimpleHTTPRequestHandler):
    def translate_path(self, path):
        # GitHub Pages serves a book from a folder, where a link that starts with / is broken.
        inside = path.removeprefix("/book") if path.startswith("/book/") else "/missing"
        return super().translate_path(inside)

    def log_message(self, *arguments):
        pass


@pytest.fixture(scope="session")
def site():
    """The address of the book's top folder."""
    assert (SITE / "index.html").is_file(), "run `make book` first"
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=SITE)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/book/"
        server.shutdown()


def watched(page, site):
    """Return a tab, and a list of what goes wrong in it."""
    mishaps = []

    def refuse(route):
        mishaps.append(f"asked for {route.request.url}")
        route.abort()

    page.context.route(re.compile(f"^(?!{re.escape(site)})"), refuse)
    page.on("response", lambda got: got.status < 400 or mishaps.append(f"{got.status} {got.url}"))
    page.on("pageerror", lambda error: HARMLESS in error.message or mishaps.append(error.message))
    return page, mishaps


def afresh(page, mishaps):
    mishaps.clear()
    page.set_viewport_size({"width": 1280, "height": 800})
    page.emulate_media(color_scheme="light")
    yield page
    assert mishaps == []


@pytest.fixture(scope="module")
def tab(browser, site):
    """One tab for all of a module's tests, and a list of what has gone wrong in it."""
    return watched(browser.new_page(reduced_motion="reduce"), site)


@pytest.fixture
def page(tab):
    """The tab at desktop width. Its test fails on an outside request, a lost file or an error."""
    yield from afresh(*tab)


@pytest.fixture(scope="session")
def profile(tmp_path_factory):
    return tmp_path_factory.mktemp("profile")


@pytest.fixture(scope="module")
def python_tab(browser, launch_options, profile, site):
    launch = browser.browser_type.launch_persistent_context
    with launch(profile, reduced_motion="reduce", **launch_options) as context:
        context.set_default_timeout(300_000)
        yield watched(context.pages[0], site)


@pytest.fixture
def python_page(python_tab, site):
    """Like ``page``, but its cache lasts, so Python is downloaded and started only once.

    Mark its tests ``xdist_group("python")``. Saved answers are cleared before each.
    """
    page, _ = python_tab
    page.goto(f"{site}_static/browser/licences.txt")
    page.evaluate("localStorage.clear()")
    yield from afresh(*python_tab)
