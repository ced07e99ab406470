import json
import os
import signal
import subprocess
import sys
import time
import zipfile
from functools import partial
from pathlib import Path

import psutil
import pytest

from payakorn.cli import main
from submissions import AUTOGRADER, RIGHT, answered, code, read_grades, save

pytestmark = pytest.mark.xdist_group("grade")

LOOP = "while True:\n    pass"
DEAF = "while True:\n    try:\n        while True: pass\n    except BaseException:\n        pass"
IN_C = "sum(range(10**14))"
PASTED = "def changes(y):\n    return [np.nan, 5, -3]"
CHILD = """import pathlib, subprocess, sys
child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"], {options})
pathlib.Path({file!r}).write_text(str(child.pid))
"""


def function(body):
    return "def changes(y):\n    " + body.replace("\n", "\n    ")


def with_forged_tests():
    notebook = answered(q1="small_mean = 4")
    forged = 'OK_FORMAT = False\nname = "q1"\npoints = 100'
    notebook["metadata"]["otter"] |= {"OK_FORMAT": False, "tests": {"q1": forged}}
    notebook["cells"].append(code("print('q1: Correct.')"))
    return notebook


def of_another_set(metadata):
    text = json.dumps(answered() | ({} if metadata else {"metadata": {}}))
    return json.loads(text.replace("00-small", "01-time-series"))


# For each file: its notebook, the marks for its three questions, and its status.
CLASS = {
    "right": (answered(), "111", "marked"),
    "สมหญิง ใจดี/งาน (1)": (answered(q1="small_mean = 4"), "011", "marked"),
    "ก" * 83: (answered(), "111", "marked"),
    "numpy": (
        answered(q1="small_mean = np.float32(5.67)", q3=[RIGHT["q3"], "nine_is_odd = np.True_"]),
        "111",
        "marked",
    ),
    "split": (answered(q1=["a = 17", "a = 17", "", "small_mean = a / 3"]), "111", "marked"),
    "bare": ({"cells": [code("import numpy as np"), *map(code, RIGHT.values())]}, "111", "marked"),
    "pasted": (answered(q2=PASTED), "101", "marked"),
    "forged": (with_forged_tests(), "011", "marked"),
    "errors": (
        answered(q1="small_mean = (", q3="odd = 1 / 0"),
        "010",
        "marked; cells 3, 7 raised errors",
    ),
    "habits": (
        answered(
            q1=[
                "name = input('Name? ')",
                "import sys; sys.exit()",
                "exit()",
                "%pip install payakorn\n!pip install payakorn\n%matplotlib inline\n"
                "import matplotlib.pyplot as plt\nplt.plot([1, 2]); plt.show()\n"
                "display('ไทย'); print('ไทย'); open('notes.txt', 'w').close()\n" + RIGHT["q1"],
            ]
        ),
        "111",
        "marked; cells 3, 4 raised errors",
    ),
    "colab": (
        answered(
            q1="from google.colab import drive, files\nimport absent, math\ndrive.mount('/x')\n"
            "%load_ext google.colab.data_table\nopen('/content/a.csv')\nsent = files.upload()\n"
            f"len(sent)\nname = input()\nroot = %time math.sqrt(4)\n{RIGHT['q1']} * root / 2"
        ),
        "111",
        "marked; cell 3 raised ModuleNotFoundError",
    ),
    "old-option": (
        answered(q1=["np.set_printoptions(gone=1)\nimport math", f"math.e\n{RIGHT['q1']}"]),
        "111",
        "marked; cell 3 raised TypeError",
    ),
    "own-error-ends-cell": (
        answered(q1=f"{RIGHT['q1']}\nmisspelt\nsmall_mean = 0"),
        "111",
        "marked; cell 3 raised NameError",
    ),
    "loop": (answered(q1="while True:\n    print('x' * 999)"), "011", "marked; q1 timed out"),
    "loop-in-function": (answered(q2=function(LOOP)), "101", "marked; q2 timed out"),
    "loop-deaf": (answered(q2=function(DEAF)), "101", "marked; q2 timed out"),
    "loop-in-c": (answered(q3=f"{RIGHT['q3']}\n{IN_C}"), "110", "marked; q3 timed out"),
    "crash": (answered(q1=f"{RIGHT['q1']}\nimport os; os.abort()"), "011", "marked; q1 crashed"),
    "crash-in-test": (answered(q2=function("import os; os._exit(0)")), "101", "marked; q2 crashed"),
    "crash-beside-imports": (
        answered(q1=["import math  # for e\nimport os\nos._exit(0)", f"math.e\n{RIGHT['q1']}"]),
        "111",
        "marked; cell 3 crashed",
    ),
    "other-set": (of_another_set(metadata=True), "000", "wrong set"),
    "other-set-no-metadata": (of_another_set(metadata=False), "000", "wrong set"),
    "unrelated": ({"cells": [code("print(1)")]}, "000", "wrong set"),
    "no-cells": ({"cells": []}, "000", "empty"),
    "json-list": ([1, 2], "000", "corrupt"),
    "bad-cells": ({"cells": [{"cell_type": "code", "source": 5}]}, "000", "corrupt"),
}
FILES = {
    "nothing.ipynb": (b"", "empty"),
    "binary.ipynb": (bytes(range(256)), "corrupt"),
    "answers.pdf": (b"%PDF-1.4", "not a notebook"),
}


def grade(folder, out, *options):
    return main(["grade", str(AUTOGRADER), str(folder), "--out", str(out), *options])


def snapshot(folder):
    return {p: (p.read_bytes(), p.stat().st_mtime) for p in folder.rglob("*") if p.is_file()}


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.fixture(scope="module")
def marked(tmp_path_factory):
    folder, out = tmp_path_factory.mktemp("class"), tmp_path_factory.mktemp("out") / "grades.csv"
    for name, (notebook, _, _) in CLASS.items():
        save(folder / f"{name}.ipynb", notebook)
    for name, (content, _) in FILES.items():
        (folder / name).write_bytes(content)
    save(folder / ".ipynb_checkpoints" / "right-checkpoint.ipynb", answered())
    before = snapshot(folder)
    assert grade(folder, out, "--timeout", "4", "--jobs", "3") == 0
    return out, before == snapshot(folder)


@pytest.mark.parametrize("name", CLASS, ids=lambda name: name if name.isascii() else "thai")
def test_each_notebook_gets_its_marks_and_status(marked, name):
    _, marks, status = CLASS[name]
    row = read_grades(marked[0])[f"{name}.ipynb"]
    assert (row["q1"] + row["q2"] + row["q3"], row["status"]) == (marks, status)
    assert (row["score"], row["possible"]) == (str(marks.count("1")), "3")


def test_every_file_gets_a_row_and_feedback_and_none_is_changed(marked):
    out, unchanged = marked
    rows = read_grades(out)
    assert [rows[name]["status"] for name in FILES] == [status for _, status in FILES.values()]
    assert len(rows) == len(CLASS) + len(FILES) == len(list(out.parent.rglob("*.txt")))
    endings = sorted(path.name.removeprefix("grades") for path in out.parent.iterdir())
    assert endings == ["-feedback", "-saved", "-students.csv", ".csv", ".html"]
    assert [rows["answers.pdf"][column] for column in ("score", "q1")] == ["", ""]
    assert unchanged


def test_feedback_names_the_mistake_and_hides_the_tests(marked):
    def feedback(name):
        path = marked[0].with_name("grades-feedback") / f"{name}.ipynb.txt"
        return path.read_text(encoding="utf-8")

    assert "q1. A mean (0 out of 1)\n    This is the median." in feedback("สมหญิง ใจดี/งาน (1)")
    assert "inputs that the notebook's check does not use" in feedback("pasted")
    assert "nile" not in feedback("pasted") and "check.equal" not in feedback("pasted")
    assert "raised ZeroDivisionError" in feedback("errors")
    assert "Code cell 3 timed out" in feedback("loop")
    assert "This is 01-time-series, not 00-small." in feedback("other-set")


def test_too_much_memory_costs_one_question(tmp_path):
    save(tmp_path / "greedy.ipynb", answered(q1=f"table = np.ones(10**8)\n{RIGHT['q1']}"))
    for _ in range(2):  # the second run must not take the first one's output for submissions
        assert grade(tmp_path, tmp_path / "grades.csv", "--memory", "700") == 0
        (row,) = read_grades(tmp_path / "grades.csv").values()
        assert (row["score"], row["status"]) == ("2", "marked; q1 ran out of memory")


@pytest.mark.parametrize("options", ["", "start_new_session=True"])
def test_no_process_or_scratch_folder_is_left_behind(tmp_path, options):
    pid, cwd = tmp_path / "pid", tmp_path / "cwd"
    spawn = CHILD.format(options=options, file=str(pid))
    spawn += f"pathlib.Path({str(cwd)!r}).write_text(str(pathlib.Path.cwd()))"
    save(tmp_path / "class" / "a.ipynb", answered(q1=spawn))
    assert grade(tmp_path / "class", tmp_path / "grades.csv") == 0
    wait_for(lambda: has_ended(int(pid.read_text())))
    assert not Path(cwd.read_text()).exists()


@pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")
@pytest.mark.parametrize(("earlier", "stop"), [(False, "SIGINT"), (True, "SIGTERM")])
def test_an_interrupted_run_keeps_its_marks_and_the_earlier_file(tmp_path, earlier, stop):
    folder, out, pid = tmp_path / "class", tmp_path / "grades.csv", tmp_path / "pid"
    progress = tmp_path / "grades.partial.csv" if earlier else out
    if earlier:
        out.write_text("last week's marks")
    save(folder / "a.ipynb", answered())
    note = f"import os, pathlib\npathlib.Path({str(pid)!r}).write_text(str(os.getpid()))"
    save(folder / "b.ipynb", answered(q1=f"{note}\nimport time; time.sleep(600)"))
    command = [sys.executable, "-m", "payakorn", "grade", AUTOGRADER, folder, "--out", out]
    # A shell's background job ignores SIGINT, and so would the command, unless it is reset.
    reset = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    settings = {"stderr": subprocess.PIPE, "start_new_session": True, "preexec_fn": reset}
    with subprocess.Popen(command, **settings) as run:
        try:
            wait_for(lambda: progress.exists() and pid.exists() and pid.read_text())
        finally:
            os.killpg(run.pid, getattr(signal, stop))
        error = run.communicate()[1].decode()
    assert run.returncode == 130
    assert f"The marks so far are in {progress}" in error and "Traceback" not in error
    rows = read_grades(progress).values()
    assert [(row["score"], row["status"]) for row in rows] == [("3", "marked"), ("", "not marked")]
    assert not earlier or out.read_text() == "last week's marks"
    wait_for(lambda: has_ended(int(pid.read_text())))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("missing.zip class", "There is no file missing.zip"),
        ("class/a.ipynb class", "is not a Payakorn autograder"),
        ("future.zip class", "Install the latest payakorn"),
        ("good.zip missing", "missing is not a folder"),
        ("good.zip bare", "There is no notebook"),
        ("good.zip class --out class/a.ipynb", "--out must be a .csv file"),
        ("good.zip class --out missing/grades.csv", "in a folder that exists"),
        ("good.zip class --timeout 0", "--timeout must be"),
        ("good.zip class --timeout nan", "--timeout must be"),
        ("good.zip class --jobs 0", "--jobs must be"),
        ("good.zip good.zip", "is an autograder"),
        ("good.zip list.csv", "is damaged, or is not a zip"),
        ("good.zip class --upload up.csv", "--upload needs --roster"),
        ("good.zip class --roster absent.csv", "There is no file absent.csv"),
        ("good.zip class --roster grades.csv", "would write over grades.csv. Give --out"),
        ("good.zip class --roster list.csv --upload class/../list.csv", "over list.csv"),
        ("good.zip class --roster list.csv --upload grades-students.csv", "Give --upload another"),
        ("good.zip class --roster list.csv --upload up.xlsx", "--upload must be a .csv"),
        ("good.zip class --roster list.csv", "No file belongs to anyone in list.csv"),
    ],
)
def test_bad_input_gets_one_message_and_changes_nothing(
    tmp_path, monkeypatch, capsys, arguments, words
):
    monkeypatch.chdir(tmp_path)
    save(Path("class/a.ipynb"), answered())
    Path("bare").mkdir()
    Path("good.zip").write_bytes(AUTOGRADER.read_bytes())
    Path("grades.csv").write_text("last week's marks")
    Path("list.csv").write_text("id,name\n6601,Student 001")
    with zipfile.ZipFile("future.zip", "w") as archive:
        archive.writestr("payakorn.json", '{"format": 99}')
    before = snapshot(tmp_path)
    assert main(["grade", *arguments.split()]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert words in line
    assert snapshot(tmp_path) == before


def test_a_locked_grades_file_loses_no_marks(tmp_path, monkeypatch, capsys):
    out, replace = tmp_path / "grades.csv", Path.replace

    def locked(path, target):
        if target == out:
            raise PermissionError(13, "Permission denied")
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", locked)
    save(tmp_path / "class" / "a.ipynb", answered())
    assert grade(tmp_path / "class", out) == 2
    assert "grades.partial.csv" in capsys.readouterr().err
    assert read_grades(tmp_path / "grades.partial.csv")["a.ipynb"]["score"] == "3"
