"""An exercise set, answered on its page with its own solutions."""

from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Page

from bookmaking.browser.student import Answered, panel, verdict, work_set
from bookmaking.browser.trial.watch import Outcome, Verdict, Watch
from payakorn.course.sets.master import read_master


def run_set(watch: Watch, master: Path) -> Iterator[Outcome]:
    """Answer each question of the open set. Every solution that calculates is run."""
    stopped = set()

    def press(page: Page, question: str, button: str) -> Answered:
        said = verdict(page, question)
        pressed = panel(page, question).get_by_role("button", name=button, exact=True)
        seconds = watch.time(pressed, said.and_(page.locator(":not(:empty)")))
        if seconds is None:
            stopped.add(question)
            watch.start_python()
            return Answered(question, False, "", watch.cap)
        return Answered(
            question, said.get_attribute("data-tone") == "right", said.inner_text(), seconds
        )

    for answer in work_set(watch.page, read_master(master), press=press):
        fault: Verdict = "stopped" if answer.question in stopped else "failed"
        detail = "" if answer.passed else answer.message
        yield Outcome(answer.question, "ok" if answer.passed else fault, answer.seconds, detail)
