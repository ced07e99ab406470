"""Pressing a button, and timing what follows in CPU seconds."""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import Literal

import psutil
from playwright.sync_api import Locator, Page
from playwright.sync_api import TimeoutError as NotYet

Verdict = Literal["ok", "close", "differs", "failed", "stopped", "skipped"]
FINISHED = ("ok", "close", "differs")
# A page that uses no CPU for this many seconds, and is not done, never will be.
IDLE_LIMIT = 120


@dataclass(frozen=True)
class Outcome:
    """What came of one cell or question."""

    name: str
    verdict: Verdict
    seconds: float = 0
    detail: str = ""


@dataclass
class Watch:
    """A tab, and a clock for the browser that this process started."""

    page: Page
    cap: float = float("inf")
    _used: dict[psutil.Process, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._find_processes()

    def clock(self) -> float:
        """Return the CPU seconds of the browser's processes, with those that have ended."""
        for process in self._used:
            with suppress(psutil.Error):
                self._used[process] = sum(process.cpu_times()[:2])
        return sum(self._used.values())

    def _find_processes(self) -> None:
        for process in psutil.Process().children(recursive=True):
            with suppress(psutil.Error):
                if "chrom" in process.name().lower():
                    self._used.setdefault(process, 0)

    def time(self, button: Locator, done: Locator) -> float | None:
        """Press a button and wait for an element. Past the cap, press Stop and return None."""
        start = self.clock()
        button.press("Enter")
        idle, last = 0, start
        while not _appears(done):
            now = self.clock()
            if now - start > self.cap:
                with suppress(NotYet):  # It may have finished meanwhile.
                    self.page.get_by_role("button", name="Stop", exact=True).click(timeout=20_000)
                done.wait_for(state="attached")
                return None
            idle, last = (idle + 1, last) if now - last < 1 else (0, now)
            if idle > IDLE_LIMIT:
                raise NotYet(f"The page is doing nothing, and still lacks {done}.")
        return self.clock() - start

    def open(self, address: str) -> float:
        """Go to a page with nothing saved, start its Python, and return the seconds for that."""
        self.page.goto(address)
        if self.page.evaluate("localStorage.length && (localStorage.clear(), true)"):
            self.page.reload()
        self.page.evaluate("window.MathJax?.startup?.promise")
        # Drawing a moving bar would be counted as the cell's work.
        self.page.add_style_tag(content="progress { display: none }")
        return self.start_python()

    def start_python(self) -> float:
        """Wait until Python is ready, so that no cell is charged for its start."""
        self._find_processes()
        start = self.clock()
        result = self.page.evaluate("payakornPython.call('None')")
        if not result["ok"]:
            raise RuntimeError(result["outputs"][-1]["evalue"])
        return self.clock() - start


def _appears(element: Locator) -> bool:
    with suppress(NotYet):
        element.wait_for(state="attached", timeout=1000)
        return True
    return False
