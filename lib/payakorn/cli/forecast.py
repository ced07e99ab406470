"""``payakorn forecast``: from a file to a forecast, and a report if one is wanted."""

import argparse
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from payakorn.asking import check_horizon
from payakorn.cli import output
from payakorn.cli.wording import as_flags, flag, with_flags
from payakorn.errors import DataError, check_count
from payakorn.reading.options import Options
from payakorn.reading.reader import list_series, read
from payakorn.reading.table.sheets import Holding
from payakorn.report.job import Job, run_job
from payakorn.report.methods import METHODS, method_name
from payakorn.series import MAX_OBSERVATIONS

ABOUT = """Read one series from a CSV, TSV or text file, or an .xlsx, .xls or .ods workbook, and
print its forecast as CSV: period,forecast,lower,upper. How the file was read, and the model, go to
standard error."""

# Each argument of read_series, with its placeholder and its help.
READING = {
    "column": ("C", "the heading or number of the column of values"),
    "date_column": ("C", "the heading or number of the column of dates"),
    "sheet": ("S", "the name or number of a workbook's sheet"),
    "where": ("LABEL", "keep only the rows with this label; repeat it for several"),
    "rows": ("ROWS", "the rows to read, heading included: 5-64, 5- or 1,30-64"),
    "encoding": ("NAME", "such as cp874 (Thai) or cp1252 (Western)"),
    "separator": ("MARK", 'between cells: a mark such as ";", or tab or space'),
    "decimal": ("MARK", 'the decimal mark: "." or ","'),
    "date_order": ("ORDER", "dmy, mdy or ymd"),
    "century": ("YEAR", "for two-digit years: 1800, 1900, 2000, or Buddhist 2400 or 2500"),
    "fiscal_year": ("WHICH", "start or end: what a fiscal year is named for"),
    "start": ("PERIOD", "the first period of a file without dates, such as 2020-01"),
    "fill": ("HOW", "fill gaps: linear, previous or zero"),
    "frequency": ("PERIOD", 'year, quarter, month, week, day or "business day"'),
    "aggregate": ("HOW", "gather the rows of each period: sum, mean or last"),
    "missing": ("MARK", "what stands for no value, as in --missing=-999; repeat it for several"),
}
REPEATED = ("where", "missing")


def add_parser(commands: argparse._SubParsersAction) -> None:
    """Add the subcommand."""
    parser = commands.add_parser(
        "forecast",
        help="forecast the series in a file",
        description=ABOUT,
        usage="payakorn forecast FILE [options]",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("file", metavar="FILE", help="at most 100,000 observations and 50 MB")
    usual = "5 years, 8 quarters, 12 months, 13 weeks or 14 days"
    add("--horizon", type=int, metavar="H", help=f"periods to forecast ({usual})")
    add("--method", default="auto", metavar="M", help=f"{', '.join(METHODS)} (default: auto)")
    add("--level", type=float, default=95, metavar="L", help="the intervals' percentage (95)")
    add("--period", type=int, metavar="N", help="seasons in a cycle; 1 for none (from the dates)")
    add("--report", metavar="OUT.html", help="also write a page that explains and tests it")
    add("--era", default="western", metavar="E", help="the output's years: western or buddhist")
    add("--list", action="store_true", help="only show the file's series, with the flags for each")
    group = parser.add_argument_group("reading the file", "Add these when a message asks for one.")
    for name, (metavar, words) in READING.items():
        kind = int if name == "century" else str
        action = "append" if name in REPEATED else "store"
        group.add_argument(flag(name), action=action, type=kind, metavar=metavar, help=words)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    """Do all of the work first and print last, so that a failure leaves only its message."""
    method_name(args.method)
    target = None if args.report is None else output.check_target(args.report, args.file)
    if args.list:
        output.send(_listing(holdings(args)), sys.stdout)
        return 0
    job = forecast(args)
    notes = [*job.how_read, *job.describe()]
    if target is not None:
        output.write_report(target, report(job, args.file))
        notes.append(f"The report is in {args.report}.")
    output.send(notes, sys.stderr)
    output.send(csv_lines(job), sys.stdout)
    return 0


def holdings(args: argparse.Namespace) -> list[Holding]:
    """Return the series that the file holds."""
    with _naming_flags():
        _check_numbers(args)
        found = list_series(args.file, _options(args))
    if not found:
        raise DataError("The file holds no series of two values or more.")
    return found


def forecast(args: argparse.Namespace) -> Job:
    """Read the file, and forecast its series."""
    method = method_name(args.method)
    with _naming_flags():
        _check_numbers(args)
        y, _ = read(args.file, _options(args))  # Its warnings are among the notes.
    y.attrs["how_read"] = [with_flags(note, READING) for note in y.attrs["how_read"]]
    with _holidays_noted():
        return run_job(y, method, args.horizon, args.level, args.period, args.era)


def report(job: Job, file: str) -> str:
    """Return the report's HTML."""
    from payakorn.report.page import write_page  # It loads matplotlib, which is slow.

    with _holidays_noted():
        return write_page(job, Path(file).name)


@contextmanager
def _naming_flags() -> Iterator[None]:
    try:
        yield
    except DataError as error:
        raise DataError(with_flags(str(error), [*READING, "horizon", "period", "era"])) from None


@contextmanager
def _holidays_noted() -> Iterator[None]:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The series skips holidays")  # The notes say so, once.
        yield


def _check_numbers(args: argparse.Namespace) -> None:
    if args.horizon is not None:
        check_horizon(args.horizon)
    if args.period is not None and check_count("period", args.period) > MAX_OBSERVATIONS:
        raise DataError(f"--period is {args.period:,}, and the limit is {MAX_OBSERVATIONS:,}.")
    if not 1 <= args.level <= 99.9999:
        raise DataError(
            f"--level must be a percentage from 1 to 99.9999, such as 95, but it is {args.level:g}."
        )


def _options(args: argparse.Namespace) -> Options:
    given = {name: getattr(args, name) for name in READING}
    return Options(**given, era=args.era, listing=args.list)


def _listing(found: list[Holding]) -> list[str]:
    """Give each series a line: its flags and then, as a comment, what it is."""
    return [f"{flags_of(holding)}  # {about(holding)}" for holding in found]


def flags_of(holding: Holding) -> str:
    """Write the flags that pick a series."""
    return " ".join(as_flags(*pair) for pair in holding.arguments.items()) or "(no flag is needed)"


def about(holding: Holding) -> str:
    """Say what a series is, and how long."""
    _, words, count, first, last = holding
    text = f"{words}; {count:,} values" if words else f"{count:,} values"
    text += f", {first} to {last}" if first else ""
    return "".join(c if c.isprintable() else " " for c in text)


def csv_lines(job: Job) -> list[str]:
    """Write 15 significant figures: all that a float is sure of, at any scale."""
    rows = zip(job.labels(job.forecast.index), job.forecast.to_numpy().tolist(), strict=True)
    lines = [",".join([period, *(f"{value:z.15g}" for value in row)]) for period, row in rows]
    return ["period,forecast,lower,upper", *lines]
