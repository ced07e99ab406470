"""The process in which a submission runs: IPython for its cells, then otter for the tests."""

import base64
import contextlib
import faulthandler
import io
import json
import multiprocessing
import os
import signal
import sys
import tempfile
import threading
from multiprocessing.connection import Connection
from typing import Any

from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from payakorn.course.marking.shell import nothing, prepare
from payakorn.course.marking.verdicts import run_test

LARGEST_FILE = 200 * 10**6
# Nothing opens a window, and pip, however it is reached, installs nothing.
ENVIRONMENT = {"MPLBACKEND": "agg", "PIP_NO_INDEX": "1", "PIP_DRY_RUN": "1"}
MOST_FIGURES, FIGURE_DPI, FIGURE_PIXELS = 4, 80, 900

Reply = dict[str, Any]


class Shell(InteractiveShell):
    """IPython without the output that nobody will read."""

    showtraceback = showsyntaxerror = nothing

    def _tee(self, channel: Any) -> Any:
        # IPython would keep all that is printed, and a loop that prints would fill the memory.
        return contextlib.nullcontext()


class Steps:
    """What the marker can ask for. Each step takes some source, and gives a reply."""

    def __init__(self, folder: str) -> None:
        config = Config({"HistoryManager": {"enabled": False}})
        self._shell = Shell.instance(config=config, ipython_dir=folder)
        self._guard = prepare(self._shell)
        self._figures: list[Any] = []

    def take(self, kind: str, source: str) -> Reply:
        if kind == "test":
            return self._test(source)
        if kind == "figures":
            return {"figures": list(filter(None, map(_png, self._figures)))}
        reply, drawn = self._cell(source), _close_figures()
        if kind == "open cell":
            self._figures = [*self._figures, *drawn][-MOST_FIGURES:]
        return reply

    def _cell(self, source: str) -> Reply:
        self._guard.passed.clear()
        result = self._shell.run_cell(source, store_history=True)
        # An error that ended the cell matters more than any that it went past.
        errors = [result.error_before_exec, result.error_in_exec, *self._guard.passed]
        error = next((error for error in errors if error is not None), None)
        return {} if error is None else {"error": f"{type(error).__name__}: {error}"[:300]}

    def _test(self, source: str) -> Reply:
        # An exam's tests look their answers up by this variable, however it came to be set.
        paper = self._shell.user_ns.get("paper")
        verdict = run_test(source, self._shell.user_ns)
        reply = {"score": verdict.score, "message": verdict.message[:2000]}
        return reply | {"paper": paper[:500] if isinstance(paper, str) else ""}


def serve(connection: Connection, folder: str, seconds: float) -> None:
    """Take each step that arrives, and send back what happened."""
    _isolate(folder)
    steps = Steps(folder)
    reply: Reply = {}
    with open(os.devnull, "w") as nowhere:
        while True:
            connection.send_bytes(json.dumps(reply).encode())
            kind, source = json.loads(connection.recv_bytes())
            # The marker enforces the limit. This ends a loop even if the marker has been killed.
            faulthandler.dump_traceback_later(min(seconds + 30, 1e6), exit=True, file=nowhere)
            reply = steps.take(kind, source)


def _close_figures() -> list[Any]:
    """Close a cell's figures as Jupyter does, so that the next cell starts its own."""
    pyplot = sys.modules.get("matplotlib.pyplot")
    if pyplot is None:
        return []
    figures = [pyplot.figure(number) for number in pyplot.get_fignums()]
    pyplot.close("all")
    return [figure for figure in figures if figure.axes]


def _png(figure: Any) -> str:
    picture = io.BytesIO()
    try:
        dpi = min(FIGURE_DPI, FIGURE_PIXELS / max(figure.get_size_inches()))
        figure.savefig(picture, format="png", dpi=dpi)
    except Exception:  # A student's figure can fail to draw in any way at all.
        return ""
    return base64.b64encode(picture.getvalue()).decode()


def _isolate(folder: str) -> None:
    """Move to the scratch folder, and cut this process off from the marker's terminal."""
    os.chdir(folder)
    os.environ.update(ENVIRONMENT)
    tempfile.tempdir = folder
    nowhere = os.open(os.devnull, os.O_RDWR)
    for stream in (0, 1, 2):
        os.dup2(nowhere, stream)
    sys.stdout = sys.stderr = open(os.devnull, "w", encoding="utf-8")  # noqa: SIM115
    if "matplotlib" in sys.modules:
        sys.modules["matplotlib"].use("agg")
    if sys.platform != "win32":
        import resource

        os.setsid()
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with contextlib.suppress(ValueError):  # a lower limit is already in force
            resource.setrlimit(resource.RLIMIT_FSIZE, (LARGEST_FILE, LARGEST_FILE))
        threading.Thread(target=_end_with_marker, daemon=True).start()


def _end_with_marker() -> None:
    if marker := multiprocessing.parent_process():
        marker.join()
        os.killpg(0, signal.SIGKILL)
