"""The wheel, installed outside the checkout beside its declared dependencies and nothing else.

No test may use the network, so the dependencies are linked in from the environment that runs the
tests. A package that is only here for the book's sake cannot be imported there.
"""

import io
import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import threading
import venv
import zipfile
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from importlib import metadata
from pathlib import Path

import pandas as pd
import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from ruff import find_ruff_bin

import payakorn as pk
from bookmaking.wheel import write_wheel
from payakorn.course.sets.copies import notebook_text
from payakorn.course.sets.master import read_master
from releases.stored import RELEASES
from submissions import AUTOGRADER, code

ROOT = Path(__file__).parents[1]
CHAPTER = ROOT / "_build/html/_sources/chapters/03-moving-averages.ipynb"
TOOLCHAIN = ("sphinx", "jupyter", "myst", "otter", "nb", "ipy", "pytest", "playwright", "docutils")
OFFLINE = {
    "MPLBACKEND": "agg",
    "PIP_NO_INDEX": "1",
    "PIP_COMPILE": "0",
    "PIP_DISABLE_PIP_VERSION_CHECK": "1",
}
pytestmark = pytest.mark.xdist_group("wheel")

# That environment has no Jupyter. Python's interactive mode also shows each cell's value.
RUN_CELLS = """
import ast, json, pandas
pandas.set_option("display.max_columns", None)
names = {}
for cell in json.load(open("cells.json")):
    exec(compile(ast.Interactive(ast.parse(cell).body), "<cell>", "single"), names)"""


def run(*command, folder, status=0):
    outside = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
    settings = {"env": outside | OFFLINE, "capture_output": True, "encoding": "utf-8"}
    done = subprocess.run(command, cwd=folder, **settings)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stderr if status else done.stdout


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    return write_wheel(tmp_path_factory.mktemp("site") / "wheel")


def required(wheel, extra=""):
    """Find every distribution that pip would install with the wheel."""
    about = zipfile.Path(wheel, f"payakorn-{pk.__version__}.dist-info/")
    return with_dependencies(metadata.PathDistribution(about).requires, extra)


def with_dependencies(requirements, extra=""):
    waiting, found = [(text, extra) for text in requirements], {}
    while waiting:
        text, extra = waiting.pop()
        needed = Requirement(text)
        name = canonicalize_name(needed.name)
        if name not in found and (not needed.marker or needed.marker.evaluate({"extra": extra})):
            found[name] = metadata.distribution(name)
            assert needed.specifier.contains(found[name].version, prereleases=True), needed
            waiting += [(text, "") for text in found[name].requires or []]
    return found


def link(source, place):
    """Put a file or folder in place. A folder that is already there is shared, as by pip."""
    if not place.exists():
        place.symlink_to(source)
    elif place.is_dir() and not place.is_symlink():
        for inner in source.iterdir():
            link(inner, place / inner.name)


def install(wheel, home, afterwards=(), library=True):
    """Make an environment, with the wheel's dependencies, and return the folder of its commands."""
    venv.create(home, symlinks=True)
    paths = sysconfig.get_paths("venv", {"base": home, "platbase": home})

    def add(packages):
        for package in packages:
            for top in {file.parts[0] for file in package.files} - {"..", "__pycache__"}:
                link(package.locate_file(top), Path(paths["purelib"], top))

    add(required(wheel).values())
    scripts = Path(paths["scripts"])
    pip = [sys.executable, "-m", "pip", "--python", scripts / "python", "install"]
    if library:
        run(*pip, wheel, folder=home)
    add(afterwards)
    return scripts


@pytest.fixture(scope="module")
def commands(wheel, tmp_path_factory):
    return install(wheel, tmp_path_factory.mktemp("environment"))


def run_cells(commands, cells, folder):
    """Run the code cells of a notebook, and return all that they show."""
    sources = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    (folder / "cells.json").write_text(json.dumps(sources))
    return run(commands / "python", "-c", RUN_CELLS, folder=folder)


def test_the_wheel_holds_every_file_of_the_library_and_nothing_else(wheel):
    files = [path for path in (ROOT / "lib/payakorn").rglob("*") if path.is_file()]
    ours = {path.relative_to(ROOT / "lib").as_posix() for path in files}
    ours = {name for name in ours if "__pycache__" not in name and "/." not in name}
    with zipfile.ZipFile(wheel) as archive:
        shipped = {name for name in archive.namelist() if ".dist-info/" not in name}
    assert "payakorn/datasets/data/deposits.csv" in shipped
    assert shipped == ours | {"otter/payakorn-placeholder.txt"}
    assert not [name for name in shipped if name.endswith(".xlsx")]


def test_the_books_toolchain_is_not_required(wheel):
    dependencies = required(wheel)
    assert {"numpy", "pandas", "pillow"} <= set(dependencies)
    assert [name for name in dependencies if name.startswith(TOOLCHAIN)] == []


def test_the_installed_library_loads_its_data_and_sees_no_toolchain(commands, tmp_path):
    names = [path.stem for path in (ROOT / "lib/payakorn/datasets/data").glob("*.csv")]
    script = f"""
import importlib.util, json
import payakorn as pk
seen = list(filter(importlib.util.find_spec, ["sphinx", "IPython", "pytest", "bookmaking"]))
print(json.dumps([pk.__file__, seen, [pk.datasets.load(name).to_csv() for name in {names}]]))"""
    place, seen, tables = json.loads(run(commands / "python", "-c", script, folder=tmp_path))
    assert Path(place).is_relative_to(commands.parent)
    assert seen == []
    assert tables == [pk.datasets.load(name).to_csv() for name in names]


def test_the_command_forecasts_a_file_and_writes_a_report(commands, deposits, tmp_path):
    deposits.to_csv(tmp_path / "deposits.csv")
    arguments = ["forecast", "deposits.csv", "--method", "winters", "--report", "report.html"]
    printed = run(commands / "payakorn", *arguments, folder=tmp_path)
    table = pd.read_csv(io.StringIO(printed), index_col="period")
    assert list(table.index) == [f"1971-{month:02}" for month in range(1, 13)]
    expected = pk.Winters().fit(deposits).forecast(12)
    assert table.to_numpy() == pytest.approx(expected.to_numpy(), rel=1e-4)
    assert "data:image/" in (tmp_path / "report.html").read_text(encoding="utf-8")


@pytest.mark.site
def test_a_downloaded_chapter_runs_in_an_empty_folder(commands, tmp_path):
    cells = json.loads(CHAPTER.read_text(encoding="utf-8"))["cells"]
    cells = [cell for cell in cells if cell["cell_type"] == "code"]
    printed = run_cells(commands, cells, tmp_path)
    forms = [output.get("data", {}) for cell in cells for output in cell["outputs"]]
    shown = "".join("".join(form.get("text/plain", "")) + "\n" for form in forms)
    numbers = set(re.findall(r"\d+\.\d+", re.sub(r"<Figure.*", "", shown)))
    assert len(numbers) > 50
    assert numbers - set(re.findall(r"\d+\.\d+", printed)) == set()


@pytest.mark.parametrize("release", [*RELEASES, "today"], ids=str)
@pytest.mark.parametrize("kind", ["student", "solutions"])
def test_public_checks_need_no_otter(commands, one_set, release, kind, tmp_path):
    if release == "today":
        text = notebook_text(read_master(one_set), solutions=kind == "solutions")
    else:
        text = release[f"{kind}/{one_set.name}"].decode()
    printed = run_cells(commands, json.loads(text)["cells"], tmp_path)
    questions = text.count("## Question ")
    passes = questions if kind == "solutions" else 0
    assert questions >= 10 and printed.endswith(f"{passes} of {questions} checks pass.\n")
    assert ("not answered yet" in printed) == (not passes)


@pytest.mark.parametrize("source", ["site", "pack"])
def test_a_notebook_installs_the_library_and_goes_on(wheel, one_set, source, tmp_path):
    pip = [metadata.distribution("pip")]
    commands = install(wheel, tmp_path / "environment", pip, library=False)
    (wheel.parent / "current.txt").write_text(wheel.name + "\n")
    # A student's folder may well bear the library's name.
    (tmp_path / "student" / "payakorn").mkdir(parents=True)
    if source == "pack":
        shutil.copy(wheel, tmp_path)
    handler = partial(SimpleHTTPRequestHandler, directory=wheel.parents[1])
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        book = f"http://127.0.0.1:{server.server_port}" if source == "site" else ""
        text = notebook_text(read_master(one_set), True, book)
        printed = run_cells(commands, json.loads(text)["cells"], tmp_path / "student")
        server.shutdown()
    questions = text.count("## Question ")
    assert printed.startswith("Installing the library.")
    assert printed.endswith(f"{questions} of {questions} checks pass.\n")
    said = run(commands / "payakorn", "--version", folder=tmp_path)
    assert said == f"payakorn {pk.__version__}\n"


@pytest.mark.parametrize("first", [True, False], ids=["before", "after"])
def test_a_real_otter_wins_even_from_the_end_of_the_path(commands, first, tmp_path):
    set_up = RELEASES[0].json("student/03-moving-averages.ipynb")["cells"][1]
    arrive = code(f"import sys; sys.path.append({sysconfig.get_path('purelib')!r})")
    cells = [arrive, set_up] if first else [set_up, arrive]
    cells.append(code("import otter; print(otter.Notebook.__name__, otter.__version__)"))
    assert run_cells(commands, cells, tmp_path) == f"Notebook {metadata.version('otter-grader')}\n"


def test_marking_does_not_take_the_placeholder_for_otter(commands, tmp_path):
    said = run(commands / "payakorn", "grade", AUTOGRADER, ".", folder=tmp_path, status=2)
    assert "Marking needs otter" in said


def test_lab_needs_no_otter(wheel, one_set, tmp_path):
    commands = install(wheel, tmp_path / "environment", with_dependencies(["nbformat"]).values())
    run(commands / "python", "-m", "payakorn.course.lab", "--copy-only", folder=tmp_path)
    copy = (tmp_path / "my-work" / one_set.name).read_text(encoding="utf-8")
    assert copy == notebook_text(read_master(one_set), solutions=False)


def test_authoring_needs_only_the_course_extra(wheel, one_set, tmp_path):
    commands = install(wheel, tmp_path / "environment", required(wheel, "course").values())
    link(Path(find_ruff_bin()), commands / "ruff")
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    before = read_master(one_set).tests()
    printed = run(commands / "python", "-m", "payakorn.course.authoring", one_set, folder=tmp_path)
    assert printed == f"exercises/{one_set.name} was written.\n"
    assert read_master(one_set).tests() == before
