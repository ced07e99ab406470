"""The student's copy and my-work/, tried on the set for chapter 3."""

import nbformat
import pytest
from nbclient import NotebookClient
from otter.assign import main as assign
from otter.assign.solutions import replace_solutions

from payakorn.course import lab
from payakorn.course.sets.copies import notebook_text
from payakorn.course.sets.master import Question, read_master
from payakorn.errors import DataError

NAME = "03-moving-averages"


def test_a_renamed_download_works_alone_in_a_real_kernel(one_set, tmp_path_factory):
    tmp_path = tmp_path_factory.mktemp("downloads")
    notebook = nbformat.reads(notebook_text(read_master(one_set), solutions=False), 4)
    answers = {"orders = ...": "orders = [17, 3, 12]", "gas_average = ...": "gas_average = 672.8"}
    for cell in notebook.cells:
        cell.source = answers.get(cell.source.partition("\n")[0], cell.source)
    nbformat.write(notebook, tmp_path / f"{NAME} (1).ipynb")
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    checks = [cell.outputs[0] for cell in notebook.cells if cell.source.startswith("grader.check")]
    assert checks[0].data["text/plain"] == "q1: Correct."
    assert "not answered yet" in checks[1].data["text/html"]
    assert checks[2].data["text/plain"].startswith("q3: This is an uncentred average")
    assert f"1 of {len(checks) - 1} checks pass." in "".join(
        out.text for out in notebook.cells[-1].outputs
    )
    assert len(list(tmp_path.iterdir())) == 1


@pytest.mark.parametrize(
    "source",
    [
        "low, high = f(x, level=80)  # SOLUTION",
        "table['a=b'], fit.x[0] = g(k=1) == 2  # SOLUTION",
        "def f(y):\n    return y == g(k=1)  # SOLUTION",
        "def f(y):\r\n\t# BEGIN SOLUTION\r\n\tz = y\r\n\t# END SOLUTION\r\n\tz = 2  # SOLUTION",
        "f(secret=3)  # SOLUTION\nshown = 1",
        "work = 2  # SOLUTION NO PROMPT\nx = work  # SOLUTION",
        "if a:\n    # BEGIN SOLUTION\n    b = 1\n\n    # END SOLUTION\nelse:\n"
        "    # BEGIN SOLUTION\n    b = 2\n    # END SOLUTION",
        '# BEGIN SOLUTION NO PROMPT\nx = 1\n# END SOLUTION\n""" # BEGIN PROMPT\nx = ...\n'
        '""" # END PROMPT',
    ],
)
def test_the_starter_code_is_what_otter_would_leave(source):
    starter = Question(1, "", solution=nbformat.v4.new_code_cell(source)).starter
    assert starter == "\n".join(replace_solutions(source.splitlines(), "python"))


@pytest.mark.parametrize("source", ["# BEGIN SOLUTION\nx = 1", "x = 1\n# END SOLUTION"])
def test_an_unpaired_marker_gives_no_solution_away(source):
    with pytest.raises(DataError, match="q1: each # BEGIN SOLUTION needs"):
        _ = Question(1, "", solution=nbformat.v4.new_code_cell(source)).starter


def test_the_master_is_one_that_otter_assign_accepts(one_set):
    root = one_set.parents[1]
    assign(str(one_set), str(root / "out"), no_run_tests=True)
    student = nbformat.read(root / "out" / "student" / one_set.name, 4)
    assert set(student.metadata.otter.tests) == {q.name for q in read_master(one_set).questions}
    assert "MISTAKE" not in str(student) and "[17, 3, 12]" not in str(student)


def test_lab_never_overwrites_a_students_work(one_set):
    root = one_set.parents[1]
    copy = root / "my-work" / one_set.name
    assert lab.main(["--root", str(root), "--copy-only"]) == 0
    assert "orders = ..." in copy.read_text(encoding="utf-8")
    copy.write_text("my work")
    assert lab.main(["--root", str(root), "--copy-only"]) == 0
    assert copy.read_text() == "my work"


def test_lab_outside_the_book_says_where_to_run_it(tmp_path, capsys):
    with pytest.raises(SystemExit, match="2"):
        lab.main(["--root", str(tmp_path), "--copy-only"])
    assert "Run this in the book's folder" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == []
