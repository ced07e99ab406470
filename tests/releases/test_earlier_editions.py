"""A released notebook gets all its marks from today's autograder, and a status that says why."""

from pathlib import Path

import pytest

from payakorn.cli import main
from payakorn.course.checks.corrections import CORRECTIONS
from payakorn.course.marking.autograder import read_autograder
from payakorn.course.sets.build import build_set
from releases.stored import each
from submissions import code, read_grades, save

EXERCISES = Path(__file__).parents[2] / "exercises"


@pytest.mark.parametrize(("release", "name"), each("solutions"))
def test_todays_autograder_marks_the_questions_that_a_notebook_has(release, name, tmp_path):
    build_set(EXERCISES / f"{name}.ipynb", tmp_path)
    archive, folder = tmp_path / "autograders" / f"{name}.zip", tmp_path / "class"
    save(folder / "blank.ipynb", release.json(f"student/{name}.ipynb"))
    solved = release.json(f"solutions/{name}.ipynb")
    save(folder / "solved.ipynb", solved)
    # Any other number of the release is one that its solution still gives.
    numbers = release.json(f"numbers/{name}.json")
    if moved := [f"{v} = {numbers[v]['value']}" for v, _, _ in CORRECTIONS if v in numbers]:
        save(folder / "typed.ipynb", solved | {"cells": [*solved["cells"], *map(code, moved)]})
    out = tmp_path / "grades.csv"
    # The limit is generous, because a first run compiles the library's loops.
    assert main(["grade", str(archive), str(folder), f"--out={out}", "--timeout=300"]) == 0

    had = [q["name"] for q in release.json(f"autograders/{name}/payakorn.json")["questions"]]
    added = [test.name for test in read_autograder(archive).tests if test.name not in had]
    for file, row in read_grades(out).items():
        feedback = (tmp_path / "grades-feedback" / f"{file}.txt").read_text(encoding="utf-8")
        mark = int(file != "blank.ipynb")
        assert [row[question] for question in had] == [str(mark)] * len(had), feedback
        assert [row[question] for question in added] == [""] * len(added)
        assert (int(row["score"]), int(row["possible"])) == (mark * len(had), len(had + added))
        status, flagged, _ = row["status"].partition("; copy of the solutions")
        assert bool(flagged) == bool(mark)
        if added:
            assert status == f"marked; earlier edition without {', '.join(added)}"
        else:
            assert status in ("marked", "marked; earlier edition")
