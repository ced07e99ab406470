"""``payakorn exam``: draw a paper for each student."""

import argparse
import sys
from pathlib import Path

from payakorn.cli.extras import require_course

ABOUT = """Draw a paper for each student from your secret and their identifier, and write it as a
notebook, a page to print and a worked solution, with one autograder for all."""


def add_parser(commands: argparse._SubParsersAction) -> None:
    """Add the subcommand."""
    parser = commands.add_parser("exam", help="draw an exam for each student", description=ABOUT)
    add = parser.add_argument
    add("kind", choices=["midterm", "final"], help="one hour, or two")
    add("--roster", type=Path, required=True, metavar="EXPORT.csv", help="Moodle, Canvas or a list")
    add("--key", required=True, metavar="SECRET", help="long and random; a resit needs another")
    add("--out", type=Path, required=True, metavar="FOLDER", help="a new or empty folder")
    add("--chapters", metavar="LIST", help="such as 1-9,14-19 (default: 1-6, or 1-14 for a final)")
    add("--bank", type=int, default=1, metavar="N", help="the edition of the questions (1)")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    """Write the papers, and say what to do with them."""
    require_course("An exam", "otter", "nbformat", "mdit_py_plugins", "latex2mathml")
    from payakorn.course.exams.blueprint import read_chapters
    from payakorn.course.exams.folder import write_exam
    from payakorn.course.exams.papers import Exam
    from payakorn.course.exams.secret import doubt_about
    from payakorn.course.exams.wording import summary
    from payakorn.course.platforms import read_roster

    doubt = doubt_about(args.key)
    chapters = () if args.chapters is None else read_chapters(args.chapters)
    exam = Exam(args.kind, args.key, chapters, args.bank)
    roster = read_roster(args.roster)
    write_exam(exam, roster, args.out)
    print(f"{exam.title} {exam.name}. {summary(exam)}")
    print(f"Papers: {len(roster.students)}, in {args.out}.")
    print("Give each student their own file from student/, or print print-all.html.")
    print("Keep the secret, solutions/, answer-key.html and autograder.zip to yourself.")
    if doubt:
        print(f"payakorn: warning: {doubt}", file=sys.stderr)
    return 0
