"""``payakorn gradebook``: join a term's marks."""

import argparse
import sys
from pathlib import Path

from payakorn.cli.output import send
from payakorn.errors import DataError

ABOUT = """Join the grades files of a term as percentages, with a row for each student and a
weighted total. Missing work counts as 0, but a part that has not been held is left out."""
SYLLABUS = "sets=20,midterm=20,project=30,final=30"


def add_parser(commands: argparse._SubParsersAction) -> None:
    """Add the subcommand."""
    parser = commands.add_parser("gradebook", help="join a term's marks", description=ABOUT)
    add = parser.add_argument
    add("grades", nargs="+", metavar="GRADES.csv", help="from grade; a folder or a wildcard too")
    add("--out", type=Path, default=Path("term.csv"), metavar="CSV", help="default: term.csv")
    add("--best", type=int, metavar="N", help="count each student's best N sets (all)")
    add("--roster", type=Path, metavar="EXPORT.csv", help="the class: an export, or a plain list")
    add("--marks", type=Path, action="append", default=[], metavar="CSV", help="marks of your own")
    add("--weights", default=SYLLABUS, metavar="PART=N,...", help=f"default: {SYLLABUS}")
    add("--upload", type=Path, metavar="UPLOAD.csv", help="the roster, with the totals filled in")
    add("--column", metavar="TITLE", help="the roster's column for the totals, if it has several")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    """Write the term's table, and say what went into it."""
    from payakorn.course.platforms import read_roster
    from payakorn.course.spreadsheets import write_rows
    from payakorn.course.term.files import check_targets, find_grades
    from payakorn.course.term.joining import join_term
    from payakorn.course.term.sheets import read_sheet
    from payakorn.course.term.summary import summary
    from payakorn.course.term.table import term_rows, term_upload
    from payakorn.course.term.totals import read_weights
    from payakorn.files import replace_file

    if args.best is not None and args.best < 1:
        raise DataError(f"--best must be 1 or more, but it is {args.best}.")
    if (args.upload and not args.roster) or (args.column and not args.upload):
        raise DataError("--upload fills in the export given as --roster, at any --column.")
    weights = read_weights(args.weights)
    own, targets = (
        [*filter(None, [args.roster]), *args.marks],
        [args.out, *filter(None, [args.upload])],
    )
    files = find_grades(args.grades, own + targets)
    check_targets(targets, files + own)
    roster = read_roster(args.roster) if args.roster else None
    term = join_term([read_sheet(path) for path in files], args.marks, roster, weights, args.best)
    upload = term_upload(term, roster, args.column) if roster and args.upload else None
    write_rows(args.out, term_rows(term))
    lines = [*summary(term), f"The term's marks are in {args.out}."]
    if upload:
        content, said = upload
        replace_file(args.upload, content)
        lines.append(f"{args.upload} {said}.")
    send(lines, sys.stdout)
    return 0
