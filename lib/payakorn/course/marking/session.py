"""One run of a submission: a process and a scratch folder, watched for time and memory."""

import contextlib
import json
import multiprocessing
import os
import signal
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from typing import Any

import psutil

from payakorn.errors import DataError

TIMED_OUT, CRASHED, OUT_OF_MEMORY = "timed out", "crashed", "ran out of memory"
START_SECONDS = 300
POLL_SECONDS = 0.1
# On Linux these are imported once, and each submission starts as a copy of that clean process.
PRELOAD = ["payakorn.course.marking.worker", "matplotlib.pyplot", "scipy.stats"]
ONE_THREAD = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")

# Starting a process also polls the others, which two threads must not do at once.
_processes = threading.Lock()


@dataclass(frozen=True)
class Limits:
    """The time allowed for one cell or question, and the memory for one submission."""

    seconds: float
    megabytes: float


class Stopped(Exception):
    """The process timed out, crashed or ran out of memory. The message says which."""


class Cancelled(Exception):
    """The whole run has been told to stop."""


class Session:
    """A running worker. ``start`` makes one."""

    def __init__(
        self, process: Any, connection: Connection, limits: Limits, cancel: threading.Event
    ) -> None:
        self._process, self._connection = process, connection
        self._limits, self._cancel = limits, cancel
        self._family: set[psutil.Process] = set()

    def run(self, kind: str, source: str = "") -> dict[str, Any]:
        """Have the worker take one of its steps, such as a ``"cell"``, and return its reply."""
        try:
            self._connection.send_bytes(json.dumps([kind, source]).encode())
        except OSError:
            raise Stopped(CRASHED) from None
        return self.reply(self._limits.seconds)

    def reply(self, seconds: float) -> dict[str, Any]:
        """Wait for the worker's next reply, within the limits."""
        deadline = time.monotonic() + seconds
        while True:
            ready = wait([self._connection, self._process.sentinel], POLL_SECONDS)
            if self._cancel.is_set():
                raise Cancelled
            if self._megabytes() > self._limits.megabytes:
                raise Stopped(OUT_OF_MEMORY)
            if self._connection in ready:
                with contextlib.suppress(EOFError, OSError, ValueError):
                    return json.loads(self._connection.recv_bytes())
            if ready:
                raise Stopped(CRASHED)
            if time.monotonic() > deadline:
                raise Stopped(TIMED_OUT)

    def end(self) -> None:
        """Kill the worker and every process that it started."""
        self._megabytes()
        if sys.platform != "win32":
            with contextlib.suppress(OSError):
                os.killpg(self._process.pid, signal.SIGKILL)
        for member in self._family:
            with contextlib.suppress(psutil.Error):
                member.kill()
        with _processes:
            self._process.join()
        self._connection.close()

    def _megabytes(self) -> float:
        """Add up the memory of the worker and its descendants, and note who those are."""
        with contextlib.suppress(psutil.Error):
            worker = psutil.Process(self._process.pid)
            self._family |= {worker, *worker.children(recursive=True)}
        total = 0
        for member in self._family:
            with contextlib.suppress(psutil.Error):
                total += member.memory_info().rss
        return total / 1e6


@contextlib.contextmanager
def start(limits: Limits, cancel: threading.Event) -> Iterator[Session]:
    """Give a fresh worker in an empty folder, and remove both afterwards."""
    with tempfile.TemporaryDirectory(prefix="payakorn-", ignore_cleanup_errors=True) as folder:
        with _processes:
            if cancel.is_set():
                raise Cancelled
            context = _context()
            ours, theirs = context.Pipe()
            process = context.Process(target=_work, args=(theirs, folder, limits.seconds))
            process.start()
        theirs.close()
        session = Session(process, ours, limits, cancel)
        try:
            try:
                session.reply(START_SECONDS)
            except Stopped as stop:
                raise DataError(
                    f"The marking process {stop} before it ran any of a student's code. Check "
                    '--memory, and that `python -m pip install ".[course]"` has been run.'
                ) from None
            yield session
        finally:
            session.end()


def _context() -> Any:
    for name in ONE_THREAD:
        os.environ.setdefault(name, "1")
    if sys.platform != "linux":
        return multiprocessing.get_context("spawn")
    from multiprocessing import forkserver, resource_tracker

    forkserver.set_forkserver_preload(PRELOAD)
    resource_tracker.ensure_running()
    # The server inherits this mask, so Ctrl-C during its imports prints no traceback.
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        forkserver.ensure_running()
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
    return multiprocessing.get_context("forkserver")


def _work(connection: Connection, folder: str, seconds: float) -> None:
    # Imported here, because otter is slow to load and only the workers need it.
    from payakorn.course.marking.worker import serve

    serve(connection, folder, seconds)
