"""A chapter's cells, run one by one and compared with what the book shows."""

import re
from collections.abc import Iterable, Iterator
from decimal import Decimal
from difflib import unified_diff

from playwright.sync_api import Locator

from bookmaking.browser.cells.chapter import Cell
from bookmaking.browser.trial.watch import FINISHED, Outcome, Verdict, Watch
from payakorn.datasets import workbook

DECIMAL = re.compile(r"-?\d+\.\d+")
ENDED = "[data-state=done], [data-state=failed], [data-state=stopped]"
READ = """async (cell) => {
  while (cell.querySelector("[aria-busy]")) await new Promise((go) => setTimeout(go, 50));
  const copy = cell.querySelector(".cell_output").cloneNode(true);
  const each = (selector, act) => copy.querySelectorAll(selector).forEach(act);
  each("style, mjx-math, .copybtn", (part) => part.remove());
  each("img", (picture) => picture.replaceWith("\\n[picture]\\n"));
  each("tr", (row) => row.replaceChildren(...row.children));
  each("td, th", (entry) => entry.append(" "));
  each("tr, pre, div, figcaption", (block) => block.append("\\n"));
  return copy.textContent;
}"""


def element_of(watch: Watch, cell: Cell) -> Locator:
    """Find a cell on the page."""
    return watch.page.locator(f".pk-cell-{cell.index}")


def shown(element: Locator) -> list[str]:
    """Return the lines of a cell's output: text, a table's rows, pictures and captions."""
    lines = element.evaluate(READ).splitlines()
    return [" ".join(line.split()) for line in lines if line.strip()]


def is_close(before: list[str], after: list[str]) -> bool:
    """Allow one unit in a decimal's last place, as a search rounds differently without numba."""
    book, page = "\n".join(before), "\n".join(after)
    pairs = zip(DECIMAL.findall(book), DECIMAL.findall(page), strict=True)
    return DECIMAL.split(book) == DECIMAL.split(page) and all(
        abs(Decimal(a) - Decimal(b)).scaleb(len(a.partition(".")[2])) <= 1 for a, b in pairs
    )


def run_cell(watch: Watch, cell: Cell) -> Outcome:
    """Unfold a cell, press its Run, and compare the new output with the one that it replaces."""
    element, name = (
        element_of(watch, cell),
        f"cell {cell.index}: {cell.source.splitlines()[0][:48]}",
    )
    element.evaluate("cell => cell.querySelectorAll('details').forEach(fold => fold.open = true)")
    before = shown(element)
    run = element.get_by_role("button", name="Run", exact=True)
    seconds = watch.time(run, element.and_(watch.page.locator(ENDED)))
    if seconds is None:
        watch.start_python()
        return Outcome(name, "stopped", watch.cap)
    after = shown(element)
    if element.get_attribute("data-state") != "done":
        said = element.get_by_role("status").inner_text()
        return Outcome(name, "failed", seconds, "\n".join([said, *after]))
    if after != before:
        changes = list(unified_diff(before, after, n=0, lineterm=""))[2:]
        verdict: Verdict = "close" if is_close(before, after) else "differs"
        return Outcome(name, verdict, seconds, "\n".join(changes))
    return Outcome(name, "ok", seconds)


def run_cells(
    watch: Watch, cells: list[Cell], wanted: Iterable[int]
) -> Iterator[tuple[int, Outcome]]:
    """Run some of the open chapter's cells. Each one's time leaves out that of its needs."""
    held: set[int] = set()
    broken: set[int] = set()
    on_page = {n for n, cell in enumerate(cells) if element_of(watch, cell).count()}
    for number in (n for n in wanted if n in on_page):
        for step in [*(n for n in cells[number].needs if n in on_page - held), number]:
            if blocking := broken & set(cells[number].needs):
                why = f"It needs cell {cells[min(blocking)].index}."
                outcome = Outcome(f"cell {cells[number].index}", "skipped", detail=why)
                break
            outcome = run_cell(watch, cells[step])
            (held if outcome.verdict in FINISHED else broken).add(step)
            if outcome.verdict == "stopped":
                held.clear()
        yield number, outcome


def open_workbook(watch: Watch) -> None:
    """Give a case study this computer's copy of the trade workbook."""
    box = watch.page.locator(".pk-workbook")
    box.get_by_label("The trade workbook").set_input_files(workbook.location())
    box.get_by_text("The workbook is open").wait_for()
