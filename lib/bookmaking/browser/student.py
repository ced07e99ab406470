"""Working an exercise page through its controls, as a student would, with Playwright."""

import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from playwright.sync_api import Locator, Page

from bookmaking.browser.sets import is_calculated
from payakorn.course.sets.master import Master, Question, assigned

# A page's first run waits for Python to be fetched and started.
PATIENCE_MS = 600_000
Typed = Mapping[str, str | list[str]]


@dataclass(frozen=True)
class Answered:
    """What the page said to one answer, and how long that took by the clock."""

    question: str
    passed: bool
    message: str
    seconds: float


def panel(page: Page, question: str) -> Locator:
    """Return the box in which a question, such as ``"q1"``, is answered."""
    return page.locator(f'.pk-answer[data-question="{question}"]')


def verdict(page: Page, question: str) -> Locator:
    """Return the element that holds a question's verdict."""
    return panel(page, question).locator("> [role=status]")


def fill_in(page: Page, question: str, typed: Typed) -> None:
    """Type or choose values, by the names of their variables. A list is of boxes to tick."""
    for name, value in typed.items():
        key = f"pk-{question}-{name}"
        options = page.locator(f'input[name="{key}"]')
        if not options.count():
            page.locator(f"#{key}").fill(str(value))
        elif isinstance(value, str):
            options.and_(page.locator(f'[value="{value}" i]')).check()
        else:
            ticked = {each.casefold() for each in value}
            for box in options.all():
                box.set_checked(str(box.get_attribute("value")).casefold() in ticked)


def write_code(page: Page, question: str, code: str) -> None:
    """Replace what is in a question's editor, after asking for one if need be."""
    box = panel(page, question)
    if (offer := box.get_by_role("button", name="Use Python")).is_visible():
        offer.click()
    box.get_by_label("Python for question").focus()
    box.locator(".cm-content").press("ControlOrMeta+a")
    page.keyboard.insert_text(code)


def press(page: Page, question: str, button: str) -> Answered:
    """Press **Check** or **Run and check**, and wait for the verdict."""
    started = time.monotonic()
    panel(page, question).get_by_role("button", name=button, exact=True).click()
    said = verdict(page, question)
    said.and_(page.locator(":not(:empty)")).wait_for(timeout=PATIENCE_MS)
    passed = said.get_attribute("data-tone") == "right"
    return Answered(question, passed, said.inner_text(), time.monotonic() - started)


def work_set(
    page: Page,
    master: Master,
    typed: Mapping[str, Typed] | None = None,
    press: Callable[[Page, str, str], Answered] = press,
) -> Iterator[Answered]:
    """Answer each question of the set that is open in ``page``, and give the verdicts in turn.

    The questions named in ``typed`` get those values in their boxes. Any other has its solution
    run in the page's Python, unless the solution only states its values.
    """
    for question in master.questions:
        values = (typed or {}).get(question.name)
        if values or not is_calculated(question):
            fill_in(page, question.name, values or _stated_values(question))
            yield press(page, question.name, "Check")
        else:
            write_code(page, question.name, question.worked)
            yield press(page, question.name, "Run and check")
        if question.is_open:
            page.get_by_role("textbox", name="Your advice").fill(question.advice.model)


def _stated_values(question: Question) -> Typed:
    variables: dict[str, Any] = {}
    exec(question.worked, variables)
    return {name: _as_typed(variables[name]) for name in assigned([question.starter])}


def _as_typed(value: Any) -> str | list[str]:
    if isinstance(value, set):
        return sorted(map(str, value))
    return ", ".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
