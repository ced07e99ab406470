"""``payakorn grade``: mark a class, from a folder or from Moodle's or Canvas's download."""

import argparse
import math
import signal
import sys
from pathlib import Path

from payakorn.cli.extras import require_course
from payakorn.cli.output import send
from payakorn.errors import DataError

ABOUT = """Mark every notebook in a folder or a zip. Write a row of marks and feedback for each, a
page about the class, and your Moodle or Canvas export with the marks filled in.
This runs the students' code with your permissions. It is not a security sandbox."""


def add_parser(commands: argparse._SubParsersAction) -> None:
    """Add the subcommand."""
    parser = commands.add_parser("grade", help="mark a class's notebooks", description=ABOUT)
    add = parser.add_argument
    add("autograder", type=Path, metavar="AUTOGRADER.zip", help="from the course pack, or an exam")
    add("source", type=Path, metavar="FOLDER_OR_ZIP", help="the submissions, as they came")
    add("--out", type=Path, default=Path("grades.csv"), metavar="CSV", help="default: grades.csv")
    add("--roster", type=Path, metavar="CSV", help="a grading worksheet, gradebook or class list")
    add("--upload", type=Path, metavar="CSV", help="write the roster here, with the marks in it")
    add("--column", metavar="TITLE", help="the roster's column for the marks, if it has several")
    add("--overwrite", action="store_true", help="replace marks that the roster already has")
    add("--fresh", action="store_true", help="mark again what an earlier run has marked")
    add("--timeout", type=float, default=60, metavar="S", help="for each cell or question (60)")
    add("--memory", type=float, default=2000, metavar="MB", help="for each submission (2000)")
    add("--jobs", type=int, metavar="N", help="submissions at a time (one for each core)")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    """Mark the class, and say how it went."""
    _check_options(args)
    require_course("Marking", "otter", "IPython", "psutil")
    from payakorn.course.marking.classroom import Request, mark_class
    from payakorn.course.marking.outputs import Outputs
    from payakorn.course.marking.session import Limits

    request = Request(
        archive=args.autograder,
        source=args.source,
        outputs=Outputs(args.out, args.upload),
        limits=Limits(seconds=args.timeout, megabytes=args.memory),
        jobs=args.jobs,
        roster=args.roster,
        column=args.column,
        overwrite=args.overwrite,
        fresh=args.fresh,
    )
    # Being told to stop is handled like Ctrl-C: keep the marks, and end the students' processes.
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        lines = mark_class(request)
    finally:
        signal.signal(signal.SIGTERM, before)
    send(lines, sys.stdout)
    return 0


def _check_options(args: argparse.Namespace) -> None:
    for name, least in (("timeout", 0.1), ("memory", 500), ("jobs", 1)):
        value = getattr(args, name)
        if value is not None and not least <= value < math.inf:
            raise DataError(f"--{name} must be a number, {least} or more, but it is {value:g}.")
    for name, needs in (("upload", "roster"), ("column", "upload"), ("overwrite", "upload")):
        if getattr(args, name) and not getattr(args, needs):
            raise DataError(f"--{name} needs --{needs}: the upload is your export, with marks.")
