"""The course pack's share of each exercise set: student copy, solutions and autograder."""

import ast
import textwrap
import zipfile
from pathlib import Path

from payakorn.course.checks.grader import NOTEBOOK_FORMAT
from payakorn.course.marking.autograder import HANDOUT, SOLVED
from payakorn.course.sets.archive import write_autograder
from payakorn.course.sets.copies import notebook_text
from payakorn.course.sets.master import Master, Question, assigned, master_paths, read_master

# A test case begins with this if notebooks of some format put its question differently.
EARLIER_TEST = """\
if getattr(env.get("grader"), "version", {current}) <= {last}:
    import numpy as np
    import pandas as pd
    import payakorn as pk
    from payakorn.course.checks import Check

    with Check(env) as check:
{body}
    return"""


def build_sets(root: Path, out: Path, book: str = "") -> None:
    """Write ``student/``, ``solutions/`` and ``autograders/`` in ``out``, for every set."""
    for path in master_paths(root):
        build_set(path, out, book)


def build_set(path: Path, out: Path, book: str = "") -> None:
    """Write the three files of the set whose master, inside a checkout, is at ``path``."""
    master, out = read_master(path), Path(out)
    for folder in ("student", "solutions", "autograders"):
        (out / folder).mkdir(parents=True, exist_ok=True)
    for folder, solutions in (("student", False), ("solutions", True)):
        text = notebook_text(master, solutions, book)
        (out / folder / path.name).write_text(text, encoding="utf-8")
    tests, archive = master.tests(), out / "autograders" / f"{master.name}.zip"
    write_autograder(
        archive,
        {each.name: _with_earlier(tests[each.name], each) for each in master.questions},
        _manifest(master, tests),
        root=path.resolve().parents[1],
    )
    with zipfile.ZipFile(archive, "a", zipfile.ZIP_DEFLATED) as bundle:
        for member, folder in ((HANDOUT, "student"), (SOLVED, "solutions")):
            bundle.writestr(member, (out / folder / path.name).read_bytes())


def _with_earlier(source: str, question: Question) -> str:
    """Make a test file mark an earlier edition's notebook on the question as it was there."""
    if not question.earlier:
        return source
    branches = "\n".join(
        EARLIER_TEST.format(current=NOTEBOOK_FORMAT, last=last, body=textwrap.indent(test, " " * 8))
        for last, test in sorted(question.earlier.items())
    )
    file = ast.parse(source)
    for case in file.body:
        if isinstance(case, ast.FunctionDef):
            case.body[:0] = ast.parse(branches).body
    return ast.unparse(file)


def _manifest(master: Master, tests: dict[str, str]) -> dict[str, object]:
    from otter.test_files import ExceptionTestFile

    questions = [
        {
            "name": question.name,
            "title": question.title,
            "points": ExceptionTestFile.from_string(tests[question.name]).possible,
            "variables": sorted(assigned([question.starter])),
        }
        for question in master.questions
    ]
    return {
        "name": master.name,
        "questions": questions,
        "manual": [_manual(question) for question in master.questions if question.is_open],
    }


def _manual(question: Question) -> dict[str, object]:
    criteria = question.advice.criteria
    return {
        "name": question.advice_name,
        "question": question.name,
        "points": len(criteria),
        "rubric": criteria,
    }
