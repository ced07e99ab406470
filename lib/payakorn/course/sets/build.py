"""The course pack's share of each exercise set: student copy, solutions and autograder."""

import ast
import json
import sys
import tempfile
import textwrap
import zipfile
from importlib.metadata import version
from pathlib import Path

from payakorn.course.checks.grader import NOTEBOOK_FORMAT
from payakorn.course.marking.autograder import AUTOGRADER_FORMAT, MANIFEST
from payakorn.course.sets.copies import notebook_text
from payakorn.course.sets.master import Master, Question, assigned, master_paths, read_master

# Gradescope unpacks an autograder into /autograder/source, and pip installs the library from there.
BUNDLED_LIBRARY = "/autograder/source/library[course]"
PINNED = ("numpy", "pandas", "scipy", "statsmodels")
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
    archive = out / "autograders" / f"{master.name}.zip"
    _generate(master, archive)
    _add_our_files(master, archive, root=path.resolve().parents[1])


def _generate(master: Master, archive: Path) -> None:
    from otter.generate import main as generate

    requirements = [BUNDLED_LIBRARY, *(f"{name}=={version(name)}" for name in PINNED)]
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        tests = master.tests()
        for question in master.questions:
            source = _with_earlier(tests[question.name], question)
            # Otter reads test files in the machine's own encoding, so keep them to ASCII.
            (folder / f"{question.name}.py").write_bytes(source.encode("ascii", "backslashreplace"))
        (folder / "requirements.txt").write_text("\n".join(requirements))
        (folder / "config.json").write_text(json.dumps({"assignment_name": master.name}))
        generate(
            tests_dir=scratch,
            output_path=str(archive),
            config=str(folder / "config.json"),
            requirements=str(folder / "requirements.txt"),
            no_environment=True,
            python_version=f"{sys.version_info.major}.{sys.version_info.minor}",
        )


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


def _add_our_files(master: Master, archive: Path, root: Path) -> None:
    from otter.test_files import ExceptionTestFile

    tests = master.tests()
    questions = [
        {
            "name": question.name,
            "title": question.title,
            "points": ExceptionTestFile.from_string(tests[question.name]).possible,
            "variables": sorted(assigned([question.starter])),
        }
        for question in master.questions
    ]
    manifest = {
        "format": AUTOGRADER_FORMAT,
        "name": master.name,
        "notebook_format": NOTEBOOK_FORMAT,
        "questions": questions,
        "manual": [_manual(question) for question in master.questions if question.is_open],
    }
    library = [root / name for name in ("pyproject.toml", "README.md", "LICENSE")]
    library += sorted((root / "lib" / "payakorn").rglob("*.*"))
    with zipfile.ZipFile(archive, "a", zipfile.ZIP_DEFLATED, strict_timestamps=False) as bundle:
        bundle.writestr(MANIFEST, json.dumps(manifest, indent=2))
        for path in library:
            if "__pycache__" not in path.parts:
                bundle.write(path, f"library/{path.relative_to(root).as_posix()}")


def _manual(question: Question) -> dict[str, object]:
    criteria = question.advice.criteria
    return {
        "name": question.advice_name,
        "question": question.name,
        "points": len(criteria),
        "rubric": criteria,
    }
