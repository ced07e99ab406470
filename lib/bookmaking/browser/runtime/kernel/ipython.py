"""The little of IPython that a notebook's cells commonly use."""

import io
import re
import sys
import tokenize
from collections.abc import Callable
from dataclasses import dataclass
from types import ModuleType

COMMAND = re.compile(r"\s*(%{1,2}[a-z]|![a-z])")
HARMLESS = re.compile(r"^%(matplotlib|config)\b.*", re.MULTILINE)


@dataclass
class HTML:
    data: str

    def _repr_html_(self) -> str:
        return self.data


@dataclass
class Markdown:
    data: str

    def _repr_markdown_(self) -> str:
        return self.data


@dataclass
class Latex:
    data: str

    def _repr_latex_(self) -> str:
        return self.data


class Math(Latex):
    def _repr_latex_(self) -> str:
        return f"$${self.data.strip('$')}$$"


def install(display: Callable[..., None]) -> None:
    """Let ``from IPython.display import ...`` work. Libraries that ask are told of no shell."""
    package, module = ModuleType("IPython"), ModuleType("IPython.display")
    vars(module).update(display=display, HTML=HTML, Markdown=Markdown, Latex=Latex, Math=Math)
    vars(package).update(display=module, get_ipython=lambda: None, version_info=(9, 0), __path__=[])
    sys.modules.update({"IPython": package, "IPython.display": module})


def without_settings(code: str) -> str:
    """Blank the lines that only set up a notebook's display."""
    return HARMLESS.sub("", code)


def explain(error: SyntaxError) -> None:
    if COMMAND.match(error.text or ""):
        error.msg = "A line that starts with % or ! works only in a notebook, not in the page."


def is_silenced(code: str) -> bool:
    """Say whether a cell ends in a semicolon, which hides its last value."""
    tokens = tokenize.generate_tokens(io.StringIO(code, newline=None).readline)
    words = [t.string for t in tokens if t.type != tokenize.COMMENT and t.string.strip()]
    return words[-1:] == [";"]
