"""The page's kernel, under CPython. It takes over an interpreter, so it gets its own process."""

import base64
import io
import json
import subprocess
import sys

import nbformat
import pytest
from PIL import Image

from bookmaking.browser.runtime.kernel import outputs

SERVE = """
import os, sys
from bookmaking.browser.runtime.kernel import Kernel
kernel = Kernel(lambda line: os.write(1, line.encode()))
for line in sys.stdin:
    kernel.handle(line)
"""
pytestmark = pytest.mark.xdist_group("kernel")


@pytest.fixture(scope="module")
def ask():
    command = [sys.executable, "-c", SERVE]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:

        def ask(**request):
            process.stdin.write(json.dumps(request).encode() + b"\n")
            process.stdin.flush()
            found = []
            while "output" in (message := json.loads(process.stdout.readline())):
                found.append(message["output"])
            return message["reply"], found

        yield ask


@pytest.fixture
def run(ask):
    def run(code, name="the cell"):
        reply, found = ask(code=code, name=name)
        cell = nbformat.v4.new_code_cell(code, outputs=found[:20])
        nbformat.validate(nbformat.v4.new_notebook(cells=[cell]))
        assert reply["ok"] == all(output["output_type"] != "error" for output in found)
        return found

    return run


def kinds(found):
    return [o.get("name") or o.get("ename") or list(o["data"])[-1] for o in found]


def traceback(found):
    return "\n".join(found[-1]["traceback"])


@pytest.mark.parametrize(
    ("code", "shown"),
    [
        ("x = 2\nx + 1", ["3"]),
        ("1\n2", ["2"]),
        ("x = 2", []),
        ("", []),
        ("None", []),
        ("3;", []),
        ("3;  # hidden", []),
        ("3  # shown;", ["3"]),
        ("'a;'", ["'a;'"]),
        ("if True:\r\n    4\r\n5\r\n", ["5"]),
        ("%matplotlib inline\n6", ["6"]),
        ("display(1, 'ก'); 2", ["1", "'ก'", "2"]),
        ("{'b': 1, 'a': 2}", ["{'b': 1, 'a': 2}"]),
        ("__name__", ["'__main__'"]),
    ],
)
def test_the_last_expression_is_shown_as_in_a_notebook(run, code, shown):
    assert [output["data"]["text/plain"] for output in run(code)] == shown


def test_outputs_come_in_the_order_in_which_they_were_made(run):
    code = """
import sys, matplotlib.pyplot as plt, pandas as pd
print("a", end="")
plt.plot([1, 2]); plt.show()
print("b", file=sys.stderr)
plt.plot([2, 1])
pd.DataFrame({"x": [1]})
"""
    assert kinds(run(code)) == ["stdout", "image/png", "stderr", "text/html", "image/png"]
    assert run("pass") == []


def test_objects_show_their_richest_form_and_classes_do_not(run):
    code = """
import pandas as pd, payakorn as pk
from IPython.display import HTML, Markdown, Math
display(HTML("<b>a</b>"), Markdown("*a*"), Math("x^2"), pd.DataFrame)
pk.SES(alpha=0.5).fit([1, 2, 3])
"""
    assert kinds(run(code)) == [
        "text/html",
        "text/markdown",
        "text/latex",
        "text/plain",
        "text/latex",
    ]


def test_a_figure_is_shown_once_with_its_words_and_can_write_thai(run):
    code = """
import matplotlib.pyplot as plt
figure, ax = plt.subplots()
ax.plot([1, 2], label="sales")
ax.set(title="มะม่วง", xlabel="year", ylabel="tonnes")
ax.legend()
figure
"""
    [output] = run(code)  # A missing letter would add a warning.
    assert Image.open(io.BytesIO(base64.b64decode(output["data"]["image/png"]))).width > 300
    alt = output["metadata"]["image/png"]["alt"]
    assert alt == "A plot. มะม่วง; tonnes against year; showing sales."


def test_a_title_wider_than_its_figure_is_not_cut_off(run):
    widths = []
    for title in ("short", "long " * 30):
        code = "import matplotlib.pyplot as plt\nplt.figure(figsize=(3, 2), layout='constrained')"
        [output] = run(f"{code}\nplt.title({title!r});")
        widths.append(Image.open(io.BytesIO(base64.b64decode(output["data"]["image/png"]))).width)
    assert widths[0] == 300 and widths[1] > 900


def test_a_figure_that_cannot_be_drawn_fails_only_its_own_cell(run):
    assert kinds(run("import matplotlib.pyplot as plt\nplt.title('$x^$');")) == ["ValueError"]
    assert run("pass") == []


def test_a_traceback_shows_the_students_lines_as_they_were_and_no_others(run):
    run("import payakorn as pk\ndef smooth(y):\n    return pk.SES(alpha=7).fit(y)", "Question 1")
    run("'another version'", "Question 1")
    lines = traceback(run("y = [1, 2, 3]\nsmooth(y)", "Question 2")).splitlines()
    assert lines[:4] == [
        "Question 2, line 2",
        "    smooth(y)",
        "Question 1, line 3, in smooth",
        "    return pk.SES(alpha=7).fit(y)",
    ]
    assert lines[4].startswith("DataError: alpha") and len(lines) == 5


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("if True:\n    x = (1 +* 2)", "line 2\n    x = (1 +* 2)\n            ^\nSyntaxError"),
        ("return 1", "line 1\n    return 1\n    ^\nSyntaxError: 'return' outside"),
        ("def f():\nx = 1", "IndentationError: expected an indented block"),
        ("!pip install prophet", "works only in a notebook"),
        ("%timeit 1", "works only in a notebook"),
        ("input('name? ')", "cannot wait for you to type"),
        ("import prophet", "download the notebook"),
        ("raise SystemExit(3)", "SystemExit: 3"),
        ("def f(): f()\nf()", "times]\nRecursionError"),
        ("def f(): g()\ndef g(): f()\nf()", "more calls]"),
        ("class A:\n    def __repr__(self): return 1 / 0\nA()", "line 2, in __repr__"),
        ("raise ValueError('x' * 10**7)", "ValueError: xxx"),
        ("\0", "null bytes"),
    ],
)
def test_an_error_is_explained_briefly_and_the_variables_last(run, code, words):
    run("kept = 5")
    told = traceback(run(code))
    assert words in told and len(told) < 6000
    assert run("kept")[0]["data"]["text/plain"] == "5"


def test_a_warning_is_one_line_and_is_given_again_at_each_run(run):
    for _ in range(2):
        [warning] = run("import numpy as np\nfor _ in range(3): np.log(0)")
        assert warning["text"] == "RuntimeWarning: divide by zero encountered in log\n"


@pytest.mark.parametrize(
    "flood",
    [
        "for i in range(50_000): print(i)",
        "for i in range(50_000): print('.', end='', flush=True)",
        "print('x' * 10**7)",
        "for i in range(5_000): display(i)",
    ],
)
def test_endless_output_is_cut_short_but_an_error_is_still_shown(run, flood):
    found = run(f"{flood}\n1 / 0")
    assert len(json.dumps(found)) < 300_000
    assert [output.get("text") for output in found].count(outputs.TOO_MUCH) == 1
    assert found[-1]["ename"] == "ZeroDivisionError"
    assert run("print(1)")[0]["text"] == "1\n"


def test_a_cell_cannot_take_the_streams_from_later_cells(run):
    run("import io, sys\nsys.stdout.close()\nsys.stdout = io.StringIO()")
    assert run("print(1)")[0]["text"] == "1\n"


def test_the_pages_own_code_gets_a_value_back_and_leaves_nothing_behind(ask, run):
    run("import numpy as np\nvalues = np.array([1, np.nan])")
    code = "scratch = notebook['values'] * times\n{'v': scratch}"
    assert ask(code=code, given={"times": 2})[0] == {"ok": True, "value": {"v": [2, None]}}
    assert kinds(run("scratch")) == kinds(run("times")) == ["NameError"]
    assert ask(code="object()", given={})[0] == {"ok": False}
