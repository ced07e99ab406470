"""Running a deck's Python: to store what it prints, and to draw the deck's own figures."""

import ast
import base64
import io
import re
from contextlib import redirect_stdout
from html import escape
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.text import Text

import payakorn as pk
from payakorn.errors import DataError
from payakorn.plots.style import styled

# A block that runs, and the output that is stored straight after it or after a pause.
CELL = re.compile(
    r"^(?P<block>```(?P<kind>python|check)\n(?P<code>.*?)^```$)"
    r"(?:(?P<gap>\s+(?:\. \. \.\s+)?)```output\n.*?^```$)?",
    re.DOTALL | re.MULTILINE,
)
# The width of a slide, and larger letters than the book's.
LETTERS = 13
FOR_A_HALL = {
    "figure.figsize": (8.6, 3.5),
    "font.size": LETTERS,
    "axes.titlesize": 14,
    "legend.fontsize": LETTERS,
    "lines.linewidth": 2,
    "lines.markersize": 6,
}


def with_outputs(text: str) -> str:
    """Run a slide file's blocks in order, and return it with what each of them printed."""
    names = _fresh_names()

    def renewed(cell: re.Match[str]) -> str:
        printed = _run(cell["code"], names)
        if not printed or cell["kind"] == "check":
            return cell["block"]
        gap = cell["gap"] or "\n\n"
        return f"{cell['block']}{gap}```output\n{printed}\n```"

    try:
        return CELL.sub(renewed, text)
    finally:
        plt.close("all")


def drawn(code: str) -> str:
    """Return, in HTML, the figure that ``code`` draws. Its opening comment is the alt text."""
    comment = re.match(r"(?:# .+\n)+", code)
    if not comment:
        raise DataError("start the figure's code with a comment that describes the picture.")
    picture = io.BytesIO()
    with styled(), plt.rc_context(FOR_A_HALL):  # type: ignore[arg-type]
        before = set(plt.get_fignums())
        try:
            _run(code, _fresh_names() | {"plt": plt})
            if len(set(plt.get_fignums()) - before) != 1:
                raise DataError("the figure's code must draw exactly one figure.")
            # The library's plots set the book's own style, and so its smaller letters.
            for text in plt.gcf().findobj(Text):
                text.set_fontsize(max(float(text.get_fontsize()), LETTERS))
            plt.savefig(picture, format="png")
        finally:
            for number in set(plt.get_fignums()) - before:
                plt.close(number)
    alt = escape(" ".join(line[2:] for line in comment[0].splitlines()))
    data = base64.b64encode(picture.getvalue()).decode()
    return f'<p><img src="data:image/png;base64,{data}" alt="{alt}"></p>\n'


def _fresh_names() -> dict[str, Any]:
    return {"np": np, "pd": pd, "pk": pk}


def _run(code: str, names: dict[str, Any]) -> str:
    """Return what a notebook would show for a cell, apart from its pictures."""
    try:
        with redirect_stdout(io.StringIO()) as printed:
            value = _last_value(ast.parse(code), names)
            if value is not None and not _is_plot(value):
                print(repr(value))
    except Exception as error:
        raise DataError(f"this code raised {type(error).__name__}: {error}\n{code}") from error
    return "\n".join(line.rstrip() for line in printed.getvalue().rstrip().splitlines())


def _last_value(cell: ast.Module, names: dict[str, Any]) -> object:
    last = cell.body[-1] if cell.body else None
    if not isinstance(last, ast.Expr):
        exec(compile(cell, "<slide>", "exec"), names)
        return None
    exec(compile(ast.Module(cell.body[:-1], []), "<slide>", "exec"), names)
    return eval(compile(ast.Expression(last.value), "<slide>", "eval"), names)


def _is_plot(value: object) -> bool:
    first = value.flat[0] if isinstance(value, np.ndarray) and value.size else value
    return isinstance(first, Artist)
