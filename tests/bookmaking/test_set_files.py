"""The exercise pages' reading and writing of notebooks, run in Node on every set."""

import json
import random
import re
import tarfile
from pathlib import Path

import nbformat
import pytest

from bookmaking.browser import bundle, tools
from bookmaking.browser.sets import set_data
from payakorn.course.sets.copies import notebook_text
from payakorn.course.sets.master import master_paths, read_master

ROOT = Path(__file__).parents[2]
BROWSER = """
globalThis.document = { currentScript: { src: "http://localhost/_static/browser/sets.js" } };
globalThis.addEventListener = () => {};
"""
# There is no storage here, so each record lasts in memory, as it does where storage is blocked.
TRIAL = """
import "./browser.js";
import { assigns, borrows } from "JS/sets/code.js";
import { readNotebook } from "JS/sets/loading.js";
import { fill } from "JS/sets/notebook.js";
import { Work } from "JS/sets/work.js";

async function reload(set, text, blank) {
  const work = new Work(set);
  work.replace(new Map(work.parts.map((part) => [part, null])));
  const records = await readNotebook(work, new File([text], "work.ipynb"));
  work.replace(records);
  return {
    records: Object.fromEntries([...records].map(([part, record]) => [part.name, record])),
    needs: set.questions.flatMap((question) => work.needs(question).map(({ name }) => name)),
    notebook: fill(JSON.parse(blank), work),
  };
}

const jobs = { assigns, borrows, reload };
const asked = JSON.parse(process.getBuiltinModule("fs").readFileSync(0, "utf8"));
(async () => {
  const replies = [];
  for (const [job, ...given] of asked) {
    replies.push(await Promise.resolve(jobs[job](...given)).catch((error) => error.message));
  }
  console.log(JSON.stringify(replies));
})();
"""


@pytest.fixture(scope="module")
def ask(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sets")
    (folder / "browser.js").write_text(BROWSER)
    (folder / "trial.js").write_text(TRIAL.replace("JS/", f"{bundle.SOURCE.as_posix()}/"))
    bundle.bundle({"tried": folder / "trial.js"}, folder)
    return lambda *asked: json.loads(tools.node(folder / "tried.js", stdin=json.dumps(asked)))


@pytest.fixture(scope="module")
def release():
    with tarfile.open(ROOT / "tests/releases/1.0.0.tar.xz") as archive:
        notebooks = (entry for entry in archive if entry.name.endswith(".ipynb"))
        return {entry.name: archive.extractfile(entry).read().decode() for entry in notebooks}


def reloading(master):
    data = json.loads(re.search(r'id="pk-data">(.*)</script>', set_data(master))[1])
    blank = notebook_text(master, False)
    return lambda text: ["reload", data, text, blank]


def code_lines(notebook):
    cells = [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]
    return {line.strip() for cell in cells for line in "".join(cell["source"]).splitlines()}


@pytest.mark.parametrize("path", master_paths(ROOT), ids=lambda path: path.stem)
def test_a_solved_notebook_loads_whole_and_a_blank_one_loads_nothing(path, ask, release):
    master = read_master(path)
    reload = reloading(master)
    solved, blank = notebook_text(master, True), notebook_text(master, False)
    old = [release.get(f"{folder}/{path.name}") for folder in ("student", "solutions")]
    loaded, nothing, *olds = ask(*map(reload, filter(None, [solved, blank, *old])))

    assert nothing == "has no answers to this set."
    assert list(loaded["records"]) == [question.name for question in master.questions]
    assert not any(record["given"] for record in loaded["records"].values())
    assert loaded["needs"] == []
    nbformat.validate(loaded["notebook"])
    # A plain value may be written another way, as a string. Any other line comes back as it was.
    typed = {name for record in loaded["records"].values() for name in record["values"]}
    lost = code_lines(json.loads(solved)) - code_lines(loaded["notebook"])
    assert {line.partition(" = ")[0] for line in lost} <= typed
    if olds:
        assert olds[0] == nothing
        assert list(olds[1]["records"]) == [q.name for q in master.questions if not q.is_open]
        assert not any(record["given"] for record in olds[1]["records"].values())


def test_a_students_own_cells_are_kept_wherever_they_stand(ask):
    master = read_master(ROOT / "exercises/03-moving-averages.ipynb")
    dice, notebooks = random.Random(0), []
    own = [f"mine_{number} = {number}" for number in range(6)] + ["drivers = 0", "orders = 1"]
    for trial in range(20):
        notebook = nbformat.reads(notebook_text(master, False), 4)
        if trial % 4 == 0:
            notebook.cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
        for source in own:
            cell = nbformat.v4.new_code_cell(f"%pip install this\n{source}  # {trial}")
            notebook.cells.insert(dice.randrange(len(notebook.cells) + 1), cell)
        notebooks.append(nbformat.writes(notebook))
    for trial, loaded in enumerate(ask(*map(reloading(master), notebooks))):
        assert code_lines(loaded["notebook"]) >= {f"{source}  # {trial}" for source in own}


def test_the_names_that_code_sets_and_borrows_are_told_without_running_it(ask):
    sets = ["x = 1", "a, x = f()", "(a, x) = 1, 2", "if a:\n    x=1", "a = 1; x = 2", "def x(): 1"]
    uses = ["x == 1", "f(\n    x=g(x),\n)", "a = x[0]", "for a in x: pass", "x.append(1)"]
    neither = ["# x = 1", "a = 'x = 1'", '"""\nx = 1\n"""', "a.x = xx", "def f(a, x): x"]
    neither += ["[x for a, x in b]", "lambda x: x"]
    cases = [*sets, *uses, *neither]
    told = ask(*([job, code, "x"] for job in ("assigns", "borrows") for code in cases))
    assert [code for code, yes in zip(cases * 2, told, strict=True) if yes] == sets + uses
