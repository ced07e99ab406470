"""What can be checked in the built book's files, without a browser."""

import ast
import doctest
import json
import re
import sys
import tomllib
from functools import cache
from html import unescape
from pathlib import Path
from pkgutil import resolve_name
from urllib.parse import unquote, urlsplit

import pytest
from bs4 import BeautifulSoup
from sphinx_external_toc.parsing import parse_toc_yaml

import payakorn as pk
from payakorn import competition

ROOT = Path(__file__).parents[2]
SITE = ROOT / "_build/html"
DOCUMENTS = list(parse_toc_yaml(ROOT / "_toc.yml"))
NOTEBOOKS = [name for name in DOCUMENTS if (ROOT / f"{name}.ipynb").is_file()]
MYST = r"\{[a-z:-]+\}`|^(```|:::)\{|^:::|^\([\w-]+\)=|\$\$ *\([\w-]+\)|^: |\]\((?!https?:)"
pytestmark = [pytest.mark.site, pytest.mark.xdist_group("files")]


@cache
def attributes(page, names):
    tags = re.findall(r"<[a-z][^<>]*>", page.read_text(encoding="utf-8"))
    return {unescape(value) for value in re.findall(rf'\s(?:{names})="([^"]*)"', " ".join(tags))}


@pytest.mark.parametrize("name", [*DOCUMENTS, "genindex", "search"])
def test_every_link_reaches_its_file_and_anchor(name):
    page, broken = SITE / f"{name}.html", []
    links = attributes(page, "href|src")
    for link in map(urlsplit, links):
        if not link.scheme:
            target = (page.parent / unquote(link.path)).resolve() if link.path else page
            there = target.is_file() and target.is_relative_to(SITE.resolve())
            if (
                not there
                or link.fragment
                and unquote(link.fragment) not in attributes(target, "id")
            ):
                broken.append(link.geturl())
    assert any(link.endswith("favicon.svg") for link in links)
    assert broken == []


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_downloaded_chapter_is_plain_and_imports_only_what_the_library_installs(name):
    cells = json.loads((SITE / f"_sources/{name}.ipynb").read_text(encoding="utf-8"))["cells"]
    prose, code = (
        "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == kind)
        for kind in ("markdown", "code")
    )
    assert "def _install(" in code
    assert [found[0] for found in re.finditer(MYST, prose, re.MULTILINE)] == []
    assert not re.findall(r"\b(?:fig|eq)-[\w-]+", prose)
    assert "payakorn.course" not in code
    shown = [output.get("data", {}) for cell in cells for output in cell.get("outputs", [])]
    figures = [data for data in shown if "".join(data.get("text/plain", "")).startswith("<Figure")]
    assert figures
    assert all("image/png" in data for data in figures)

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    installed = {re.match(r"\w+", line)[0] for line in project["dependencies"]} | {"payakorn"}
    imported = {
        (getattr(node, "module", None) or alias.name).partition(".")[0]
        for node in ast.walk(ast.parse(code))
        if isinstance(node, ast.Import | ast.ImportFrom)
        for alias in node.names
    }
    assert imported - installed - sys.stdlib_module_names == set()


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_the_imports_close_the_page_and_open_the_download(name):
    page = BeautifulSoup((SITE / f"{name}.html").read_text(encoding="utf-8"), "html.parser")
    (cell,) = [code for code in page.select(".cell_input") if "use_style()" in code.get_text()]
    assert cell.find_parent("section") is page.select(".bd-article section")[-1]
    assert cell.find_parent("details") is None
    cells = json.loads((SITE / f"_sources/{name}.ipynb").read_text(encoding="utf-8"))["cells"]
    code = ["".join(each["source"]) for each in cells if each["cell_type"] == "code"]
    assert next(text for text in code if "pip" not in text).strip() == cell.get_text().strip()


def test_the_reference_lists_every_public_name():
    page = SITE / "chapters/reference.html"
    text, entries = page.read_text(encoding="utf-8"), attributes(page, "id")
    missing = []
    for module in (pk, pk.plots, pk.datasets, competition):
        for name in set(module.__all__) - {"plots", "datasets"}:
            if isinstance(getattr(module, name), str):
                listed = re.search(rf'<span class="pre">(pk\.plots\.)?{name}</span>', text)
            else:
                listed = f"{module.__name__}.{name}" in entries
            missing += [] if listed else [name]
    assert missing == []


def test_no_docstring_is_misread():
    """A colon in a property's first line makes a type of what precedes it; "K. " starts a list."""
    text = (SITE / "chapters/reference.html").read_text(encoding="utf-8")
    assert re.findall(r'>Type<span class="colon">|<ol class="\w+alpha|<cite>|{“', text) == []


def test_every_example_in_the_reference_is_a_doctest_of_the_library():
    """`make test` runs the doctests under lib/, so an example from anywhere else is not tested."""
    page = SITE / "chapters/reference.html"
    shown = unescape(re.sub(r"<[^<>]*>", "", page.read_text(encoding="utf-8")))
    documented = [name for name in attributes(page, "id") if name.startswith("payakorn.")]
    tested = set()
    for name in documented:
        owner, _, member = name.rpartition(".")
        thing = getattr(resolve_name(owner), member, None)
        examples = doctest.DocTestParser().get_examples(getattr(thing, "__doc__", None) or "")
        tested |= {example.source.splitlines()[0].split("# doctest:")[0] for example in examples}
    examples = set(re.findall(r"^>>> (.*)$", shown, re.MULTILINE))
    assert examples
    assert examples - tested == set()
    assert "--doctest-modules lib" in (ROOT / "Makefile").read_text()
