"""Run the book's sets and chapters in Chromium: ``python -m bookmaking.browser.trial``."""

import argparse
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from textwrap import indent

from playwright.sync_api import Error

from bookmaking.browser.cells.chapter import RENEW, SLOW, Time, read_cells, store_times, untimed
from bookmaking.browser.trial import chapters
from bookmaking.browser.trial.sets import run_set
from bookmaking.browser.trial.site import new_reader, served
from bookmaking.browser.trial.watch import FINISHED, Outcome, Watch
from bookmaking.outputs import needs_workbook, stored_notebooks
from payakorn.cli.output import escape_output
from payakorn.datasets import has_workbook

FAULTS = ("failed", "differs")
SLOWEST = 10


def parse(arguments: list[str] | None) -> argparse.Namespace:
    """Read the command line."""
    parser = argparse.ArgumentParser(prog="python -m bookmaking.browser.trial", description=__doc__)
    add = parser.add_argument
    add("pages", nargs="*", help="parts of names, such as chapters/03 or exercises (default: all)")
    add("--site", type=Path, default=Path("_build/html"), help="the built book")
    add("--cap", type=int, default=300, help="stop a cell after this many CPU seconds (300)")
    add("--store", action="store_true", help="keep the chapters' times, for their pages' notes")
    add(
        "--untimed",
        action="store_true",
        help="run only the chapters' cells that have no time, or were stopped at a lower cap",
    )
    args = parser.parse_args(arguments)
    every = stored_notebooks(Path())
    for part in args.pages:
        if not any(part in path.as_posix() for path in every):
            parser.error(f"no notebook in chapters/ or exercises/ has {part!r} in its name")
    args.notebooks = [n for n in every if any(p in n.as_posix() for p in args.pages or [""])]
    if args.untimed:
        args.notebooks = [
            n for n in args.notebooks if _is_chapter(n) and untimed(read_cells(n), args.cap)
        ]
    for notebook in args.notebooks:
        if not (args.site / page_of(notebook)).is_file():
            parser.error(f"{args.site / page_of(notebook)} is missing: run `make book` first")
    return args


def page_of(notebook: Path) -> str:
    """Return the path of a notebook's page in the site."""
    return f"{'chapters' if _is_chapter(notebook) else 'exercises/pages'}/{notebook.stem}.html"


def _is_chapter(notebook: Path) -> bool:
    return notebook.parent.name == "chapters"


def run_chapter(watch: Watch, notebook: Path, args: argparse.Namespace) -> Iterator[Outcome]:
    """Run a chapter, and store its times or say where the stored ones would mislead."""
    if needs_workbook(notebook):
        chapters.open_workbook(watch)
    cells = read_cells(notebook)
    wanted = untimed(cells, args.cap) if args.untimed else range(len(cells))
    times: dict[int, Time] = {}
    for number, outcome in chapters.run_cells(watch, cells, wanted):
        stored = cells[number].time
        if outcome.verdict == "stopped":
            times[number] = f">{args.cap}"
        elif outcome.verdict in FINISHED:
            times[number] = round(outcome.seconds, 1)
            if not args.store and _misleads(stored, outcome.seconds):
                print(f"    {outcome.name} took {outcome.seconds:.0f} s, not {stored}: {RENEW}")
        yield outcome
    if args.store:
        store_times(notebook, times)


def _misleads(stored: Time | None, seconds: float) -> bool:
    if stored is None or isinstance(stored, str):
        return stored is not None and seconds < float(stored[1:]) / 2
    return max(stored, seconds) >= SLOW and not stored / 2 < seconds < stored * 2


def run_page(watch: Watch, site: str, notebook: Path, args: argparse.Namespace) -> list[Outcome]:
    """Run one page, and print what was not as it should be and then a line of totals."""
    outcomes, start = [], 0.0
    print(notebook.with_suffix("").as_posix(), flush=True)
    try:
        start = watch.open(site + page_of(notebook))
        is_set = not _is_chapter(notebook)
        for outcome in run_set(watch, notebook) if is_set else run_chapter(watch, notebook, args):
            outcomes.append(outcome)
            if outcome.verdict != "ok" or outcome.seconds >= SLOW:
                _tell(outcome)
    except (Error, RuntimeError) as error:
        outcomes.append(Outcome("the page", "failed", detail=str(error)))
        _tell(outcomes[-1])
    print(f"  {_tally(outcomes)}, and {start:.1f} s to start Python", flush=True)
    return outcomes


def _tell(outcome: Outcome) -> None:
    print(f"    {outcome.verdict:7} {outcome.seconds:5.1f} s  {outcome.name}", flush=True)
    if outcome.detail:
        print(indent(outcome.detail, " " * 8), flush=True)


def _tally(outcomes: list[Outcome]) -> str:
    counts = Counter(outcome.verdict for outcome in outcomes)
    verdicts = ", ".join(f"{count} {verdict}" for verdict, count in counts.most_common())
    return f"{verdicts or 'nothing'} in {sum(outcome.seconds for outcome in outcomes):.0f} s"


def main(arguments: list[str] | None = None) -> int:
    """Return 1 if anything failed, or printed what the book does not."""
    escape_output()
    args = parse(arguments)
    if not args.notebooks:
        print("Every cell has been timed.")
        return 0
    results: list[tuple[str, Outcome]] = []
    print(
        "Times are CPU seconds of the browser's processes. The first start includes the download."
    )
    with served(args.site) as site, new_reader() as page:
        watch = Watch(page, args.cap)
        for notebook in args.notebooks:
            if needs_workbook(notebook) and not has_workbook():
                print(f"{notebook}: skipped, because it needs `payakorn data fetch`")
                continue
            name = notebook.with_suffix("").as_posix()
            results += [(name, outcome) for outcome in run_page(watch, site, notebook, args)]
    print("The slowest:")
    for name, outcome in sorted(results, key=lambda pair: -pair[1].seconds)[:SLOWEST]:
        over = ">" if outcome.verdict == "stopped" else " "
        print(f"  {over}{outcome.seconds:5.1f} s  {name}, {outcome.name}")
    print(f"In all: {_tally([outcome for _, outcome in results])}")
    return int(any(outcome.verdict in FAULTS for _, outcome in results))


if __name__ == "__main__":
    sys.exit(main())
