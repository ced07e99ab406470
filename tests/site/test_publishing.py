"""A tiny book with the real settings, built without an address and then again with one."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import jupytext
import nbformat
import pytest
import yaml
from bs4 import BeautifulSoup
from sphinx.errors import ConfigError

from bookmaking.book.buttons import tell_theme
from bookmaking.book.repository import NOTEBOOK_BRANCH, Repository
from payakorn.course.authoring.draft import complete
from payakorn.course.checks.grader import unpack
from payakorn.course.installing import install_code
from payakorn.course.sets.master import parse

ROOT = Path(__file__).parents[2]
ADDRESS = "https://github.com/example/payakorn"
PAGES = {"chapters/01-small": "chapters/01-small", "exercises/pages/01-small": "exercises/01-small"}
# Words of the small set that stand only in its solutions, its hidden tests and its master.
SECRETS = ["seventeen", "np.append", "17 / 3", "17/3", "nile", "begin solution", "# mistake"]
pytestmark = pytest.mark.xdist_group("tiny book")

TOC = """\
format: jb-book
root: chapters/welcome
parts:
  - caption: Part
    numbered: 1
    chapters:
      - {file: chapters/01-small, sections: [{file: exercises/pages/01-small}]}
  - {caption: Reference, chapters: [{file: chapters/works}]}
"""
WELCOME = "(front)=\n# Front\n\n```{glossary}\nlevel\n  A height.\n```\n"
PROSE = """\
(small)=
# Small

See {doc}`welcome`, {ref}`front` and {ref}`its top <front>`, on {term}`levels <level>`.

$$
a = b
$$ (eq-small)

:::{warning}
Equation {eq}`eq-small` is due to {cite:t}`box1970`.
:::

```{literalinclude} code.py
:pyobject: second
```

```r
x <- "{doc}`kept`"
```

level
: A height."""
PLAIN = """\
# Small

See Front, Front and its top, on levels.

$$
a = b \\tag{1.1}
$$

> **Warning**
>
> Equation (1.1) is due to Box and Jenkins [1970].

```python
def second():
    return 2
```

```r
x <- "{doc}`kept`"
```

**level**: A height."""


def write_book(root):
    for folder in ("chapters", "exercises"):
        (root / folder).mkdir()
    for name in ("lib", "chapters/_static", "chapters/_templates", "chapters/references.bib"):
        (root / name).symlink_to(ROOT / name)
    (root / "_toc.yml").write_text(TOC)
    (root / "chapters/welcome.md").write_text(WELCOME)
    (root / "chapters/works.md").write_text("# Works\n\n```{bibliography}\n```\n")
    (root / "chapters/code.py").write_text("first = 1\n\n\ndef second():\n    return 2\n")
    cells = [
        nbformat.v4.new_markdown_cell(PROSE),
        nbformat.v4.new_code_cell("import math", metadata={"tags": ["hide-input"]}),
        nbformat.v4.new_code_cell("plotted = 1", metadata={"tags": ["hide-input"]}),
        nbformat.v4.new_code_cell("aside = 1", metadata={"tags": ["hide-cell"]}),
        nbformat.v4.new_code_cell("checked = 1", metadata={"tags": ["remove-cell"]}),
    ]
    about = {"language_info": {"name": "python"}}
    nbformat.write(
        nbformat.v4.new_notebook(cells=cells, metadata=about), root / "chapters/01-small.ipynb"
    )
    draft = jupytext.reads((ROOT / "tests/course/small-set.txt").read_text(), "py:percent")
    nbformat.write(complete(parse("01-small", draft)), root / "exercises/01-small.ipynb")


def build(root, address, solutions):
    """Run `make book`, less its installing, and return the text of each file that it leaves."""
    config = yaml.safe_load((ROOT / "_config.yml").read_text(encoding="utf-8"))
    config["repository"] = {"url": address, "branch": "main"}
    config["execute"]["execute_notebooks"] = "off"
    (root / "_config.yml").write_text(yaml.safe_dump(config))
    settings = [
        f"BIN={Path(sys.executable).parent}",
        "READY=",
        "BROWSER=",
        f"SOLUTIONS={solutions}",
    ]
    command = ["make", "-f", ROOT / "Makefile", "book", *settings]
    alone = os.environ | {"MAKEFLAGS": ""}
    done = subprocess.run(command, cwd=root, env=alone, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    files = [path for name in ("html", "notebooks") for path in root.glob(f"_build/{name}/**/*")]
    return {
        path.relative_to(root / "_build").as_posix(): path.read_text("utf-8", errors="ignore")
        for path in files
        if path.is_file() and "_static" not in path.parts
    }


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    folder = tmp_path_factory.mktemp("book")
    write_book(folder)
    return folder


@pytest.fixture(scope="module")
def private(root):
    return build(root, address="", solutions="yes")


@pytest.fixture(scope="module")
def published(root, private):
    (root / "_build/html/renamed.html").write_text(private["html/exercises/pages/01-small.html"])
    return build(root, address=ADDRESS + ".git", solutions="no")


def latex(root, solutions):
    """Return the book as `make pdf` hands it to TeX."""
    out = root / "_build/latex"
    script = "import sys, pathlib, bookmaking.pdf.__main__ as pdf; "
    script += "sys.exit(not pdf.write_latex(*map(pathlib.Path, sys.argv[1:])))"
    settings = os.environ | {"PAYAKORN_SOLUTIONS": solutions}
    command = [sys.executable, "-c", script, root, out]
    done = subprocess.run(command, env=settings, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return (out / "payakorn.tex").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def printed(root, private):
    return latex(root, solutions="yes")


def buttons(files, page):
    header = BeautifulSoup(files[f"html/{page}.html"], "html.parser")
    links = header.select(".article-header-buttons a")
    return {link.get_text().strip(): link["href"] for link in links}


def secrets(files):
    # The wheel is the library, which has a series called nile.
    texts = [text for name, text in files.items() if not name.endswith(".whl")]
    for text in files.values():
        if "Grader(" in text:
            (packed,) = re.findall(r'tests=\\"([\w+/=]+)', text)
            texts.append(str(unpack(packed)))
    return {secret for secret in SECRETS for text in texts if secret in text.lower()}


def test_a_downloaded_chapter_is_plain_markdown_without_its_checks(private):
    notebook = nbformat.reads(private["html/_sources/chapters/01-small.ipynb"], 4)
    nbformat.validate(notebook)
    _, install, prose, code, _, _ = notebook.cells
    assert install.source == install_code()
    assert prose.source == PLAIN
    assert (code.source, code.metadata) == ("import math", {"jupyter": {"source_hidden": True}})


@pytest.mark.parametrize("page", PAGES)
def test_without_an_address_the_only_link_is_the_download(private, page):
    (link,) = buttons(private, page).values()
    assert link.endswith(f"../_sources/{PAGES[page]}.ipynb")
    assert not [name for name in private if name.startswith("notebooks/")]


@pytest.mark.parametrize(("page", "name"), PAGES.items())
def test_with_an_address_binder_and_colab_open_the_published_notebook(published, page, name):
    links = buttons(published, page)
    assert links["Binder"] == (
        f"https://mybinder.org/v2/gh/example/payakorn/notebooks?urlpath=lab/tree/{name}.ipynb"
    )
    assert links["Colab"] == (
        f"https://colab.research.google.com/github/example/payakorn/blob/notebooks/{name}.ipynb"
    )
    assert ADDRESS in links.values()
    assert published[f"notebooks/{name}.ipynb"] == published[f"html/_sources/{name}.ipynb"]
    assert published["notebooks/.binder/requirements.txt"] == (f"payakorn @ git+{ADDRESS}@main\n")


def test_a_page_without_a_notebook_has_no_launch_button(published):
    assert not {"Binder", "Colab"} & set(buttons(published, "chapters/welcome"))


@pytest.mark.parametrize("name", ["chapters", "exercises"])
def test_the_first_code_installs_the_library_from_github_pages(published, name):
    cells = json.loads(published[f"notebooks/{name}/01-small.ipynb"])["cells"]
    code = next("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    assert code.startswith(install_code("https://example.github.io/payakorn/"))
    assert f"html/wheel/{published['html/wheel/current.txt'].strip()}" in published


def test_a_build_without_solutions_leaves_none_from_the_build_before(private, published):
    assert secrets(private) == {"seventeen", "np.append"}
    assert "seventeen" in private["html/searchindex.js"]
    assert secrets(published) == set()
    assert "Add, then divide." in published["html/exercises/pages/01-small.html"]


def test_the_imports_leave_the_opening_and_the_other_folded_cells_stay(private):
    page = BeautifulSoup(private["html/chapters/01-small.html"], "html.parser")
    folded = [fold.pre.get_text().strip() for fold in page.select(".bd-article details")]
    assert folded == ["plotted = 1", "aside = 1"]
    assert page.select_one("#imports pre").get_text().strip() == "import math"


def test_print_opens_a_folded_cell_and_leaves_out_code_that_only_draws(printed):
    assert "{aside}" in printed
    assert "{plotted}" not in printed
    assert printed.index("{Imports}") < printed.index("{math}") < printed.index("Question 1.")


def test_print_has_the_hints_and_then_the_solutions_at_the_back(printed):
    body, hints, solutions = re.split(r"\\chapter\{(?:Hints|Solutions)\}", printed)
    for words, place in [("Question 1.", body), ("Add, then", hints), ("Seventeen", solutions)]:
        assert words in place
    assert printed.count("Add, then") == printed.count("Seventeen") == 1


def test_in_print_a_question_and_its_answers_give_each_others_pages(printed):
    forward = [
        (label, question.partition("}")[0])
        for question in printed.split(r"\place{")[1:]
        for label in re.findall(r"\\onpage\{.+?\}\{(.+?)\}", question)
    ]
    back = re.findall(r"\\answer\{.+\}\{(.+?)\}\{(.+?)\}%", printed)
    assert len(dict(back)) == len(back) >= 6
    assert sorted(forward) == sorted(back)


def test_print_without_solutions_keeps_only_the_hints(root, printed):
    text = latex(root, solutions="no")
    assert secrets({"tex": text}) == set()
    assert not re.search("Solution|Model answer", text)
    assert "Add, then divide." in text.partition(r"\chapter{Hints}")[2]


def test_the_workflow_publishes_the_branch_that_the_buttons_open():
    workflow = yaml.safe_load((ROOT / ".github/workflows/book.yml").read_text())
    assert workflow["env"]["NOTEBOOK_BRANCH"] == NOTEBOOK_BRANCH


def settings(repository="", site=""):
    return SimpleNamespace(html_theme_options={"repository_url": repository}, html_baseurl=site)


def test_another_host_gets_no_buttons():
    config = settings("https://example.org/a/b/")
    tell_theme(None, config)
    assert not Repository.of(config).on_github
    assert "use_repository_button" not in config.html_theme_options


@pytest.mark.parametrize(
    ("repository", "given", "site"),
    [
        ("https://github.com/Example/Book.git", "", "https://example.github.io/Book/"),
        ("https://github.com/example/example.github.io", "", "https://example.github.io/"),
        (ADDRESS, "https://example.org/~a/book", "https://example.org/~a/book"),
        ("https://example.org/a/b", "", ""),
    ],
)
def test_the_site_is_the_one_given_or_else_github_pages(repository, given, site):
    assert Repository.of(settings(repository, given)).site == site


@pytest.mark.parametrize("address", ["git@example.org:a/b.git", "a/b", "https://example.org/a"])
def test_a_malformed_address_stops_the_build_and_says_how_to_write_it(address):
    with pytest.raises(ConfigError, match="repository.url .* https://github.com/OWNER/NAME"):
        Repository.of(settings(address))


@pytest.mark.parametrize("site", ["example.org/book", "https://example.org/book/index.html"])
def test_so_does_a_malformed_site(site):
    with pytest.raises(ConfigError, match="html.baseurl .* https://example.org/book/"):
        Repository.of(settings(site=site))
