import os
import shutil
from functools import cache
from pathlib import Path

import pytest
from hypothesis import settings
from playwright.sync_api import sync_playwright

import payakorn as pk

os.environ.setdefault("MPLBACKEND", "agg")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-gpu"]

# Property tests draw the same examples on every run, and no test is timed.
settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")


def pytest_runtest_setup(item):
    if item.get_closest_marker("workbook") and not pk.datasets.has_workbook():
        pytest.skip("needs the trade workbook: run `payakorn data fetch`")


@pytest.fixture
def deposits():
    return pk.datasets.load("deposits")


@pytest.fixture
def airline():
    return pk.datasets.load("airline")


@pytest.fixture(scope="session")
def launch_options():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        stop = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        stop("needs Chromium on the PATH")
    return {"executable_path": chromium, "args": QUIET}


@pytest.fixture(scope="module")
def browser(launch_options):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(**launch_options)
        yield browser
        browser.close()


@pytest.fixture
def one_set(tmp_path):
    """The master of chapter 3's exercises, alone in a book's folder."""
    (tmp_path / "exercises").mkdir()
    master = Path(__file__).parents[1] / "exercises" / "03-moving-averages.ipynb"
    return Path(shutil.copy(master, tmp_path / "exercises"))


@pytest.fixture(scope="session")
def worked_values(tmp_path_factory):
    """Given a set's name, its value questions by name. Each set is run once for all processes."""
    from value_answers import worked_set

    own = tmp_path_factory.getbasetemp()
    shared = own.parent if "PYTEST_XDIST_WORKER" in os.environ else own
    return cache(lambda name: worked_set(name, shared))


@pytest.fixture(scope="session")
def typed_answers(worked_values):
    """Given a set's name, what to enter in each field of each of its value questions."""
    return lambda name: {question: each.right for question, each in worked_values(name).items()}
