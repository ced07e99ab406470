"""The line of an exam notebook that says whose paper it is."""

import ast
import json
import re

LINE = re.compile(r"""^paper[ \t]*=[ \t]*("(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*')""", re.MULTILINE)


def paper_line(identifier: str) -> str:
    """Return the Python that names a student's paper. The autograder's tests read its variable."""
    return f"paper = {json.dumps(identifier, ensure_ascii=False)}"


def paper_of(code: str) -> str | None:
    """Return the identifier that a notebook's code gives last, or None if it gives none."""
    try:
        return ast.literal_eval(LINE.findall(code)[-1])
    except (IndexError, SyntaxError, ValueError):
        return None
