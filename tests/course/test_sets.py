"""The rules that every exercise set keeps. Choose one set with `-k NAME`."""

import json
import re
import threading
import zipfile
from pathlib import Path

import nbformat
import pytest
from otter.assign.solutions import replace_solutions

from bookmaking.book.exercises import page_text
from payakorn.course.authoring.audit import faults
from payakorn.course.authoring.trial import code_of, quietly, run
from payakorn.course.checks.corrections import CORRECTIONS
from payakorn.course.checks.grader import run_public, unpack
from payakorn.course.marking.autograder import read_autograder
from payakorn.course.marking.marker import mark
from payakorn.course.marking.session import Limits
from payakorn.course.marking.verdicts import run_test
from payakorn.course.sets.build import build_set
from payakorn.course.sets.master import master_paths, read_master

ROOT = Path(__file__).parents[2]
# Generous, because a first run compiles the library's loops.
LIMITS = Limits(seconds=300, megabytes=2000)


@pytest.fixture(scope="module", params=master_paths(ROOT), ids=lambda path: path.stem)
def built(request, tmp_path_factory):
    pack = tmp_path_factory.mktemp("pack")
    build_set(request.param, pack)
    return read_master(request.param), pack


def marked(built, kind):
    master, pack = built
    autograder = read_autograder(pack / "autograders" / f"{master.name}.zip")
    return mark(pack / kind / f"{master.name}.ipynb", autograder, LIMITS, threading.Event())


def test_the_audit_finds_no_fault(built):
    assert faults(built[0]) == []


def test_the_students_copy_is_what_otter_would_make(built):
    master = built[0]
    assert {q.name: q.public_test for q in master.questions} == master.tests(hidden=False)
    for question in master.questions:
        lines = replace_solutions(question.solution.source.splitlines(), "python")
        assert question.starter == "\n".join(lines).strip()


def test_a_public_check_says_the_same_without_otter(built):
    with quietly():
        start = run(code_of(built[0].opening))
        for question in built[0].questions:
            given, test = run(code_of(question.given), start), question.public_test
            mistake = [question.worked, question.attempts[0].code]
            for cells in ([question.starter], [question.worked], mistake):
                env = run(cells, given)
                assert run_public(test, env) == run_test(test, env)


def test_a_corrected_answer_is_sealed_as_its_line_has_it(built):
    """Otherwise the old answer would fail this set's public check."""
    checks = "\n".join(question.check for question in built[0].questions)
    unlisted = [
        expression
        for expression, _, rights in CORRECTIONS
        if f'check.answer("{expression}"' in checks and not any(seal in checks for seal in rights)
    ]
    assert unlisted == []


def test_every_set_has_an_open_task_on_a_series_met_nowhere_else():
    notebooks = [*ROOT.glob("chapters/*.ipynb"), *master_paths(ROOT)]
    texts = {path: path.read_text(encoding="utf-8") for path in notebooks}
    for path in master_paths(ROOT):
        task = read_master(path).open_task
        assert task, f"{path.name} has no open task"
        (name,) = set(re.findall(r'load\("(\w+)"', task.check))
        assert [other for other in texts if f'load(\\"{name}\\"' in texts[other]] == [path]


def test_the_solutions_get_full_marks(built):
    result = marked(built, "solutions")
    assert {name: mark.message for name, mark in result.marks.items() if not mark.score} == {}
    assert (result.score, result.notes) == (len(built[0].questions), [])
    assert result.status == "marked; copy of the solutions"


def test_the_blank_gets_no_marks(built):
    result = marked(built, "student")
    assert (result.score, result.status, result.notes) == (0, "marked", [])
    assert all("not answered yet" in mark.message for mark in result.marks.values())


def test_nothing_leaks_into_the_students_copy_or_the_page_without_solutions(built):
    master, pack = built
    notebook = nbformat.read(pack / "student" / f"{master.name}.ipynb", as_version=4)
    nbformat.validate(notebook)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    public = unpack(notebook.cells[1].source.partition('tests="')[2].removesuffix('")'))
    assert list(public) == [question.name for question in master.questions]
    sources = [cell.source for cell in notebook.cells]
    text = "\n".join([*sources, *public.values(), page_text(master, solutions=False)])
    for word in ("SOLUTION", "hidden=True", "check.equal", "# FACTS", "# MISTAKE", "} Solution"):
        assert word not in text
    for question in master.questions:
        assert question.worked not in text
        assert question.explanation[:80] not in text
        assert not question.is_open or question.advice.model[:80] not in text
        assert question.starter in sources
        assert f'grader.check("{question.name}")' in sources


def test_the_autograder_has_what_gradescope_needs(built):
    master, pack = built
    with zipfile.ZipFile(pack / "autograders" / f"{master.name}.zip") as archive:
        needed = {"setup.sh", "run_autograder", "library/pyproject.toml", "library/LICENSE"}
        assert needed | {"library/lib/payakorn/datasets/data/nile.csv"} <= set(archive.namelist())
        assert not [name for name in archive.namelist() if "bookmaking" in name]
        assert b"/autograder/source/library[course]" in archive.read("environment.yml")
        (plugin,) = json.loads(archive.read("otter_config.json"))["plugins"]
        assert list(plugin.values()) == [{"name": master.name}]
